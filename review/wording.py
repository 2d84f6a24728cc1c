"""The words of a provision without their noise: spacing, width, script, spelling of numbers and its own number."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from ..extract.fold import fold
from ..extract.numerals import CHINESE, NUMBER, parse_number
from ..extract.quantities import Quantity, find_quantities
from ..schema import Agreement, Paragraph
from ..schema.base import Span

# What `fold` keeps apart for the extractor's sake, but is one sign to a reader.
_SAME_SIGNS = list(zip("。“”‘’帐覆著•・", ".\"\"''账复着··", strict=True))
_COUNTED = (
    "个?(?:工作日|交易日|估值日|开放日|自然日)|个月|[万亿]份|[个名家只人位年月日天份次倍级类种期点时号层楼项条款章]"
)
# A lone Chinese numeral is a number only with a word that it counts: 一致 and 参与 hold none.
_NUMBER = re.compile(
    rf"(?=[\dT{CHINESE}])(?:(?P<day>T[+-])?(?P<counted>{NUMBER})(?P<unit>{_COUNTED})|(?P<digits>\d{{1,3}}(?:,\d{{3}}){{1,5}}(?!\d)|\d+(?:\.\d+)*)"
    rf"|(?P<numeral>(?<=第)[{CHINESE}]{{1,8}}|[{CHINESE}]{{2,32}}))",
    re.ASCII,
)
_NUMERAL = re.compile(f"[0-9半{CHINESE}]")
_LABELLING = ("号", "层", "楼", "项", "条", "款", "章", "级", "类", "种")


@dataclass(frozen=True, slots=True)
class Figure:
    """A number with its unit, which is one word."""

    start: int
    end: int
    key: str
    """Equal for two spellings of the same thing."""
    meaning: str | None
    """Equal for the same value (10日 and 10天). None for a number that only names a thing, as in an address."""
    is_article: bool = False
    """The 一 of 一家 is more often "a" than "one"."""


Stated = tuple[str | None, str | None]
"""The key of the term and the kind of the limit that a value states."""
Values = Mapping[int, Sequence[tuple[Span, Stated]]]
"""The values that the extractor has read, by the start of their paragraph."""


class Wording:
    """One or more paragraphs of an agreement. Offsets count the characters of `bare`."""

    def __init__(
        self, agreement: Agreement, paragraphs: Sequence[Paragraph], values: Values, *, cells: bool = False
    ) -> None:
        self.agreement, self.paragraphs, self._values = agreement, paragraphs, values
        self.text = "\n".join(agreement.text[paragraph.start : paragraph.end] for paragraph in paragraphs)
        self._ink = re.compile(r"[\S\t]+" if cells else r"\S+")
        self._bodies = [
            (paragraph.start + len(own_label(agreement, paragraph)), paragraph.end) for paragraph in paragraphs
        ]
        self.bare = fold("".join(run for body in self._bodies for run in self._ink.findall(agreement.text, *body)))
        self.signs = _one_form_of_each_sign(self.bare)

    @cached_property
    def offsets(self) -> list[int]:
        """Where each character of `bare` stands in the agreement's text."""
        runs = (run for body in self._bodies for run in self._ink.finditer(self.agreement.text, *body))
        return [offset for run in runs for offset in range(*run.span())]

    @cached_property
    def figures(self) -> list[Figure]:
        if not _NUMERAL.search(self.bare):
            return []
        quantities = [_quantity(self.bare, quantity) for quantity in find_quantities(self.bare)]
        numbers = (
            _number(match) for gap in gaps(quantities, len(self.bare)) for match in _NUMBER.finditer(self.bare, *gap)
        )
        return sorted([*quantities, *filter(None, numbers)], key=lambda figure: figure.start)

    @cached_property
    def key(self) -> str:
        """Equal for two wordings that differ only by noise."""
        if not self.figures:
            return self.signs
        between = [self.signs[start:end] for start, end in gaps(self.figures, len(self.bare))]
        return "".join(text + figure.key for text, figure in zip(between, self.figures, strict=False)) + between[-1]

    @cached_property
    def numbered(self) -> str:
        """`signs` with the numbers of all paragraphs but the first, as they stand where a list is run together."""
        if len(self.paragraphs) == 1:
            return self.signs
        label = own_label(self.agreement, self.paragraphs[0])
        return _one_form_of_each_sign(fold("".join(self._ink.findall(self.text, len(label)))))

    def same_as(self, other: "Wording") -> bool:
        return self.key == other.key or self.numbered == other.numbered or _printed(self) == _printed(other)

    def stated(self, start: int, end: int) -> Stated:
        found = [
            stated
            for paragraph in self.paragraphs
            for span, stated in self._values.get(paragraph.start, ())
            if span[0] <= self.offsets[end - 1] and self.offsets[start] < span[1]
        ]
        return next((term for term, _ in found if term), None), next((limit for _, limit in found if limit), None)

    def label_before(self, start: int) -> str:
        """The folded number of the paragraph whose words start at this place, if one does."""
        before = 0
        for paragraph, body in zip(self.paragraphs, self._bodies, strict=True):
            if before == start:
                return fold(self.agreement.text[paragraph.start : body[0]]).strip()
            before += sum(map(len, self._ink.findall(self.agreement.text, *body)))
        return ""

    def place(self, start: int, end: int) -> Span:
        """Where `bare[start:end]` stands in `text`. An empty stretch lies just after the character before it."""
        if start < end:
            return self._in_text(self.offsets[start]), self._in_text(self.offsets[end - 1]) + 1
        if not self.bare:
            return len(self.text), len(self.text)
        place = self._in_text(self.offsets[start - 1]) + 1 if start else self._in_text(self.offsets[0])
        return place, place

    def quote(self, start: int, end: int) -> str:
        return self.text[slice(*self.place(start, end))]

    def _in_text(self, offset: int) -> int:
        before = 0
        for paragraph in self.paragraphs:
            if paragraph.start <= offset < paragraph.end:
                break
            before += paragraph.end - paragraph.start + 1
        else:
            raise ValueError(offset)
        return before + offset - paragraph.start


def own_label(agreement: Agreement, paragraph: Paragraph) -> str:
    """The clause number that the paragraph opens with, if any."""
    clause = agreement.clause(paragraph.clause)
    end = clause.start + len(clause.label)
    return agreement.text[paragraph.start : end] if paragraph.start <= clause.start < end <= paragraph.end else ""


def gaps(figures: Sequence[Figure], length: int) -> Iterator[Span]:
    edges = [(0, 0), *((figure.start, figure.end) for figure in figures), (length, length)]
    return ((before[1], after[0]) for before, after in pairwise(edges))


def _printed(wording: Wording) -> str:
    """With its own number, which only one of two copies may have had read as one."""
    label = own_label(wording.agreement, wording.paragraphs[0])
    return fold(label).replace(" ", "") + wording.numbered


def _one_form_of_each_sign(text: str) -> str:
    for sign, standard in _SAME_SIGNS:
        text = text.replace(sign, standard)
    return text


def _plain(value: Decimal | str) -> str:
    return value if isinstance(value, str) else f"{value.normalize():f}"


def _quantity(bare: str, quantity: Quantity) -> Figure:
    value = _plain(quantity.value) if quantity.low is None else f"{_plain(quantity.low)}~{_plain(quantity.value)}"
    unit = quantity.unit or quantity.kind
    words = ""
    day = (quantity.day or "")[:2] if quantity.kind == "period" else ""  # the T+ of T+2日
    if quantity.kind in ("period", "count"):
        # The grammar reads 营业日 as 工作日 and passes over the 15 of 十(15)日, but to change either is an edit.
        text = bare[quantity.start + len(day) : quantity.end]
        again = re.search(rf"\(({NUMBER})\)", text)
        if again and (number := parse_number(again[1])) is not None:
            value += f"({_plain(number)})"
        words = re.sub(rf"[\d.,()~至到个半{CHINESE}-]", "", text)
    meaning = f"{day}{value} {words if quantity.kind == 'count' else unit}"
    return Figure(quantity.start, quantity.end, f"{day}⟦{value} {words or unit}⟧", meaning)


def _number(match: re.Match[str]) -> Figure | None:
    text, unit = match["counted"] or match["digits"] or match["numeral"], match["unit"] or ""
    # Digits stay as they are printed: the zeros of an account number count.
    value = text.replace(",", "") if text.isascii() else parse_number(text)
    if value is None:
        return None
    key = f"{match['day'] or ''}⟦{_plain(value)} {unit.removeprefix('个') or unit}⟧"
    before, after = match.string[match.start() - 1 : match.start()], match.string[match.end() : match.end() + 1]
    in_a_list = not unit and (before == "第" or after in (")", "]", "、", "-"))
    names_a_thing = unit in _LABELLING or in_a_list or bool(match["numeral"]) or before + unit == "第人"
    return Figure(*match.span(), key, None if names_a_thing else key, is_article=text == "一")
