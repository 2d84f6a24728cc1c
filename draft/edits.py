"""A draft is its precedent's text and a list of edits to it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..schema.base import Span


@dataclass(frozen=True, slots=True)
class Edit:
    """Put `text` in place of `Agreement.text[start:end]`. A span of whole paragraphs takes in the last line end."""

    start: int
    end: int
    text: str


@dataclass(frozen=True, slots=True)
class Insertion(Edit):
    """New paragraphs, each with its line end, at the start of a line."""

    models: tuple[int, ...]
    """For each, the start of a paragraph of the precedent whose look it takes."""
    label: str
    """What the first opens with. It is left out where Word numbers the list."""
    with_next: bool
    """They belong with the paragraph that follows, and not with the one before."""


@dataclass(frozen=True, slots=True)
class Remark:
    """Something to tell the user, worded by the label of its `code`."""

    code: str
    span: Span | None = None
    fields: Mapping[str, object] = field(default_factory=dict)


def overlaps(span: Span, others: Iterable[Span]) -> bool:
    return any(start < span[1] and span[0] < end for start, end in others)


def in_order(edits: Iterable[Edit]) -> list[Edit]:
    """By place, without those that lie in what an earlier one replaces. Insertions at one place keep their order."""
    kept: list[Edit] = []
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end > edit.start, -edit.end)):
        if not kept or edit.start >= kept[-1].end:
            kept.append(edit)
    return kept


def apply(text: str, edits: list[Edit], start: int = 0, end: int | None = None) -> str:
    """`text[start:end]` after the edits, which are in order and lie in that span."""
    pieces = []
    for edit in edits:
        pieces += [text[start : edit.start], edit.text]
        start = edit.end
    return "".join(pieces) + text[start:end]


def moved(span: Span, edits: list[Edit]) -> Span:
    """Where a span stands after the edits, grown to take in those that it touches."""
    start, end = span
    for edit in reversed(edits):
        growth = len(edit.text) - (edit.end - edit.start)
        if edit.end <= span[0]:
            start, end = start + growth, end + growth
        elif edit.start < span[1]:
            start, end = min(start, edit.start), max(end, edit.end) + growth
    return start, end
