"""References that keep their number while another provision takes it, because an item came or went."""

from collections.abc import Iterator, Mapping

from ..extract.fold import fold
from ..schema import Mention
from ..schema.comparison import Change
from .document import Document
from .links import Link

LONGEST_QUOTE = 24
AROUND = 8  # characters of context on either side of the number


def redirects(old: Document, new: Document, link: Link, counterparts: Mapping[int, list[int]]) -> Iterator[Change]:
    """Each with the opening words of what it named and of what it names now."""
    ours, theirs = _mentions(old, link.old), _mentions(new, link.new)
    if len(ours) != len(theirs):  # the redline shows that the list was edited
        return
    for before, after in zip(ours, theirs, strict=True):
        was, now = old.openers.get(before.clause or ""), new.openers.get(after.clause or "")
        if was is not None and now not in counterparts.get(was, []) and _number(old, before) == _number(new, after):
            yield Change(flag="value", old=_opening(old, was), new=_opening(new, now), context=_context(new, after))


def _mentions(document: Document, indexes: list[int]) -> list[Mention]:
    starts = (document.passages[index].paragraph.start for index in indexes)
    return [mention for start in starts for mention in document.mentions.get(start, ())]


def _number(document: Document, mention: Mention) -> str:
    return fold(document.agreement.text[slice(*mention.span)])


def _opening(document: Document, index: int | None) -> str:
    text = "" if index is None else document.text([index])
    return text[:LONGEST_QUOTE] + "…" * (len(text) > LONGEST_QUOTE)


def _context(document: Document, mention: Mention) -> str:
    paragraph = document.agreement.paragraph_at(mention.span[0])
    start, end = max(paragraph.start, mention.span[0] - AROUND), min(paragraph.end, mention.span[1] + AROUND)
    return "…" * (start > paragraph.start) + document.agreement.text[start:end] + "…" * (end < paragraph.end)
