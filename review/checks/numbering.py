"""Gaps, repeats and disorder in the numbers of clauses and of lists inside a sentence."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, zip_longest
from typing import NamedTuple

from ...extract.fold import fold
from ...extract.markers import find_candidates, label_style, read_marker, relabel
from ...schema import Clause, Finding, Paragraph
from .document import Document

_INLINE = re.compile(r"\((?:\d{1,2}|[一二三四五六七八九十]{1,3})\)|[①-⑳]")
_CITED = re.compile(
    r"(?!份额|项目|款项|条件|个人|日[常终]|[年月]度)"  # these open an item, though they start like a measure word
    r"(?:[项款条、,;。)和及或至到~(-]|情形|所[述列]|规定|的|个|[日年月份])"
)
_CITING = re.compile(r"(?:第|上述|前述|以上|[、)\d~-])\Z")
_SURE_MARKER = 4  # the weight of a number that opens a line, or follows an item on the same line
_WIDEST_GAP = 5  # a number further out than this may well be no clause number
_FEWEST_INLINE = 3  # two numbers in brackets are as likely to be cited as to be a list


class Item(NamedTuple):
    number: int
    label: str
    start: int


class Fault(NamedTuple):
    rule: str
    item: Item
    expected: int
    other: Item | None
    """The item before a gap, or the other holder of a repeated number."""


def check_numbering(document: Document) -> Iterator[Finding]:
    lists = [run for items in _siblings(document) for run in _runs(document, items)]
    lists += [items for paragraph in document.agreement.paragraphs for items in _inline_lists(document, paragraph)]
    for items in lists:
        yield from (_finding(document, fault) for fault in _faults(items) if not _is_excused(document, fault))
    for clauses in document.children.values():
        yield from _wrong_prefixes(document, clauses)


def _siblings(document: Document) -> Iterator[list[Item]]:
    """The items under each parent. The clause tree leaves out a number that fits badly, and that is just the slip."""
    items = {
        parent: [Item(clause.number, clause.label, clause.start) for clause in clauses if clause.number is not None]
        for parent, clauses in document.children.items()
    }
    for candidate in find_candidates(document.folded):
        marker, holder = candidate.marker, document.clause_at(candidate.marker.start)
        if holder.start != marker.start and candidate.weight >= _SURE_MARKER and holder.part in ("body", "annex"):
            nearby = [*document.agreement.trail(holder.id), *document.children.get(holder.id, [])[:1]]
            label = document.text[marker.start : marker.end]
            sibling = next((clause for clause in reversed(nearby) if _style(clause.label) == _style(label)), None)
            if sibling and sibling.parent and document.agreement.paragraph_at(marker.start).kind != "row":
                items[sibling.parent].append(Item(marker.number, label, marker.start))
    return (sorted(siblings, key=lambda item: item.start) for siblings in items.values())


def _runs(document: Document, items: list[Item]) -> Iterator[list[Item]]:
    """A list may start again at 1, unless the numbers that follow show that this 1 is a slip.

    An item in another style that does not carry on the count, such as (3) after 14), starts a list of its own.
    """
    run: list[Item] = []
    for item, following in zip_longest(items, [item.number for item in items[1:]]):
        if run and item.number != run[-1].number + 1:
            has_lead_in = document.folded[run[-1].start : item.start].rstrip().endswith(":")
            restarts = item.number == 1 and following != run[-1].number + 2
            if _style(item.label) != _style(run[-1].label) or (
                restarts and (has_lead_in or (following == 2 and run[-1].number != 1))
            ):
                yield run
                run = []
        run.append(item)
    yield run


def _faults(items: list[Item]) -> Iterator[Fault]:
    """One fault for one slip: the count goes on from where the drafter's did."""
    expected = 1
    early: set[int] = set()
    for index, item in enumerate(items):
        while expected in early:
            expected += 1
        before, after = items[:index], items[index + 1 :]
        following = after[0].number if after else None
        twin = next((other for other in reversed(before) if other.number == item.number), None)
        if item.number == expected:
            expected += 1
        elif following == expected + 1:  # this number alone is wrong
            twin = twin or next((other for other in after if other.number == item.number), None)
            yield Fault("numbering_repeat" if twin else "numbering_order", item, expected, twin)
            expected += 1
        elif twin:
            yield Fault("numbering_repeat", item, expected, twin)
            expected = item.number + 1 if following == item.number + 1 else expected + (following != expected)
        elif item.number < expected:
            yield Fault("numbering_order", item, expected, before[-1])
        elif following == expected:
            yield Fault("numbering_order", item, expected, after[0])
            early.add(item.number)
        else:
            if all(other.number != expected for other in after):
                yield Fault(
                    "numbering_gap" if before else "numbering_gap.start", item, expected, next(reversed(before), None)
                )
            expected = item.number + 1


def _is_excused(document: Document, fault: Fault) -> bool:
    """The missing number is there after all, run into other text, or the list carries on from an earlier one."""
    if not fault.rule.startswith("numbering_gap"):
        return False
    item = fault.item
    if item.label[0] in "IVX" and item.number - fault.expected > 1:  # Roman numerals that were read as letters
        return True
    clause = document.clause_at(item.start)
    start = fault.other.start if fault.other else document.agreement.clause(clause.parent or clause.id).start
    previous = fold(relabel(item.label, item.number - 1)).rstrip(" ")
    for match in re.compile(r"(?<![\d一二三四五六七八九十])" + re.escape(previous)).finditer(
        document.folded, start, item.start
    ):
        opens_a_clause = document.clause_at(match.start()).start == match.start()
        if not opens_a_clause and not _is_cited(document.folded, *match.span()):
            return True
    style = _style(item.label)
    earlier = [c for c in document.agreement.clauses if c.start < item.start and _style(c.label) == style]
    return (
        bool(earlier)
        and earlier[-1].number == item.number - 1
        and document.agreement.trail(earlier[-1].id)[0] is document.agreement.trail(clause.id)[0]
        and not fault.other
    )


@lru_cache(maxsize=1024)
def _style(label: str) -> str | None:
    """`1.` and `1、` are one style: drafters mix them freely."""
    return label_style(label).replace("_dot", "_comma") or None


def _is_cited(folded: str, start: int, end: int) -> bool:
    return bool(_CITED.match(folded, end) or _CITING.search(folded[max(0, start - 2) : start]))


def _inline_lists(document: Document, paragraph: Paragraph) -> Iterator[list[Item]]:
    """Lists that open in mid-sentence, and so were not made into clauses."""
    folded = document.folded
    markers = [
        marker
        for match in _INLINE.finditer(folded, paragraph.start + 1, paragraph.end)
        if not _is_cited(folded, *match.span()) and (marker := read_marker(folded, match.start()))
    ]
    for _, group in groupby(sorted(markers, key=lambda marker: marker.style), key=lambda marker: marker.style):
        lists: list[list[Item]] = []
        for marker in group:
            lists += [[]] if marker.number == 1 else []
            if lists:
                lists[-1].append(Item(marker.number, document.text[marker.start : marker.end], marker.start))
        yield from (items for items in lists if len(items) >= _FEWEST_INLINE and paragraph.kind == "text")


def _wrong_prefixes(document: Document, clauses: list[Clause]) -> Iterator[Finding]:
    """`4.2` in chapter 5."""
    for clause in clauses:
        numbers = re.findall(r"\d+", fold(clause.label))
        chapter = document.agreement.trail(clause.id)[0]
        if len(numbers) > 1 and chapter.number is not None and int(numbers[0]) != chapter.number:
            others = [re.findall(r"\d+", fold(other.label))[:1] for other in clauses]
            if [str(chapter.number)] in others:
                right = re.sub(r"\d+", str(chapter.number), clause.label, count=1)
                evidence = [document.sentence(clause.start, clause.start + len(clause.label))]
                yield document.finding("numbering_order", "warning", evidence, label=clause.label, expected=right)


def _finding(document: Document, fault: Fault) -> Finding:
    item, other = fault.item, fault.other
    evidence = [
        document.sentence(each.start, each.start + len(each.label)) for each in (item, other) if each is not None
    ]
    first, last = (relabel(item.label, number).rstrip("、") for number in (fault.expected, max(1, item.number - 1)))
    return document.finding(
        fault.rule,
        "note" if item.number - fault.expected > _WIDEST_GAP else "warning",
        evidence,
        label=item.label.rstrip("、"),
        other=other.label.rstrip("、") if other else "",
        expected=first,
        missing=first if first == last else f"{first}–{last}",
    )
