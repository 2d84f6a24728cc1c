"""Lines of text to Word paragraphs and tables, with tracked changes and comments."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby
from typing import Literal, NamedTuple

from .package import A4, MARGIN, Element, w

AUTHOR = "tuoguan"
TEXT_WIDTH = A4[0] - 2 * MARGIN
ROW = "TableText"
# A column's share of the table follows its longest cell, counted in characters between these bounds.
_NARROWEST_COLUMN, _WIDEST_COLUMN = 5, 30
_NO_DATE = "1900-01-01T00:00:00Z"  # day zero of Word's revision dates
_MOST_COLUMNS = 63  # Word will not open a wider table

Change = Literal["ins", "del"]


class Comment(NamedTuple):
    """A Word comment on `text[start:end]` of the agreement; of the new one, where changes are tracked."""

    start: int
    end: int
    text: str
    author: str = AUTHOR


class Piece(NamedTuple):
    text: str
    change: Change | None = None


@dataclass(frozen=True)
class Line:
    """One paragraph, or one table row with tabs between its cells."""

    pieces: tuple[Piece, ...]
    style: str
    start: int
    """Where the line stands in the text that comments point into. Deleted pieces take no room there."""
    change: Change | None = None
    """What happened to the paragraph mark, or to the row."""
    new_page: bool = False
    bookmark: str | None = None

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)

    def cells(self) -> list["Line"]:
        cells: list[list[Piece]] = [[]]
        starts = [position := self.start]
        for piece in self.pieces:
            for part in filter(None, re.split("(\t)", piece.text)):
                position += 0 if piece.change == "del" else len(part)
                if part == "\t" and len(cells) < _MOST_COLUMNS:
                    cells.append([])
                    starts.append(position)
                else:
                    cells[-1].append(Piece(part, piece.change))
        return [replace(self, pieces=tuple(cell), start=start) for cell, start in zip(cells, starts, strict=True)]


def run(text: str, *properties: Element, deleted: bool = False) -> Element:
    element = w("r", w("rPr", *properties) if properties else None)
    for part in filter(None, re.split("([\t\n])", text)):
        if part in "\t\n":
            element.append(w("tab" if part == "\t" else "br"))
        else:
            element.append(w("delText" if deleted else "t", part))
            element[-1].set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    return element


def paragraph(style: str, *content: Element) -> Element:
    return w("p", w("pPr", w("pStyle", val=style)), *content)


def table(widths: Sequence[int], rows: Iterable[Element]) -> Element:
    properties = [w("tblStyle", val="TableGrid"), w("tblW", w=sum(widths), type="dxa"), w("tblLayout", type="fixed")]
    return w("tbl", w("tblPr", *properties), w("tblGrid", *(w("gridCol", w=width) for width in widths)), *rows)


def cell(widths: Sequence[int], paragraphs: Iterable[Element], *properties: Element) -> Element:
    """A cell over as many columns as it has widths."""
    span = w("gridSpan", val=len(widths)) if len(widths) > 1 else None
    return w("tc", w("tcPr", w("tcW", w=sum(widths), type="dxa"), span, *properties), *paragraphs)


def column_widths(rows: Sequence[Line]) -> list[int]:
    texts = [[cell.text for cell in row.cells()] for row in rows]
    longest = [max(len(row[i]) for row in texts if i < len(row)) for i in range(max(map(len, texts)))]
    shares = [min(max(length, _NARROWEST_COLUMN), _WIDEST_COLUMN) for length in longest]
    return [TEXT_WIDTH * share // sum(shares) for share in shares]


class Writer:
    """Writes the lines of one document, in reading order.

    Comments, bookmarks and revisions draw their ids from one counter: Word offers to repair a file that repeats one.
    """

    def __init__(self, comments: Iterable[Comment] = (), author: str = AUTHOR) -> None:
        self._comments = sorted(comments)
        self._author = author
        self._ids = count(len(self._comments))
        # (offset, opens, id): at one offset, a comment closes before the next opens. An empty span takes a character.
        opening = [(comment.start, True, n) for n, comment in enumerate(self._comments)]
        closing = [(max(comment.end, comment.start + 1), False, n) for n, comment in enumerate(self._comments)]
        self._anchors = deque(sorted(opening + closing))

    def blocks(self, lines: Iterable[Line]) -> list[Element]:
        blocks = []
        for is_table, group in groupby(lines, key=lambda line: line.style == ROW):
            alike = list(group)
            blocks += [self._table(alike)] if is_table else map(self._paragraph, alike)
        return blocks

    def last_blocks(self, lines: Sequence[Line]) -> list[Element]:
        """As `blocks`, for the end of the document, which must be a paragraph mark that is not tracked."""
        blocks = self.blocks(lines)
        if not lines or lines[-1].style == ROW or lines[-1].change:
            blocks.append(w("p"))
        while self._anchors:
            blocks[-1].extend(self._anchor())
        return blocks

    def comments(self) -> Iterator[Element]:
        for number, comment in enumerate(self._comments):
            lines = [paragraph("CommentText", run(line)) for line in comment.text.split("\n")]
            lines[0].insert(1, w("r", w("annotationRef")))
            yield w("comment", *lines, id=number, author=comment.author)

    def _revision(self, change: Change, *content: Element, **attributes: str) -> Element:
        return w(change, *content, id=next(self._ids), author=self._author, **attributes)

    def _paragraph(self, line: Line) -> Element:
        mark = w("rPr", self._revision(line.change)) if line.change else None
        properties = w("pPr", w("pStyle", val=line.style), w("pageBreakBefore") if line.new_page else None, mark)
        content = list(self._content(line))
        if line.bookmark:
            number = next(self._ids)
            content = [w("bookmarkStart", id=number, name=line.bookmark), *content, w("bookmarkEnd", id=number)]
        return w("p", properties, *content)

    def _content(self, line: Line) -> Iterator[Element]:
        position = line.start
        for index, (text, change) in enumerate(line.pieces, 1):
            # LibreOffice joins insertions of one author and date across a paragraph mark, and rejects the mark too.
            apart = {"date": _NO_DATE} if change == "ins" and index == len(line.pieces) and not line.change else {}
            while text:
                yield from self._anchors_up_to(position, opening=line.change != "del" or change != "del")
                size = len(text)
                if change != "del":
                    size = min(size, self._anchors[0][0] - position) if self._anchors else size
                    position += size
                element = run(text[:size], deleted=change == "del")
                yield self._revision(change, element, **apart) if change else element
                text = text[size:]
        yield from self._anchors_up_to(position, opening=False)

    def _anchors_up_to(self, position: int, *, opening: bool) -> Iterator[Element]:
        """Without `opening`, a comment that starts just here waits for the text that it is about."""
        while self._anchors and self._anchors[0][:2] <= (position, opening):
            yield from self._anchor()

    def _anchor(self) -> list[Element]:
        _, opens, number = self._anchors.popleft()
        if opens:
            return [w("commentRangeStart", id=number)]
        return [w("commentRangeEnd", id=number), w("r", w("commentReference", id=number))]

    def _table(self, lines: list[Line]) -> Element:
        widths = column_widths(lines)
        return table(widths, [self._row(line, widths) for line in lines])

    def _row(self, line: Line, widths: list[int]) -> Element:
        row = w("tr", w("trPr", self._revision(line.change)) if line.change else None)
        cells = line.cells()
        for index, content in enumerate(cells):
            columns = widths[index:] if index == len(cells) - 1 else widths[index : index + 1]
            row.append(cell(columns, [self._paragraph(content)]))
        return row
