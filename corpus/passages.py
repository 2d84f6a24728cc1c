"""The full-text index. A passage is a clause's own paragraphs, without those of its children.

The tokens are the overlapping pairs of characters, and a search word is a phrase of them, so that a word of any
length is found: FTS5's trigram tokenizer misses 侧袋, and a dictionary misses what it cuts differently in the text
and in the query. Single characters would make a smaller index, but phrases of common ones take eight times as long.
"""

import operator
import sqlite3
import zlib
from collections import defaultdict
from typing import NamedTuple

from ..extract.fold import fold
from ..schema import Agreement, Paragraph

# A passage's rowid holds its document's arrival, negated: the index's own order is then newest document first.
_PASSAGE_BITS = 24
_TAG = "\ufdd0"  # a code point that is no character, so that no search word meets a tag


class Passage(NamedTuple):
    clause: str
    number: str
    heading: str
    page: int | None
    text: str


def split(agreement: Agreement) -> list[Passage]:
    own: dict[str, list[Paragraph]] = defaultdict(list)
    for paragraph in agreement.paragraphs:
        if agreement.clause(paragraph.clause).part != "contents":
            own[paragraph.clause].append(paragraph)
    return [_passage(agreement, clause_id, paragraphs) for clause_id, paragraphs in own.items()]


def _passage(agreement: Agreement, clause_id: str, paragraphs: list[Paragraph]) -> Passage:
    page = agreement.page_at(paragraphs[0].start)
    return Passage(
        clause=clause_id,
        number=agreement.printed_number(clause_id),
        heading=" › ".join(clause.title for clause in agreement.trail(clause_id)[:-1] if clause.title),
        page=page.number if page else None,
        text="\n".join(agreement.text[paragraph.start : paragraph.end] for paragraph in paragraphs),
    )


def provision_tags(agreement: Agreement) -> dict[str, set[str]]:
    """By clause, a token for each term and limit that it states."""
    tags = defaultdict(set)
    for key, term in agreement.terms.items():
        for evidence in term.evidence[:1]:
            tags[evidence.clause].add(f"{_TAG}term:{key}")
    for limit in agreement.limits:
        if limit.kind != "other":
            tags[limit.evidence[0].clause].add(f"{_TAG}limit:{limit.kind}")
    return tags


def pack_tokens(agreement: Agreement, passages: list[Passage]) -> bytes:
    tags = provision_tags(agreement)
    lines = ["\t".join([_characters(passage.text), *sorted(tags[passage.clause])]) for passage in passages]
    return zlib.compress("\n".join(lines).encode(), 3)


def phrase(word: str) -> str:
    """The FTS5 query that finds the word. Whatever the word holds, none of it is read as query syntax."""
    characters = _characters(word)
    return quoted(_pairs(characters)) if len(characters) > 1 else quoted(characters) + "*"


def quoted(tokens: str) -> str:
    return '"' + tokens.replace('"', '""') + '"'


def _pairs(characters: str) -> str:
    return " ".join(map(operator.add, characters, characters[1:]))


def _characters(text: str) -> str:
    return "".join(fold(text).replace("\0", "").split())


def add(db: sqlite3.Connection, arrival: int, passages: list[Passage], tokens: bytes) -> None:
    rows = [(rowid, *passage) for rowid, passage in enumerate(passages, _first_rowid(arrival))]
    db.executemany("INSERT INTO passages VALUES (?, ?, ?, ?, ?, ?)", rows)
    db.executemany("INSERT INTO passage_index (rowid, tokens) VALUES (?, ?)", _index_rows(arrival, tokens))


def forget(db: sqlite3.Connection, arrival: int, tokens: bytes) -> None:
    db.execute(
        "DELETE FROM passages WHERE rowid >= ? AND rowid < ?", (_first_rowid(arrival), _first_rowid(arrival - 1))
    )
    command = "INSERT INTO passage_index (passage_index, rowid, tokens) VALUES ('delete', ?, ?)"
    db.executemany(command, _index_rows(arrival, tokens))


def arrival_of(rowid: int) -> int:
    return -(rowid >> _PASSAGE_BITS)


def _first_rowid(arrival: int) -> int:
    return -arrival << _PASSAGE_BITS


def _index_rows(arrival: int, tokens: bytes) -> list[tuple[int, str]]:
    lines = (line.partition("\t") for line in zlib.decompress(tokens).decode().split("\n") if line)
    return list(enumerate((f"{_pairs(text)} {text[-1:]} {tags}" for text, _, tags in lines), _first_rowid(arrival)))
