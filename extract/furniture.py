"""Find what belongs to the page and not to the text: page numbers, running headers and footers."""

import re
from collections import defaultdict
from itertools import takewhile

from .markers import read_marker

_PAGE_NUMBER = re.compile(
    r"-(\d{1,4})-|第(\d{1,4})页(?:[,/]?共\d{1,4}页)?|共\d{1,4}页,?第(\d{1,4})页|(?i:page)(\d{1,4})(?:of\d+)?"
)
# These may be the end of a wrapped line too, so they count only where they go up from page to page.
_BARE_NUMBER = re.compile(r"(?:\d{1,2}-){0,2}(\d{1,4})|(\d{1,4})/\d{1,4}|[IVX]{1,4}")
_NAMES_THE_DOCUMENT = re.compile(
    r"[^、《应]{2,}基金(?:\([A-Z-]+\))*(?:更新的?)?(?:托管协议|(?:基金)?合同|招募说明书)(?:\([^()]{1,20}\))?"
)
_LONGEST_HEADER = 70
_FEWEST_REPEATS = 3
_COVER_LINES = 8
_EDGE = 2  # lines from a page break in which a header can stand


def find_furniture(lines: list[str], pages: list[int | None]) -> set[int]:
    """The indexes of the furniture among folded lines."""
    numbers = _page_numbers(lines, pages)
    breaks = {index for index in range(1, len(lines)) if pages[index] != pages[index - 1]}
    edges = {index + step for index in breaks for step in range(-_EDGE, _EDGE)}
    edges |= {index + step for index in numbers for step in range(-_EDGE, _EDGE + 1)}
    return numbers | _running_lines(lines, edges, len(breaks) or len(numbers)) - numbers


def _page_numbers(lines: list[str], pages: list[int | None]) -> set[int]:
    found: set[int] = set()
    bare: list[tuple[int, int]] = []
    for index, line in enumerate(lines):
        if len(line) > 20:
            continue
        line = line.replace(" ", "")
        if _PAGE_NUMBER.fullmatch(line):
            found.add(index)
        elif match := _BARE_NUMBER.fullmatch(line):
            if _at_page_edge(pages, index) and len(match[1] or match[2] or "") < 4:
                found.add(index)
            elif pages[index] is None and match.lastindex:
                bare.append((index, int(match[match.lastindex])))
    return found | _counting_up(bare)


def _at_page_edge(pages: list[int | None], index: int) -> bool:
    near = pages[max(0, index - _EDGE) : index + _EDGE + 1]
    return pages[index] is not None and (len(set(near)) > 1 or len(near) <= 2 * _EDGE)


def _counting_up(numbers: list[tuple[int, int]]) -> set[int]:
    found: set[int] = set()
    for step in (1, 2):  # 2 passes over a stray number between two page numbers
        for (first, low), (second, high) in zip(numbers, numbers[step:], strict=False):
            if 0 < high - low <= 2:
                found |= {first, second}
    return found


def _running_lines(lines: list[str], edges: set[int], page_count: int) -> set[int]:
    places: dict[str, list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        if 3 < len(line) <= _LONGEST_HEADER and not re.search("[。;,:]", line) and not read_marker(line, 0):
            places[re.sub(r"^[\d -]+|[\d/ -]+$|第\d+页|共\d+页|\s", "", line)].append(index)
    found: set[int] = set()
    for text, indexes in places.items():
        at_edges = [index for index in indexes if index in edges]
        if len(indexes) >= _FEWEST_REPEATS and _NAMES_THE_DOCUMENT.fullmatch(text):
            found |= set(indexes) - _title(lines, indexes, text[-4:])
        elif text and len(at_edges) >= max(_FEWEST_REPEATS, 0.4 * page_count):
            found.update(index for index in at_edges if index >= _EDGE)
    return found


def _title(lines: list[str], headers: list[int], kind: str) -> set[int]:
    """The cover's title has the header's words, and stays, unless the cover names the document in another line."""
    cover = range(min(_COVER_LINES, len(lines)))
    if any(kind in lines[at] and at not in headers and not read_marker(lines[at], 0) for at in cover):
        return set()
    return set([at for at in cover if at in headers][-1:])


def find_headers_in_line(line: str) -> list[tuple[int, int]]:
    """Running headers with their page numbers, in a folded line that holds many pages: `…某某基金托管协议12…`."""
    found: list[tuple[int, int]] = []
    page = 0
    for match in re.finditer(r"托管协议(?=-?(\d{1,5}))", line):
        # The page number may have a clause's number glued after it, so the sequence tells where it ends.
        expected = (page + 1, page + 2, *((1, 2, 3) if len(found) < 3 else ()))
        if number := next((each for each in expected if match[1].startswith(str(each))), None):
            end = match.start(1) + len(str(number))
            found.append((match.start(), end + (line[match.end()] == "-" and line.startswith("-", end))))
            page = number
    if len(found) < 2 * _FEWEST_REPEATS:
        return []
    backwards = zip(*(line[max(0, start - _LONGEST_HEADER) : start][::-1] for start, _ in found), strict=False)
    name = len(list(takewhile(lambda chars: len(set(chars)) == 1 and "。" not in chars, backwards)))
    return [(start - name, end) for start, end in found]
