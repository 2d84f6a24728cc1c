"""The agreement against the other documents of its fund."""

import re
from collections.abc import Iterator

from rapidfuzz import fuzz

from ...extract import pipeline
from ...extract.fold import fold
from ...schema import Agreement, Citation, DeferredTerm, Evidence, Finding, Limit, Term
from .conflicts import bound_the_same_thing, bounds_differ
from .document import Document
from .values import differ

# The terms that are the fund's own. The rest are the two parties' affair, or are worded too loosely to compare.
_NAMES = ("fund.name", "manager.name", "custodian.name")
_VALUES = (
    "fee.management", "fee.custody", "fee.sales_service", "fee.payment", "supervision.ramp_up", "supervision.cure",
    "nav.decimals", "nav.error_report", "nav.error_announce", "distribution.max_per_year", "distribution.min_ratio",
)  # fmt: skip


def readings(other: Agreement) -> list[Agreement]:
    """A prospectus speaks twice: in its own chapters, and in its summary of the custody agreement."""
    return [pipeline.fund_provisions(other), other] if other.kind == "prospectus" else [other]


def deferred_terms(agreement: Agreement, others: list[Agreement]) -> Iterator[DeferredTerm]:
    """The fund contract governs, so its value is taken before that of a prospectus."""
    others = sorted(others, key=lambda other: other.kind != "fund_contract")
    for key, term in agreement.terms.items():
        giving = (other for other in others if key in other.terms and other.terms[key].status == "stated")
        if term.status == "deferred" and (other := next(giving, None)):
            given = other.terms[key]
            place = _cited(other, given.evidence[0]).place if given.evidence else ""
            yield DeferredTerm(key=key, term=given, document=other.name, place=place)


def is_same_fund(agreement: Agreement, other: Agreement) -> bool:
    """A fund may be renamed, but two names with little in common are two funds."""
    own, its = (
        re.sub("证券投资|基金|市场|发起式|型", "", fold(str(each.terms["fund.name"].value or "")))
        for each in (agreement, other)
    )
    return not own or not its or (own[:2] == its[:2] and fuzz.ratio(own, its) >= 70)


def other_fund(document: Document, other: Agreement) -> Finding:
    own, its = document.agreement.terms["fund.name"], other.terms["fund.name"]
    related = [_cited(other, evidence) for evidence in its.evidence[:1]]
    return document.finding(
        "document_mismatch.fund", "warning", own.evidence[:1], related, document=other.name, other=its.value
    )


def check_against(document: Document, other: Agreement) -> Iterator[Finding]:
    agreement = document.agreement

    def mismatch(
        name: str, value: str, its_value: str, own: tuple[Evidence, ...], its: tuple[Evidence, ...]
    ) -> Finding:
        related = [_cited(other, evidence) for evidence in its[:1]]
        fields = {"name": name, "value": value, "other": its_value, "document": other.name}
        return document.finding("document_mismatch", "warning", own[:1], related, **fields)

    own_rates, its_rates = _rates_by_class(agreement), _rates_by_class(other)
    shared = [key for key in own_rates if key in its_rates]
    for kind, share_class in shared:
        own, its = own_rates[kind, share_class], its_rates[kind, share_class]
        if own.value != its.value:
            name = document.say("of_class", name=document.name("term", kind), share_class=share_class)
            values = (document.amount(term.value, "percent") for term in (own, its))
            yield mismatch(name, next(values), next(values), own.evidence, its.evidence)
    for key in (*_NAMES, *_VALUES):
        own, its = agreement.terms[key], other.terms[key]
        if _disagree(own, its) and all(key != kind for kind, _ in shared):
            values = (document.amount(term.value, term.unit) for term in (own, its))
            yield mismatch(document.name("term", key), next(values), next(values), own.evidence, its.evidence)
    for limit in agreement.limits:
        counterparts = _counterparts(limit, agreement, other)
        if counterparts and all(bounds_differ(limit, each) for each in counterparts):
            its_limit = counterparts[0]
            name = document.name("limit", limit.kind)
            yield mismatch(name, document.bounds(limit), document.bounds(its_limit), limit.evidence, its_limit.evidence)


def _rates_by_class(agreement: Agreement) -> dict[tuple[str, str], Term]:
    return {
        (f"fee.{fee.kind}", fee.share_class.rstrip("类")): Term(status="stated", value=fee.rate, evidence=fee.evidence)
        for fee in agreement.fees
        if fee.share_class and not fee.condition
    }


def _disagree(own: Term, its: Term) -> bool:
    if own.status != "stated" or its.status != "stated" or own.value is None or its.value is None:
        return False
    if isinstance(own.value, str) and isinstance(its.value, str):
        return fold(own.value) != fold(its.value)
    return differ(own.value, own.unit, its.value, its.unit)


def _counterparts(limit: Limit, agreement: Agreement, other: Agreement) -> list[Limit]:
    """The same bound in the other document: by its words or, where each has just one of the kind, by its kind."""

    def of_its_kind(document: Agreement) -> list[Limit]:
        scope = limit.kind, limit.period, limit.base, bool(limit.condition)
        return [each for each in document.limits if (each.kind, each.period, each.base, bool(each.condition)) == scope]

    theirs = of_its_kind(other)
    if len(theirs) == len(of_its_kind(agreement)) == 1 and limit.kind != "other" and not limit.condition:
        return theirs
    return [each for each in theirs if limit.kind != "other" and bound_the_same_thing(limit, each)]


def _cited(other: Agreement, evidence: Evidence) -> Citation:
    place = other.printed_number(evidence.clause) if evidence.clause else ""
    return Citation(document=other.name, place=place, evidence=evidence)
