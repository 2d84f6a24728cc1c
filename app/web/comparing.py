"""The comparison page, the notes on its rows, and its downloads."""

from typing import Annotated, Literal

from fastapi import APIRouter, Form, Query, Response

from ...corpus import Library, house_template
from ...reports.comparison_page import comparison_context
from ...review import compare
from ...schema import Comparison
from ...schema.library import Note
from ..comparison_files import check_request, comparison_file, findings_of
from .visit import Visit, download

TEMPLATE = "custodian:"
FORMS = {"page": ".html", "workbook": ".xlsx", "tracked": ".docx", "table": ".docx"}
# Ids of the library or house templates, the baseline first. Never paths, as on the command line.
Documents = Annotated[list[str], Query(alias="d", default_factory=list)]

router = APIRouter(prefix="/compare")


def _compare(library: Library, names: list[str]) -> Comparison:
    stored = {name: library.agreement(name) for name in names if not name.startswith(TEMPLATE)}
    draft = next(iter(stored.values())) if len(stored) == 1 else None
    return compare(
        [stored.get(name) or house_template(library, name.removeprefix(TEMPLATE), draft=draft) for name in names]
    )


def _texts(notes: dict[str, Note]) -> dict[str, str]:
    return {row: note.text for row, note in notes.items() if note.text}


@router.get("")
def comparison_page(visit: Visit, names: Documents) -> Response:
    comparison, notes = _compare(visit.library, names), visit.library.notes(names)
    findings = findings_of(comparison, visit.lang)
    return visit.page(
        "comparison_page.html",
        names=names,
        stored_notes={row: note.model_dump() for row, note in notes.items()},
        forms=[form for form, ending in FORMS.items() if ending != ".docx" or len(names) == 2],
        **comparison_context(comparison, findings, _texts(notes)),
    )


@router.get("/notes")
def read_notes(visit: Visit, names: Documents) -> dict[str, Note]:
    return visit.library.notes(names)


@router.post("/notes")
def write_note(
    visit: Visit,
    names: Documents,
    row: Annotated[str, Form()],
    revision: Annotated[int, Form()],
    text: Annotated[str, Form()] = "",
    reviewer: Annotated[str, Form()] = "",
) -> Note:
    text = "\n".join(text.strip().splitlines())
    return visit.library.write_note(names, row, text, revision=revision, reviewer=reviewer.strip())


@router.get("/{form}")
def comparison_download(
    visit: Visit, names: Documents, form: Literal["page", "workbook", "tracked", "table"]
) -> Response:
    ending, table = FORMS[form], form == "table"
    check_request(ending, len(names), table)
    notes = _texts(visit.library.notes(names))
    content = comparison_file(_compare(visit.library, names), ending, table=table, lang=visit.lang, notes=notes)
    return download(visit.t("workbench", "file", form) + ending, content)
