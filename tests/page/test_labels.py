from decimal import Decimal
from string import Formatter
from typing import get_args

import pytest

from tests.support import SAMPLES, extracted
from tuoguan.extract.rulebook import load_rules
from tuoguan.reports.labels import load_labels
from tuoguan.schema import Cure, Deadline, Limit, Notice, Term, TuoguanError
from tuoguan.schema.agreement import Kind
from tuoguan.schema.base import Unit
from tuoguan.schema.provisions import Party, Status
from tuoguan.schema.structure import Part, Topic

ZH, EN = load_labels("zh"), load_labels("en")


def flat(tables, path=()):
    for key, value in tables.items():
        yield from flat(value, (*path, key)) if isinstance(value, dict) else [((*path, key), value)]


def fields(label):
    return {name for _, name, _, _ in Formatter().parse(label) if name}


def test_both_languages_have_the_same_labels_with_the_same_fields():
    zh, en = dict(flat(ZH.tables)), dict(flat(EN.tables))
    assert {path[0] for path in zh.keys() ^ en.keys()} <= {"amount", "amount_of_one", "notice"}
    assert [path for path in zh.keys() & en.keys() if fields(zh[path]) != fields(en[path])] == []


@pytest.mark.parametrize("labels", [ZH, EN], ids=["zh", "en"])
def test_the_vocabulary_has_labels(labels):
    tables = {"amount": Unit, "status": Status, "party": Party, "topic": Topic, "part": Part, "kind": Kind}
    wanted = [(table, key) for table, keys in tables.items() for key in get_args(keys)]
    wanted += [("term", key) for key in [*extracted(SAMPLES[0]).terms, *load_rules().term]]
    wanted += [("limit", kind) for kind in load_rules().limit]
    assert [path for path in wanted if not labels.find(*path)] == []


@pytest.mark.parametrize(
    ("key", "value", "unit", "zh", "en"),
    [
        ("fee.custody", Decimal("0.250"), "percent", "0.25%", "0.25%"),
        ("supervision.cure", Decimal(10), "trading_day", "10个交易日", "10 trading days"),
        ("retention.records", Decimal(1), "year", "1年", "1 year"),
        ("manager.registered_capital", Decimal("5.2E+8"), "yuan", "5.2亿元", "RMB 520,000,000"),
        ("manager.registered_capital", Decimal(356406257089), "yuan", "35,640,625.7089万元", "RMB 356,406,257,089"),
        ("manager.registered_capital", Decimal("12345.67"), "yuan", "12,345.67元", "RMB 12,345.67"),
        ("dispute.forum", "court", None, "诉讼", "Court"),
        ("fund.type", "money_market", None, "货币市场", "Money market"),
        ("nav.decimals", Decimal(4), None, "小数点后4位", "4 decimal places"),
        ("my.own", "{braces}", None, "{braces}", "{braces}"),
    ],
)
def test_a_stated_term(key, value, unit, zh, en):
    term = Term(status="stated", value=value, unit=unit)
    assert (ZH.term(key, term), EN.term(key, term)) == (zh, en)


def test_a_conflict_shows_both_values():
    term = Term(status="conflict", unit="percent", candidates=(Decimal("0.2"), Decimal("0.25")))
    assert ZH.term("fee.custody", term) == "前后不一：0.2% / 0.25%"


def test_limits_cures_and_deadlines():
    stock = Limit(
        kind="stock", min=0, max=95, unit="percent", period="open", base="total_assets", subject="", evidence=()
    )
    assert ZH.limit(stock) == "0%–95%（占基金总资产，开放期）"
    assert EN.bound(stock.model_copy(update={"max": None, "min": Decimal(5)})) == "≥ 5%"
    assert (ZH.cure(None), ZH.cure(Cure(status="excepted", evidence=()))) == ("未提及", "不适用")
    by = Deadline(party="manager", action="", value="11:00", unit=None, direction="by", day="T+3", evidence=())
    ahead = Deadline(party="manager", action="", value=Decimal(2), unit="hour", direction="ahead", evidence=())
    assert (ZH.deadline(by), ZH.deadline(ahead)) == ("T+3日 11:00前", "提前2小时")


def test_what_has_no_label_stands_for_itself():
    assert ZH("term", "my.own") == "my.own"
    assert ZH.notice(Notice(code="my_own", message="Read page 3")) == "Read page 3"
    with pytest.raises(TuoguanError, match="choose zh or en"):
        load_labels("fr")


def test_a_notice_names_its_pages():
    assert ZH.notice(Notice(code="ocr", message="", pages=(3, 4, 5, 7))).endswith("（第3–5，7页）")
