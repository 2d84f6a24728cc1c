"""An agreement as the comparison sees it: its paragraphs but the contents, each with what is known of it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from ..extract.fold import fold
from ..schema import Agreement, Clause, Evidence, Mention, Paragraph
from ..schema.base import Span
from .subjects import subjects_of
from .wording import Stated, Values, Wording

_NAMES = ("fund.name", "manager.name", "custodian.name")
_NAME_ENDINGS = re.compile(r"(?:(?:股份)?有限(?:责任)?公司|(?:发起式)?证券投资基金(?:\(\w+\))?)$")


@dataclass(frozen=True, slots=True)
class Passage:
    paragraph: Paragraph
    wording: Wording
    chapter: Clause
    """The chapter, or the unnumbered part, that holds it."""
    above: int | None
    """The passage that it stands under: the one that opens its clause, or else the clause above."""

    @property
    def topic(self) -> str:
        """Its chapter's topic, or the name of its part outside the body."""
        return self.chapter.topic if self.chapter.part == "body" else self.chapter.part

    @property
    def is_chapter_heading(self) -> bool:
        return self.chapter.part == "body" and self.paragraph.start == self.chapter.start

    @property
    def is_heading(self) -> bool:
        return self.paragraph.kind == "heading"


class Document:
    """Passages are named by their place in `passages`."""

    def __init__(self, agreement: Agreement) -> None:
        self.agreement = agreement
        self.printed_number = cache(agreement.printed_number)
        self._values = _values(agreement)
        self.passages: list[Passage] = []
        self.openers: dict[str, int] = {}
        """The first passage of each clause."""
        trail: list[Clause] = []
        for paragraph in agreement.paragraphs:
            if not trail or trail[-1].id != paragraph.clause:
                trail = agreement.trail(paragraph.clause)
            if trail[0].part == "contents":
                continue
            above = next((self.openers[clause.id] for clause in reversed(trail) if clause.id in self.openers), None)
            for clause in trail:
                self.openers.setdefault(clause.id, len(self.passages))
            self.passages.append(Passage(paragraph, Wording(agreement, [paragraph], self._values), trail[0], above))
        self._by_start = {passage.paragraph.start: index for index, passage in enumerate(self.passages)}

    def wording(self, indexes: Sequence[int], *, cells: bool = False) -> Wording:
        if len(indexes) == 1 and not cells:
            return self.passages[indexes[0]].wording
        return Wording(self.agreement, [self.passages[index].paragraph for index in indexes], self._values, cells=cells)

    def text(self, indexes: Sequence[int]) -> str:
        return "\n".join(self.passages[index].wording.text for index in indexes)

    def passage_of(self, evidence: Evidence) -> int | None:
        offset = evidence.value_span[0] if evidence.value_span else evidence.start
        return self._by_start.get(self.agreement.paragraph_at(offset).start)

    @cached_property
    def full_names(self) -> dict[str, str]:
        """The folded names of the fund and the parties, by their terms' keys."""
        terms = self.agreement.terms.items()
        return {key: fold(term.value) for key, term in terms if key in _NAMES and isinstance(term.value, str)}

    @cached_property
    def names(self) -> dict[str, str]:
        """Those names and their short forms (工商银行), each with its term's key."""
        names: dict[str, str] = {}
        for key, full in self.full_names.items():
            short = _NAME_ENDINGS.sub("", full)
            forms = [full, short, short.removeprefix("中国"), short.removesuffix("管理")]
            names |= {form: key for form in forms if len(form) >= 4}
        return names

    @cached_property
    def mentions(self) -> dict[int, list[Mention]]:
        """The clause numbers that references print, by the start of their paragraph."""
        found: dict[int, list[Mention]] = defaultdict(list)
        for reference in self.agreement.references:
            for mention in reference.mentions:
                found[self.agreement.paragraph_at(mention.span[0]).start].append(mention)
        return dict(found)

    @cached_property
    def limit_kinds(self) -> dict[int, set[str]]:
        """The kinds of limit that each passage states."""
        return self._by_passage((limit, evidence) for evidence, (_, limit) in _statements(self.agreement) if limit)

    @cached_property
    def term_keys(self) -> dict[int, set[str]]:
        return self._by_passage((term, evidence) for evidence, (term, _) in _statements(self.agreement) if term)

    @cached_property
    def subjects(self) -> dict[int, set[str]]:
        texts = ((index, passage) for index, passage in enumerate(self.passages) if not passage.is_heading)
        return {
            index: found for index, passage in texts if (found := subjects_of(passage.wording.signs, passage.topic))
        }

    def tags(self, indexes: Sequence[int]) -> set[str]:
        """The limits, terms and subjects of these passages, but for the terms that they leave to another document."""
        tables, terms = (self.limit_kinds, self.term_keys, self.subjects), self.agreement.terms
        tags = {tag for table in tables for index in indexes for tag in table.get(index, ())}
        return {tag for tag in tags if tag not in terms or terms[tag].status != "deferred"}

    def _by_passage(self, tags: Iterable[tuple[str, Evidence]]) -> dict[int, set[str]]:
        found: dict[int, set[str]] = defaultdict(set)
        for tag, evidence in tags:
            if (index := self.passage_of(evidence)) is not None:
                found[index].add(tag)
        return dict(found)


def _statements(agreement: Agreement) -> Iterator[tuple[Evidence, Stated]]:
    """Each place that states a term or a named limit. Names and the fund's type are left out: they stand everywhere."""
    for key, term in agreement.terms.items():
        if key not in (*_NAMES, "fund.type"):
            yield from ((evidence, (key, None)) for evidence in term.evidence)
    for limit in agreement.limits:
        if limit.kind != "other":
            yield from ((evidence, (None, limit.kind)) for evidence in limit.evidence)


def _values(agreement: Agreement) -> Values:
    values: dict[int, list[tuple[Span, Stated]]] = defaultdict(list)
    for evidence, stated in _statements(agreement):
        if evidence.value_span:
            values[agreement.paragraph_at(evidence.value_span[0]).start].append((evidence.value_span, stated))
    return dict(values)
