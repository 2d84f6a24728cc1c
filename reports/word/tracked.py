"""Two versions of an agreement as one Word file with tracked changes.

A move is written as a deletion and an insertion: move markup is what most often makes Word offer to repair a file.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...schema import Agreement
from ...schema.comparison import Operation, TrackedParagraph
from .layout import agreement_lines, has_cover
from .package import package, w
from .writer import AUTHOR, ROW, Change, Comment, Line, Piece, Writer

_CHANGES: dict[Operation, Change | None] = {"keep": None, "delete": "del", "insert": "ins"}


def tracked_docx(
    old: Agreement,
    new: Agreement,
    script: Sequence[TrackedParagraph],
    comments: Iterable[Comment] = (),
    *,
    author: str = AUTHOR,
) -> bytes:
    """Accepting all changes gives `new.text`, and rejecting all gives `old.text`. Comments point into `new.text`."""
    lines = list(_lines(agreement_lines(old), agreement_lines(new), script))
    writer = Writer(comments, author)
    # Tracking stays on, so that whoever edits the file next leaves marks too.
    return package(writer.last_blocks(lines), writer.comments(), cover=has_cover(new), settings=[w("trackRevisions")])


def _lines(old_lines: list[Line], new_lines: list[Line], script: Sequence[TrackedParagraph]) -> Iterator[Line]:
    old_at = new_at = 0
    for stretch in _stretches(script):
        lines, before, after = [], [], []
        for paragraph in stretch:
            pieces = tuple(Piece(run.text, _CHANGES[run.operation]) for run in paragraph.runs)
            start = new_at
            old_at += len(_side(paragraph, without="insert"))
            new_at += len(_side(paragraph, without="delete"))
            if paragraph.mark != "insert":
                before.append(_line_at(old_lines, old_at - 1))
            if paragraph.mark != "delete":
                after.append(_line_at(new_lines, new_at - 1))
            # Word keeps a paragraph's style in its mark.
            model = before[-1] if paragraph.mark == "delete" else after[-1]
            lines.append(replace(model, pieces=pieces, start=start, change=_CHANGES[paragraph.mark]))
        yield from lines if _can_track(lines, before + after) else _replaced_whole(before, after, lines[0].start)


def _side(paragraph: TrackedParagraph, without: Operation) -> str:
    """What the paragraph adds to one version's text, with its line break."""
    text = "".join(run.text for run in paragraph.runs if run.operation != without)
    return text if paragraph.mark == without else text + "\n"


def _stretches(script: Sequence[TrackedParagraph]) -> Iterator[list[TrackedParagraph]]:
    """Cut the script wherever both versions are at the start of a line."""
    stretch = []
    old_tail = new_tail = ""
    for paragraph in script:
        stretch.append(paragraph)
        old_tail = (old_tail + _side(paragraph, without="insert")).rpartition("\n")[2]
        new_tail = (new_tail + _side(paragraph, without="delete")).rpartition("\n")[2]
        if not old_tail and not new_tail:
            yield stretch
            stretch = []


def _line_at(lines: list[Line], offset: int) -> Line:
    return lines[bisect_right(lines, offset, key=lambda line: line.start) - 1]


def _can_track(lines: list[Line], sources: list[Line]) -> bool:
    """Word tracks a whole row, or text inside its cells; not a row that splits, gains a cell or becomes a paragraph."""
    if all(line.style != ROW for line in sources):
        return True
    if len(lines) > 1 or any(line.style != ROW for line in sources):
        return False
    return lines[0].change is not None or not any(piece.change and "\t" in piece.text for piece in lines[0].pieces)


def _replaced_whole(before: list[Line], after: list[Line], start: int) -> Iterator[Line]:
    if before and after and before[0].text == after[0].text and before[0].style == after[0].style:
        yield after[0]  # rows were added after the last line, or taken from there
        before, after, start = before[1:], after[1:], start + len(after[0].text) + 1
    for line in before:
        yield replace(line, pieces=(Piece(line.text, "del"),), start=start, change="del")
    for line in after:
        yield replace(line, pieces=(Piece(line.text, "ins"),), change="ins")
