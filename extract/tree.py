"""Turn the clean text and its clause openings into clauses and paragraphs."""

import re
from collections import Counter
from typing import NamedTuple

from ..schema import Clause, Paragraph
from .fold import fold
from .joining import is_formula, is_heading
from .segment import Opening

# How a paragraph starts that closes a whole list, and so belongs to the clause above it and not to the last item.
_CLOSES_A_LIST = re.compile(
    r"除[上前]述|除第|[上前]述第|以上|(?:因|由于)(?:证券|市场)|基金管理人应当?自|[如若]?果?(?:未来|将来)?(?:相关|有关)?法律[法、]"
    r"|基金财产未按|发生上述|如基金管理人或基金托管人发现"
)


class _Line(NamedTuple):
    start: int
    end: int
    opening: Opening | None


def build_tree(text: str, openings: dict[int, Opening]) -> tuple[list[Clause], list[Paragraph]]:
    """`openings` are keyed by their place in `text`, where each starts a line."""
    folded = fold(text)
    lines = [_Line(*line.span(), openings.get(line.start())) for line in re.finditer("[^\n]+", folded)]
    depths = _depths(folded, lines)
    ends = _ends(lines, depths)
    clauses: list[Clause] = []
    paragraphs: list[Paragraph] = []
    trail: list[Clause] = []
    used: Counter[str] = Counter()
    for (start, end, opening), depth in zip(lines, depths, strict=True):
        del trail[depth + (opening is None) :]
        kind = "row" if "\t" in folded[start:end] else "formula" if is_formula(folded[start:end]) else "text"
        if opening:
            marker = opening.marker
            words = start + (marker.end - marker.start if marker else 0)
            title = text[words:end].rstrip(":：。").strip()
            has_body = ends[start] > end or depth == 0
            titled = (marker or opening.part == "annex") and has_body and is_heading(fold(title))
            path = ".".join([*(clause.id for clause in trail[-1:]), str(marker.number) if marker else opening.part])
            used[path] += 1
            clause = Clause(
                id=path if used[path] == 1 else f"{path}~{used[path]}",
                parent=trail[-1].id if trail else None,
                number=marker.number if marker else None,
                label=text[start:words],
                title=title if titled else "",
                topic=opening.topic,
                part=opening.part,
                start=start,
                end=ends[start],
            )
            trail.append(clause)
            clauses.append(clause)
            kind = "heading" if titled else kind
        paragraphs.append(Paragraph(start=start, end=end, clause=trail[-1].id, kind=kind))
    return clauses, paragraphs


def _depths(folded: str, lines: list[_Line]) -> list[int]:
    """For each line, the depth of the clause that it belongs to."""
    next_openings: list[Opening | None] = [None] * len(lines)
    for index in reversed(range(len(lines) - 1)):
        next_openings[index] = lines[index + 1].opening or next_openings[index + 1]
    depths: list[int] = []
    depth, in_item, number = 0, False, 0
    for line, following in zip(lines, next_openings, strict=True):
        if line.opening:
            depth, number = line.opening.depth, line.opening.marker.number if line.opening.marker else 0
            in_item = depth > 0 and number > 1 and folded[line.end - 1] in "。;"
        elif in_item and _ends_the_list(following, depth, number) and _CLOSES_A_LIST.match(folded, line.start):
            depth, in_item = depth - 1, False
        depths.append(depth)
    return depths


def _ends_the_list(following: Opening | None, depth: int, number: int) -> bool:
    if following is None or following.marker is None:
        return True
    return following.depth < depth or (following.depth == depth and following.marker.number < number)


def _ends(lines: list[_Line], depths: list[int]) -> dict[int, int]:
    ends: dict[int, int] = {}
    open_clauses: list[int] = []
    for line, depth in zip(lines, depths, strict=True):
        del open_clauses[depth + (line.opening is None) :]
        if line.opening:
            open_clauses.append(line.start)
        ends.update(dict.fromkeys(open_clauses, line.end))
    return ends
