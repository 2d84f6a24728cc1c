"""Open a PDF, or say why it cannot be opened. All use of PDFium starts here."""

import re
import threading
import zlib
from base64 import a85decode
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import accumulate

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from . import limits
from .source import Unreadable

_LOCK = threading.Lock()
"""PDFium is not thread-safe, even on different documents."""
_STREAM = re.compile(rb"stream(?<!endstream)\r?\n")
_MOST_ASCII85 = 50_000
"""It is slow to decode, and a page's text takes less than this."""
_STRING = re.compile(rb"<([0-9A-Fa-f]++)>|\(([^()]*+)\)")
_PAGES_KEPT_OPEN = 4
"""PDFium forgets a font when the last page that uses it is closed, and loading it again is slow."""
_AGAIN = "copy or download it again"


class Pdf:
    """To be used with `closing`, so that the collector never frees a page in another thread, outside the lock."""

    def __init__(self, data: bytes) -> None:
        # PDFium would mend a file that is cut off, and give the pages that are left without a word.
        end = data.rfind(b"%%EOF")
        if end < 0 or re.search(rb"\d obj\b", data[end : end + 4096]):
            raise Unreadable(f"the PDF is cut off; {_AGAIN}")
        with _LOCK:
            try:
                self._document = pdfium.PdfDocument(data)
            except pdfium.PdfiumError as error:
                if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                    raise Unreadable("the PDF is locked with a password; open it and save a copy without one") from None
                raise Unreadable(f"the PDF is damaged or has no pages; {_AGAIN}") from None
            self.page_count = len(self._document)
        self._open_pages: list[pdfium.PdfPage] = []

    @contextmanager
    def page(self, number: int) -> Iterator[pdfium.PdfPage]:
        """Holds the lock."""
        with _LOCK:
            self._open_pages.append(self._document[number - 1])
            if len(self._open_pages) > _PAGES_KEPT_OPEN:
                self._open_pages.pop(0).close()
            yield self._open_pages[-1]

    def close(self) -> None:
        with _LOCK:
            while self._open_pages:
                self._open_pages.pop().close()
            self._document.close()


def check_streams(data: bytes) -> None:
    """PDFium unpacks and lays out a whole page at once, so the limits are first checked on the bare streams."""
    unpacked = 0
    for chunk in _unpacked(data):
        unpacked += len(chunk)
        limits.check_unpacked_bytes(unpacked)
    if unpacked > limits.MOST_CHARACTERS:
        # Too few rather than too many: unless the file plainly has no such font, each character has two bytes.
        width = 2 if b"/Type0" in data or b"/ObjStm" in data else 1
        for shown in accumulate(map(_bytes_shown, _unpacked(data))):
            limits.check_characters(shown // width)


def _unpacked(data: bytes) -> Iterator[bytes]:
    """The file's streams, but for pictures, a few megabytes at most at a time."""
    end = 0
    while stream := _STREAM.search(data, end):
        dictionary = data[max(end, stream.start() - 1000) : stream.start()].rpartition(b" obj")[2]
        end = data.find(b"endstream", stream.end())
        if end < 0:
            return
        packed = memoryview(data)[stream.end() : end]
        with suppress(zlib.error, ValueError):
            if b"/Image" in dictionary:
                continue
            if b"/ASCII85Decode" in dictionary:
                packed = a85decode(bytes(packed[:_MOST_ASCII85]).partition(b"~")[0])
            deflated = b"/FlateDecode" in dictionary
            inflate, step = (zlib.decompressobj().decompress, 8192) if deflated else (bytes, limits.MEGABYTE)
            yield from (inflate(packed[start : start + step]) for start in range(0, len(packed), step))


def _bytes_shown(content: bytes) -> int:
    if not re.search(rb"[)>\]] ?T[jJ]\s", content):
        return 0
    strings = _STRING.findall(re.sub(rb"\\(?:[0-7]{1,3}|.)", b"-", content))
    return sum(len(digits) // 2 + len(text) for digits, text in strings)
