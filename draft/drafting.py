"""A precedent and new terms to a Word file, with what was done and what is left to do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..extract import extract_bytes
from ..extract.readers import Package
from ..extract.readers.source import Unreadable
from ..reports.labels import Labels, load_labels
from ..reports.word import Comment, agreement_docx
from ..review import check
from ..schema import Agreement, Term, TuoguanError
from ..schema.base import Span
from .borrowing import Taking
from .edits import Edit, Remark
from .names import names_of, rename
from .outline import find_clause
from .plan import Plan, make_plan
from .proof import proofread
from .sheet import key_label, require_custody_agreement
from .word_comments import with_comments
from .word_edits import WordEditor
from .word_text import WordText

# Remarks that report what was done. All others ask something of a person.
_NOTICES = ("set", "shared", "short_name", "dropped", "follows")


@dataclass(frozen=True, slots=True)
class Note:
    code: str
    place: str
    """The clause's number in the draft, or "" where the note is about no one place."""
    message: str


@dataclass(frozen=True, slots=True)
class Draft:
    docx: bytes
    notices: tuple[Note, ...]
    """What was changed, and what changed with it."""
    to_do: tuple[Note, ...]
    """What is left to a person, in reading order, and then what `check` finds. Each is a comment in the file too."""


def draft_agreement(
    precedent: Agreement,
    values: Mapping[str, str],
    *,
    original: bytes | None = None,
    drop: Sequence[str] = (),
    take: Sequence[Taking] = (),
    tracked: bool = False,
    lang: str = "zh",
    rules: Sequence[str | Path] = (),
) -> Draft:
    """Draft a new agreement. `values` has the keys of `editable_terms`, and values as people type them.

    Pass only the values that the user gave: two terms in the same words cannot take two values, even if one is the old.
    `original` is the precedent's file; where that is a DOCX, its own text is edited. `rules` are those that
    the precedent was extracted with. Raises TuoguanError for a key, a value or a clause that does not fit.
    """
    labels = load_labels(lang)
    require_custody_agreement(precedent)
    in_place = original is not None and _is_docx(original)
    # Any other precedent is first set as a Word file, so that there is one way of editing.
    data = original if original and in_place else agreement_docx(precedent)
    base = extract_bytes(data, precedent.name, rules=rules)
    drop = [_same_clause(precedent, base, words) for words in drop]
    take = [replace(each, beside=each.beside and _same_clause(precedent, base, each.beside)) for each in take]
    plan = make_plan(base, values, drop, take)
    data, remarks = _edit(data, base, plan, tracked)
    drafted = extract_bytes(data, precedent.name, rules=rules)
    remarks += proofread(base, plan, drafted)
    scans = [each for each in (precedent, *(each.source for each in take)) if any(page.ocr for page in each.pages)]
    remarks += [Remark("scanned", None, {"name": each.name}) for each in scans]

    notices = [(r.code, r.span, _message(labels, plan, r)) for r in remarks if r.code in _NOTICES]
    to_do = [(r.code, r.span, _message(labels, plan, r)) for r in remarks if r.code not in _NOTICES]
    to_do = [*sorted(dict.fromkeys(to_do), key=lambda item: item[1] or (0, 0)), *_findings(labels, drafted)]
    if not in_place:  # new contents agree with the headings, and so would hide a heading that is wrong
        old = (finding for finding in check(precedent, lang=lang).findings if finding.code == "contents_mismatch")
        to_do += [("old_contents", None, labels("draft", "remark", "old_contents", message=f.message)) for f in old]
    comments = [Comment(*(span or (0, drafted.paragraphs[0].end)), message) for _, span, message in to_do]
    # Where nothing is lost by it, the draft is set afresh, for the page numbers in its contents.
    data = with_comments(data, precedent.name, comments) if in_place or tracked else agreement_docx(drafted, comments)

    def notes(items: list[tuple[str, Span | None, str]]) -> tuple[Note, ...]:
        return tuple(
            Note(code, labels.clause(drafted, drafted.paragraph_at(span[0]).clause) if span else "", message)
            for code, span, message in items
        )

    return Draft(data, tuple(dict.fromkeys(notes(notices))), notes(to_do))


def _is_docx(data: bytes) -> bool:
    try:
        Package(data)
    except Unreadable:
        return False
    return data.startswith(b"PK")


def _same_clause(precedent: Agreement, base: Agreement, words: str) -> str:
    """The user names clauses as they are in the precedent. Should Word's copy be cut otherwise, no other is hit."""
    clause = find_clause(precedent, words)
    wanted = precedent.text[clause.start : clause.end].split()
    alike = [
        other.id for other in base.clauses if "".join(base.text[other.start : other.end].split()) == "".join(wanted)
    ]
    if clause.id not in alike and len(alike) != 1:
        raise TuoguanError(
            f"{precedent.name}: the bounds of clause {clause.id} are unclear; "
            "draft a DOCX with no changes, and use that as the precedent"
        )
    return clause.id if clause.id in alike else alike[0]


def _edit(data: bytes, base: Agreement, plan: Plan, tracked: bool) -> tuple[bytes, list[Remark]]:
    document = WordText(data, base.name)
    editor = WordEditor(document, tracked=tracked)
    remarks = []

    def new_names(text: str) -> list[Edit]:
        edits, found = rename(text, names_of(base), plan.names)
        remarks.extend(Remark("old_name_aside", None, r.fields) for r in found if r.code == "old_name")
        return edits

    editor.edit_unread(new_names)
    editor.edit(plan.edits)
    if plan.rearranged:
        editor.refresh_fields()
    earlier = any(len(part) for part in document.package.related("comments"))
    if earlier or any(notice.code == "tracked_changes" for notice in base.notices):
        remarks.append(Remark("earlier_marks"))
    return document.package.to_bytes(), remarks


def _message(labels: Labels, plan: Plan, remark: Remark) -> str:
    fields = dict(remark.fields)
    for name, field in remark.fields.items():
        if name in ("key", "other"):
            slot = plan.slots.get(str(field))
            fields[name] = labels("format", "aside", text=key_label(labels, str(field), slot), aside=field)
        elif isinstance(field, Term):
            fields[name] = labels.term(str(remark.fields["key"]), field)
        elif name == "feature":
            fields[name] = labels("feature", str(field))
    return labels("draft", "remark", remark.code, **fields)


def _findings(labels: Labels, drafted: Agreement) -> list[tuple[str, Span | None, str]]:
    return [
        (
            finding.code,
            next((item.value_span or (item.start, item.end) for item in finding.evidence), None),
            labels("draft", "finding", finding.severity, message=finding.message, fix=finding.fix),
        )
        for finding in check(drafted, lang=labels.lang).findings
    ]
