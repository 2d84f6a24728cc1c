"""Read one page of a PDF. Most pages are plain, and PDFium's own lines will do for them."""

import re
from contextlib import closing
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from . import limits
from .layout import SAME_ROW, Box, Piece, Row, columns, group_rows, in_reading_order, join_row
from .legible import is_garbage
from .pdf_glyphs import glyph_box, has_ocr_layer, read_glyphs, reading_direction, turned
from .pdf_survey import Survey, survey
from .pdf_tables import Table, fill_table, find_tables
from .symbols import mend_symbols

MOST_CHARACTERS_ON_A_SCAN = 200
"""A scan may carry a little real text: a header, a page number, a stamp."""
MOST_LINES_IN_A_CELL = 12
LARGE_PICTURE = 0.25
SMALL_PICTURE = 0.02
FEWEST_OUTLINE_SEGMENTS = 300
_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")
_NOT_CHINESE = re.compile(r"[^\u4e00-\u9fff\u3000-\u303f\uff00-\uffef\r\n ]{1,4}")
_DOUBLED = re.compile(r"([\u4e00-\u9fff])\1([\u4e00-\u9fff])\2")
_WRITTEN_ON = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_CARET, raw.FPDF_ANNOT_WIDGET)

Fault = Literal["scan", "garbled", "damaged", "blank"]


@dataclass(slots=True)
class PageText:
    rows: list[Row] = field(default_factory=list)
    hidden: list[str] = field(default_factory=list)
    watermarks: list[str] = field(default_factory=list)
    fault: Fault | None = None
    ocr: bool = False
    unread_pictures: int = 0
    annotated: bool = False

    @property
    def length(self) -> int:
        return sum(len(row.text) for row in self.rows)


def read_page(page: pdfium.PdfPage) -> PageText:
    found = survey(page)
    with closing(page.get_textpage()) as text_page:
        limits.check_characters(text_page.count_chars())
        result = _read_text(text_page, found)
    for row in result.rows:
        row.text = mend_symbols(row.text)
    result.ocr = has_ocr_layer(found)
    result.annotated = _is_written_on(page)
    result.fault = _fault(result, found)
    if result.fault == "garbled":
        result.rows = []
    elif result.fault is None:
        large = [box for box in found.pictures if box.area > LARGE_PICTURE * found.paper.area]
        result.unread_pictures = sum(not any(box.holds(text.box) for text in found.texts) for box in large)
    return result


def _read_text(text_page: pdfium.PdfTextPage, found: Survey) -> PageText:
    direction = reading_direction(found)
    tables = find_tables([turned(box, direction) for box in found.rules])
    lines, sound = _pdfium_lines(text_page)
    if sound and not tables and _is_plain(found) and not _has_split_line(lines):
        return PageText([Row(*line) for line in in_reading_order(lines)])
    glyphs = read_glyphs(text_page, found)
    upright = [Piece(text, turned(box, direction)) for text, box in glyphs.visible] if direction else glyphs.visible
    return PageText(_rows(upright, tables, [] if tables or direction else lines), glyphs.hidden, glyphs.watermarks)


def _pdfium_lines(text_page: pdfium.PdfTextPage) -> tuple[list[Piece], bool]:
    """The lines as PDFium sees them, and whether they can be trusted."""
    text, count = text_page.get_text_range(), text_page.count_chars()
    if len(text) != count:
        return [], False
    # The code of an unmapped glyph is hardly ever that of a Chinese character, so those need no check.
    unmapped = any(raw.FPDFText_HasUnicodeMapError(text_page.raw, run.start()) for run in _NOT_CHINESE.finditer(text))
    sound = not unmapped and not _DOUBLED.search(text)
    lines = []
    for line in _LINE.finditer(text):
        first, last = glyph_box(text_page, line.start()), glyph_box(text_page, line.end() - 1)
        sound &= first.left <= last.left and abs(first.middle - last.middle) < SAME_ROW * first.height
        typical = first if line[0][0] > "\x7f" else last
        lines.append(Piece(line[0], Box(first.left, typical.top, last.right, typical.bottom)))
    return lines, sound


def _has_split_line(lines: list[Piece]) -> bool:
    """Two lines side by side are cells if they are well apart and were drawn together. Else they may be one line."""
    drawn = {line: order for order, line in enumerate(lines)}
    return any(
        right.box.left - left.box.right < left.box.height or not 0 < drawn[right] - drawn[left] <= MOST_LINES_IN_A_CELL
        for row in group_rows(lines)
        for left, right in pairwise(row)
    )


def _is_plain(found: Survey) -> bool:
    """Upright, visible text, none of it printed over what came just before or painted out afterwards."""
    texts = found.texts
    if any(text.look != "plain" or text.quarter_turns for text in texts):
        return False
    for before, text in pairwise(each.box for each in texts):
        overlap = min(before.right, text.right) - max(before.left, text.left)
        if text.top < before.bottom and before.top < text.bottom and (overlap > 2 or text.left < before.left):
            return False
    return not any(_touch(box, text.box) for count, box in found.white_fills for text in texts[:count])


def _touch(one: Box, other: Box) -> bool:
    return one.left < other.right and other.left < one.right and one.top < other.middle < one.bottom


def _rows(glyphs: list[Piece], tables: list[Table], lines: list[Piece]) -> list[Row]:
    table_rows: list[Row] = []
    for table in tables:
        filled, glyphs = fill_table(table, glyphs)
        table_rows += filled
    rows = [join_row(row) for column in columns(glyphs, lines) for row in group_rows(column)]
    rows = [row for row in rows if row.text]
    return sorted(rows + table_rows, key=lambda row: row.box.top) if tables else rows


def _fault(result: PageText, found: Survey) -> Fault | None:
    if is_garbage("".join(row.text for row in result.rows)):
        return "garbled"
    if result.length > MOST_CHARACTERS_ON_A_SCAN or (result.ocr and result.rows):
        return None
    pictured = sum(box.area for box in found.pictures) / max(found.paper.area, 1)
    if pictured > (LARGE_PICTURE if result.rows else SMALL_PICTURE) or found.outline_segments > FEWEST_OUTLINE_SEGMENTS:
        return "scan"
    return None if result.rows else "blank"


def _is_written_on(page: pdfium.PdfPage) -> bool:
    """Typed notes, strike-outs and form fields lie above the page, outside its text."""
    kinds = set()
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, index)
        kinds.add(raw.FPDFAnnot_GetSubtype(annotation))
        raw.FPDFPage_CloseAnnot(annotation)
    return not kinds.isdisjoint(_WRITTEN_ON)
