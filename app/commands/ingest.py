"""The commands that change the library: `ingest` and `remove`."""

import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from ...schema import Document, Outcome, TuoguanError
from ..options import LibraryOption, RulesOption

_LOG_EVERY_SECONDS = 10


def ingest(
    paths: Annotated[
        list[Path] | None, typer.Argument(metavar="[PATH]...", help="Files, folders and zip archives.", readable=False)
    ] = None,
    jobs: Annotated[int | None, typer.Option(min=1, help="Files to read at once. Default: one for each core.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Read them on this Dask cluster.")] = None,
    timeout: Annotated[float, typer.Option(min=1, max=86400, metavar="SECONDS", help="The longest for a file.")] = 600,
    rules: RulesOption = None,
    no_rules: Annotated[bool, typer.Option("--no-rules", help="Drop the rule files that the library keeps.")] = False,
    library: LibraryOption = None,
) -> None:
    """Add files to the library, and extract again what older rules extracted. Exit status 1 if a file failed."""
    from ... import corpus

    opened = corpus.Library(library)
    if rules and no_rules:
        raise TuoguanError("--rules and --no-rules contradict each other; give one of the two")
    if not paths and not opened.count():
        raise TuoguanError(f"{opened.folder}: the library is empty; name the files or folders to ingest")
    with _progress() as progress:
        outcomes = corpus.ingest(
            opened,
            paths or [],
            jobs=jobs,
            scheduler=scheduler,
            rules=() if no_rules else rules or None,
            timeout=timeout,
            progress=progress,
        )
    new = {outcome.document: outcome.file for outcome in outcomes if outcome.status == "new"}
    for document_id, file in new.items():
        if document := opened.find(document_id or ""):
            print("\n".join(_news(file, document)))
    for outcome in outcomes:
        if outcome.status == "failed":
            print(f"failed: {outcome.file}: {outcome.cause}")
    counts = Counter(outcome.status for outcome in outcomes)
    again = f"{counts['refreshed']} extracted again, " if counts["refreshed"] else ""
    print(f"{counts['new']} new, {counts['unchanged']} unchanged, {again}{counts['failed']} failed")
    if counts["failed"]:
        raise typer.Exit(1)


def remove(
    documents: Annotated[list[str], typer.Argument(metavar="DOC...", help="An id, or a part of a fund's name.")],
    library: LibraryOption = None,
) -> None:
    """Delete documents from the library, with their originals, reviews and notes."""
    from ...corpus import Library

    opened, found = Library(library), {}
    for name in documents:  # all are looked up first, so that a mistake removes nothing
        document = opened.find(name)
        if document is None:
            raise TuoguanError(f"{name}: no such document in the library; `tuoguan list` shows the ids")
        found[document.id] = document
    for document in found.values():
        opened.remove(document.id)
        print(f"removed {document.id} {document.name}")


def _news(file: str, document: Document) -> Iterator[str]:
    from ...reports.labels import load_labels
    from ...reports.library_export import change_text

    t = load_labels("en")
    kind = "" if document.kind == "custody_agreement" else f" [{t('kind', document.kind).lower()}]"
    yield f"new: {document.id} {file}{kind}"
    if len(document.versions) > 1:
        line = f"  version {document.version} of {len(document.versions)} of {document.fund}"
        if document.version > 1:
            previous = document.versions[document.version - 2]
            line += f"; {'terms' if document.changes else 'no term'} changed since {previous}"
        yield line
        yield from (f"    {change_text(t, change)}" for change in document.changes)
    yield from (f"  warning: {warning}" for warning in document.warnings)


@contextmanager
def _progress() -> Iterator[Callable[[Outcome, int, int], None]]:
    """A bar on a terminal, and now and then a line in a log."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console, next_line = Console(stderr=True), 0.0
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Reading", total=None)

        def advance(_: Outcome, done: int, total: int) -> None:
            nonlocal next_line
            bar.update(task, completed=done, total=total)
            if not console.is_terminal and (done == total or time.monotonic() > next_line):
                print(f"read {done} of {total}", file=sys.stderr)
                next_line = time.monotonic() + _LOG_EVERY_SECONDS

        yield advance
