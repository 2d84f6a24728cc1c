"""Bytes to lines, whatever the format."""

from .source import Line, Source


def read(data: bytes, name: str) -> Source:
    if data.startswith(b"%PDF"):
        import pypdfium2

        pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(data)]
        return Source([Line(line, number) for number, page in enumerate(pages, 1) for line in page.splitlines()])
    return Source([Line(line) for line in data.decode("utf-8-sig").splitlines()])


__all__ = ["Line", "Source", "read"]
