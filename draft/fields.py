"""What can be set in a precedent: each key with its present value and every place where that value stands."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from ..extract.fold import fold
from ..extract.numerals import NUMBER, parse_number
from ..extract.quantities import find_quantities
from ..schema import Agreement, Evidence, Limit, Term
from ..schema.base import Span
from .names import NAME_KEYS, occurrences
from .parties import party_details
from .values import UNIT_WORDS, Kind, Value

# These are what the wording comes to: no word of the text is their value.
DERIVED_KEYS = ("fund.type", "dispute.forum", "dispute.costs")
_KINDS: dict[str, Kind] = dict.fromkeys((*NAME_KEYS, "dispute.institution"), "name")
_KINDS |= {"dispute.seat": "city", "nav.decimals": "decimals"}
_RANGE = re.compile(rf"((?:百分之)?{NUMBER}%?)(?:\(含\))?(?:-+|~|至|到)((?:百分之)?{NUMBER}.*)")
_ECHOES = (
    r"[^,;。(\n]{0,6}\((?:不?含|不?包[括含])",
    r"[^%\n]{0,40}?不受(?:[前上]述|该)",
    r"[时的],[^%。;\n]{0,60}?(?:调整[到至]|调回)",
)
_PRECISION = re.compile(rf"0\.0*1(?!\d)|(?:(?<=小数点后)|(?<=保留)|(?<=[,含]))第?({NUMBER})位(四舍五入|舍去)?")


@dataclass(frozen=True, slots=True)
class Slot:
    key: str
    kind: Kind
    value: Value | None
    """None where the precedent gives two values."""
    unit: str | None
    places: tuple[Span, ...]
    limit: Limit | None = None


def find_slots(agreement: Agreement) -> dict[str, Slot]:
    folded = fold(agreement.text)
    terms = [
        _term_slot(folded, key, term)
        for key, term in zip(agreement.terms, map(_as_written, agreement.terms.values()), strict=True)
        if term.status in ("stated", "conflict") and key not in DERIVED_KEYS
    ]
    slots = [
        *terms,
        *_date_slots(agreement, folded),
        *_detail_slots(agreement, folded),
        *_fee_slots(agreement, folded),
        *_limit_slots(agreement, folded),
    ]
    return {slot.key: slot for slot in slots if slot.places}


def _as_written(term: Term) -> Term:
    """A reviewer's correction in the library did not change the text, and it is the text that is edited."""
    if not (review := term.review):
        return term
    extracted = {"status": review.extracted_status, "value": review.extracted_value, "unit": review.extracted_unit}
    return term.model_copy(update=extracted)


def _kind(unit: str | None, value: object) -> Kind:
    if unit in UNIT_WORDS:
        return "period"
    if unit in ("percent", "yuan"):
        return "percent" if unit == "percent" else "money"
    if isinstance(value, str):
        return "time" if re.fullmatch(r"\d\d:\d\d", value) else "text"
    return "count"


def _term_slot(folded: str, key: str, term: Term) -> Slot:
    values = term.candidates if term.status == "conflict" else (term.value,)
    kind = _KINDS.get(key) or _kind(term.unit, next(iter(values), None))
    if kind == "name":
        places = [span for name in values for span in occurrences(folded, str(name))]
        if key == "dispute.institution":
            places = [_with_second_name(folded, span) for span in places]
    elif kind == "city":
        places = [(start, end - folded.endswith("市", start, end)) for start, end in _spans(term.evidence)]
    elif kind == "decimals":
        places = [span for item in term.evidence for span in _precision(folded, item, values)]
    else:
        places = _with_echoes(folded, _spans(term.evidence))
    value = Value(term.value, term.unit) if term.status == "stated" and term.value is not None else None
    return Slot(key, kind, value, term.unit, tuple(sorted(set(places))))


def _spans(evidence: Iterable[Evidence]) -> list[Span]:
    return [item.value_span for item in evidence if item.value_span]


def _with_second_name(folded: str, span: Span) -> Span:
    """The bracket of 上海国际经济贸易仲裁委员会（上海国际仲裁中心） goes with the name."""
    second = re.compile(r"\((?!以下|下称|简称)[^()]{2,20}(?:中心|院|委员会)”?\)").match(folded, span[1])
    return span[0], second.end() if second else span[1]


def _with_echoes(folded: str, spans: Iterable[Span]) -> tuple[Span, ...]:
    """A value is said again in 10%以上（含10%）, in 不受前述10%的限制, and in 达到10%时…调整到10%以内."""
    places = set(spans)
    for start, end in list(places):
        words = re.escape(folded[start:end])
        for lead_in in _ECHOES:
            if match := re.compile(rf"{lead_in}({words})(?![\d.A-C+-])").match(folded, end):
                places.add(match.span(1))
    return tuple(sorted(places))


def _precision(folded: str, evidence: Evidence, values: Iterable[object]) -> Iterator[Span]:
    """精确到0.0001元，小数点后第5位四舍五入 gives the precision twice, and the second time as the digit after it."""
    for match in _PRECISION.finditer(folded, evidence.start, evidence.end):
        digit = parse_number(match[1]) if match[1] else len(match[0]) - 2
        if digit in values:
            yield match.span(1) if match[1] else match.span()
        elif digit and match[2] and digit - 1 in values:
            yield match.span()


def _date_slots(agreement: Agreement, folded: str) -> Iterator[Slot]:
    """Where a page has several dates, as a list of revisions has, none is the date."""
    for key, part in (("date", "cover"), ("signing_date", "signatures")):
        dates = {
            (clause.start + quantity.start, clause.start + quantity.end): quantity.value
            for clause in agreement.clauses
            if clause.part == part
            for quantity in find_quantities(folded[clause.start : clause.end])
            if quantity.kind == "date" and re.match(r"\d{4}-", str(quantity.value))
        }
        if len(values := set(dates.values())) == 1:
            yield Slot(key, "date", Value(values.pop()), None, tuple(dates))


def _detail_slots(agreement: Agreement, folded: str) -> Iterator[Slot]:
    seen = Counter[str]()
    for key, (start, end) in party_details(agreement, folded):
        seen[key] += 1
        yield Slot(_numbered(key, seen[key]), "text", Value(agreement.text[start:end]), None, ((start, end),))


def _numbered(key: str, number: int) -> str:
    return key if number == 1 else f"{key}_{number}"


def _fee_slots(agreement: Agreement, folded: str) -> Iterator[Slot]:
    """A key for each class and tier, where the fee's own key, which is its highest rate, does not cover them all."""
    fees = [fee for fee in agreement.fees if fee.rate]
    seen = Counter[str]()
    for fee in fees:
        key = f"fee.{fee.kind}"
        if key in agreement.terms:
            if sum(other.kind == fee.kind for other in fees) == 1:
                continue
            key += "." + ("".join(re.findall("[A-Z]", fee.share_class or "")) or "tier")
        seen[key] += 1
        places = _with_echoes(folded, _spans(fee.evidence))
        yield Slot(_numbered(key, seen[key]), "percent", Value(fee.rate, "percent"), "percent", places)


def _limit_slots(agreement: Agreement, folded: str) -> Iterator[Slot]:
    seen = Counter[str]()
    for limit in agreement.limits:
        name = ".".join(filter(None, ("limit", limit.kind, limit.period)))
        seen[name] += 1
        name = _numbered(name, seen[name])
        if limit.rating:
            grade = re.compile(rf"(?<![A-C]){re.escape(limit.rating)}(?![A-C+-])")
            found = [grade.search(folded, *span) for span in _spans(limit.evidence)]
            places = _with_echoes(folded, [match.span() for match in found if match])
            yield Slot(f"{name}.min", "rating", Value(limit.rating), None, places, limit)
        for side, bound in (("min", limit.min), ("max", limit.max)):
            if bound is not None:
                unit = None if limit.unit == "times" else limit.unit
                places = [place for span in _spans(limit.evidence) for place in _bound(folded, span, bound, side)]
                value = Value(bound, unit)
                yield Slot(f"{name}.{side}", _kind(unit, bound), value, unit, _with_echoes(folded, places), limit)


def _bound(folded: str, span: Span, bound: Decimal, side: str) -> Iterator[Span]:
    """The part of a limit's words that gives one of its bounds: the 60% of 60%-95%."""
    for quantity in find_quantities(folded[slice(*span)]):
        start, end = span[0] + quantity.start, span[0] + quantity.end
        if quantity.low is None:
            if quantity.value == bound:
                yield start, end
        elif parts := _RANGE.fullmatch(folded, start, end):
            yield parts.span(1 if side == "min" else 2)
