"""A flagged difference in a few words: what it is about, what stood there and what stands there now."""

import re

from ..schema.comparison import Change
from .flags import Swap
from .marks import Mark
from .wording import Wording

LONGEST_CONTEXT = 28
_PHRASE = re.compile(r"(?:[^,;:。]|(?<=\d)[,:](?=\d))+")


def describe(swap: Swap, old: Wording, new: Wording) -> Change:
    sides = [(wording, mark) for wording, mark in ((old, swap.old), (new, swap.new)) if mark]
    stated = (wording.stated(mark.start, mark.end) for wording, mark in sides if mark.family in ("figure", "rating"))
    term, limit = next(filter(any, stated), (None, None))
    before, after = _words(swap, old, new)
    return Change(flag=swap.mark.flag, old=before, new=after, term=term, limit=limit, context=_context(*sides[0]))


def _words(swap: Swap, old: Wording, new: Wording) -> tuple[str, str]:
    """A negation that came or went is shown with its verb: 承担 → 不承担."""
    if swap.old and swap.new:
        return old.quote(swap.old.start, swap.old.end), new.quote(swap.new.start, swap.new.end)
    mark, (having, lacking) = swap.mark, (old, new) if swap.old else (new, old)
    words, counterpart = having.quote(mark.start, mark.end), ""
    if swap.hunk and ((mark.end - mark.start == 1 and mark.family == "negation") or mark.meaning == "disclaimer"):
        verb_start = mark.end if mark.family == "negation" else mark.end - 2
        verb = having.bare[verb_start : verb_start + 2]
        start, end = swap.hunk.new if swap.old else swap.hunk.old
        if len(verb) == 2 and verb.isalpha():
            words = having.quote(mark.start, verb_start + 2)
            place = lacking.bare.find(verb, start, end + 2)
            counterpart = lacking.quote(place, place + 2) if place >= 0 else ""
    return (words, counterpart) if swap.old else (counterpart, words)


def _context(wording: Wording, mark: Mark) -> str:
    """The phrase that holds the mark, cut down to the words nearest to it."""
    phrases = [match.span() for match in _PHRASE.finditer(wording.bare, max(0, mark.start - 100), mark.end + 100)]
    place = next(place for place, (_, end) in enumerate(phrases) if end > mark.start)
    start, end = phrases[place]
    if place and mark.end - mark.start + 4 > end - start:  # 注册资本：2亿元
        start = phrases[place - 1][0]
    first = max(start, min(mark.start - LONGEST_CONTEXT // 2, end - LONGEST_CONTEXT))
    last = min(end, first + LONGEST_CONTEXT)
    return "…" * (first > start) + " ".join(wording.quote(first, last).split()) + "…" * (last < end)
