"""A contents field with its entries filled in.

Only a word processor knows where pages break. The numbers here are worked out from the styles' exact line heights,
so that a preview shows sensible ones, and Word is asked to refresh them when it opens the file.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import ceil

from .package import A4, MARGIN, Element, field_end, field_start, w
from .writer import ROW, TEXT_WIDTH, Line, column_widths, paragraph, run

# These follow styles.xml, in twips.
_LINE, _CHARACTER, _FIRST_INDENT = 440, 240, 480
_ROW_LINE, _ROW_CHARACTER, _ROW_PADDING, _CELL_PADDING = 320, 210, 90, 216
_SPACE_AROUND = {"Heading1": 660, "Heading2": 110, "Signature": 220}
_LEFT_INDENT = {"Heading3": 240, "Clause3": 240, "Clause4": 480, "Clause5": 720, "Clause6": 960}
_PAGE_HEIGHT = A4[1] - 2 * MARGIN


def contents_field(lines: Sequence[Line], pages_before: int) -> list[Element]:
    """The contents of `lines`, which follow it on a new page: an entry for each line that has a bookmark."""
    entries = sum(1 for line in lines if line.bookmark)
    first_page = pages_before + ceil((entries + 2) * _LINE / _PAGE_HEIGHT) + 1
    pages = zip(lines, _pages(lines, first_page), strict=True)
    blocks = [_entry(line, page) for line, page in pages if line.bookmark]
    blocks[0][1:1] = field_start(r'TOC \o "1-1" \h \z')
    blocks[-1].append(field_end())
    return [w("p", w("pPr", w("pStyle", val="TOCHeading"), w("pageBreakBefore")), run("目录")), *blocks]


def _entry(line: Line, page: int) -> Element:
    number = [*field_start(rf"PAGEREF {line.bookmark} \h"), run(str(page)), field_end()]
    return paragraph("TOC1", w("hyperlink", run(line.text + "\t"), *number, anchor=line.bookmark or ""))


def _pages(lines: Sequence[Line], page: int) -> Iterator[int]:
    """The page on which each line starts."""
    used = 0
    for line, heights in zip(lines, _heights(lines), strict=True):
        kept_with_next = _LINE if line.style.startswith("Heading") else 0
        if used and (line.new_page or used + heights[0] + kept_with_next > _PAGE_HEIGHT):
            page, used = page + 1, 0
        yield page
        for height in heights:
            page, used = (page + 1, height) if used + height > _PAGE_HEIGHT else (page, used + height)


def _heights(lines: Sequence[Line]) -> Iterator[list[int]]:
    """For each line, the heights of the printed lines that it wraps into."""
    for is_table, group in groupby(lines, key=lambda line: line.style == ROW):
        group = list(group)
        widths = column_widths(group) if is_table else []
        for line in group:
            if is_table:
                cells = zip(line.cells(), widths, strict=False)
                count = max(_wrapped(c.text, (width - _CELL_PADDING) // _ROW_CHARACTER) for c, width in cells)
                yield [_ROW_LINE + _ROW_PADDING] + [_ROW_LINE] * (count - 1)
            else:
                room = (TEXT_WIDTH - _LEFT_INDENT.get(line.style, 0)) // _CHARACTER
                count = _wrapped(line.text, room, _FIRST_INDENT // _CHARACTER)
                yield [_LINE + _SPACE_AROUND.get(line.style, 0)] + [_LINE] * (count - 1)


def _wrapped(text: str, room: int, indent: int = 0) -> int:
    width = indent + sum(0.5 if char.isascii() else 1 for char in text[:-1])  # the last stop may hang in the margin
    return max(1, ceil(width / max(1, room)))
