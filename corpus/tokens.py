"""Cut a text into the units by which two wordings are compared."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate

from ..extract.fold import fold
from ..extract.quantities import Quantity, find_quantities
from ..extract.words import cut


@dataclass(frozen=True, slots=True)
class Token:
    key: str
    start: int
    end: int
    is_value: bool = False


def tokenize(text: str, names: Mapping[str, str], offset: int = 0) -> list[Token]:
    """A quantity is one token whatever its spelling, and so is each name, with the key given. Spaces are none."""
    folded = fold(text)
    wholes = [Token(_quantity_key(found), found.start, found.end, True) for found in find_quantities(folded)]
    for name, key in names.items():
        wholes += [Token(key, *match.span()) for match in re.finditer(re.escape(fold(name)), folded)]
    tokens, done = [], 0
    for whole in sorted(wholes, key=lambda token: (token.start, -token.end)):
        if whole.start >= done:
            tokens += [*_words(folded, done, whole.start), whole]
            done = whole.end
    tokens += _words(folded, done, len(folded))
    return [Token(token.key, offset + token.start, offset + token.end, token.is_value) for token in tokens]


def _quantity_key(quantity: Quantity) -> str:
    value = quantity.value if isinstance(quantity.value, str) else quantity.value.normalize()
    return f"{quantity.low} {value} {quantity.unit}"


def _words(folded: str, start: int, end: int) -> Iterator[Token]:
    words = cut(folded[start:end])
    for word, after in zip(words, accumulate(map(len, words)), strict=True):
        if word.strip():
            yield Token(word, start + after - len(word), start + after)
