"""The library as a whole: its list, search, uploads, exports and survey."""

from importlib.resources import files as package_files
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request, Response, UploadFile
from fastapi.responses import RedirectResponse

from ...corpus import survey
from ...extract.readers import limits
from ...reports.library_export import EXPORTS, change_text
from ...reports.markup import highlighted
from ...reports.survey_page import survey_context, survey_html
from ...schema import Filter, TuoguanError
from ..codes import value_code
from .uploads import Uploads
from .visit import Visit, download

PAGE_SIZE = 50
MOST_HITS = 100

router = APIRouter()


def _filter(
    visit: Visit,
    fund: str = "",
    custodian: str = "",
    manager: str = "",
    fund_type: str = "",
    term: str = "",
    sign: str = "=",
    value: str = "",
    latest: bool = False,
) -> Filter:
    return Filter(
        fund=fund.strip() or None,
        custodian=custodian.strip() or None,
        manager=manager.strip() or None,
        fund_type=fund_type or None,
        where=(f"{term}{sign}{value_code(term, value.strip(), visit.lang)}",) if term and value.strip() else (),
        latest=latest,
    )


def _uploads(request: Request) -> Uploads:
    return request.app.state.uploads


Wanted = Annotated[Filter, Depends(_filter)]
Incoming = Annotated[Uploads, Depends(_uploads)]


@router.get("/")
def library(
    visit: Visit, wanted: Wanted, uploads: Incoming, q: str = "", page: Annotated[int, Query(ge=1, le=10**6)] = 1
) -> Response:
    # Asked before the documents are: a batch that ends in between must leave the page still polling.
    running = any(batch.running for batch in uploads.batches)
    documents, found, count, problem = [], None, 0, ""
    try:
        if q.strip():
            found = visit.library.search(q, wanted, limit=MOST_HITS)
        else:
            count = visit.library.count(wanted)
            documents = visit.library.documents(wanted, limit=PAGE_SIZE, offset=(page - 1) * PAGE_SIZE)
    except TuoguanError as error:
        problem = str(error)
    return visit.page(
        "library.html",
        empty=not visit.library.documents(limit=1),
        documents=documents,
        found=found,
        count=count,
        problem=problem,
        page=page,
        pages=-(-count // PAGE_SIZE),
        batches=[batch for batch in uploads.batches if batch.total or batch.fault],
        running=running,
        most_bytes=limits.MOST_BYTES,
        highlighted=highlighted,
        change_text=change_text,
    )


@router.post("/uploads")
def upload(uploads: Incoming, files: list[UploadFile]) -> Response:
    uploads.start([(file.filename, file.file.read()) for file in files if file.filename])
    return RedirectResponse("/", 303)


@router.post("/uploads/samples")
def add_samples(uploads: Incoming) -> Response:
    samples = sorted((package_files("tuoguan.corpus") / "samples").iterdir(), key=lambda sample: sample.name)
    uploads.start([(sample.name, sample.read_bytes()) for sample in samples])
    return RedirectResponse("/", 303)


@router.post("/uploads/clear")
def clear_uploads(uploads: Incoming) -> Response:
    uploads.forget_finished()
    return RedirectResponse("/", 303)


@router.get("/export.{ending}")
def export(visit: Visit, wanted: Wanted, ending: str) -> Response:
    if f".{ending}" not in EXPORTS:
        raise TuoguanError(f"{ending}: no such export; choose one of {', '.join(EXPORTS)}")
    content = EXPORTS[f".{ending}"](visit.library.documents(wanted), visit.lang)
    return download(f"{visit.t('workbench', 'library')}.{ending}", content)


@router.get("/survey")
def survey_page(visit: Visit, wanted: Wanted, mark: str = "", save: bool = False) -> Response:
    if not visit.library.count(wanted.model_copy(update={"kind": "custody_agreement"})):
        return visit.page("error.html", message=visit.t("workbench", "error", "no_agreements"))
    result = survey(visit.library, wanted, visit.library.agreement(mark) if mark else None)
    if save:
        return download(f"{visit.t('survey', 'title')}.html", survey_html(result, visit.lang))
    return visit.page("survey_page.html", **survey_context(result, visit.lang))
