"""The comparison as one HTML page."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence

from markupsafe import Markup

from ..schema import Comparison, Findings
from ..schema.comparison import Cell, ProvisionRow, Row
from .markup import Stretch, overlay, paragraphs_html, reference_links
from .pages import render
from .summary import COUNTS, LETTERS, document_titles, from_scan, key_changes, not_understood, notices


def comparison_html(
    comparison: Comparison,
    *,
    lang: str = "zh",
    findings: Sequence[Findings | None] = (),
    notes: Mapping[str, str] | None = None,
) -> str:
    """One self-contained page. `findings` has one entry for each document; `notes` are a reviewer's, by row id."""
    return render("comparison.html", lang, **comparison_context(comparison, findings, notes or {}))


def comparison_context(
    comparison: Comparison, findings: Sequence[Findings | None], notes: Mapping[str, str]
) -> dict[str, object]:
    return {
        "comparison": comparison,
        "agreements": comparison.agreements,
        "columns": [Column(comparison, place) for place in range(len(comparison.agreements))],
        "titles": document_titles(comparison),
        "key_changes": key_changes,
        "from_scan": from_scan,
        "notices": notices(comparison),
        "unread": not_understood(comparison),
        "grouped": grouped,
        "LETTERS": LETTERS,
        "COUNTS": COUNTS,
        "findings": {place: found for place, found in enumerate(findings) if found},
        "notes": notes,
    }


def grouped(rows: Sequence[ProvisionRow], title: Callable[[str], str]) -> list[tuple[str, list[ProvisionRow]]]:
    """The rows under the headings that their keys give, in the order in which the headings first come."""
    groups: dict[str, list[ProvisionRow]] = {}
    for row in rows:
        groups.setdefault(title(row.key), []).append(row)
    return list(groups.items())


class Column:
    """One document's side of the page: its text in each row, and the row that holds a place in its text."""

    def __init__(self, comparison: Comparison, place: int) -> None:
        self.place = place
        self.agreement = comparison.agreements[place]
        self._rows = sorted((start, row.id) for row in comparison.rows for start, _ in row.cells[place].spans)
        self._links = [
            (span, self.href(self.agreement.clause(clause).start)) for span, clause in reference_links(self.agreement)
        ]

    def href(self, offset: int) -> str:
        index = bisect_right(self._rows, offset, key=lambda row: row[0])
        return "#" + (self._rows[index - 1][1] if index else "clauses")

    def text(self, row: Row) -> Markup:
        cell = row.cells[self.place]
        stretches = list(_redline(cell)) if self.place else _baseline(row)
        offset = 0
        for start, end in cell.spans:
            for (first, last), href in self._links:
                if start <= first < end:
                    stretches = overlay(stretches, (offset + first - start, offset + last - start), href=href)
            offset += end - start + 1
        return paragraphs_html(stretches)


def _redline(cell: Cell) -> Iterator[Stretch]:
    if not cell.pieces:
        yield Stretch(cell.text, "ins" if cell.status == "added" else "", "whole")
    for piece in cell.pieces:
        if piece.kind in ("same", "rewritten"):
            yield Stretch(piece.new)
        elif cell.rewritten:
            yield Stretch(piece.new, "mark" if piece.kind == "changed" else "")
        else:
            style = "minor" if piece.kind != "changed" else "flagged" if piece.flag else ""
            yield Stretch(piece.old, "del", style)
            yield Stretch(piece.new, "ins", style)


def _baseline(row: Row) -> list[Stretch]:
    """A rewritten cell shows none of the baseline's words, so the values that differ are marked here."""
    stretches = [Stretch(row.cells[0].text)]
    for cell in row.cells:
        offset = 0
        for piece in cell.pieces if cell.rewritten else ():
            if piece.kind == "changed":
                stretches = overlay(stretches, (offset, offset + len(piece.old)), tag="mark")
            offset += len(piece.old)
    return stretches
