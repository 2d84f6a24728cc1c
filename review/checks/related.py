"""The agreement against the other documents of its fund."""

import re
from collections.abc import Iterator

from rapidfuzz import fuzz

from ...extract.fold import fold
from ...extract.pipeline import fund_provisions
from ...schema import Agreement, Citation, DeferredTerm, Evidence, Finding, Limit, Term
from .conflicts import bounds_differ, scope_of
from .document import Document
from .values import differ

# The fund's own terms. The rest are the two parties' affair, so only a summary of their agreement must match them.
_OF_THE_FUND = re.compile(r"(manager|custodian|fee|supervision|nav|distribution)\.|fund\.name")


def readings(other: Agreement) -> list[Agreement]:
    """A prospectus speaks twice: in its own chapters, and in its summary of the custody agreement."""
    if other.kind != "prospectus":
        return [other]
    return [fund_provisions(other), other.model_copy(update={"kind": "custody_agreement"})]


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
    for name, own, its in (*_terms_that_differ(document, other), *_limits_that_differ(document, other)):
        value, its_value = (
            document.bounds(each) if isinstance(each, Limit) else document.amount(each.value, each.unit)
            for each in (own, its)
        )
        related = [_cited(other, evidence) for evidence in its.evidence[:1]]
        fields = {"name": name, "value": value, "other": its_value, "document": other.name}
        yield document.finding("document_mismatch", "warning", own.evidence[:1], related, **fields)


def _terms_that_differ(document: Document, other: Agreement) -> Iterator[tuple[str, Term, Term]]:
    own_rates, its_rates = _rates_by_class(document.agreement), _rates_by_class(other)
    by_class = [rate for rate in own_rates if rate in its_rates]
    for key, share_class in by_class:
        own, its = own_rates[key, share_class], its_rates[key, share_class]
        if _disagree(own, its):
            yield document.say("of_class", name=document.name("term", key), share_class=share_class), own, its
    for key, own in document.agreement.terms.items():
        comparable = _OF_THE_FUND.match(key) or other.kind == "custody_agreement"
        if comparable and key not in dict(by_class) and key in other.terms and _disagree(own, other.terms[key]):
            yield document.name("term", key), own, other.terms[key]


def _limits_that_differ(document: Document, other: Agreement) -> Iterator[tuple[str, Limit, Limit]]:
    for limit in document.agreement.limits:
        counterparts = _counterparts(limit, document.agreement, other) if limit.kind != "other" else []
        if counterparts and all(bounds_differ(limit, each) for each in counterparts):
            yield document.name("limit", limit.kind), limit, counterparts[0]


def _rates_by_class(agreement: Agreement) -> dict[tuple[str, str], Term]:
    return {
        (f"fee.{fee.kind}", fee.share_class.rstrip("类")): Term(
            status="stated", value=fee.rate, unit="percent", evidence=fee.evidence
        )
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
    if len(theirs) == len(of_its_kind(agreement)) == 1 and not limit.condition:
        return theirs
    return [each for each in theirs if scope_of(each) == scope_of(limit)]


def _cited(other: Agreement, evidence: Evidence) -> Citation:
    place = other.printed_number(evidence.clause) if evidence.clause else ""
    return Citation(document=other.name, place=place, evidence=evidence)
