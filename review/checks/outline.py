"""The contents page against the headings, references against the clauses, and the chapters that must be there."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple

from ...extract.markers import read_marker
from ...schema import Clause, Evidence, Finding
from .document import Document

_PAGE_NUMBER = re.compile(r"(?:[.…·⋯]{2}|\t\d).*|[\s.…·_⋯-]*(?:\d+(?:-\d+)?|错误!未定义书签。?)?\s*$")
_FIRST_WORDS = re.compile("基金(?:管理|托管)人|本(?:基金|托管协议|协议|页)|见|以下无正文")
_LONG_TITLE = 18
_FEWEST_CHAPTERS = 5

# The chapters of the regulator's outline. One may be folded into another, so a heading at any level will do.
_REQUIRED = {
    "parties": "当事人",
    "basis": "依据",
    "supervision": "托管人对.*(监督|核查)",
    "manager_review": "管理人对.*(监督|核查)|之间的.*核查",
    "safekeeping": "(财产|资产)的?保管$",
    "instructions": "指令的?发送",
    "settlement": "清算交收安排",
    "valuation": "净值的?计算",
    "distribution": "^基金的?收益分配$",
    "disclosure": "^(基金的?)?信息披露$",
    "fees": "^基金的?费用$",
    "register": "名册",
    "records": "档案",
    "replacement": "托管人的更换",
    "prohibitions": "^禁止行为",
    "termination": "协议的?终止",
    "liability": "^违约责任",
    "disputes": "争议",
    "effect": "协议的?(效力|生效)",
}


class Entry(NamedTuple):
    """A chapter as the contents, or its own heading, gives it."""

    number: int
    title: str
    key: str
    """The title without punctuation."""
    evidence: Evidence


def check_contents(document: Document) -> Iterator[Finding]:
    headings = [_entry(document, chapter.start, chapter.end) for chapter in document.chapters]
    headings = [heading for heading in headings if heading]
    listed = _listed(document)
    if len(listed) < _FEWEST_CHAPTERS or len(headings) < _FEWEST_CHAPTERS:
        return
    matcher = SequenceMatcher(None, [entry.key for entry in listed], [entry.key for entry in headings], autojunk=False)
    end_of_list = document.clause_at(listed[0].evidence.start).end
    misnumbered: list[tuple[Entry, Entry]] = []
    for _, first, last, start, end in matcher.get_opcodes():
        for entry, heading in _paired(listed[first:last], headings[start:end]):
            if entry and heading and _same_title(entry, heading):
                # In contents without line breaks, a page number runs into the next entry's number.
                glued = str(entry.number).endswith(str(heading.number)) and entry.number - heading.number >= 10
                misnumbered += [(entry, heading)] if entry.number != heading.number and not glued else []
            elif entry and heading:
                evidence = (heading.evidence, entry.evidence)
                yield document.finding(
                    "contents_mismatch", "warning", evidence, listed=entry.title, title=heading.title
                )
            elif entry and not _is_in_body(document, entry):
                yield document.finding("contents_mismatch.no_chapter", "warning", [entry.evidence], title=entry.title)
            elif heading and heading.key not in re.sub(
                r"\W", "", document.folded[listed[0].evidence.start : end_of_list]
            ):
                yield document.finding("contents_mismatch.unlisted", "warning", [heading.evidence], title=heading.title)
    if misnumbered:
        entry, heading = misnumbered[0]
        yield document.finding(
            "contents_mismatch.numbers" if misnumbered[1:] else "contents_mismatch.number",
            "warning",
            [each.evidence for pair in misnumbered for each in reversed(pair)],
            title=heading.title, listed=entry.number, number=heading.number, count=len(misnumbered),
        )  # fmt: skip


def _paired(listed: list[Entry], headings: list[Entry]) -> Iterator[tuple[Entry | None, Entry | None]]:
    if len(listed) == len(headings):
        yield from zip_longest(listed, headings)
        return
    by_number = {heading.number: heading for heading in headings}
    pairs = [(entry, by_number.pop(entry.number, None)) for entry in listed]
    yield from pairs
    yield from ((None, heading) for heading in headings if all(heading is not paired for _, paired in pairs))


def _same_title(entry: Entry, heading: Entry) -> bool:
    """A title may wrap in the contents, and a heading may have its chapter's first words run on after it."""
    if not heading.key.startswith(entry.key):
        return False
    rest = heading.key.removeprefix(entry.key)
    wraps = len(entry.key) > _LONG_TITLE and entry.evidence.quote.endswith(entry.title)
    return not rest or wraps or "。" in heading.evidence.quote or bool(_FIRST_WORDS.match(rest))


def _is_in_body(document: Document, entry: Entry) -> bool:
    """The heading is in the body, number and all, though it was not taken for a chapter."""
    heading = document.text[entry.evidence.start : (entry.evidence.value_span or (0, 0))[1]]
    return heading in document.text[entry.evidence.end :]


def _listed(document: Document) -> list[Entry]:
    """The entries for chapters; those for sections are numbered in another style."""
    lines = [p for p in document.agreement.paragraphs if document.agreement.clause(p.clause).part == "contents"]
    marked = [(marker.style, line) for line in lines if (marker := read_marker(document.folded, line.start))]
    entries = (_entry(document, line.start, line.end) for style, line in marked if style == marked[0][0])
    return [entry for entry in entries if entry]


def _entry(document: Document, start: int, end: int) -> Entry | None:
    end = min(end, document.agreement.paragraph_at(start).end)
    marker = read_marker(document.folded, start)
    if not marker:
        return None
    title = _PAGE_NUMBER.sub("", document.folded[marker.end : min(end, marker.end + 300)])
    first, last = marker.end + len(title) - len(title.lstrip()), marker.end + len(title)
    evidence = document.agreement.evidence(start, end, (first, last))
    return Entry(marker.number, document.text[first:last][:60], re.sub(r"\W", "", title), evidence)


def check_references(document: Document) -> Iterator[Finding]:
    for reference in document.agreement.references:
        evidence = reference.evidence[0]
        words = document.text[slice(*evidence.value_span)] if evidence.value_span else evidence.quote
        if reference.misnumbered and reference.targets:
            target = document.agreement.printed_number(reference.targets[0])
            yield document.finding("broken_reference.misnumbered", "warning", [evidence], words=words, target=target)
        elif not reference.targets or any(mention.clause is None for mention in reference.mentions):
            # 前款 often means the sentence before, which is no clause.
            severity = "warning" if reference.mentions or "“" in words else "note"
            yield document.finding("broken_reference", severity, [evidence], words=words)


def check_chapters(document: Document) -> Iterator[Finding]:
    if document.agreement.kind != "custody_agreement" or len(document.chapters) < _FEWEST_CHAPTERS:
        return
    missing = [document.name("topic", topic) for topic in _REQUIRED if not _has_chapter(document, topic)]
    if missing:
        yield document.finding("missing_chapter", "warning", (), chapters=document.listed(missing))


def _has_chapter(document: Document, topic: str) -> bool:
    def is_about(clause: Clause) -> bool:
        title = document.folded[clause.start + len(clause.label) : clause.start + 100].partition("\n")[0].strip()
        return bool(clause.title and re.search(_REQUIRED[topic], title))

    sections = (section for chapter in document.chapters for section in document.children[chapter.id])
    return any(chapter.topic == topic or is_about(chapter) for chapter in document.chapters) or any(
        map(is_about, sections)
    )
