"""Write a house template's text from pieces of real agreements, and carry their clauses and evidence over to it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

from ..review import compare
from ..schema import Agreement, Clause, Comparison, Evidence, Paragraph
from ..schema.base import Span
from ..schema.comparison import Cell, Row
from .slots import VARIES, Slot, Variant, find_slots, read_variant, witnesses
from .values import name_key

_Kind = Literal["text", "heading", "row", "formula"]


class TemplateText:
    """It has the numbering of the comparison's baseline, and in each row the most typical fund's words."""

    def __init__(self, comparison: Comparison, draft: Agreement | None) -> None:
        self.draft, self._draft_key = draft, name_key(draft.text) if draft else ""
        self._against_draft: dict[int, Comparison] = {}
        self.agreements, self.base = comparison.agreements, comparison.agreements[0]
        self.text = ""
        self.paragraphs: list[Paragraph] = []
        self.starts: dict[str, int] = {}
        self.copied: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        """By `id` of an agreement: the start and end of each stretch taken from it, and how far it has moved."""
        for row in comparison.rows:
            self._add_row(row)

    def _add_row(self, row: Row) -> None:
        cells = [(agreement, cell) for agreement, cell in zip(self.agreements, row.cells, strict=True) if cell.spans]
        model, *others = witnesses([_variant(agreement, cell) for agreement, cell in cells])
        own = row.cells[0]
        last = self.paragraphs[-1].clause if self.paragraphs else self.base.clauses[0].id
        clause = self.base.clause(own.clause or last)
        label = _label(self.base, own) if own.spans else ""
        if 2 * (1 + len(others)) > len(self.agreements):
            self._open(clause, label)
            self._copy(model, find_slots(model, others, self._draft_key, self._counterpart(model)))
            self._close(clause, row.kind)
        elif label and clause.title and 2 * len(cells) > len(self.agreements):  # a heading that most have in some words
            self._write(clause, label, clause.title, "heading")
            if own.text != label + clause.title:
                self._mark_varying(clause, "")
        elif own.spans:
            self._mark_varying(clause, label)

    def _counterpart(self, model: Variant) -> Variant | None:
        """What the draft has in the model's place. Likeness alone would take one fee's formula for another's."""
        if not self.draft or not any(token.is_value for token in model.tokens):
            return None
        source = id(model.agreement)
        if source not in self._against_draft:
            self._against_draft[source] = compare([model.agreement, self.draft])
        for theirs, own in (row.cells for row in self._against_draft[source].rows):
            if own.spans and any(start <= model.start < end for start, end in theirs.spans):
                return _variant(self.draft, own)
        return None

    def _mark_varying(self, clause: Clause, label: str) -> None:
        """Not against a draft, which would seem to have removed the mark: its own words there show as added."""
        if not self.draft and not self.text.endswith(VARIES + "\n"):
            self._write(clause, label, VARIES, "text")

    def _write(self, clause: Clause, label: str, words: str, kind: _Kind) -> None:
        self._open(clause, label)
        self.text += words
        self._close(clause, kind)

    def _open(self, clause: Clause, label: str) -> None:
        """Every clause must start with its number, even where its own first paragraph was left out."""
        for above in self.base.trail(clause.id):
            if above.id not in self.starts:
                self.starts[above.id] = len(self.text)
                if above.label and not (label and above is clause):
                    self.text += above.label + (above.title or VARIES)
                    self._close(above, "heading" if above.title else "text")
        self.text += label

    def _close(self, clause: Clause, kind: _Kind) -> None:
        """Make paragraphs of what was written since the last."""
        start = self.paragraphs[-1].end + 1 if self.paragraphs else 0
        self.text += "\n" if self.text[start:] else VARIES + "\n"
        for line in self.text[start:-1].split("\n"):
            self.paragraphs.append(Paragraph(start=start, end=start + len(line), clause=clause.id, kind=kind))
            start += len(line) + 1

    def _copy(self, model: Variant, slots: Sequence[Slot]) -> None:
        done = model.start
        for slot in [*slots, Slot((model.end, model.end), "")]:
            start, end = slot.span
            self.copied[id(model.agreement)].append((done, start, len(self.text) - done))
            self.text += model.agreement.text[done:start]
            if slot.source:
                source, (first, last) = slot.source
                self.copied[id(source)].append((first, last, len(self.text) - first))
            self.text += slot.words
            done = end

    def clauses(self) -> tuple[Clause, ...]:
        """Those of the baseline that still hold a paragraph."""
        ends = {clause.id: p.end for p in self.paragraphs for clause in self.base.trail(p.clause)}
        return tuple(self._clause(self.base.clause(each), start, ends[each]) for each, start in self.starts.items())

    def _clause(self, clause: Clause, start: int, end: int) -> Clause:
        opening = self.text[start : self.text.index("\n", start)]
        kept = clause.title in opening or not clause.label
        title = clause.title if kept else opening.removeprefix(clause.label).strip()[: 2 * len(clause.title)]
        return clause.model_copy(update={"start": start, "end": end, "title": title})

    def moved(self, source: Agreement, span: Span) -> Span | None:
        """Where these words of a source stand in the template, if all of them do."""
        for start, end, shift in self.copied[id(source)]:
            if start <= span[0] and span[1] <= end:
                return span[0] + shift, span[1] + shift
        return None

    def evidence(self, template: Agreement, source: Agreement, places: Sequence[Evidence]) -> tuple[Evidence, ...]:
        """The places whose value the template has word for word."""
        found = []
        for place in places:
            if value := self.moved(source, place.value_span or (place.start, place.end)):
                around = template.paragraph_at(value[0]).start, template.paragraph_at(value[1] - 1).end
                quote = self.moved(source, (place.start, place.end)) or around
                found.append(
                    template.evidence(*quote, value if place.value_span else None).model_copy(update={"ocr": place.ocr})
                )
        return tuple(found)


def _variant(agreement: Agreement, cell: Cell) -> Variant:
    """Without its number. Of paragraphs that lie apart in their agreement, the first stands for all."""
    start, end = cell.spans[0]
    for next_start, next_end in cell.spans[1:]:
        end = next_end if next_start == end + 1 else end
    return read_variant(agreement, start + len(_label(agreement, cell)), end)


def _label(agreement: Agreement, cell: Cell) -> str:
    """The number that opens the cell, with the space after it."""
    start = cell.spans[0][0]
    clause = agreement.clause(agreement.paragraph_at(start).clause)
    label = clause.label if clause.start == start else ""
    return label + " " * (bool(label) and agreement.text.startswith(" ", start + len(label)))
