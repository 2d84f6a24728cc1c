"""What a comparison opens with: the changes that matter, in the order in which to read them."""

from collections.abc import Iterator
from typing import NamedTuple

from ..schema import Agreement, Comparison, Evidence, Limit, Notice, Term
from ..schema.comparison import Cell, Change, ProvisionRow
from .labels import Labels

LETTERS = "ABCDEFGHIJKL"
COUNTS = ("terms", "limits", "deadlines", "flagged", "changed", "added", "removed", "moved")
IDENTITY = ("fund.", "manager.", "custodian.")
FLAG_ORDER = ("value", "party", "modality")


class KeyChange(NamedTuple):
    document: int
    row: str
    change: Change
    ocr: bool = False

    def subject(self, t: Labels) -> str:
        if self.change.term:
            return t("term", self.change.term)
        if self.change.limit and self.change.limit != "other":
            return t("limit", self.change.limit)
        return self.change.context


def key_changes(comparison: Comparison, t: Labels) -> list[list[KeyChange]]:
    """Key terms first, then limits, then other values, parties and duties, and last who the fund and parties are.

    Each entry is one thing of the baseline, with what it became in each document that changed it.
    """
    changes = [
        *(change for row in comparison.terms for change in _term_changes(row, t)),
        *_clause_changes(comparison),
        *(change for row in comparison.limits for change in _one_sided_limits(row, t)),
    ]
    entries: dict[object, list[KeyChange]] = {}
    for each in sorted(dict.fromkeys(changes), key=lambda each: _rank(each.change)):
        entries.setdefault((each.row, each.subject(t), each.change.flag, each.change.old), []).append(each)
    return list(entries.values())


def _rank(change: Change) -> tuple[int, ...]:
    return (change.term or "").startswith(IDENTITY), not change.term, not change.limit, FLAG_ORDER.index(change.flag)


def _term_changes(row: ProvisionRow[Term], t: Labels) -> Iterator[KeyChange]:
    """From the terms and not from the redline, so that a reviewer's corrections count."""

    def words(term: Term) -> str:
        text = t.term(row.key, term)
        corrected = term.review and term.review.action == "corrected"
        return t("format", "aside", text=text, aside=t("review", "corrected")) if corrected else text

    old, *others = (cell[0] if cell else Term(status="absent") for cell in row.cells)
    for place, new in enumerate(others, 1):
        if row.differing[place]:
            change = Change(flag="value", old=words(old), new=words(new), term=row.key)
            yield KeyChange(place, row.id, change, any(evidence.ocr for evidence in (*old.evidence, *new.evidence)))


def _one_sided_limits(row: ProvisionRow[Limit], t: Labels) -> Iterator[KeyChange]:
    """A limit that went or came with its whole clause is in no redline."""
    old, *others = (t.join(*map(t.bound, cell)) for cell in row.cells)
    for place, new in enumerate(others, 1):
        if bool(old) != bool(new):
            limits = row.cells[0] or row.cells[place]
            change = Change(flag="value", old=old, new=new, limit=row.key, context=limits[0].subject)
            yield KeyChange(place, row.id, change, any(e.ocr for limit in limits for e in limit.evidence))


def _clause_changes(comparison: Comparison) -> Iterator[KeyChange]:
    listed = {(row.key, place) for row in comparison.terms for place, differs in enumerate(row.differing) if differs}
    for row in comparison.rows:
        for place, cell in enumerate(row.cells):
            for change in cell.changes:
                if (change.term, place) not in listed:
                    ocr = any(from_scan(comparison.agreements[side], row.cells[side]) for side in (0, place))
                    yield KeyChange(place, row.id, change, ocr)


def from_scan(agreement: Agreement, cell: Cell) -> bool:
    return any(page and page.ocr for page in (agreement.page_at(start) for start, _ in cell.spans))


class Unread(NamedTuple):
    document: int
    evidence: Evidence


def not_understood(comparison: Comparison) -> list[Unread]:
    """The sentences with a number that no rule accounts for."""
    return [
        Unread(place, evidence)
        for place, agreement in enumerate(comparison.agreements)
        for notice in agreement.notices
        if notice.code == "not_understood"
        for evidence in notice.evidence
    ]


def notices(comparison: Comparison) -> list[tuple[int, Notice]]:
    """What the reader should know of a document as a whole."""
    return [
        (place, notice)
        for place, agreement in enumerate(comparison.agreements)
        for notice in agreement.notices
        if notice.code != "not_understood"
    ]


def document_titles(comparison: Comparison) -> list[str]:
    """What heads each column: the custodian, or the file's name where another document has the same custodian."""
    custodians = [str(agreement.terms["custodian.name"].value or "") for agreement in comparison.agreements]
    return [
        custodian.removesuffix("股份有限公司") if custodian and custodians.count(custodian) == 1 else name
        for custodian, name in zip(custodians, comparison.documents, strict=True)
    ]
