"""A DOCX file, addressed by the offsets of the text that is extracted from it."""

from collections.abc import Iterator, Sequence
from copy import deepcopy

from ..extract.clean import clean
from ..extract.readers import Package, read, word_lines
from ..extract.readers.word_package import W
from ..reports.word.package import Element

Place = tuple[Element, int]
"""A `w:t`, and an offset in its text."""
_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"


def is_properties(element: Element) -> bool:
    return element.tag.endswith("Pr")


def paragraph_of(element: Element) -> Element:
    return next(element.iterancestors(W + "p"))


def is_deleted(element: Element) -> bool:
    return next(element.iterancestors(W + "del", W + "moveFrom"), None) is not None


def own_runs(paragraph: Element) -> list[Element]:
    """Those of a formula too, but neither those of a text box nor those that are marked as deleted."""
    return [run for run in paragraph.iter("{*}r") if paragraph_of(run) is paragraph and not is_deleted(run)]


def words_of(runs: Sequence[Element]) -> str:
    return "".join(text.text or "" for run in runs for text in run.iterchildren("{*}t"))


def set_text(element: Element, text: str) -> None:
    element.text = text
    element.set(_KEEP_SPACES, "preserve")


class WordText:
    def __init__(self, data: bytes, name: str) -> None:
        self.package = Package(data)
        self._lines = word_lines(self.package)
        self._cleaned = clean(read(data, name))
        self._places: dict[int, list[Place | None]] = {}
        self._rest: dict[Element, Element] = {}
        """For each `w:t` that was cut, the one that holds what was cut off."""

    @property
    def text(self) -> str:
        return self._cleaned.text

    def places(self, start: int, end: int) -> list[Place]:
        """Where the characters stand. Those of an automatic number stand nowhere."""
        origins = filter(None, map(self._cleaned.origin, range(start, min(end, len(self.text)))))
        return [place for line, column in origins if (place := self._line_places(line)[column])]

    def _line_places(self, line: int) -> list[Place | None]:
        if line not in self._places:
            self._places[line] = self._lines[line].places()
        return self._places[line]

    def paragraph_at(self, offset: int) -> Element:
        """The Word paragraph of the nearest character at or before `offset`."""
        line, column = next(filter(None, map(self._cleaned.origin, range(offset, -1, -1))))
        place = self._line_places(line)[column]
        return paragraph_of(place[0]) if place else self._lines[line].paragraph

    def unread_paragraphs(self) -> Iterator[list[Place]]:
        """What is in the file but not in the text: headers, footers, hidden text, the second copy of a text box."""
        aside = set(self._cleaned.set_aside)
        read = {node for line in self._lines if line.text.replace(" ", "") not in aside for _, node in line.pieces}
        for part in (self.package.document, *self.package.related("header"), *self.package.related("footer")):
            for paragraph in part.iter(W + "p"):
                texts = [text for run in own_runs(paragraph) for text in run.iterchildren(W + "t") if text not in read]
                if places := [(text, index) for text in texts for index in range(len(text.text or ""))]:
                    yield places

    def runs(self, places: Sequence[Place]) -> list[Element]:
        """Cut runs where the places start and end, and give those that hold them, with the spaces between."""
        self._cut(places[0], after=False)
        self._cut(places[-1], after=True)
        holders = [self._locate(place)[0].getparent() for place in places]
        runs = [run for paragraph in dict.fromkeys(map(paragraph_of, holders)) for run in own_runs(paragraph)]
        return runs[runs.index(holders[0]) : runs.index(holders[-1]) + 1]

    def _locate(self, place: Place) -> Place:
        text, index = place
        while index >= len(text.text):
            text, index = self._rest[text], index - len(text.text)
        return text, index

    def _cut(self, place: Place, *, after: bool) -> None:
        text, index = self._locate(place)
        index += after
        if 0 < index < len(text.text):
            rest = deepcopy(text)
            set_text(rest, text.text[index:])
            set_text(text, text.text[:index])
            text.addnext(rest)
            if text in self._rest:
                self._rest[rest] = self._rest[text]
            self._rest[text] = rest
        split_before(text if index == 0 else text.getnext())


def split_before(child: Element | None) -> Element | None:
    """Move the child and those after it into a copy of their parent, unless nothing stands before them."""
    if child is None or all(map(is_properties, child.itersiblings(preceding=True))):
        return None
    parent = child.getparent()
    second = parent.makeelement(parent.tag, parent.attrib)
    second.extend([*(deepcopy(element) for element in parent if is_properties(element)), child, *child.itersiblings()])
    parent.addnext(second)
    return second
