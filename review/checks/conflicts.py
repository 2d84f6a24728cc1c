"""One thing that is given two values."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ...extract.fold import fold
from ...extract.numerals import NUMBER, parse_number
from ...schema import Finding, Limit
from .document import Document
from .values import differ

_LEAD_IN = re.compile(r".*:|[^,]*(?:期内?|日终|保证金后),")
_FILLER = re.compile(
    r"\([^()]*\)|[及和、]存托凭证|本?基金|投资于?|资产|比例|持有|保持|市值|合计|应当?|[的对占其者]|(?<![A-D])[+-]|[^\w+-]"
)  # the sign of a rating stays: AA+ is not AA
_PHASES = re.compile("转型[前后]|转[换为][^。]{0,30}后|目标日期|过渡期")  # a fund may change its limits on a set day
_SPELLED_TWICE = re.compile(rf"(?<![\d.第])({NUMBER})\(({NUMBER})\)(?=个|份|[日天年])")
_ORIGINALS = re.compile(rf"协议[^。\n]{{0,4}}一式({NUMBER})份,([^。\n]*)")
_HOLDING = re.compile(rf"(.*?)({NUMBER})份")


def check_conflicts(document: Document) -> Iterator[Finding]:
    findings = [
        *_terms(document),
        *_fees(document),
        *_limits(document),
        *_spelled_twice(document),
        *_originals(document),
    ]
    seen: set[int] = set()
    for finding in findings:  # a rate that differs from its formula is a conflict of the term too
        places = {evidence.start for evidence in finding.evidence}
        if not places & seen:
            yield finding
        seen |= places


def _terms(document: Document) -> Iterator[Finding]:
    for key, term in document.agreement.terms.items():
        if term.status == "conflict" and not key.endswith(".name"):
            spans = [evidence.value_span for evidence in term.evidence if evidence.value_span]
            units = {q.value: q.unit for span in spans if (q := document.quantity(span))}
            values = [document.amount(value, units.get(value, term.unit)) for value in term.candidates]
            name = document.name("term", key)
            yield document.finding(
                "conflicting_values", "warning", term.evidence, name=name, values=document.listed(values)
            )


def _fees(document: Document) -> Iterator[Finding]:
    for fee in document.agreement.fees:
        if fee.formula_rate is not None and fee.formula_rate != fee.rate:
            yield document.finding(
                "conflicting_values.formula",
                "warning",
                fee.evidence,
                name=document.name("term", f"fee.{fee.kind}"),
                rate=document.amount(fee.rate, "percent"),
                formula=document.amount(fee.formula_rate, "percent"),
            )


def _limits(document: Document) -> Iterator[Finding]:
    by_scope = defaultdict(list)
    for limit in document.agreement.limits:
        if limit.kind != "other":
            by_scope[scope_of(limit)].append(limit)
    # Three or more values are a schedule, and so are two in one paragraph.
    for first, second in (limits for limits in by_scope.values() if len(limits) == 2):
        one, other = (document.agreement.paragraph_at(limit.evidence[0].start) for limit in (first, second))
        if bounds_differ(first, second) and one != other and "row" not in (one.kind, other.kind):
            chapter = document.agreement.trail(document.clause_at(first.evidence[0].start).id)[0]
            yield document.finding(
                "conflicting_values",
                "note" if _PHASES.search(document.folded, chapter.start, chapter.end) else "warning",
                (*second.evidence, *first.evidence),
                name=document.name("limit", first.kind),
                values=document.listed(map(document.bounds, (first, second))),
            )


def scope_of(limit: Limit) -> tuple[object, ...]:
    """Equal for two limits on the same thing. One kind covers several things, so the words must agree too."""
    subject = _FILLER.sub("", _LEAD_IN.sub("", fold(limit.subject)))
    return limit.kind, limit.period, limit.base, limit.holder, limit.condition, subject


def bounds_differ(first: Limit, second: Limit) -> bool:
    pairs = ((first.min, second.min), (first.max, second.max), (first.rating, second.rating))
    return any(a is not None and b is not None and differ(a, first.unit, b, second.unit) for a, b in pairs)


def _spelled_twice(document: Document) -> Iterator[Finding]:
    """十（15）个工作日."""
    for match in _SPELLED_TWICE.finditer(document.folded):
        if match[1].isdigit() != match[2].isdigit() and parse_number(match[1]) != parse_number(match[2]):
            words = document.text[slice(*match.span())]
            evidence = [document.sentence(*match.span())]
            yield document.finding("conflicting_values.spelled", "warning", evidence, words=words)


def _originals(document: Document) -> Iterator[Finding]:
    """The originals that are shared out, against the number signed."""
    for match in _ORIGINALS.finditer(document.folded):
        holdings = _HOLDING.findall(match[2])
        if len(holdings) < 2 or re.search("其余|其他|剩余|若干", match[2]):
            continue
        total = 0
        for holders, count in holdings:
            holders = holders.rpartition(",")[2]
            each = max(2, len(re.split("[、和及与]", holders))) if re.search("各|分别", holders) else 1
            total += each * (parse_number(count) or 0)
        if total != parse_number(match[1]):
            evidence = [document.sentence(*match.span(1))]
            stated = parse_number(match[1])
            yield document.finding("conflicting_values.originals", "note", evidence, stated=stated, total=total)
