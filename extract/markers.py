"""Clause markers (一、 第二部分 4.2 (3) b、 ⑤): read one, write one, and list those that may open a clause."""

import re
import unicodedata
from dataclasses import dataclass

from .fold import fold
from .numerals import chinese_numeral, parse_number

_CN = "[一二三四五六七八九十百零〇]{1,5}"
_ANY = rf"(?:{_CN}|\d{{1,3}})"
_LETTERS = "(?:[ivx]{2,4}|[IVX]{2,4}|[A-Za-z])"
_STYLES = {
    "part": rf"第({_ANY})部分[、:]?",
    "chapter": rf"第({_ANY})章[、:]?",
    "section": rf"第({_ANY})节[、:]?",
    "article": rf"第({_ANY})条[、:]?",
    "chinese": rf"({_CN})[、.]",
    "chinese_brackets": rf"\(({_CN})\)[、.]?",
    "chinese_close": rf"({_CN})\)",
    "dotted": r"(?:[1-9]\d?\.){1,4}([1-9]\d?)(?!\d|\.\d|[%‰亿万元倍]|个(?:工|交|月|小))[、.]?",
    "arabic_comma": r"([1-9]\d?)、",
    "arabic_dot": r"([1-9]\d?)\.(?!\d|\.)",
    "arabic_brackets": r"\(([1-9]\d?)\)[、.]?",
    "arabic_close": r"([1-9]\d?)\)[、.]?",
    "circled": "([①-⑳㉑-㉟])[、.]?",
    "glyph_brackets": "([⑴-⒇])",
    "glyph_dot": "([⒈-⒛])",
    "letter_brackets": rf"\(({_LETTERS})\)",
    "letter": rf"({_LETTERS})(?:[、)]|\.(?! ?[A-Za-z]\.))(?![A-Z][类、和])",
    "bare": r"([1-9]\d?)(?= [一-鿿])",
}
_MARKER = re.compile(
    r"(?=[第(\dA-Za-z一二三四五六七八九十①-⒛㉑-㉟])(?:"
    + "|".join(f"(?P<{style}>{form})" for style, form in _STYLES.items())
    + ")",
    re.ASCII,
)
_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]

# What stands next to a number that is cited, and so opens no clause.
_CITED_AFTER = re.compile(
    r"[项款条](?![目件项款例文约])|[、,;。)”~]|-\(?\d|[和及或至到][(\d第]|情形|所(?:述|列|规定)|规定(?:的|外)|的|之外|中第"
)
_CITED_BEFORE = re.compile(r"(?:第|上述|前述|前款|[、“《(]|[\d)][和及或至到~-])$")
# These also end headings and items (基本规定, 出具意见, 15年以上), so across a line end they only raise a doubt.
_OFTEN_CITED_BEFORE = re.compile(r"(?:以上|本协议|(?<!基)本规定|按|(?<!意)见|除)\n?$")
_CLOSES_A_BRACKET = re.compile(r"\([^()。;\n]*\)$")
_RUNS_INTO = re.compile(r"(?:包括|(?<!行)为|[即和或及且,\dA-Za-z.])$")
_LONG_LINE = 300
UNBROKEN_LINE = 1500  # no paragraph is this long: such a line has lost its line breaks


@dataclass(frozen=True, slots=True)
class Marker:
    style: str
    number: int
    start: int
    end: int
    numeral: tuple[int, int]


@dataclass(frozen=True, slots=True)
class Candidate:
    marker: Marker
    weight: float
    """How sure its place makes it: what it costs to leave it out of the tree."""


def read_marker(folded: str, position: int) -> Marker | None:
    match = _MARKER.match(folded, position)
    return _marker(match) if match else None


def read_label(label: str) -> Marker | None:
    """The marker of a label that stands alone. A bare number is one only before a word, so a word is put after it."""
    return read_marker(fold(label) + " 文", 0)


def label_style(label: str) -> str:
    marker = read_label(label)
    return marker.style if marker else ""


def _marker(match: re.Match[str]) -> Marker | None:
    style, group = match.lastgroup or "", (match.lastindex or 0) + 1
    numeral = match[group]
    if style == "dotted":
        style += str(match[0].rstrip("、.").count("."))
    if not style.startswith("letter"):
        number = unicodedata.numeric(numeral) if "①" <= numeral[0] <= "㉟" else parse_number(numeral)
    elif _is_roman(numeral):
        style, number = (
            style.replace("letter", "roman") + "_upper" * numeral.isupper(),
            _ROMAN.index(numeral.lower()) + 1,
        )
    else:
        style, number = style + ("_upper" if numeral.isupper() else ""), len(numeral) == 1 and ord(numeral.lower()) - 96
    return Marker(style, int(number), *match.span(), match.span(group)) if number else None


def _is_roman(numeral: str) -> bool:
    return numeral.lower() in _ROMAN and numeral not in "xX"


def numeral_like(example: str, number: int) -> str:
    """`number` in the numerals of `example`: 3 is 三, ③, c or 3."""
    first = fold(example)[0]
    if first.isascii() and first.isalpha():
        if _is_roman(example) and number <= len(_ROMAN):
            return _ROMAN[number - 1].upper() if first.isupper() else _ROMAN[number - 1]
        return chr(ord("A" if first.isupper() else "a") + number - 1)
    for series in "①⑴⒈":
        if 0 <= ord(first) - ord(series) < 20:
            return chr(ord(series) + number - 1) if number <= 20 else chr(ord("㉑") + number - 21)
    return str(number) if first.isdigit() else chinese_numeral(number)


def relabel(label: str, number: int) -> str:
    """The label of the same style with another number. Of `4.2`, the last number changes."""
    marker = read_label(label)
    if marker is None:
        return label
    start, end = marker.numeral
    return label[:start] + numeral_like(label[start:end], number) + label[end:]


def is_unbroken(text: str) -> bool:
    """Most of the text has lost its line breaks, or keeps one only for each page."""
    return 2 * sum(length for length in map(len, text.split("\n")) if length > _LONG_LINE) > len(text.strip("\n"))


def find_candidates(folded: str) -> list[Candidate]:
    """Markers at the start of a line or of a sentence, in order."""
    found: list[Candidate] = []
    latest: dict[str, Marker] = {}
    buried: dict[str, Marker] = {}  # the last item of a list that opens in mid-sentence, and so holds no clauses
    unbroken = is_unbroken(folded)
    line_start = line_end = -1
    for match in _MARKER.finditer(folded):
        if match.start() > line_end:
            line_start, line_end = (
                folded.rfind("\n", 0, match.start()) + 1,
                (folded.find("\n", match.start()) + 1 or len(folded) + 1) - 1,
            )
        marker = _marker(match)
        before = folded[max(0, match.start() - 5) : match.start()]
        after = folded[match.end() : match.end() + 5].replace("\n", "").lstrip()
        if marker is None or _CITED_AFTER.match(after) or _CITED_BEFORE.search(before.replace("\n", "")):
            continue
        if (
            not before.endswith("\n")
            and _CLOSES_A_BRACKET.search(folded, max(0, match.start() - 20), match.end())
            and match[0][0] != "("
        ):
            continue
        marker = _letter_if_after_h(marker, latest)
        elder = latest.get(marker.style)
        weight = _weight(
            before, unbroken or line_end - line_start > UNBROKEN_LINE, bool(elder and elder.start >= line_start)
        )
        if marker.style == "letter_brackets" and _RUNS_INTO.search(before.rstrip("\n")):
            weight = 0
        if (
            not weight
            and marker.number == 2
            and "brackets" in marker.style
            and found
            and _follows(found[-1].marker, marker)
            and found[-1].marker is elder
        ):
            found.pop()  # its second item stands in mid-sentence, so the first is no clause either
            buried[marker.style] = marker
        elif _follows(buried.get(marker.style), marker) and not _follows(elder, marker):
            buried[marker.style] = marker
        elif weight:
            found.append(Candidate(marker, weight))
            latest[marker.style] = marker
        elif marker.number == 1 and "brackets" in marker.style and not _OFTEN_CITED_BEFORE.search(before):
            buried[marker.style] = marker
    return found


def _follows(elder: Marker | None, marker: Marker) -> bool:
    return elder is not None and elder.number + 1 == marker.number and marker.start - elder.start < 400


def _letter_if_after_h(marker: Marker, latest: dict[str, Marker]) -> Marker:
    """`i` is the ninth letter after `h`, and else the first Roman numeral."""
    style = marker.style.replace("roman", "letter")
    if style != marker.style and marker.number == 1 and style in latest and latest[style].number == 8:
        return Marker(style, 9, marker.start, marker.end, marker.numeral)
    return marker


def _weight(before: str, unbroken: bool, elder_on_line: bool) -> float:
    if _OFTEN_CITED_BEFORE.search(before):
        return 2.5 if before.endswith("\n") else 0
    after_stop = before.rstrip("\n ”)").endswith(("。", ";", ":")) and not re.search(r"\d:$", before)
    if not before or before.endswith("\n"):
        return 6 if after_stop or not before else 4.5
    if after_stop:
        return 6 if unbroken else 4 if elder_on_line else 1.5
    return 3.2 if unbroken and not _RUNS_INTO.search(before) else 1.5 if unbroken and before[-1].isdigit() else 0
