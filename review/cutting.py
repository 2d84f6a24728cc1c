"""Two wordings cut into words, for the redline."""

import re
from collections import Counter
from collections.abc import Hashable
from itertools import groupby

from ..extract.words import cut
from .hunks import Word
from .wording import Wording

# These few words make up much of an agreement. Taken out first, they leave jieba shorter runs, which recur more often.
_COMMON = (
    "基金(?:管理人|托管人|合同|财产|份额持有人|资产净值|份额净值)|法律法规|中国证监会|托管协议|信息披露"
    "|应当|及时|根据|按照|有关|相关|规定|约定|进行|通知|指令|账户|(?<![目标])的"
)
_BREAKS = re.compile(rf"({_COMMON}|A{{2,3}}[+-]|B{{2,3}}[+-]|[A-Za-z]+|[^\u3400-\u9fff])")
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
            texts = filter(None, _BREAKS.split(wording.signs[place : word.start]))
            found += [Word(place, place := place + len(text), text) for text in texts]
            found.append(word)
            place = word.end
    return found[:-1]


class Cutter:
    """jieba is slow, so it is spared the long runs that are all kept or all changed."""

    def __init__(self) -> None:
        self._known: dict[str, list[str]] = {}

    def words(self, old: list[Word], new: list[Word], old_text: str, new_text: str) -> tuple[list[Word], list[Word]]:
        as_often = Counter([run.key for run in old]).items() & Counter([run.key for run in new]).items()
        unchanged = {key for key, _ in as_often}
        ours, theirs = _to_cut(old, unchanged, new_text), _to_cut(new, unchanged, old_text)
        # One call for all of them, since a call costs about as much as a run.
        if unknown := [run for run in ours | theirs if run not in self._known]:
            parts = groupby(cut("\n".join(unknown)), lambda word: word == "\n")
            self._known.update(zip(unknown, (list(words) for is_break, words in parts if not is_break), strict=True))
        return self._words(old, ours), self._words(new, theirs)

    def _words(self, own: list[Word], to_cut: set[str]) -> list[Word]:
        words: list[Word] = []
        for run in own:
            start, _, text = run
            if text in to_cut:
                words += [Word(start, start := start + len(word), word) for word in self._known[str(text)]]
            else:
                words.append(run)
        return words


def _to_cut(own: list[Word], unchanged: set[Hashable], other: str) -> set[str]:
    texts = {text for start, end, text in own if end - start > 2 and isinstance(text, str)}
    return {text for text in texts if _CUTTABLE.match(text) and _partly_changed(text, unchanged, other)}


def _partly_changed(run: str, unchanged: set[Hashable], other: str) -> bool:
    """Whether the other side has a piece of it: two characters of a short run, or three of a long one."""
    if len(run) > 5 and run in unchanged:
        return False
    size = 2 if len(run) <= 8 else 3
    return any(run[place : place + size] in other for place in range(len(run) - size + 1))
