"""A sentence as a spaCy `Doc`: jieba's words, with each quantity as one token and each word's class as its norm."""

from collections import defaultdict
from functools import cache
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from .reading import Reading, Sentence
from .rule_files import rule_data
from .words import cut_with

if TYPE_CHECKING:
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab


class Tokens:
    def __init__(self, reading: Reading, sentence: Sentence) -> None:
        from spacy.tokens import Doc

        matcher, vocab, classes = _matcher()
        words, self.classes, at = [","], ["start"], sentence.start  # the sentence's start counts as a phrase's
        for quantity in [*reading.quantities_in(sentence.start, sentence.end), None]:
            between = cut_with(reading.folded[at : quantity.start if quantity else sentence.end], tuple(classes))
            words += between
            self.classes += [classes.get(word, "word") for word in between]
            if quantity:
                words.append(reading.folded[quantity.start : quantity.end])
                self.classes.append(quantity.kind)
                at = quantity.end
        doc = Doc(vocab, words=words, spaces=[False] * len(words))
        for index, word_class in enumerate(self.classes):
            if word_class != "word":  # any other word keeps itself as its norm, which no pattern names
                doc[index].norm_ = word_class
        self.starts = list(accumulate(map(len, words[:-1]), initial=sentence.start - 1))
        self.matches: dict[str, list[range]] = defaultdict(list)
        for name, start, end in matcher(doc):
            self.matches[vocab.strings[name]].append(range(start, end))

    def matched(self, name: str, index: int) -> bool:
        """Whether the token is part of a match of this pattern."""
        return any(index in match for match in self.matches[name])


@cache
def _matcher() -> "tuple[Matcher, Vocab, dict[str, str]]":
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

    data = rule_data("deadlines")
    vocab = Vocab()
    matcher = Matcher(vocab)
    for name, patterns in (data["actors"] | data["times"]).items():
        matcher.add(name, [[_token_pattern(token) for token in pattern.split()] for pattern in patterns])
    return matcher, vocab, {word: word_class for word_class, words in data["words"].items() for word in words}


def _token_pattern(token: str) -> dict[str, Any]:
    classes = token.rstrip("?").split("|")
    return {"NORM": {"IN": classes} if len(classes) > 1 else classes[0]} | ({"OP": "?"} if token.endswith("?") else {})
