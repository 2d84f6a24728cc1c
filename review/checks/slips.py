"""Slips of the pen that a pattern alone cannot find. The others are rules in `rules/slips.toml`."""

import re
from collections.abc import Iterator

from ...extract.fold import simplify
from ...schema import Finding
from .document import Document

_MOST_STRAYS = 0.02  # of all characters: past this, the document is simply in traditional script
_USUAL_IN_SIMPLIFIED = set("乾於後著徵夥瞭藉份幺麽")
_PAIRS = ("“”", "《》", "()")
_LIST_NUMBER = re.compile(r"(?<![(\dA-Za-z])(?:\d{1,2}|[A-Za-z]{1,3}|[一二三四五六七八九十])\)")


def check_script(document: Document) -> Iterator[Finding]:
    """A few traditional characters in simplified text. Names of people and places may have them by right."""
    text = document.text
    strays = [
        offset
        for offset, (own, simple) in enumerate(zip(text, simplify(text), strict=True))
        if own != simple and own not in _USUAL_IN_SIMPLIFIED and document.clause_at(offset).topic != "parties"
    ]
    if 0 < len(strays) < _MOST_STRAYS * len(text):
        sentences = {place.start: place for place in (document.sentence(at, at + 1) for at in reversed(strays))}
        characters = document.listed(text[offset] for offset in strays)
        yield document.finding("typo.script", "note", reversed(sentences.values()), characters=characters)


def check_pairs(document: Document) -> Iterator[Finding]:
    """A quotation mark or bracket without its partner. A pair may span paragraphs, so whole chapters are read."""
    folded = document.folded
    for part in document.children[None]:
        numbers = {match.end() - 1 for match in _LIST_NUMBER.finditer(folded, part.start, part.end)}
        for opening, closing in _PAIRS:
            unclosed, unopened = [], []
            for mark in re.compile(f"[{opening}{closing}]").finditer(folded, part.start, part.end):
                if mark[0] == opening:
                    unclosed.append(mark.start())
                elif unclosed and (mark.start() not in numbers or "\n" not in folded[unclosed[-1] : mark.start()]):
                    unclosed.pop()
                elif mark.start() not in numbers:
                    unopened.append(mark.start())
            lone = [at for at in sorted(unclosed + unopened) if document.agreement.paragraph_at(at).kind == "text"]
            if lone:
                evidence = [document.sentence(at, at + 1) for at in lone]
                yield document.finding("typo.pair", "note", evidence, mark=document.text[lone[0]])
