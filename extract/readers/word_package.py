"""A DOCX file as a set of XML parts.

Parts are found only when they are asked for, so a relationship that leads nowhere does no harm.
"""

import io
import posixpath
import re
import zipfile
import zlib
from typing import Any, TypeAlias

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from . import limits
from .source import Unreadable

Element: TypeAlias = Any
"""An lxml element; lxml comes without types."""
NAMESPACE = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
W = f"{{{NAMESPACE}}}"
DAMAGED = "the Word file is cut off or damaged; copy or download it again, or open it in Word and save it anew"
_STRICT_NAMESPACE = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)
_TEXT = re.compile(rb"<(?:\w+:)?t(?: [^<>]*)?>([^<]+)")


def setting(element: Element | None, path: str) -> str | None:
    """The `w:val` of the element at `path`, such as `pPr/pStyle`. A switch with no value is "1"."""
    found = None if element is None else element.find(W + path.replace("/", "/" + W))
    return None if found is None else found.get(W + "val", "1")


def open_zip(data: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _ZIP_ERRORS:
        raise Unreadable(DAMAGED) from None
    # zipfile never unpacks more than the size that an entry declares.
    limits.check_unpacked_bytes(sum(entry.file_size for entry in archive.infolist()))
    if any(entry.flag_bits & 1 for entry in archive.infolist()):
        raise Unreadable("the archive is locked with a password; unpack it and name the agreement in it")
    return archive


class Package:
    """Each part is parsed once. What is changed in a parsed part is kept by `to_bytes`."""

    def __init__(self, data: bytes) -> None:
        self._archive = open_zip(data)
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in self._archive.infolist()}
        self._parsed: dict[str, Element] = {}
        self._main = next(iter(self._targets("", "officeDocument")), "word/document.xml")
        document = self.part(self._main)
        if document is None or document.tag != W + "document":
            raise Unreadable(
                "this is a ZIP archive, a spreadsheet or slides, not a Word document; "
                "unpack it, or save the agreement as DOCX or PDF"
            )
        self.document: Element = document

    def part(self, name: str) -> Element | None:
        """The root of the XML part with this name, such as `word/settings.xml`."""
        name = name.lower()
        if name in self._entries and name not in self._parsed:
            try:
                xml = self._archive.read(self._entries[name])
                _check_length(xml)
                parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
                self._parsed[name] = etree.fromstring(xml.replace(_STRICT_NAMESPACE, NAMESPACE.encode()), parser)
            except (*_ZIP_ERRORS, etree.XMLSyntaxError):
                raise Unreadable(DAMAGED) from None
        return self._parsed.get(name)

    def related(self, kind: str) -> list[Element]:
        """The document's parts of one kind: `styles`, `numbering`, `header`, `footer`, `footnotes`, `settings`."""
        parts = [self.part(name) for name in self._targets(self._main, kind)]
        return [part for part in parts if part is not None]

    def to_bytes(self) -> bytes:
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, entry in self._entries.items():
                if name in self._parsed:
                    data = etree.tostring(self._parsed[name], xml_declaration=True, encoding="UTF-8", standalone=True)
                else:
                    data = self._archive.read(entry)
                archive.writestr(zipfile.ZipInfo(entry.filename, entry.date_time), data, zipfile.ZIP_DEFLATED)
        return output.getvalue()

    def _targets(self, owner: str, kind: str) -> list[str]:
        folder, name = posixpath.split(owner)
        relationships = self.part(posixpath.join(folder, "_rels", name + ".rels"))
        return [
            posixpath.normpath(posixpath.join(folder, relationship.get("Target", ""))).lstrip("/")
            for relationship in (() if relationships is None else relationships)
            if relationship.get("Type", "").endswith("/" + kind)
        ]


def _check_length(xml: bytes) -> None:
    """Count the text before the tree is built: a tree takes ten times the memory of its XML."""
    if len(xml) <= limits.MOST_CHARACTERS:
        return
    count = xml.count(b"</w:p>") + xml.count(b"<w:p/>")  # a line end is a character too
    limits.check_characters(count)
    for text in _TEXT.finditer(xml):
        size = text.end(1) - text.start(1)
        count += size // 4 if size > 4 * limits.MOST_CHARACTERS else len(text[1].decode("utf-8", "ignore"))
        limits.check_characters(count)
