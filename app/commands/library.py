"""The commands that ask questions of the library: `list`, `search`, `export` and `survey`."""

import re
import sys
from pathlib import Path
from typing import Annotated

import typer
from pydantic import TypeAdapter

from ...schema import Document, Filter, TuoguanError
from ..inputs import load
from ..options import JsonOption, LangOption, Language, LibraryOption
from ..outputs import output_format, write_file

HITS_SHOWN = 20


def _filter_option(flag: str, metavar: str, text: str) -> object:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Filters")


Fund = Annotated[str | None, _filter_option("--fund", "NAME", "A part of the fund's name.")]
Custodian = Annotated[str | None, _filter_option("--custodian", "NAME", "A part of the custodian's name.")]
Manager = Annotated[str | None, _filter_option("--manager", "NAME", "A part of the manager's name.")]
FundType = Annotated[
    str | None,
    _filter_option("--type", "TYPE", "equity, mixed, bond, money_market, fund_of_funds, feeder, reit or other."),
]
Kind = Annotated[str | None, _filter_option("--kind", "KIND", "custody_agreement, fund_contract, prospectus or other.")]
Where = Annotated[
    list[str] | None,
    _filter_option("--where", "CONDITION", 'On a term: "fee.custody<0.1", "dispute.seat=北京". May be repeated.'),
]
Latest = Annotated[bool, _filter_option("--latest", "", "Only the last version of each fund's document.")]


def list_documents(
    fund: Fund = None,
    custodian: Custodian = None,
    manager: Manager = None,
    fund_type: FundType = None,
    kind: Kind = None,
    where: Where = None,
    latest: Latest = False,
    as_json: JsonOption = False,
    lang: LangOption = Language.zh,
    library: LibraryOption = None,
) -> None:
    """List the library's documents, last arrival first."""
    from ...corpus import Library

    wanted, opened = _filter(fund, custodian, manager, fund_type, kind, where, latest), Library(library)
    documents = opened.documents(wanted)
    if as_json:
        print(TypeAdapter(dict[str, list[Document]]).dump_json({"documents": documents}, indent=1).decode())
        return
    if documents:
        from rich.console import Console

        from ...reports.library_console import documents_table

        asked = dict.fromkeys(re.split(r"[^\w.]", condition.strip())[0] for condition in wanted.where)
        console = Console(width=None if sys.stdout.isatty() else 200)
        console.print(documents_table(documents, list(asked) or ["fee.custody"], lang))
    total = opened.count()
    hint = "" if total else "; add some with `tuoguan ingest PATH`"
    print(f"{len(documents)} of {total} documents in {opened.folder}{hint}", file=sys.stderr)


def search(
    words: Annotated[
        list[str] | None, typer.Argument(metavar="[TEXT]...", help="Words that a clause must hold.")
    ] = None,
    like: Annotated[
        str | None, typer.Option(metavar="DOC:CLAUSE", help="Find how others word this clause: draft.docx:11.2.")
    ] = None,
    limit: Annotated[
        int | None, typer.Option(min=0, help=f"The most hits, or 0 for all. Default: {HITS_SHOWN}; all with --json.")
    ] = None,
    fund: Fund = None,
    custodian: Custodian = None,
    manager: Manager = None,
    fund_type: FundType = None,
    kind: Kind = None,
    where: Where = None,
    latest: Latest = False,
    as_json: JsonOption = False,
    lang: LangOption = Language.zh,
    library: LibraryOption = None,
) -> None:
    """Find clauses in the library, by their words or by their likeness to a clause."""
    from ...corpus import Library

    if bool(words) == bool(like):
        raise TuoguanError("search takes either some words or --like DOC:CLAUSE; give one of the two")
    wanted, opened = _filter(fund, custodian, manager, fund_type, kind, where, latest), Library(library)
    most = HITS_SHOWN if limit is None and not as_json else limit or None
    if like:
        document, _, clause = like.replace("：", ":").rpartition(":")
        if not document or not clause:
            raise TuoguanError(f"{like}: --like needs a document and a clause; write it as draft.docx:11.2")
        found = opened.like(load(like[: len(document)], library), clause, wanted, limit=most)
    else:
        found = opened.search(" ".join(words or ()), wanted, limit=most)
    if as_json:
        print(found.model_dump_json(indent=1))
        return
    from rich.console import Console

    from ...reports.library_console import hits_text

    console = Console()
    console.print(hits_text(found.hits, lang, brackets=not console.is_terminal), soft_wrap=True)
    more = "; there are more, which --limit 0 shows" if found.more else ""
    print(f"clauses found in {opened.folder}: {len(found.hits)}{more}", file=sys.stderr)


def export(
    output: Annotated[Path, typer.Option("-o", "--output", metavar="OUT", help="Ends in .xlsx, .csv or .jsonl.")],
    fund: Fund = None,
    custodian: Custodian = None,
    manager: Manager = None,
    fund_type: FundType = None,
    kind: Kind = None,
    where: Where = None,
    latest: Latest = False,
    lang: LangOption = Language.zh,
    library: LibraryOption = None,
) -> None:
    """Write the library's terms as a table, one row a document."""
    from ...corpus import Library
    from ...reports.library_export import EXPORTS

    write, opened = EXPORTS[output_format(output, EXPORTS)], Library(library)
    documents = opened.documents(_filter(fund, custodian, manager, fund_type, kind, where, latest))
    if not documents:
        print(f"warning: no document of {opened.folder} matches, so the table is empty", file=sys.stderr)
    write_file(output, write(documents, lang))


def survey(
    output: Annotated[Path, typer.Option("-o", "--output", metavar="OUT", help="Ends in .html or .json.")],
    mark: Annotated[str | None, typer.Option(metavar="FILE", help="A draft to place among its peers.")] = None,
    fund: Fund = None,
    custodian: Custodian = None,
    manager: Manager = None,
    fund_type: FundType = None,
    kind: Kind = None,
    where: Where = None,
    lang: LangOption = Language.zh,
    library: LibraryOption = None,
) -> None:
    """Chart the library's fees, retention, venues and cut-offs, by custodian and fund type."""
    from ... import corpus
    from ...reports.survey_page import survey_html

    ending = output_format(output, (".html", ".json"), [mark] if mark else [])
    wanted = _filter(fund, custodian, manager, fund_type, kind, where, latest=False)
    result = corpus.survey(corpus.Library(library), wanted, load(mark, library) if mark else None)
    write_file(output, survey_html(result, lang) if ending == ".html" else result.model_dump_json(indent=1))


def _filter(
    fund: str | None,
    custodian: str | None,
    manager: str | None,
    fund_type: str | None,
    kind: str | None,
    where: list[str] | None,
    latest: bool,
) -> Filter:
    from ..codes import condition, kind_code, value_code

    return Filter(
        fund=fund,
        custodian=custodian,
        manager=manager,
        fund_type=fund_type and value_code("fund.type", fund_type),
        kind=kind and kind_code(kind),
        where=tuple(map(condition, where or ())),
        latest=latest,
    )
