"""Ruled tables. pdfplumber finds the cells among the rules that PDFium has read, and our glyphs fill them."""

import re
from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise
from typing import Any

from .layout import Box, Cell, Piece, Row, group_rows, join_row
from .pdf_survey import THICKEST_RULE
from .tables import is_layout_row

TOLERANCE = 3.0
MOST_CROSSINGS = 5000
"""More make a chart or a pattern, and would take pdfplumber minutes."""

Table = list[Box]


def find_tables(rules: list[Box]) -> list[Table]:
    upright = [box for box in rules if box.height > 2 * THICKEST_RULE]
    if len({round(box.left / TOLERANCE) for box in upright}) < 3 or len(rules) > 4 * MOST_CROSSINGS:
        return []
    from pdfplumber import table

    level = [box for box in rules if box.right - box.left > 2 * THICKEST_RULE]
    edges = table.merge_edges([_edge(box) for box in upright + level], *[TOLERANCE] * 4)
    verticals = [edge for edge in edges if edge["orientation"] == "v"]
    if len(verticals) * (len(edges) - len(verticals)) > MOST_CROSSINGS:
        return []
    edges = table.merge_edges(edges + _open_ends(verticals), *[TOLERANCE] * 4)
    cells = table.intersections_to_cells(table.edges_to_intersections(edges, TOLERANCE, TOLERANCE))
    tables = [[Box(*cell) for cell in cells] for cells in table.cells_to_tables(cells)]
    return [cells for cells in tables if len({cell.left for cell in cells}) > 1]


def _edge(box: Box) -> dict[str, Any]:
    level = box.right - box.left > box.height
    x = (box.left + box.right) / 2
    left, top, right, bottom = (box.left, box.middle, box.right, box.middle) if level else (x, box.top, x, box.bottom)
    place = {"x0": left, "x1": right, "top": top, "bottom": bottom, "doctop": top}
    return place | {"width": right - left, "height": bottom - top, "orientation": "h" if level else "v"}


def _open_ends(verticals: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A row that breaks across a page often has no rule there. Draw one wherever upright rules end together."""
    ends: defaultdict[int, list[float]] = defaultdict(list)
    for edge in verticals:
        ends[round(edge["top"])].append(edge["x0"])
        ends[round(edge["bottom"])].append(edge["x0"])
    return [_edge(Box(min(xs), y, max(xs), y)) for y, xs in ends.items() if len(xs) > 2]


def fill_table(table: Table, glyphs: list[Piece]) -> tuple[list[Row], list[Piece]]:
    """The table's rows, and the glyphs that lie outside it."""
    glyphs = sorted(glyphs, key=lambda glyph: glyph.box.middle)
    middles = [glyph.box.middle for glyph in glyphs]
    lefts = sorted({cell.left for cell in table})
    right = max(cell.right for cell in table)
    rows: dict[float, Row] = {}
    used: set[int] = set()
    for cell in sorted(table, key=lambda cell: cell.top):
        level = range(bisect_left(middles, cell.top), bisect_left(middles, cell.bottom))
        inside = [at for at in level if at not in used and cell.holds(glyphs[at].box)]
        used.update(inside)
        if cell.top not in rows:
            rows[cell.top] = Row("", Box(lefts[0], cell.top, right, cell.bottom), [Cell([]) for _ in lefts])
        rows[cell.top].cells[lefts.index(cell.left)] = _cell(cell, [glyphs[at] for at in inside])
    filled = [row for row in rows.values() if any(cell.paragraphs for cell in row.cells)]
    for row in filled:
        row.text = _row_text(row)
    return filled, [glyph for at, glyph in enumerate(glyphs) if at not in used]


def _cell(frame: Box, glyphs: list[Piece]) -> Cell:
    cell = Cell([])
    for line in map(join_row, group_rows(glyphs)):
        if line.text:
            _extend(cell, Cell([line.text], frame.right - line.box.right < line.box.height + 2 * TOLERANCE))
    return cell


def _extend(cell: Cell, more: Cell) -> None:
    if cell.full and more.paragraphs:
        words = re.search("[A-Za-z]$", cell.paragraphs[-1]) and re.match("[A-Za-z]", more.paragraphs[0])
        cell.paragraphs[-1] += (" " if words else "") + more.paragraphs.pop(0)
        cell.full = more.full
    if more.paragraphs:
        cell.paragraphs += more.paragraphs
        cell.full = more.full


def _row_text(row: Row) -> str:
    return "\t".join(" ".join(cell.paragraphs) for cell in row.cells)


def join_across_pages(pages: list[list[Row]]) -> None:
    """Drop the heading row that a table repeats on its next page, and mend a row that the page break cut."""
    heading, last = "", None
    for rows in pages:
        body = [row for row in rows if not row.in_margin]
        if last and body and _same_table(last, body[0]):
            if body[0].text == heading:
                rows.remove(body.pop(0))
            if body and _same_table(last, body[0]) and _is_remainder(last, body[0]):
                for cell, more in zip(last.cells, body[0].cells, strict=True):
                    _extend(cell, more)
                last.text = _row_text(last)
                rows.remove(body.pop(0))
        for above, row in pairwise([last, *body]):
            if row and row.cells and not (above and _same_table(above, row)):
                heading = row.text
        last = body[-1] if body else last


def _same_table(above: Row, row: Row) -> bool:
    widths = [each.box.right - each.box.left for each in (above, row)]
    return bool(row.cells) and len(above.cells) == len(row.cells) and abs(widths[0] - widths[1]) < 2 * TOLERANCE


def _is_remainder(above: Row, row: Row) -> bool:
    """Short cells end before the break, so what is left of a row has empty cells and opens with no figure."""
    pairs = [(upper, cell) for upper, cell in zip(above.cells, row.cells, strict=True) if cell.paragraphs]
    if len(pairs) == len(row.cells) or not all(upper.paragraphs for upper, _ in pairs):
        return False
    if any(re.fullmatch(r"[\d.,%％ -]+", upper.paragraphs[-1]) for upper, _ in pairs):
        return False
    return all(upper.full for upper, _ in pairs) or (len(pairs) == 1 and not row.cells[0].paragraphs)


def unfold(row: Row) -> list[Row]:
    """A row that only lays out paragraphs is given as those paragraphs."""
    cells = [cell.paragraphs for cell in row.cells]
    if not is_layout_row(cells):
        return [row]
    return [Row(text, row.box, page=row.page, ocr=row.ocr) for cell in cells for text in cell]
