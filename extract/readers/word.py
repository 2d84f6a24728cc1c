"""The text of a DOCX file as Word prints it with every tracked change accepted."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from . import limits, notices
from .source import Line, Source, Unreadable
from .symbols import mend_symbols
from .tables import is_layout_row
from .word_numbering import Numbering
from .word_package import Element, Package, W, setting
from .word_styles import Styles

M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_CHOICES = "{http://schemas.openxmlformats.org/markup-compatibility/2006}AlternateContent"
_EXTENT = "{http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing}extent"
_PICTURE = "{http://schemas.openxmlformats.org/drawingml/2006/main}blip"
_SCANNED_PAGE_HEIGHT = 6_480_000  # 18 cm in EMU
_REMOVED = {W + "del", W + "moveFrom"}
_CHANGES = [W + tag for tag in ("ins", "del", "moveFrom", "moveTo", "cellIns", "cellDel")]
_NOT_TEXT = {W + tag for tag in ("pPr", "rPr", "sdtPr", "rt", "tblPr", "trPr", "tcPr", "sectPr")} | _REMOVED
_BLOCKS = {W + "p", W + "tbl", W + "altChunk"}
_CHARACTERS = {W + "tab": "\t", W + "ptab": "\t", W + "br": "\n", W + "cr": "\n", W + "noBreakHyphen": "-"}
_NOTES = {W + "footnoteReference": "footnote", W + "endnoteReference": "endnote"}
# A tab in a paragraph would pass for a table's. Only the one before a page number in the contents is kept.
_LOOSE_SPACE = re.compile(r"\t(?![0-9]{1,4}$)|[\r\n]")

Piece = tuple[str, Element | None]
"""Some text and the `w:t` that holds it; None for automatic numbers, tabs and the like."""


@dataclass
class WordLine:
    paragraph: Element
    """Its `w:p`. For a table row, or paragraphs that a tracked change has joined, the first."""
    pieces: list[Piece] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(text for text, _ in self.pieces)

    def places(self) -> list[tuple[Element, int] | None]:
        """For each column, the `w:t` and the offset in its text; None where the character is generated."""
        return [None if node is None else (node, index) for text, node in self.pieces for index in range(len(text))]


def word_lines(package: Package) -> list[WordLine]:
    """The lines that `read` gives for this file, in the same order, each tied to its XML."""
    return _Reader(package).blocks(package.document)


def read_word(data: bytes) -> Source:
    package = Package(data)
    reader = _Reader(package)
    source = Source([Line(line.text) for line in reader.blocks(package.document)])
    limits.check_characters(sum(len(line.text) or 1 for line in source.lines))
    if reader.unread and not any(line.text.strip() for line in source.lines):
        raise Unreadable("the Word file holds only pictures or embedded files; export it from Word as a PDF")
    if any(next(part.iter(*_CHANGES), None) is not None for part in (package.document, *reader.notes.values())):
        source.notices.append(notices.tracked_changes())
    if reader.hidden:
        source.notices.append(notices.hidden_text(reader.hidden))
    if reader.struck:
        source.notices.append(notices.struck_text(reader.struck))
    if reader.unread:
        source.notices.append(notices.unread_objects(reader.unread))
    margins = [*package.related("header"), *package.related("footer")]
    running = ["".join(text.text or "" for text in part.iter(W + "t")).strip() for part in margins]
    aside = [*reader.hidden, *reader.struck, *(text for text in running if re.search(r"[^\W\d第页共]", text))]
    source.set_aside = list(dict.fromkeys(filter(None, aside)))
    return source


def _children(element: Element) -> Iterator[Element]:
    """Word writes a drawing twice, for new and old versions: one copy is enough."""
    children = element[:1] if element.tag == _CHOICES else element
    return (child for child in children if child.tag not in _NOT_TEXT)


def _find(element: Element, tags: set[str]) -> Iterator[Element]:
    """The nearest descendants with these tags, through content controls, smart tags and any other wrapper."""
    for child in _children(element):
        if child.tag in tags:
            yield child
        else:
            yield from _find(child, tags)


@dataclass
class _Paragraph:
    """What has been read of one paragraph so far."""

    lines: list[WordLine]
    style: str | None = None
    attached: list[Element] = field(default_factory=list)
    """Text boxes and notes, which are read after it."""
    in_field_code: list[bool] = field(default_factory=list)
    """For each field that is open: whether its code is being read, as against its result."""

    def add(self, text: str, node: Element | None = None) -> None:
        if text == "\n" and node is None:
            self.lines.append(WordLine(self.lines[-1].paragraph))
        elif text:
            self.lines[-1].pieces.append((mend_symbols(text), node))


class _Reader:
    def __init__(self, package: Package) -> None:
        self.styles = Styles(package)
        self.numbering = Numbering(package, self.styles)
        self.notes = {
            (kind, note.get(W + "id")): note
            for kind in _NOTES.values()
            for part in package.related(kind + "s")
            for note in part
        }
        self.notes_read: set[tuple[str, str]] = set()
        self.hidden: list[str] = []
        self.struck: list[str] = []
        self.unread = 0

    def blocks(self, container: Element) -> list[WordLine]:
        lines: list[WordLine] = []
        joined: list[Element] = []
        for block in _find(container, _BLOCKS):
            if block.tag == W + "p":
                joined.append(block)
                if setting(block, "pPr/rPr/del") or setting(block, "pPr/rPr/moveFrom"):
                    continue
            lines += self._paragraph(joined)
            joined = []
            if block.tag == W + "tbl":
                lines += [line for row in _find(block, {W + "tr"}) for line in self._row(row)]
            self.unread += block.tag == W + "altChunk"
        return lines + self._paragraph(joined)

    def _row(self, row: Element) -> list[WordLine]:
        if setting(row, "trPr/del"):
            return []
        cells = [
            [line for line in self.blocks(cell) if line.text.strip()]
            for cell in _find(row, {W + "tc"})
            if not setting(cell, "tcPr/cellDel")
        ]
        lines = [line for cell in cells for line in cell]
        if not lines or is_layout_row([[line.text for line in cell] for cell in cells]):
            return lines
        pieces: list[Piece] = []
        for cell in cells:
            pieces.append(("\t", None))
            pieces += [piece for line in cell for piece in ((" ", None), *line.pieces)][1:]
        return [WordLine(lines[0].paragraph, pieces[1:])]

    def _paragraph(self, elements: list[Element]) -> list[WordLine]:
        """One paragraph, from several where the marks between them were deleted. The last mark gives the number."""
        if not elements:
            return []
        paragraph = _Paragraph([WordLine(elements[-1])])
        for element in elements:
            if not paragraph.lines[-1].pieces:
                paragraph.lines[-1].paragraph = element
            paragraph.style = self.styles.of(element)
            self._inline(element, paragraph)
        mark = elements[-1]
        deleted = setting(mark, "pPr/rPr/del") or setting(mark, "pPr/rPr/moveFrom")
        label = "" if deleted else self.numbering.next_label(mark)
        # A page break may come before the first word. Word also moves a count on with hidden, empty items.
        first = next((line for line in paragraph.lines if line.text.strip()), None)
        if label and (first or not self.styles.is_on("vanish", mark.find(W + "pPr"), paragraph.style)):
            (first or paragraph.lines[0]).pieces.insert(0, (label + " ", None))
        for line in paragraph.lines:
            _level_spaces(line)
        return paragraph.lines + [line for attached in paragraph.attached for line in self.blocks(attached)]

    def _inline(self, element: Element, paragraph: _Paragraph) -> None:
        for child in _children(element):
            tag = child.tag
            if tag == W + "r" and self._set_aside(child, paragraph.style):
                continue
            if tag == W + "fldChar":
                _step_field(child.get(W + "fldCharType"), paragraph.in_field_code)
            elif tag in (W + "t", M + "t"):
                if not any(paragraph.in_field_code):
                    paragraph.add(child.text or "", child)
            elif tag in _CHARACTERS:
                paragraph.add(_CHARACTERS[tag])
            elif tag == W + "sym" and re.fullmatch(r"[0-9A-CE-Fa-ce-f][0-9A-Fa-f]{3}", child.get(W + "char", "")):
                paragraph.add(chr(int(child.get(W + "char"), 16)))
            elif tag == W + "txbxContent":
                paragraph.attached.append(child)
            elif tag in _NOTES:
                self._attach_note((_NOTES[tag], child.get(W + "id")), paragraph)
            elif tag in (M + "num", M + "den", M + "d", M + "sup"):
                self._formula_part(child, paragraph)
            else:
                self.unread += tag == W + "object" or (tag == W + "drawing" and _is_scanned_page(child))
                self._inline(child, paragraph)

    def _formula_part(self, part: Element, paragraph: _Paragraph) -> None:
        terms = "".join(text.text or "" for text in part.iter(M + "t"))
        paragraph.add({M + "den": "÷", M + "sup": "^"}.get(part.tag, "") if terms else "")
        bracketed = part.tag == M + "d" or re.search("[-+−]" if part.tag == M + "num" else "[-+−×*/]", terms)
        paragraph.add("(" if bracketed else "")
        self._inline(part, paragraph)
        paragraph.add(")" if bracketed else "")

    def _attach_note(self, key: tuple[str, str], paragraph: _Paragraph) -> None:
        if key in self.notes and key not in self.notes_read:
            self.notes_read.add(key)
            paragraph.attached.append(self.notes[key])

    def _set_aside(self, run: Element, style: str | None) -> bool:
        """Take out a run that is hidden, or struck through by hand in place of a tracked deletion."""
        for switch, kept in (("vanish", self.hidden), ("strike", self.struck), ("dstrike", self.struck)):
            if self.styles.is_on(switch, run, style):
                text = "".join(text.text or "" for text in run.iter(W + "t")).strip()
                kept += [text] if text else []
                # The marks of a field count even where they are hidden.
                return run.find(W + "fldChar") is None
        return False


def _step_field(mark: str | None, in_code: list[bool]) -> None:
    if mark != "begin" and in_code:
        in_code.pop()
    if mark != "end":
        in_code.append(mark == "begin")


def _is_scanned_page(drawing: Element) -> bool:
    heights = [extent.get("cy", "") for extent in drawing.iter(_EXTENT)]
    tall = any(height.isdecimal() and float(height) > _SCANNED_PAGE_HEIGHT for height in heights)
    return tall and next(drawing.iter(_PICTURE), None) is not None


def _level_spaces(line: WordLine) -> None:
    text, start = _LOOSE_SPACE.sub(" ", line.text), 0
    for index, (piece, node) in enumerate(line.pieces):
        line.pieces[index] = (text[start : start + len(piece)], node)
        start += len(piece)
