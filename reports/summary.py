"""What a comparison opens with: the changes that matter, in the order in which to read them."""

from typing import NamedTuple

from ..schema import Comparison, Evidence, Notice
from ..schema.comparison import Change
from .labels import Labels

LETTERS = "ABCDEFGHIJKL"
COUNTS = ("terms", "limits", "deadlines", "flagged", "changed", "added", "removed", "moved")
FLAG_ORDER = ("value", "party", "modality")


class KeyChange(NamedTuple):
    document: int
    row: str
    change: Change

    def subject(self, labels: Labels) -> str:
        if self.change.term:
            return labels("term", self.change.term)
        if self.change.limit and self.change.limit != "other":
            return labels("limit", self.change.limit)
        return self.change.context


def key_changes(comparison: Comparison) -> list[KeyChange]:
    """Key terms first, then limits, then the rest by flag. A term changed in several places is listed once."""
    changes: dict[object, KeyChange] = {}
    for pair in comparison.pairs:
        for change in pair.changes:
            same = (
                (pair.document, change.term, change.old, change.new)
                if change.term
                else (pair.document, pair.row, change)
            )
            changes.setdefault(same, KeyChange(pair.document, pair.row, change))
    return sorted(
        changes.values(), key=lambda c: (not c.change.term, not c.change.limit, FLAG_ORDER.index(c.change.flag))
    )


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
    """What heads each column: the custodians where they tell the documents apart, else the file names."""
    custodians = [str(agreement.terms["custodian.name"].value or "") for agreement in comparison.agreements]
    if all(custodians) and len(set(custodians)) == len(custodians):
        return [name.removesuffix("股份有限公司") for name in custodians]
    return list(comparison.documents)
