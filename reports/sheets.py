"""Write Excel workbooks in which numbers are numbers and text stays text, whatever it holds."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import cache
from itertools import groupby, zip_longest
from math import ceil
from typing import Any, NamedTuple

from ..schema import Evidence, Term
from .labels import Labels, plain_number
from .xml_text import xml_text

STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "heading": {"bold": True, "bg_color": "#E3EAF4", "valign": "vcenter"},
    "strong": {"bold": True},
    "muted": {"font_color": "#5D6878"},
    "differs": {"bg_color": "#FFF5DC"},
    "warning": {"font_color": "#A8261C", "bold": True},
    "deleted": {"font_color": "#A8261C", "font_strikeout": True},
    "inserted": {"font_color": "#17663A", "underline": 1},
}
_EVERY_CELL = {
    "font_name": "Microsoft YaHei",
    "font_size": 10,
    "align": "left",
    "valign": "top",
    "text_wrap": True,
    "border": 1,
    "border_color": "#DDE2E9",
}
_LONGEST_CELL = 16_000  # Excel holds 32,767 UTF-16 units, and a rare character takes two
_LINE_HEIGHT, _TALLEST_ROW = 16.5, 409  # points
_WIDEST_PRINTED_PAGE = 340  # digits; more would shrink the type past reading

Rich = tuple[tuple[str, str], ...]
"""Stretches of text, each with the name of a style."""


@dataclass(frozen=True)
class Cell:
    value: str | Decimal | int | Rich | None
    styles: tuple[str, ...] = ()
    number_format: str = "General"
    note: str = ""
    """Shown when the pointer rests on the cell."""

    def styled(self, *styles: str) -> "Cell":
        return replace(self, styles=self.styles + styles)


Value = Cell | str | Decimal | int | None


class Column(NamedTuple):
    title: str
    width: float
    """In digits; a Chinese character takes two."""
    group: str = ""
    """A heading above the title, shared with the neighbours that have the same."""


class Sheet(NamedTuple):
    name: str
    columns: Sequence[Column]
    rows: Iterable[Sequence[Value]]
    frozen_columns: int = 1
    filters: bool = True


def amount_cell(t: Labels, value: str | Decimal | None, unit: str | None, worded: str | None = None) -> Cell:
    """A real number that shows as `10个交易日`, or as `worded`. As in Excel, 0.25% is stored as 0.0025."""
    worded = t.value(value, unit) if worded is None else worded
    if value is None or isinstance(value, str):
        return Cell(worded)
    digits = plain_number(value)
    pattern = "#,##0" + re.sub(r"\d", "0", digits[digits.find(".") :] if "." in digits else "")
    if unit == "percent":
        value, digits, pattern = value / 100, digits + "%", pattern + "%"
    elif unit == "yuan":
        worded = t("amount", "yuan", n=digits)
    before, _, after = worded.partition(digits)
    return Cell(value, number_format=_literal(before) + pattern + _literal(after))


def term_cell(t: Labels, key: str, term: Term, *, scanned: bool = False) -> Cell:
    """The value or why there is none, marked where it was read from a scan or settled by a reviewer."""
    if term.status == "stated":
        cell = amount_cell(t, term.value, term.unit, t.term(key, term))
    else:
        cell = Cell(t.term(key, term), ("warning" if term.status == "conflict" else "muted",))
    if not (review := term.review):
        return _scanned(t, cell) if scanned else ocr_marked(t, cell, term.evidence)
    return _tagged(cell, t("review", review.action), t.review(key, review))


def ocr_marked(t: Labels, cell: Cell, evidence: Iterable[Evidence]) -> Cell:
    return _scanned(t, cell) if cell.value not in (None, "") and any(place.ocr for place in evidence) else cell


def _scanned(t: Labels, cell: Cell) -> Cell:
    return _tagged(cell, t("format", "ocr"), t("format", "ocr_hint"))


def _tagged(cell: Cell, tag: str, note: str) -> Cell:
    """The tag of a number goes in its format, so that it prints and the number can still be added up."""
    if isinstance(cell.value, str):
        return replace(cell, value=f"{cell.value} [{tag}]", note=note)
    return replace(cell, number_format=cell.number_format + _literal(f" [{tag}]"), note=note)


def _literal(text: str) -> str:
    return '"' + text.replace('"', "'") + '"' if text else ""


def workbook(sheets: Iterable[Sheet]) -> bytes:
    """Headers are frozen and repeat on every printed page. The same sheets give the same bytes."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})

        @cache
        def style(names: tuple[str, ...], number_format: str = "General") -> Any:
            chosen = {key: value for name in names for key, value in STYLES[name].items()}
            return book.add_format(_EVERY_CELL | chosen | {"num_format": number_format})

        for sheet in sheets:
            _write_sheet(book.add_worksheet(sheet.name), sheet, style)
    return buffer.getvalue()


def _write_sheet(page: Any, sheet: Sheet, style: Any) -> None:
    header = last = 1 if any(column.group for column in sheet.columns) else 0
    if header:
        _write_groups(page, sheet.columns, style)
    titles = [Cell(column.title, ("heading",)) for column in sheet.columns]
    page.set_row(header, _height(titles, sheet.columns))
    for index, column in enumerate(sheet.columns):
        page.set_column(index, index, column.width)
        _write_cell(page, header, index, titles[index], style)
    for values in sheet.rows:
        cells = [value if isinstance(value, Cell) else Cell(value) for value in values]
        for row in zip_longest(*map(_within_excels_limit, cells), fillvalue=Cell(None)):
            last += 1
            for index, cell in enumerate(row):
                _write_cell(page, last, index, cell, style)
            page.set_row(last, _height(row, sheet.columns))
    page.freeze_panes(header + 1, sheet.frozen_columns)
    if sheet.filters:
        page.autofilter(header, 0, last, len(sheet.columns) - 1)
    page.set_paper(9)  # A4
    page.set_landscape()
    page.fit_to_pages(ceil(sum(column.width for column in sheet.columns) / _WIDEST_PRINTED_PAGE), 0)
    page.repeat_rows(0, header)
    if sheet.frozen_columns:
        page.repeat_columns(0, sheet.frozen_columns - 1)


def _height(row: Sequence[Cell], columns: Sequence[Column]) -> float:
    """Worked out here, since not every program fits a row to its text on opening the file."""
    most = 1
    for cell, column in zip(row, columns, strict=False):
        lines = "".join(text for text, _ in _stretches(cell)).split("\n")
        widths = (sum(1.1 if char.isascii() else 2 for char in line) for line in lines)
        most = max(most, sum(ceil(width / column.width) or 1 for width in widths))
    return min(most * _LINE_HEIGHT + 4, _TALLEST_ROW)


def _stretches(cell: Cell) -> Rich:
    if isinstance(cell.value, str):
        return ((cell.value, "plain"),)
    return cell.value if isinstance(cell.value, tuple) else ()


def _write_groups(page: Any, columns: Sequence[Column], style: Any) -> None:
    page.set_row(0, _LINE_HEIGHT + 4)
    first = 0
    for group, members in groupby(columns, key=lambda column: column.group):
        last = first + len(list(members)) - 1
        if last > first:
            page.merge_range(0, first, 0, last, "", style(("heading",)))
        _write_cell(page, 0, first, Cell(group, ("heading",)), style)
        first = last + 1


def _within_excels_limit(cell: Cell) -> Iterator[Cell]:
    """Text too long for one cell runs on in the cells below it."""
    if not (stretches := _stretches(cell)):
        yield cell
        return
    chunk, room = [], _LONGEST_CELL
    for text, name in stretches:
        while len(text) > room:
            yield replace(cell, value=(*chunk, (text[:room], name)))
            text, chunk, room = text[room:], [], _LONGEST_CELL
        chunk.append((text, name))
        room -= len(text)
    yield replace(cell, value=tuple(chunk))


def _write_cell(page: Any, row: int, column: int, cell: Cell, style: Any) -> None:
    """Never through `write`, which would make a formula of `=…` and a link of `http:…`."""
    if isinstance(cell.value, Decimal | int):
        page.write_number(row, column, cell.value, style(cell.styles, cell.number_format))
    else:
        stretches = [(xml_text(text), name) for text, name in _stretches(cell) if text]
        if len(stretches) == 1 and stretches[0][0].startswith("<r>"):  # xlsxwriter would take it for its own markup
            text, name = stretches[0]
            stretches = [(text[:1], name), (text[1:], name)]
        if not stretches:
            page.write_blank(row, column, None, style(cell.styles))
        elif len(stretches) == 1:
            page.write_string(row, column, stretches[0][0], style((*cell.styles, stretches[0][1])))
        else:
            parts = [part for text, name in stretches for part in (style((*cell.styles, name)), text)]
            page.write_rich_string(row, column, *parts, style(cell.styles))
    if cell.note:
        page.write_comment(row, column, xml_text(cell.note[:_LONGEST_CELL]), {"x_scale": 2.5, "y_scale": 1.5})
