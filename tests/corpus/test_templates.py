from decimal import Decimal

import pytest

from tests.corpus.conftest import fund, store
from tests.support import CMB, ICBC, QDII, SAMPLES, real, shared
from tuoguan.app.inputs import load_all
from tuoguan.corpus import Library, house_template, templates
from tuoguan.extract import extract_bytes
from tuoguan.review import compare

FUTURES = "（11）每个交易日日终，所持买入股指期货合约的价值不超过基金资产净值的10%；\n\n"
SUSPENSION = "（三）遇有系统故障的，基金托管人可以改用传真接收文件，并于恢复后补录电子数据。\n\n十一、基金费用\n"
WITH_SUSPENSION = ("十一、基金费用\n", SUSPENSION)


@pytest.fixture(scope="module")
def bank(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("bank"))
    store(
        library,
        [
            SAMPLES[0],
            SAMPLES[2],
            fund("红利", ("0.20%", "0.99%"), ("二〇二六年三月", "二〇二五年三月"), ("2026年", "2025年")),
            fund("红利", ("0.20%", "0.15%"), ("存入基金托管人的保管库", "存入第三方金库"), WITH_SUSPENSION),
            fund("价值", ("140%", "120%"), ("10个交易日", "十个交易日"), ("保管库", "地下库房"), WITH_SUSPENSION),
            fund("优选", (FUTURES, ""), ("派员参加", "委托律师列席"), WITH_SUSPENSION),
        ],
    )
    return library


@pytest.fixture(scope="module")
def template(bank):
    return house_template(bank, "甲银行")


def assert_consistent(agreement):
    assert [agreement.text[p.start : p.end] for p in agreement.paragraphs] == agreement.text.split("\n")
    for clause in agreement.clauses:
        assert agreement.text.startswith(clause.label, clause.start) and (clause.label or clause.number is None)
    for provision in (*agreement.terms.values(), *agreement.fees, *agreement.limits, *agreement.deadlines):
        assert all(place.quote == agreement.text[place.start : place.end] for place in provision.evidence)


def test_it_says_how_many_funds_it_rests_on(template):
    assert template.name == "甲银行范本（基于4份协议）" and "rests on 4 agreements" in template.warnings[0]
    assert "0.99%" not in template.text, "a fund's earlier version has no say"
    assert_consistent(template)


def test_a_value_that_varies_is_a_slot_and_never_the_banks(template):
    assert "托管费年费率为〔0.20%｜0.15%〕" in template.text and "净值的〔140%｜120%〕" in template.text
    assert template.terms["fee.custody"].value == "〔0.20%｜0.15%〕"
    assert "custody" not in [fee.kind for fee in template.fees]
    kinds = [limit.kind for limit in template.limits]
    assert "leverage" not in kinds and kinds.count("issuer") == 1
    assert "〔基金名称〕托管协议" in template.text and "示例成长" not in template.text


def test_what_is_shared_stays(template):
    cure = template.terms["supervision.cure"]
    assert (cure.value, cure.unit) == (10, "trading_day") and cure.evidence
    assert template.terms["fee.management"].value == Decimal("1.2")
    for usual in ("派员参加", "买入股指期货合约", "改用传真接收文件"):
        assert usual in template.text
    assert "律师列席" not in template.text


def test_a_draft_departs_only_where_no_fund_does(bank, tmp_path):
    assert "地下库房" in house_template(bank, "甲").text
    draft = tmp_path / "draft.txt"
    draft.write_bytes(
        fund("新锐", ("保管库", "地下库房"), ("由基金管理人承担", "由基金托管人承担"), WITH_SUSPENSION)[1]
    )
    pairs = compare(load_all(["custodian:甲银行", str(draft)], bank.folder)).pairs
    departures = [pair for pair in pairs if pair.status != "same" and not pair.minor and "〔" not in (pair.old or "")]
    assert [(pair.new_clause, pair.flags) for pair in departures] == [("6.4", ("party",))]
    assert [pair.status for pair in pairs if "地下库房" in (pair.new or "")] == ["same"]


@pytest.mark.parametrize(
    ("fee", "leverage", "departs"), [("0.20%", "140%", False), ("万分之十五", "120%", False), ("0.18%", "130%", True)]
)
def test_a_value_departs_only_if_no_fund_has_it(bank, fee, leverage, departs):
    name, data = fund("新锐", ("0.20%", fee), ("140%", leverage))
    draft = extract_bytes(data, name)
    template = house_template(bank, "甲", draft=draft)
    assert_consistent(template)
    comparison = compare([template, draft])
    rows = [row for row in (*comparison.terms, *comparison.limits) if row.key in ("fee.custody", "leverage")]
    assert [row.differs for row in rows] == [departs, departs]
    assert any(row.differs for row in comparison.fees) == departs
    assert any("value" in pair.flags for pair in comparison.pairs) == departs
    assert ("〔0.20%｜0.15%〕" in template.text) == departs


def test_with_one_agreement_it_is_that_agreement(bank):
    template = house_template(bank, "丙银行股份有限公司")
    assert template.text == extract_bytes(SAMPLES[2].read_bytes(), "a.txt").text
    assert "1份" in template.name and "rests on 1 agreement" in template.warnings[0]


def test_it_says_so_when_it_leaves_agreements_out(bank, monkeypatch):
    monkeypatch.setattr(templates, "MOST_DOCUMENTS", 2)
    template = house_template(bank, "甲")
    assert "4份协议中最近的2份" in template.name and "the 2 most recent of 4" in template.warnings[0]


def test_the_report_says_what_each_template_rests_on(bank, tuoguan, tmp_path):
    output = tmp_path / "banks.html"
    status, _, err = tuoguan("compare", "custodian:甲", "custodian:丙", "-o", output, "--library", bank.folder)
    page = output.read_text(encoding="utf-8")
    assert status == 0 and "rests on 4" in err and "基于4份协议" in page and "基于1份协议" in page


def test_two_real_agreements_of_one_bank(empty):
    store(empty, [shared(ICBC), shared(QDII)])
    template = house_template(empty, "工商银行")
    assert_consistent(template)
    assert_consistent(house_template(empty, "工商银行", draft=real(CMB)))
    assert "匠心精选" not in template.text and "全球债券证券投资基金托管协议" not in template.text
    assert str(template.terms["fee.custody"].value).startswith("〔")
    assert len({clause.topic for clause in template.clauses}) >= 19
    assert "house_template_one_manager" in [notice.code for notice in template.notices]
