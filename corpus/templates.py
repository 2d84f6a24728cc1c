"""A custodian's house template: the wording that its agreements share, and the places that vary by fund."""

import re
from collections.abc import Sequence
from typing import TypeVar

from ..extract.fold import fold
from ..review import compare
from ..review.comparison import MOST_DOCUMENTS
from ..schema import Agreement, Deadline, Fee, Limit, Notice, Term, TuoguanError
from ..schema.library import Document, Filter
from .catalog import ABSENT
from .library import Library
from .slots import NAME_SLOTS, VARIES, slot
from .template_text import TemplateText
from .values import answer, name_key, short_name

_STATUS_WORDS = {"deferred": "依基金合同", "statutory": "依法律法规", "conflict": "前后不一", "absent": "未提及"}
Provision = TypeVar("Provision", Fee, Limit, Deadline)


def house_template(library: Library, custodian: str, *, draft: Agreement | None = None) -> Agreement:
    """From the latest agreements of its most recent funds. The name and a notice say how many they are.

    Give the `draft` that it will be compared with, and a wording or value that any of the funds has is no departure.
    """
    bank, documents = _agreements_of(library, custodian)
    recent = sorted(documents, key=lambda document: document.date or "", reverse=True)[:MOST_DOCUMENTS]
    agreements = [library.agreement(document.id) for document in recent]
    template = _shared(agreements, draft) if len(agreements) > 1 else agreements[0]
    count = f"{len(documents)}份协议中最近的{len(recent)}份" if len(documents) > len(recent) else f"{len(recent)}份协议"
    notices = (*_notices(recent, len(documents), draft), *template.notices)
    return template.model_copy(update={"name": f"{bank}范本（基于{count}）", "notices": notices})


def _agreements_of(library: Library, custodian: str) -> tuple[str, list[Document]]:
    def by_bank(part: str) -> dict[str, list[Document]]:
        banks: dict[str, list[Document]] = {}
        for document in library.documents(Filter(custodian=part, kind="custody_agreement", latest=True)):
            if document.custodian:
                banks.setdefault(short_name(document.custodian), []).append(document)
        return banks

    wanted = short_name(custodian.strip())
    banks = by_bank(wanted)
    matching = [bank for bank in banks if name_key(bank) == name_key(wanted)] or sorted(banks)
    if wanted and len(matching) == 1:
        return matching[0], banks[matching[0]]
    if matching:
        raise TuoguanError(f"custodian:{custodian}: give enough of the name to tell one of {', '.join(matching)}")
    known = sorted(by_bank(""))
    remedy = f"ingest one, or name one of {', '.join(known)}" if known else "add some with `tuoguan ingest`"
    raise TuoguanError(f"custodian:{custodian}: the library has no custody agreement of this custodian; {remedy}")


def _notices(used: list[Document], total: int, draft: Agreement | None) -> list[Notice]:
    files = ", ".join(document.name for document in used)
    if len(used) == 1:
        message = f"This house template rests on 1 agreement, so it is that agreement, fund values and all ({files})"
        return [Notice(code="house_template_of_one", message=message)]
    count = f"the {len(used)} most recent of {total}" if total > len(used) else len(used)
    message = (
        f"This house template rests on {count} agreements ({files}). What varies by fund stands in 〔 〕; "
        "of fees, limits and deadlines it lists only those that do not vary"
    )
    notices = [Notice(code="house_template", message=message)]
    if draft:
        message = "Where the funds differ and the draft has the wording or the value of one of them, that one is shown"
        notices.append(Notice(code="house_template_fitted", message=message))
    if len({document.manager and short_name(document.manager) for document in used}) == 1 and used[0].manager:
        message = "All of its agreements are with one manager, so some of what they share may be that manager's own"
        notices.append(Notice(code="house_template_one_manager", message=message))
    return notices


def _shared(agreements: list[Agreement], draft: Agreement | None) -> Agreement:
    agreements = _most_typical_first(agreements)
    written = TemplateText(compare(agreements), draft)
    bare = Agreement(
        name="",
        kind="custody_agreement",
        date=None,
        features=tuple(sorted(set.intersection(*(set(agreement.features) for agreement in agreements)))),
        text=written.text.removesuffix("\n"),
        clauses=written.clauses(),
        paragraphs=tuple(written.paragraphs),
        terms={},
    )

    keys = dict.fromkeys(key for agreement in agreements for key in agreement.terms)

    def carried(provisions: Sequence[Sequence[Provision]]) -> tuple[Provision, ...]:
        return _provisions(written, bare, list(zip(agreements, provisions, strict=True)))

    return bare.model_copy(
        update={
            "terms": {key: _term(written, bare, agreements, key) for key in keys},
            "fees": carried([agreement.fees for agreement in agreements]),
            "limits": carried([agreement.limits for agreement in agreements]),
            "deadlines": carried([agreement.deadlines for agreement in agreements]),
        }
    )


def _most_typical_first(agreements: list[Agreement]) -> list[Agreement]:
    """By the phrases that each shares with the rest. The first lends the template its order and numbering."""
    phrases = [set(re.findall(r"[一-鿿]{6,}", fold(agreement.text))) for agreement in agreements]
    shared = [sum(len(own & other) / (len(own | other) or 1) for other in phrases) for own in phrases]
    return [agreements[index] for index in sorted(range(len(agreements)), key=lambda index: -round(shared[index], 6))]


def _term(written: TemplateText, template: Agreement, agreements: list[Agreement], key: str) -> Term:
    """What all the funds agree on, or what the draft and one of them do, or else a slot as its value."""
    terms = [agreement.terms.get(key, ABSENT) for agreement in agreements]
    if key in NAME_SLOTS:
        return Term(status="stated", value=NAME_SLOTS[key])
    answers = set(map(answer, terms))
    drafted = written.draft and answer(written.draft.terms.get(key, ABSENT))
    if len(answers) == 1 or drafted in answers:
        sources = [
            pair for pair in zip(agreements, terms, strict=True) if len(answers) == 1 or answer(pair[1]) == drafted
        ]
        evidence = tuple(
            place for source, term in sources for place in written.evidence(template, source, term.evidence)
        )
        return sources[0][1].model_copy(update={"evidence": evidence, "review": None})
    spellings: dict[object, str | None] = {}
    for agreement, term in zip(agreements, terms, strict=True):
        spellings[answer(term)] = spellings.get(answer(term)) or _as_printed(agreement, term)
    readings = [spellings[answer(term)] for term in terms]
    return Term(status="stated", value=slot(filter(None, readings)) if all(readings) else VARIES)


def _as_printed(agreement: Agreement, term: Term) -> str | None:
    if term.status != "stated":
        return _STATUS_WORDS[term.status]
    if isinstance(term.value, str) and not re.fullmatch("[a-z_]+", term.value):  # no code such as `court`
        return term.value
    corrected = term.review and term.review.action == "corrected"
    span = term.evidence[0].value_span if term.evidence and not corrected else None
    return agreement.text[slice(*span)] if span else None


def _provisions(
    written: TemplateText, template: Agreement, sources: list[tuple[Agreement, Sequence[Provision]]]
) -> tuple[Provision, ...]:
    """Those whose value stands in the template's own words."""
    kept = []
    for source, provisions in sources:
        for provision in provisions:
            if not (evidence := written.evidence(template, source, provision.evidence[:1])):
                continue
            update: dict[str, object] = {"evidence": evidence}
            for name in ("cure", "payment"):
                if period := getattr(provision, name, None):
                    moved = written.evidence(template, source, period.evidence)
                    update[name] = period.model_copy(update={"evidence": moved})
            kept.append(provision.model_copy(update=update))
    return tuple(sorted(kept, key=lambda provision: provision.evidence[0].start))
