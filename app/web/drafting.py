"""A form filled from a precedent, and the draft that it gives."""

from base64 import b64encode
from pathlib import PurePath
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from starlette.datastructures import FormData

from ...draft import draft_agreement, editable_terms
from ...schema import TuoguanError
from .visit import Visit

MOST_FIELDS = 5000  # one for each value, and one for each clause that is dropped

router = APIRouter(prefix="/documents/{document_id}/draft")


async def _form(request: Request) -> FormData:
    return await request.form(max_files=0, max_fields=MOST_FIELDS)


@router.api_route("", methods=["GET", "POST"])
def draft(visit: Visit, document_id: str, form: Annotated[FormData, Depends(_form)]) -> Response:
    """The form keeps what was typed, whether the draft succeeds or not."""
    precedent = visit.library.agreement(document_id)
    terms = editable_terms(precedent, visit.lang)
    typed = {term.key: str(form.get(f"term:{term.key}", term.value)).strip() for term in terms}
    drop = [str(clause) for clause in form.getlist("drop")]
    result, problem = None, ""
    if visit.request.method == "POST":
        try:
            result = draft_agreement(
                precedent,
                {term.key: typed[term.key] for term in terms if typed[term.key] != term.value},
                original=visit.library.original(document_id).read_bytes(),
                drop=drop,
                tracked="tracked" in form,
                lang=visit.lang,
            )
        except TuoguanError as error:
            problem = str(error).removeprefix(f"{precedent.name}: ")
    return visit.page(
        "draft.html",
        document_id=document_id,
        agreement=precedent,
        terms=terms,
        typed=typed,
        drop=drop,
        tracked="tracked" in form,
        result=result,
        problem=problem,
        # The page carries the file, so that the server keeps no drafts.
        docx=b64encode(result.docx).decode() if result else "",
        file_name=visit.t("workbench", "file", "draft", name=PurePath(precedent.name).stem) + ".docx",
    )
