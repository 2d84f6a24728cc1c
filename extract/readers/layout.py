"""From pieces of text with their places on a page to lines in reading order. Serves PDF text and OCR alike."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from .source import Line

SAME_ROW = 0.55
"""Two pieces share a row if their middles are less than this many heights apart."""
WORD_GAP = 0.25
INDENT = 0.7
SHORTEST_FULL_LINE = 15
FEWEST_COLUMN_LINES = 8


class Box(NamedTuple):
    """As the page is read: `top` is less than `bottom`."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def area(self) -> float:
        return (self.right - self.left) * self.height

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def holds(self, other: "Box") -> bool:
        """Whether the centre of the other box lies in this one."""
        return self.left <= (other.left + other.right) / 2 < self.right and self.top <= other.middle < self.bottom


class Piece(NamedTuple):
    """A glyph, or a stretch of a line."""

    text: str
    box: Box


@dataclass(slots=True)
class Cell:
    paragraphs: list[str]
    full: bool = False
    """Its last line reaches its right edge."""


@dataclass(slots=True)
class Row:
    """A printed line, or a row of a ruled table."""

    text: str
    box: Box
    cells: list[Cell] = field(default_factory=list)
    page: int = 0
    ocr: bool = False
    in_margin: bool = False
    runs_on: bool = False

    def line(self) -> Line:
        return Line(self.text, self.page, self.ocr, self.runs_on)


def in_reading_order(lines: list[Piece]) -> list[Piece]:
    """Blocks go from the top down, wherever they were drawn. In a block the order of drawing holds.

    That keeps together the wrapped cells of a table without rules, and signatures that stand side by side.
    """
    blocks: list[list[Piece]] = []
    for line in lines:
        if not blocks or not _follows(blocks[-1][-1].box, line.box):
            blocks.append([])
        blocks[-1].append(line)
    return [line for block in sorted(blocks, key=lambda block: block[0].box.middle) for line in block]


def _follows(before: Box, box: Box) -> bool:
    step = (box.middle - before.middle) / max(box.height, 1)
    return 0 < step < 2.5 or (box.left > before.right and -20 < step <= 0)


def columns(pieces: list[Piece], lines: list[Piece]) -> list[list[Piece]]:
    """Part the pieces where the page's lines stand in columns, as in a newspaper."""
    boxes = [line.box for line in lines if len(line.text) >= SHORTEST_FULL_LINE]
    lefts = sorted(box.left for box in boxes)
    for index, left in enumerate(lefts):
        if index >= FEWEST_COLUMN_LINES and len(lefts) - index >= FEWEST_COLUMN_LINES and left > lefts[index - 1] + 20:
            gutter = left - 2
            if sum(box.right <= gutter for box in boxes) >= 0.8 * index:
                rest = columns([p for p in pieces if p.box.left >= gutter], [p for p in lines if p.box.left >= gutter])
                return [[piece for piece in pieces if piece.box.left < gutter], *rest]
    return [pieces]


def group_rows(pieces: list[Piece]) -> list[list[Piece]]:
    """Top to bottom, each row left to right. A digit set a little above or below its line stays in it."""
    rows: list[list[Piece]] = []
    middle = height = 0.0
    for piece in sorted(pieces, key=lambda piece: piece.box.top + piece.box.bottom):
        own_middle, own_height = piece.box.middle, piece.box.height
        if not rows or own_middle - middle > SAME_ROW * min(max(height, own_height), 1.5 * min(height, own_height)):
            rows.append([])
        rows[-1].append(piece)
        middle += (own_middle - middle) / len(rows[-1])
        height += (own_height - height) / len(rows[-1])
    return [sorted(row, key=lambda piece: piece.box.left) for row in rows]


def join_row(pieces: list[Piece]) -> Row:
    texts, right = [], pieces[0].box.left
    for text, box in pieces:
        texts.append(" " + text if box.left - right > WORD_GAP * box.height else text)
        right = max(right, box.right)
    inked = [piece.box for piece in pieces if piece.text.strip()] or [pieces[0].box]
    typical = sorted(inked, key=lambda box: box.height)[len(inked) // 2]
    return Row("".join(texts).strip(), Box(inked[0].left, typical.top, inked[-1].right, typical.bottom))


def mark_margins(pages: list[list[Row]]) -> None:
    """Mark page numbers and running headers, so that a table or a paragraph can be followed past them."""

    def key(row: Row) -> str:
        return re.sub(r"[\d\s]", "", row.text)

    outer = [[row for row in (rows if len(rows) < 5 else rows[:2] + rows[-2:]) if not row.cells] for rows in pages]
    counts = Counter(text for rows in outer for text in set(map(key, rows)))
    for rows in outer:
        for row in rows:
            repeated = counts[key(row)] >= max(2, len(pages) // 3) and not re.search("[，。；]", row.text)
            row.in_margin = repeated or not key(row).strip("-—/第共页")


def mark_runs_on(pages: list[list[Row]]) -> None:
    """A full line goes on if its paragraph began with an indent and the next line has none."""
    previous: Row | None = None
    paragraph_left, was_full = 0.0, False
    for rows in pages:
        rights = sorted(row.box.right for row in rows if len(row.text) >= SHORTEST_FULL_LINE and not row.cells)
        right_margin = rights[len(rights) * 3 // 4] if rights else 0.0
        for row in rows:
            if row.in_margin:
                continue
            if previous and was_full and not row.cells and _goes_on(previous, row, paragraph_left):
                previous.runs_on = True
            else:
                paragraph_left = row.box.left
            long = len(row.text) >= SHORTEST_FULL_LINE and not row.cells
            previous, was_full = row, long and row.box.right > right_margin - row.box.height


def _goes_on(line: Row, following: Row, paragraph_left: float) -> bool:
    size = line.box.height
    close = following.page != line.page or following.box.top - line.box.bottom < 2 * size
    # A line that is centred or far to the right, such as a title or a date, has no indent to speak of.
    indented = INDENT * size < paragraph_left - following.box.left < 4 * size
    return close and indented and abs(following.box.height - size) < 0.3 * size
