"""What people add to the library: confirmations and corrections of terms, and notes on comparisons."""

import json
import sqlite3
from collections.abc import Sequence
from decimal import Decimal
from typing import get_args

from ..extract.rulebook import load_rules
from ..schema import Review, Term, TuoguanError
from ..schema.base import Unit
from ..schema.library import Note, StaleRevision
from ..schema.provisions import Status
from .catalog import ABSENT, row_of
from .database import now
from .filters import CHOICES, check_choice
from .values import answer, is_time, read_value

_PERIOD = ("working_day", "trading_day", "day", "month", "year", "working_hour", "hour")
_UNITS: dict[str, tuple[str | None, ...]] = {
    "percent": ("percent",),
    "money": ("yuan",),
    "period": _PERIOD,
    "count": (None,),
    "decimals": (None,),
}


def typed_term(key: str, status: str, value: str, unit: str | None, shown: Term) -> Term:
    """Check a correction as it was typed. A number without a unit keeps that of the term as it was `shown`."""
    check_choice("status", status, [name for name in get_args(Status) if name != "conflict"])
    if status != "stated":
        return Term.model_validate({"status": status})
    value, quantity = value.strip(), _quantity(key)
    if not value:
        raise TuoguanError(f"{key}: a stated term needs a value; type one, or choose another status")
    if unit:
        check_choice("unit", unit, get_args(Unit))
    if key in CHOICES:
        check_choice(key, value, CHOICES[key])
    term = Term(status="stated", value=value) if quantity == "text" else read_value(value)
    units = _UNITS.get(quantity, ())
    if isinstance(term.value, Decimal):
        term = term.model_copy(update={"unit": term.unit or (units[0] if len(units) == 1 else unit or shown.unit)})
    if quantity == "time" and not is_time(term.value):
        raise TuoguanError(f"{key}: {value} is not a time of day; write it as 15:00")
    if units and not (isinstance(term.value, Decimal) and term.unit in units):
        wanted = f"in {' or '.join(filter(None, units))}" if any(units) else "without a unit"
        raise TuoguanError(f"{key}: {value} does not fit this term; give a number {wanted}")
    if quantity == "percent" and Decimal(term.value or 0) > 100:
        raise TuoguanError(f"{key}: {value} is over 100%; give it in percent, such as 0.25")
    return term


def _quantity(key: str) -> str:
    """What the built-in rules look for in this term, or "" for a term of the user's own."""
    if rule := load_rules().term.get(key):
        return rule.quantity
    return "period" if key == "fee.payment" else {"fund": "text", "fee": "percent"}.get(key.partition(".")[0], "")


def apply(db: sqlite3.Connection, document_id: str, extracted: dict[str, Term]) -> dict[str, Term]:
    """The terms as people left them. A confirmed value that extraction no longer gives shows as a correction."""
    last = {row["key"]: row for row in db.execute("SELECT * FROM reviews WHERE id = ? ORDER BY number", (document_id,))}
    return extracted | {key: _reviewed(extracted.get(key, ABSENT), row) for key, row in last.items() if row["term"]}


def _reviewed(extracted: Term, row: sqlite3.Row) -> Term:
    settled = Term.model_validate_json(row["term"])
    review = Review(
        action="confirmed" if answer(settled) == answer(extracted) else "corrected",
        reviewer=row["reviewer"],
        note=row["note"],
        time=row["time"],
        extracted_status=extracted.status,
        extracted_value=extracted.value,
        extracted_unit=extracted.unit,
    )
    return settled.model_copy(update={"evidence": extracted.evidence, "review": review})


def revisions(db: sqlite3.Connection, document_id: str) -> dict[str, int]:
    """Extracting again counts as a revision of every term, so that no one confirms a value that they did not see."""
    row = row_of(db, document_id)
    reviews = dict(db.execute("SELECT key, max(number) FROM reviews WHERE id = ? GROUP BY key", (document_id,)))
    return {key: row["extractions"] + reviews.get(key, 0) for key in json.loads(row["terms"])}


def add_review(
    db: sqlite3.Connection, document_id: str, key: str, term: Term | None, note: str, reviewer: str, revision: int
) -> None:
    if revision != revisions(db, document_id)[key]:
        raise StaleRevision(f"{key}: this term changed after you opened it; reload, and review it again")
    settled = term and term.model_dump_json(exclude={"evidence", "review"})
    db.execute(
        "INSERT INTO reviews SELECT :id, :key, count(*) + 1, :term, :note, :reviewer, :time"
        " FROM reviews WHERE id = :id AND key = :key",
        {"id": document_id, "key": key, "term": settled, "note": note, "reviewer": reviewer, "time": now()},
    )


def notes(db: sqlite3.Connection, documents: Sequence[str]) -> dict[str, Note]:
    rows = db.execute("SELECT * FROM notes WHERE documents = ? ORDER BY revision", (json.dumps(list(documents)),))
    return {row["row"]: Note.model_validate(dict(row)) for row in rows}


def add_note(db: sqlite3.Connection, documents: Sequence[str], row: str, text: str, reviewer: str, seen: int) -> Note:
    current = notes(db, documents).get(row)
    if seen != (current.revision if current else 0):
        raise StaleRevision("this note changed after you opened it; reload, and write yours again")
    note = Note(text=text, reviewer=reviewer, time=now(), revision=seen + 1)
    values = (json.dumps(list(documents)), row, note.revision, text, reviewer, note.time)
    db.execute("INSERT INTO notes VALUES (?, ?, ?, ?, ?, ?)", values)
    return note
