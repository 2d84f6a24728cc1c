"""From several funds' wordings of one provision to the wording that they share, with slots where they differ."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rapidfuzz.distance import Indel

from ..extract.fold import fold
from ..extract.quantities import find_quantities
from ..schema import Agreement
from ..schema.base import Span
from .tokens import Token, tokenize
from .values import name_key, stated_text

VARIES = "〔因基金而异〕"
NAME_SLOTS = {"fund.name": "〔基金名称〕", "manager.name": "〔管理人名称〕"}
_NOTHING = "∅"
_TRIFLES = re.compile(r"[本的了\W]")
_CONTEXT = 6  # characters on each side by which a place is found again in a draft
_MOST_VARIANTS = 4
_LONGEST_VARIANT = 24
_LEAST_LIKENESS = 0.5  # below it a paragraph treats the same matter in other words, and is no witness to these
_SHORTEST_BRIDGE = 3  # fewer shared characters between two slots are chance


@dataclass(frozen=True, slots=True)
class Variant:
    """One fund's wording. Offsets count in its agreement's text."""

    agreement: Agreement
    start: int
    end: int
    tokens: list[Token]

    @property
    def keys(self) -> list[str]:
        return [token.key for token in self.tokens]


def read_variant(agreement: Agreement, start: int, end: int) -> Variant:
    names = {name: slot for key, slot in NAME_SLOTS.items() if (name := stated_text(agreement.terms, key))}
    return Variant(agreement, start, end, tokenize(agreement.text[start:end], names, start))


@dataclass(frozen=True, slots=True)
class Slot:
    """A place in the model and the words that stand for it. A fund's value comes with that fund and its place there."""

    span: Span
    words: str
    source: tuple[Agreement, Span] | None = None


def witnesses(variants: Sequence[Variant]) -> list[Variant]:
    """The most typical wording, and then those that are like it."""
    keys = [variant.keys for variant in variants]
    likeness = [[Indel.normalized_similarity(one, other) for other in keys] for one in keys]
    typical = max(range(len(keys)), key=lambda index: sum(likeness[index]))
    alike = [index for index, score in enumerate(likeness[typical]) if index != typical and score >= _LEAST_LIKENESS]
    return [variants[index] for index in (typical, *alike)]


def find_slots(model: Variant, others: Sequence[Variant], draft: str, own: Variant | None) -> list[Slot]:
    """The places in the model that vary, each with its slot.

    Words vary unless most funds have them. A value varies as soon as one fund has another.
    Where the `draft`, given as its `name_key`, words a place as one of the funds does, those words fill the slot.
    So does a fund's value, if `own`, the draft's counterpart of the model, has it there.
    """
    matches = [_matched(model, other) for other in others]
    # Place 2i is the gap before token i, and place 2i + 1 is the token.
    dissent, other_value = Counter[int](), set[int]()
    for other, matched in zip(others, matches, strict=True):
        for ours, theirs in _differences(matched):
            dissent.update([2 * index + 1 for index in ours] or [2 * ours.start])
            if any(other.tokens[index].is_value for index in theirs):
                other_value.update(2 * index + 1 for index in ours if model.tokens[index].is_value)
    places = other_value | {place for place, count in dissent.items() if 2 * count > len(others)}
    runs = _runs(model, sorted(places))
    slots = [_fill(model, run, _places(model, run, others, matches), draft, own) for run in runs]
    names = [
        Slot((token.start, token.end), token.key)
        for index, token in enumerate(model.tokens)
        if token.key in NAME_SLOTS.values() and not any(index in run for run in runs)
    ]
    return sorted(slots + names, key=lambda each: each.span)


def _fill(model: Variant, run: range, places: list[tuple[Variant, range]], draft: str, own: Variant | None) -> Slot:
    span, readings = _span(model, run), _readings(places)
    if any(token.key in NAME_SLOTS.values() for token in model.tokens[run.start : run.stop]):
        return Slot(span, VARIES)
    if not any(find_quantities(fold(reading)) for reading in readings):
        return Slot(span, _wording(model, span, readings, draft))
    # The words round a value recur all through an agreement, so only the draft's own paragraph can tell its value.
    if own:
        wanted = _keys(own, _across(run, _matched(model, own)))
        for variant, tokens in places:
            source = _span(variant, tokens)
            words = variant.agreement.text[slice(*source)]
            if _keys(variant, tokens) == wanted and "\n" not in words:
                return Slot(span, words, (variant.agreement, source))
    return Slot(span, slot(readings))


def _wording(model: Variant, span: Span, readings: list[str], draft: str) -> str:
    (start, end), text = span, model.agreement.text
    before, after = text[max(model.start, start - _CONTEXT) : start], text[end : min(model.end, end + _CONTEXT)]
    for reading in sorted(readings, key=len, reverse=True):
        if draft and name_key(before + reading + after) in draft:
            return reading
    return readings[0] if len({_TRIFLES.sub("", reading) for reading in readings}) == 1 else slot(readings)


def slot(readings: Iterable[str]) -> str:
    """`〔0.25%｜0.20%〕`, commonest first."""
    common = [reading or _NOTHING for reading, _ in Counter(readings).most_common()]
    if len(common) < 2 or any(len(reading) > _LONGEST_VARIANT or "\t" in reading for reading in common):
        return VARIES
    return "〔" + "｜".join(common[:_MOST_VARIANTS] + ["…"] * (len(common) > _MOST_VARIANTS)) + "〕"


def _matched(model: Variant, other: Variant) -> dict[int, int]:
    """From the model's tokens to the other's, in order, with a pair before the first and one after the last."""
    blocks = Indel.opcodes(model.keys, other.keys).as_matching_blocks()
    pairs = {block.a + step: block.b + step for block in blocks for step in range(block.size)}
    return {-1: -1, **pairs, len(model.tokens): len(other.tokens)}


def _differences(matched: dict[int, int]) -> Iterator[tuple[range, range]]:
    for before, after in pairwise(matched):
        own, theirs = range(before + 1, after), range(matched[before] + 1, matched[after])
        if own or theirs:
            yield own, theirs


def _runs(model: Variant, places: list[int]) -> list[range]:
    """Ranges of tokens. An empty one is a gap where others have more words."""
    runs: list[range] = []
    for place in places:
        start, stop = place // 2, (place + 1) // 2
        bridge = model.tokens[runs[-1].stop : start] if runs else []
        if (
            runs
            and sum(token.end - token.start for token in bridge) < _SHORTEST_BRIDGE
            and not any(t.is_value for t in bridge)
        ):
            start = runs.pop().start
        runs.append(range(start, stop))
    return runs


def _span(variant: Variant, run: range) -> Span:
    if run:
        return variant.tokens[run.start].start, variant.tokens[run.stop - 1].end
    place = variant.tokens[run.start - 1].end if run.start else variant.start
    return place, place


def _across(run: range, matched: dict[int, int]) -> range:
    """The other's tokens that stand where the model has this run."""
    before, after = max(i for i in matched if i < run.start), min(i for i in matched if i >= run.stop)
    return range(matched[before] + 1, matched[after])


def _keys(variant: Variant, tokens: range) -> tuple[str, ...]:
    return tuple(variant.keys[tokens.start : tokens.stop])


def _places(
    model: Variant, run: range, others: Sequence[Variant], matches: list[dict[int, int]]
) -> list[tuple[Variant, range]]:
    return [(model, run), *((other, _across(run, matched)) for other, matched in zip(others, matches, strict=True))]


def _readings(places: list[tuple[Variant, range]]) -> list[str]:
    """What each fund has in that place. Two spellings of one reading count as the first."""
    spellings: dict[tuple[str, ...], str] = {}
    readings = []
    for variant, tokens in places:
        words = variant.agreement.text[slice(*_span(variant, tokens))].replace("\n", "")
        readings.append(spellings.setdefault(_keys(variant, tokens), words))
    return readings
