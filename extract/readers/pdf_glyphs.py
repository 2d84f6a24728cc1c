"""The slow, careful way through a page: glyph by glyph, leaving out what is not part of the text."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import groupby

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from .layout import Box, Piece
from .legible import is_chinese
from .pdf_survey import Look, Survey

OVERPRINT = 0.4
"""A glyph is a copy if the same one stands within this share of its width."""


@dataclass(slots=True)
class Glyphs:
    visible: list[Piece] = field(default_factory=list)
    hidden: list[str] = field(default_factory=list)
    watermarks: list[str] = field(default_factory=list)


def turned(box: Box, quarter_turns: int) -> Box:
    """The box as it lies once text that is turned so far to the left has been set upright."""
    for _ in range(quarter_turns % 4):
        box = Box(-box.bottom, box.left, -box.top, box.right)
    return box


def reading_direction(found: Survey) -> int:
    """The quarter turns of most of the page's text."""
    if not any(text.quarter_turns for text in found.texts):
        return 0
    ink: Counter[int] = Counter()
    for text in found.texts:
        if text.look in ("plain", "unpainted"):
            ink[text.quarter_turns] += round(text.box.height + text.box.right - text.box.left)
    return max(ink, key=ink.__getitem__, default=0)


def has_ocr_layer(found: Survey) -> bool:
    """A scanner lays the text that it has recognised over the picture, unpainted."""
    unpainted = sum(text.look == "unpainted" for text in found.texts)
    pictured = sum(box.area for box in found.pictures) > found.paper.area / 2
    return pictured and 2 * unpainted > len(found.texts)


def glyph_box(text_page: pdfium.PdfTextPage, index: int) -> Box:
    """The glyph's whole cell, which unlike its ink is the same for `一` and `国`."""
    cell = raw.FS_RECTF()
    raw.FPDFText_GetLooseCharBox(text_page.raw, index, cell)
    return Box(cell.left, -cell.top, cell.right, -cell.bottom)


def read_glyphs(text_page: pdfium.PdfTextPage, found: Survey) -> Glyphs:
    """Boxes are those of the survey: not yet turned upright."""
    looks = _looks(found)
    drawn = _drawn_glyphs(text_page, {bytes(text.handle): order for order, text in enumerate(found.texts)})
    runs: list[tuple[Look, list[Piece]]] = []
    for order, group in groupby(drawn, lambda glyph: glyph[0]):
        covers = [box for drawn_before, box in found.white_fills if order is not None and order < drawn_before]
        look, pieces = "plain" if order is None else looks[order], [piece for _, piece in group]
        if covered := [piece for piece in pieces if covers and any(box.holds(piece.box) for box in covers)]:
            runs.append(("hidden", covered))
            pieces = [piece for piece in pieces if piece not in covered]
        if pieces:
            runs.append((look, pieces))

    glyphs = Glyphs([piece for look, pieces in runs if look == "plain" for piece in pieces])
    marks = _pale_watermarks([pieces for look, pieces in runs if look == "pale"], glyphs.visible)
    runs = [("watermark" if look == "pale" and _text(pieces) in marks else look, pieces) for look, pieces in runs]
    for look, group in groupby(runs, lambda run: run[0]):
        parts = [pieces for _, pieces in group]
        if look == "pale":
            glyphs.visible += [piece for pieces in parts for piece in pieces]
        elif look != "plain":
            texts = list(map(_text, parts))
            # Copies of a watermark are listed once, and a text that was drawn glyph by glyph is put together.
            text = "".join(texts if min(map(len, texts)) < 2 else dict.fromkeys(texts))
            (glyphs.watermarks if look == "watermark" else glyphs.hidden).extend([text] if text else [])
    glyphs.visible = _without_copies(glyphs.visible)
    return glyphs


def _text(pieces: list[Piece]) -> str:
    return "".join(piece.text for piece in pieces).strip()


def _looks(found: Survey) -> list[Look]:
    """Settle each text object as plain, pale, hidden or a watermark, now that the whole page is known."""
    direction, ocr_layer = reading_direction(found), has_ocr_layer(found)
    backgrounds = found.dark_fills + found.pictures
    looks: list[Look] = []
    for text in found.texts:
        look = text.look
        if look == "unpainted":
            look = "plain" if ocr_layer else "hidden"
        elif look == "white":
            look = "plain" if any(box.holds(text.box) for box in backgrounds) else "hidden"
        looks.append("watermark" if look != "hidden" and text.quarter_turns != direction else look)
    return looks


def _drawn_glyphs(text_page: pdfium.PdfTextPage, orders: dict[bytes, int]) -> list[tuple[int | None, Piece]]:
    """Each glyph with the place of its text object in the survey.

    Read one by one, because offsets in the page's string drift from glyph indexes after a character such as 𠮷.
    """
    handle = text_page.raw
    glyphs: list[tuple[int | None, Piece]] = []
    unmapped: list[int] = []
    for index in range(text_page.count_chars()):
        if raw.FPDFText_IsGenerated(handle, index):
            continue
        code = raw.FPDFText_GetUnicode(handle, index)
        if 0xD800 <= code < 0xDC00 and 0xDC00 <= (low := raw.FPDFText_GetUnicode(handle, index + 1)) < 0xE000:
            code = 0x10000 + (code - 0xD800) * 0x400 + low - 0xDC00
        elif 0xD800 <= code < 0xE000:
            continue
        if raw.FPDFText_HasUnicodeMapError(handle, index):
            unmapped.append(len(glyphs))
        if code == 2 and raw.FPDFText_IsHyphen(handle, index):
            code = ord("-")
        char = " " if code in (9, 10, 13) else chr(code) if 32 <= code < 0x110000 else "\ufffd"
        order = orders.get(bytes(raw.FPDFText_GetTextObject(handle, index)))
        glyphs.append((order, Piece(char, glyph_box(text_page, index))))
    # For a glyph that its font does not map, PDFium gives the glyph's code. In a few fonts that is its Unicode.
    if not is_chinese("".join(glyphs[at][1].text for at in unmapped)):
        for at in unmapped:
            order, piece = glyphs[at]
            glyphs[at] = order, Piece(" " if order is None else "\ufffd", piece.box)
    return glyphs


def _pale_watermarks(runs: list[list[Piece]], plain: list[Piece]) -> set[str]:
    """Small pale text is a watermark if it is tiled or lies across other text. Otherwise it is only pale."""
    if not runs:
        return set()
    taken = {(round(box.left / 6), round(box.middle / 6)) for text, box in plain if text.strip()}

    def crosses(pieces: list[Piece]) -> bool:
        return 3 * sum((round(box.left / 6), round(box.middle / 6)) in taken for _, box in pieces) > len(pieces)

    counts = Counter(map(_text, runs))
    return {_text(run) for run in runs if crosses(run) or (counts[_text(run)] > 2 and len(_text(run)) > 3)}


def _without_copies(glyphs: list[Piece]) -> list[Piece]:
    """Fake bold draws a glyph twice, almost in one place. The two zeros of 100 are a whole width apart."""
    kept: set[int] = set()
    seen: defaultdict[str, list[Box]] = defaultdict(list)
    for glyph in sorted(glyphs, key=lambda glyph: glyph.box.top):
        text, box = glyph
        reach = OVERPRINT * min(box.right - box.left, box.height)
        if not _has_twin(box, seen[text], reach):
            seen[text].append(box)
            kept.add(id(glyph))
    return [glyph for glyph in glyphs if id(glyph) in kept]


def _has_twin(box: Box, above: list[Box], reach: float) -> bool:
    for other in above[:-200:-1]:
        if box.top - other.top >= reach:
            return False
        if abs(other.left - box.left) < reach:
            return True
    return False
