"""The 修改对照表 that is filed with an amendment: chapter, before, after and reason, for changed provisions only."""

from collections.abc import Iterator, Mapping
from typing import Literal

from ...schema.comparison import Cell, Comparison, Row, Section
from ..labels import Labels, load_labels
from .package import Element, package, w
from .writer import cell, paragraph, run, table

_COLUMNS = {"chapter": 2158, "before": 4800, "after": 4800, "reason": 2200}  # twips, across an A4 page on its side
_LONGEST_UNBROKEN_ROW = 250  # characters; a longer row may run over the page, or it would leave half a page empty


def amendments_docx(comparison: Comparison, lang: str = "zh", notes: Mapping[str, str] | None = None) -> bytes:
    """The table for two documents. `notes` gives the reason for a row, by the row's id."""
    t = load_labels(lang)
    old, new = comparison.agreements
    rows = [
        _row(t, section, row, (notes or {}).get(row.id, ""))
        for section in comparison.sections
        for row in section.rows
        if row.differs
    ]
    fund = new.terms.get("fund.name")
    name = (
        f"《{fund.value}{load_labels('zh')('kind', new.kind)}》" if fund and fund.value and new.kind != "other" else ""
    )
    remarks = [t("amendments", "versions", old=old.name, new=new.name), t("amendments", "key" if rows else "none")]
    remarks += [f"{a.name}: {t('format', 'ocr_hint')}" for a in (old, new) if any(page.ocr for page in a.pages)]
    body = [
        paragraph("TableTitle", run(t("amendments", "title", name=name).strip())),
        *(paragraph("TableText", run(remark)) for remark in remarks),
    ]
    if rows:
        body += [table(list(_COLUMNS.values()), [_heading(t), *rows]), paragraph("Footer")]
    return package(body, landscape=True)


def _heading(t: Labels) -> Element:
    cells = (
        cell([width], [paragraph("TableHeading", run(t("amendments", key)))], w("shd", val="clear", fill="EDEDED"))
        for key, width in _COLUMNS.items()
    )
    return w("tr", w("trPr", w("cantSplit"), w("tblHeader")), *cells)


def _row(t: Labels, section: Section, row: Row, note: str) -> Element:
    old, new = row.cells
    columns = [
        _plain("\n".join(filter(None, _place(t, section, old, new)))),
        _marked(new, "old", old.text) if old.text else _plain(t("amendments", "added")),
        _marked(new, "new", new.text) if new.text else _plain(t("amendments", "removed")),
        _plain(note),
    ]
    unbroken = w("trPr", w("cantSplit")) if max(len(old.text), len(new.text)) <= _LONGEST_UNBROKEN_ROW else None
    return w("tr", unbroken, *(cell([width], text) for width, text in zip(_COLUMNS.values(), columns, strict=True)))


def _place(t: Labels, section: Section, old: Cell, new: Cell) -> Iterator[str]:
    yield section.title or t("part", section.part)
    if old.number and new.number and old.number != new.number:
        yield t("amendments", "was", number=old.number)
        yield t("amendments", "now", number=new.number)
    elif not section.title.startswith(old.number or new.number):
        yield old.number or new.number
    if new.moved:
        yield t("amendments", "moved")


def _plain(text: str) -> list[Element]:
    return [paragraph("TableText", run(line)) for line in text.splitlines() or [""]]


def _marked(new: Cell, side: Literal["old", "new"], text: str) -> list[Element]:
    # A filing must mark every word that changed, so a rewritten provision is struck out and put in whole.
    if new.pieces and not new.rewritten:
        stretches = [(getattr(piece, side), piece.kind != "same") for piece in new.pieces]
    else:
        stretches = [(text, new.status != "same")]
    paragraphs = [paragraph("TableText")]
    for stretch, changed in stretches:
        for index, part in enumerate(stretch.replace("\t", "｜").split("\n")):
            if index:
                paragraphs.append(paragraph("TableText"))
            marks = [] if not changed else [w("strike")] if side == "old" else [w("b"), w("u", val="single")]
            if part:
                paragraphs[-1].append(run(part, *marks))
    return paragraphs
