"""From a reader's lines to the clean text with its paragraphs and clauses, and the way back to the source."""

import re
from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, pairwise

from rapidfuzz.distance import Indel

from ..schema import Clause, Page, Paragraph
from .fold import fold, mend_radicals
from .furniture import find_furniture
from .joining import FIELD_NAMES, is_formula, is_heading, runs_on, shortest_full_line
from .markers import UNBROKEN_LINE
from .readers import Source
from .segment import Opening, segment
from .tidy import tidy

# Where paragraphs start in a text that has lost its line breaks, besides the clauses.
_LOST_BREAK = re.compile(rf"(?:{FIELD_NAMES}):|(?<=[。:])[A-Z]=|(?<=[数费])[HE]为|(?<=[;。])鉴于")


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
    stream = "\n".join(text for _, text in kept)
    folded = fold(stream)
    openings, contents = segment(folded)
    line_starts = [0, *accumulate(len(text) + 1 for _, text in kept)]
    breaks = {opening.start for opening in openings} | _lost_breaks(folded, line_starts)
    breaks |= {
        opening.title_end + folded.startswith("\n", opening.title_end) for opening in openings if opening.title_end
    }
    breaks |= set(contents.entries if contents else ())
    cuts = sorted(breaks | set(line_starts))
    spans = [(start, start + len(folded[start:end].rstrip("\n "))) for start, end in pairwise(cuts)]
    spans = [(start, end) for start, end in spans if end > start]
    lines = [bisect_right(line_starts, start) - 1 for start, _ in spans]
    sure_joins = {line_starts[at + 1] for at, (index, _) in enumerate(kept) if source.lines[index].runs_on}
    starts = _paragraph_starts(folded, spans, openings, breaks, sure_joins)

    chunks: list[str] = []
    pieces: list[_Piece] = []
    moved: dict[int, int] = {}
    length = 0
    for (start, end), line in zip(spans, lines, strict=True):
        joint = "\n" if chunks and start in starts else ""
        chunks.append(joint + stream[start:end])
        moved[start] = length + len(joint)
        pieces.append(_Piece(moved[start], end - start, kept[line][0], start - line_starts[line]))
        length += len(chunks[-1])
    text = "".join(chunks)
    clauses, paragraphs = _clauses_and_paragraphs(text, {moved[opening.start]: opening for opening in openings})
    set_aside = list(dict.fromkeys(source.set_aside + furniture))
    return Cleaned(text, clauses, paragraphs, _pages(source, pieces), set_aside, source, pieces)


def _text_lines(source: Source) -> tuple[list[tuple[int, str]], list[str]]:
    """The tidied lines with their indexes, and the running headers that were taken out."""
    lines = [(index, text) for index, line in enumerate(source.lines) if (text := tidy(line.text))]
    furniture = find_furniture([fold(text) for _, text in lines], [source.lines[index].page for index, _ in lines])
    headers = [lines[at][1] for at in sorted(furniture) if not re.fullmatch(r"[\d\W第页共]+", lines[at][1])]
    return [line for at, line in enumerate(lines) if at not in furniture], headers


def _lost_breaks(folded: str, line_starts: list[int]) -> set[int]:
    long_lines = [(start, end) for start, end in pairwise(line_starts) if end - start > UNBROKEN_LINE]
    return {match.start() for start, end in long_lines for match in _LOST_BREAK.finditer(folded, start, end)}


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
        prose = part in ("body", "recitals", "annex") or (part != "contents" and "," in paragraph)
        joins = start in sure_joins or (prose and runs_on(paragraph, line, following, full=full, numbered=numbered))
        if start not in breaks and (joins or start in titles):
            paragraph = (paragraph + following)[:200]  # its start tells what it is
        else:
            starts.add(start)
            paragraph, numbered = following[:200], start in opening_at
        line = following
    return starts


def _clauses_and_paragraphs(text: str, openings: dict[int, Opening]) -> tuple[list[Clause], list[Paragraph]]:
    folded = fold(text)
    ends = _ends(openings, len(text))
    clauses: list[Clause] = []
    paragraphs: list[Paragraph] = []
    trail: list[Clause] = []
    used: Counter[str] = Counter()
    for line in re.finditer("[^\n]+", folded):
        start, end = line.span()
        kind = "row" if "\t" in line[0] else "formula" if is_formula(line[0]) else "text"
        if opening := openings.get(start):
            del trail[opening.depth :]
            marker = opening.marker
            label = text[start : start + marker.end - marker.start] if marker else ""
            words = folded[start + len(label) : end].rstrip(":。")
            titled = (
                (marker or opening.part == "annex") and (ends[start] > end or opening.depth == 0) and is_heading(words)
            )
            kind = "heading" if titled else kind
            path = ".".join([*(clause.id for clause in trail[-1:]), str(marker.number) if marker else opening.part])
            used[path] += 1
            trail.append(
                Clause(
                    id=path if used[path] == 1 else f"{path}~{used[path]}",
                    parent=trail[-1].id if trail else None,
                    number=marker.number if marker else None,
                    label=label,
                    title=text[start + len(label) : start + len(label) + len(words)].strip() if titled else "",
                    topic=opening.topic,
                    part=opening.part,
                    start=start,
                    end=ends[start],
                )
            )
            clauses.append(trail[-1])
        paragraphs.append(Paragraph(start=start, end=end, clause=trail[-1].id, kind=kind))
    return clauses, paragraphs


def _ends(openings: dict[int, Opening], length: int) -> dict[int, int]:
    ends = dict.fromkeys(openings, length)
    unfinished: list[int] = []
    for start, opening in openings.items():
        while len(unfinished) > opening.depth:
            ends[unfinished.pop()] = start - 1
        unfinished.append(start)
    return ends


def _pages(source: Source, pieces: list[_Piece]) -> list[Page]:
    pages: list[Page] = []
    for piece in pieces:
        line = source.lines[piece.line]
        if line.page is not None and (not pages or (pages[-1].number, pages[-1].ocr) != (line.page, line.ocr)):
            pages.append(Page(number=line.page, start=piece.start, ocr=line.ocr))
    return pages
