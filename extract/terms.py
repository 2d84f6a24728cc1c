"""Fill the terms from rule data: gather candidates, rank them, keep the evidence. It knows no term by name."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..schema import Evidence, Term
from ..schema.base import Unit
from .fold import fold
from .reading import Reading, Sentence, compile_pattern
from .rulebook import TermRule, Wording

ABSENT = Term(status="absent")
# Only for telling which of two periods is longer.
_DAYS = {"year": 365, "month": 30, "working_day": Decimal("1.4"), "trading_day": Decimal("1.4"), "day": 1}


class Candidate(NamedTuple):
    value: Decimal | str
    unit: Unit | None
    evidence: Evidence


def find_terms(reading: Reading, rules: dict[str, TermRule]) -> dict[str, Term]:
    terms = {key: _term(reading, rule) for key, rule in rules.items()}
    return {key: term for key, term in terms.items() if term.status != "absent" or not rules[key].optional}


def _term(reading: Reading, rule: TermRule) -> Term:
    cues = [Wording(pattern=f"{re.escape(fold(cue))}<plain>{{0,40}}?<value>") for cue in rule.cues]
    best = [found for wording in (*cues, *rule.patterns) for found in _candidates(reading, rule, wording)]
    others = [found for wording in rule.fallbacks for found in _candidates(reading, rule, wording)]
    if best or others:
        return decide(best or others[:1], rule.pick, others)
    for status, wordings in (("statutory", rule.statutory), ("deferred", rule.deferred)):
        for wording in wordings:
            for sentence, _ in _matches(reading, rule, wording):
                return Term(
                    status="statutory" if status == "statutory" else "deferred", evidence=(reading.evidence(sentence),)
                )
    return ABSENT


def decide(candidates: Sequence[Candidate], pick: str, echoes: Sequence[Candidate] = ()) -> Term:
    """One term from its candidates. `echoes` add evidence where they agree, and are otherwise ignored."""
    values = list(dict.fromkeys((each.value, each.unit) for each in candidates))
    if pick == "agree" and len(values) > 1:
        return Term(
            status="conflict",
            unit=candidates[0].unit,
            candidates=tuple(value for value, _ in values),
            evidence=_distinct(candidates),
        )
    chosen = (
        {"highest": max, "lowest": min}[pick](candidates, key=_size) if pick in ("highest", "lowest") else candidates[0]
    )
    agreeing = [each for each in (*candidates, *echoes) if each[:2] == chosen[:2]]
    return Term(status="stated", value=chosen.value, unit=chosen.unit, evidence=_distinct(agreeing))


def _distinct(candidates: Sequence[Candidate]) -> tuple[Evidence, ...]:
    return tuple({(each.evidence.start, each.evidence.value_span): each.evidence for each in candidates}.values())


def _size(candidate: Candidate) -> Decimal | str:
    return candidate.value if isinstance(candidate.value, str) else candidate.value * _DAYS.get(candidate.unit or "", 1)


def _matches(reading: Reading, rule: TermRule, wording: Wording) -> Iterator[tuple[Sentence, re.Match[str]]]:
    if reading.agreement.kind == "prospectus" and not wording.in_summary:
        return
    pattern = compile_pattern(wording.pattern, rule.quantity)
    for sentence in reading.about(*(wording.topics or rule.topics)):
        for match in pattern.finditer(sentence.shape):
            end = match.end("value") if "value" in pattern.groupindex else match.end()
            # What follows the value's own phrase is about something else, and rules nothing out.
            so_far = sentence.shape[:end] + sentence.shape[end:].partition(",")[0]
            if any(compile_pattern(words).search(so_far) for words in rule.unless):
                continue
            titles = (
                [heading for heading in reading.headings(sentence) if "。" not in heading] if rule.unless_under else []
            )
            if any(compile_pattern(words).search(title) for words in rule.unless_under for title in titles):
                continue
            if wording.near is None or compile_pattern(wording.near).search(
                reading.lead_in(sentence, sentence.start + end)
            ):
                yield sentence, match


def _candidates(reading: Reading, rule: TermRule, wording: Wording) -> Iterator[Candidate]:
    for sentence, match in _matches(reading, rule, wording):
        if wording.value is not None:
            yield Candidate(wording.value, None, reading.evidence(sentence))
            continue
        start, end = (sentence.start + offset for offset in match.span("value"))
        if rule.quantity == "text":
            yield Candidate(reading.words(start, end).replace(" ", ""), None, reading.evidence(sentence, (start, end)))
            continue
        for quantity in reading.quantities_in(start, end):
            if rule.quantity == "decimals":
                places = _decimal_places(Decimal(quantity.value), reading.folded[start - 1 : quantity.end + 8])
                yield Candidate(places, None, reading.evidence(sentence, quantity))
            elif not rule.units or quantity.unit in rule.units:
                yield Candidate(quantity.value, quantity.unit, reading.evidence(sentence, quantity))


def _decimal_places(number: Decimal, words: str) -> Decimal:
    """0.0001元, 4位 and 第5位四舍五入 all say four places."""
    if number < 1:
        return Decimal(-number.adjusted())
    return number - bool(re.match("第.{1,2}位(?:小数)?(?:起|以后)?(?:四舍|舍|去|截)", words))
