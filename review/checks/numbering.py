"""Gaps, repeats and disorder in the numbers of clauses and of lists inside a sentence."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ...extract.fold import fold
from ...extract.markers import read_marker, relabel
from ...schema import Clause, Finding, Paragraph
from .document import Document

_INLINE = re.compile(r"\((?:\d{1,2}|[一二三四五六七八九十]{1,3})\)|[①-⑳]")
_CITED = re.compile(r"[项款条、,;。)和及或至到~(-]|情形|所[述列]|规定|的|个|[日年月份]")
_CITING = re.compile(r"(?:第|上述|前述|以上|[、)\d~-])\Z")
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
    for siblings in document.children.values():
        clauses = [clause for clause in siblings if clause.number is not None]
        for run in _runs(document, clauses):
            faults = list(_faults([Item(clause.number or 0, clause.label, clause.start) for clause in run]))
            yield from (_finding(document, fault) for fault in faults if not _is_excused(document, fault))
        yield from _wrong_prefixes(document, clauses)
    for paragraph in document.agreement.paragraphs:
        for items in _inline_lists(document, paragraph):
            faults = _faults(items)
            yield from (_finding(document, fault) for fault in faults if not _is_excused(document, fault))


def _runs(document: Document, clauses: list[Clause]) -> Iterator[list[Clause]]:
    """A list may start again at 1, unless the numbers that follow show that this 1 is a slip."""
    run: list[Clause] = []
    for index, clause in enumerate(clauses):
        following = clauses[index + 1].number if index + 1 < len(clauses) else None
        if run and clause.number == 1 and following != (run[-1].number or 0) + 2:
            elder = document.folded[run[-1].start : clause.start].rstrip()
            has_lead_in = "\n" in elder or not elder.endswith(("。", ";"))
            if (has_lead_in and clause.parent is not None) or (run[-1].number != 1 and following == 2):
                yield run
                run = []
        run.append(clause)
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


def _style(label: str) -> str | None:
    marker = read_marker(fold(label) + " 文", 0)
    return marker.style if marker else None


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
