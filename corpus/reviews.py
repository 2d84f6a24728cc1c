"""What people add to the library: confirmations and corrections of terms, and notes on comparisons."""

import json
import sqlite3
from collections.abc import Sequence
from decimal import Decimal
from typing import get_args

from ..schema import Review, Term, TuoguanError
from ..schema.base import Unit
from ..schema.library import Note, StaleRevision
from ..schema.provisions import Status
from .catalog import ABSENT, row_of
from .database import now
from .filters import CHOICES, check_choice
from .values import answer, is_time, read_value

_DAYS = ("working_day", "trading_day", "day")
_PERIOD = (*_DAYS, "year", "month", "hour", "working_hour")
# What a typed value must be, by the start of the term's key: "text", "time", or the units that its number may have.
_SHAPES: dict[tuple[str, ...], str | tuple[str | None, ...]] = {
    ("fund.", "manager.name", "custodian.name", "dispute.forum", "dispute.institution", "dispute.seat"): "text",
    ("dispute.costs",): "text",
    ("instruction.cutoff", "settlement.receivable_by", "settlement.payable_by"): "time",
    ("manager.registered_capital", "custodian.registered_capital"): ("yuan",),
    ("fee.payment",): _DAYS,
    ("fee.management", "fee.custody", "fee.sales_service", "nav.error_", "distribution.min_ratio"): ("percent",),
    ("replacement.nomination",): ("percent",),
    ("nav.decimals", "distribution.max_per_year", "copies"): (None,),
    ("dispute.negotiation", "retention.", "supervision.", "report.", "instruction.lead_time", "liquidation."): _PERIOD,
}


def typed_term(key: str, status: str, value: str, unit: str | None, shown: Term) -> Term:
    """Check a correction as it was typed. A number without a unit keeps that of the term as it was `shown`."""
    check_choice("status", status, [name for name in get_args(Status) if name != "conflict"])
    if status != "stated":
        return Term.model_validate({"status": status})
    if not value.strip():
        raise TuoguanError(f"{key}: a stated term needs a value; type one, or choose another status")
    if unit:
        check_choice("unit", unit, get_args(Unit))
    if key in CHOICES:
        check_choice(key, value.strip(), CHOICES[key])
    shape = next((shape for starts, shape in _SHAPES.items() if key.startswith(starts)), None)
    term = Term(status="stated", value=value.strip()) if shape == "text" else read_value(value)
    if shape == "time" and not is_time(term.value):
        raise TuoguanError(f"{key}: {value} is not a time of day; write it as 15:00")
    if isinstance(term.value, Decimal):
        only = shape[0] if isinstance(shape, tuple) and len(shape) == 1 else shown.unit
        term = term.model_copy(update={"unit": term.unit or unit or only})
    if isinstance(shape, tuple) and not (isinstance(term.value, Decimal) and term.unit in shape):
        units = f" in {' or '.join(filter(None, shape))}" if any(shape) else " without a unit"
        raise TuoguanError(f"{key}: {value} does not fit this term; give a number{units}")
    return term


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
