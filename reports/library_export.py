"""The library as a table, one row a document: XLSX, CSV and JSON Lines."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from decimal import Decimal

from ..schema.library import Document, TermChange
from .labels import Labels, load_labels
from .sheets import Cell, Column, Sheet, term_cell, workbook

_FIRST = {"name": 30, "id": 15, "kind": 11, "date": 12, "version": 8, "features": 14}
_LAST = {"changes": 50, "reviews": 50, "warnings": 50, "added": 18}
_WIDE = (".name", ".institution")
_STARTS_A_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
# Excel would turn an id such as 12e345678901, a version 1/2 or a month 2025-11 into a number or a date.
_READS_AS_A_NUMBER = re.compile(r"[\d.]+(?:[eE]\d+)?|\d+[/-]\d+")


def library_xlsx(documents: Sequence[Document], lang: str = "zh") -> bytes:
    t, keys = load_labels(lang), _keys(documents)
    columns = [
        *(Column(t("library", name), width, t("library", "file")) for name, width in _FIRST.items()),
        *(Column(t("term", key), 36 if key.endswith(_WIDE) else 18, t.term_group(key)) for key in keys),
        *(Column(t("library", name), width) for name, width in _LAST.items()),
    ]
    rows = (
        [
            *_facts(t, document, _FIRST),
            *(_xlsx_term(t, document, key) if key in document.terms else None for key in keys),
            *_facts(t, document, _LAST),
        ]
        for document in documents
    )
    return workbook([Sheet(t("library", "sheet"), columns, rows)])


def library_csv(documents: Sequence[Document], lang: str = "zh") -> bytes:
    """With a byte order mark, without which Excel reads it in the system's own encoding."""
    t, keys = load_labels(lang), _keys(documents)
    text = io.StringIO()
    writer = csv.writer(text)
    terms = (t("term", key) for key in keys)
    writer.writerow([*(t("library", name) for name in _FIRST), *terms, *(t("library", name) for name in _LAST)])
    for document in documents:
        values = (_csv_term(t, document, key) if key in document.terms else "" for key in keys)
        first, last = (map(_as_text, _facts(t, document, names)) for names in (_FIRST, _LAST))
        writer.writerow([*first, *values, *last])
    return text.getvalue().encode("utf-8-sig")


def library_jsonl(documents: Sequence[Document], lang: str = "zh") -> bytes:
    """The same in every language."""
    return "".join(document.model_dump_json() + "\n" for document in documents).encode("utf-8")


EXPORTS: dict[str, Callable[[Sequence[Document], str], bytes]] = {
    ".xlsx": library_xlsx,
    ".csv": library_csv,
    ".jsonl": library_jsonl,
}


def change_text(t: Labels, change: TermChange) -> str:
    old, new = t.term(change.key, change.old), t.term(change.key, change.new)
    return f"{t('term', change.key)}{t('format', 'colon')}{old} → {new}"


def _keys(documents: Sequence[Document]) -> list[str]:
    """Terms of one group stand together, as a heading spans them."""
    keys = dict.fromkeys(key for document in documents for key in document.terms)
    t = load_labels("en")
    groups = list(dict.fromkeys(map(t.term_group, keys)))
    return sorted(keys, key=lambda key: groups.index(t.term_group(key)))


def _facts(t: Labels, document: Document, names: dict[str, int]) -> list[str]:
    reviews = ((key, term.review) for key, term in document.terms.items() if term.review)
    facts: dict[str, Callable[[], str]] = {
        "name": lambda: document.name,
        "id": lambda: document.id,
        "kind": lambda: t("kind", document.kind),
        "date": lambda: document.date or "",
        "version": lambda: f"{document.version} / {len(document.versions)}",
        "features": lambda: t.join(*(t("feature", feature) for feature in document.features)),
        "changes": lambda: "\n".join(change_text(t, change) for change in document.changes),
        "reviews": lambda: "\n".join(
            f"{t('term', key)} [{t('review', review.action)}] {t.review(key, review)}" for key, review in reviews
        ),
        "warnings": lambda: "\n".join(document.warnings),
        "added": lambda: document.added[:16].replace("T", " "),
    }
    return [facts[name]() for name in names]


def _xlsx_term(t: Labels, document: Document, key: str) -> Cell:
    return term_cell(t, key, document.terms[key], scanned=document.scanned(key))


def _csv_term(t: Labels, document: Document, key: str) -> str:
    term = document.terms[key]
    text = t.term(key, term)
    if term.review:
        text += f" [{t('review', term.review.action)}]"
    if document.scanned(key):
        text += f" [{t('format', 'ocr')}]"
    return text if isinstance(term.value, Decimal) else _as_text(text)


def _as_text(text: str) -> str:
    return "'" + text if _STARTS_A_FORMULA.match(text) or _READS_AS_A_NUMBER.fullmatch(text) else text
