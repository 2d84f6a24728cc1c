"""Nest a chapter's markers: a beam search for the tree in which siblings count up best."""

from collections.abc import Iterator
from typing import NamedTuple

from .markers import Candidate, Marker

# What each oddity costs. A marker is left out where that is cheaper than any place for it: see `Candidate.weight`.
NEW_LIST = 0.5
OTHER_PUNCTUATION = 1.0  # `1.` followed by `2、`
OTHER_STYLE = 2.8
LONE_ITEM = 1.2
RESTART = 2.0
SAME_STYLE_NESTED = 2.4
GAP = 2.4
GAP_PER_NUMBER = 0.2
REPEAT = 2.8
STEP_BACK = 3.4
LATE_START = 3.6
BEAM_WIDTH = 6
BEAM_MARGIN = 5.0
DEEPEST = 9

_FAMILIES = {"arabic_dot": "arabic_comma", "glyph_dot": "arabic_comma", "glyph_brackets": "arabic_brackets"}


class _List(NamedTuple):
    style: str
    number: int
    lone: bool


_Stack = tuple[_List, ...]


class _Path(NamedTuple):
    """The choices so far, last first."""

    cost: float
    depth: int | None
    earlier: "_Path | None"


def nest(candidates: list[Candidate]) -> list[tuple[Marker, int]]:
    """The markers that open clauses, each with its depth from 0."""
    beam: dict[_Stack, _Path] = {(): _Path(0, None, None)}
    for candidate in candidates:
        grown: dict[_Stack, _Path] = {}
        for stack, path in beam.items():
            for cost, new_stack, depth in _moves(stack, candidate):
                if new_stack not in grown or path.cost + cost < grown[new_stack].cost:
                    grown[new_stack] = _Path(path.cost + cost, depth, path)
        best = sorted(grown.items(), key=lambda item: item[1].cost)[:BEAM_WIDTH]
        beam = {stack: path for stack, path in best if path.cost <= best[0][1].cost + BEAM_MARGIN}
    _, last = min(beam.items(), key=lambda item: item[1].cost + _closing(item[0]))
    nested: list[tuple[Marker, int]] = []
    for candidate in reversed(candidates):
        if last.depth is not None:
            nested.append((candidate.marker, last.depth))
        last = last.earlier or last
    return nested[::-1]


def _closing(lists: _Stack) -> float:
    return LONE_ITEM * sum(entry.lone for entry in lists)


def _moves(stack: _Stack, candidate: Candidate) -> Iterator[tuple[float, _Stack, int | None]]:
    style, number = candidate.marker.style, candidate.marker.number
    if stack and stack[-1][:2] == (style, number - 1) and all(outer.style != style for outer in stack[:-1]):
        yield 0, (*stack[:-1], _List(style, number, False)), len(stack) - 1  # nothing can beat the plain next item
        return
    for depth in reversed(range(len(stack))):
        cost = _sibling_cost(stack[depth], style, number)
        if cost is not None:
            yield cost + _closing(stack[depth + 1 :]), (*stack[:depth], _List(style, number, False)), depth
    if len(stack) < DEEPEST:
        cost = NEW_LIST if number == 1 else LATE_START + (number > 2) * GAP_PER_NUMBER
        cost += SAME_STYLE_NESTED * any(entry.style == style for entry in stack)
        yield cost, (*stack, _List(style, number, True)), len(stack)
    if (
        stack and number > 1 and not stack[-1].lone
    ):  # a stray item after a whole list stands beside it, not in its last item
        yield LATE_START + GAP_PER_NUMBER / 2 * (number > 2), (*stack[:-1], _List(style, number, True)), len(stack) - 1
    yield candidate.weight, stack, None


def _sibling_cost(elder: _List, style: str, number: int) -> float | None:
    step = number - elder.number
    if style == elder.style:
        cost = 0.0
    elif _FAMILIES.get(style, style) == _FAMILIES.get(elder.style, elder.style):
        cost = OTHER_PUNCTUATION
    else:
        return OTHER_STYLE if step == 1 else None
    if step == 1:
        return cost
    if step > 1:
        return cost + GAP + GAP_PER_NUMBER * (step - 1)
    return cost + (REPEAT if step == 0 else RESTART if number == 1 else STEP_BACK)
