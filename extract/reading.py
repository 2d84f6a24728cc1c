"""The view of a document that rules match on: its sentences, each with a topic, and its quantities as symbols."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from ..schema import Agreement, Clause, Evidence, Paragraph
from .fold import fold, simplify
from .quantities import Quantity, find_quantities
from .sentences import sentence_spans

# In `Reading.shape` a quantity is its kind's symbol and then filler, so a rule need not know how numbers are spelt.
_FILLER = "\ue000"
_SYMBOLS = {"percent": "\ue001", "period": "\ue002", "time": "\ue003", "money": "\ue004", "count": "\ue005"}
_LONGEST_SENTENCE = 1000  # rules look at this much at a time, so that their cost stays in step with the text's size
_LONGEST_LEAD_IN = 1200


@cache
def compile_pattern(pattern: str, quantity: str = "") -> re.Pattern[str]:
    """A regular expression in which `<percent>`, `<period>` and so on match any such quantity.

    `<value>` is the quantity wanted, and `<plain>` is one character that is no part of a quantity.
    """
    symbol = "[\ue004\ue005]" if quantity == "decimals" else _SYMBOLS.get(quantity, "")
    pattern = re.sub("(?<!P)<value>", f"(?P<value>{symbol}{_FILLER}*+)", pattern).replace("<plain>", "[^\ue000-\ue005]")
    for kind, symbol in _SYMBOLS.items():
        pattern = pattern.replace(f"<{kind}>", f"(?:{symbol}{_FILLER}*+)")
    return re.compile(pattern)


def blank(pattern: re.Pattern[str], text: str) -> str:
    """Spaces in place of each match, so that offsets hold."""
    return pattern.sub(lambda match: " " * len(match[0]), text)


@dataclass(frozen=True, slots=True)
class Sentence:
    start: int
    end: int
    shape: str
    topic: str
    """Its chapter's topic, or the part (`cover`, `annex`) outside the body."""
    paragraph: Paragraph


class Reading:
    def __init__(self, agreement: Agreement, sections: Iterable[tuple[str, Clause]]) -> None:
        """`sections` are the clauses that rules may look in, each with its topic."""
        self.agreement = agreement
        self.folded = fold(agreement.text)
        self.quantities = find_quantities(self.folded)
        self.shape = _shape(self.folded, self.quantities)
        self.sentences = [sentence for topic, clause in sections for sentence in self._sentences(topic, clause)]
        self._by_topic: dict[str, list[Sentence]] = defaultdict(list)
        for sentence in self.sentences:
            self._by_topic[sentence.topic].append(sentence)

    def _sentences(self, topic: str, section: Clause) -> Iterator[Sentence]:
        paragraphs = self.agreement.paragraphs
        first, last = (bisect_left(paragraphs, at, key=lambda p: p.start) for at in (section.start, section.end))
        for paragraph in paragraphs[first:last]:
            clause = self.agreement.clause(paragraph.clause)
            words = paragraph.start + (len(clause.label) if clause.start == paragraph.start else 0)
            for start, end in sentence_spans(self.folded, words + self.folded.startswith(" ", words), paragraph.end):
                for at in range(start, end, _LONGEST_SENTENCE):
                    stop = min(end, at + _LONGEST_SENTENCE)
                    yield Sentence(at, stop, self.shape[at:stop], topic, paragraph)

    def about(self, *topics: str) -> list[Sentence]:
        """The sentences of these topics, in the topics' order."""
        return [sentence for topic in topics for sentence in self._by_topic[topic]]

    def quantities_in(self, start: int, end: int) -> list[Quantity]:
        first, last = (bisect_left(self.quantities, at, key=lambda q: q.start) for at in (start, end))
        return self.quantities[first:last]

    def headings(self, sentence: Sentence) -> list[str]:
        """The first lines of the clauses above a sentence, from the chapter's first level down."""
        above = self.agreement.trail(sentence.paragraph.clause)[1:]
        return [
            self.shape[clause.start : clause.start + 200].partition("\n")[0]
            for clause in above
            if clause.start < sentence.paragraph.start
        ]

    def lead_in(self, sentence: Sentence, end: int) -> str:
        """What a reader has in mind at `end`: the headings above, then the clause's own words so far."""
        clause = self.agreement.clause(sentence.paragraph.clause)
        return "\n".join([*self.headings(sentence), self.shape[max(clause.start, end - _LONGEST_LEAD_IN) : end]])

    def words(self, start: int, end: int) -> str:
        """The document's own words, in simplified script and without the punctuation around them."""
        return simplify(self.agreement.text[start:end]).strip("，,。；;：:、 \t\n")

    def evidence(self, sentence: Sentence, value: Quantity | tuple[int, int] | None = None) -> Evidence:
        span = (value.start, value.end) if isinstance(value, Quantity) else value
        return self.agreement.evidence(sentence.start, sentence.end, span)


def _shape(folded: str, quantities: list[Quantity]) -> str:
    parts: list[str] = []
    at = 0
    text = re.sub("[\ue000-\ue005]", "\ufffd", folded)
    for quantity in quantities:
        if quantity.kind in _SYMBOLS:
            end = quantity.end - (quantity.kind == "count")  # 份, 次 or 位 stays to be seen
            parts += [text[at : quantity.start], _SYMBOLS[quantity.kind].ljust(end - quantity.start, _FILLER)]
            at = end
    return "".join([*parts, text[at:]])
