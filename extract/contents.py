"""Find the contents page, so that its entries are not taken for the chapters."""

import re
from dataclasses import dataclass, field
from itertools import islice

from .markers import UNBROKEN_LINE
from .numerals import parse_number
from .topics import topic_of_title

_HEADING = re.compile("目\n?录")
_ENTRY = re.compile(
    r"第?([一二三四五六七八九十]{1,3}|(?<![\d.])\d{1,2}|(?<=\d)\d{1,2}?)(?:部分|[章条、]|\.(?![\d.])| (?=[一-鿿]))"
)
_FIRST_ENTRY = re.compile(r"第?(?:一|(?<![\d.])1)(?:部分|[章条、. ])")
_TITLE = re.compile(r"[ \t、:]*([一-鿿][一-鿿、,()《》/\n]{0,45})")
_LEADER = r"[\t .…·_-]*\d{0,3}"
_LAST_LINES = re.compile(
    r"(?:\n?(?:附[件录表]|签[署字章]页)[^\n。.…\t]{0,40}[\t .…·_-]*\d{1,3}(?!\d)"
    r"|\n[^\n。]{2,60}[\t.…·_-]\d{1,3}(?=\n))*"
)
_FEWEST_ENTRIES = 5
_MOST_TRIES = 30
_WIDEST_STEP = 1200  # between two chapters' entries, with the entries of sections in between
_FRONT = 12_000  # the contents start within this many characters


@dataclass(slots=True)
class Contents:
    start: int
    end: int
    entries: list[int] = field(default_factory=list)
    """Where each entry starts."""
    titles: dict[int, str] = field(default_factory=dict)


def find_contents(folded: str) -> Contents | None:
    """A run of titles numbered from 1, with no sentence between them."""
    for first in islice(_FIRST_ENTRY.finditer(folded, 0, _FRONT), _MOST_TRIES):
        contents = _run_from(folded, first.start())
        named = len({topic_of_title(title) for title in contents.titles.values()} - {None})
        if named >= _FEWEST_ENTRIES and "。" in folded[contents.end : contents.end + _FRONT]:
            headings = list(_HEADING.finditer(folded, max(0, contents.start - 200), contents.start))
            contents.start = headings[-1].start() if headings else contents.start
            return contents
    return None


def _run_from(folded: str, start: int) -> Contents:
    contents = Contents(start, start)
    sentence_end = re.compile("[。;]").search(folded, start)
    stop = sentence_end.start() if sentence_end else start
    last = 0
    while entry := _next_entry(folded, contents.end, last, min(stop, contents.end + _WIDEST_STEP)):
        last, contents.end = entry[0], entry[2].end()
        contents.entries.append(entry[1])
        contents.titles[last] = re.sub(
            r"第?[一二三四五六七八九十]+(?:部分|[章条、]).*", "", entry[2][1].replace("\n", "")
        )
        contents.end = entry[2].start(1) + len(contents.titles[last])
    if contents.entries:
        contents.end = _end_of_entries(folded, contents)
    return contents


def _next_entry(folded: str, start: int, last: int, stop: int) -> tuple[int, int, re.Match[str]] | None:
    """The entry for the next chapter, or for the one after it where the contents skip a number."""
    for step in (1, 2):
        for entry in _ENTRY.finditer(folded, start, max(start, stop)):
            number = parse_number(entry[1])
            glued = entry[1].isdigit() and entry[1].endswith(str(last + step))  # to the page number before it
            title = _TITLE.match(folded, entry.end())
            if title and (number == last + step or glued):
                return last + step, entry.start(), title
    return None


def _end_of_entries(folded: str, contents: Contents) -> int:
    last = contents.entries[-1]
    line_end = folded.find("\n", last)
    if 0 <= line_end < last + UNBROKEN_LINE and "。" not in folded[last:line_end]:
        end = line_end
    else:
        leader = re.compile(rf"{_LEADER}?(?=1\.|[^\d\t .…·_-]|$)").match(folded, contents.end)
        end = leader.end() if leader else contents.end
    more = _LAST_LINES.match(folded, end)
    return more.end() if more else end
