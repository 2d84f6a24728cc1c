"""`tuoguan extract` and `tuoguan schema`."""

import json
from typing import Annotated

import typer

from ...schema import Agreement
from ..inputs import load
from ..options import LibraryOption, RulesOption


def extract(
    file: Annotated[str, typer.Argument(help="A file, or a document of the library.")],
    rules: RulesOption = None,
    library: LibraryOption = None,
) -> None:
    """Print an agreement's clauses, terms, limits and deadlines as JSON."""
    print(load(file, library, rules).model_dump_json(indent=1))


def schema() -> None:
    """Print the JSON Schema of what `extract` prints."""
    print(json.dumps(Agreement.model_json_schema(mode="serialization"), ensure_ascii=False, indent=1))
