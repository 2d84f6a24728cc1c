"""Which differences matter: those of a value, a party or a duty."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rapidfuzz.distance import Indel

from ..schema.base import Span
from .hunks import Hunk
from .marks import ONLY_REPLACED, Mark, marks_in
from .wording import Wording

# Another house's way of putting a thing adds and drops many a 基金管理人 and 应当. So a party or a duty that only comes or
# goes is flagged where the two texts are close, and one that is replaced where that happens in a short stretch.
CLOSE = 0.8
SHORT_HUNK = 16
_BEARS = re.compile("应?当?(?:自行)?(?:承担|负责赔偿)")
_KIN = {"article": "figure", "day": "figure", "negation": "modality", "other_party": "party"}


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


def swaps_in_hunks(old: Wording, new: Wording, hunks: Sequence[Hunk], names: re.Pattern[str]) -> list[Swap]:
    kept = len(old.bare) - sum(hunk.old[1] - hunk.old[0] for hunk in hunks)
    close = len(hunks) <= 2 or kept >= CLOSE * max(len(old.bare), len(new.bare))
    swaps: dict[tuple[Mark | None, Mark | None], Swap] = {}
    for hunk in hunks:
        for before, after in _unlike(_marks(old, hunk.old, names), _marks(new, hunk.new, names)):
            swap = Swap(before, after, hunk)
            if _matters(swap, hunk, close):
                swaps.setdefault((before, after), swap)
    return _without_shifts(list(swaps.values()), old, new, close)


def swaps_of_values(old: Wording, new: Wording) -> list[Swap]:
    """For a rewritten pair, whose words cannot be followed: the figures, ratings and disclaimers that one side lacks."""
    ours, theirs = (
        [mark for mark in marks_in(wording, 0, len(wording.bare)) if _stands_out(mark)] for wording in (old, new)
    )
    if (bearers := _bearers(old)) and (others := _bearers(new)):
        ours, theirs = ours + bearers, theirs + others
    ours, theirs = _lacking(ours, theirs), _lacking(theirs, ours)
    swaps: list[Swap] = []
    for sort in dict.fromkeys(map(_sort, ours + theirs)):
        befores, afters = ([mark for mark in marks if _sort(mark) == sort] for marks in (ours, theirs))
        # Which of several became which is not known, and is not guessed.
        if len(befores) == len(afters) == 1:
            swaps.append(Swap(befores[0], afters[0]))
        else:
            swaps += [*(Swap(mark, None) for mark in befores), *(Swap(None, mark) for mark in afters)]
    return swaps


def _bearers(wording: Wording) -> list[Mark]:
    """The parties that are said to bear something."""
    ends = [match.start() for match in _BEARS.finditer(wording.bare)]
    return [mark for end in ends for mark in marks_in(wording, end, end) if mark.family == "party" and mark.end == end]


def _stands_out(mark: Mark) -> bool:
    return mark.family in ("figure", "rating") or mark.meaning == "disclaimer"


def _lacking(marks: list[Mark], others: list[Mark]) -> list[Mark]:
    meanings = {other.meaning for other in others}
    return [mark for mark in marks if mark.meaning not in meanings]


def _sort(mark: Mark) -> str:
    """What a mark could be replaced by: a period by a period, a party by a party."""
    if mark.family == "figure" and (unit := re.search("percent|time|date|yuan|day|month|year|hour", mark.meaning)):
        return "period" if unit[0] in ("day", "month", "year", "hour") else unit[0]
    return mark.family


def _marks(wording: Wording, stretch: Span, names: re.Pattern[str]) -> list[Mark]:
    named = [
        Mark(*match.span(), "party", "party", match[0])
        for match in names.finditer(wording.bare)
        if match.start() < stretch[1] and stretch[0] < match.end()
    ]
    marks = [m for m in marks_in(wording, *stretch) if not any(n.start <= m.start < n.end for n in named)]
    return sorted(marks + named, key=lambda mark: mark.start)


def _unlike(ours: list[Mark], theirs: list[Mark]) -> Iterator[tuple[Mark | None, Mark | None]]:
    """The marks that the two sides do not share, paired within their families."""
    for family in dict.fromkeys(_KIN.get(mark.family, mark.family) for mark in ours + theirs):
        befores, afters = ([m for m in marks if _KIN.get(m.family, m.family) == family] for marks in (ours, theirs))
        i = j = 0
        meanings = ([mark.meaning for mark in marks] for marks in (befores, afters))
        for block in Indel.opcodes(*meanings).as_matching_blocks():
            lost, gained = befores[i : block.a], afters[j : block.b]
            if len(lost) != len(gained) and family == "figure":
                yield from _by_sort(lost, gained)
            else:
                yield from zip_longest(lost, gained)
            i, j = block.a + block.size, block.b + block.size


def _by_sort(lost: list[Mark], gained: list[Mark]) -> Iterator[tuple[Mark | None, Mark | None]]:
    for sort in dict.fromkeys(map(_sort, lost + gained)):
        yield from zip_longest(*([mark for mark in marks if _sort(mark) == sort] for marks in (lost, gained)))


def _matters(swap: Swap, hunk: Hunk, close: bool) -> bool:
    marks = [mark for mark in (swap.old, swap.new) if mark]
    if any(map(_stands_out, marks)):
        return True
    if len(marks) == 2:
        return close or hunk.size <= SHORT_HUNK
    if marks[0].family in ONLY_REPLACED or not close:
        return False
    return hunk.size <= SHORT_HUNK or (marks[0].family, marks[0].meaning) == ("modality", "not")


def _without_shifts(swaps: list[Swap], old: Wording, new: Wording, close: bool) -> list[Swap]:
    """Drop the marks that only changed their place in the sentence, and report two that changed places as one swap."""
    lost = Counter(swap.old.meaning for swap in swaps if swap.old and not swap.new)
    gained = Counter(swap.new.meaning for swap in swaps if swap.new and not swap.old)
    shifted = set(lost & gained)
    if close:
        # Between close texts a shift matters if it passes another mark of its kind, or takes a negation to another verb.
        ours, theirs = (marks_in(wording, 0, len(wording.bare)) for wording in (old, new)) if shifted else ([], [])
        shifted = {
            mark.meaning
            for mark in ours
            if mark.meaning in shifted - {"not", "disclaimer"}
            and [m.meaning for m in ours if m.family == mark.family]
            == [m.meaning for m in theirs if m.family == mark.family]
        }
    return [swap for swap in swaps if (swap.old and swap.new) or swap.mark.meaning not in shifted]
