"""How the library's funds settle the terms that product teams ask about, and where a draft stands among them."""

from collections import Counter, defaultdict
from collections.abc import Callable

from ..schema import Agreement, Term, TuoguanError
from ..schema.library import Document, Filter, Group, Mark, Standing, Survey, TermSurvey
from .catalog import ABSENT, fund_key
from .library import EVERYTHING, Library
from .values import answer, measure, short_name, stated_text

KEYS = (
    "fee.management", "fee.custody", "fee.sales_service", "fee.payment",
    "retention.records", "retention.register", "retention.contracts",
    "dispute.forum", "dispute.institution", "dispute.seat",
    "instruction.cutoff", "instruction.lead_time", "settlement.receivable_by", "settlement.payable_by",
)  # fmt: skip
_STATUS_ORDER = ("stated", "deferred", "statutory", "conflict", "absent")


def survey(library: Library, wanted: Filter = EVERYTHING, mark: Agreement | None = None) -> Survey:
    """Each fund counts once, by its latest custody agreement."""
    if mark and mark.kind == "other":
        raise TuoguanError(f"{mark.name}: it has no terms to place among its peers; mark a custody agreement")
    funds = library.documents(wanted.model_copy(update={"latest": True, "kind": wanted.kind or "custody_agreement"}))
    if not funds:
        remedy = "add some with `tuoguan ingest`" if wanted == EVERYTHING else "loosen the filters"
        raise TuoguanError(f"{library.folder}: no custody agreements to survey; {remedy}")
    peers, marked = _peers(funds, mark) if mark else ([], None)
    terms = tuple(_term_survey(key, funds, mark and mark.terms.get(key, ABSENT), peers) for key in KEYS)
    return Survey(size=len(funds), filter=wanted, terms=terms, mark=marked)


def _peers(funds: list[Document], draft: Agreement) -> tuple[list[Document], Mark]:
    fund, fund_type = fund_key(draft.terms), stated_text(draft.terms, "fund.type")
    others = [document for document in funds if fund is None or fund_key(document.terms) != fund]
    of_its_type = [document for document in others if fund_type and document.fund_type == fund_type]
    peers, custodian = of_its_type or others, stated_text(draft.terms, "custodian.name")
    return peers, Mark(
        name=draft.name,
        custodian=custodian and short_name(custodian),
        fund_type=fund_type,
        peers=len(peers),
        peers_share_type=bool(of_its_type),
    )


def _term_survey(key: str, funds: list[Document], marked: Term | None, peers: list[Document]) -> TermSurvey:
    terms = [document.terms.get(key, ABSENT) for document in funds]
    given = [_answer(term) for term in terms]
    totals = Counter(given)
    examples = dict(zip(given, terms, strict=True))
    if marked:
        examples.setdefault(_answer(marked), marked)
    answers = sorted(examples, key=lambda each: (*_order(examples[each]), -totals[each], str(each)))

    def groups(name_of: Callable[[Document], str | None]) -> tuple[Group, ...]:
        counts: dict[str | None, Counter[object]] = defaultdict(Counter)
        for document, each in zip(funds, given, strict=True):
            counts[name_of(document)][each] += 1
        names = sorted(counts, key=lambda name: (name is None, -counts[name].total(), name))
        return tuple(Group(name=name, counts=tuple(counts[name][each] for each in answers)) for name in names)

    return TermSurvey(
        key=key,
        answers=tuple(_bare(examples[each]) for each in answers),
        counts=tuple(totals[each] for each in answers),
        by_custodian=groups(lambda document: document.custodian and short_name(document.custodian)),
        by_fund_type=groups(lambda document: document.fund_type),
        corrected=sum(bool(term.review and term.review.action == "corrected") for term in terms),
        scanned=sum(document.scanned(key) for document in funds),
        standing=marked
        and _standing(answers.index(_answer(marked)), marked, [p.terms.get(key, ABSENT) for p in peers]),
    )


def _standing(place: int, own: Term, peers: list[Term]) -> Standing:
    same = sum(_answer(term) == _answer(own) for term in peers)
    scale, size = measure(own) or (None, 0)
    sizes = [found[1] for found in map(measure, peers) if found and found[0] == scale]
    lower, higher = sum(other < size for other in sizes), sum(other > size for other in sizes)
    other, ocr = len(peers) - same - lower - higher, not own.review and any(each.ocr for each in own.evidence)
    return Standing(answer=place, same=same, lower=lower, higher=higher, other=other, ocr=ocr)


def _answer(term: Term) -> tuple[object, ...]:
    """All conflicts are one answer here."""
    return answer(term) if term.status == "stated" else (term.status,)


def _bare(term: Term) -> Term:
    return (
        Term(status="stated", value=term.value, unit=term.unit) if term.status == "stated" else Term(status=term.status)
    )


def _order(term: Term) -> tuple[object, ...]:
    return (_STATUS_ORDER.index(term.status), *(measure(term) or ("", 0)))
