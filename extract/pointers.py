"""Find the places where the text points to its own clauses. `references.py` resolves them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .markers import Marker, read_marker
from .numerals import parse_number

_CN = "[一二三四五六七八九十]{1,3}"
_ITEM = re.compile(
    r"“(?P<title>[^“”\n]{2,40})”"
    rf"|(?P<ordinal>第)?(?:(?P<marked>\((?:\d{{1,2}}|{_CN}|[a-zA-Z])\)|(?<![\d(.])(?:\d{{1,2}}|(?<![a-zA-Z])[a-z])\)|[①-⒇])"
    rf"|(?P<dotted>(?<![\d.])\d{{1,2}}(?:\.\d{{1,2}}){{1,3}}(?![\d%亿万元]))|(?P<plain>(?<![\d.])\d{{1,2}}(?![\d.%:])|{_CN}|(?<![a-zA-Z])[a-z](?![a-zA-Z])))"
    r"(?P<unit>部分|小?[章节条款项点](?![件目])|目(?(ordinal)|(?![标的前录])))?",
    re.ASCII,
)
_MAY_POINT = re.compile(r"[第“①-⒇]|[\d一二三四五六七八九十a-zA-Z][).项款条]|[前上][两]?[款项条]")
_LIST_JOINT = re.compile(r"[、,和及或与]|以及|、?和")
_RANGE_JOINT = re.compile(r"-{1,2}|[~至到]")
_STEP_JOINT = re.compile(r"[中的之、,]{0,2}|项下的?|(?:有关|关于)[^,。;\n]{2,14}")
_SCOPE = re.compile(
    r"(?:本(?:托管)?协议|《?托管协议》?|协议(?=正文)|本(?:基金)?合同|本规定|本附件|本部分|本[章节条款项]|[上前下]述|以[上下]|[前上][款项条]|[上前下]文)(?:正文)?[中的之]{0,2}$"
)
_CITING = re.compile(r"(?:按照?|依照|依据|根据|参照|见|除|符合|违反|适用)$")
_OUTSIDE = re.compile(
    r"(?<!托管协议)》[中的之]{0,2}$|(?<!本)(?<!本基金)(?:合同|法|条例|办法|指引|通知|准则|说明书)(?<!方法)[中的之]{0,2}$"
)
_UNNUMBERED = re.compile(
    r"(?<![以目提之此事])[前上](?P<count>[两二三四五])?[款项条](?![目件项第(\d])(?=所|规定|约定|的|程序|情形|办理|执行|[一-鿿]{0,6}(?:比例|限制|是指))"
)


@dataclass(frozen=True, slots=True)
class Item:
    number: int | None
    style: str
    """A marker's style, or `arabic`, `chinese` or `letter` for a bare numeral."""
    numeral: tuple[int, int]
    title: str = ""
    label: str = ""
    opens_range: bool = False


@dataclass(slots=True)
class Step:
    """One level of a pointer, such as 第(2)、(3)项."""

    items: list[Item]
    unit: str


@dataclass(slots=True)
class Pointer:
    start: int
    end: int
    scope: str
    """The words that say where to look: 上述, 本部分, 前款."""
    steps: list[Step] = field(default_factory=list)
    count: int = 1
    """How many clauses it reaches back, where it has no steps: 前三款."""


def find_pointers(folded: str, start: int, end: int) -> Iterator[Pointer]:
    if not _MAY_POINT.search(folded, start, end):
        return
    for run in _runs(folded, start, end):
        before = folded[max(start, run[0].start() - 12) : run[0].start()]
        scope = _SCOPE.search(before)
        if not _OUTSIDE.search(before) and _is_pointer(run, bool(scope), bool(_CITING.search(before))):
            words = scope[0] if scope else ""
            yield Pointer(run[0].start() - len(words), run[-1].end(), words, _steps(folded, run))
    for match in _UNNUMBERED.finditer(folded, start, end):
        yield Pointer(*match.span(), match[0], count=int(parse_number(match["count"] or "一") or 1))


def _runs(folded: str, start: int, end: int) -> Iterator[list[re.Match[str]]]:
    """Numbers and quoted titles that belong together."""
    run: list[re.Match[str]] = []
    for match in _ITEM.finditer(folded, start, end):
        if run and not _carries_on(run[-1], match, folded[run[-1].end() : match.start()]):
            yield _trimmed(run)
            run = []
        run.append(match)
    if run:
        yield _trimmed(run)


def _carries_on(last: re.Match[str], match: re.Match[str], joint: str) -> bool:
    if _LIST_JOINT.fullmatch(joint) or _RANGE_JOINT.fullmatch(joint):
        return not (last["title"] or match["title"]) and (
            not last["unit"] or bool(match["ordinal"] or match["marked"] or match["unit"])
        )
    if len(joint) > 2:
        return bool(_STEP_JOINT.fullmatch(joint) and match["ordinal"] and last["unit"])
    firm = last["unit"] or not last["plain"]
    return bool(firm and _STEP_JOINT.fullmatch(joint))


def _trimmed(run: list[re.Match[str]]) -> list[re.Match[str]]:
    """Without a bare numeral at the end, which belongs to the next words: 第(2)项、10个交易日."""
    while len(run) > 1 and run[-1]["plain"] and not run[-1]["unit"]:
        run = run[:-1]
    return run


def _is_pointer(run: list[re.Match[str]], scoped: bool, cited: bool) -> bool:
    first, counted = run[0], any(match["unit"] for match in run)
    if first["title"]:
        return scoped or cited or len(run) > 1 or _title_marker(first) is not None
    if first["plain"]:  # 一项 and 两条 count things
        return counted and bool(first["ordinal"] or (scoped and len(run) > 1))
    return counted or scoped or bool(first["ordinal"]) or (cited and not first["dotted"]) or (cited and len(run) > 1)


def _steps(folded: str, run: list[re.Match[str]]) -> list[Step]:
    steps: list[Step] = []
    for last, match, following in zip([None, *run], run, [*run[1:], None], strict=False):
        opens_range = bool(following and _RANGE_JOINT.fullmatch(folded, match.end(), following.start()))
        item, unit = _item(match, opens_range), match["unit"] or ""
        joint = folded[last.end() : match.start()] if last else ""
        listed = _LIST_JOINT.fullmatch(joint) or _RANGE_JOINT.fullmatch(joint) or (not joint and match["marked"])
        if (
            steps
            and listed
            and steps[-1].items[-1].style == item.style
            and (not steps[-1].unit or (joint and unit in ("", steps[-1].unit)))
        ):
            steps[-1].items.append(item)
            steps[-1].unit = unit or steps[-1].unit
        else:
            steps.append(Step([item], unit))
    return steps


def _title_marker(match: re.Match[str]) -> Marker | None:
    marker = read_marker(match.string, match.start("title"))
    return marker if marker and marker.end < match.end("title") else None


def _item(match: re.Match[str], opens_range: bool) -> Item:
    if match["title"]:
        marker = _title_marker(match)
        title = match.string[marker.end if marker else match.start("title") : match.end("title")].strip()
        return (
            Item(marker.number, marker.style, marker.numeral, title)
            if marker
            else Item(None, "", match.span("title"), title)
        )
    if match["dotted"]:
        last = match["dotted"].rpartition(".")[2]
        return Item(
            int(last),
            "dotted",
            (match.end("dotted") - len(last), match.end("dotted")),
            label=match["dotted"],
            opens_range=opens_range,
        )
    if match["marked"]:
        marker = read_marker(match.string, match.start("marked"))
        return (
            Item(marker.number, marker.style, marker.numeral, opens_range=opens_range)
            if marker
            else Item(0, "", match.span())
        )
    numeral = match["plain"]
    if numeral.islower():
        return Item(ord(numeral) - ord("a") + 1, "letter", match.span("plain"), opens_range=opens_range)
    return Item(
        int(parse_number(numeral) or 0),
        "arabic" if numeral.isdigit() else "chinese",
        match.span("plain"),
        opens_range=opens_range,
    )
