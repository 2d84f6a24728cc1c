"""`tuoguan graph`."""

from pathlib import Path
from typing import Annotated

import typer

from ...schema import TuoguanError
from ..inputs import load
from ..options import JsonOption, LangOption, Language, LibraryOption, RulesOption
from ..outputs import output_format, write_file


def graph(
    file: Annotated[str, typer.Argument(help="A file, or a document of the library.")],
    clause: Annotated[
        str | None,
        typer.Option(
            "--clause", metavar="ID", help="Say what else to read if this clause changes: an id such as 3.2.11."
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="Write the graph: .html, .graphml or .json.")
    ] = None,
    as_json: JsonOption = False,
    lang: LangOption = Language.zh,
    rules: RulesOption = None,
    library: LibraryOption = None,
) -> None:
    """Show how an agreement's clauses depend on each other, and on laws and other documents."""
    from ...extract.graph import Impacts, clause_graph, find_clause, graphml
    from ...reports.graph_page import graph_html
    from ...reports.graph_text import impact_text

    if clause is None and output is None and not as_json:
        raise TuoguanError(f"{file}: nothing was asked of the graph; add --clause ID, -o OUT or --json")
    ending = output_format(output, (".html", ".graphml", ".json"), [file]) if output else None
    agreement = load(file, library, rules)
    chosen = None if clause is None else find_clause(agreement, clause)
    whole = clause_graph(agreement)
    impacts = Impacts(agreement, whole)
    if output and ending == ".html":
        answers = [impacts.of(each.id) for each in agreement.clauses]
        write_file(output, graph_html(agreement, whole, answers, lang, chosen))
    elif output:
        write_file(output, graphml(whole) if ending == ".graphml" else whole.model_dump_json(indent=1))
    if as_json:
        print((impacts.of(chosen) if chosen else whole).model_dump_json(indent=1))
    elif chosen:
        print(impact_text(agreement, impacts.of(chosen), lang))
