"""The term sheet: a precedent's values as a commented TOML file, and that file read back."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from itertools import groupby
from pathlib import Path

from ..extract.readers import read_bytes
from ..reports.labels import Labels, load_labels
from ..schema import Agreement, TuoguanError
from .fields import Slot, find_slots
from .outline import opening_words
from .settings import sharers
from .values import parse_value, show_value

_GROUPS = ("fund", "manager", "custodian", "fee", "terms", "limit")
_LONGEST_SUBJECT = 30


@dataclass(frozen=True, slots=True)
class EditableTerm:
    key: str
    group: str
    """The heading that it stands under. Like `label` and `places`, it is in the language that was asked for."""
    label: str
    value: str
    """As a person would type it; "" where the precedent gives two values."""
    places: tuple[str, ...]
    """The clauses that state it."""
    shares_words_with: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Sheet:
    values: dict[str, str]
    """Only those that differ from the precedent's."""
    drop: list[str]
    take: list[str]


def require_custody_agreement(precedent: Agreement) -> None:
    if precedent.kind != "custody_agreement":
        raise TuoguanError(f"{precedent.name}: this is not a custody agreement; give one as the precedent")


def editable_terms(precedent: Agreement, lang: str = "zh") -> list[EditableTerm]:
    """Every term, party detail and limit that a draft can set, with its present value, group by group."""
    require_custody_agreement(precedent)
    labels = load_labels(lang)
    slots = find_slots(precedent)
    return [
        EditableTerm(
            key=key,
            group=labels("draft", "group", _group(key)),
            label=key_label(labels, key, slot),
            value=show_value(slot.value, slot.kind) if slot.value else "",
            places=tuple(
                dict.fromkeys(labels.clause(precedent, precedent.paragraph_at(s).clause) for s, _ in slot.places)
            ),
            shares_words_with=tuple(sharers(slots, key)),
        )
        for key, slot in sorted(slots.items(), key=lambda item: _GROUPS.index(_group(item[0])))
    ]


def _group(key: str) -> str:
    first = key.partition(".")[0]
    return "fund" if key in ("date", "signing_date") else first if first in _GROUPS else "terms"


def key_label(labels: Labels, key: str, slot: Slot | None) -> str:
    first, second, *rest = [*re.sub(r"_\d+(?=\.|$)", "", key).split("."), ""]
    if slot and (limit := slot.limit):
        name = labels.find("limit", limit.kind) if limit.kind != "other" else None
        name = labels("draft", "bound", key.rpartition(".")[2], name=name or limit.subject[:_LONGEST_SUBJECT])
        return labels.join(name, labels.scope(limit))
    if label := labels.find("term", key) or labels.find("draft", "key", key):
        return label
    if first == "fee":
        share_class = labels("format", "share_class", name=rest[0]) if rest[0].isupper() else None
        return labels.join(labels("fee", second), share_class)
    if detail := labels.find("draft", "detail", second):
        return detail.format(party=labels("party", first))
    return key


def write_sheet(precedent: Agreement, lang: str = "zh") -> str:
    labels = load_labels(lang)
    lines = [*_comment(labels("draft", "sheet", "head", name=precedent.name)), "", "drop = []", "take = []"]
    for group, terms in groupby(editable_terms(precedent, lang), key=lambda term: term.group):
        lines += ["", f"# ==== {group} ===="]
        for term in terms:
            lines += ["", *_comment(f"{term.label} · {labels.join(*term.places)}")]
            if term.shares_words_with:
                lines += _comment(labels("draft", "sheet", "shared", keys=", ".join(term.shares_words_with)))
            if not term.value:
                lines += _comment(labels.term(term.key, precedent.terms[term.key]))
            lines.append(f"{json.dumps(term.key)} = {json.dumps(term.value, ensure_ascii=False)}")
    slots = find_slots(precedent)
    lines += ["", f"# ==== {labels('draft', 'sheet', 'fixed')} ====", "#"]
    for key, term in precedent.terms.items():
        lines += [] if key in slots else _comment(f"{key} · {labels('term', key)} · {labels.term(key, term)}")
    lines += ["", f"# ==== {labels('draft', 'sheet', 'clauses')} ====", "#"]
    for clause in precedent.clauses:
        if clause.part in ("body", "annex"):
            lines += _comment(f"{clause.id:<14} {opening_words(precedent, clause.start)}")
    return "\n".join(lines) + "\n"


def _comment(text: str) -> list[str]:
    return [("# " + re.sub("[\x00-\x1f\x7f]", " ", line)).rstrip() for line in text.splitlines()]


def read_sheet(path: Path, precedent: Agreement) -> Sheet:
    """A value that was left as it stood is no wish that it stay: a term in the same words may still move it."""
    data = read_bytes(path)
    try:
        table = tomllib.loads(_decoded(data), parse_float=Decimal)
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise TuoguanError(f'{path}: not a term sheet ({error}); write each line as "key" = "value"') from None
    lists = {name: table.pop(name, []) for name in ("drop", "take")}
    for name, items in lists.items():
        if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
            raise TuoguanError(f'{path}: {name} must be a list of quoted words, such as ["3.1.2"]')
    slots = find_slots(precedent)
    values = {key: words for key, words in _flat(path, table) if not _is_unchanged(slots.get(key), words)}
    return Sheet(values, lists["drop"], lists["take"])


def _decoded(data: bytes) -> str:
    """Notepad saves with a byte-order mark, as UTF-16, or in the Chinese code page."""
    try:
        return data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("gb18030")


def _flat(path: Path, table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flat(path, value, f"{prefix}{name}.")
        elif isinstance(value, str | int | Decimal | date | time) and not isinstance(value, bool):
            yield prefix + name, str(value)
        else:
            raise TuoguanError(f"{path}: {prefix}{name} must be one value; write it in quotes")


def _is_unchanged(slot: Slot | None, words: str) -> bool:
    if slot is None or slot.value is None:
        return slot is not None and not words
    return words == show_value(slot.value, slot.kind) or parse_value(words, slot.kind, slot.unit) == slot.value
