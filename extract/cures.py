"""Give each limit its own cure period, through the sentences that name it or take it out."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..schema import Cure, Limit, Reference
from .reading import Reading, Sentence, compile_pattern

_CURE = compile_pattern(r"<value>(?:之|以)?内[^,]{0,20}?(?:调整|卖出|减[仓持]|处置|达[到标]|使之?符合)", "period")
_PASSIVE = re.compile("因素|原因|被动|波动|不再?符合|超[过出标]|下降|致使|导致")
_NO_NEW_PURCHASES = re.compile("不得(?:再|主动)*新增")
_Spans = list[tuple[int, int]]


@dataclass(frozen=True, slots=True)
class _Rule:
    cure: Cure
    covers: _Spans
    rank: int
    """Of two rules that cover one limit, the lower wins: its own period, then an exception, then the general period."""


def with_cures(reading: Reading, limits: list[Limit], references: Sequence[Reference]) -> list[Limit]:
    places = sorted(evidence.start for limit in limits for evidence in limit.evidence)
    by_sentence: dict[int, list[Reference]] = defaultdict(list)
    sentences = reading.about("supervision")
    for reference in references:
        by_sentence[bisect_right(sentences, _place(reference), key=lambda sentence: sentence.start) - 1].append(
            reference
        )
    rules = [
        rule for at, sentence in enumerate(sentences) for rule in _rules(reading, sentence, by_sentence[at], places)
    ]
    rules.sort(key=lambda rule: rule.rank)
    return [
        limit.model_copy(update={"cure": next((rule.cure for rule in rules if _covers(rule, limit)), None)})
        for limit in limits
    ]


def _place(reference: Reference) -> int:
    return (reference.evidence[0].value_span or (0, 0))[0]


def _covers(rule: _Rule, limit: Limit) -> bool:
    return any(start <= evidence.start < end for evidence in limit.evidence for start, end in rule.covers)


def _rules(reading: Reading, sentence: Sentence, references: Sequence[Reference], places: list[int]) -> Iterator[_Rule]:
    matches = list(_CURE.finditer(sentence.shape)) if _PASSIVE.search(sentence.shape) else []
    if not matches and not _NO_NEW_PURCHASES.search(sentence.shape):
        return
    paragraph = sentence.paragraph
    has_limits = bisect_left(places, sentence.end) > bisect_left(places, paragraph.start)
    own_item = [(paragraph.start, sentence.end)] if has_limits else []
    if not matches:
        named = _targets(reading, references, sentence.start, sentence.end, excepts=False)
        yield _Rule(Cure(status="excepted", evidence=(reading.evidence(sentence),)), named or own_item, 1)
    start = sentence.start
    for match in matches:
        quantity = reading.quantities_in(sentence.start + match.start(), sentence.end)[0]
        evidence = (reading.evidence(sentence, quantity),)
        cure = Cure(status="stated", value=Decimal(quantity.value), unit=quantity.unit, evidence=evidence)
        named = _targets(reading, references, start, quantity.start, excepts=False)
        excepted = _targets(
            reading, references, start, sentence.end if match is matches[-1] else quantity.start, excepts=True
        )
        if excepted:
            yield _Rule(Cure(status="excepted", evidence=evidence), excepted, 1)
        if not excepted and (named or own_item):
            yield _Rule(cure, named or own_item, 0)
        elif "评级" not in sentence.shape:
            yield _Rule(cure, named or [_list_above(reading, sentence)], 2)
        start = quantity.end


def _targets(reading: Reading, references: Sequence[Reference], start: int, end: int, *, excepts: bool) -> _Spans:
    here = [each for each in references if each.excepts == excepts and start <= _place(each) < end]
    clauses = [reading.agreement.clause(target) for each in here for target in each.targets]
    return [(clause.start, clause.end) for clause in clauses]


def _list_above(reading: Reading, sentence: Sentence) -> tuple[int, int]:
    """A general cure period covers the chapter so far, and the rest of the list that it stands in."""
    trail = reading.agreement.trail(sentence.paragraph.clause)
    clauses = reading.agreement.clauses
    in_an_item = clauses[bisect_right(clauses, sentence.start, key=lambda clause: clause.start) - 1] is trail[-1]
    return trail[0].start, trail[-2].end if in_an_item and len(trail) > 2 else sentence.end
