"""Which differences matter: those of a value, a party or a duty."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rapidfuzz.distance import Indel

from ..schema.base import Span
from .hunks import Hunk
from .marks import Mark, marks_of, outstanding_marks, stands_out
from .wording import Wording

# Another house's way of putting a thing adds and drops many a 基金管理人 and 应当. So how much of a pair is kept, and
# how long the changed stretch is, decide whether such a word counts.
CLOSE = 0.8
SHORT_HUNK, TIGHT_HUNK = 16, 8
AROUND = 30  # characters that are read on either side of a hunk: no mark is longer
# These families count only where one of their words directly gives way to another.
_ONLY_REPLACED = {"outsider", "bound", "base", "day", "unit", "side", "often", "article"}
_KIN = {"article": "figure", "day": "figure", "negation": "modality", "outsider": "party"}
_BEARS = re.compile("应?当?(?:自行)?(?:承担|负责赔偿)")
_MEASURE = re.compile("percent|time|date|yuan|(day|month|year|hour)")

_Unlike = Iterator[tuple[Mark | None, Mark | None]]


@dataclass(frozen=True, slots=True)
class Swap:
    """A mark that gave way to another, or that came or went."""

    old: Mark | None
    new: Mark | None
    hunk: Hunk | None = None

    @property
    def mark(self) -> Mark:
        mark = self.old or self.new
        assert mark
        return mark


def swaps_in_hunks(old: Wording, new: Wording, hunks: Sequence[Hunk], names: Sequence[Sequence[Mark]]) -> list[Swap]:
    """`names` holds each side's proper names, with the family `party` or `fund`."""
    if not hunks:
        return []
    kept = len(old.bare) - sum(hunk.old[1] - hunk.old[0] for hunk in hunks)
    close = kept >= CLOSE * max(len(old.bare), len(new.bare)) or sorted(old.signs) == sorted(new.signs)
    ours = _marks(old, hunks[0].old[0], hunks[-1].old[1], names[0])
    theirs = _marks(new, hunks[0].new[0], hunks[-1].new[1], names[1])
    swaps: list[Swap] = []
    used: set[tuple[int, Mark]] = set()  # a mark may touch two hunks
    for hunk in hunks:
        for before, after in _unlike(_touching(ours, hunk.old), _touching(theirs, hunk.new), hunk, old, new):
            swap, sides = Swap(before, after, hunk), {(side, mark) for side, mark in enumerate((before, after)) if mark}
            if not sides <= used and _matters(swap, hunk, close=close, alone=len(hunks) <= 2):
                swaps.append(swap)
                used |= sides
    return _without_shifts(swaps, ours, theirs, close)


def swaps_of_values(old: Wording, new: Wording) -> list[Swap]:
    """For a rewritten pair: the figures and disclaimers that one side lacks, and a new bearer of a loss."""
    ours, theirs = outstanding_marks(old), outstanding_marks(new)
    swaps = [Swap(*marks) for marks in _by_subject(_lacking(ours, theirs), _lacking(theirs, ours), old, new)]
    ours, theirs = _bearers(old), _bearers(new)
    if len(lost := _lacking(ours, theirs)) == len(gained := _lacking(theirs, ours)) == 1:
        swaps.append(Swap(lost[0], gained[0]))
    return swaps


def _bearers(wording: Wording) -> list[Mark]:
    ends = [match.start() for match in _BEARS.finditer(wording.bare)]
    near = ((end, mark) for end in ends for mark in marks_of(wording, max(0, end - AROUND), end + 4))
    return [mark for end, mark in near if mark.family == "party" and mark.end == end]


def _lacking(marks: list[Mark], others: list[Mark]) -> list[Mark]:
    meanings = {other.meaning for other in others}
    return [mark for mark in marks if mark.meaning not in meanings]


def _marks(wording: Wording, start: int, end: int, names: Sequence[Mark]) -> list[Mark]:
    """What looks like a mark within a name (the 12个月 of a fund's) is none."""
    found = marks_of(wording, max(0, start - AROUND), end + AROUND)
    if not names:
        return found
    outside = [mark for mark in found if not any(name.start <= mark.start < name.end for name in names)]
    return sorted([*outside, *(name for name in names if name.family == "party")])


def _touching(marks: list[Mark], stretch: Span) -> list[Mark]:
    start, end = stretch
    return [mark for mark in marks if mark.start <= end and mark.end >= start]


def _unlike(ours: list[Mark], theirs: list[Mark], hunk: Hunk, old: Wording, new: Wording) -> _Unlike:
    """The marks that the two sides of a hunk do not share, paired within their families."""
    families: dict[str, tuple[list[Mark], list[Mark]]] = {}
    for side, marks in enumerate((ours, theirs)):
        for mark in marks:
            families.setdefault(_KIN.get(mark.family, mark.family), ([], []))[side].append(mark)
    for family, (befores, afters) in families.items():
        meanings = [mark.meaning for mark in befores], [mark.meaning for mark in afters]
        if sorted(meanings[0]) == sorted(meanings[1]):  # the same ones, perhaps in one another's places
            yield from (marks for marks in zip(befores, afters, strict=True) if marks[0].meaning != marks[1].meaning)
            continue
        i = j = 0
        for block in Indel.opcodes(*meanings).as_matching_blocks():
            lost, gained = befores[i : block.a], afters[j : block.b]
            if family != "figure" or _in_place(lost, gained, hunk):
                yield from zip_longest(lost, gained)
            else:
                yield from _by_subject(lost, gained, old, new)
            i, j = block.a + block.size, block.b + block.size


def _in_place(lost: list[Mark], gained: list[Mark], hunk: Hunk) -> bool:
    """Whether little but the figures themselves has changed."""
    longer = max(sum(mark.end - mark.start for mark in marks) for marks in (lost, gained))
    return len(lost) == len(gained) and hunk.size <= longer + TIGHT_HUNK


def _by_subject(lost: list[Mark], gained: list[Mark], old: Wording, new: Wording) -> _Unlike:
    """Values that stand in other words are paired if they state the same term or limit, or are the only ones of their
    measure. Which of several became which is not guessed."""
    groups: dict[Hashable, tuple[list[Mark], list[Mark]]] = {}
    for side, (wording, marks) in enumerate(((old, lost), (new, gained))):
        for mark in marks:
            groups.setdefault((wording.stated(mark.start, mark.end), _measure(mark)), ([], []))[side].append(mark)
    for befores, afters in groups.values():
        if len(befores) == len(afters) == 1:
            yield befores[0], afters[0]
        else:
            yield from [*((mark, None) for mark in befores), *((None, mark) for mark in afters)]


def _measure(mark: Mark) -> str:
    if mark.flag != "value" or mark.family == "rating":
        return mark.family
    measure = _MEASURE.search(mark.meaning)
    return mark.meaning[-1] if not measure else "period" if measure[1] else measure[0]


def _matters(swap: Swap, hunk: Hunk, *, close: bool, alone: bool) -> bool:
    marks = [mark for mark in (swap.old, swap.new) if mark]
    if any(map(stands_out, marks)):
        return True
    if any(mark.family in _ONLY_REPLACED for mark in marks):
        return len(marks) == 2 and hunk.size <= TIGHT_HUNK and (close or alone)
    if len(marks) == 2:
        return close or hunk.size <= SHORT_HUNK
    if close:
        return hunk.size <= SHORT_HUNK or (swap.mark.family, swap.mark.meaning) == ("modality", "not")
    return alone and hunk.size <= swap.mark.end - swap.mark.start + 3


def _without_shifts(swaps: list[Swap], ours: list[Mark], theirs: list[Mark], close: bool) -> list[Swap]:
    """Drop the marks that only changed their place in the sentence."""
    lost = {swap.old.meaning: swap.old.family for swap in swaps if swap.old and not swap.new}
    shifted = {swap.new.meaning for swap in swaps if swap.new and not swap.old and swap.new.meaning in lost}
    if close:  # then it matters if one passes another of its family, or if a negation goes to another verb
        shifted = {
            meaning
            for meaning in shifted - {"not", "disclaimer"}
            if _meanings(ours, lost[meaning]) == _meanings(theirs, lost[meaning])
        }
    else:  # its new place may lie in a hunk that is too long to count
        shifted |= {mark.meaning for mark in ours if mark.family == "party"} & set(_meanings(theirs, "party"))
    return [swap for swap in swaps if (swap.old and swap.new) or swap.mark.meaning not in shifted]


def _meanings(marks: list[Mark], family: str) -> list[str]:
    return [mark.meaning for mark in marks if mark.family == family]
