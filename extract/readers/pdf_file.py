"""Open a PDF, or say why it cannot be opened. All use of PDFium starts here."""

import re
import threading
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from . import limits
from .source import Unreadable

_LOCK = threading.RLock()
"""PDFium is not thread-safe, even on different documents."""
_STREAM = re.compile(rb"stream\r?\n(?=[xhXH8(])")
_STRING = re.compile(rb"<([0-9A-Fa-f]++)>|\(([^()]*+)\)")
_AGAIN = "copy or download it again"


@contextmanager
def open_pdf(data: bytes) -> Iterator[pdfium.PdfDocument]:
    # PDFium would mend a file that is cut off, and give the pages that are left without a word.
    end = data.rfind(b"%%EOF")
    if end < 0 or re.search(rb"\d obj\b", data[end : end + 4096]):
        raise Unreadable(f"the PDF is cut off; {_AGAIN}")
    with _LOCK:
        try:
            document = pdfium.PdfDocument(data)
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise Unreadable("the PDF is locked with a password; open it and save a copy without one") from None
            raise Unreadable(f"the PDF is damaged or has no pages; {_AGAIN}") from None
    try:
        yield document
    finally:
        with _LOCK:
            document.close()


def count_pages(document: pdfium.PdfDocument) -> int:
    with _LOCK:
        return len(document)


@contextmanager
def open_page(document: pdfium.PdfDocument, number: int) -> Iterator[pdfium.PdfPage]:
    """Holds the lock. What is made from the page must be closed too, or the collector frees it in another thread."""
    with _LOCK, closing(document[number - 1]) as page:
        yield page


def check_streams(data: bytes) -> None:
    """PDFium unpacks and lays out a whole page at once, so the limits are first checked on the bare streams."""
    unpacked = characters = 0
    view = memoryview(data)
    for stream in _STREAM.finditer(data):
        if b"/Image" in data[max(0, stream.start() - 1000) : stream.start()].rpartition(b" obj")[2]:
            continue
        for chunk in _inflate(view[stream.end() :]):
            unpacked += len(chunk)
            limits.check_unpacked_bytes(unpacked)
            # No ordinary agreement gets this far, so none pays for the count.
            if unpacked > limits.MOST_CHARACTERS and (len(chunk) > limits.MEGABYTE or b"BT" in chunk):
                characters += _fewest_characters(chunk)
                limits.check_characters(characters)


def _inflate(data: memoryview) -> Iterator[bytes]:
    inflater = zlib.decompressobj()
    for start in range(0, len(data), 8192):
        try:
            yield inflater.decompress(data[start : start + 8192])
        except zlib.error:
            return
        if inflater.eof:
            return


def _fewest_characters(content: bytes) -> int:
    """Too low rather than too high: each character is taken to have two bytes."""
    if not re.search(rb"[)>\]] ?T[jJ]\s", content):
        return 0
    strings = _STRING.findall(content)
    return sum(len(digits) // 4 + (len(text) - 3 * text.count(b"\\")) // 2 for digits, text in strings)
