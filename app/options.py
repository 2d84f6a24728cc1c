"""Options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Language(StrEnum):
    zh = "zh"
    en = "en"


LangOption = Annotated[Language, typer.Option("--lang", help="Language of the report.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
RulesOption = Annotated[
    list[Path] | None, typer.Option("--rules", metavar="FILE", help="A rule file of your own; may be repeated.")
]
LibraryOption = Annotated[
    Path | None,
    typer.Option("--library", envvar="TUOGUAN_LIBRARY", metavar="DIR", help="The library's folder."),
]
