"""`tuoguan draft`."""

import re
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ...schema import TuoguanError
from ..inputs import load, original
from ..options import LangOption, Language, LibraryOption, RulesOption
from ..outputs import output_format, write_file

_TAKE = re.compile(r"(?P<file>.+):(?P<clause>[^:\\/]+?)(?:\s+(?P<side>after|before|replacing)\s+(?P<beside>.+))?")
_TAKE_HELP = "'FILE:CLAUSE after CLAUSE', or before, or replacing. A chapter alone replaces the one of its topic."


def draft(
    precedent: Annotated[
        str, typer.Argument(help="The agreement to start from: a file, or a document of the library.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT", help="The draft (.docx), or a term sheet to edit (.toml).")
    ],
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="A new value, such as fee.custody=0.1; may be repeated."),
    ] = None,
    terms: Annotated[Path | None, typer.Option("--terms", metavar="FILE", help="An edited term sheet.")] = None,
    drop: Annotated[
        list[str] | None,
        typer.Option("--drop", metavar="CLAUSE", help="Drop a clause, by id (3.1.2) or title; may be repeated."),
    ] = None,
    take: Annotated[list[str] | None, typer.Option("--take", metavar="WHAT", help=_TAKE_HELP)] = None,
    tracked: Annotated[bool, typer.Option("--tracked", help="Show the changes against the precedent.")] = False,
    lang: LangOption = Language.zh,
    rules: RulesOption = None,
    library: LibraryOption = None,
) -> None:
    """Draft a new fund's agreement from a precedent, and list what is left to a person."""
    from ...draft import Taking, draft_agreement
    from ...draft.sheet import Sheet, read_sheet, write_sheet

    sources = [_split_taking(words)["file"] for words in take or ()]
    is_sheet = output_format(output, (".docx", ".toml"), [precedent, *sources, *filter(None, [terms])]) == ".toml"
    if is_sheet and (settings or terms or drop or take or tracked):
        raise TuoguanError(f"{output}: a term sheet shows the precedent as it is; end the name in .docx for a draft")
    values = _split_settings(settings or [])
    agreement = load(precedent, library, rules)
    if is_sheet:
        write_file(output, write_sheet(agreement, lang))
        return

    def taking(words: str, folder: Path) -> Taking:
        parts = _split_taking(words)
        file = str(folder / parts["file"]) if (folder / parts["file"]).is_file() else parts["file"]
        return Taking(load(file, library, rules), parts["clause"], parts["side"], parts["beside"])

    sheet = read_sheet(terms, agreement) if terms else Sheet({}, [], [])
    takings = [taking(words, terms.parent) for words in sheet.take if terms]
    result = draft_agreement(
        agreement,
        sheet.values | values,
        original=original(precedent, library)[0],
        drop=[*sheet.drop, *(drop or ())],
        take=[*takings, *(taking(words, Path()) for words in take or ())],
        tracked=tracked,
        lang=lang,
        rules=rules or (),
    )
    write_file(output, result.docx)
    for notice in result.notices:
        print(f"notice: {notice.message}", file=sys.stderr)
    print(f"Left to a person, and commented in the draft: {len(result.to_do) or 'nothing'}")
    for number, note in enumerate(result.to_do, 1):
        print(f"{number:>3}. " + (f"[{note.place}] " if note.place else "") + note.message)


def _split_settings(settings: list[str]) -> dict[str, str]:
    from ..codes import term_key

    values: dict[str, str] = {}
    for setting in settings:
        key, *value = re.split("[=＝]", setting, maxsplit=1)
        if not value:
            raise TuoguanError(f"--set {setting}: there is no value; write KEY=VALUE, such as fee.custody=0.1")
        if values.setdefault(term_key(key.strip()), value[0]) != value[0]:
            raise TuoguanError(f"--set {key}: given two values; keep one")
    return values


def _split_taking(words: str) -> dict[str, Any]:
    parts = _TAKE.fullmatch(words.strip())
    if not parts:
        raise TuoguanError(f"take {words!r}: not understood; write FILE:CLAUSE after CLAUSE, or before, or replacing")
    return parts.groupdict() | {"side": parts["side"] or "replacing"}
