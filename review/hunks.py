"""The difference between two wordings, word by word."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from rapidfuzz.distance import Indel, Postfix, Prefix

from ..schema.base import Span

LONGEST_SCRAP = 4  # characters of chance agreement between two changes
MOST_WORDS = 1500  # beyond this the search for the longest common stretches is too slow
_STOPS = frozenset(".;,:。；，：")


class Word(NamedTuple):
    start: int
    end: int
    key: Hashable


@dataclass(frozen=True, slots=True)
class Hunk:
    old: Span
    new: Span
    kind: Literal["changed", "name", "reference"] = "changed"

    @property
    def size(self) -> int:
        return max(self.old[1] - self.old[0], self.new[1] - self.new[0])


class Stretch(NamedTuple):
    """Words `old[i1:i2]` and `new[j1:j2]`."""

    i1: int
    i2: int
    j1: int
    j2: int


def differences(old: Sequence[Word], new: Sequence[Word]) -> list[Stretch]:
    """The stretches of words that differ, without the scraps that agree by chance."""
    codes: dict[Hashable, int] = {}
    ours, theirs = ([codes.setdefault(word.key, len(codes)) for word in words] for words in (old, new))
    merged: list[Stretch] = []
    for stretch in _raw_differences(ours, theirs):
        while merged and _only_a_scrap_between(merged[-1], stretch, old, new):
            before = merged.pop()
            stretch = Stretch(before.i1, stretch.i2, before.j1, stretch.j2)
        merged.append(stretch)
    floors = [0, *(stretch.i2 + 1 for stretch in merged)]
    return [_slid(stretch, floor, old, new) for stretch, floor in zip(merged, floors, strict=False)]


def span(words: Sequence[Word], first: int, last: int) -> Span:
    if first < last:
        return words[first].start, words[last - 1].end
    place = words[first - 1].end if first else 0
    return place, place


def _raw_differences(old: list[int], new: list[int]) -> list[Stretch]:
    head = Prefix.similarity(old, new)
    tail = Postfix.similarity(old[head:], new[head:])
    old, new = old[head : len(old) - tail], new[head : len(new) - tail]
    if set(old).isdisjoint(new):
        return [Stretch(head, head + len(old), head, head + len(new))] if old or new else []
    # The longest stretches first read better than the most words in all, which is quicker to find.
    if max(len(old), len(new)) <= MOST_WORDS:
        steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    else:
        steps = Indel.opcodes(old, new).as_list()
    return [Stretch(*(head + place for place in places)) for tag, *places in steps if tag != "equal"]


def _only_a_scrap_between(left: Stretch, right: Stretch, old: Sequence[Word], new: Sequence[Word]) -> bool:
    start, end = span(old, left.i2, right.i1)
    if start == end:
        return True
    sizes = [Hunk(span(old, each.i1, each.i2), span(new, each.j1, each.j2)).size for each in (left, right)]
    return end - start < min(sizes) + (end - start == 1) and end - start <= max(LONGEST_SCRAP, min(sizes) // 3)


def _slid(stretch: Stretch, floor: int, old: Sequence[Word], new: Sequence[Word]) -> Stretch:
    """An insertion or deletion that could stand in several places goes where it starts a phrase."""
    i1, i2, j1, j2 = stretch
    if i1 < i2 and j1 < j2:
        return stretch
    words, first, last = (old, i1, i2) if i1 < i2 else (new, j1, j2)
    for back in range(i1 - floor + 1):
        if back == first or words[first - back - 1].key in _STOPS:
            return Stretch(i1 - back, i2 - back, j1 - back, j2 - back)
        if words[first - back - 1].key != words[last - back - 1].key:
            break
    return stretch
