"""Over 500 random edits among random noise in the real agreements: each is found, and nothing else is."""

from functools import cache
from random import Random

import pytest

from tests.review.planting import KINDS, plant
from tests.support import REAL, from_text, real
from tuoguan.extract.fold import fold
from tuoguan.review import compare

EDITS_EACH = 84


@cache
def baseline(name):
    """Read from its own cleaned text, as the draft is, so that the two differ only by what was planted."""
    return from_text(real(name).text)


def faults(name, seed):
    old = baseline(name)
    text, edits = plant(old, EDITS_EACH, Random(f"{name} {seed}"))
    assert len(edits) == EDITS_EACH
    assert {edit.kind for edit in edits} == set(KINDS)
    rows = compare([old, from_text(text)]).rows
    by_start = {start: row for row in rows for start, _ in row.cells[0].spans}
    found, explained = [], set()
    for edit in edits:
        if edit.inserted:
            mark = next(word for word in fold(edit.inserted).split("第")[1:])[:4]
            row = next(row for row in rows if "第" + mark in fold(row.cells[1].text).replace(" ", ""))
        else:
            row = by_start[edit.start]
        explained.add(row.id)
        cell = row.cells[1]
        status = {"insertion": "added", "deletion": "removed", "move": "same"}.get(edit.kind, "changed")
        if (cell.status, cell.moved, cell.minor) != (status, edit.kind == "move", False):
            found.append(f"{edit.kind} is {cell.status}, moved {cell.moved}: {describe(row)}")
        elif edit.flag and edit.flag not in cell.flags:
            found.append(f"{edit.kind} is not flagged: {describe(row)}")
        elif len([piece for piece in cell.pieces if piece.kind != "same"]) > 1:
            found.append(f"noise is marked beside a {edit.kind}: {describe(row)}")
    return found + [f"noise: {describe(row)}" for row in rows if row.differs and row.id not in explained]


def describe(row):
    old, new = row.cells
    marked = [(piece.old, piece.new) for piece in new.pieces if piece.kind != "same"]
    return f"{new.status} {marked} {old.text!r} → {new.text!r}"


@pytest.mark.parametrize("name", REAL)
def test_every_edit_is_found_and_no_noise(name):
    assert faults(name, seed=0) == []
