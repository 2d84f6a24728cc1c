"""The container of a Word file: its XML parts, zipped.

python-docx has no tracked changes or fields, and stamps the time on all it saves, so the parts are built with lxml.
"""

import io
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]
from lxml.builder import ElementMaker

from ..xml_text import xml_text

Element = Any
_OPEN_XML = "http://schemas.openxmlformats.org"
_W = f"{_OPEN_XML}/wordprocessingml/2006/main"
_R = f"{_OPEN_XML}/officeDocument/2006/relationships"
_MAKER = ElementMaker(namespace=_W, nsmap={"w": _W, "r": _R})

# Lengths are in twips, twentieths of a point.
A4 = (11906, 16838)
MARGIN = 1440


def w(tag: str, /, *children: Element | str | None, **attributes: str | int) -> Element:
    """A WordprocessingML element. A child that is None is left out."""
    content = [xml_text(child) if isinstance(child, str) else child for child in children if child is not None]
    return _MAKER(tag, *content, {f"{{{_W}}}{name}": xml_text(str(value)) for name, value in attributes.items()})


def field_start(instruction: str) -> list[Element]:
    """What follows, up to `field_end`, is the result that Word shows until it works the field out again."""
    code = w("instrText", f" {instruction} ")
    code.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    return [w("r", w("fldChar", fldCharType="begin")), w("r", code), w("r", w("fldChar", fldCharType="separate"))]


def field_end() -> Element:
    return w("r", w("fldChar", fldCharType="end"))


def package(
    body: Iterable[Element],
    comments: Iterable[Element] = (),
    *,
    cover: bool = False,
    landscape: bool = False,
    settings: Iterable[Element] = (),
) -> bytes:
    """An A4 document with a page number at the foot of every page but the cover."""
    word_2013 = w("compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=15)
    page_number = [*field_start("PAGE"), w("r", w("t", "1")), field_end()]
    parts = {
        "document": w("document", w("body", *body, _section(cover, landscape))),
        "styles": etree.fromstring(Path(__file__).with_name("styles.xml").read_bytes()),
        "settings": w("settings", *settings, w("compat", word_2013)),
        "footer": w("ftr", w("p", w("pPr", w("pStyle", val="Footer")), *page_number)),
    }
    if comments := list(comments):
        parts["comments"] = w("comments", *comments)
    return _zipped(
        {
            "[Content_Types].xml": _content_types(parts),
            "_rels/.rels": _relationships({"officeDocument": "word/document.xml"}),
            "word/_rels/document.xml.rels": _relationships({n: f"{n}.xml" for n in parts if n != "document"}),
            **{f"word/{name}.xml": part for name, part in parts.items()},
        }
    )


def _section(cover: bool, landscape: bool) -> Element:
    footer = w("footerReference", type="default")
    footer.set(f"{{{_R}}}id", "footer")
    size = w("pgSz", w=A4[1], h=A4[0], orient="landscape") if landscape else w("pgSz", w=A4[0], h=A4[1])
    margins = w("pgMar", top=MARGIN, right=MARGIN, bottom=MARGIN, left=MARGIN, header=720, footer=720, gutter=0)
    return w("sectPr", footer, size, margins, w("titlePg") if cover else None)


def _content_types(names: Iterable[str]) -> Element:
    namespace = f"{_OPEN_XML}/package/2006/content-types"
    make = ElementMaker(namespace=namespace, nsmap={None: namespace})
    family = "application/vnd.openxmlformats-officedocument.wordprocessingml"
    kinds = {name: "document.main" if name == "document" else name for name in names}
    return make.Types(
        make.Default(Extension="rels", ContentType="application/vnd.openxmlformats-package.relationships+xml"),
        make.Default(Extension="xml", ContentType="application/xml"),
        *(make.Override(PartName=f"/word/{n}.xml", ContentType=f"{family}.{kind}+xml") for n, kind in kinds.items()),
    )


def _relationships(targets: dict[str, str]) -> Element:
    namespace = f"{_OPEN_XML}/package/2006/relationships"
    make = ElementMaker(namespace=namespace, nsmap={None: namespace})
    return make.Relationships(*(make.Relationship(Id=k, Type=f"{_R}/{k}", Target=path) for k, path in targets.items()))


def _zipped(parts: dict[str, Element]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, part in parts.items():
            content = etree.tostring(part, encoding="UTF-8", xml_declaration=True, standalone=True)
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)  # a bare ZipInfo has a fixed date
    return buffer.getvalue()
