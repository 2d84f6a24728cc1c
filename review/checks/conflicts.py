"""One thing that is given two values."""

import re
from collections.abc import Iterator
from itertools import combinations

from ...extract.fold import fold
from ...extract.numerals import NUMBER, parse_number
from ...schema import Finding, Limit
from .document import Document
from .values import differ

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
    limits = [limit for limit in document.agreement.limits if limit.kind != "other"]
    for first, second in combinations(limits, 2):
        if bound_the_same_thing(first, second) and bounds_differ(first, second):
            yield document.finding(
                "conflicting_values",
                "warning",
                (*second.evidence, *first.evidence),
                name=document.name("limit", first.kind),
                values=document.listed(map(document.bounds, (first, second))),
            )


def bound_the_same_thing(first: Limit, second: Limit) -> bool:
    """One kind covers several things (bonds, and credit bonds among them), so the words must agree too."""

    def scope(limit: Limit) -> tuple[object, ...]:
        subject = re.sub(r"\([^()]*\)|本?基金|投资于?|资产|比例|持有|市值|合计|[的对占其]|\W", "", fold(limit.subject))
        return limit.kind, limit.period, limit.base, limit.holder, limit.condition, subject

    return scope(first) == scope(second)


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
