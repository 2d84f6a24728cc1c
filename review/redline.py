"""The redline of two wordings: what changed, what only follows a new name or number, and why it matters."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import get_args

from rapidfuzz.distance import LCSseq

from ..extract.fold import fold
from ..extract.numerals import parse_number
from ..extract.words import cut
from ..schema.comparison import Change, Flag, Piece
from .document import Document
from .flags import Swap, swaps_in_hunks, swaps_of_values
from .hunks import Hunk, Stretch, Word, differences, span
from .marks import Mark
from .summaries import describe
from .wording import Wording

# A pair is rewritten when less than this share of its shorter side is kept, unless it is short enough to read anyway.
LEAST_KEPT, SHORT = 0.5, 30
BY_CHANCE = 1.15
# A fifth of an agreement is these few words. Taking them out first leaves jieba shorter runs, which recur more often.
_COMMON_WORDS = (
    "基金管理人",
    "基金托管人",
    "基金合同",
    "基金财产",
    "基金份额持有人",
    "基金资产净值",
    "法律法规",
    "中国证监会",
)
_COMMON = "|".join(_COMMON_WORDS)
_RUNS = re.compile(rf"{_COMMON}|(?:(?!{_COMMON})[\u3400-\u9fff])+|A{{2,3}}[+-]|B{{2,3}}[+-]|[A-Za-z]+|.", re.DOTALL)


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
        self._cut = cache(cut)
        self._counterparts = counterparts
        self._names = old.names | new.names
        self._name = _any_of(self._names)
        self._renamed = _renamed(old, new)

    def redline(self, old_passages: Sequence[int], new_passages: Sequence[int]) -> Redline | None:
        """None where the two differ by noise alone."""
        passages = [*(self.old.passages[i] for i in old_passages), *(self.new.passages[i] for i in new_passages)]
        cells = all(passage.paragraph.kind == "row" for passage in passages)
        old, new = self.old.wording(old_passages, cells=cells), self.new.wording(new_passages, cells=cells)
        if old.same_as(new):
            return None
        shorter = min(len(old.bare), len(new.bare))
        least_kept = LEAST_KEPT * shorter if shorter > SHORT and not cells else 0
        # Characters are far quicker to compare than words, though more of them agree by chance.
        if LCSseq.similarity(old.signs, new.signs) < least_kept * BY_CHANCE:
            return _rewritten(old, new)
        hunks = self._hunks(old, new)
        if not hunks:
            return None
        changed = [hunk for hunk in hunks if hunk.kind == "changed"]
        if len(old.bare) - sum(hunk.old[1] - hunk.old[0] for hunk in changed) < least_kept:
            return _rewritten(old, new)
        swaps = swaps_in_hunks(old, new, changed, [self._named(old), self._named(new)])
        pieces = _in_line(old, new, hunks, swaps)
        return Redline(
            tuple(_parted_at_tabs(pieces) if cells else pieces), _changes(swaps, old, new), False, not changed
        )

    def _named(self, wording: Wording) -> list[Mark]:
        return [
            Mark(*name.span(), "party", "fund" if self._names[name[0]] == "fund.name" else "party", name[0])
            for name in self._name.finditer(wording.bare)
        ]

    def _hunks(self, old: Wording, new: Wording) -> list[Hunk]:
        old_runs, new_runs = self._runs(old, is_old=True), self._runs(new, is_old=False)
        unchanged = Counter(run.key for run in old_runs).items() & Counter(run.key for run in new_runs).items()
        whole = {key for key, _ in unchanged}
        ours, theirs = list(self._words(old_runs, whole, new.signs)), list(self._words(new_runs, whole, old.signs))
        hunks: list[Hunk] = []
        i = j = 0
        for stretch in [*_differences_by_cell(ours, theirs), Stretch(len(ours), len(ours), len(theirs), len(theirs))]:
            for word, other in zip(ours[i : stretch.i1], theirs[j : stretch.j1], strict=True):
                if isinstance(word.key, tuple) and (hunk := self._followed(old, new, word, other)):
                    hunks.append(hunk)
            hunk = Hunk(span(ours, stretch.i1, stretch.i2), span(theirs, stretch.j1, stretch.j2))
            if old.signs[slice(*hunk.old)] != new.signs[slice(*hunk.new)]:
                hunks.append(hunk)
            i, j = stretch.i2, stretch.j2
        return hunks

    def _followed(self, old: Wording, new: Wording, word: Word, other: Word) -> Hunk | None:
        """Two names of one role, or two references to one clause: a hunk if they are written differently."""
        before, after = old.bare[word.start : word.end], new.bare[other.start : other.end]
        if before == after:
            return None
        if before not in self._names:
            return None if _ordinal(before) == _ordinal(after) else Hunk(word[:2], other[:2], "reference")
        role = self._names[before]
        same_body = self.old.full_names.get(role) == self.new.full_names.get(role)  # a full name and a short one
        follows = before in self.old.names and after in self.new.names and (same_body or role in self._renamed)
        return Hunk(word[:2], other[:2], "name" if follows else "changed")

    def _words(self, runs: list[Word], unchanged: set[Hashable], other: str) -> Iterator[Word]:
        """Cut the runs of Chinese into words. jieba is slow, so it is spared those that are all kept or all changed."""
        for run in runs:
            start, end, text = run
            if end - start < 3 or not isinstance(text, str) or not "\u3400" <= text[0] <= "\u9fff":
                yield run
            elif _stays_whole(text, unchanged, other):
                yield run
            else:
                yield from (Word(start, start := start + len(word), word) for word in self._cut(text))

    def _runs(self, wording: Wording, *, is_old: bool) -> list[Word]:
        """Names, references, figures and signs, and the runs of letters between them."""
        whole = [
            *(Word(*match.span(), ("name", self._names[match[0]])) for match in self._name.finditer(wording.bare)),
            *self._references(wording, is_old),
        ]
        whole += [
            Word(figure.start, figure.end, figure.key)
            for figure in wording.figures
            if not whole or not any(word.start < figure.end and figure.start < word.end for word in whole)
        ]
        words: list[Word] = []
        place, length = 0, len(wording.bare)
        for word in [*sorted(whole, key=lambda word: word.start), Word(length, length, "")]:
            if word.start < place:
                continue
            words += [Word(*run.span(), run[0]) for run in _RUNS.finditer(wording.signs, place, word.start)]
            words.append(word)
            place = word.end
        return words[:-1]

    def _references(self, wording: Wording, is_old: bool) -> Iterator[Word]:
        """The numbers that name a clause, each keyed by that clause's place in the new document."""
        document = self.old if is_old else self.new
        for paragraph in wording.paragraphs:
            for mention in document.mentions.get(paragraph.start, ()):
                target = document.openers.get(mention.clause or "")
                targets = self._counterparts.get(target, []) if is_old and target is not None else [target]
                inside = [
                    place for place, offset in enumerate(wording.offsets) if mention.span[0] <= offset < mention.span[1]
                ]
                if inside and targets and targets[0] is not None:
                    yield Word(inside[0], inside[-1] + 1, ("reference", targets[0]))


def _rewritten(old: Wording, new: Wording) -> Redline:
    swaps = swaps_of_values(old, new)
    return Redline(tuple(_side_by_side(old, new, swaps)), _changes(swaps, old, new), rewritten=True, minor=False)


def _changes(swaps: list[Swap], old: Wording, new: Wording) -> tuple[Change, ...]:
    return tuple(dict.fromkeys(describe(swap, old, new) for swap in swaps))


def _stays_whole(run: str, unchanged: set[Hashable], other: str) -> bool:
    if run in _COMMON_WORDS or (len(run) > 5 and run in unchanged):
        return True
    return len(run) > 8 and not any(run[place : place + 3] in other for place in range(len(run) - 2))


def _any_of(names: Iterable[str]) -> re.Pattern[str]:
    return re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)")


def _ordinal(numeral: str) -> object:
    return parse_number(numeral) or numeral


def _renamed(old: Document, new: Document) -> set[str]:
    """The name terms that have a new value. A name changed in one place and kept in the rest is no renaming."""
    text = fold(new.agreement.text)
    return {
        key
        for key, name in old.full_names.items()
        if key in new.full_names and name != new.full_names[key]
        if text.replace(new.full_names[key], "").count(name) < text.count(new.full_names[key])
    }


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


def _in_line(old: Wording, new: Wording, hunks: list[Hunk], swaps: list[Swap]) -> list[Piece]:
    flags = {swap.hunk: swap.mark.flag for swap in reversed(swaps)}
    pieces: list[Piece] = []
    i = j = 0
    for hunk in hunks:
        (i1, i2), (j1, j2) = old.place(*hunk.old), new.place(*hunk.new)
        pieces.append(Piece(kind="same", old=old.text[i:i1], new=new.text[j:j1]))
        pieces.append(Piece(kind=hunk.kind, old=old.text[i1:i2], new=new.text[j1:j2], flag=flags.get(hunk)))
        i, j = i2, j2
    pieces.append(Piece(kind="same", old=old.text[i:], new=new.text[j:]))
    return [piece for piece in pieces if piece.old or piece.new]


def _side_by_side(old: Wording, new: Wording, swaps: list[Swap]) -> list[Piece]:
    """All the old text and then all the new, with only the differing values marked."""
    pieces: list[Piece] = []
    for wording, marks in ((old, [swap.old for swap in swaps]), (new, [swap.new for swap in swaps])):
        parts: list[tuple[str, Flag | None]] = []
        place = 0
        for mark in sorted(filter(None, marks), key=lambda mark: mark.start):
            start, end = wording.place(mark.start, mark.end)
            parts += [(wording.text[place:start], None), (wording.text[start:end], mark.flag)]
            place = end
        for text, flag in [*parts, (wording.text[place:], None)]:
            if text:
                before, after = (text, "") if wording is old else ("", text)
                pieces.append(Piece(kind="changed" if flag else "rewritten", old=before, new=after, flag=flag))
    return pieces


def _parted_at_tabs(pieces: list[Piece]) -> Iterator[Piece]:
    for piece in pieces:
        olds, news = re.split("(\t)", piece.old), re.split("(\t)", piece.new)
        parts = (
            zip(olds, news, strict=True)
            if len(olds) == len(news)
            else [*((o, "") for o in olds), *(("", n) for n in news)]
        )
        yield from (piece.model_copy(update={"old": old, "new": new}) for old, new in parts if old or new)
