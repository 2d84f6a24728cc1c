"""One document: reading it, reviewing its terms, and what can be downloaded of it."""

from collections import defaultdict
from pathlib import PurePath
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from ...extract.graph import Impacts, clause_graph
from ...extract.readers import page_image
from ...reports.graph_page import graph_html
from ...reports.labels import load_labels
from ...reports.markup import linked_paragraphs
from ...reports.word import agreement_docx
from ...reports.word.agreement import scan_comments
from ...review import check
from ...schema import Agreement, Evidence, TuoguanError
from ..findings_file import findings_file
from .visit import Visit, download

Field = Annotated[str, Form()]

router = APIRouter(prefix="/documents/{document_id}")


@router.get("")
def reader(visit: Visit, document_id: str) -> Response:
    revisions = visit.library.revisions(document_id)  # first, so that none is newer than the value shown
    agreement = visit.library.agreement(document_id)
    return visit.page(
        "reader.html",
        document=visit.library.document(document_id),
        agreement=agreement,
        revisions=revisions,
        paragraphs=linked_paragraphs(agreement),
        pointers=_pointers(agreement),
        findings=check(agreement, lang=visit.lang),
        is_pdf=_is_pdf(visit, document_id),
        typed=load_labels("zh").value,
    )


def _pointers(agreement: Agreement) -> dict[str, list[Evidence]]:
    """By clause, the references that point to it."""
    pointers = defaultdict(list)
    for reference in agreement.references:
        for target in reference.targets:
            pointers[target].append(reference.evidence[0])
    return pointers


def _is_pdf(visit: Visit, document_id: str) -> bool:
    """The text can be read even where the original has been lost."""
    try:
        with visit.library.original(document_id).open("rb") as file:
            return b"%PDF-" in file.read(1024)
    except TuoguanError:
        return False


@router.get("/pages/{number}")
def original_page(visit: Visit, document_id: str, number: int, start: int = 0, end: int = 0) -> Response:
    quote = visit.library.agreement(document_id).text[start:end]
    picture = page_image(visit.library.original(document_id).read_bytes(), number, quote)
    return Response(picture, media_type="image/png")


@router.post("/terms/{key}")
def review_term(
    visit: Visit,
    document_id: str,
    key: str,
    action: Annotated[Literal["confirm", "correct", "withdraw"], Form()],
    revision: Annotated[int, Form()],
    value: Field = "",
    status: Field = "stated",
    note: Field = "",
    reviewer: Field = "",
) -> Response:
    library, note, reviewer = visit.library, note.strip(), reviewer.strip()
    if action == "correct":
        library.correct(document_id, key, value, status=status, revision=revision, reviewer=reviewer, note=note)
    else:
        write = library.confirm if action == "confirm" else library.withdraw
        write(document_id, key, revision=revision, reviewer=reviewer, note=note)
    return RedirectResponse(f"/documents/{document_id}", 303)


@router.post("/remove")
def remove(visit: Visit, document_id: str) -> Response:
    visit.library.remove(document_id)
    return RedirectResponse("/", 303)


@router.get("/graph")
def graph(visit: Visit, document_id: str) -> Response:
    agreement = visit.library.agreement(document_id)
    whole = clause_graph(agreement)
    impacts = Impacts(agreement, whole)
    return HTMLResponse(graph_html(agreement, whole, [impacts.of(each.id) for each in agreement.clauses], visit.lang))


@router.get("/original")
def original(visit: Visit, document_id: str) -> Response:
    return download(visit.library.document(document_id).name, visit.library.original(document_id).read_bytes())


@router.get("/findings.{ending}")
def findings_download(visit: Visit, document_id: str, ending: Literal["html", "docx"]) -> Response:
    agreement = visit.library.agreement(document_id)
    found = check(agreement, lang=visit.lang)
    content = findings_file(agreement, found, f".{ending}", lambda: visit.library.original(document_id).read_bytes())
    return download(f"{visit.t('workbench', 'file', 'findings', name=PurePath(agreement.name).stem)}.{ending}", content)


@router.get("/agreement.{ending}")
def agreement_download(visit: Visit, document_id: str, ending: Literal["json", "docx"]) -> Response:
    agreement = visit.library.agreement(document_id)
    warnings = scan_comments(agreement, [agreement], visit.lang)
    content = agreement.model_dump_json(indent=1) if ending == "json" else agreement_docx(agreement, warnings)
    return download(f"{visit.t('workbench', 'file', 'text', name=PurePath(agreement.name).stem)}.{ending}", content)
