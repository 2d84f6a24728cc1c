"""Reword the real agreements and expect the same answers; change their values, and see the answers follow."""

import random
import re
from decimal import Decimal

import pytest

from tests.extract.building import limits, number, paths, terms
from tests.support import REAL, from_text, real
from tuoguan.extract.fold import fold
from tuoguan.extract.numerals import chinese_numeral
from tuoguan.extract.quantities import find_quantities

pytestmark = pytest.mark.parametrize("name", REAL)

STYLES = {
    "chapters": ["第{cn}章 ", "{cn}、", "（{cn}）", "{n}、", "（{n}）", "{n}）", "{letter}.", "({letter})"],
    "articles": ["第{cn}条 ", "（{cn}）", "{n}. ", "({n})", "{n})", "{LETTER}.", "{letter})", "({letter})"],
    "decimal": ["{n}. ", "{path} ", "{path} ", "（{n}）", "{n}）", "{LETTER}、", "{letter}.", "({letter})"],
}
SYNONYMS = {
    "不得超过": "不得高于",
    "不超过": "不高于",
    "不低于基金": "不少于基金",
    "基金资产净值的": "基金净资产的",
    "应当": "须",
    "保存期限": "保管期限",
    "之日起": "后",
    "提交": "提请",
    "进行调整": "调整完毕",
    "一次性支付": "一次划付",
    "由败诉方承担": "由败诉一方负担",
    "基金管理人": "管理人",
    "基金托管人": "托管人",
}


def replaced(text, edits):
    for (start, end), new in sorted(dict(edits).items(), reverse=True):
        text = text[:start] + new + text[end:]
    return text


def deadlines(agreement):
    return sorted((d.party, str(number(d.value)), str(d.unit), d.direction) for d in agreement.deadlines)


def assert_same_answers(rewritten, original):
    assert terms(rewritten) == terms(original)
    assert limits(rewritten) == limits(original)


def spelt(quantity, value, chinese):
    words = chinese_numeral(value) if chinese else f"{value.normalize():f}"
    if quantity.kind == "percent":
        return f"百分之{words}" if chinese else f"{words}%"
    units = {"working_day": "个工作日", "trading_day": "个交易日", "day": "日", "month": "个月", "year": "年"}
    return words + (units | {"hour": "小时", "working_hour": "个工作小时", "yuan": "元"})[quantity.unit]


@pytest.mark.parametrize("style", STYLES)
def test_another_numbering_style(name, style):
    original = real(name)
    edits = []
    for clause in (clause for clause in original.clauses if clause.number and clause.part == "body"):
        trail = original.trail(clause.id)
        letter = chr(ord("a") + clause.number - 1)
        label = STYLES[style][len(trail) - 1].format(
            n=clause.number,
            cn=chinese_numeral(clause.number),
            letter=letter,
            LETTER=letter.upper(),
            path=".".join(str(above.number) for above in trail),
        )
        edits.append(((clause.start, clause.start + len(clause.label)), label))
    rewritten = from_text(replaced(original.text, edits))
    assert_same_answers(rewritten, original)
    assert paths(rewritten) == paths(original)


def test_chapters_in_another_order(name):
    original = real(name)
    chapters = [clause for clause in original.clauses if clause.parent is None and clause.number]
    middle = chapters[1:-1]
    shuffled = [chapters[0], *random.Random(name).sample(middle, len(middle)), chapters[-1]]
    bodies = [
        f"第{chinese_numeral(n)}部分 {original.text[c.start + len(c.label) : c.end]}" for n, c in enumerate(shuffled, 1)
    ]
    rewritten = from_text("\n".join([original.text[: original.clause("cover").end], *bodies]))
    assert_same_answers(rewritten, original)
    assert [c.topic for c in rewritten.clauses if c.parent is None and c.number] == [c.topic for c in shuffled]


@pytest.mark.parametrize("seed", range(2))
def test_lines_wrapped_at_random(name, seed):
    original, chance = real(name), random.Random(seed)
    lines = []
    for line in original.text.split("\n"):
        while len(line) > (width := chance.randint(24, 44)) and "\t" not in line:
            lines.append(line[:width])
            line = line[width:]
        lines.append(line)
    rewritten = from_text("\n".join(lines))
    assert_same_answers(rewritten, original)
    assert paths(rewritten) == paths(original)


def test_synonyms(name):
    original = real(name)
    rewritten = from_text(re.sub("|".join(SYNONYMS), lambda word: SYNONYMS[word[0]], original.text))
    assert_same_answers(rewritten, original)
    assert deadlines(rewritten) == deadlines(original)


@pytest.mark.parametrize("chinese", [True, False])
def test_other_numerals(name, chinese):
    original = real(name)
    quantities = [q for q in find_quantities(fold(original.text)) if q.kind in ("percent", "period", "money")]
    plain = [
        q
        for q in quantities
        if q.low is None and q.day is None and q.value != 1 and "持有期" not in original.text[q.end :][:3]
    ]
    rewritten = from_text(replaced(original.text, [((q.start, q.end), spelt(q, q.value, chinese)) for q in plain]))
    assert_same_answers(rewritten, original)
    assert deadlines(rewritten) == deadlines(original)


@pytest.mark.parametrize("chinese", [True, False])
def test_answers_follow_changed_values(name, chinese):
    original = real(name)
    at = {(q.start, q.end): q for q in find_quantities(fold(original.text)) if q.kind in ("percent", "period", "money")}
    edits, expected_terms, expected_limits = [], terms(original), []

    def change(evidence, value):
        new = value * Decimal("1.1") if at[evidence[0].value_span].kind == "percent" else value + 2
        edits.extend((each.value_span, spelt(at[each.value_span], new, chinese)) for each in evidence)
        return float(new)

    for key, term in original.terms.items():
        if term.status == "stated" and term.evidence[0].value_span in at and term.unit:
            expected_terms[key] = ("stated", change(term.evidence, term.value), term.unit)
    for limit in original.limits:
        if limit.unit == "percent" and limit.min is None:
            expected_limits.append((limit.kind, None, change(limit.evidence, limit.max), "percent", limit.period))
    rewritten = from_text(replaced(original.text, edits))
    assert len(edits) > 15
    assert terms(rewritten) == expected_terms
    assert set(expected_limits) <= set(limits(rewritten))
