"""Scans, read offline with the `ocr` extra."""

import importlib.util
import io
import multiprocessing
import os
import sys
import threading
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import Any

from PIL import Image, ImageOps

from . import limits, notices
from .layout import Box, Piece, Row, columns, group_rows, join_row, mark_margins, mark_runs_on
from .source import Source, Unreadable

LONGER_SIDE = 2000
"""In pixels: 170 dpi for A4, and the most that the engine takes."""
SURE = 0.85
_LOCK = threading.Lock()


def is_installed() -> bool:
    return all(importlib.util.find_spec(name) for name in ("rapidocr", "onnxruntime"))


@cache
def _engine() -> Any:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    try:
        import rapidocr
    except ImportError as error:
        raise Unreadable(f"OCR did not start ({error.name or 'a library'} is missing); {notices.GET_OCR}") from None
    # The direction classifier loses lines. Models are named, or the engine may try to download them.
    settings: dict[str, Any] = {"Global.use_cls": False, "Global.log_level": "critical", "Global.text_score": 0.0}
    if multiprocessing.parent_process():  # each worker would otherwise start a thread for every core
        settings["EngineConfig.onnxruntime.intra_op_num_threads"] = 2
    for stage in ("Det", "Cls", "Rec"):
        models = sorted((Path(rapidocr.__file__).parent / "models").glob(f"*_{stage.lower()}*.onnx"))
        if not models:
            raise Unreadable(f"the OCR models are missing; {notices.GET_OCR}")
        settings[f"{stage}.model_path"] = str(models[-1])
    return rapidocr.RapidOCR(params=settings)


def with_progress(pages: list[int]) -> Iterable[int]:
    """Only the process and thread that own the terminal draw a bar."""
    in_front = multiprocessing.parent_process() is None and threading.current_thread() is threading.main_thread()
    if not (in_front and sys.stderr and sys.stderr.isatty()):
        return pages
    from rich.console import Console
    from rich.progress import track

    return track(pages, f"OCR of {len(pages)} pages", console=Console(stderr=True), transient=True)


def recognise(picture: Image.Image) -> list[Row]:
    """The lines of one page. One that was scanned sideways or upside down is turned until it reads well."""
    best, best_score = [], -1.0
    for angle in (0, 180, 90, 270):
        found, score = _detect(picture.rotate(angle, expand=True))
        if score > best_score:
            best, best_score = found, score
        if score > SURE or not found:
            break
    # In points, as if the page were A4, like the rows of the pages that have text.
    pieces = _straighten(best, 842 / max(picture.size))
    return [_join(row) for column in columns(pieces, pieces) for row in group_rows(column)]


def _detect(picture: Image.Image) -> tuple[list[tuple[str, Any]], float]:
    """Each text with its four corners, and how well the page reads the way up that it is."""
    with _LOCK:
        result = _engine()(picture.convert("RGB"))
    if getattr(result, "txts", None) is None:
        return [], 0.0
    found, sure, total = [], 0.0, 1.0
    for text, corners, score in zip(result.txts, result.boxes.tolist(), result.scores, strict=True):
        width, height = corners[1][0] - corners[0][0], corners[3][1] - corners[0][1]
        total += max(width, height)
        sure += score * max(width, height) if 1.5 * width > height else 0
        # A speck gives one doubtful character. A doubtful line is kept: to lose it would be worse.
        if text.strip() and (score > 0.5 or len(text) > 3):
            found.append((text.strip(), corners))
    return found, sure / total


def _straighten(found: list[tuple[str, Any]], scale: float) -> list[Piece]:
    """Take out the slant of a page that lay askew in the scanner."""
    slopes = [(c[1][1] - c[0][1]) / max(c[1][0] - c[0][0], 1) for text, c in found if len(text) > 10]
    slope = median(slopes) if slopes else 0.0
    pieces = []
    for text, corners in found:
        xs = sorted((x + slope * y) * scale for x, y in corners)
        ys = sorted((y - slope * x) * scale for x, y in corners)
        pieces.append(Piece(text, Box(xs[0], (ys[0] + ys[1]) / 2, xs[3], (ys[2] + ys[3]) / 2)))
    return pieces


def _join(pieces: list[Piece]) -> Row:
    row = join_row(pieces)
    gaps = [after.box.left - before.box.right for before, after in pairwise(pieces)]
    if len(gaps) > 1 and min(gaps) > row.box.height:
        row.text = "\t".join(piece.text for piece in pieces)
    return row


def read_picture(data: bytes) -> Source:
    """A photograph or a scanner's own file: PNG, JPEG, or TIFF with any number of pages."""
    if not is_installed():
        raise Unreadable(f"this is a picture, with no text layer; {notices.GET_OCR}")
    pages: list[list[Row]] = []
    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF")) as file:
            count = getattr(file, "n_frames", 1) if file.format == "TIFF" else 1
            limits.check_pages(count)
            for number in with_progress(list(range(1, count + 1))):
                file.seek(number - 1)
                limits.check_unpacked_bytes(file.width * file.height * 4)
                picture = ImageOps.contain(ImageOps.exif_transpose(file).convert("RGBA"), (LONGER_SIDE, LONGER_SIDE))
                pages.append(recognise(Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)))
    except (OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError):
        raise Unreadable("the picture is cut off, damaged or too large; scan it again, as a PDF") from None
    for number, rows in enumerate(pages, 1):
        for row in rows:
            row.page, row.ocr = number, True
    mark_margins(pages)
    mark_runs_on(pages)
    found = [notices.ocr(list(range(1, count + 1)))]
    if blank := [number for number, rows in enumerate(pages, 1) if not rows]:
        found.append(notices.blank_pages(blank))
    return Source([row.line() for rows in pages for row in rows], found)
