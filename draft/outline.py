"""Drop clauses and make room for others: the new numbers and labels, and the contents to match."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..extract.fold import fold
from ..extract.markers import label_style, read_marker, relabel
from ..schema import Agreement, Clause, Paragraph, TuoguanError
from .edits import Edit, Insertion

Side = Literal["after", "before", "replacing"]
_PAGE_NUMBER = re.compile(r"[\t .…·_-]*(?:\d+(?:-\d+)*)?$")


@dataclass(frozen=True, slots=True)
class Opening:
    """Room for a new clause, which becomes a sibling of `anchor`."""

    anchor: Clause
    side: Side

    @property
    def offset(self) -> int:
        return self.anchor.end + 1 if self.side == "after" else self.anchor.start


@dataclass(slots=True)
class Outline:
    """What becomes of each clause of one agreement."""

    agreement: Agreement
    gone: set[str]
    """The clauses that are not in the draft, with all that they hold."""
    numbers: dict[str, int] = field(default_factory=dict)
    """The new number of each clause whose number changes."""
    labels: dict[str, str] = field(default_factory=dict)
    """The labels of clauses that move to another agreement, and so to another path."""
    openings: list[tuple[Opening, int]] = field(default_factory=list)
    """In reading order among siblings, each with the number that its clause gets."""

    def number(self, clause: Clause) -> int | None:
        return self.numbers.get(clause.id, clause.number)

    def path(self, clause_id: str | None) -> list[int]:
        trail = self.agreement.trail(clause_id) if clause_id else []
        return [number for clause in trail if (number := self.number(clause)) is not None]

    def label(self, clause: Clause) -> str:
        """Of `4.2`, a number that was not the chapter's own stays as it is."""
        old = [above.number for above in self.agreement.trail(clause.id) if above.number is not None]
        if label_for(clause.label, old) != clause.label:
            return relabel(clause.label, self.numbers[clause.id]) if clause.id in self.numbers else clause.label
        return label_for(clause.label, self.path(clause.id))

    def dropped(self) -> list[Clause]:
        return [c for c in self.agreement.clauses if c.id in self.gone and c.parent not in self.gone]


def find_clause(agreement: Agreement, words: str) -> Clause:
    """By its id (`3.1.2`), or by a title or opening words that only one clause has."""
    clauses = [clause for clause in agreement.clauses if clause.part in ("body", "annex")]
    wanted = re.sub(r"\s", "", fold(words))
    openings = {clause.id: fold(opening_words(agreement, clause.start, 200)).replace(" ", "") for clause in clauses}
    found = (
        [clause for clause in clauses if clause.id == wanted]
        or [clause for clause in clauses if clause.parent is None and wanted in (fold(clause.title), clause.topic)]
        or [clause for clause in clauses if re.search("[\u3400-\u9fff]", wanted) and wanted in openings[clause.id]]
    )
    if not found:
        raise TuoguanError(f"{agreement.name}: there is no clause {words!r}; a term sheet (-o terms.toml) lists them")
    if len(found) > 1:
        some = ", ".join(clause.id for clause in found[:8])
        raise TuoguanError(f"{agreement.name}: {words!r} fits {len(found)} clauses ({some}); give the id of one")
    return found[0]


def opening_words(agreement: Agreement, start: int, length: int = 30) -> str:
    line = agreement.text[start : agreement.paragraph_at(start).end].replace("\t", " ")
    return line if len(line) <= length else line[:length] + "…"


def children(agreement: Agreement, parent: str | None) -> list[Clause]:
    return [clause for clause in agreement.clauses if clause.parent == parent and clause.number is not None]


def list_of(agreement: Agreement, clause: Clause) -> list[Clause]:
    """The siblings that count up with this one. A new list starts at 1, or goes back in another style."""
    lists: list[list[Clause]] = []
    for item in children(agreement, clause.parent):
        last = lists[-1][-1] if lists else None
        goes_back = last and (item.number or 0) <= (last.number or 0)
        if not last or (goes_back and (item.number == 1 or label_style(item.label) != label_style(last.label))):
            lists.append([])
        lists[-1].append(item)
    return next((items for items in lists if clause in items), [])


def _lists_of(agreement: Agreement, clauses: Iterable[Clause]) -> list[list[Clause]]:
    lists = (list_of(agreement, clause) for clause in clauses)
    return list({items[0].id: items for items in lists if items}.values())


def within(agreement: Agreement, outer: Clause) -> list[Clause]:
    """The clause and all that it holds."""
    return [clause for clause in agreement.clauses if outer.start <= clause.start < outer.end]


def label_for(example: str, path: Sequence[int]) -> str:
    """A label in the style of `example` for the clause at `path`."""
    if not label_style(example).startswith("dotted"):
        return relabel(example, path[-1]) if path else example
    numbers = iter(path[-len(re.findall(r"\d+", example)) :])
    return re.sub(r"\d+", lambda match: str(next(numbers, match[0])), example)


def rearrange(agreement: Agreement, drops: Sequence[Clause], openings: Sequence[Opening]) -> Outline:
    replaced = [opening.anchor for opening in openings if opening.side == "replacing"]
    outline = Outline(agreement, {inner.id for clause in (*drops, *replaced) for inner in within(agreement, clause)})
    for anchor in (opening.anchor for opening in openings):
        if anchor.number is None or anchor.parent in outline.gone:
            why = "has no number" if anchor.number is None else "lies in a clause that is dropped"
            raise TuoguanError(f"{agreement.name}: clause {anchor.id} {why}; put the new clause beside another")
    for items in _lists_of(agreement, (*drops, *(opening.anchor for opening in openings))):
        _renumber(outline, items, openings)
    return outline


def _renumber(outline: Outline, siblings: list[Clause], openings: Sequence[Opening]) -> None:
    """Numbers shift and are not counted afresh, so the precedent's own gaps and repeats stay for a person to judge."""
    shift = 0
    for clause in siblings:
        number = clause.number or 0
        beside = [opening for opening in openings if opening.anchor.id == clause.id]
        for opening in (opening for opening in beside if opening.side != "after"):
            outline.openings.append((opening, number + shift))
            shift += 1
        if clause.id in outline.gone:
            shift -= 1
        elif shift:
            outline.numbers[clause.id] = max(1, number + shift)
        for opening in (opening for opening in beside if opening.side == "after"):
            shift += 1
            outline.openings.append((opening, number + shift))


def outline_edits(outline: Outline) -> Iterator[Edit]:
    """Take out what is dropped, and relabel what stays."""
    for clause in outline.dropped():
        yield Edit(clause.start, clause.end + 1, "")
    for clause in outline.agreement.clauses:
        if clause.label and clause.id not in outline.gone and outline.label(clause) != clause.label:
            yield Edit(clause.start, clause.start + len(clause.label), outline.label(clause))
    yield from _list_endings(outline)


def _list_endings(outline: Outline) -> Iterator[Edit]:
    """Items end in ； and the last in 。, whichever item is now the last."""
    text = outline.agreement.text
    changed = [*outline.dropped(), *(opening.anchor for opening, _ in outline.openings)]
    for items in _lists_of(outline.agreement, changed):
        kept = [item for item in items if item.id not in outline.gone]
        if len(items) < 2 or not kept or fold(text[items[-2].end - 1] + text[items[-1].end - 1]) != ";。":
            continue
        followed = any(o.anchor in items and o.offset > kept[-1].start for o, _ in outline.openings)
        end = kept[-1].end
        if fold(text[end - 1]) == ("。" if followed else ";"):
            yield Edit(end - 1, end, text[items[-2].end - 1] if followed else "。")


def contents_edits(outline: Outline, headings: Sequence[tuple[Opening, str]]) -> Iterator[Edit]:
    """`headings` are those of the new clauses: each gets an entry where its neighbour has one."""
    agreement = outline.agreement
    entries = _contents_entries(agreement)
    for clause, entry in entries:
        if clause.id in outline.gone:
            yield Edit(entry.start, entry.end + 1, "")
        elif clause.label and outline.label(clause) != clause.label:
            yield Edit(entry.start, entry.start + len(clause.label), outline.label(clause))
    for opening, heading in headings:
        anchor = opening.anchor
        own = [(clause, entry) for clause, entry in entries if anchor.start <= clause.start < anchor.end]
        if own and own[0][0] is anchor:
            model = own[0][1]
            at = own[-1][1].end + 1 if opening.side == "after" else model.start
            page = _PAGE_NUMBER.findall(agreement.text[model.start : model.end])[0]
            yield Insertion(at, at, f"{heading}{page}\n", (model.start,), "", opening.side != "after")


def _contents_entries(agreement: Agreement) -> list[tuple[Clause, Paragraph]]:
    """Each line of the contents with its clause: the next with that label, no more than one level further down."""
    entries: list[tuple[Clause, Paragraph]] = []
    for paragraph in agreement.paragraphs:
        if agreement.clause(paragraph.clause).part != "contents":
            continue
        words = fold(agreement.text[paragraph.start : paragraph.end])
        marker = read_marker(words, 0)
        last = entries[-1][0] if entries else None
        parents = {None, *(clause.id for clause in (agreement.trail(last.id) if last else ()))}
        for clause in agreement.clauses:
            if clause.parent in parents and (last is None or clause.start > last.start):
                if marker:
                    same = clause.number == marker.number and label_style(clause.label) == marker.style
                else:
                    same = clause.part == "annex" and bool(clause.title) and words.startswith(fold(clause.title))
                if same:
                    entries.append((clause, paragraph))
                    break
    return entries
