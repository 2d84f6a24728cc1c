"""Bring files into the library. Workers extract; this process alone writes, one document to a transaction."""

import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..extract.readers import read_bytes
from ..extract.rulebook import load_rules
from ..schema import TuoguanError
from ..schema.library import Outcome
from . import records
from .database import connect, transaction
from .jobs import Job, RuleFiles, fingerprint
from .library import Library
from .records import ORIGINALS, Original, Record
from .sources import Input, Source, walk
from .workers import Pool, cluster_pool, local_pool, usable_cores

Progress = Callable[[Outcome, int, int], object]
TIMEOUT_SECONDS = 600
_QUEUED_FOR_EACH_WORKER = 2  # enough that none waits for work, and few enough that memory stays flat
_POOL_CHECK_SECONDS = 2


def ingest(
    library: Library,
    inputs: Iterable[Input],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    rules: Sequence[str | Path] | None = None,
    timeout: float = TIMEOUT_SECONDS,
    refresh: bool = True,
    progress: Progress | None = None,
) -> list[Outcome]:
    """Add files, folders, zip archives and uploads, and give one outcome for each file, in the files' order.

    The library keeps its `rules` until others are given. With `refresh`, the documents that were extracted under
    other rules are extracted again. `progress` gets each outcome, the number done and the total, in the calling
    thread, which may be any thread.
    """
    inputs = list(inputs)
    own_rules = None if rules is None else _read_rules(rules)
    workers = cluster_pool(scheduler) if scheduler else local_pool(jobs or usable_cores())
    with workers as pool, connect(library.folder, create=True) as db:
        run = _Run(db, library.folder, pool, _library_rules(db, own_rules), timeout, progress)
        run.total = sum(1 for _ in walk(inputs, library.folder))
        for source in walk(inputs, library.folder):
            run.take(source)
        run.finish()
        if refresh:
            for source in run.stale_originals():
                run.take(source)
            run.finish()
        return [outcome for _, outcome in sorted(run.outcomes.items())]


def _read_rules(paths: Sequence[str | Path]) -> RuleFiles:
    """Tried out at once: a faulty rule file would else be kept, and fail every document."""
    load_rules(paths)
    return tuple((Path(path).name, read_bytes(path)) for path in paths)


def _library_rules(db: sqlite3.Connection, given: RuleFiles | None) -> RuleFiles:
    if given is not None:
        with transaction(db):
            db.execute("DELETE FROM rule_files")
            db.executemany("INSERT INTO rule_files VALUES (?, ?)", given)
    return tuple((name, content) for name, content in db.execute("SELECT * FROM rule_files ORDER BY rowid"))


def _has_size(path: Path, size: int) -> bool:
    return path.exists() and path.stat().st_size == size


@dataclass(slots=True)
class _Task:
    original: Original
    arrival: int | None
    """`None` for a document that is already stored."""
    files: list[tuple[int, Source]]
    """The files of this content, with their places in the run."""


class _Run:
    def __init__(
        self,
        db: sqlite3.Connection,
        folder: Path,
        pool: Pool,
        rules: RuleFiles,
        timeout: float,
        progress: Progress | None,
    ) -> None:
        self.db, self.folder, self.pool = db, folder, pool
        self.rules, self.fingerprint = rules, fingerprint(rules)
        self.timeout, self.progress = timeout, progress
        self.tasks: dict[Future[Record | str], _Task] = {}
        self.outcomes: dict[int, Outcome] = {}
        self.total = self.taken = 0
        self.room, self.room_until = 0, 0.0

    def take(self, source: Source) -> None:
        self.taken += 1
        try:
            original = Original.of(source.name, source.read())
        except TuoguanError as error:
            return self._fail(self.taken, source, str(error))
        for task in self.tasks.values():
            if task.original.id == original.id:
                return task.files.append((self.taken, source))
        row = self.db.execute(
            "SELECT name, original, fingerprint FROM documents WHERE id = ?", (original.id,)
        ).fetchone()
        if row and not _has_size(self.folder / ORIGINALS / row["original"], len(original.data)):
            with transaction(self.db):
                records.keep_original(self.folder, row["original"], original.data)
        if row and row["fingerprint"] == self.fingerprint:
            return self._report(self.taken, Outcome(file=source.label, status="unchanged", document=original.id))
        while len(self.tasks) >= self._room():
            self._collect()
        job = Job(row["name"] if row else source.name, original.data, self.rules, self.fingerprint, self.timeout)
        arrival = None if row else records.next_arrival(self.db)
        self.tasks[self.pool.submit(job)] = _Task(original, arrival, [(self.taken, source)])
        return None

    def finish(self) -> None:
        while self.tasks:
            self._collect()

    def stale_originals(self) -> Iterator[Source]:
        tried = {outcome.document for outcome in self.outcomes.values()}
        query = "SELECT id, name, original FROM documents WHERE fingerprint != ? ORDER BY arrival"
        rows = [row for row in self.db.execute(query, (self.fingerprint,)) if row["id"] not in tried]
        self.total += len(rows)
        for row in rows:
            yield Source(f"{row['name']} ({row['id']})", row["name"], partial(self._stored_original, row))

    def _stored_original(self, row: sqlite3.Row) -> bytes:
        path = self.folder / ORIGINALS / row["original"]
        data = read_bytes(path) if path.exists() else b""
        if Original.of(row["name"], data).id != row["id"]:
            raise TuoguanError("its original in the library is missing or altered; remove it or ingest the file again")
        return data

    def _room(self) -> int:
        """Asked again now and then: a cluster grows and shrinks, and waiting on one without workers never ends."""
        if time.monotonic() > self.room_until:
            self.room = self.pool.size() * _QUEUED_FOR_EACH_WORKER or 1
            self.room_until = time.monotonic() + _POOL_CHECK_SECONDS
        return self.room

    def _collect(self) -> None:
        self._room()
        for future in wait(self.tasks, _POOL_CHECK_SECONDS, FIRST_COMPLETED).done:
            task = self.tasks.pop(future)
            try:
                result = future.result()
            except Exception as error:  # the cluster lost the task, or a worker lacks tuoguan
                result = f"no worker could do it ({type(error).__name__}: {error}); ingest it again"
            self._store(task, result)

    def _store(self, task: _Task, result: Record | str) -> None:
        if isinstance(result, str):
            for place, source in task.files:
                cause = result.removeprefix(f"{task.original.name}: ")
                self._fail(place, source, cause, task.original.id if task.arrival is None else None)
            return
        if task.arrival is None:
            records.replace(self.db, task.original.id, result, self.fingerprint)
            status = "refreshed"
        else:
            added = records.add(self.db, self.folder, task.original, task.arrival, result, self.fingerprint)
            status = "new" if added else "unchanged"
        for place, source in task.files:
            self._report(place, Outcome(file=source.label, status=status, document=task.original.id))
            status = "unchanged"

    def _fail(self, place: int, source: Source, cause: str, document: str | None = None) -> None:
        cause = " ".join(cause.removeprefix(f"{source.label}: ").split())
        self._report(place, Outcome(file=source.label, status="failed", document=document, cause=cause))

    def _report(self, place: int, outcome: Outcome) -> None:
        self.outcomes[place] = outcome
        if self.progress:
            self.progress(outcome, len(self.outcomes), max(self.total, self.taken))
