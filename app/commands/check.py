"""`tuoguan check`."""

import re
import unicodedata
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from ...schema import TuoguanError
from ..findings_file import findings_file
from ..inputs import load, original
from ..options import JsonOption, Language, LibraryOption, RulesOption
from ..outputs import output_format, write_file


def check(
    file: Annotated[str, typer.Argument(help="A file, or a document of the library.")],
    related: Annotated[
        list[str] | None,
        typer.Option("--with", metavar="FILE", help="The fund's contract or prospectus; may be repeated."),
    ] = None,
    playbook: Annotated[Path | None, typer.Option(metavar="FILE", help="Your firm's own positions, in TOML.")] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="Apply the rules in force on this day (YYYY-MM-DD), not today.")
    ] = None,
    json: JsonOption = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write a page (.html), or Word comments (.docx)."),
    ] = None,
    lang: Annotated[
        Language | None, typer.Option(help="Language of the findings. By default zh in a file, and en when printed.")
    ] = None,
    rules: RulesOption = None,
    library: LibraryOption = None,
) -> None:
    """Find slips, and terms that the regulations or your playbook forbid. Exit status 1 means an error was found."""
    ending = output_format(output, (".html", ".docx"), [file, *(related or ())]) if output else None
    day = None if as_of is None else _day(as_of)

    from rich.console import Console

    from ... import review
    from ...reports.findings import findings_console

    agreement = load(file, library, rules)
    others = [load(name, library, rules) for name in related or ()]
    findings = review.check(agreement, related=others, playbook=playbook, as_of=day, lang=lang or "en")
    if output and ending:
        report = review.check(agreement, related=others, playbook=playbook, as_of=day, lang=lang or "zh")
        write_file(output, findings_file(agreement, report, ending, lambda: original(file, library)[0]))
    if json:
        print(findings.model_dump_json(indent=1))
    else:
        Console().print(findings_console(findings, brief=output is not None))
    if findings.count("error"):
        raise typer.Exit(1)


def _day(text: str) -> date:
    """2026-12-21, and also 2026/1/5, 20261221 or 2026年12月21日."""
    parts = re.fullmatch(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?", unicodedata.normalize("NFKC", text).strip())
    try:
        return date(*map(int, parts.groups())) if parts else date.fromisoformat(text)
    except ValueError as error:
        raise TuoguanError(f"--as-of {text}: this is not a date; write it as 2026-12-21") from error
