"""The rows of the matrix: which passages of all the documents share a row, and the order of the rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from .align import align_among
from .document import Document
from .links import Link
from .moves import home_chapters


@dataclass(eq=False, slots=True)
class Slot:
    """A row before its cells are drawn."""

    passages: dict[int, list[int]] = field(default_factory=dict)
    """By the place of their document, the first document that has any coming first."""
    links: dict[int, list[Link]] = field(default_factory=dict)


@dataclass(eq=False, slots=True)
class Group:
    """A section before its rows are drawn. It is named after the chapter that holds this passage of this document."""

    document: int
    passage: int
    slots: list[Slot] = field(default_factory=list)


class Matrix:
    """Starts with the baseline's passages, and takes in the other documents one by one."""

    def __init__(self, documents: Sequence[Document], links: dict[int, list[Link]], moved: set[Link]) -> None:
        self.documents, self._moved = documents, moved
        self.groups: list[Group] = []
        self.slot_of: list[dict[int, Slot]] = [{} for _ in documents]
        """For each document, the slot of each of its passages."""
        self._group_of: dict[Slot, Group] = {}
        self._add_baseline([link for each in links.values() for link in each])
        for place, own in links.items():
            for link in own:
                slot = self.slot_of[0][link.old[0]]
                slot.links.setdefault(place, []).append(link)
                self._put(slot, place, link.new)
            self._share_with_earlier(place)
            self._add_the_rest(place, own)

    def _put(self, slot: Slot, place: int, passages: list[int]) -> None:
        slot.passages.setdefault(place, []).extend(passages)
        self.slot_of[place] |= dict.fromkeys(passages, slot)

    def _add_baseline(self, links: list[Link]) -> None:
        """Passages that any document merges go in one slot."""
        passages = self.documents[0].passages
        together = {index: {index} for index in range(len(passages))}
        for link in links:
            merged = set().union(*(together[index] for index in link.old))
            together |= dict.fromkeys(merged, merged)
        for index, passage in enumerate(passages):
            if not index or passage.chapter is not passages[index - 1].chapter:
                self.groups.append(Group(0, index))
            if index not in self.slot_of[0]:
                self._put(slot := Slot(), 0, sorted(together[index]))
                self._insert(slot, self.groups[-1], len(self.groups[-1].slots))

    def _insert(self, slot: Slot, group: Group, position: int) -> None:
        group.slots.insert(position, slot)
        self._group_of[slot] = group

    def _share_with_earlier(self, place: int) -> None:
        """What the baseline lacks may be in a row that an earlier document has opened."""
        document = self.documents[place]
        for earlier in range(1, place):
            opened = [index for index, slot in self.slot_of[earlier].items() if min(slot.passages) == earlier]
            free = [index for index in range(len(document.passages)) if index not in self.slot_of[place]]
            for link in align_among(self.documents[earlier], document, opened, free):
                self._put(self.slot_of[earlier][link.old[0]], place, link.new)

    def _add_the_rest(self, place: int, links: list[Link]) -> None:
        """Each new slot goes after that of the passage before it, in the section where its chapter is at home."""
        document = self.documents[place]
        homes = home_chapters(self.documents[0], document, links)
        group: Group | None = None
        previous: Slot | None = None
        for index, passage in enumerate(document.passages):
            if group is None or passage.chapter is not document.passages[index - 1].chapter:
                group, previous = self._home(place, index, homes.get(passage.chapter.id), group), None
            slot = self.slot_of[place].get(index)
            if slot is None:
                self._put(slot := Slot(), place, [index])
                self._insert(slot, group, self._position(group, previous, place))
            in_order = passage.is_chapter_heading or self._moved.isdisjoint(slot.links.get(place, ()))
            if in_order and self._group_of[slot] is group:
                previous = slot

    def _home(self, place: int, index: int, baseline_passage: int | None, last: Group | None) -> Group:
        if baseline_passage is not None:
            return self._group_of[self.slot_of[0][baseline_passage]]
        if index in self.slot_of[place]:
            return self._group_of[self.slot_of[place][index]]
        ours = self.documents[place].passages[index].topic
        for group in self.groups:
            if ours != "other" and self.documents[group.document].passages[group.passage].topic == ours:
                return group
        group = Group(place, index)
        self.groups.insert(self.groups.index(last) + 1 if last else 0, group)
        return group

    def _position(self, group: Group, previous: Slot | None, place: int) -> int:
        """What was removed is read before what was added in its place, as far as the next heading."""
        headed = bool(group.slots) and self.documents[group.document].passages[group.passage].is_chapter_heading
        position = group.slots.index(previous) + 1 if previous else int(headed)
        while position < len(group.slots) and place not in (slot := group.slots[position]).passages:
            document, passages = next(iter(slot.passages.items()))
            if self.documents[document].passages[passages[0]].is_heading:
                break
            position += 1
        return position
