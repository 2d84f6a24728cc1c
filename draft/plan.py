"""Work out every edit that turns the precedent into the draft, and what is to be said about them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..schema import Agreement, TuoguanError
from .borrowing import Taking, borrow, fit
from .edits import Edit, Insertion, Remark, apply, in_order, moved, overlaps
from .fields import Slot, find_slots
from .leftovers import details_of, leftovers
from .names import NAME_KEYS, names_of, rename
from .outline import Outline, children, contents_edits, find_clause, opening_words, outline_edits, rearrange
from .references import follow_references
from .settings import read_settings, value_edits, with_sharers
from .values import Value, show_value


@dataclass(frozen=True, slots=True)
class Plan:
    edits: list[Edit]
    text: str
    """What the draft is to read."""
    remarks: list[Remark]
    """Their spans are in `text`."""
    slots: dict[str, Slot]
    """The precedent's values that reach the draft, and those of the clauses that are taken."""
    values: dict[str, Value]
    names: dict[str, str]
    """The draft's names for the fund and the parties."""
    rearranged: bool


def make_plan(agreement: Agreement, typed: Mapping[str, str], drop: Sequence[str], take: Sequence[Taking]) -> Plan:
    borrowed = [borrow(agreement, taking) for taking in take]
    outline = rearrange(agreement, [find_clause(agreement, words) for words in drop], [b.opening for b in borrowed])
    if drop and not take and all(chapter.id in outline.gone for chapter in children(agreement, None)):
        raise TuoguanError(f"{agreement.name}: every chapter would be dropped; keep at least one")
    dropped = [(clause.start, clause.end) for clause in outline.dropped()]
    every_slot = find_slots(agreement)
    own = {
        key: replace(slot, places=places)
        for key, slot in every_slot.items()
        if (places := tuple(place for place in slot.places if not overlaps(place, dropped)))
    }
    slots = {key: slot for each in borrowed for key, slot in each.slots.items() if key not in NAME_KEYS} | own
    wanted = read_settings(agreement, every_slot | slots, typed)
    if lost := [key for key in wanted if key not in slots]:
        raise TuoguanError(f"{agreement.name}: {lost[0]} stands only in a clause that is dropped; do not set it")
    values, remarks = with_sharers(agreement, own, wanted)
    names = names_of(agreement) | {key: str(values[key].amount) for key in NAME_KEYS if key in values}

    edits = list(value_edits(agreement, own, values))
    # An address is pointed out as a whole, and so not again for the 招商银行大厦 in it.
    kept = [(edit.start, edit.end) for edit in edits]
    kept += [place for party in ("manager", "custodian") for slot in details_of(own, party) for place in slot.places]
    for more_edits, more_remarks in (
        rename(agreement.text, names_of(agreement), names, kept),
        follow_references(outline),
    ):
        edits += more_edits
        remarks += more_remarks
    remarks += leftovers(agreement, own, values)

    insertions, headings = [], []
    for opening, number in outline.openings:
        each = next(each for each in borrowed if each.opening is opening)
        insertions.append(fit(outline, each, number, values, names))
        headings.append((opening, insertions[-1][0].text.partition("\n")[0]))
    # Where two go in at one place, the one that ends an inner list comes before the one that opens an outer clause.
    depths = [len(agreement.trail(opening.anchor.id)) for opening, _ in outline.openings]
    order = sorted(zip(insertions, depths, strict=True), key=lambda pair: 0 if pair[0][0].with_next else -pair[1])
    edits += [*(insertion for (insertion, _), _ in order), *outline_edits(outline), *contents_edits(outline, headings)]
    edits = in_order(edit for edit in edits if edit.text != agreement.text[edit.start : edit.end] or not edit.text)

    placed = [replace(r, span=moved(r.span, edits)) for r in remarks if r.span and not overlaps(r.span, dropped)]
    for insertion, own_remarks in insertions:
        start = _new_start(insertion, edits)
        placed += [replace(r, span=(start + r.span[0], start + r.span[1])) for r in own_remarks if r.span]
    summary = [*_summary(agreement, slots, wanted, edits), *_dropped(outline, edits)]
    return Plan(edits, apply(agreement.text + "\n", edits), summary + placed, slots, values, names, bool(drop or take))


def _new_start(insertion: Insertion, edits: list[Edit]) -> int:
    earlier = edits[: next(index for index, edit in enumerate(edits) if edit is insertion)]
    return insertion.start + sum(len(edit.text) - (edit.end - edit.start) for edit in earlier)


def _summary(
    agreement: Agreement, slots: Mapping[str, Slot], wanted: Mapping[str, Value], edits: list[Edit]
) -> list[Remark]:
    remarks = []
    for key, value in wanted.items():
        slot = slots[key]
        if value != slot.value:
            old = (
                show_value(slot.value, slot.kind)
                if slot.value
                else " / ".join(map(str, agreement.terms[key].candidates))
            )
            new = show_value(value, slot.kind)
            places = sum(edit.text == new for edit in edits) if key in NAME_KEYS else len(slot.places)
            remarks.append(Remark("set", None, {"key": key, "old": old, "new": new, "places": places}))
    return remarks


def _dropped(outline: Outline, edits: list[Edit]) -> Iterator[Remark]:
    """A paragraph under a list's item may have been about the whole list, and so is not dropped in silence."""
    agreement = outline.agreement
    for clause in outline.dropped():
        yield Remark("dropped", None, {"clause": clause.id, "words": opening_words(agreement, clause.start)})
        first, *rest = (paragraph for paragraph in agreement.paragraphs if paragraph.clause == clause.id)
        tail = [paragraph for paragraph in rest if paragraph.kind == "text"]
        if tail and clause.parent and first.kind == "text" and agreement.text[first.end - 1] in "。；;":
            fields = {"clause": clause.id, "count": len(tail), "words": opening_words(agreement, tail[0].start)}
            yield Remark("dropped_tail", moved((clause.start - 2, clause.start - 1), edits), fields)
