"""Plain text and Markdown, in any encoding that Chinese files come in."""

import codecs
import re

from ...schema import Notice
from . import limits, notices
from .legible import odd_share
from .source import Line, Source, Unreadable

SAMPLE_BYTES = 64 * 1024
MOST_ODD = 0.2
"""Text in its own encoding has under 0.02 of odd characters, and random bytes have over 0.3 in any."""
MOST_DAMAGED = 0.01
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ENCODINGS = ("utf-8", "gb18030", "cp950", "big5hkscs", "utf-16-le", "utf-16-be")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b\x7f]")
_LINE_END = re.compile(r"\r\r\n|\r\n|[\n\r\v\x1c-\x1e\x85\u2028\u2029]")
_BINARY = "this is a binary file, or text in an unknown encoding; give a PDF, a Word file, a web page or UTF-8 text"


def sample(data: bytes, encoding: str) -> str:
    return codecs.getincrementaldecoder(encoding)("replace").decode(data[:SAMPLE_BYTES])


def find_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # A web page may open with more ASCII than a sample holds.
    first = re.search(rb"[^\t-~]", data)
    data = data[max(0, first.start() - 1) // 2 * 2 :][:SAMPLE_BYTES] if first else b""
    # Hardly anything but UTF-8 is valid UTF-8, so it wins in any language.
    if not re.search(r"[\x00-\x08\ufffd]", sample(data, "utf-8")):
        return "utf-8"
    oddness = {encoding: odd_share(sample(data, encoding)) for encoding in _ENCODINGS}
    encoding = min(oddness, key=oddness.__getitem__)
    if oddness[encoding] > MOST_ODD:
        raise Unreadable(_BINARY)
    return encoding


def decode(data: bytes, encoding: str) -> tuple[str, list[Notice]]:
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    text = decoder.decode(data)
    if decoder.decode(b"", final=True):
        raise Unreadable("the file is cut off in the middle of a character; copy or download it again")
    text, controls = _CONTROL.subn("", text)
    lost = text.count("\ufffd")
    if controls + lost > 2 + MOST_DAMAGED * len(text):
        raise Unreadable(_BINARY)
    return text, [notices.lost_characters(lost)] if lost else []


def read_text(data: bytes, encoding: str) -> Source:
    # No character takes more than four bytes.
    limits.check_characters(len(data) // 4 - 1)
    text, found = decode(data, encoding)
    limits.check_characters(len(text))
    pages = text.rstrip().split("\f")
    limits.check_pages(len(pages))
    paged = "\f" in text
    lines = [
        Line(line, number if paged else None)
        for number, page in enumerate(pages, 1)
        for line in _LINE_END.split(page.rstrip("\r\n"))
    ]
    return Source(lines, found)
