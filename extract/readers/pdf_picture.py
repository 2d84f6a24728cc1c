"""A picture of a PDF's page, with a quotation marked on it."""

import io
from contextlib import closing

import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageDraw
from rapidfuzz import fuzz

from ...schema import TuoguanError
from ..fold import fold
from .layout import Box, Piece, group_rows
from .pdf import render
from .pdf_file import Pdf
from .pdf_glyphs import read_glyphs, reading_direction, turned
from .pdf_survey import survey
from .source import Unreadable

LONGER_SIDE = 1600
MARK = (255, 226, 110)
FEWEST_MATCHING = 4
CLOSE_MATCH = 85


def draw_page(data: bytes, page_number: int, quote: str) -> bytes:
    try:
        with closing(Pdf(data)) as document:
            if not 1 <= page_number <= document.page_count:
                raise Unreadable(f"there is no page {page_number}; choose one from 1 to {document.page_count}")
            with document.page(page_number) as page:
                picture = render(page, LONGER_SIDE).convert("RGB")
                marks = Image.new("RGB", picture.size, "white")
                to_pixels = pdfium.PdfPosConv(page, (0, 0, *picture.size, 0)).to_bitmap
                for box in _quoted_boxes(page, quote):
                    xs, ys = zip(to_pixels(box.left, -box.top), to_pixels(box.right, -box.bottom), strict=True)
                    ImageDraw.Draw(marks).rectangle((min(xs), min(ys), max(xs), max(ys)), MARK)
    except (Unreadable, pdfium.PdfiumError, ValueError, OverflowError) as error:
        raise TuoguanError(f"the page cannot be shown: {error}") from None
    output = io.BytesIO()
    ImageChops.multiply(picture, marks).save(output, "PNG")
    return output.getvalue()


def _quoted_boxes(page: pdfium.PdfPage, quote: str) -> list[Box]:
    """One box for each line of the quotation."""
    found = survey(page)
    with closing(page.get_textpage()) as text_page:
        glyphs = read_glyphs(text_page, found).visible
    direction = reading_direction(found)
    drawn = [Piece(text, turned(box, direction)) for text, box in glyphs if text.strip()]
    by_place = [glyph for row in group_rows(drawn) for glyph in row]
    wanted = fold("".join(quote.split()))
    # The wrapped cells of a table read in the order of drawing.
    matches = [order[_find(wanted, fold("".join(glyph.text for glyph in order)))] for order in (by_place, drawn)]
    boxes = []
    for row in group_rows(max(matches, key=len)):
        lefts, tops, rights, bottoms = zip(*(glyph.box for glyph in row), strict=True)
        boxes.append(turned(Box(min(lefts), min(tops), max(rights), max(bottoms)), -direction))
    return boxes


def _find(quote: str, text: str) -> slice:
    if (start := text.find(quote)) >= 0:
        return slice(start, start + len(quote))
    close = fuzz.partial_ratio_alignment(quote, text, score_cutoff=CLOSE_MATCH)
    if close and len(quote) <= len(text):
        return slice(close.dest_start, close.dest_end)
    # A sentence that crosses a page break: its start ends this page, or its end opens it, but for the margins.
    margin = 80
    for size in range(len(quote) - 1, FEWEST_MATCHING - 1, -1):
        start = max(
            text.rfind(quote[:size], max(0, len(text) - size - margin)), text.find(quote[-size:], 0, size + margin)
        )
        if start >= 0:
            return slice(start, start + size)
    return slice(0, 0)
