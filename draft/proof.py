"""Read the draft back, and point out whatever is not as it was planned."""

import re
from collections.abc import Iterator
from dataclasses import replace

from rapidfuzz.distance import Indel

from ..schema import Agreement, Term
from .edits import Edit, Remark, moved
from .fields import Slot, find_slots
from .plan import Plan
from .values import show_value


def proofread(precedent: Agreement, plan: Plan, drafted: Agreement) -> list[Remark]:
    """The plan's remarks and the proofreader's own, with their spans in the draft's text."""
    differences = _differences(plan.text.rstrip("\n"), drafted.text)
    remarks = [replace(r, span=moved(r.span, differences)) if r.span else r for r in plan.remarks]
    for edit in differences:
        if edit.text.strip() or plan.text[edit.start : edit.end].strip():
            start, end = moved((max(0, edit.start - 1), edit.end + 1), differences)
            words = plan.text[max(0, edit.start - 8) : edit.end + 8].replace("\n", " ")
            remarks.append(Remark("not_as_planned", (start, min(end, len(drafted.text))), {"words": words}))
    slots = find_slots(drafted)
    return [*remarks, *_values_that_did_not_take(plan, slots), *_side_effects(precedent, plan, drafted, slots)]


def _differences(planned: str, read: str) -> list[Edit]:
    edits: list[Edit] = []
    for block in Indel.opcodes(planned, read):
        if block.tag != "equal":
            earlier = edits.pop() if edits and edits[-1].end == block.src_start else Edit(block.src_start, 0, "")
            edits.append(Edit(earlier.start, block.src_end, earlier.text + read[block.dest_start : block.dest_end]))
    return edits


def _family(key: str) -> str:
    """`limit.other_3.max` may be `limit.other_2.max` once a clause is dropped."""
    return re.sub(r"_\d+(?=\.|$)", "", key)


def _values_that_did_not_take(plan: Plan, slots: dict[str, Slot]) -> Iterator[Remark]:
    found = {(_family(key), slot.value) for key, slot in slots.items()}
    for key, value in plan.values.items():
        if (_family(key), value) not in found:
            slot = slots.get(key)
            yield Remark(
                "not_taken",
                slot.places[0] if slot else None,
                {"key": key, "value": show_value(value, plan.slots[key].kind)},
            )


def _side_effects(precedent: Agreement, plan: Plan, drafted: Agreement, slots: dict[str, Slot]) -> Iterator[Remark]:
    for key, old in precedent.terms.items():
        new = drafted.terms.get(key, Term(status="absent"))
        if key in plan.values or (old.status, old.value, old.unit) == (new.status, new.value, new.unit):
            continue
        span = next((item.value_span or (item.start, item.end) for item in new.evidence), None)
        # A fee's own key is the highest rate of its classes.
        follows = any(other.startswith(f"{key}.") for other in plan.values) or (
            plan.rearranged and new.status != "conflict"
        )
        code = "fund_type" if key == "fund.type" else "follows" if follows else "side_effect"
        yield Remark(code, span, {"key": key, "old_term": old, "new_term": new})
    if "fund.name" in plan.values and "fund.name" in slots:
        for feature in sorted(set(precedent.features) ^ set(drafted.features)):
            yield Remark("feature", slots["fund.name"].places[0], {"feature": feature})
    found = {(_family(key), slot.value) for key, slot in slots.items()}
    for key, slot in plan.slots.items():
        if slot.limit and slot.value and key not in plan.values and (_family(key), slot.value) not in found:
            yield Remark("not_taken", None, {"key": key, "value": show_value(slot.value, slot.kind)})
