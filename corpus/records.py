"""Put a document into the library, read it back, and take it out."""

import hashlib
import json
import os
import re
import sqlite3
import zlib
from dataclasses import dataclass
from pathlib import Path

from ..schema import Agreement, Term
from . import passages, reviews
from .catalog import fund_key, pack_terms, row_of
from .database import now, transaction

ORIGINALS = "originals"
_ID_DIGITS = 12
_PLAIN_SUFFIX = re.compile(r"\.[a-z0-9]{1,5}$")


@dataclass(frozen=True, slots=True)
class Record:
    """An agreement made ready for storing. Workers build it, which leaves little for the one writer to do."""

    kind: str
    date: str | None
    features: tuple[str, ...]
    warnings: tuple[str, ...]
    ocr: bool
    terms: dict[str, Term]
    agreement: bytes
    passages: list[passages.Passage]
    tokens: bytes


@dataclass(frozen=True, slots=True)
class Original:
    """A file, known by its content. Its name is never a part of the path that it is kept at."""

    name: str
    data: bytes
    id: str
    path: str

    @classmethod
    def of(cls, name: str, data: bytes) -> "Original":
        digest, suffix = hashlib.sha256(data).hexdigest(), _PLAIN_SUFFIX.search(name.lower())
        return cls(name, data, digest[:_ID_DIGITS], f"{digest[:2]}/{digest}{suffix[0] if suffix else ''}")


def prepare(agreement: Agreement) -> Record:
    own = passages.split(agreement)
    packed = zlib.compress(agreement.model_dump_json().encode(), 3)
    tokens = passages.pack_tokens(agreement, own)
    ocr = any(page.ocr for page in agreement.pages)
    return Record(
        agreement.kind,
        agreement.date,
        agreement.features,
        agreement.warnings,
        ocr,
        agreement.terms,
        packed,
        own,
        tokens,
    )


def next_arrival(db: sqlite3.Connection) -> int:
    """Taken before extraction, so that the order of arrival is that of the files and not of the workers' speed."""
    with transaction(db):
        db.execute("UPDATE arrivals SET last = last + 1")
        return db.execute("SELECT last FROM arrivals").fetchone()[0]


def add(db: sqlite3.Connection, folder: Path, original: Original, arrival: int, record: Record, rules: str) -> bool:
    """Store a new document. False if another ingest has stored it meanwhile."""
    with transaction(db):
        if db.execute("SELECT 1 FROM documents WHERE id = ?", (original.id,)).fetchone():
            return False
        keep_original(folder, original.path, original.data)  # first, so that no row is ever without its file
        db.execute(
            "INSERT INTO documents VALUES (?, ?, ?, ?, ?, '', 0, '', NULL, NULL, '', '', 0, '')",
            (arrival, original.id, original.name, original.path, now()),
        )
        _write(db, original.id, arrival, record, rules)
        return True


def replace(db: sqlite3.Connection, document_id: str, record: Record, rules: str) -> None:
    with transaction(db):
        row = db.execute("SELECT * FROM documents WHERE id = ?", (document_id,)).fetchone()
        if row and row["fingerprint"] != rules:  # else it was removed or refreshed meanwhile
            _unindex(db, row)
            _write(db, document_id, row["arrival"], record, rules)


def remove(db: sqlite3.Connection, folder: Path, document_id: str) -> None:
    with transaction(db):
        row = row_of(db, document_id)
        _unindex(db, row)
        db.execute("DELETE FROM documents WHERE id = ?", (document_id,))
        db.execute("DELETE FROM notes WHERE instr(documents, ?)", (json.dumps(document_id),))
    (folder / ORIGINALS / row["original"]).unlink(missing_ok=True)


def extracted(db: sqlite3.Connection, document_id: str) -> Agreement:
    row_of(db, document_id)
    packed = db.execute("SELECT agreement FROM records WHERE id = ?", (document_id,)).fetchone()[0]
    return Agreement.model_validate_json(zlib.decompress(packed))


def list_terms(db: sqlite3.Connection, document_id: str, extracted_terms: dict[str, Term]) -> None:
    """Bring the catalog, which lists and filters read, into line with the document's reviews."""
    terms = reviews.apply(db, document_id, extracted_terms)
    db.execute(
        "UPDATE documents SET terms = ?, fund = ? WHERE id = ?", (pack_terms(terms), fund_key(terms), document_id)
    )


def keep_original(folder: Path, name: str, data: bytes) -> None:
    """Whole or not at all. Call it inside a transaction: the write lock is what guards the one partial file."""
    path, partial = folder / ORIGINALS / name, folder / ORIGINALS / ".incoming"
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _write(db: sqlite3.Connection, document_id: str, arrival: int, record: Record, rules: str) -> None:
    db.execute(
        "UPDATE documents SET fingerprint = ?, extractions = extractions + 1, kind = ?, date = ?, features = ?,"
        " warnings = ?, ocr = ? WHERE id = ?",
        (
            rules,
            record.kind,
            record.date,
            json.dumps(record.features),
            json.dumps(record.warnings),
            record.ocr,
            document_id,
        ),
    )
    db.execute("INSERT OR REPLACE INTO records VALUES (?, ?, ?)", (document_id, record.agreement, record.tokens))
    list_terms(db, document_id, record.terms)
    passages.add(db, arrival, record.passages, record.tokens)


def _unindex(db: sqlite3.Connection, row: sqlite3.Row) -> None:
    tokens = db.execute("SELECT tokens FROM records WHERE id = ?", (row["id"],)).fetchone()[0]
    passages.forget(db, row["arrival"], tokens)
