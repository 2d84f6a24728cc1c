"""The library's SQLite file: its tables, its format version, and connections that fail in plain words."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from ..schema import TuoguanError

FILE_NAME = "library.sqlite"
FORMAT = 1
APPLICATION_ID = 0x54474C42  # "TGLB"
LOCK_WAIT_SECONDS = 60

# Libraries in this format are in users' hands: to change it, raise FORMAT and convert them in `_prepare`.
_TABLES = r"""
CREATE TABLE arrivals (last INTEGER NOT NULL);
INSERT INTO arrivals VALUES (0);
CREATE TABLE rule_files (name TEXT NOT NULL, content BLOB NOT NULL);
CREATE TABLE documents (
    arrival INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    original TEXT NOT NULL,        -- the path under originals/
    added TEXT NOT NULL,
    fingerprint TEXT NOT NULL,     -- of the rules that it was extracted with
    extractions INTEGER NOT NULL,
    kind TEXT NOT NULL,
    date TEXT,
    fund TEXT,                     -- the folded name, which links versions
    features TEXT NOT NULL,        -- JSON
    warnings TEXT NOT NULL,        -- JSON
    ocr INTEGER NOT NULL,
    terms TEXT NOT NULL            -- JSON, with reviews applied and without evidence
);
CREATE INDEX documents_by_fund ON documents (fund, kind, date, id);
CREATE TABLE records (
    id TEXT PRIMARY KEY REFERENCES documents (id) ON DELETE CASCADE,
    agreement BLOB NOT NULL,       -- zlib of the JSON, as extracted
    tokens BLOB NOT NULL           -- zlib of what passage_index was given, which it needs again to forget it
);
CREATE TABLE passages (
    rowid INTEGER PRIMARY KEY, clause TEXT NOT NULL, number TEXT NOT NULL, heading TEXT NOT NULL,
    page INTEGER, text TEXT NOT NULL
);
CREATE VIRTUAL TABLE passage_index USING fts5 (
    tokens, content='', tokenize="ascii tokenchars '!""#$%&''()*+,-./:;<=>?@[\]^_`{|}~'"
);
INSERT INTO passage_index (passage_index, rank) VALUES ('automerge', 12);
CREATE TABLE reviews (             -- only ever added to, and the last of a term holds
    id TEXT NOT NULL REFERENCES documents (id) ON DELETE CASCADE,
    key TEXT NOT NULL,
    number INTEGER NOT NULL,
    term TEXT,                     -- JSON of what was settled on, or NULL to withdraw the review
    note TEXT NOT NULL, reviewer TEXT NOT NULL, time TEXT NOT NULL,
    PRIMARY KEY (id, key, number)
);
CREATE TABLE notes (               -- only ever added to, and the last of a row holds
    documents TEXT NOT NULL,       -- JSON of the ids compared, baseline first
    row TEXT NOT NULL,
    revision INTEGER NOT NULL,
    text TEXT NOT NULL, reviewer TEXT NOT NULL, time TEXT NOT NULL,
    PRIMARY KEY (documents, row, revision)
);
"""


@contextmanager
def connect(folder: Path, *, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Open the library. Without `create`, one that does not exist reads as empty and leaves no trace on disk."""
    path = folder / FILE_NAME
    try:
        if folder.is_file():
            raise TuoguanError(f"{folder}: this is a file, and a library is a folder; name a folder with --library")
        if create:
            folder.mkdir(parents=True, exist_ok=True)
        location = path if create or path.exists() else ":memory:"
        with closing(sqlite3.connect(location, timeout=LOCK_WAIT_SECONDS, isolation_level=None)) as db:
            db.row_factory = sqlite3.Row
            _prepare(db, folder)
            yield db
    except (sqlite3.Error, OSError) as error:
        raise TuoguanError(f"{folder}: the library cannot be used ({_cause(error)}); {_remedy(error)}") from error


@contextmanager
def transaction(db: sqlite3.Connection) -> Iterator[None]:
    """All or nothing. It takes the write lock at once, so what is read inside is still true at the end."""
    db.execute("BEGIN IMMEDIATE")
    with db:
        yield


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def _prepare(db: sqlite3.Connection, folder: Path) -> None:
    if _is_blank(db):
        _create(db)
    if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise TuoguanError(f"{folder}: {FILE_NAME} here is not a tuoguan library; name another folder with --library")
    version = db.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT:
        raise TuoguanError(
            f"{folder}: the library has format {version}, newer than this tuoguan's {FORMAT}; upgrade tuoguan"
        )
    db.execute("PRAGMA foreign_keys = ON")


def _is_blank(db: sqlite3.Connection) -> bool:
    return not db.execute("SELECT 1 FROM sqlite_master LIMIT 1").fetchall()


def _create(db: sqlite3.Connection) -> None:
    _use_write_ahead_log(db)
    with transaction(db):
        if not _is_blank(db):  # another process was quicker
            return
        for statement in _TABLES.split(";\n"):  # executescript would commit first
            db.execute(statement)
        db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {FORMAT}")


def _use_write_ahead_log(db: sqlite3.Connection) -> None:
    """With it, readers never wait for the writer. SQLite does not wait for a lock to switch, so we do."""
    deadline = time.monotonic() + LOCK_WAIT_SECONDS
    while True:
        try:
            db.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if "locked" not in str(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def _remedy(error: Exception) -> str:
    if "locked" in str(error):
        return "another program is holding it, so try again later"
    if "malformed" in str(error) or "not a database" in str(error):
        return f"restore {FILE_NAME} from a backup, or ingest its originals/ folder into a new library"
    return "check that the disk has room and that you may write there, then run the command again"
