"""Render a page: the Jinja environment, and the styles and scripts that go inside it.

A page extends `base.html` and puts in a file of `assets/` with `{{ asset("graph.js") }}`. Its content security policy
allows those files, by their hashes, and nothing else: no style attribute, inline handler or outside address works.
Data for a script goes in `<script type="application/json">`.
"""

from base64 import b64encode
from functools import cache
from hashlib import sha256
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from ..schema import Evidence
from .labels import load_labels, plain_number

ASSETS = Path(__file__).with_name("assets")
TEMPLATES = Path(__file__).with_name("templates")
TAGS = {".css": "style", ".js": "script"}


def render(template: str, lang: str, **context: object) -> str:
    """Every template gets the language's `Labels` as `t`."""
    return environment().get_template(template).render(t=load_labels(lang), **context)


@cache
def environment() -> Environment:
    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.globals.update(asset=asset, content_policy=content_policy)
    jinja.filters.update(number=plain_number, marked=marked)
    return jinja


def asset(name: str) -> Markup:
    tag = TAGS[Path(name).suffix]
    return Markup(f"<{tag}>{_assets()[name]}</{tag}>")


def content_policy(*sources: str) -> str:
    """`sources` are further places that styles and scripts may come from."""

    def hashes(ending: str) -> str:
        digests = (sha256(text.encode()).digest() for name, text in _assets().items() if name.endswith(ending))
        return " ".join([*sources, *(f"'sha256-{b64encode(digest).decode()}'" for digest in digests)])

    return (
        f"default-src 'none'; style-src {hashes('.css')}; script-src {hashes('.js')}; "
        "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'"
    )


@cache
def _assets() -> dict[str, str]:
    return {path.name: path.read_text(encoding="utf-8") for path in sorted(ASSETS.iterdir()) if path.suffix in TAGS}


def marked(evidence: Evidence) -> Markup:
    """The quote, with its value highlighted."""
    if evidence.value_span is None:
        return Markup.escape(evidence.quote)
    start, end = (max(0, offset - evidence.start) for offset in evidence.value_span)
    quote = evidence.quote
    return Markup("{}<mark>{}</mark>{}").format(quote[:start], quote[start:end], quote[end:])
