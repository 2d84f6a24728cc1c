import json
import subprocess
import sys
from decimal import Decimal

import pytest

from tests.extract.building import chapter, number
from tests.support import BOC, CMB, COMMAND, ICBC, NINGBO, QDII, REAL, ROOT, SAMPLES, from_text, real, run, shared
from tuoguan.extract import extract_file
from tuoguan.extract.pipeline import fund_provisions
from tuoguan.schema import Agreement, TuoguanError


def score(*arguments):
    command = [sys.executable, "-B", shared("score.py"), "--run", f"'{COMMAND}' extract", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def limit(agreement, kind):
    return next(each for each in agreement.limits if each.kind == kind)


def test_the_real_documents_score_in_full():
    files = [*REAL, "boc-bosera-index-prospectus.docx", "cib-changsheng-money-prospectus.pdf"]
    done = score("--floor", "1", *map(shared, files))
    assert done.returncode == 0, done.stdout


def test_the_model_written_agreements_score_in_full():
    folder = ROOT / "tests" / "data" / "unseen"
    done = score("--floor", "1", "--labels", folder / "labels", *sorted(folder.glob("*.txt")))
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("name", REAL)
def test_json_round_trip_and_nothing_left_unread(name):
    agreement = real(name)
    assert Agreement.model_validate_json(agreement.model_dump_json()) == agreement
    assert agreement.warnings == ()


def test_date_and_features():
    assert (real(BOC).date, real(CMB).date) == ("2025-11", None)
    assert [real(name).features for name in (ICBC, NINGBO, QDII, CMB)] == [
        ("holding_period",),
        ("periodic_open",),
        ("qdii",),
        (),
    ]


def test_a_fee_in_full():
    (fee,) = real(CMB).fees
    assert (fee.kind, fee.rate, fee.formula_rate) == ("custody", Decimal("0.15"), Decimal("0.15"))
    assert (fee.excludes, fee.accrual, fee.paid) == ("基金托管人托管的基金", "daily", "monthly")
    assert (fee.payment.value, fee.payment.unit) == (5, "working_day")


@pytest.mark.parametrize(
    "second", ["H＝E×0.20%÷当年天数\nH为每日应计提的托管费", "通常情况下，托管费按0.20%的年费率计提。"]
)
def test_two_rates_for_one_fee_are_a_conflict(second):
    term = chapter("fees", f"托管费按前一日基金资产净值的0.25%年费率计提。\n{second}").terms["fee.custody"]
    assert (term.status, term.value, list(map(number, term.candidates))) == ("conflict", None, [0.25, 0.2])
    assert len(term.evidence) == 2


def test_evidence_covers_the_whole_value_after_a_rare_character():
    agreement = chapter("fees", "𠮷" + "说明" * 200 + "，托管费按前一日基金资产净值的0.25%年费率计提。")
    (evidence,) = agreement.terms["fee.custody"].evidence
    assert evidence.quote == agreement.text[evidence.start : evidence.end]
    assert len(evidence.quote) <= 300
    assert evidence.quote.endswith("按前一日基金资产净值的0.25%年费率计提。")
    assert agreement.text[slice(*evidence.value_span)] == "0.25%"


def test_base_holder_and_exemptions():
    at_custodian, everywhere = limit(real(ICBC), "tradable_all_portfolios"), limit(real(CMB), "tradable_all_portfolios")
    assert (at_custodian.holder, everywhere.holder, everywhere.base) == (
        "manager_funds_at_custodian",
        "manager_funds",
        "issue",
    )
    assert all(each.exemptions[0].startswith("完全按照有关指数") for each in (at_custodian, everywhere))
    assert [limit(real(ICBC), kind).base for kind in ("stock", "hk_stock", "issuer")] == [
        "total_assets",
        "stock_assets",
        "net_assets",
    ]
    assert (limit(real(ICBC), "abs_rating").rating, limit(real(ICBC), "repo_term").max) == ("BBB", 1)


@pytest.mark.parametrize(
    ("kind", "cure"),
    [
        ("fund_single_all_funds", ("stated", 20, "trading_day")),
        ("credit_derivative_notional", ("stated", 3, "month")),
        ("credit_derivative_seller", ("stated", 3, "month")),
        ("cash", ("excepted", None, None)),
        ("illiquid", ("excepted", None, None)),
        ("leverage", ("stated", 10, "trading_day")),
    ],
)
def test_each_limit_knows_its_cure_period(kind, cure):
    found = limit(real(CMB), kind).cure
    assert (found.status, found.value, found.unit) == cure


def test_a_deadline_in_full():
    (deadline,) = chapter("settlement", "托管人应在收到报告后五个工作日内完成复核，并通知管理人。").deadlines
    assert (deadline.trigger, deadline.action) == ("收到报告后", "完成复核")


def test_a_wrong_number_is_resolved_by_its_title():
    (reference,) = [each for each in real(NINGBO).references if each.misnumbered]
    assert reference.targets == ("8.2.3.7",)


def test_references_that_lead_nowhere_or_outside():
    body = "（1）甲；\n（2）乙。\n除上述第（1）、（7）项外，按《基金法》第二十条、第三十条和本协议第九部分办理。"
    assert [(each.targets, each.excepts) for each in chapter("supervision", body).references] == [
        (("1.1",), True),
        ((), False),
    ]


@pytest.mark.parametrize(
    ("topic", "text"), [("supervision", "仓位大致在七成，即70%左右。"), ("fees", "另收取0.03%的通道成本。")]
)
def test_a_percentage_that_no_rule_accounts_for_is_reported(topic, text):
    (warning,) = [each for each in chapter(topic, text).warnings if each.startswith("not understood: read this")]
    assert text in warning


def test_a_bound_of_no_known_kind_is_kept():
    (found,) = chapter("supervision", "本基金持有的艺术品不得超过基金资产净值的2%。").limits
    assert (found.kind, found.max, found.subject) == ("other", 2, "本基金持有的艺术品")


def test_other_documents():
    contract, notice = real("bocom-axa-money-contract.pdf"), real("boc-yinhua-offering-notice.pdf")
    assert (contract.kind, number(contract.terms["fee.management"].value), limit(contract, "repo_balance").max) == (
        "fund_contract",
        0.33,
        20,
    )
    assert (notice.kind, notice.limits, notice.notices[0].code) == ("other", (), "not_an_agreement")
    assert {term.status for term in notice.terms.values()} == {"absent"}


def test_a_prospectus_has_fees_of_its_own_apart_from_its_summary():
    prospectus = real("cib-changsheng-money-prospectus.pdf")
    assert (prospectus.kind, prospectus.terms["fee.custody"].status) == ("prospectus", "absent")
    assert number(fund_provisions(prospectus).terms["fee.custody"].value) == 0.05


def test_a_name_that_the_cover_runs_into_the_title():
    assert real("boc-bosera-index-prospectus.docx").terms["fund.name"].value == "博时中证500指数增强型证券投资基金"


def test_a_text_that_is_cut_off_says_so():
    text = SAMPLES[0].read_text(encoding="utf-8")
    assert [notice.code for notice in from_text(text[: len(text) * 3 // 4]).notices] == ["missing_chapters"]


def test_rules_of_ones_own(tmp_path):
    rules = tmp_path / "own.toml"
    rules.write_text(
        '[term."records.handover"]\ntopics = ["fees"]\nquantity = "period"\ncues = ["移交"]\n'
        '[fee.custody]\nnames = ["保管酬金"]\n[limit.art]\nsubject = ["艺术品基金"]\n',
        encoding="utf-8",
    )
    file = tmp_path / "a.txt"
    file.write_text(
        "示例基金托管协议\n一、投资监督\n持有的艺术品基金份额不超过基金资产的2%。\n二、基金费用\n保管酬金的年费率为0.1%，账目移交限于五日内。",
        encoding="utf-8",
    )
    found = json.loads(run("extract", file, "--rules", rules).stdout)
    assert (found["terms"]["records.handover"]["value"], found["terms"]["fee.custody"]["value"]) == (5, 0.1)
    assert [each["kind"] for each in found["limits"]] == ["art"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[term", "not valid TOML"),
        ('[term.x]\ntopics = ["feez"]\nquantity = "period"', "term.x.topics"),
        ('[limit.x]\nsubject = ["("]', "limit.x.subject.0.*regular expression"),
        ('[term.copies]\npatterns = ["份"]', "<value>"),
        ("[terms.x]", "terms"),
    ],
)
def test_a_mistake_in_a_rule_file_is_named(tmp_path, text, cause):
    (tmp_path / "own.toml").write_text(text, encoding="utf-8")
    with pytest.raises(TuoguanError, match=f"own.toml: .*{cause}"):
        extract_file(SAMPLES[0], rules=[tmp_path / "own.toml"])


def test_limits_in_an_annex_on_supervision():
    text = SAMPLES[0].read_text(encoding="utf-8") + "\n附件：投资监督事项表\n持有的全部权证不得超过基金资产净值的3%。"
    assert limit(from_text(text), "warrant_total").evidence[0].clause == "annex"


def test_references_without_a_number():
    body = "（一）甲。\n（二）参照前款程序办理。\n（三）前两款规定的费率可以调低。"
    assert [each.targets for each in chapter("fees", body).references] == [("1.1",), ("1.1", "1.2")]


def test_two_bounds_given_respectively_are_kept_but_not_named():
    agreement = chapter("supervision", "股指期货、国债期货的成交金额分别不得超过基金资产净值的20%和30%。")
    assert [(each.kind, each.max) for each in agreement.limits] == [("other", 20), ("other", 30)]
