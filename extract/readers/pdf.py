"""A whole PDF: its pages' text, OCR for the pages that have none, and a word about each page that was not read."""

from collections.abc import Iterator
from contextlib import closing

import pypdfium2 as pdfium
from PIL.Image import Image

from ...schema import Notice
from . import limits, notices, ocr
from .layout import mark_margins, mark_runs_on
from .pdf_file import Pdf, check_streams
from .pdf_page import Fault, PageText, read_page
from .pdf_tables import join_across_pages, unfold
from .source import Source, Unreadable


def read_pdf(data: bytes) -> Source:
    with closing(Pdf(data)) as document:
        limits.check_pages(document.page_count)
        check_streams(data)
        pages: dict[int, PageText] = {}
        characters = 0
        for number in range(1, document.page_count + 1):
            pages[number] = _read_page(document, number)
            characters += pages[number].length
            limits.check_characters(characters)
        garbled = _numbers(pages, "garbled")
        if (wanted := _numbers(pages, "scan", "garbled")) and ocr.is_installed():
            for number in ocr.with_progress(wanted):
                _recognise(document, number, pages[number])
    _refuse_if_mostly_unread(pages)
    return _source(pages, garbled)


def render(page: pdfium.PdfPage, longer_side: int) -> Image:
    with closing(page.render(scale=longer_side / max(*page.get_size(), 1))) as bitmap:  # pyright: ignore[reportArgumentType]
        return bitmap.to_pil().copy()


def _read_page(document: Pdf, number: int) -> PageText:
    try:
        with document.page(number) as page:
            return read_page(page)
    except (pdfium.PdfiumError, ValueError, OverflowError):  # a damaged page may place text at infinity
        return PageText(fault="damaged")


def _recognise(document: Pdf, number: int, result: PageText) -> None:
    with document.page(number) as page:
        picture = render(page, ocr.LONGER_SIDE)
    rows = ocr.recognise(picture)
    # Where OCR finds no more than the page's own text, the picture was only an ornament.
    if sum(len(row.text) for row in rows) > 1.1 * result.length:
        result.rows, result.ocr, result.fault = rows, True, None
    elif result.fault == "scan":
        result.fault = None if result.rows else "blank"


def _numbers(pages: dict[int, PageText], *faults: Fault) -> list[int]:
    return [number for number, page in pages.items() if page.fault in faults]


def _causes() -> dict[Fault, str]:
    remedy = "ask for the Word file" if ocr.is_installed() else notices.GET_OCR
    return {
        "scan": f"scanned, with no text layer; {remedy}",
        "garbled": f"the text layer is garbage, as its fonts have no usable character map; {remedy}",
        "damaged": "the PDF is damaged; copy or download it again",
    }


def _refuse_if_mostly_unread(pages: dict[int, PageText]) -> None:
    unread = _numbers(pages, "scan", "garbled", "damaged")
    if 2 * len(unread) > len(pages) - len(_numbers(pages, "blank")):
        fault, cause = max(_causes().items(), key=lambda item: len(_numbers(pages, item[0])))
        raise Unreadable(notices.unread_pages(_numbers(pages, fault), cause).message)


def _source(pages: dict[int, PageText], garbled: list[int]) -> Source:
    for number, page in pages.items():
        for row in page.rows:
            row.page, row.ocr = number, page.ocr
    rows = [page.rows for page in pages.values()]
    mark_margins(rows)
    join_across_pages(rows)
    mark_runs_on(rows)
    lines = [part.line() for page in rows for row in page for part in unfold(row)]
    aside = [text for page in pages.values() for text in page.hidden + page.watermarks]
    return Source(lines, list(_notices(pages, garbled)), list(dict.fromkeys(aside)))


def _notices(pages: dict[int, PageText], garbled: list[int]) -> Iterator[Notice]:
    for fault, cause in _causes().items():
        if numbers := _numbers(pages, fault):
            yield notices.unread_pages(numbers, cause)
    for notice, numbers in (
        (notices.blank_pages, _numbers(pages, "blank")),
        (notices.garbled_text, [number for number in garbled if pages[number].ocr]),
        (notices.ocr, [number for number, page in pages.items() if page.ocr]),
        (notices.annotations, [number for number, page in pages.items() if page.annotated]),
        (notices.unread_pictures, [number for number, page in pages.items() if page.unread_pictures]),
    ):
        if numbers:
            yield notice(numbers)
    if hidden := [text for page in pages.values() for text in page.hidden]:
        yield notices.hidden_text(hidden)
    if lost := sum(row.text.count("\ufffd") for page in pages.values() for row in page.rows):
        yield notices.lost_characters(lost)
