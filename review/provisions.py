"""Key terms, fees, limits and deadlines, side by side."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from rapidfuzz import fuzz

from ..extract.fold import fold
from ..schema import Agreement, Deadline, Evidence, Fee, Limit, Term
from ..schema.base import Span
from ..schema.comparison import Provision, ProvisionRow
from .identifiers import Identifiers

RowFinder = Callable[[int, Evidence], Hashable]
"""The row of the matrix in which a piece of one document's evidence stands."""

# Two deadlines or unnamed limits are one if their words are this alike (of 100), with these bonuses added.
LEAST_LIKENESS = 75
SAME_ROW, SAME_TERM, SAME_VALUE, BOTH_AHEAD = 45, 60, 5, 20
OTHER_TOPIC, OTHER_PARTY, OTHER_MEASURE = -35, -20, -60


def term_rows(agreements: Sequence[Agreement]) -> tuple[ProvisionRow[Term], ...]:
    keys = dict.fromkeys(key for agreement in agreements for key in agreement.terms)
    cells = {key: [[a.terms[key]] if key in a.terms else [] for a in agreements] for key in keys}
    return tuple(_row(ProvisionRow[Term], f"term-{key}", key, cells[key], _term_says) for key in keys)


def fee_rows(agreements: Sequence[Agreement]) -> tuple[ProvisionRow[Fee], ...]:
    kinds = dict.fromkeys(fee.kind for agreement in agreements for fee in agreement.fees)
    cells = {kind: [[fee for fee in a.fees if fee.kind == kind] for a in agreements] for kind in kinds}
    return tuple(_row(ProvisionRow[Fee], f"fee-{kind}", kind, cells[kind], _fee_says) for kind in kinds)


def limit_rows(agreements: Sequence[Agreement], row_of: RowFinder) -> tuple[ProvisionRow[Limit], ...]:
    """One row a kind, and then one for each bound that no kind fits."""
    kinds = dict.fromkeys(limit.kind for a in agreements for limit in a.limits if limit.kind != "other")
    cells = {kind: [[limit for limit in a.limits if limit.kind == kind] for a in agreements] for kind in kinds}
    rows = [_row(ProvisionRow[Limit], f"limit-{kind}", kind, cells[kind], _limit_says) for kind in kinds]

    def likeness(one: tuple[int, Limit], other: tuple[int, Limit]) -> float:
        (first, ours), (second, theirs) = one, other
        same_row = row_of(first, ours.evidence[0]) == row_of(second, theirs.evidence[0])
        return (
            fuzz.ratio(ours.subject, theirs.subject) + SAME_ROW * same_row + OTHER_MEASURE * (ours.unit != theirs.unit)
        )

    identifiers = Identifiers("limit")
    for matched in _matched([[limit for limit in a.limits if limit.kind == "other"] for a in agreements], likeness):
        first = next(limit for cell in matched for limit in cell)
        rows.append(_row(ProvisionRow[Limit], identifiers.of(first.subject), "other", matched, _limit_says))
    return tuple(rows)


def deadline_rows(agreements: Sequence[Agreement], row_of: RowFinder) -> tuple[ProvisionRow[Deadline], ...]:
    """Grouped by topic, in the baseline's order."""
    facts = [_facts(agreement, place, row_of) for place, agreement in enumerate(agreements)]
    identifiers = Identifiers("deadline")
    by_topic: dict[str, list[ProvisionRow[Deadline]]] = defaultdict(list)
    for matched in _matched(facts, lambda one, other: one[1].likeness(other[1])):
        first = next(each for cell in matched for each in cell)
        cells = [[each.deadline for each in cell] for cell in matched]
        row = _row(ProvisionRow[Deadline], identifiers.of(first.words), first.topic, cells, _deadline_says)
        by_topic[first.topic].append(row)
    return tuple(row for rows in by_topic.values() for row in rows)


def _facts(agreement: Agreement, place: int, row_of: RowFinder) -> list["_Facts"]:
    terms: dict[Span, set[str]] = defaultdict(set)
    for key, term in agreement.terms.items():
        for span in filter(None, (evidence.value_span for evidence in term.evidence)):
            terms[span].add(key)
    return [
        _Facts(
            deadline,
            row=row_of(place, evidence := deadline.evidence[0]),
            words=fold((deadline.trigger or "") + deadline.action),
            topic=agreement.clause(evidence.clause).topic if evidence.clause else "other",
            terms=terms[evidence.value_span] if evidence.value_span else set(),
        )
        for deadline in agreement.deadlines
    ]


@dataclass(frozen=True, slots=True)
class _Facts:
    """What tells whether two deadlines are for the same act."""

    deadline: Deadline
    row: Hashable
    words: str
    topic: str
    terms: set[str]

    def likeness(self, other: "_Facts") -> float:
        ours, theirs = self.deadline, other.deadline
        if self.terms and other.terms and self.terms.isdisjoint(other.terms):
            return 0
        return (
            fuzz.ratio(self.words, other.words)
            + SAME_ROW * (self.row == other.row)
            + SAME_TERM * bool(self.terms & other.terms)
            + SAME_VALUE * (ours.value == theirs.value)
            + BOTH_AHEAD * (ours.direction == theirs.direction == "ahead")
            + OTHER_TOPIC * (self.topic != other.topic)
            + OTHER_PARTY * (ours.party != theirs.party)
            + OTHER_MEASURE * ((ours.unit is None) != (theirs.unit is None))
        )


def _matched(items: Sequence[Sequence[Any]], likeness: Callable[[Any, Any], float]) -> list[list[list[Any]]]:
    """Rows of cells with one item at most. Each document's items join the rows whose first item they are most like."""
    rows: list[dict[int, Any]] = []
    for place, own in enumerate(items):
        scores = [
            (-score, number, index)
            for number, row in enumerate(rows)
            for index, item in enumerate(own)
            if (score := likeness(next(iter(row.items())), (place, item))) >= LEAST_LIKENESS
        ]
        free = dict(enumerate(own))
        for _, number, index in sorted(scores):
            if index in free and place not in rows[number]:
                rows[number][place] = free.pop(index)
        rows += [{place: item} for item in free.values()]
    return [[[row[place]] if place in row else [] for place in range(len(items))] for row in rows]


def _row(
    model: type[ProvisionRow[Provision]],
    identifier: str,
    key: str,
    cells: list[list[Provision]],
    says: Callable[[Provision], Hashable],
) -> ProvisionRow[Provision]:
    said, cures = [set(map(says, cell)) for cell in cells], list(map(_cures, cells))
    differing = tuple(
        own != said[0] or bool(cure and cures[0] and cure != cures[0]) for own, cure in zip(said, cures, strict=True)
    )
    return model(id=identifier, key=key, cells=tuple(map(tuple, cells)), differs=any(differing), differing=differing)


def _cures(cell: Sequence[object]) -> set[Hashable]:
    """The times to mend a breach. They count only where both documents give one."""
    cures = (each.cure for each in cell if isinstance(each, Limit))
    return {(cure.status, cure.value, cure.unit) for cure in cures if cure}


def _term_says(term: Term) -> Hashable:
    value = fold(term.value) if isinstance(term.value, str) else term.value
    return term.status, value, term.unit, frozenset(term.candidates)


def _fee_says(fee: Fee) -> Hashable:
    payment = fee.payment and (fee.payment.value, fee.payment.unit)
    return fee.share_class, fee.rate, bool(fee.excludes), bool(fee.condition), fee.paid, payment


def _limit_says(limit: Limit) -> Hashable:
    floor = limit.min or None  # 0-50% is at most 50%
    return floor, limit.max, limit.unit, limit.rating, limit.period, limit.base, limit.holder


def _deadline_says(deadline: Deadline) -> Hashable:
    return deadline.party, deadline.value, deadline.unit, deadline.direction, deadline.day
