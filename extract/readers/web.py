"""Saved web pages: HTML, and the single-file MHTML that browsers and Word write."""

import codecs
import email
import email.policy
import re

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from . import limits, notices
from .number_formats import spell
from .source import Line, Source, Unreadable
from .tables import is_layout_row
from .text import decode, find_encoding
from .word_package import Element

_PREAMBLE = r"\s*(?:<\?xml[^>]*>\s*|<!--.*?-->\s*)*+"
_WHOLE_PAGE = re.compile(_PREAMBLE + r"<(?:!doctype html|html|head|body|meta|title)[\s>]", re.I | re.S)
_FRAGMENT = re.compile(_PREAMBLE + r"<[a-z][a-z0-9]*[\s>]", re.I | re.S)
_BLOCKS = re.compile(
    r"h[1-6r]|[oud]l|d[dt]|t[dhr]|p|br|li|div|pre|table|caption|center|section|article|blockquote|header|footer|main|form"
)
_NOT_TEXT = {"head", "title", "script", "style", "noscript", "template", "nav", "button", "select", "svg", "xml", "rt"}
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.I)
_LIST_TYPES = {"a": "lowerLetter", "A": "upperLetter", "i": "lowerRoman", "I": "upperRoman"}
_LIST_STYLES = {
    "none": "none",
    "cjk-ideographic": "chineseCounting",
    "simp-chinese-informal": "chineseCounting",
    "trad-chinese-informal": "chineseCounting",
    "lower-alpha": "lowerLetter",
    "upper-alpha": "upperLetter",
    "lower-roman": "lowerRoman",
    "upper-roman": "upperRoman",
}


def is_web_page(opening: str) -> bool:
    """Markdown may open with a tag too, but then few of its lines do."""
    lines = opening.split("\n")
    tagged = sum(line.lstrip().startswith("<") or line.rstrip().endswith(">") for line in lines)
    mostly_tags = 2 * tagged > sum(bool(line.strip()) for line in lines)
    return bool(_WHOLE_PAGE.match(opening) or (_FRAGMENT.match(opening) and mostly_tags))


def is_web_archive(opening: str) -> bool:
    return bool(re.match(r"(From|MIME-Version):", opening, re.I) and "multipart/related" in opening[:2000])


def read_web_archive(data: bytes) -> Source:
    # The page comes first. Pictures and fonts follow it, and need not be parsed.
    later_part = re.search(rb"\n--[^\n]+\nContent-(?:Location[^\n]*\n[^\n]*\nContent-)?Type: (?!text/html)", data)
    message = email.message_from_bytes(data[: later_part.start()] if later_part else data, policy=email.policy.compat32)
    pages = (part.get_payload(decode=True) for part in message.walk() if part.get_content_type() == "text/html")
    page = next(pages, None)
    if not isinstance(page, bytes):
        raise Unreadable("the web archive holds no page; save the page again, as HTML or PDF")
    return read_web_page(page, find_encoding(page))


class _Counter:
    """A parser target that counts text and builds no tree, so that a page over the limit takes little memory."""

    def __init__(self) -> None:
        self.count, self.in_code = 0, False

    def start(self, tag: str, _attributes: dict[str, str]) -> None:
        self.in_code = tag in ("script", "style")
        self.data("¶" if _BLOCKS.fullmatch(tag) else "")  # a line end is a character too

    def end(self, _tag: str) -> None:
        self.in_code = False

    def data(self, text: str) -> None:
        self.count += 0 if self.in_code else len(text.strip())
        limits.check_characters(self.count)

    def close(self) -> None:
        pass


def read_web_page(data: bytes, encoding: str) -> Source:
    """The encoding comes from the bytes: a page that was saved again often keeps a `meta` tag that is wrong."""
    if len(data) > limits.MOST_CHARACTERS:
        counter = etree.HTMLParser(target=_Counter(), encoding="utf-8", huge_tree=True)
        for chunk in codecs.iterdecode(
            (data[at : at + 65536] for at in range(0, len(data), 65536)), encoding, "ignore"
        ):
            counter.feed(chunk.encode("utf-8"))
        counter.close()
    text, found = decode(data, encoding)
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    # The parser would drop what follows a stray closing tag, which browsers show, and old pages never close `font`.
    root = etree.fromstring(re.sub(r"(?i)</(?:body|html)\s*>|</?font\b[^<>]*>", "", text).encode("utf-8"), parser)
    reader = _Reader()
    try:
        lines = [] if root is None else reader.lines(root)
    except RecursionError:
        raise Unreadable("the page's tags are nested too deeply; print it to PDF from a browser") from None
    if reader.changed:
        found.append(notices.tracked_changes())
    if reader.hidden:
        found.append(notices.hidden_text(reader.hidden))
    if reader.struck:
        found.append(notices.struck_text(reader.struck))
    return Source([Line(line) for line in lines], found, list(dict.fromkeys(reader.hidden + reader.struck)))


class _Reader:
    def __init__(self) -> None:
        self.hidden: list[str] = []
        self.struck: list[str] = []
        self.changed = False
        self.counts: dict[Element, int] = {}

    def lines(self, element: Element) -> list[str]:
        lines = (line.strip(" ") for line in self._content(element, False).split("\n"))
        return [line for line in lines if line.strip()]

    def _content(self, element: Element, verbatim: bool) -> str:
        def spaced(text: str | None) -> str:
            return re.sub(r"\r\n?", "\n", text or "") if verbatim else re.sub(r"[ \t\r\n\f]+", " ", text or "")

        parts = [spaced(element.text)]
        for child in element:
            parts += [self._element(child, verbatim), spaced(child.tail)]
        return "".join(parts)

    def _element(self, element: Element, verbatim: bool) -> str:
        tag, style = element.tag, element.get("style", "")
        self.changed |= tag == "del"
        if not isinstance(tag, str) or tag in _NOT_TEXT or tag == "del":
            return ""
        hidden = "hidden" in element.attrib or _HIDDEN.search(style)
        if hidden or tag in ("s", "strike") or "line-through" in style:
            if text := " ".join("".join(element.itertext()).split()):
                (self.hidden if hidden else self.struck).append(text)
            return ""
        if tag == "tr":
            return "\n" + self._row(element) + "\n"
        label = self._label(element) if tag == "li" else ""
        text = self._content(
            element, verbatim or tag in ("pre", "textarea") or bool(re.search(r"white-space:\s*pre", style))
        )
        if label:
            text = f"{label} {text.lstrip()}"
        return f"\n{text}\n" if _BLOCKS.fullmatch(tag) else text

    def _row(self, row: Element) -> str:
        cells = [[line.strip(" ") for line in self._element(cell, False).split("\n") if line.strip()] for cell in row]
        if is_layout_row(cells):
            return "\n".join(line for cell in cells for line in cell)
        return "\t".join(" ".join(cell) for cell in cells)

    def _label(self, item: Element) -> str:
        """The number that a browser shows before an item of an ordered list."""
        parent = item.getparent()
        if parent.tag != "ol":
            return ""
        stated = item.get("value") or (None if parent in self.counts else parent.get("start")) or ""
        number = int(stated) if re.fullmatch(r"[0-9]{1,9}", stated) else self.counts.get(parent, 0) + 1
        self.counts[parent] = number
        named = re.search(r"list-style(?:-type)?\s*:\s*([\w-]+)", f"{item.get('style')};{parent.get('style')}")
        style = _LIST_STYLES.get(named[1] if named else "") or _LIST_TYPES.get(parent.get("type", ""), "decimal")
        return "" if style == "none" else spell(number, style) + ("、" if style == "chineseCounting" else ".")
