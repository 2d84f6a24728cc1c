"""The names that a document gives and cites: defined terms (以下简称…) and titles in 《》 with their articles.

Every function takes the folded text, so names come out in simplified script.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .numerals import NUMBER, parse_number

_TITLE = r"《(?:[^《》\n]|《[^《》\n]{1,60}》){1,100}》"
_LAW = re.compile(
    r"(法|法典|条例|规定|规则|细则|准则|指引|指南|通知|决定|意见|关于.*公告|解释|批复|规范|指导原则|\d+号.*)(\([^()]*\))?$"
)
_LOWER_LEVELS = rf"(?:第\(?{NUMBER}\)?[款项])*"
_ARTICLES = re.compile(rf"[中的]?第{NUMBER}(?:条?{_LOWER_LEVELS}[、和及与至到~-]第?{NUMBER}){{0,20}}条{_LOWER_LEVELS}")
_ARTICLE = re.compile(rf"([至到~-])?第?({NUMBER})(?:条{_LOWER_LEVELS})?")
_LONGEST_RANGE = 50
_EVERYDAY_WORDS = ("通知", "规定", "办法", "管理办法", "规则", "意见", "决定", "指引", "协议", "合同")

_CUE = re.compile(
    r"(?:(?:以下|下文|本协议中?)(?:均|分别|合并)?[简统合]?称|下称|(?<![\u4e00-\u9fff])(?:或|也可|又)?(?:[简统合]称|称(?=为)))"
    r"[之为]{0,2}[: ]{0,2}"
)
_QUOTED = re.compile(r"[“\"‘']《?([^“”\"‘’'\n]{1,40}?)》?[”\"’']|《([^《》\n]{1,40})》")
_BARE = re.compile(r"([^\s“”\"《》(),;。、或]{1,15})(?=[),;、或])")
_ALTERNATIVE = re.compile(r"或者?|、|/")
_MEANS = re.compile(r"“([^“”\n]{2,20})”[:,]?[是系]?指(?![令定数引导标])")


class Definition(NamedTuple):
    term: str
    """Without quotation or title marks."""
    start: int
    end: int
    title: str | None
    """The title that the term is short for, where it follows one."""


class Citation(NamedTuple):
    title: str
    """Without its marks. It is the full title, where the document cites by a short one that it defines."""
    start: int
    end: int
    """The span takes in the marks and the articles."""
    articles: tuple[int, ...]
    is_law: bool


def is_law(title: str) -> bool:
    """Whether the title is that of a law, a regulation or a rule, and not of a contract or a report."""
    return _LAW.search(title) is not None


def find_definitions(folded: str) -> list[Definition]:
    """In reading order. `(以下简称“中登公司”或“中国结算”)` gives two."""
    definitions = [Definition(match[1], *match.span(1), None) for match in _MEANS.finditer(folded)]
    for cue in _CUE.finditer(folded):
        before = folded[max(0, cue.start() - 150) : cue.start()]
        in_brackets = re.search(r"\([^()\n]*$", before) is not None
        title = re.search(rf"({_TITLE})(?:\([^()]*\))?\((?:[^()]*[,;])?$", before)
        for start, end in _terms_at(folded, cue.end(), bare=in_brackets):
            definitions.append(Definition(folded[start:end], start, end, title[1][1:-1] if title else None))
    return sorted(definitions, key=lambda definition: definition.start)


def _terms_at(folded: str, position: int, *, bare: bool) -> Iterator[tuple[int, int]]:
    """A term without quotation marks is believed only inside brackets, which show where it ends."""
    while match := _QUOTED.match(folded, position) or (bare and _BARE.match(folded, position)):
        yield match.span(match.lastindex or 1)
        if not (alternative := _ALTERNATIVE.match(folded, match.end())):
            return
        cue = _CUE.match(folded, match.end())
        if cue:  # 或简称…: the next cue finds it
            return
        position = alternative.end()


def find_citations(folded: str, definitions: Iterable[Definition] = ()) -> list[Citation]:
    """In reading order. The short title inside a definition is no citation."""
    definitions = list(definitions)
    full_titles = {definition.term: definition.title for definition in definitions if definition.title}
    being_defined = {definition.start for definition in definitions}
    citations = []
    for match in re.finditer(_TITLE, folded):
        if match.start() + 1 not in being_defined:
            title = full_titles.get(match[0][1:-1], match[0][1:-1])
            articles = _ARTICLES.match(folded, match.end())
            numbers = _article_numbers(articles[0]) if articles else ()
            citations.append(Citation(title, match.start(), (articles or match).end(), numbers, is_law(title)))
    return citations


def _article_numbers(text: str) -> tuple[int, ...]:
    numbers: list[int] = []
    for match in _ARTICLE.finditer(text):
        number = int(parse_number(match[2]) or 0)
        if match[1] and numbers and number - numbers[-1] <= _LONGEST_RANGE:
            numbers += range(numbers[-1] + 1, number)
        numbers.append(number)
    return tuple(filter(None, numbers))


def find_uses(folded: str, definitions: Iterable[Definition]) -> Iterator[tuple[str, int, int]]:
    """Each place where a defined term is used, as (term, start, end).

    The longer of two terms wins (规定网站 is no use of 网站), and words inside another title are no use at all.
    """
    definitions = list(definitions)
    terms = {definition.term for definition in definitions}
    being_defined = {definition.start for definition in definitions}
    longest_first = sorted(terms, key=lambda term: (-len(term), term))
    for match in re.finditer("|".join([_TITLE, *map(re.escape, longest_first)]), folded):
        start, end = (match.start() + 1, match.end() - 1) if match[0].startswith("《") else match.span()
        everyday_word = match[0] in _EVERYDAY_WORDS  # 《通知》 is a short title, and 通知 a verb
        if folded[start:end] in terms and start not in being_defined and not everyday_word:
            yield folded[start:end], start, end
