"""The list of documents: choosing among them, and linking the versions of one fund's document."""

import json
import re
import sqlite3
from collections.abc import Iterator
from functools import lru_cache

from ..schema import Term, TuoguanError
from ..schema.library import Document, Filter, TermChange
from .filters import check_key, term_tests
from .values import answer, name_key, stated_text

ABSENT = Term(status="absent")
_ID_START = re.compile(r"[0-9a-f]{6,}")
_CANDIDATES_SHOWN = 12


def pack_terms(terms: dict[str, Term]) -> str:
    """Each term is JSON within the JSON, so that equal ones are parsed once however many documents have them."""
    return json.dumps(
        {key: term.model_dump_json(exclude={"evidence"}, exclude_defaults=True) for key, term in terms.items()},
        ensure_ascii=False,
    )


def unpack_terms(packed: str) -> dict[str, Term]:
    return {key: _term(text) for key, text in json.loads(packed).items()}


@lru_cache(maxsize=4096)
def _term(text: str) -> Term:
    return Term.model_validate_json(text)


def fund_key(terms: dict[str, Term]) -> str | None:
    name = stated_text(terms, "fund.name")
    return name_key(name) if name else None


def row_of(db: sqlite3.Connection, document_id: str) -> sqlite3.Row:
    row = db.execute("SELECT * FROM documents WHERE id = ?", (document_id,)).fetchone()
    if row is None:
        raise TuoguanError(f"{document_id}: no such document in the library; `tuoguan list` shows the ids")
    return row


def select(db: sqlite3.Connection, wanted: Filter) -> Iterator[sqlite3.Row]:
    """The rows that pass the filter, last arrival first."""
    tests = term_tests(wanted)
    for key, _ in tests:
        _check_known(db, key)
    # SQLite picks a term out of the JSON several times as fast as Python parses all of it.
    tested = "".join("json_extract(terms, ?), " for _ in tests)
    query = f"SELECT {tested} * FROM documents WHERE ? IN ('', kind) ORDER BY arrival DESC"
    for row in db.execute(query, [*(f'$."{key}"' for key, _ in tests), wanted.kind or ""]):
        passes = all(test(_term(row[place]) if row[place] else ABSENT) for place, (_, test) in enumerate(tests))
        if passes and (not wanted.latest or _versions(db, row)[-1] == row["id"]):
            yield row


def _check_known(db: sqlite3.Connection, key: str) -> None:
    """Some terms, such as those of money funds or of the user's rules, are not in every document."""
    having = db.execute("SELECT terms FROM documents WHERE instr(terms, ?) LIMIT 1", (f'"{key}":',)).fetchone()
    row = having or db.execute("SELECT terms FROM documents LIMIT 1").fetchone()
    if row:
        check_key(key, list(json.loads(row["terms"])))


def describe(db: sqlite3.Connection, row: sqlite3.Row) -> Document:
    terms, versions = unpack_terms(row["terms"]), _versions(db, row)
    place = versions.index(row["id"])
    before = unpack_terms(row_of(db, versions[place - 1])["terms"]) if place else {}
    return Document(
        id=row["id"],
        name=row["name"],
        kind=row["kind"],
        date=row["date"],
        added=row["added"],
        fund=stated_text(terms, "fund.name"),
        fund_type=stated_text(terms, "fund.type"),
        manager=stated_text(terms, "manager.name"),
        custodian=stated_text(terms, "custodian.name"),
        features=json.loads(row["features"]),
        warnings=json.loads(row["warnings"]),
        ocr=row["ocr"],
        terms=terms,
        version=place + 1,
        versions=versions,
        changes=tuple(
            TermChange(key=key, old=old, new=terms[key])
            for key, old in before.items()
            if key in terms and answer(old) != answer(terms[key])
        ),
    )


def _versions(db: sqlite3.Connection, row: sqlite3.Row) -> tuple[str, ...]:
    """By date. An undated version follows all that arrived before it."""
    if row["fund"] is None or row["kind"] == "other":  # two notices about a fund are no versions of each other
        return (row["id"],)
    query = "SELECT arrival, date, id FROM documents WHERE fund = ? AND kind = ? ORDER BY arrival"
    places, last_date = [], ""
    for arrival, date, document_id in db.execute(query, (row["fund"], row["kind"])):
        last_date = max(last_date, date or "")
        places.append((date or last_date, arrival, document_id))
    return tuple(document_id for _, _, document_id in sorted(places))


def find(db: sqlite3.Connection, name: str) -> sqlite3.Row | None:
    """The document with this id or start of an id, or with this in its fund's name."""
    key = name_key(name)
    rows = []
    if _ID_START.fullmatch(key):
        rows = db.execute("SELECT * FROM documents WHERE id GLOB ?", (key + "*",)).fetchall()
    if key and not rows:
        rows = db.execute("SELECT * FROM documents WHERE instr(fund, ?) ORDER BY fund, date", (key,)).fetchall()
        rows = [row for row in rows if row["fund"] == key] or rows  # an ETF's name is a part of its feeder's
        if len({row["fund"] for row in rows}) == 1:
            rows = [row for row in rows if row["kind"] == "custody_agreement"] or rows
    if len(rows) > 1:
        raise TuoguanError(f"{name}: {len(rows)} documents of the library match; give one id: {_candidates(db, rows)}")
    return rows[0] if rows else None


def _candidates(db: sqlite3.Connection, rows: list[sqlite3.Row]) -> str:
    documents = [describe(db, row) for row in rows[:_CANDIDATES_SHOWN]]
    listed = [f"{d.id} ({', '.join(filter(None, [d.fund, d.date, d.name]))})" for d in documents]
    return "; ".join(listed + ["…"] * (len(rows) > len(listed)))
