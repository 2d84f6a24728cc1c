"""Paragraphs and sentences that stand twice."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...extract.sentences import sentence_spans
from ...schema import Clause, Finding
from ...schema.finding import Severity
from .document import Document

# In characters, without punctuation. Agreements repeat short stock phrases on purpose.
_SHORTEST_PARAGRAPH = 20
_SHORTEST_SENTENCE = 35
_SHORTEST_ELSEWHERE = 70


class _Passage(NamedTuple):
    start: int
    end: int
    clause: Clause
    opens_clause: bool
    line: int


def check_repeats(document: Document) -> Iterator[Finding]:
    # A prospectus or a fund contract ends with summaries of its own chapters.
    has_summaries = document.agreement.kind != "custody_agreement"
    paragraphs: dict[str, _Passage] = {}
    sentences: dict[str, _Passage] = {}
    for passage in _paragraphs(document):
        key = _key(document, passage)
        earlier, paragraphs[key] = paragraphs.get(key), passage
        if earlier and len(key) >= _SHORTEST_PARAGRAPH and _are_neighbours(earlier, passage):
            is_sure = passage.opens_clause or passage.line == earlier.line + 1  # unnumbered sections may end alike
            yield _repeat(document, "duplicate_text", earlier, passage, "warning" if is_sure else "note")
        elif earlier and len(key) >= _SHORTEST_ELSEWHERE and earlier.clause.topic != passage.clause.topic:
            if not has_summaries:
                yield _repeat(document, "duplicate_text.elsewhere", earlier, passage)
        else:
            yield from list(_repeated_sentences(document, passage, sentences))[:1]


def _repeated_sentences(document: Document, paragraph: _Passage, seen: dict[str, _Passage]) -> Iterator[Finding]:
    """Parallel items often end alike, so in a new item only its first sentence counts."""
    for start, end in sentence_spans(document.folded, paragraph.start, paragraph.end):
        sentence = paragraph._replace(start=start, end=end)
        key = _key(document, sentence)
        earlier, seen[key] = seen.get(key), sentence
        if not earlier or len(key) < _SHORTEST_SENTENCE or sentence.line - earlier.line > 1:
            continue
        if earlier.line == sentence.line or (start == paragraph.start and not _opens(document, earlier)):
            yield _repeat(document, "duplicate_text.sentence", earlier, sentence)


def _opens(document: Document, sentence: _Passage) -> bool:
    paragraph = document.agreement.paragraph_at(sentence.start)
    return not re.search("[。;]", document.folded[paragraph.start : sentence.start])


def _paragraphs(document: Document) -> Iterator[_Passage]:
    for line, paragraph in enumerate(document.agreement.paragraphs):
        clause = document.agreement.clause(paragraph.clause)
        if paragraph.kind == "text" and clause.part in ("recitals", "body", "annex") and clause.topic != "parties":
            opens = clause.start == paragraph.start
            start = paragraph.start + opens * len(clause.label)
            yield _Passage(start + document.text.startswith(" ", start), paragraph.end, clause, opens, line)


def _key(document: Document, passage: _Passage) -> str:
    return re.sub(r"[^\w%]", "", document.folded[passage.start : passage.end])


def _are_neighbours(first: _Passage, second: _Passage) -> bool:
    """In one clause, or items of one list. Sections under their own headings often mirror each other."""
    in_one_list = first.clause.parent == second.clause.parent and "~" not in second.clause.id
    return first.clause is second.clause or (in_one_list and first.opens_clause and second.opens_clause)


def _repeat(document: Document, rule: str, first: _Passage, second: _Passage, severity: Severity = "note") -> Finding:
    evidence = [document.agreement.evidence(passage.start, passage.end) for passage in (second, first)]
    return document.finding(rule, severity, evidence, place=document.place(evidence[1]))
