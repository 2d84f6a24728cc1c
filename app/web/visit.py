"""What every route needs: the library, the reader's language, and ways to answer."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Annotated, Literal
from urllib.parse import quote

from fastapi import Depends, Request, Response
from fastapi.responses import HTMLResponse
from jinja2 import ChoiceLoader, Environment, FileSystemLoader, PrefixLoader

from ...corpus import Library
from ...reports.labels import Labels, load_labels
from ...reports.pages import TEMPLATES, environment

LANGUAGE_COOKIE = "tuoguan_lang"
_NOT_IN_A_FILE_NAME = re.compile(r'[\x00-\x1f\\/:*?"<>|]')


@cache
def _environment() -> Environment:
    """The reports' own templates, but with the workbench's `base.html`, which adds the bar at the top."""
    reports = FileSystemLoader(TEMPLATES)
    own = FileSystemLoader(Path(__file__).with_name("templates"))
    return environment().overlay(loader=ChoiceLoader([own, reports, PrefixLoader({"reports": reports})]))


@dataclass
class Visitor:
    request: Request

    @property
    def library(self) -> Library:
        return self.request.app.state.library

    @property
    def lang(self) -> Literal["zh", "en"]:
        chosen = self.request.cookies.get(LANGUAGE_COOKIE)
        return chosen if chosen in ("zh", "en") else self.request.app.state.lang

    @property
    def t(self) -> Labels:
        return load_labels(self.lang)

    def page(self, template: str, status: int = 200, /, **context: object) -> Response:
        html = _environment().get_template(template).render(t=self.t, request=self.request, **context)
        return HTMLResponse(html, status)


Visit = Annotated[Visitor, Depends(Visitor)]


def download(name: str, content: str | bytes) -> Response:
    """Always saved and never shown: an uploaded web page must not run as one of the workbench's own."""
    disposition = "attachment; filename*=UTF-8''" + quote(_NOT_IN_A_FILE_NAME.sub("_", name))
    return Response(content, media_type="application/octet-stream", headers={"Content-Disposition": disposition})
