"""Add comments to a DOCX file, beside any that it has."""

import io
import posixpath
import zipfile
from collections.abc import Sequence

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from ..extract.readers import Package
from ..extract.readers.word_package import W
from ..reports.word import Comment
from ..reports.word.package import Element, w
from ..reports.word.writer import run
from .word_text import WordText

_PART = "word/comments.xml"
_RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/comments"
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml"


def with_comments(data: bytes, name: str, comments: Sequence[Comment]) -> bytes:
    if not comments:
        return data
    document = WordText(data, name)
    package = document.package
    existing = package.related("comments")
    part = existing[0] if existing else w("comments")
    used = [element.get(W + "id", "") for element in (*package.document.iter(), *part)]
    first = max((int(number) for number in used if number.isdecimal()), default=0) + 1
    for number, comment in enumerate(comments, first):
        lines = [w("p", run(line)) for line in comment.text.split("\n")]
        lines[0].insert(0, w("r", w("annotationRef")))
        part.append(w("comment", *lines, id=number, author=comment.author))
        _anchor(document, comment, number)
    return package.to_bytes() if existing else _with_part(package, part)


def _anchor(document: WordText, comment: Comment, number: int) -> None:
    opening = w("commentRangeStart", id=number)
    closing = [w("commentRangeEnd", id=number), w("r", w("commentReference", id=number))]
    if places := document.places(comment.start, comment.end):
        runs = document.runs(places)
        _outermost(runs[0]).addprevious(opening)
        for element in reversed(closing):
            _outermost(runs[-1]).addnext(element)
    else:  # an automatic number
        paragraph = document.paragraph_at(comment.start)
        paragraph.insert(len(paragraph.findall(W + "pPr")), opening)
        paragraph.extend(closing)


def _outermost(element: Element) -> Element:
    """A comment's marks stand outside a tracked change, so that rejecting the change leaves them whole."""
    while element.getparent().tag != W + "p":
        element = element.getparent()
    return element


def _with_part(package: Package, comments: Element) -> bytes:
    main = package.part("_rels/.rels")
    targets = [
        link.get("Target") for link in (() if main is None else main) if link.get("Type").endswith("/officeDocument")
    ]
    folder, file = posixpath.split(next(iter(targets), "word/document.xml").lstrip("/"))
    new_parts = {_PART: comments}
    links_name = posixpath.join(folder, "_rels", file + ".rels")
    links = package.part(links_name)
    if links is None:
        namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
        links = new_parts[links_name] = etree.Element(f"{{{namespace}}}Relationships", nsmap={None: namespace})
    target = posixpath.relpath(_PART, folder or ".")
    etree.SubElement(links, links.tag.removesuffix("s"), Id="tuoguanComments", Type=_RELATIONSHIP, Target=target)
    if (types := package.part("[Content_Types].xml")) is not None:
        etree.SubElement(
            types, types.tag.replace("}Types", "}Override"), PartName="/" + _PART, ContentType=_CONTENT_TYPE
        )
    output = io.BytesIO(package.to_bytes())
    with zipfile.ZipFile(output, "a") as archive:
        for name, root in new_parts.items():
            xml = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
            archive.writestr(zipfile.ZipInfo(name), xml, zipfile.ZIP_DEFLATED)
    return output.getvalue()
