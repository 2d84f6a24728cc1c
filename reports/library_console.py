"""The library's documents and search hits for a person at a terminal."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.console import Group, RenderableType
from rich.table import Column, Table
from rich.text import Text

from ..schema.library import Document, Hit
from .labels import Labels, load_labels


def documents_table(documents: Sequence[Document], keys: Sequence[str], lang: str) -> RenderableType:
    """`keys` are the terms to show."""
    t = load_labels(lang)
    headings = [t("term", "fund.name"), t("term", "custodian.name"), t("library", "date")]
    table = Table(
        Column(t("library", "id"), no_wrap=True, min_width=12),
        *(Column(Text(heading), overflow="fold") for heading in [*headings, *(t("term", key) for key in keys)]),
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        show_edge=False,
    )
    for document in documents:
        fund = Text(document.fund or document.name)
        if document.kind != "custody_agreement":
            fund.append(f" [{t('kind', document.kind)}]", "magenta")
        if len(document.versions) > 1:
            fund.append(f" [{t('library', 'version')} {document.version}/{len(document.versions)}]", "cyan")
        terms = (_term(t, document, key) for key in keys)
        table.add_row(document.id, fund, Text(document.custodian or ""), document.date or "", *terms)
    return table


def _term(t: Labels, document: Document, key: str) -> Text:
    term = document.terms.get(key)
    text = Text(t.term(key, term) if term else "", "" if term and term.status == "stated" else "dim")
    if document.scanned(key):
        text.append(f" [{t('format', 'ocr')}]", "yellow")
    return text.append(f" [{t('review', term.review.action)}]", "cyan") if term and term.review else text


def hits_text(hits: Sequence[Hit], lang: str, *, brackets: bool) -> RenderableType:
    """`brackets` marks the highlights where there is no colour, as in a pipe."""
    t = load_labels(lang)
    return Group(*(line for hit in hits for line in _hit(t, hit, brackets)))


def _hit(t: Labels, hit: Hit, brackets: bool) -> Iterator[Text]:
    yield Text(f"{hit.document}:{hit.clause}", "bold cyan").append(f"  {hit.fund or hit.name}", "bold default")
    facts = [
        hit.custodian,
        f"{hit.number} {hit.heading}".strip(),
        hit.page and t("format", "page", page=hit.page),
        hit.ocr and t("format", "ocr"),
        hit.similarity is not None and t("library", "similarity", percent=hit.similarity),
        hit.also_in and t("library", "also_in", count=len(hit.also_in)),
    ]
    yield Text(" · ".join(fact for fact in facts if isinstance(fact, str) and fact), "dim")
    text, done = Text(), 0
    for start, end in hit.highlights:
        text.append(hit.text[done:start])
        text.append(f"«{hit.text[start:end]}»" if brackets else hit.text[start:end], "bold reverse yellow")
        done = end
    yield text.append(hit.text[done:] + "\n")
