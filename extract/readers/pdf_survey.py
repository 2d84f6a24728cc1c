"""One quick pass over what a page draws: enough to tell a plain page from one that needs a look at each glyph."""

import ctypes
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from .layout import Box

WHITE = 0.94
PALE = 0.7
GREY = 0.4
SMALLEST_TYPE = 2.0
WATERMARK_TYPE = 28.0
MOST_TILT = 8.0
THICKEST_RULE = 3.0
_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_OUTLINED = (raw.FPDF_TEXTRENDERMODE_STROKE, raw.FPDF_TEXTRENDERMODE_STROKE_CLIP)

Look = Literal["plain", "unpainted", "hidden", "white", "pale", "watermark"]


@dataclass(slots=True)
class Text:
    """A text object: some glyphs with one font and colour."""

    handle: Any
    box: Box
    look: Look
    quarter_turns: int


@dataclass(slots=True)
class Survey:
    """Boxes are in the page's own space with y negated, so that they run from the top down."""

    paper: Box
    texts: list[Text] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    dark_fills: list[Box] = field(default_factory=list)
    white_fills: list[tuple[int, Box]] = field(default_factory=list)
    """Each with the number of texts that were drawn before it, and so may lie under it."""
    outline_segments: int = 0
    """Many of these and no text mean that the letters were turned into curves."""


def survey(page: pdfium.PdfPage) -> Survey:
    surveyor = _Surveyor(_box(*page.get_bbox()))
    handle = page.raw
    surveyor.visit((raw.FPDFPage_GetObject(handle, index) for index in range(raw.FPDFPage_CountObjects(handle))), None)
    return surveyor.found


def _box(left: float, bottom: float, right: float, top: float) -> Box:
    return Box(left, -top, right, -bottom)


class _Surveyor:
    """Calls PDFium directly and reuses its output buffers: the wrapper objects would treble the time."""

    def __init__(self, paper: Box) -> None:
        self.found = Survey(paper)
        self.floats = [ctypes.c_float() for _ in range(4)]
        self.channels = [ctypes.c_uint() for _ in range(4)]
        self.matrix = raw.FS_MATRIX()

    def visit(self, handles: Iterator[Any], outer: pdfium.PdfMatrix | None) -> None:
        left, bottom, right, top = self.floats
        for handle in handles:
            kind = raw.FPDFPageObj_GetType(handle)
            raw.FPDFPageObj_GetBounds(handle, left, bottom, right, top)
            bounds = left.value, bottom.value, right.value, top.value
            box = _box(*(outer.on_rect(*bounds) if outer else bounds))
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                if box.right > box.left:  # a space has no ink
                    self._text(handle, box, outer)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(handle, box, outer)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self.found.pictures.append(box)
            elif kind == raw.FPDF_PAGEOBJ_SHADING:
                self.found.dark_fills.append(box)
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                inner = [raw.FPDFFormObj_GetObject(handle, at) for at in range(raw.FPDFFormObj_CountObjects(handle))]
                self.visit(iter(inner), self._matrix(handle, outer))

    def _matrix(self, handle: Any, outer: pdfium.PdfMatrix | None) -> pdfium.PdfMatrix:
        raw.FPDFPageObj_GetMatrix(handle, self.matrix)
        own = pdfium.PdfMatrix.from_raw(self.matrix)
        return own.multiply(outer) if outer else own

    def _lightness(self, handle: Any, *, stroke: bool = False) -> float:
        """On white paper: 0 is black, and 1 is white or wholly transparent."""
        red, green, blue, alpha = self.channels
        if not (raw.FPDFPageObj_GetStrokeColor if stroke else raw.FPDFPageObj_GetFillColor)(handle, *self.channels):
            return 0.0
        return 1 - alpha.value / 255 * (1 - (0.3 * red.value + 0.59 * green.value + 0.11 * blue.value) / 255)

    def _text(self, handle: Any, box: Box, outer: pdfium.PdfMatrix | None) -> None:
        raw.FPDFPageObj_GetMatrix(handle, self.matrix)
        matrix = self._matrix(handle, outer) if outer else self.matrix
        raw.FPDFTextObj_GetFontSize(handle, self.floats[0])
        # A size of 1 or less may be that of a Type 3 font, whose glyphs bring their own scale.
        size = max(abs(self.floats[0].value) * math.hypot(matrix.c, matrix.d), min(box.height, box.right - box.left))
        angle = math.degrees(math.atan2(matrix.b, matrix.a))
        turns = round(angle / 90)
        mode = raw.FPDFTextObj_GetTextRenderMode(handle)
        lightness = self._lightness(handle, stroke=mode in _OUTLINED)
        paper = self.found.paper
        on_paper = (
            box.right > paper.left and box.left < paper.right and box.bottom > paper.top and box.top < paper.bottom
        )
        look: Look = "plain"
        if mode in _UNPAINTED:
            look = "unpainted"
        elif abs(angle - 90 * turns) > MOST_TILT:
            look = "watermark"
        elif size < SMALLEST_TYPE or not on_paper:
            look = "hidden"
        elif lightness > WHITE:
            look = "white"
        elif lightness > PALE or (lightness > GREY and size > WATERMARK_TYPE):
            look = "watermark" if size > WATERMARK_TYPE else "pale"
        self.found.texts.append(Text(handle, box, look, turns % 4))

    def _path(self, handle: Any, box: Box, outer: pdfium.PdfMatrix | None) -> None:
        if min(box.height, box.right - box.left) <= THICKEST_RULE:
            self.found.rules.append(box)
            return
        filled, stroked = ctypes.c_int(), ctypes.c_int()
        raw.FPDFPath_GetDrawMode(handle, filled, stroked)
        segments = raw.FPDFPath_CountSegments(handle)
        if stroked.value and segments < 1000:
            self.found.rules += self._straight_strokes(handle, segments, self._matrix(handle, outer))
        if not filled.value:
            return
        lightness = self._lightness(handle)
        if lightness < PALE + 0.1:
            self.found.dark_fills.append(box)
            self.found.outline_segments += segments if segments > 5 else 0
        elif lightness > WHITE and segments <= 5 and not raw.FPDFPageObj_HasTransparency(handle):
            self.found.white_fills.append((len(self.found.texts), box))

    def _straight_strokes(self, handle: Any, segments: int, matrix: pdfium.PdfMatrix) -> Iterator[Box]:
        x, y = self.floats[:2]
        last = (0.0, 0.0)
        for index in range(segments):
            segment = raw.FPDFPath_GetPathSegment(handle, index)
            raw.FPDFPathSegment_GetPoint(segment, x, y)
            point = matrix.on_point(x.value, y.value)
            (left, right), (bottom, top) = sorted((last[0], point[0])), sorted((last[1], point[1]))
            if raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_LINETO and min(right - left, top - bottom) < 1:
                yield _box(left, bottom, right, top)
            last = point
