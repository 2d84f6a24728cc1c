"""An agreement as a Word file that is fit to send."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import takewhile

from ...schema import Agreement
from ..labels import load_labels
from .contents import contents_field
from .layout import agreement_lines, has_cover
from .package import package, w
from .writer import Comment, Line, Piece, Writer


def agreement_docx(agreement: Agreement, comments: Iterable[Comment] = (), *, keep_contents: bool = False) -> bytes:
    """The agreement with a cover, heading styles, real tables and page numbers. Clause numbers are typed text.

    Its contents page is built afresh from the chapters, as a field. With `keep_contents` the text stays exactly as
    it was read, which is what a reviewer of that text needs.
    """
    lines = agreement_lines(agreement)
    parts = [agreement.clause(paragraph.clause).part for paragraph in agreement.paragraphs]
    cover_size = len(list(takewhile(lambda part: part == "cover", parts)))
    writer = Writer(comments)
    if keep_contents or not any(line.style == "Heading1" for line in lines):
        return package(writer.last_blocks(lines), writer.comments(), cover=has_cover(agreement))

    rest = [
        replace(line, bookmark=f"_Toc{line.start:09}") if line.style == "Heading1" else _with_room_for_a_date(line)
        for line, part in zip(lines[cover_size:], parts[cover_size:], strict=True)
        if part != "contents"
    ]
    rest[0] = replace(rest[0], new_page=True)
    contents = contents_field(rest, pages_before=1 if cover_size else 0)
    body = [*writer.blocks(lines[:cover_size]), *contents, *writer.last_blocks(rest)]
    return package(body, writer.comments(), cover=has_cover(agreement), settings=[w("updateFields", val="true")])


def scan_comments(shown: Agreement, sources: Iterable[Agreement], lang: str) -> list[Comment]:
    """On the title of the agreement that is shown, a warning for each source that was read by OCR."""
    t, end = load_labels(lang), shown.paragraphs[0].end if shown.paragraphs else 0
    scans = (source for source in sources if any(page.ocr for page in source.pages))
    return [Comment(0, end, scan.name + t("format", "colon") + t("notice", "ocr")) for scan in scans]


def _with_room_for_a_date(line: Line) -> Line:
    """Cleaning took the blanks out of 签订日： 年 月 日, and the date is to be written in by hand."""
    text = re.sub("(?<=[：:])年月日?$", lambda blank: "".join("\u3000\u3000" + unit for unit in blank[0]), line.text)
    return line if text == line.text else replace(line, pieces=(Piece(text),))
