"""Put the workbench together."""

from pathlib import Path
from typing import Literal

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import PlainTextResponse, RedirectResponse
from starlette.exceptions import HTTPException

from ...corpus import Library
from ...schema import TuoguanError
from ...schema.library import StaleRevision
from . import comparing, drafting, home, reader
from .guard import Guard
from .uploads import Uploads
from .visit import LANGUAGE_COOKIE, Visitor

# Named here, since the registry of many a Windows machine calls a script text/plain.
MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript"}
STATIC = {path.name: path for path in Path(__file__).with_name("static").iterdir() if path.suffix in MEDIA_TYPES}
YEAR = 365 * 24 * 3600

router = APIRouter()


def workbench(library: Library, *, lang: str = "zh", host: str = "127.0.0.1", token: str | None = None) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.state.library, app.state.lang, app.state.uploads = library, lang, Uploads(library)
    app.middleware("http")(Guard(host, token))
    for routes in (router, home.router, reader.router, comparing.router, drafting.router):
        app.include_router(routes)
    for kind in (TuoguanError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _explain)
    return app


@router.get("/static/{name}")
async def static(name: str) -> Response:
    if name not in STATIC:
        raise HTTPException(404)
    return Response(STATIC[name].read_bytes(), media_type=MEDIA_TYPES[STATIC[name].suffix])


@router.get("/language/{lang}")
async def language(lang: Literal["zh", "en"], request: Request) -> Response:
    back = request.headers.get("referer", "")
    response = RedirectResponse(back if back.startswith(str(request.base_url)) else "/", 303)
    response.set_cookie(LANGUAGE_COOKIE, lang, max_age=YEAR, samesite="lax")
    return response


def _explain(request: Request, error: Exception) -> Response:
    """A page for a person who followed a link, and one line for a script to show in place."""
    visit = Visitor(request)
    if isinstance(error, StaleRevision):
        status, message = 409, visit.t("workbench", "error", "stale")
    elif isinstance(error, TuoguanError):
        status, message = 400, str(error)
    elif isinstance(error, HTTPException) and error.status_code != 404:
        status, message = error.status_code, error.detail
    else:
        status, message = 404 if isinstance(error, HTTPException) else 400, visit.t("workbench", "error", "address")
    if "text/html" in request.headers.get("accept", ""):
        return visit.page("error.html", status, message=message)
    return PlainTextResponse(message, status)
