"""Open a file, tell its format by its content, and hand it to the reader for that format."""

from pathlib import Path

from ...schema import TuoguanError
from . import limits
from .legacy import COMPOUND_FILE, read_compound_file, read_converted, read_rtf
from .source import Source, Unreadable
from .text import find_encoding, read_text, sample
from .web import is_web_archive, is_web_page, read_web_archive, read_web_page
from .word import read_word
from .word_package import open_zip

_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*")


def read_bytes(path: str | Path) -> bytes:
    path = Path(path)
    try:
        if path.is_dir():
            raise Unreadable("this is a folder; name a file in it")
        size = path.stat().st_size
        limits.check_bytes(size)
        with path.open("rb") as file:
            # A pipe has no size.
            data = file.read() if size else file.read(limits.MOST_BYTES + 1)
        limits.check_bytes(len(data))
    except Unreadable as error:
        raise TuoguanError(f"{path}: {error}") from None
    except (FileNotFoundError, NotADirectoryError):
        raise TuoguanError(f"{path}: no such file; check the name and the folder") from None
    except PermissionError:
        raise TuoguanError(f"{path}: permission denied; close it in other programs, or ask for access") from None
    except OSError as error:
        raise TuoguanError(f"{path}: {error.strerror}; copy the file to a local folder and try again") from None
    return data


def read(data: bytes, name: str) -> Source:
    """The lines of a document. `name` is for messages alone."""
    try:
        if not data:
            raise Unreadable("the file is empty; copy or download it again")
        limits.check_bytes(len(data))
        source = _read_by_content(data)
        if not any(line.text.strip() for line in source.lines):
            raise Unreadable("the file is empty of text; check that it is the right file")
    except Unreadable as error:
        raise TuoguanError(f"{name}: {error}") from None
    return source


def page_image(pdf_bytes: bytes, page_number: int, quote: str) -> bytes:
    """A PNG of the page, counted from 1, with the words of `quote` marked where the page's text has them."""
    from .pdf_picture import draw_page

    return draw_page(pdf_bytes, page_number, quote)


def _read_by_content(data: bytes) -> Source:
    # PDFium and Pillow are imported only for the files that need them.
    if data.startswith(b"%PDF") or (b"%PDF-" in data[:1024] and b"%%EOF" in data[-1024:] and data[:2] != b"PK"):
        from .pdf import read_pdf

        return read_pdf(data)
    if data.startswith(_PICTURES):
        from .ocr import read_picture

        return read_picture(data)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        if data[30:77] == b"mimetypeapplication/vnd.oasis.opendocument.text":
            open_zip(data)
            return read_converted(data, "writer8")
        return read_word(data)
    if data.startswith(COMPOUND_FILE):
        return read_compound_file(data)
    if data.startswith(b"{\\rtf"):
        return read_rtf(data)
    encoding = find_encoding(data)
    opening = sample(data, encoding)
    if is_web_archive(opening):
        return read_web_archive(data)
    return read_web_page(data, encoding) if is_web_page(opening) else read_text(data, encoding)
