"""Fit a clause of another agreement into the draft: its labels, names, values and references."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from ..extract.fold import fold
from ..extract.markers import label_style
from ..schema import Agreement, Clause, Paragraph, TuoguanError
from .edits import Edit, Insertion, Remark, apply, in_order, moved
from .fields import Slot, find_slots
from .names import names_of, rename
from .outline import Opening, Outline, Side, children, find_clause, label_for, list_of, within
from .references import follow_references
from .settings import value_edits, with_sharers
from .values import Value

_USUAL_LABELS = ("（一）", "1、", "（1）", "1）", "①", "a、", "（a）", "A、")


@dataclass(frozen=True, slots=True)
class Taking:
    """A clause of `source`, put on one `side` of the precedent's clause `beside`.

    Clauses are named by id, title or opening words. Without `beside`, a chapter replaces the one of its topic.
    """

    source: Agreement
    clause: str
    side: Side = "replacing"
    beside: str | None = None


@dataclass(frozen=True, slots=True)
class Borrowed:
    source: Agreement
    clause: Clause
    opening: Opening
    slots: dict[str, Slot]
    """The values that stand in the clause, with their places there."""


def borrow(agreement: Agreement, taking: Taking) -> Borrowed:
    source = taking.source
    clause = find_clause(source, taking.clause)
    anchor = find_clause(agreement, taking.beside) if taking.beside else _counterpart(agreement, source, clause)
    if clause.number is None:
        raise TuoguanError(f"{source.name}: clause {clause.id} has no number; take a numbered clause")
    if anchor is None:
        raise TuoguanError(
            f"{source.name}: clause {clause.id} has no counterpart in {agreement.name}; "
            "say which clause it goes after, goes before or replaces"
        )
    slots = {
        key: replace(slot, places=places)
        for key, slot in find_slots(source).items()
        if (places := tuple(place for place in slot.places if clause.start <= place[0] < clause.end))
    }
    return Borrowed(source, clause, Opening(anchor, taking.side), slots)


def _counterpart(agreement: Agreement, source: Agreement, clause: Clause) -> Clause | None:
    """The chapter of the same topic, where each agreement has just one."""
    ours, theirs = ([c for c in children(each, None) if c.topic == clause.topic] for each in (agreement, source))
    return ours[0] if len(ours) == 1 and theirs == [clause] and clause.topic != "other" else None


def fit(
    outline: Outline, borrowed: Borrowed, number: int, values: Mapping[str, Value], names: Mapping[str, str]
) -> tuple[Insertion, list[Remark]]:
    """The spans of the remarks count from the start of the insertion."""
    source, clause = borrowed.source, borrowed.clause
    labels = dict(_labels(outline, borrowed, number))
    edits = [Edit(c.start, c.start + len(c.label), labels[c.id]) for c in within(source, clause)]
    values, remarks = with_sharers(source, borrowed.slots, values)
    edits += value_edits(source, borrowed.slots, values)
    for more_edits, more_remarks in (
        rename(source.text, names_of(source), names, [(edit.start, edit.end) for edit in edits]),
        follow_references(_source_outline(outline, borrowed, number, labels)),
    ):
        edits += more_edits
        remarks += more_remarks
    edits = in_order(edit for edit in edits if clause.start <= edit.start and edit.end <= clause.end)
    text = _with_list_ending(outline, borrowed.opening, apply(source.text, edits, clause.start, clause.end))
    kept = [Remark("taken", (0, len(text.partition("\n")[0])), {"source": source.name, "clause": clause.id})]
    for remark in remarks:
        if remark.span and clause.start <= remark.span[0] < clause.end:
            start, end = moved(remark.span, edits)
            kept.append(replace(remark, span=(start - clause.start, end - clause.start)))
    paragraphs = [paragraph for paragraph in source.paragraphs if clause.start <= paragraph.start < clause.end]
    models = [_model(outline.agreement, borrowed, paragraph) for paragraph in paragraphs]
    models += models[-1:] * (text.count("\n") + 1 - len(models))
    at, side = borrowed.opening.offset, borrowed.opening.side
    return Insertion(at, at, text + "\n", tuple(models), labels[clause.id], side != "after"), kept


def _source_outline(outline: Outline, borrowed: Borrowed, number: int, labels: dict[str, str]) -> Outline:
    """Of the source, only the clause is in the draft. A chapter of its counts as the draft's of the same topic."""
    source = borrowed.source
    numbers = {borrowed.clause.id: number}
    for chapter in children(source, None):
        ours = _counterpart(outline.agreement, source, chapter)
        if ours and ours.id not in outline.gone and not chapter.start <= borrowed.clause.start < chapter.end:
            numbers[chapter.id] = outline.number(ours) or 0
    staying = {clause.id for clause in within(source, borrowed.clause)} | set(numbers)
    return Outline(source, {clause.id for clause in source.clauses} - staying, numbers, labels)


def _labels(outline: Outline, borrowed: Borrowed, number: int) -> Iterator[tuple[str, str]]:
    """The clause is labelled like its neighbour. What it holds keeps its labels, unless a level above has the like."""
    agreement, anchor = outline.agreement, borrowed.opening.anchor
    above = [clause.label for clause in agreement.trail(anchor.id)]
    placed = {borrowed.clause.id: ([*outline.path(anchor.parent), number], above)}
    yield borrowed.clause.id, label_for(anchor.label, placed[borrowed.clause.id][0])
    inner = within(borrowed.source, borrowed.clause)[1:]
    clashes = {label_style(clause.label) for clause in inner} & {*map(label_style, above), "dotted1", "dotted2"}
    for clause in inner:
        path, above = placed[clause.parent or ""]
        example = _usual_label(agreement, above) if clashes else clause.label
        placed[clause.id] = [*path, clause.number or 1], [*above, example]
        yield clause.id, label_for(example, placed[clause.id][0])


def _usual_label(agreement: Agreement, above: list[str]) -> str:
    """How the precedent labels a first item under a label like the last of `above`."""
    used = set(map(label_style, above))
    firsts = [c for c in agreement.clauses if c.number == 1 and c.parent]
    alike = Counter(
        c.label for c in firsts if label_style(agreement.clause(c.parent or "").label) == label_style(above[-1])
    )
    labels = [*(label for label, _ in alike.most_common()), *_USUAL_LABELS]
    return next((label for label in labels if label_style(label) not in used), _USUAL_LABELS[-1])


def _with_list_ending(outline: Outline, opening: Opening, text: str) -> str:
    agreement = outline.agreement
    items = list_of(agreement, opening.anchor)
    endings = "".join(agreement.text[item.end - 1] for item in items[-2:])
    if fold(endings) != ";。" or fold(text[-1]) not in ";。":
        return text
    followed = any(item.start >= opening.offset and item.id not in outline.gone for item in items)
    siblings = [other for other, _ in outline.openings if other.anchor in items]
    return text[:-1] + endings[not followed and siblings[-1] is opening]


def _model(agreement: Agreement, borrowed: Borrowed, paragraph: Paragraph) -> int:
    """The start of the precedent's paragraph that is most like this one: in kind, in depth, and then in place."""
    source, anchor = borrowed.source, borrowed.opening.anchor
    opens = source.clause(paragraph.clause).start == paragraph.start
    depth = (
        len(agreement.trail(anchor.id)) + len(source.trail(paragraph.clause)) - len(source.trail(borrowed.clause.id))
    )
    if paragraph.start == borrowed.clause.start:
        candidates = [agreement.paragraph_at(sibling.start) for sibling in list_of(agreement, anchor)]
    else:
        candidates = [p for p in agreement.paragraphs if agreement.clause(p.clause).part == anchor.part]

    def unlikeness(other: Paragraph) -> tuple[bool, bool, int, int]:
        return (
            other.kind != paragraph.kind,
            (agreement.clause(other.clause).start == other.start) != opens
            or other.kind not in (paragraph.kind, "text"),
            abs(len(agreement.trail(other.clause)) - depth),
            abs(other.start - anchor.start),
        )

    return min(candidates, key=unlikeness).start
