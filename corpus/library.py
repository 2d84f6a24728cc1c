"""The library: a folder with a SQLite file and the original files."""

import os
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from ..extract import extract_bytes
from ..extract.readers import read_bytes
from ..schema import Agreement, Term, TuoguanError
from ..schema.library import Document, Filter, Hits, Note
from . import catalog, records, reviews, search
from .database import connect, transaction
from .filters import check_key

EVERYTHING = Filter()


class Library:
    """Each call has its own connection, so threads and processes may share a library. Only `ingest` creates one."""

    def __init__(self, folder: str | Path | None = None) -> None:
        from platformdirs import user_data_path

        folder = folder or os.environ.get("TUOGUAN_LIBRARY") or user_data_path("tuoguan", appauthor=False) / "library"
        self.folder = Path(folder).expanduser()

    def documents(self, wanted: Filter = EVERYTHING, *, limit: int | None = None, offset: int = 0) -> list[Document]:
        """Last arrival first."""
        with self._reading() as db:
            rows = islice(catalog.select(db, wanted), offset, None if limit is None else offset + limit)
            return [catalog.describe(db, row) for row in rows]

    def count(self, wanted: Filter = EVERYTHING) -> int:
        with self._reading() as db:
            return sum(1 for _ in catalog.select(db, wanted))

    def document(self, document_id: str) -> Document:
        with self._reading() as db:
            return catalog.describe(db, catalog.row_of(db, document_id))

    def find(self, name: str) -> Document | None:
        """By id, the start of an id, or a part of a fund's name. If several match, the error lists them."""
        with self._reading() as db:
            row = catalog.find(db, name)
            return None if row is None else catalog.describe(db, row)

    def agreement(self, document_id: str, *, rules: Sequence[str | Path] | None = None) -> Agreement:
        """The whole document, with its reviews applied to `terms`. With `rules` it is extracted anew, not stored."""
        with self._reading() as db:
            agreement = records.extracted(db, document_id)
            if rules:
                agreement = extract_bytes(read_bytes(self.original(document_id)), agreement.name, rules=rules)
            return agreement.model_copy(update={"terms": reviews.apply(db, document_id, agreement.terms)})

    def original(self, document_id: str) -> Path:
        """Where the file is kept. Its own name is `Document.name`."""
        with self._reading() as db:
            path = self.folder / records.ORIGINALS / catalog.row_of(db, document_id)["original"]
        if not path.is_file():
            raise TuoguanError(f"{document_id}: its original is missing from the library; ingest the file again")
        return path

    def remove(self, document_id: str) -> None:
        """Delete the document with its original, reviews and notes."""
        with connect(self.folder) as db:
            records.remove(db, self.folder, document_id)

    def search(self, text: str, wanted: Filter = EVERYTHING, *, limit: int | None = None) -> Hits:
        """The clauses that hold every one of the words, last arrival first."""
        with self._reading() as db:
            return search.search(db, text, wanted, limit)

    def like(self, agreement: Agreement, clause: str, wanted: Filter = EVERYTHING, *, limit: int | None = None) -> Hits:
        """How the library's documents word this clause, closest first."""
        with self._reading() as db:
            return search.like(db, agreement, clause, wanted, limit)

    def revisions(self, document_id: str) -> dict[str, int]:
        """By term, the `revision` to send with a review. Read it before the agreement that is shown."""
        with self._reading() as db:
            return reviews.revisions(db, document_id)

    def confirm(self, document_id: str, key: str, *, revision: int, reviewer: str = "", note: str = "") -> None:
        """Vouch for the term as it now stands. Like every write, it raises `StaleRevision` if it comes too late."""
        self._review(document_id, key, lambda shown: shown, note, reviewer, revision)

    def correct(
        self,
        document_id: str,
        key: str,
        value: str = "",
        *,
        unit: str | None = None,
        status: str = "stated",
        revision: int,
        reviewer: str = "",
        note: str = "",
    ) -> None:
        """`value` is as typed: `0.2`, `0.2%`, `15年`, `15:00`, `北京`."""
        self._review(
            document_id,
            key,
            lambda shown: reviews.typed_term(key, status, value, unit, shown),
            note,
            reviewer,
            revision,
        )

    def withdraw(self, document_id: str, key: str, *, revision: int, reviewer: str = "", note: str = "") -> None:
        """Go back to the extracted value."""
        self._review(document_id, key, lambda _: None, note, reviewer, revision)

    def notes(self, documents: Sequence[str]) -> dict[str, Note]:
        """By row id, the notes on the comparison of these documents in this order. A cleared note has no text."""
        with self._reading() as db:
            return reviews.notes(db, documents)

    def write_note(self, documents: Sequence[str], row: str, text: str, *, revision: int, reviewer: str = "") -> Note:
        """`revision` is that of the note that the writer saw, or 0 if there was none."""
        with connect(self.folder) as db, transaction(db):
            for name in documents:
                if not name.startswith("custodian:"):
                    catalog.row_of(db, name)
            return reviews.add_note(db, documents, row, text, reviewer, revision)

    def _review(
        self, document_id: str, key: str, settle: Callable[[Term], Term | None], note: str, reviewer: str, revision: int
    ) -> None:
        with connect(self.folder) as db, transaction(db):
            extracted = records.extracted(db, document_id).terms
            shown = reviews.apply(db, document_id, extracted)
            check_key(key, list(shown))
            reviews.add_review(db, document_id, key, settle(shown[key]), note, reviewer, revision)
            records.list_terms(db, document_id, extracted)

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        """One unchanging view of the library, whatever an ingest does meanwhile."""
        with connect(self.folder) as db:
            db.execute("BEGIN")
            yield db
