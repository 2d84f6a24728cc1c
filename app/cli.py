"""The `tuoguan` command."""

import errno
import io
import sys
from typing import NoReturn

import typer

from ..schema import TuoguanError
from .commands import check, compare, draft, extract, graph, ingest, library, serve

app = typer.Typer(
    help="Extract, compare, check and draft Chinese public-fund custody agreements (托管协议).",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(extract.extract)
app.command()(check.check)
app.command()(ingest.ingest)
app.command("list")(library.list_documents)
app.command()(library.search)
app.command()(library.export)
app.command()(library.survey)
app.command()(ingest.remove)
app.command()(extract.schema)
app.command()(compare.compare)
app.command()(graph.graph)
app.command()(draft.draft)
app.command()(serve.serve)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Chinese Windows would be GBK
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app()
    except TuoguanError as error:
        _stop(str(error))
    except UnicodeEncodeError as error:
        if error.reason != "surrogates not allowed":
            raise
        _stop("an argument is not in this system's encoding; use a UTF-8 locale, or set PYTHONUTF8=1")
    except OSError as error:
        if error.errno != errno.ENOSPC:
            raise
        _stop("the output cannot be written, as the disk is full; free some space")


def _stop(message: str) -> NoReturn:
    print("tuoguan: " + " ".join(message.splitlines()), file=sys.stderr)
    sys.exit(2)
