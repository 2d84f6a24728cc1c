"""The clauses of all the documents as sections of rows, and as pairs."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..schema import Agreement, Evidence
from ..schema.comparison import Cell, Change, Pair, Row, Section
from .align import align
from .document import Document
from .identifiers import Identifiers
from .links import Link
from .marks import caution
from .matrix import Group, Matrix, Slot
from .moves import moved_links
from .redirects import redirects
from .redline import Redline, Redliner, flags_of


class Clauses:
    def __init__(self, agreements: Sequence[Agreement]) -> None:
        self._documents = documents = [Document(agreement) for agreement in agreements]
        links = {place: align(documents[0], documents[place]) for place in range(1, len(documents))}
        self._moved: set[Link] = set()
        self._redliners: dict[int, Redliner] = {}
        self._redlines: dict[Link, Redline | None] = {}
        self._redirects: dict[Link, tuple[Change, ...]] = {}
        for place, own in links.items():
            self._moved |= moved_links(documents[0], documents[place], own)
            counterparts = {index: link.new for link in own for index in link.old}
            self._redliners[place] = redliner = Redliner(documents[0], documents[place], counterparts)
            self._redlines |= {link: redliner.redline(link.old, link.new) for link in own}
            if redliner.versions:
                old, new = documents[0], documents[place]
                self._redirects |= {link: tuple(redirects(old, new, link, counterparts)) for link in own}
        self._matrix = Matrix(documents, links, self._moved)
        identifiers = Identifiers("row")
        self._ids = {
            slot: identifiers.of(documents[place].passages[passages[0]].wording.key)
            for group in self._matrix.groups
            for slot in group.slots
            for place, passages in [next(iter(slot.passages.items()))]
        }

    def row_of(self, place: int, evidence: Evidence) -> str | None:
        index = self._documents[place].passage_of(evidence)
        return None if index is None else self._ids[self._matrix.slot_of[place][index]]

    def sections(self) -> tuple[Section, ...]:
        identifiers = Identifiers("section")
        return tuple(self._section(group, identifiers) for group in self._matrix.groups if group.slots)

    def pairs(self) -> tuple[Pair, ...]:
        return tuple(pair for place in self._redliners for slot in self._ids for pair in self._pairs(slot, place))

    def _section(self, group: Group, identifiers: Identifiers) -> Section:
        chapter = self._documents[group.document].passages[group.passage].chapter
        space = " " if chapter.label[-1:].isalnum() else ""
        return Section(
            id=identifiers.of(f"{chapter.part} {chapter.title}"),
            topic=chapter.topic,
            part=chapter.part,
            title=(chapter.label + space + chapter.title).strip(),
            rows=tuple(map(self._row, group.slots)),
        )

    def _row(self, slot: Slot) -> Row:
        cells = tuple(self._cell(slot, place) for place in range(len(self._documents)))
        place, indexes = next(iter(slot.passages.items()))
        passages = [self._documents[place].passages[index] for index in indexes]
        differing = [cell for cell in cells if cell.moved or cell.status in ("changed", "added", "removed")]
        one_sided = len(slot.passages) < len(cells)
        first = passages[0].paragraph
        kind = first.kind if all(passage.paragraph.kind == first.kind for passage in passages) else "text"
        return Row(
            id=self._ids[slot],
            kind=kind,
            cells=cells,
            differs=bool(differing),
            minor=bool(differing) and all(cell.minor and not cell.moved for cell in differing),
            flags=flags_of(change for cell in cells for change in cell.changes),
            one_sided=one_sided,
            caution=caution("".join(p.wording.bare for p in passages)) if one_sided and kind != "heading" else None,
        )

    def _cell(self, slot: Slot, place: int) -> Cell:
        if place not in slot.passages:
            return Cell(status="removed" if 0 in slot.passages else "absent")
        where = self._where(place, slot.passages[place])
        if place not in slot.links:
            return Cell(status="added" if place else "baseline", **where)
        links = slot.links[place]
        if links[0].old == slot.passages[0]:
            redline = self._redlines[links[0]]
        else:  # another document merges what this one keeps apart
            redline = self._redliners[place].redline(slot.passages[0], slot.passages[place])
        moved = not self._moved.isdisjoint(links)
        changes = self._changes(redline, links)
        if redline is None:
            return Cell(status="same", moved=moved, flags=flags_of(changes), changes=changes, **where)
        return Cell(
            status="changed",
            moved=moved,
            pieces=redline.pieces,
            rewritten=redline.rewritten,
            minor=redline.minor and not changes,
            flags=flags_of(changes),
            changes=changes,
            **where,
        )

    def _changes(self, redline: Redline | None, links: list[Link]) -> tuple[Change, ...]:
        redirected = (change for link in links for change in self._redirects.get(link, ()))
        return (*(redline.changes if redline else ()), *redirected)

    def _where(self, place: int, indexes: list[int]) -> dict[str, Any]:
        document = self._documents[place]
        paragraphs = [document.passages[index].paragraph for index in indexes]
        page = document.agreement.page_at(paragraphs[0].start)
        return {
            "text": document.text(indexes),
            "spans": tuple((paragraph.start, paragraph.end) for paragraph in paragraphs),
            "clause": paragraphs[0].clause,
            "number": document.printed_number(paragraphs[0].clause),
            "page": page.number if page else None,
        }

    def _pairs(self, slot: Slot, place: int) -> Iterator[Pair]:
        links = slot.links.get(place, [])
        linked = {index for link in links for index in link.old}
        alone = [Link([index], []) for index in slot.passages.get(0, []) if index not in linked]
        if not links:
            alone += [Link([], [index]) for index in slot.passages.get(place, [])]
        old, new = self._documents[0], self._documents[place]
        for link in sorted(links + alone, key=lambda link: link.old):
            redline = self._redlines.get(link)
            changes = self._changes(redline, [link])
            yield Pair(
                old=old.text(link.old) if link.old else None,
                new=new.text(link.new) if link.new else None,
                old_clause=old.passages[link.old[0]].paragraph.clause if link.old else None,
                new_clause=new.passages[link.new[0]].paragraph.clause if link.new else None,
                status="added" if not link.old else "removed" if not link.new else "changed" if redline else "same",
                moved=link in self._moved,
                flags=flags_of(changes) if redline else (),
                changes=changes,
                minor=bool(redline and redline.minor and not changes),
                document=place,
                row=self._ids[slot],
            )
