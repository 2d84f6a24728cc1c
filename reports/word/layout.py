"""Choose a style of styles.xml for each paragraph of an agreement."""

import re
from dataclasses import replace

from ...schema import Agreement, Paragraph
from .writer import ROW, Line, Piece

_DEEPEST_HEADING, _DEEPEST_INDENT = 3, 6
# Front matter that outgrows these is running text, which would look absurd in a cover's large type.
_MOST_COVER_LINES, _LONGEST_COVER_LINE = 12, 60
_TITLE = re.compile(r"[^：:]*(基金|[协協][议議]|合同|[说說]明[书書])([（(][^：:]*[）)])?")
_CONTENTS_TITLE = re.compile(r"目\s*[录錄次]")
_OWN_PAGE = ("contents", "signatures", "annex")


def agreement_lines(agreement: Agreement) -> list[Line]:
    """One line for each paragraph, in the same order."""
    lines = []
    previous = None
    cover = has_cover(agreement)
    for paragraph in agreement.paragraphs:
        top = agreement.trail(paragraph.clause)[0]
        text = agreement.text[paragraph.start : paragraph.end]
        line = Line((Piece(text),), _style(agreement, paragraph, text, cover), paragraph.start)
        if previous and previous is not top and line.style != ROW:
            after_front = previous.part == "contents" or (previous.part == "cover" and cover)
            line = replace(line, new_page=after_front or top.part in _OWN_PAGE)
        lines.append(line)
        previous = top
    return lines


def has_cover(agreement: Agreement) -> bool:
    cover = [p for p in agreement.paragraphs if agreement.clause(p.clause).part == "cover" and p.kind != "row"]
    return 0 < len(cover) <= _MOST_COVER_LINES


def _style(agreement: Agreement, paragraph: Paragraph, text: str, cover: bool) -> str:
    trail = agreement.trail(paragraph.clause)
    clause, depth = trail[-1], len(trail)
    if clause.part == "contents":
        return "TOCHeading" if _CONTENTS_TITLE.fullmatch(text) else "TOC1"
    if paragraph.kind == "row":
        return ROW
    if paragraph.kind == "formula":
        return "Formula"
    if clause.part == "cover" and cover and len(text) <= _LONGEST_COVER_LINE:
        return "Title" if _TITLE.fullmatch(text) else "Subtitle"
    if clause.part == "signatures":
        return "Signature"
    opens_clause = clause.part in ("body", "annex") and paragraph.start == clause.start
    if opens_clause and paragraph.kind == "heading" and depth <= _DEEPEST_HEADING:
        return f"Heading{depth}"
    return "BodyText" if depth < 3 else f"Clause{min(depth, _DEEPEST_INDENT)}"
