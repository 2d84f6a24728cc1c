"""`tuoguan extract` and `tuoguan schema`."""

import json
from enum import StrEnum
from typing import Annotated

import typer

from ...schema import Agreement, Comparison, Findings
from ..inputs import load
from ..options import LangOption, Language, LibraryOption, RulesOption


class Printer(StrEnum):
    extract = "extract"
    compare = "compare"
    check = "check"


def extract(
    file: Annotated[str, typer.Argument(help="A file, or a document of the library.")],
    table: Annotated[bool, typer.Option("--table", help="Print the key terms for a person, in place of JSON.")] = False,
    lang: LangOption = Language.zh,
    rules: RulesOption = None,
    library: LibraryOption = None,
) -> None:
    """Print an agreement's clauses, terms, limits and deadlines as JSON."""
    agreement = load(file, library, rules)
    if table:
        from rich.console import Console

        from ...reports.console import terms_table

        Console().print(terms_table(agreement, lang))
    else:
        print(agreement.model_dump_json(indent=1))


def schema(command: Annotated[Printer, typer.Argument(help="The command that prints it.")] = Printer.extract) -> None:
    """Print the JSON Schema of what a command prints."""
    model = {Printer.extract: Agreement, Printer.compare: Comparison, Printer.check: Findings}[command]
    print(json.dumps(model.model_json_schema(mode="serialization"), ensure_ascii=False, indent=1))
