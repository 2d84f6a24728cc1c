"""`tuoguan compare`."""

from pathlib import Path
from typing import Annotated

import typer

from ..comparison_files import ENDINGS, check_request, comparison_file
from ..inputs import load_all, stored_notes
from ..options import JsonOption, LangOption, Language, LibraryOption, RulesOption
from ..outputs import output_format, write_file


def compare(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE FILE...",
            help="2 to 12 files, documents of the library, or templates (custodian:NAME). The first is the baseline.",
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write a page (.html), tracked changes (.docx) or .xlsx."),
    ] = None,
    table: Annotated[
        bool,
        typer.Option("--table", help="With a .docx: the table of amendments (修改对照表) in place of tracked changes."),
    ] = False,
    json: JsonOption = False,
    lang: LangOption = Language.zh,
    rules: RulesOption = None,
    library: LibraryOption = None,
) -> None:
    """Compare agreements: key terms, limits, deadlines and every clause."""
    ending = output_format(output, ENDINGS, files) if output else None
    check_request(ending, len(files), table)

    from rich.console import Console

    from ... import review
    from ...reports.console import comparison_summary

    comparison = review.compare(load_all(files, library, rules))
    if output and ending:
        notes = stored_notes(files, library)
        write_file(output, comparison_file(comparison, ending, table=table, lang=lang.value, notes=notes))
    if json:
        print(comparison.model_dump_json(indent=1))
    elif not output:
        Console().print(comparison_summary(comparison, lang))
