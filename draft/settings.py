"""From keys and values as typed to the edits that put each value in all of its places."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal

from rapidfuzz import fuzz, process

from ..extract.fold import fold
from ..schema import Agreement, TuoguanError
from .edits import Edit, Remark, overlaps
from .fields import DERIVED_KEYS, Slot
from .names import NAME_KEYS
from .spelling import respell
from .values import EXPECTED, Value, parse_value, show_value

_NOT_STATED = {
    "deferred": "leaves it to another document",
    "statutory": "leaves it to the law",
    "absent": "does not speak of it",
}
_CLOSE_ENOUGH = 60


def read_settings(agreement: Agreement, slots: Mapping[str, Slot], typed: Mapping[str, str]) -> dict[str, Value]:
    """Raises TuoguanError for an unknown key, a term that is not stated, or a value of the wrong kind."""
    wanted: dict[str, Value] = {}
    for typed_key, typed_words in typed.items():
        for key, words in _full_keys(slots, typed_key.strip(), typed_words):
            if key in DERIVED_KEYS and words == agreement.terms[key].value:
                continue
            if key not in slots:
                raise TuoguanError(f"{agreement.name}: {_why_not(agreement, slots, key)}")
            slot = slots[key]
            value = parse_value(words, slot.kind, slot.unit)
            if value is None or (slot.kind == "percent" and not slot.limit and Decimal(value.amount) > 100):
                raise TuoguanError(f"{agreement.name}: {key} cannot be {words!r}; give {EXPECTED[slot.kind]}")
            if wanted.setdefault(key, value) != value:
                raise TuoguanError(f"{agreement.name}: {key} is given two values; keep one")
    _check_bounds(agreement, slots, wanted)
    return wanted


def _full_keys(slots: Mapping[str, Slot], key: str, words: str) -> list[tuple[str, str]]:
    """`limit.leverage` stands for its one bound, and `limit.stock=60-95` for both."""
    bounds = [f"{key}.{side}" for side in ("min", "max") if f"{key}.{side}" in slots]
    parts = re.split("-+|~|至|到", fold(words)) if len(bounds) == 2 else [words]
    return list(zip(bounds, parts, strict=True)) if len(bounds) == len(parts) else [(key, words)]


def _why_not(agreement: Agreement, slots: Mapping[str, Slot], key: str) -> str:
    term = agreement.terms.get(key)
    take = "take a clause that states it from another agreement"
    if key == "fund.type":
        return "fund.type follows from the fund's name; set fund.name"
    if term and term.status in _NOT_STATED:
        return f"{key} cannot be set, since the precedent {_NOT_STATED[term.status]}; {take}"
    if term:
        return f"{key} is a matter of wording, with no value to replace; {take}"
    if narrower := [other for other in slots if other.startswith(f"{key}.")]:
        return f"{key} has several values; set {' or '.join(narrower)}"
    known = [*slots, *agreement.terms]
    nearest = process.extractOne(key, known, scorer=fuzz.ratio, processor=_words, score_cutoff=_CLOSE_ENOUGH)
    hint = f"did you mean {nearest[0]}? " if nearest else ""
    return f"the precedent has no key {key}; {hint}A term sheet (-o terms.toml) lists every key".replace("; A", "; a")


def _words(key: str) -> str:
    """In order of the alphabet, so that custody_fee is near to fee.custody."""
    return " ".join(sorted(re.split(r"[\W_]+", key.lower())))


def _check_bounds(agreement: Agreement, slots: Mapping[str, Slot], wanted: Mapping[str, Value]) -> None:
    for name in (key.rpartition(".")[0] for key in wanted if slots[key].limit):
        low, high = (wanted.get(k) or (slots[k].value if k in slots else None) for k in (f"{name}.min", f"{name}.max"))
        if low and high and low.unit == high.unit and Decimal(low.amount) > Decimal(high.amount):
            raise TuoguanError(f"{agreement.name}: {name}.min would be above {name}.max; set both")


def sharers(slots: Mapping[str, Slot], key: str) -> list[str]:
    """The other keys whose value stands in the same words."""
    slot = slots[key]
    return [
        other.key
        for other in slots.values()
        if other.key != key and other.kind == slot.kind and any(overlaps(place, slot.places) for place in other.places)
    ]


def with_sharers(
    agreement: Agreement, slots: Mapping[str, Slot], wanted: Mapping[str, Value]
) -> tuple[dict[str, Value], list[Remark]]:
    """The wanted values, and those of the terms that must change with them."""
    values, remarks = dict(wanted), []
    waiting = [key for key in wanted if key in slots and wanted[key] != slots[key].value]
    for key in waiting:
        for other in sharers(slots, key):
            if other not in values:
                values[other] = values[key]
                waiting.append(other)
                shown = show_value(values[key], slots[key].kind)
                remarks.append(Remark("shared", slots[other].places[0], {"key": key, "other": other, "value": shown}))
            elif values[other] != values[key]:
                raise TuoguanError(
                    f"{agreement.name}: {key} and {other} stand in the same words, and cannot have two values; "
                    "set one of them, and part the sentence in the draft"
                )
    return values, remarks


def value_edits(agreement: Agreement, slots: Mapping[str, Slot], values: Mapping[str, Value]) -> Iterator[Edit]:
    """The names of the fund and the parties have short forms too, and are left to `rename`, unless two disagree."""
    for key, value in values.items():
        slot = slots.get(key)
        if slot and (key not in NAME_KEYS or slot.value is None) and value != slot.value:
            for start, end in slot.places:
                yield Edit(start, end, respell(agreement.text[start:end], value, slot.kind))
