"""Slips in numbering, references, the contents, repeats and names."""

import pytest

from tests.support import from_text
from tuoguan.review import check
from tuoguan.schema import Notice

from .support import AS_OF, FUND, checked, found, text_of

DUTIES = ["保管财产", "开立账户", "办理交收", "复核净值", "披露信息", "保存档案", "监督投资"]


def items(*numbers, label="{}、", between="\n"):
    return between.join(f"{label.format(n)}基金托管人负责{duty}；" for n, duty in zip(numbers, DUTIES, strict=False))


def test_a_sound_agreement_has_no_findings():
    assert found(text_of(contents=True, safekeeping=items(1, 2, 3))) == []


@pytest.mark.parametrize(
    ("numbers", "rule", "at"),
    [
        ((1, 2, 4, 5), "numbering_gap", 4),
        ((1, 2, 5), "numbering_gap", 5),
        ((2, 3, 4), "numbering_gap.start", 2),
        ((1, 2, 2, 3), "numbering_repeat", 2),
        ((1, 2, 2, 4), "numbering_repeat", 2),
        ((1, 2, 3, 4, 3), "numbering_repeat", 3),
        ((1, 2, 3, 1, 5), "numbering_repeat", 1),
        ((1, 2, 4, 4, 5), "numbering_repeat", 4),
        ((1, 3, 2, 4), "numbering_order", 3),
        ((1, 2, 4, 3), "numbering_order", 4),
        ((1, 3, 4, 2, 5), "numbering_order", 2),
        ((1, 2, 7, 4, 5), "numbering_order", 7),
    ],
)
@pytest.mark.parametrize(("label", "between"), [("{}、", "\n"), ("（{}）", "")])
def test_one_slip_in_a_list_is_one_finding(numbers, rule, at, label, between):
    text = text_of(safekeeping="职责如下：" + between + items(*numbers, label=label, between=between))
    assert found(text) == [(rule, "warning", label.format(at))]


def test_a_first_item_twice():
    assert found(text_of(safekeeping=items(1, 1, 2, 3))) == [("numbering_repeat", "warning", "1、")]


def test_a_list_inside_a_sentence():
    sentence = "披露的事项包括（1）投资政策，（2）持仓情况，（{}）损益情况，（{}）费用。"
    assert found(text_of(disclosure=sentence.format(3, 4))) == []
    assert found(text_of(disclosure=sentence.format(4, 5))) == [("numbering_gap", "warning", "（4）")]


@pytest.mark.parametrize(
    "body",
    [
        items(1, 2, 3) + "\n基金管理人另有以下职责：\n1、发送指令；\n2、计算净值。",
        "（一）开户\n1、开立资金账户；\n2、开立证券账户。\n（二）销户\n3、注销资金账户；\n4、注销证券账户。",
        "1、开立资金账户2、开立证券账户；\n3、开立期货账户；\n4、开立债券账户。",
        items(1, 2, 3, 4, 5, label="（{}）") + "\n除上述第（1）、（3）、（5）项外，均应逐日办理。",
    ],
    ids=["restart after a lead-in", "carried on", "run into a line", "cited"],
)
def test_what_is_no_slip_in_numbering(body):
    assert found(text_of(safekeeping=body)) == []


def test_chapter_numbers_are_checked_too():
    assert found(text_of().replace("十九、", "二十、")) == [("numbering_gap", "warning", "二十、")]


def test_a_section_with_another_chapters_number():
    text = text_of(safekeeping="5.1 开立账户。\n4.2 保管财产。\n5.3 办理交收。")
    [finding] = checked(text).findings
    assert (finding.code, "5.2" in finding.message) == ("numbering_order", True)


def test_a_reference_that_leads_nowhere():
    body = items(1, 2, 3, label="（{}）") + "\n除上述第（2）、（{}）项外，均应逐日办理。"
    assert found(text_of(safekeeping=body.replace("{}", "3"))) == []
    [(rule, severity, words)] = found(text_of(safekeeping=body.replace("{}", "8")))
    assert (rule, severity, "（8）" in words) == ("broken_reference", "warning", True)


def test_a_reference_whose_number_and_title_disagree():
    [finding] = checked(text_of(liability="费用按本协议“十、基金费用”的约定办理。")).findings
    assert finding.rule == "broken_reference.misnumbered"
    assert "十一" in finding.fix


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("九、基金收益分配……", "九、基金收益的分配……", "contents_mismatch"),
        ("十七、违约责任\n", "十七、违约责任和责任划分\n", "contents_mismatch"),
        ("九、基金收益分配……9\n", "", "contents_mismatch.unlisted"),
        ("效力……19\n", "效力……19\n二十、其他事项……20\n", "contents_mismatch.no_chapter"),
    ],
)
def test_contents_against_headings(old, new, rule):
    assert [finding[0] for finding in found(text_of(contents=True).replace(old, new))] == [rule]


def test_a_chapter_taken_out_under_stale_contents():
    stale, current = text_of(contents=True), text_of(without=["distribution"])
    text = stale[: stale.rindex("一、托管协议当事人")] + current[current.index("一、托管协议当事人") :]
    assert [f[0] for f in found(text)] == [
        "missing_chapter",
        "contents_mismatch.no_chapter",
        "contents_mismatch.numbers",
    ]


def test_a_chapter_folded_into_another_is_not_missing():
    assert "disputes" in checked(text_of(without=["disputes"])).findings[0].message
    assert (
        found(text_of(without=["disputes"], liability="（一）违约责任\n依法赔偿。\n（二）争议的处理\n协商解决。")) == []
    )


PARAGRAPH = "任何一方发生变更的，未变更的一方应当协助接任人接收有关的全部文件。"


def test_a_repeated_item():
    [finding] = checked(text_of(records=f"1、{PARAGRAPH}\n2、双方各自保管。\n3、{PARAGRAPH}")).findings
    assert (finding.code, finding.severity, finding.places) == ("duplicate_text", "warning", ("十三、 3", "十三、 1"))


def test_sections_may_mirror_each_other():
    assert found(text_of(replacement=f"（一）管理人的更换\n{PARAGRAPH}\n（二）托管人的更换\n{PARAGRAPH}")) == []


@pytest.mark.parametrize(
    "bodies",
    [
        {"fees": "本基金的托管费按前一日基金资产净值的0.20%年费率计提。计算方法如下：\nH=E×0.15%÷当年天数"},
        {"fees": "基金托管费的年费率为0.20%。\n在通常情况下，基金托管费按前一日基金资产净值的0.15%年费率计提。"},
        {"supervision": "（一）股票资产占基金资产的比例为60%-95%。\n（二）本基金股票资产占基金资产的比例为60%-90%。"},
        {"instructions": "基金管理人应提前三（5）个工作日通知基金托管人。"},
        {"effect": "本协议一式八份，基金管理人和基金托管人各持二份，上报监管机构二份。"},
    ],
)
def test_one_thing_with_two_values(bodies):
    assert [finding.code for finding in checked(text_of(**bodies)).findings] == ["conflicting_values"]


def test_bounds_for_different_ratings_do_not_conflict():
    limits = "1、AA+级信用债占信用债资产的比例不超过60%；\n2、{}级信用债占信用债资产的比例不超过30%。"
    assert found(text_of(supervision=limits.format("AA"))) == []
    assert [rule for rule, _, _ in found(text_of(supervision=limits.format("AA+")))] == ["conflicting_values"]


@pytest.mark.parametrize("opening", ["份额的登记", "款项的划付", "年度对账", "日常对账"])
def test_a_first_item_that_ran_into_its_heading_is_no_gap(opening):
    body = f"（一）申购业务的基本安排1.{opening}由基金管理人负责。\n2.双方每日核对数据。\n（二）赎回比照办理。"
    assert found(text_of(settlement=body)) == []


def test_bounds_for_different_periods_do_not_conflict():
    limits = "封闭期内，股票资产占基金资产的比例为0%-100%；开放期内，股票资产占基金资产的比例为0%-95%。"
    assert found(text_of("示例远航定期开放混合型证券投资基金", supervision=limits)) == []


@pytest.mark.parametrize(
    ("sentence", "rule", "words"),
    [
        ("费用划入示例基金管理有限责任公司的账户。", "name_variant", "示例基金管理有限责任公司"),
        ("账户开立于示范银行有限公司。", "name_variant", "示范银行有限公司"),
        ("账户名称为示例远航混合基金。", "name_variant", "示例远航混合基金"),
        ("账户开立于中国证券登记结算有限公司。", "name_variant", "中国证券登记结算有限公司"),
        ("依照《样本稳健债券型证券投资基金基金合同》办理。", "name_variant.stranger", "样本稳健债券型证券投资基金"),
        ("费用划入：样本基金管理有限公司。", "name_variant.stranger", "样本基金管理有限公司"),
        ("依照《运作办法》办理。", "undefined_term", "《运作办法》"),
    ],
)
def test_names(sentence, rule, words):
    assert found(text_of(safekeeping=sentence)) == [(rule, "warning", words)]


@pytest.mark.parametrize(
    "sentence",
    [
        f"示范银行为{FUND}开立账户，户名由示例基金管理有限公司确认。",
        "依照《公开募集证券投资基金运作管理办法》（以下简称“《运作办法》”）办理。《运作办法》另有规定的除外。",
        "本基金由样本稳健债券型证券投资基金转型而来，《样本稳健债券型证券投资基金基金合同》同时失效。",
    ],
)
def test_names_that_are_right(sentence):
    assert found(text_of(safekeeping=sentence)) == []


def test_a_feeder_may_name_its_etf():
    etf = "示例沪深300交易型开放式指数证券投资基金"
    assert found(text_of(f"{etf}联接基金", safekeeping=f"本基金投资于{etf}，依照《{etf}基金合同》申购。")) == []


def test_stray_traditional_characters_and_marks():
    assert found(text_of(valuation="以基金管理人的計算结果为准”。")) == [
        ("typo.script", "note", "計"),
        ("typo.pair", "note", "”"),
    ]
    assert found(text_of(valuation="1) 按日估值（节假日除外）；\n2) 按月对账。")) == []


def test_a_house_template_is_held_to_the_law_alone():
    agreement = from_text(
        text_of(basis="依据《中华人民共和国合同法》订立。", safekeeping=items(1, 2, 4) + "〔甲｜乙〕")
    )
    template = agreement.model_copy(update={"notices": (Notice(code="house_template", message=""),)})
    assert [f.code for f in check(agreement, as_of=AS_OF).findings] == ["stale_citation", "numbering_gap", "blank"]
    assert [f.code for f in check(template, as_of=AS_OF).findings] == ["stale_citation"]
