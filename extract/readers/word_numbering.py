"""Word stores no automatic number, only the list that a paragraph is in. Count the paragraphs as Word does."""

import re
from dataclasses import dataclass, replace

from .number_formats import spell
from .word_package import Element, Package, W, setting
from .word_styles import Styles


@dataclass(frozen=True)
class _Level:
    start: int = 1
    format: str = "decimal"
    pattern: str = ""
    """Such as `第%1条`, where %1 stands for the count of the top level."""
    style: str | None = None
    restarts_after: int = 9
    """An item at a depth less than this starts the level again."""
    digits_only: bool = False


@dataclass
class _List:
    levels: dict[int, _Level]
    counts: dict[int, int]
    """Shared by all lists with one abstract definition: each goes on where the last left off."""
    restarts: set[int]
    """The depths that start again when this list first reaches them."""


def _integer(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"[0-9]{1,9}", text) else default


def _level(element: Element) -> _Level:
    # Where Word offers a custom format, the last one given is the plain fallback.
    formats = [found.get(W + "val", "decimal") for found in element.iter(W + "numFmt")]
    return _Level(
        start=_integer(setting(element, "start"), 0),
        format=formats[-1] if formats else "decimal",
        pattern=(setting(element, "lvlText") or "")[:100],
        style=setting(element, "pStyle"),
        restarts_after=_integer(setting(element, "lvlRestart"), 9),
        digits_only=setting(element, "isLgl") in ("1", "true", "on"),
    )


def _list(instance: Element, definition: Element, counts: dict[int, int]) -> _List:
    levels = {_integer(level.get(W + "ilvl"), 0): _level(level) for level in definition.iterchildren(W + "lvl")}
    restarts = set()
    for override in instance.iterchildren(W + "lvlOverride"):
        depth = _integer(override.get(W + "ilvl"), 0)
        if (level := override.find(W + "lvl")) is not None:
            levels[depth] = _level(level)
        if (start := setting(override, "startOverride")) and depth in levels:
            levels[depth] = replace(levels[depth], start=_integer(start, 1))
            restarts.add(depth)
    return _List({depth: level for depth, level in levels.items() if depth < 9}, counts, restarts)


def _lists(numbering: Element) -> dict[str, _List]:
    definitions = {d.get(W + "abstractNumId"): d for d in numbering.iterchildren(W + "abstractNum")}
    list_styles = {setting(d, "styleLink"): d for d in definitions.values() if setting(d, "styleLink")}
    counts: dict[str, dict[int, int]] = {}
    lists = {}
    for instance in numbering.iterchildren(W + "num"):
        definition = definitions.get(setting(instance, "abstractNumId"))
        definition = list_styles.get(setting(definition, "numStyleLink"), definition)
        if definition is not None:
            shared_counts = counts.setdefault(definition.get(W + "abstractNumId"), {})
            lists[instance.get(W + "numId")] = _list(instance, definition, shared_counts)
    return lists


class Numbering:
    def __init__(self, package: Package, styles: Styles) -> None:
        self._styles = styles
        self._lists = {key: value for part in package.related("numbering") for key, value in _lists(part).items()}

    def next_label(self, paragraph: Element) -> str:
        """Count the paragraph and give its number. Call it once for each paragraph, in reading order."""
        style = self._styles.of(paragraph)
        list_id = setting(paragraph, "pPr/numPr/numId") or self._styles.inherited(style, "pPr/numPr/numId")
        numbered = self._lists.get(list_id or "")
        if numbered is None:
            return ""
        depth = _integer(setting(paragraph, "pPr/numPr/ilvl"), self._depth_of(style, numbered))
        if depth not in numbered.levels:
            return ""
        _count(numbered, depth)
        return _label(numbered, depth)

    def _depth_of(self, style: str | None, numbered: _List) -> int:
        depths = {level.style: depth for depth, level in numbered.levels.items()}
        stated = _integer(self._styles.inherited(style, "pPr/numPr/ilvl"), -1)
        linked = next((depths[ancestor] for ancestor in self._styles.lineage(style) if ancestor in depths), 0)
        return linked if stated < 0 or style in depths else stated


def _count(numbered: _List, depth: int) -> None:
    counts = numbered.counts
    if depth in numbered.restarts:
        numbered.restarts.remove(depth)
        counts.pop(depth, None)
    for other, level in numbered.levels.items():
        if other < depth:
            # An item with no parent before it uses up the parent's first number.
            counts.setdefault(other, level.start)
        elif other == depth:
            counts[depth] = counts.get(depth, level.start - 1) + 1
        elif depth < level.restarts_after:
            counts.pop(other, None)


def _label(numbered: _List, depth: int) -> str:
    own = numbered.levels[depth]
    if own.format == "bullet":
        return ""

    def number(placeholder: re.Match[str]) -> str:
        other = int(placeholder[1]) - 1
        level = numbered.levels.get(other, _Level())
        return spell(numbered.counts.get(other, level.start), "decimal" if own.digits_only else level.format)

    return re.sub(r"%([1-9])", number, own.pattern).strip()
