"""Two wordings cut into words, for the redline."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from functools import cache

from ..extract.words import cut
from .hunks import Word
from .wording import Wording

# These few words make up much of an agreement. Taken out first, they leave jieba shorter runs, which recur more often.
_COMMON = "基金管理人|基金托管人|基金合同|基金财产|基金份额持有人|基金资产净值|法律法规|中国证监会"
_RUNS = re.compile(rf"{_COMMON}|(?:(?!{_COMMON})[\u3400-\u9fff])+|A{{2,3}}[+-]|B{{2,3}}[+-]|[A-Za-z]+|.", re.DOTALL)
_CUTTABLE = re.compile(rf"(?!{_COMMON})[\u3400-\u9fff]{{3}}")


def runs(wording: Wording, whole: list[Word]) -> list[Word]:
    """The words of `whole`, the figures and the signs, and the runs of letters between them."""
    figures = [
        Word(figure.start, figure.end, figure.key)
        for figure in wording.figures
        if not whole or not any(word.start < figure.end and figure.start < word.end for word in whole)
    ]
    found: list[Word] = []
    place, length = 0, len(wording.bare)
    for word in [*sorted(whole + figures, key=lambda word: word.start), Word(length, length, "")]:
        if word.start >= place:
            found += [Word(*run.span(), run[0]) for run in _RUNS.finditer(wording.signs, place, word.start)]
            found.append(word)
            place = word.end
    return found[:-1]


class Cutter:
    """jieba is slow, so it is spared the long runs that are all kept or all changed."""

    def __init__(self) -> None:
        self._cut = cache(cut)

    def words(self, old: list[Word], new: list[Word], old_text: str, new_text: str) -> tuple[list[Word], list[Word]]:
        as_often = Counter(run.key for run in old).items() & Counter(run.key for run in new).items()
        unchanged = {key for key, _ in as_often}
        return list(self._words(old, unchanged, new_text)), list(self._words(new, unchanged, old_text))

    def _words(self, own: list[Word], unchanged: set[Hashable], other: str) -> Iterator[Word]:
        for run in own:
            start, _, text = run
            if isinstance(text, str) and _CUTTABLE.match(text) and _partly_changed(text, unchanged, other):
                yield from (Word(start, start := start + len(word), word) for word in self._cut(text))
            else:
                yield run


def _partly_changed(run: str, unchanged: set[Hashable], other: str) -> bool:
    """A short run always may be."""
    if len(run) > 5 and run in unchanged:
        return False
    return len(run) <= 8 or any(run[place : place + 3] in other for place in range(len(run) - 2))
