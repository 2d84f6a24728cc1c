"""Text that two documents share word for word, however each breaks it into paragraphs."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, chain

from rapidfuzz.distance import Postfix, Prefix

from .document import Document

CONTEXT = 400  # characters that are looked at on either side of a run
LEAST_CONTEXT = 80  # that must agree for a lone paragraph; with less, the headings above it have a say
MOST_RIVALS = 30  # paragraphs with the same opening that are tried, nearest first
LONGEST_RUN = 40  # paragraphs on one side


def unchanged_runs(old: Document, new: Document) -> Iterator[tuple[range, range]]:
    """Runs of passages with equal words. Where a text stands twice, the copy with more of the same around it wins."""
    ours, theirs = _Text(old), _Text(new)
    found: list[tuple[int, int, range, range]] = []
    for row, column in _like_openings(ours.keys, theirs.keys):
        if run := _run_from(ours, theirs, row, column):
            rows, columns = run
            context = Postfix.similarity(ours.before(rows), theirs.before(columns))
            context += Prefix.similarity(ours.after(rows), theirs.after(columns))
            if context >= LEAST_CONTEXT or len(rows) + len(columns) > 2:
                found.append((-context, abs(row - column), rows, columns))
    taken_rows: set[int] = set()
    taken_columns: set[int] = set()
    for _, _, rows, columns in sorted(found, key=lambda each: each[:2]):
        if taken_rows.isdisjoint(rows) and taken_columns.isdisjoint(columns):
            taken_rows.update(rows)
            taken_columns.update(columns)
            yield rows, columns


class _Text:
    def __init__(self, document: Document) -> None:
        self.keys = [passage.wording.key for passage in document.passages]
        self._whole = "".join(self.keys)
        self._starts = [0, *accumulate(map(len, self.keys))]

    def before(self, run: range) -> str:
        return self._whole[max(0, self._starts[run.start] - CONTEXT) : self._starts[run.start]]

    def after(self, run: range) -> str:
        return self._whole[self._starts[run.stop] : self._starts[run.stop] + CONTEXT]


def _like_openings(old: list[str], new: list[str]) -> Iterator[tuple[int, int]]:
    """The pairs in which one text is, or starts with, the other."""
    ordered = sorted(range(len(new)), key=new.__getitem__)
    columns_of: dict[str, list[int]] = defaultdict(list)
    lengths: dict[str, set[int]] = defaultdict(set)
    for column, key in enumerate(new):
        columns_of[key].append(column)
        lengths[key[:1]].add(len(key))
    for row, key in enumerate(old):
        low, high = (bisect_left(ordered, bound, key=new.__getitem__) for bound in (key, key + "\U0010ffff"))
        shorter = (columns_of.get(key[:length], ()) for length in lengths[key[:1]] if length < len(key))
        columns = sorted(chain(ordered[low:high], *shorter))
        first = max(0, bisect_left(columns, row * len(new) // len(old)) - MOST_RIVALS // 2)
        yield from ((row, column) for column in columns[first : first + MOST_RIVALS])


def _run_from(old: _Text, new: _Text, row: int, column: int) -> tuple[range, range] | None:
    """Read on, on whichever side is behind, until both end a paragraph at the same word."""
    sides, ends, texts = (old, new), [row + 1, column + 1], [old.keys[row], new.keys[column]]
    while texts[0] != texts[1]:
        behind = int(len(texts[1]) < len(texts[0]))
        side, index, ahead = sides[behind], ends[behind], texts[1 - behind]
        if (
            not ahead.startswith(texts[behind])
            or index == len(side.keys)
            or index - (row, column)[behind] == LONGEST_RUN
        ):
            return None
        texts[behind] += side.keys[index]
        ends[behind] += 1
    return range(row, ends[0]), range(column, ends[1])
