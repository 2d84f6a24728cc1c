"""The redline of two wordings: what changed, what only follows a new name or number, and why it matters."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import get_args

from rapidfuzz.distance import LCSseq

from ..extract.numerals import parse_number
from ..schema.comparison import Change, Flag, Piece
from .cutting import Cutter, runs
from .document import Document
from .flags import Swap, swaps_in_hunks, swaps_of_values
from .hunks import Hunk, Stretch, Word, differences, span
from .marks import Mark
from .names import Names
from .pieces import in_line, parted_at_tabs, side_by_side
from .stance import swaps_of_stance
from .summaries import describe
from .wording import Wording

# A pair is rewritten when its shorter side keeps few characters in all, and few of them in long stretches. One that
# keeps a whole sentence has a redline, so that a quiet edit within that sentence is marked.
LEAST_KEPT, LEAST_IN_STRETCHES, LONG_STRETCH = 0.68, 0.3, 10
SHORT = 30  # characters: so little can be read in any redline
LEAST_UNCHANGED = 0.5  # of the shorter text, for documents of differently named funds to be versions of one draft


@dataclass(frozen=True, slots=True)
class Redline:
    pieces: tuple[Piece, ...]
    changes: tuple[Change, ...]
    rewritten: bool
    minor: bool


def flags_of(changes: Iterable[Change]) -> tuple[Flag, ...]:
    found = {change.flag for change in changes}
    return tuple(flag for flag in get_args(Flag) if flag in found)


class Redliner:
    """Draws redlines between two documents, given the new passage that each old one is linked to."""

    def __init__(self, old: Document, new: Document, counterparts: dict[int, list[int]]) -> None:
        self.old, self.new = old, new
        self._cutter, self._names = Cutter(), Names(old, new)
        self.counterparts = counterparts
        self.versions = _are_versions(old, new)

    def redline(self, old_passages: Sequence[int], new_passages: Sequence[int]) -> Redline | None:
        """None where the two differ by noise alone."""
        passages = [*(self.old.passages[i] for i in old_passages), *(self.new.passages[i] for i in new_passages)]
        cells = all(passage.paragraph.kind == "row" for passage in passages)
        old, new = self.old.wording(old_passages, cells=cells), self.new.wording(new_passages, cells=cells)
        if old.same_as(new):
            return None
        if not cells and _is_rewritten(old.signs, new.signs):
            swaps = self._with_stance(swaps_of_values(old, new), old, new)
            return Redline(tuple(side_by_side(old, new, swaps)), _changes(swaps, old, new), rewritten=True, minor=False)
        names = [self._names.marks(old), self._names.marks(new)]
        hunks = self._hunks(old, new, names)
        if not hunks:
            return None
        changed = [hunk for hunk in hunks if hunk.kind == "changed"]
        swaps = swaps_in_hunks(old, new, changed, names)
        if changed:
            swaps = self._with_stance(swaps, old, new)
        pieces = in_line(old, new, hunks, swaps)
        pieces = parted_at_tabs(pieces) if cells else pieces
        return Redline(tuple(pieces), _changes(swaps, old, new), rewritten=False, minor=not changed)

    def _with_stance(self, swaps: list[Swap], old: Wording, new: Wording) -> list[Swap]:
        """Between two houses, most reworded pairs differ in some 可以 or 不 that means nothing."""
        return swaps + swaps_of_stance(old, new, swaps) if self.versions else swaps

    def _hunks(self, old: Wording, new: Wording, names: list[list[Mark]]) -> list[Hunk]:
        old_runs, new_runs = (
            runs(wording, [*map(self._name_word, marks), *self._references(wording, is_old=wording is old)])
            for wording, marks in zip((old, new), names, strict=True)
        )
        ours, theirs = self._cutter.words(old_runs, new_runs, old.signs, new.signs)
        hunks: list[Hunk] = []
        i = j = 0
        for stretch in [*_differences_by_cell(ours, theirs), Stretch(len(ours), len(ours), len(theirs), len(theirs))]:
            for word, other in zip(ours[i : stretch.i1], theirs[j : stretch.j1], strict=True):
                if isinstance(word.key, tuple) and (hunk := self._followed(old, new, word, other)):
                    hunks.append(hunk)
            hunk = Hunk(span(ours, stretch.i1, stretch.i2), span(theirs, stretch.j1, stretch.j2))
            if not _is_noise(hunk, old, new):
                hunks.append(hunk)
            i, j = stretch.i2, stretch.j2
        return hunks

    def _followed(self, old: Wording, new: Wording, word: Word, other: Word) -> Hunk | None:
        """Two names of one role, or two references to one clause: a hunk if they are written differently."""
        before, after = old.bare[word.start : word.end], new.bare[other.start : other.end]
        if before == after:
            return None
        if before not in self._names.roles:
            return None if _ordinal(before) == _ordinal(after) else Hunk(word[:2], other[:2], "reference")
        return Hunk(word[:2], other[:2], "name" if self._names.only_renamed(before, after) else "changed")

    def _name_word(self, name: Mark) -> Word:
        return Word(name.start, name.end, ("name", self._names.roles[name.meaning]))

    def _references(self, wording: Wording, *, is_old: bool) -> Iterator[Word]:
        """The numbers that name a clause, each keyed by that clause's place in the new document."""
        document = self.old if is_old else self.new
        for paragraph in wording.paragraphs:
            for mention in document.mentions.get(paragraph.start, ()):
                target = document.openers.get(mention.clause or "")
                targets = self.counterparts.get(target, []) if is_old and target is not None else [target]
                inside = [
                    place for place, offset in enumerate(wording.offsets) if mention.span[0] <= offset < mention.span[1]
                ]
                if inside and targets and targets[0] is not None:
                    yield Word(inside[0], inside[-1] + 1, ("reference", targets[0]))


def _is_rewritten(old: str, new: str) -> bool:
    shorter = min(len(old), len(new))
    if shorter <= SHORT or LCSseq.similarity(old, new) >= LEAST_KEPT * shorter:
        return False
    stretches = (block.size for block in LCSseq.opcodes(old, new).as_matching_blocks())
    return sum(size for size in stretches if size >= LONG_STRETCH) < LEAST_IN_STRETCHES * shorter


def _are_versions(old: Document, new: Document) -> bool:
    if (name := old.full_names.get("fund.name")) and name == new.full_names.get("fund.name"):
        return True
    ours, theirs = ({passage.wording.key for passage in document.passages} for document in (old, new))
    return sum(map(len, ours & theirs)) >= LEAST_UNCHANGED * min(sum(map(len, keys)) for keys in (ours, theirs))


def _changes(swaps: list[Swap], old: Wording, new: Wording) -> tuple[Change, ...]:
    return tuple(dict.fromkeys(describe(swap, old, new) for swap in swaps))


def _is_noise(hunk: Hunk, old: Wording, new: Wording) -> bool:
    """Equal words that were cut apart differently, or a number that only one side has as a clause's own."""
    before, after = old.signs[slice(*hunk.old)], new.signs[slice(*hunk.new)]
    if before and after:
        return before == after
    text, lacking, place = (before, new, hunk.new[0]) if before else (after, old, hunk.old[0])
    return not text or (len(text) <= 6 and text == lacking.label_before(place))


def _ordinal(numeral: str) -> object:
    return parse_number(numeral) or numeral


def _differences_by_cell(old: list[Word], new: list[Word]) -> list[Stretch]:
    ours, theirs = (
        [-1, *(place for place, word in enumerate(words) if word.key == "\t"), len(words)] for words in (old, new)
    )
    if len(ours) != len(theirs):
        return differences(old, new)
    return [
        Stretch(each.i1 + i + 1, each.i2 + i + 1, each.j1 + j + 1, each.j2 + j + 1)
        for (i, i_end), (j, j_end) in zip(pairwise(ours), pairwise(theirs), strict=True)
        for each in differences(old[i + 1 : i_end], new[j + 1 : j_end])
    ]
