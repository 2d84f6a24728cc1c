"""From a reader's lines to the clean text with its paragraphs and clauses, and the way back to the source."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from rapidfuzz.distance import Indel

from ..schema import Clause, Page, Paragraph
from .fold import fold, mend_radicals
from .furniture import find_furniture, find_headers_in_line
from .joining import FIELD_NAMES, runs_on, shortest_full_line
from .markers import UNBROKEN_LINE, is_unbroken
from .readers import Source
from .segment import Opening, segment
from .tidy import tidy
from .tree import build_tree

# Where paragraphs start in a text that has lost its line breaks, besides the clauses.
_LOST_BREAK = re.compile(rf"(?:{FIELD_NAMES}):|(?<=[。:])[A-Z]=|(?<=[数费])[HE]为|(?<=[;。])鉴于")


class _TextLine(NamedTuple):
    text: str
    source_line: int
    column: int
    runs_on: bool


@dataclass(frozen=True, slots=True)
class _Piece:
    """A stretch of one source line that stands unbroken in the clean text."""

    start: int
    length: int
    line: int
    column: int
    """Counted in the tidied line."""


@dataclass(frozen=True, slots=True)
class Cleaned:
    text: str
    clauses: list[Clause]
    paragraphs: list[Paragraph]
    pages: list[Page]
    set_aside: list[str]
    _source: Source
    _pieces: list[_Piece]

    def origin(self, offset: int) -> tuple[int, int] | None:
        """The source's line and column for a character of `text`; None for one that cleaning put in."""
        piece = self._pieces[bisect_right(self._pieces, offset, key=lambda piece: piece.start) - 1]
        if offset >= piece.start + piece.length:
            return None
        raw = self._source.lines[piece.line].text
        column = piece.column + offset - piece.start
        for block in Indel.opcodes(mend_radicals(raw), tidy(raw)):
            if block.tag == "equal" and block.dest_start <= column < block.dest_end:
                return piece.line, block.src_start + column - block.dest_start
        return None


def clean(source: Source) -> Cleaned:
    kept, furniture = _text_lines(source)
    stream = "\n".join(line.text for line in kept)
    folded = fold(stream)
    openings, contents = segment(folded)
    line_starts = [0, *accumulate(len(line.text) + 1 for line in kept)]
    breaks = {opening.start for opening in openings} | _lost_breaks(folded)
    breaks |= {each.title_end + folded.startswith("\n", each.title_end) for each in openings if each.title_end}
    breaks |= set(contents.entries if contents else ())
    cuts = pairwise(sorted(breaks | set(line_starts)))
    spans = [(start, start + length) for start, end in cuts if (length := len(folded[start:end].rstrip("\n ")))]
    sure_joins = {start for start, line in zip(line_starts[1:], kept, strict=True) if line.runs_on}
    starts = _paragraph_starts(folded, spans, openings, breaks, sure_joins)

    chunks: list[str] = []
    pieces: dict[int, _Piece] = {}
    length = 0
    for start, end in spans:
        at = bisect_right(line_starts, start) - 1
        joint = "\n" if chunks and start in starts else ""
        chunks.append(joint + stream[start:end])
        pieces[start] = _Piece(
            length + len(joint), end - start, kept[at].source_line, kept[at].column + start - line_starts[at]
        )
        length += len(chunks[-1])
    text, in_order = "".join(chunks), list(pieces.values())
    clauses, paragraphs = build_tree(text, {pieces[opening.start].start: opening for opening in openings})
    set_aside = list(dict.fromkeys(source.set_aside + furniture))
    return Cleaned(text, clauses, paragraphs, _pages(source, in_order), set_aside, source, in_order)


def _text_lines(source: Source) -> tuple[list[_TextLine], list[str]]:
    """The tidied lines, and the running headers that were taken out."""
    lines = [
        _TextLine(text, index, 0, line.runs_on) for index, line in enumerate(source.lines) if (text := tidy(line.text))
    ]
    furniture = find_furniture(
        [fold(line.text) for line in lines], [source.lines[line.source_line].page for line in lines]
    )
    headers = [lines[at].text for at in sorted(furniture)]
    kept: list[_TextLine] = []
    for line in (line for at, line in enumerate(lines) if at not in furniture):
        column = 0
        for start, end in find_headers_in_line(fold(line.text)) if len(line.text) > UNBROKEN_LINE else ():
            kept.append(_TextLine(line.text[column:start], line.source_line, column, runs_on=True))
            headers.append(line.text[start:end].rstrip("0123456789"))
            column = end
        kept.append(_TextLine(line.text[column:], line.source_line, column, line.runs_on))
    return [line for line in kept if line.text], [text for text in headers if not re.fullmatch(r"[\d\W第页共]+", text)]


def _lost_breaks(folded: str) -> set[int]:
    return {match.start() for match in _LOST_BREAK.finditer(folded)} if is_unbroken(folded) else set()


def _paragraph_starts(
    folded: str, spans: list[tuple[int, int]], openings: list[Opening], breaks: set[int], sure_joins: set[int]
) -> set[int]:
    opening_at = {opening.start: opening for opening in openings}
    titles = {start for each in openings if each.title_end for start in range(each.start + 1, each.title_end)}
    full = shortest_full_line([folded[start:end] for start, end in spans])
    starts: set[int] = set()
    paragraph = line = ""
    part, numbered = "cover", False
    for start, end in spans:
        following = folded[start:end]
        part = opening_at[start].part if start in opening_at else part
        prose = part in ("body", "recitals", "annex") or (part != "contents" and "," in paragraph and len(line) >= full)
        joins = start in sure_joins or (prose and runs_on(paragraph, line, following, full=full, numbered=numbered))
        if start not in breaks and (joins or start in titles):
            paragraph = (paragraph + following)[:200]  # its start tells what it is
        else:
            starts.add(start)
            paragraph, numbered = following[:200], start in opening_at
        line = following
    return starts


def _pages(source: Source, pieces: list[_Piece]) -> list[Page]:
    pages: list[Page] = []
    for piece in pieces:
        line = source.lines[piece.line]
        if line.page is not None and (not pages or (pages[-1].number, pages[-1].ocr) != (line.page, line.ocr)):
            pages.append(Page(number=line.page, start=piece.start, ocr=line.ocr))
    return pages
