"""What is a change between two versions of a provision, how it is marked, and why it matters."""

import re

import pytest

from tests.review.drafts import changed_cell, compared, differences, draft, marked
from tests.support import REAL, real
from tuoguan.extract.fold import fold
from tuoguan.reports.labels import load_labels
from tuoguan.reports.summary import key_changes
from tuoguan.review import compare, marks


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("记录保存十五年，每年核对两次。", "记录保存15年，每年核对2次。"),
        ("费率为万分之五，款项于下午三点前划出。", "费率为0.05%，款项于15:00前划出。"),
        ("费率为0.10%，上限为贰亿元。", "费率为0.1%，上限为2亿元。"),
        ("报告于第五个工作日送达，由两名会计师签字。", "报告于第5个工作日送达，由2名会计师签字。"),
        ("费用（含税）为：1,000元；按“月”支付。", '费用(含税)为:１０００元;按"月"支付。'),
        ("基金托管人复核账目后发出通知。", "基金託管人覆核賬目後發出通知。"),
        ("款项在T+2个工作日划出。", "款项在T+二个工作日划出。"),
        ("款项在 T + 1 日 划 出。", "款项在T+1日划出。"),
        ("（一）名单以书面形式提供。", "1、名单以书面形式提供。"),
        ("名单以书面形式提供。逾期视为放弃。", "名单以书面形式提供。\n逾期视为放弃。"),
        ("先通知。再核对。\n后划款。", "先通知。\n再核对。后划款。"),
        ("先通知。再核对。后划款。又记账。终归档。", "先通知。\n再核对。\n后划款。\n又记账。\n终归档。"),
    ],
)
def test_noise_is_no_change(old, new):
    assert differences(draft(old), draft(new)) == []


@pytest.mark.parametrize(
    ("edit", "flags"),
    [
        ("托管费按[0.15%|0.015%]年费率计提，按月支付。", ["value"]),
        ("调整须在[10个交易日|10个工作日]内完成。", ["value"]),
        ("调整须在[10个工作日|10个营业日]内完成。", []),
        ("调整须在[十(10)个工作日|十(15)个工作日]内完成。", ["value"]),
        ("款项在[T+1日|T-1日]划出。", ["value"]),
        ("款项在[T+1日|T+2日]11:00前划出。", ["value"]),
        ("款项在[当日|次日]划出。", ["value"]),
        ("款项在15:00[前|后]划出。", ["value"]),
        ("款项汇入账号[001234567|01234567]。", ["value"]),
        ("持有的现金不得[超过|低于]基金资产净值的5%。", ["value"]),
        ("持有的股票不得超过[基金资产净值|基金资产总值]的10%。", ["value"]),
        ("所投债券的评级须为[AA+|AA]以上。", ["value"]),
        ("账目[每日|每月]核对。", ["value"]),
        ("由此造成的损失由[基金托管人|基金管理人]承担。", ["party"]),
        ("由此造成的损失由[基金管理人|基金财产]承担。", ["party"]),
        ("由此造成的损失由基金管理人[和|或]基金托管人承担。", ["party"]),
        ("由此造成的损失由基金托管人[|和基金管理人]承担。", ["party"]),
        ("名单由[示例乙银行股份有限公司|示例甲基金管理有限公司]保管。", ["party"]),
        ("名单由[示例乙银行|丁银行]保管。", ["party"]),
        ("基金托管人[应当|可以]通知对方。", ["modality"]),
        ("基金托管人[应|有权]拒绝执行。", ["modality"]),
        ("基金托管人应[|尽量]在当日执行。", ["modality"]),
        ("该项授权[可|不可]撤销。", ["modality"]),
        ("指令[|未]经确认的，款项退回。", ["modality"]),
        ("基金托管人[应|应当]通知对方。", []),
        ("基金托管人[应当|必须]通知对方。", []),
        ("通知以传真[和|或]电话发出。", []),
        ("费用包括税款[、|，]利息除外。", []),
        ("基金托管人承担[|直接]损失。", []),
        ("联系人为张[𠮷|𠮟]，费率为0.25%。", []),
    ],
)
def test_a_quiet_edit_is_marked_alone_and_flagged_by_its_kind(edit, flags):
    before, old, new, after = re.split(r"[\[|\]]", edit)
    cell = changed_cell(before + old + after, before + new + after)
    ((struck, put),) = marked(cell)
    assert old in struck and new in put and len(struck + put) <= len(old + new) + 4
    assert list(cell.flags) == flags
    assert not cell.minor


@pytest.mark.parametrize(
    ("old", "new", "flag"),
    [
        ("基金管理人通知基金托管人。", "基金托管人通知基金管理人。", "party"),
        ("股票不超过10%，债券不超过20%。", "股票不超过20%，债券不超过10%。", "value"),
        ("对方不承担保管责任，承担核对责任。", "对方承担保管责任，不承担核对责任。", "modality"),
    ],
)
def test_a_swapped_order_is_flagged(old, new, flag):
    assert changed_cell(old, new).flags == (flag,)


def test_parties_named_in_another_order_are_not_flagged():
    assert changed_cell("名单由基金管理人和基金托管人保管。", "名单由基金托管人和基金管理人保管。").flags == ()


def test_a_summary_names_the_term():
    sentence = "因证券市场波动等基金管理人之外的因素致使投资比例不符合约定的，基金管理人应当在10个{}内进行调整。"
    (change,) = changed_cell(sentence.format("交易日"), sentence.format("工作日")).changes
    assert (change.term, change.old, change.new) == ("supervision.cure", "10个交易日", "10个工作日")


def test_a_negation_is_summed_up_with_its_verb():
    (change,) = changed_cell("迟延的后果，基金托管人承担责任。", "迟延的后果，基金托管人不承担责任。").changes
    assert (change.old, change.new, change.context) == ("承担", "不承担", "基金托管人不承担责任")


def test_an_added_sentence_is_marked_from_its_start():
    cell = changed_cell("名单须盖章。基金托管人留存副本。", "名单须盖章。基金托管人不审查内容。基金托管人留存副本。")
    assert marked(cell) == [("", "基金托管人不审查内容。")]


def test_an_edit_in_a_paragraph_that_was_also_split_is_the_only_mark():
    old = "名单以书面形式提供，并加盖公章。对方在3个工作日内回函。逾期视为认可。"
    cell = changed_cell(old, old.replace("3", "5").replace("。对", "。\n对"))
    assert marked(cell) == [("3个工作日", "5个工作日")]


def test_an_edit_in_a_paragraph_that_was_split_in_five_is_the_only_mark():
    old = "名单以书面形式提供。对方在3个工作日内回函。逾期视为认可。原件随后以挂号信寄出。副本存入档案室备查。"
    cell = changed_cell(old, old.replace("3", "5").replace("。", "。\n"))
    assert marked(cell) == [("3个工作日", "5个工作日")]


def test_a_quiet_edit_is_marked_though_the_rest_of_its_paragraph_is_new():
    kept = "名单送达之前发生的交易，其损失由{}承担，对方只须事后提示。"
    old = (
        kept.format("基金托管人") + "原件随后以挂号信寄出，副本存入档案室备查，每年清点，逾期销毁，销毁时须有两人在场。"
    )
    new = kept.format("基金管理人") + "电子系统留下的日志即为凭据，故障期间改用专线电话并全程录音，恢复之日补录完毕。"
    cell = changed_cell(old, new)
    assert not cell.rewritten
    assert marked(cell)[0] == ("基金托管人", "基金管理人")


def test_a_rewritten_pair_marks_only_its_values():
    cell = changed_cell(
        "交易对手名单须在签约之后3个工作日内，以加盖公章的传真件送到对方指定的收件人手中，原件随后寄出。",
        "自签约起5个工作日内，应当通过电子系统上传交易对手名单，系统留下的记录即为对方已经收件的凭据。",
    )
    assert cell.rewritten
    assert marked(cell) == [("3个工作日", ""), ("", "5个工作日")]
    assert [(change.old, change.new) for change in cell.changes] == [("3个工作日", "5个工作日")]


def test_unrelated_values_are_not_set_against_each_other():
    opening = "重大合同的原件由双方分别保管，签署时应当备足两份以上的正本，以便各持一份。"
    old, new = (
        draft("").replace("三、基金财产的保管\n", f"三、基金财产的保管\n{opening}{end}\n")
        for end in ("签署后5个工作日内须以挂号信寄出。", "重大合同的保管期限为15年。")
    )
    (pair,) = differences(old, new)
    assert {(change.old, change.new) for change in pair.changes} == {("5个工作日", ""), ("", "15年")}


def test_a_table_is_compared_cell_by_cell():
    table = "项目\t下限\t上限\n股票资产\t{}\t{}\n债券资产\t5%\t40%"
    cell = changed_cell(table.format("—", "60%"), table.format("60%", "—"))
    assert marked(cell) == [("—", "60%"), ("60%", "—")]
    assert [piece.new for piece in cell.pieces if "\t" in piece.new] == ["\t", "\t"]


def test_a_new_name_throughout_is_set_apart():
    old = draft("名单由示例乙银行保管，用于示例稳健混合型证券投资基金。")
    found = differences(old, old.replace("示例乙银行", "示例丁银行").replace("稳健", "成长"))
    assert len(found) == 4
    assert all(pair.status == "changed" and pair.minor and not pair.flags for pair in found)


def test_a_name_changed_in_one_place_only_is_not_set_apart():
    old = draft("名单由示例乙银行股份有限公司保管。")
    (pair,) = differences(old, old.replace("名称：示例乙", "名称：示例丁"))
    assert not pair.minor


LIST = ["股票不得超过基金资产的95%；", "现金不得低于基金资产净值的5%；", "权证不得超过基金资产净值的3%。"]


def limits(items, excepted):
    listed = "\n".join(f"（{number}）{item}" for number, item in enumerate(items, 1))
    return draft(f"（一）投资比例\n{listed}\n除上述第（{excepted}）项外，超出比例的须限期调整。")


def test_a_reference_that_follows_renumbering_is_set_apart():
    added, reference = differences(limits(LIST, 2), limits(["不得向他人提供担保；", *LIST], 3))
    assert added.status == "added"
    assert (reference.status, reference.minor, reference.flags) == ("changed", True, ())


def test_a_reference_that_now_names_another_clause_is_a_change():
    (pair,) = differences(limits(LIST, 2), limits(LIST, 3))
    assert (pair.status, pair.minor) == ("changed", False)


@pytest.mark.parametrize(
    ("items", "now"), [(["不得向他人提供担保；", *LIST], "（2）" + LIST[0]), ([LIST[0], LIST[2]], "（2）" + LIST[2])]
)
def test_a_reference_left_behind_by_renumbering_is_among_the_changes_that_matter(items, now):
    comparison = compared(limits(LIST, 2), limits(items, 2))
    (pair,) = [pair for pair in comparison.pairs if pair.changes]
    assert (pair.status, pair.flags) == ("same", ())
    assert [(change.old, change.new) for change in pair.changes] == [("（2）" + LIST[1], now)]
    assert pair.changes[0] in [entry[0].change for entry in key_changes(comparison, load_labels("zh"))]


def test_a_reference_to_an_item_that_was_only_edited_is_not_reported():
    pairs = compared(limits(LIST, 2), limits([item.replace("低于", "少于") for item in LIST], 2)).pairs
    assert not any(pair.changes for pair in pairs)


def test_of_two_references_the_one_left_behind_is_not_set_apart():
    _, pair = differences(limits(LIST, "2）、（3"), limits(["不得向他人提供担保；", *LIST], "2）、（4"))
    assert (pair.minor, [change.old for change in pair.changes]) == (False, ["（2）" + LIST[1]])


LONG = "基金托管人发现划款凭证上的印鉴与预留样本存在出入时，应当暂停付款，并于当天电话告知基金管理人的经办人员。"
SHORT = "基金托管人应当逐笔核对划款凭证的印鉴。"
SHARED = "交易对手名单由基金管理人按季度编制并加盖公章，基金托管人收到以后逐项复核。"


@pytest.mark.parametrize(
    ("old", "new", "flags"),
    [
        (
            LONG,
            "遇有预留样本同划款凭证印鉴存在差异的情形，基金托管人可以先行止付，随后致电基金管理人说明缘由。",
            ["modality"],
        ),
        (
            LONG,
            "遇有预留样本同划款凭证印鉴存在差异的情形，基金托管人不必先行止付，只是事后向基金管理人说明。",
            ["modality"],
        ),
        (
            LONG,
            "遇有预留样本同划款凭证印鉴存在差异的情形，基金管理人须先行止付，随后再向基金托管人说明缘由。",
            ["party"],
        ),
        (LONG, "遇有预留样本同划款凭证印鉴存在差异的情形，基金托管人须先行止付，随后再向基金管理人说明缘由。", []),
        (SHORT, "划款凭证所盖印鉴，基金托管人可以视情况抽查。", ["modality"]),
        (SHORT, "对于划款凭证上的印鉴，基金托管人不作逐笔核对。", ["modality"]),
        (SHORT, "划款凭证所盖印鉴，应由基金管理人一一查验。", ["party"]),
        (SHORT, "划款凭证所盖印鉴，由基金托管人一一查验。", []),
        ("基金托管人不得将持有人资料提供给外部机构。", "外部机构索取持有人资料的，基金托管人予以提供。", ["modality"]),
        ("基金管理人应当每月核对账目。", "各月账务的核对工作，由基金托管人负责完成。", ["party"]),
        ("基金托管人应当妥善保管重大合同原件。", "对于合同正本，基金托管人可以自行决定是否留存。", ["modality"]),
        ("基金管理人应当将名单送交基金托管人。", "基金托管人所需名单，应由基金管理人整理后提供。", []),
        (SHARED, "基金托管人负责编制各季度的交易对手名单，盖章后送出，再由基金管理人复核其中各项。", ["party"]),
        (SHARED, "基金托管人逐项复核交易对手名单，该名单则是基金管理人在各个季度编制、盖章的。", []),
    ],
)
def test_a_reworded_clause_is_flagged_if_its_duty_or_its_actor_changed(old, new, flags):
    assert [flag for flag in changed_cell(old, new).flags if flag != "value"] == flags


def test_the_pieces_join_up_to_both_texts():
    for row in compare([real(name) for name in REAL[:2]]).rows:
        old, new = row.cells
        if new.status == "changed":
            assert "".join(piece.old for piece in new.pieces) == old.text
            assert "".join(piece.new for piece in new.pieces) == new.text


def test_the_quick_search_for_marks_misses_none():
    text = fold("".join(real(name).text for name in REAL[:2]))
    assert marks._WORD.findall(text) == re.findall(marks.ANY_WORD, text)
