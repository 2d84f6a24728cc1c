"""Resolve the pointers in the text to the clauses that they mean."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from rapidfuzz import fuzz, process

from ..schema import Agreement, Clause, Mention, Reference
from .fold import fold
from .markers import label_style
from .pointers import Item, Pointer, Step, find_pointers
from .reading import Reading, Sentence

_SAME_TITLE = 88
_REACH = 40  # lists or titles to either side of a pointer that it may mean
_Item = TypeVar("_Item")
_ANNEX = re.compile(r"附件.?《([^《》]{2,40})》|(附件[一二三四五六七八九\d])")
_EXCEPTS_BEFORE = re.compile(r"(?<![扣剔删解免消排])除(?!非)(?:(?![之以]?外,)[^。;]){0,60}$|不适用于?$")
_EXCEPTS_AFTER = re.compile(r"[^,。;]{0,12}(?:除外|不适用|不受此)")

# What speaks against a list being the one that a pointer means.
_OTHER_STYLE, _AKIN_STYLE, _BARE_NUMERAL = 6.0, 1.5, 0.5
_LEVEL_LEFT_OUT, _LEVEL_AWAY = 1.2, 0.3
_MISSING_NUMBER = 3.0
_NOT_ABOVE_THE_SOURCE = 1.6
_POINTS_TO_ITSELF = 2.0
_WRONG_DIRECTION = 2.5
_NAMED_BY_TITLE = -3.5


@dataclass(frozen=True, slots=True)
class _List:
    """Siblings of one run of numbers. A list that restarts is two."""

    parent: Clause | None
    style: str
    members: list[Clause]

    def member(self, number: int | None) -> Clause | None:
        return next((clause for clause in self.members if clause.number == number), None)


class _Outline:
    def __init__(self, agreement: Agreement) -> None:
        self.agreement = agreement
        self.under: dict[str | None, list[_List]] = defaultdict(list)
        self.in_chapter: dict[str, list[_List]] = defaultdict(list)
        self.titled: dict[str, list[Clause]] = defaultdict(list)
        self.dotted = {
            clause.label.rstrip(".、"): clause for clause in reversed(agreement.clauses) if "." in clause.label
        }
        for clause in agreement.clauses:
            if clause.title:
                self.titled[fold(clause.title)].append(clause)
            if clause.number is None:
                continue
            lists = self.under[clause.parent]
            if not lists or (clause.number == 1 and clause.parent):
                parent = agreement.clause(clause.parent) if clause.parent else None
                lists.append(_List(parent, label_style(clause.label), []))
                if clause.parent:
                    self.in_chapter[agreement.trail(clause.id)[0].id].append(lists[-1])
            lists[-1].members.append(clause)


def find_references(reading: Reading) -> list[Reference]:
    outline = _Outline(reading.agreement)
    return [
        reference
        for sentence in reading.sentences
        for pointer in find_pointers(reading.folded, sentence.start, sentence.end)
        if (reference := _reference(reading, outline, sentence, pointer))
    ] + [reference for sentence in reading.sentences for reference in _to_annexes(reading, sentence)]


def _to_annexes(reading: Reading, sentence: Sentence) -> Iterator[Reference]:
    """附件二, or 附件《…》. Annexes are often filed apart, so one that is not there makes no reference."""
    for match in _ANNEX.finditer(reading.folded, sentence.start, sentence.end) if sentence.topic != "annex" else ():
        annexes = [clause for clause in reading.agreement.clauses if clause.parent is None and clause.part == "annex"]
        named = [clause for clause in annexes if (match[1] or match[2]) in fold(clause.title)]
        if named:
            evidence = (reading.evidence(sentence, match.span()),)
            yield Reference(source=sentence.paragraph.clause, targets=(named[0].id,), evidence=evidence)


def _reference(reading: Reading, outline: _Outline, sentence: Sentence, pointer: Pointer) -> Reference | None:
    source = reading.agreement.clause(sentence.paragraph.clause)
    mentions: list[Mention] = []
    misnumbered = False
    targets = [] if pointer.steps else _preceding(outline, source, sentence, pointer)
    for index, step in enumerate(pointer.steps):
        first = step.items[0]
        within = targets[-1] if targets else None
        if index and within is None:
            named: list[Clause | None] = [None] * len(step.items)
        elif first.title:
            named = [_by_title(outline, first, within or source)]
            misnumbered |= bool(named[0] and first.number not in (None, named[0].number))
            if named[0] is None and first.number is None:
                if index == 0:
                    return None  # words in quotation marks, and no title
                continue
            named = named if named[0] else _by_number(reading, outline, pointer, index, source, within)
        else:
            named = _by_number(reading, outline, pointer, index, source, within)
        mentions += [
            Mention(span=item.numeral, clause=clause.id if clause else None, opens_range=item.opens_range)
            for item, clause in zip(step.items, named, strict=True)
            if item.number is not None
        ]
        # A title after a number names the same clause again, or a clause inside it.
        targets = list(_with_ranges(outline, step, named))
    excepts = (
        _EXCEPTS_BEFORE.search(reading.folded, sentence.start, pointer.start)
        and "外" in reading.folded[pointer.end : sentence.end]
    )
    return Reference(
        source=source.id,
        targets=tuple(dict.fromkeys(clause.id for clause in targets)),
        evidence=(reading.evidence(sentence, (pointer.start, pointer.end)),),
        mentions=tuple(mentions),
        misnumbered=misnumbered,
        excepts=bool(excepts or _EXCEPTS_AFTER.match(reading.folded, pointer.end, sentence.end)),
    )


def _preceding(outline: _Outline, source: Clause, sentence: Sentence, pointer: Pointer) -> list[Clause]:
    """前款: the clause's own earlier words if it has any, and else the clause before it."""
    here = sentence.start if pointer.scope.startswith("前") else sentence.paragraph.start
    if pointer.count == 1 and here > source.start + len(source.label) + 1:
        return [source]
    elders = [clause for each in outline.under[source.parent] for clause in each.members if clause.start < source.start]
    return elders[-pointer.count :] or outline.agreement.trail(source.id)[-2:-1]


def _with_ranges(outline: _Outline, step: Step, named: list[Clause | None]) -> Iterator[Clause]:
    for item, clause, last in zip(step.items, named, [*named[1:], None], strict=True):
        if clause and last and item.opens_range:
            siblings = [member for each in outline.under[clause.parent] for member in each.members]
            yield from (member for member in siblings if clause.start <= member.start < last.start)
        elif clause:
            yield clause


def _by_title(outline: _Outline, item: Item, near: Clause) -> Clause | None:
    """The clause with this title. Among several, the one with the printed number, and then the nearest."""
    # With its number to vouch for it, a title may be quoted in part.
    scorer = fuzz.ratio if item.number is None else fuzz.WRatio
    found = [
        (clause.number != item.number, -score, abs(clause.start - near.start), clause)
        for title, score, _ in process.extract(
            item.title, list(outline.titled), scorer=scorer, score_cutoff=_SAME_TITLE
        )
        for clause in _in_reach(outline.titled[title], near.start, lambda clause: clause.start)
        if clause.number == item.number or fuzz.ratio(item.title, title) >= _SAME_TITLE
    ]
    return min(found, key=lambda each: each[:3])[3] if found else None


def _in_reach(items: list[_Item], place: int, start_of: Callable[[_Item], int]) -> list[_Item]:
    nearest = bisect_left(items, place, key=start_of)
    return items[max(0, nearest - _REACH) : nearest + _REACH]


def _by_number(
    reading: Reading, outline: _Outline, pointer: Pointer, index: int, source: Clause, within: Clause | None
) -> list[Clause | None]:
    step = pointer.steps[index]
    if step.items[0].label:
        return [outline.dotted.get(item.label) or _by_path(outline, item.label) for item in step.items]
    chapter = outline.agreement.trail(source.id)[0]
    if within:
        lists = outline.in_chapter[outline.agreement.trail(within.id)[0].id]
        lists = [each for each in lists if within.start < each.members[0].start < within.end]
    elif _names_a_chapter(pointer, step, outline, chapter):
        lists = outline.under[None]
    else:
        lists = outline.in_chapter[chapter.id]
    lists = _in_reach(lists, pointer.start, lambda each: each.members[0].start)
    hint = reading.folded[max(source.start, pointer.start - 16) : pointer.end]

    def cost(candidate: _List) -> float:
        levels = _levels_apart(outline, candidate, within or source)
        return _cost(outline, candidate, pointer, index, source, hint) + levels * (
            _LEVEL_LEFT_OUT if within else _LEVEL_AWAY
        )

    best = min(lists, key=cost, default=None)
    return [best.member(item.number) if best else None for item in step.items]


def _levels_apart(outline: _Outline, candidate: _List, clause: Clause) -> int:
    depths = [len(outline.agreement.trail(each.id)) for each in (candidate.members[0], clause)]
    return abs(depths[0] - depths[1])


def _by_path(outline: _Outline, path: str) -> Clause | None:
    return next((clause for clause in outline.agreement.clauses if clause.id == path), None)


def _names_a_chapter(pointer: Pointer, step: Step, outline: _Outline, chapter: Clause) -> bool:
    style = step.items[0].style
    if "协议" in pointer.scope or "合同" in pointer.scope:
        return style in ("chinese", "arabic", "part", "chapter", "article") and step.unit not in ("款", "项")
    if re.match("本(?:部分|[章节条款项])", pointer.scope):
        return False
    if step.unit in ("部分", "章") or style in ("part", "chapter"):
        return style != "chinese_brackets"
    own_articles = any(each.style == "article" for each in outline.in_chapter[chapter.id])
    return step.unit == "条" and not own_articles and (style == "chinese" or (style == "arabic" and not pointer.scope))


def _style_cost(step: Step, candidate: _List) -> float:
    wanted, style = step.items[0].style, candidate.style
    if wanted == style or (wanted, style) in (
        ("arabic", "arabic_comma"),
        ("arabic", "arabic_dot"),
        ("chinese", "article"),
    ):
        return 0
    numerals = [
        name.split("_")[0].rstrip("1234").replace("dotted", "arabic").replace("glyph", "arabic")
        for name in (wanted, style)
    ]
    if numerals[0] != numerals[1]:
        return _OTHER_STYLE
    return _BARE_NUMERAL if wanted == "arabic" else _AKIN_STYLE


def _cost(outline: _Outline, candidate: _List, pointer: Pointer, index: int, source: Clause, hint: str) -> float:
    step, parent = pointer.steps[index], candidate.parent
    named = [candidate.member(item.number) for item in step.items]
    start, end = candidate.members[0].start, candidate.members[-1].end
    cost = _style_cost(step, candidate) + _MISSING_NUMBER * (None in named)
    if named[-1] and index + 1 < len(pointer.steps) and not pointer.steps[index + 1].items[0].title:
        cost += _MISSING_NUMBER * (not outline.under[named[-1].id])
    cost += _NOT_ABOVE_THE_SOURCE * (not start <= pointer.start < end and parent is not source)
    cost += _POINTS_TO_ITSELF * bool(
        len(named) == 1
        and named[0]
        and named[0].start <= pointer.start < named[0].end
        and index + 1 == len(pointer.steps)
    )
    forward = (named[0].start if named[0] else start) > pointer.start
    cost += _WRONG_DIRECTION * (forward != bool(re.match("下|以下", pointer.scope))) * (1 if pointer.scope else 0.4)
    cost += _NAMED_BY_TITLE * bool(parent and len(parent.title) > 3 and fold(parent.title)[-4:] in hint)
    # Between equals, the nearest and then the innermost.
    return cost + max(start - pointer.start, pointer.start - end, 0) / 5000 + (end - start) / 1e6
