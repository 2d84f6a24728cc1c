"""Every example in the rule data, through the whole extractor."""

import pytest

from tests.extract.building import chapter, number
from tuoguan.extract.rule_files import rule_data
from tuoguan.extract.rulebook import load_rules
from tuoguan.extract.topics import topic_of_title

RULES = load_rules()
STATUSES = ("absent", "deferred", "statutory", "conflict")


def examples(rules):
    return [(key, *example) for key, rule in rules.items() for example in rule.examples]


@pytest.mark.parametrize(("key", "text", "answer"), examples(RULES.term))
def test_term(key, text, answer):
    term = chapter(RULES.term[key].topics[0], text).terms.get(key)
    if answer in STATUSES:
        assert (term.status if term else "absent") == answer
    else:
        assert term.status == "stated"
        assert ([number(term.value), term.unit] if isinstance(answer, list) else number(term.value)) == answer


@pytest.mark.parametrize(("kind", "text", "low", "high"), examples(RULES.limit))
def test_limit(kind, text, low, high):
    agreement = chapter("supervision", text)
    found = [(x.kind, *("-" if side is None else number(side) for side in (x.min, x.max))) for x in agreement.limits]
    assert (kind, low, high) in found
    assert not [notice for notice in agreement.notices if notice.code == "not_understood"]


@pytest.mark.parametrize("text", rule_data("limits")["passing"]["not_limits"])
def test_not_a_limit(text):
    agreement = chapter("supervision", text)
    assert agreement.limits == ()
    assert "not_understood" not in [notice.code for notice in agreement.notices]


@pytest.mark.parametrize(("kind", "text", "answer"), examples(RULES.fee))
def test_fee(kind, text, answer):
    fees = chapter("fees", text).fees
    assert [[fee.share_class or "", number(fee.rate)] for fee in fees if fee.kind == kind] == answer


@pytest.mark.parametrize(("text", "party", "value", "unit", "direction"), rule_data("deadlines")["examples"]["found"])
def test_deadline(text, party, value, unit, direction):
    found = [(d.party, number(d.value), d.unit or "", d.direction) for d in chapter("settlement", text).deadlines]
    assert found == [(party, value, unit, direction)]


@pytest.mark.parametrize("text", rule_data("deadlines")["examples"]["none"])
def test_not_a_deadline(text):
    assert chapter("settlement", text).deadlines == ()


@pytest.mark.parametrize(
    ("topic", "title"), [(r["name"], title) for r in rule_data("topics")["topic"] for title in r["examples"]]
)
def test_topic(topic, title):
    assert topic_of_title(title) == topic


@pytest.mark.parametrize(("name", "answer"), rule_data("funds")["examples"].items())
def test_fund(name, answer):
    agreement = chapter("fees", "从略。", name)
    assert agreement.terms["fund.name"].value == name
    assert [agreement.terms["fund.type"].value, *agreement.features] == answer


def test_every_rule_has_an_example():
    assert not [
        key for rules in (RULES.term, RULES.limit, RULES.fee) for key, rule in rules.items() if not rule.examples
    ]
