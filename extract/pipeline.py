"""File to `Agreement`: the stages in their order."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..schema import Agreement, Clause, TuoguanError
from .clean import clean
from .collector import without_cycle_collection
from .cures import with_cures
from .deadlines import find_deadlines
from .fees import find_fees
from .file_names import printable
from .fold import fold
from .identity import document_date, document_kind, features, fund_name, fund_type
from .limits import find_limits
from .notices import not_understood, notices_about
from .readers import Source, read, read_bytes
from .reading import Reading
from .references import find_references
from .rulebook import Rulebook, load_rules
from .terms import ABSENT, find_terms
from .topics import topic_of_title

_TERM_ORDER = ["fund", "manager.name", "custodian.name", "manager", "custodian", "fee"]
_Sections = list[tuple[str, Clause]]


def extract_file(path: str | Path, *, rules: Sequence[str | Path] = ()) -> Agreement:
    """Read a file of any supported format. `rules` are rule files of your own. Raises `TuoguanError`."""
    return extract_bytes(read_bytes(Path(path)), Path(path).name, rules=rules)


def extract_bytes(data: bytes, name: str, *, rules: Sequence[str | Path] = ()) -> Agreement:
    """The same for a file's content. `name` is only for messages and reports."""
    rulebook = load_rules(rules)
    return agreement_from(read(data, name), name, rulebook)


@without_cycle_collection()
def agreement_from(source: Source, name: str, rulebook: Rulebook) -> Agreement:
    cleaned = clean(source)
    if not cleaned.text:
        raise TuoguanError(f"{name}: it holds no text besides page numbers and markup; check that it is the right file")
    outline = Agreement(
        name=printable(name),
        kind=document_kind(fold(cleaned.text), cleaned.clauses),
        date=None,
        features=(),
        text=cleaned.text,
        clauses=tuple(cleaned.clauses),
        paragraphs=tuple(cleaned.paragraphs),
        pages=tuple(cleaned.pages),
        set_aside=tuple(cleaned.set_aside),
        terms={},
    )
    sections = {"prospectus": _summary, "other": lambda _: []}.get(outline.kind, _chapters)(outline)
    reading = Reading(outline, sections)
    found = _provisions(reading, rulebook)
    found["notices"] = (*source.notices, *notices_about(outline, bool(sections)), *found["notices"])
    return outline.model_copy(
        update=found | {"date": document_date(reading), "deadlines": tuple(find_deadlines(reading))}
    )


def fund_provisions(prospectus: Agreement, rules: Sequence[str | Path] = ()) -> Agreement:
    """A copy whose terms, fees and limits come from its own chapters, not from its summary of the agreement."""
    return prospectus.model_copy(update=_provisions(Reading(prospectus, _chapters(prospectus)), load_rules(rules)))


def rules_fingerprint() -> str:
    """Changes whenever the extraction code or its rule data do."""
    own = sorted(path for path in Path(__file__).parent.rglob("*") if path.suffix in (".py", ".toml", ".txt"))
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in own)).hexdigest()[:16]


def _chapters(agreement: Agreement) -> _Sections:
    top = [clause for clause in agreement.clauses if clause.parent is None and clause.part != "contents"]
    if agreement.kind != "custody_agreement":  # their summaries and annexes repeat other documents
        top = [clause for clause in top if clause.part != "annex" and "摘要" not in clause.title]
    return [
        (clause.topic if clause.part == "body" or clause.topic == "supervision" else clause.part, clause)
        for clause in top
    ]


def _summary(prospectus: Agreement) -> _Sections:
    """The sections of a prospectus's summary of the custody agreement, which stand for that agreement's chapters."""
    summaries = {
        c.id for c in prospectus.clauses if c.parent is None and re.search("托管协议.{0,4}摘要", fold(c.title))
    }
    return [
        (topic_of_title(fold(clause.title)) or "other", clause)
        for clause in prospectus.clauses
        if clause.parent in summaries
    ]


def _provisions(reading: Reading, rulebook: Rulebook) -> dict[str, Any]:
    is_fund_document = reading.agreement.kind != "other"
    references = find_references(reading)
    limits, in_limits = find_limits(reading, rulebook.limit)
    fees, fee_terms, in_fees = find_fees(reading, rulebook.fee)
    name = fund_name(reading) if is_fund_document else ABSENT
    terms = {"fund.name": name, "fund.type": fund_type(name, limits)} | fee_terms | find_terms(reading, rulebook.term)
    in_terms = {evidence.value_span[0] for term in terms.values() for evidence in term.evidence if evidence.value_span}
    return {
        "terms": dict(sorted(terms.items(), key=lambda item: _place(item[0]))),
        "features": features(reading, name) if is_fund_document else (),
        "fees": tuple(fees),
        "limits": tuple(with_cures(reading, limits, references)),
        "references": tuple(references),
        "notices": tuple(not_understood(reading, in_limits | in_fees | in_terms)),
    }


def _place(key: str) -> int:
    """Names come first and fees next; the other terms keep the order of their rules."""
    return next((index for index, start in enumerate(_TERM_ORDER) if key.startswith(start)), len(_TERM_ORDER))
