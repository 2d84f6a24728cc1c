"""Find the rates of the fees chapter, in sentences, formulas and tables, and tell which fee and class each is for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from ..schema import Evidence
from .quantities import Quantity
from .reading import Reading, Sentence, blank, compile_pattern
from .rulebook import FeeRule

_DEAREST = 5  # percent a year; more is a share of income or of gains, and is left for a person to read
_BRACKETS = re.compile(r"\([^()]*\)")
_CLASS = re.compile(r"(?<![A-Za-z])([A-Z])(?=(?:[、/和及与][A-Z])*[类级])")
_RATE_BEFORE = compile_pattern(
    r"(?:费率[^,]{0,12}|净值的?|净资产的?|[每按]年[按为]?|费\)?(?:为|:)|[×*]|<percent>[、和及与]|[A-Z]类[^,]{0,8}[为是按:]|费率.*[为按])$"
)
_RATE_AFTER = re.compile(r"\)?(?:的?年?[^,]{0,5}费率|/年|每年|的比例|[^,]{0,3}(?:计提|收取))")
# A percentage that says when a rate applies, or that is a share of something other than the fund's assets.
_THRESHOLD = re.compile(r"(?:收益率?|增长率|基准|R\w?)[^,费]{0,10}$|[<>≤≥]=?-?$")
_OTHER_CHARGE = re.compile("申购费|赎回费|认购费|业绩报酬|顾问费|风险准备金|增值税|运营管理费|境外托管|担保费|保证费")
_CONDITION = re.compile(
    r"[若如当](?!下|年|[日天])|[时的],|以[上下内]|超过|不足|未满|[低高大小]于|期[内间]|[之日]起|固定|或有|超额|基[础本]管理|浮动|情形|档|转[型换]"
)
_BASE = re.compile(
    r"(?:按照?|以)([^,]{2,70}?(?:净值|净资产|余额|部分|收入|规模|金额))(?:\([^()]*\))?的?(?:为基[数础],?按?)?$"
)


@dataclass(frozen=True, slots=True)
class Rate:
    kind: str
    share_class: str | None
    value: Decimal
    evidence: Evidence
    in_formula: bool = False
    base: str | None = None
    condition: str | None = None


class FeeNames:
    def __init__(self, rules: dict[str, FeeRule]) -> None:
        self._patterns = {
            kind: compile_pattern(f"(?:{'|'.join(rule.names)})(?!(?:收入)?中)") for kind, rule in rules.items()
        }

    def find(self, text: str) -> list[tuple[int, str]]:
        """Each fee that the text names, with its place, in order."""
        return sorted(
            (match.start(), kind) for kind, pattern in self._patterns.items() for match in pattern.finditer(text)
        )

    def all_in(self, text: str) -> tuple[str, ...]:
        return tuple(kind for _, kind in self.find(text))

    def last(self, text: str) -> str | None:
        return next(reversed(self.all_in(text)), None)


def find_rates(reading: Reading, names: FeeNames) -> tuple[list[Rate], set[int]]:
    """The rates, and the starts of all the percentages that were understood, thresholds too."""
    rates: list[Rate] = []
    understood: set[int] = set()
    for is_table, run in groupby(reading.about("fees"), key=lambda sentence: sentence.paragraph.kind == "row"):
        sentences = list(run)
        if is_table:
            rates += _table_rates(reading, names, sentences, understood)
        else:
            rates += [rate for sentence in sentences for rate in _sentence_rates(reading, names, sentence, understood)]
    return rates, understood | {rate.evidence.value_span[0] for rate in rates if rate.evidence.value_span}


def _sentence_rates(reading: Reading, names: FeeNames, sentence: Sentence, understood: set[int]) -> Iterator[Rate]:
    percents: list[Quantity] = []
    for quantity in reading.quantities_in(sentence.start, sentence.end):
        before, after = reading.shape[sentence.start : quantity.start], reading.shape[quantity.end : sentence.end]
        if quantity.kind != "percent":
            continue
        if _THRESHOLD.search(before) and not re.match("的?年?费率", after) and "业绩报酬" not in sentence.shape:
            understood.add(quantity.start)
        elif Decimal(quantity.value) <= _DEAREST and (_RATE_BEFORE.search(before) or _RATE_AFTER.match(after)):
            percents.append(quantity)
    for index, quantity in enumerate(percents):
        kind = _kind(reading, names, sentence, quantity, index, len(percents))
        if kind is None:
            continue
        since = percents[index - 1].end if index else sentence.start
        in_formula = bool(re.search("=.*[×*]", reading.shape[sentence.start : quantity.end + 1]))
        base = _BASE.search(reading.shape, since, quantity.start)
        classes = _classes(reading, sentence, since, quantity, in_formula)
        if "分别" in sentence.shape and len(listed := _class_list(sentence.shape.partition("分别")[0])) == len(
            percents
        ):
            classes = [listed[index]]
        conditional = not in_formula and _CONDITION.search(reading.shape, sentence.start, quantity.start)
        for share_class in classes or [None]:
            yield Rate(
                kind,
                share_class,
                Decimal(quantity.value),
                reading.evidence(sentence, quantity),
                in_formula,
                base=reading.words(*base.span(1)) if base else None,
                condition=_condition(reading, since, quantity.start) if conditional else None,
            )


def _kind(
    reading: Reading, names: FeeNames, sentence: Sentence, quantity: Quantity, index: int, count: int
) -> str | None:
    before = reading.shape[sentence.start : quantity.start]
    phrase_after = re.split("[,;。]", reading.shape[quantity.end : sentence.end])[0]
    listed = names.find(before.partition("分别")[0])
    if "分别" in before and len(listed) == count:
        return listed[index][1]
    if re.match(r"[^、和]{0,8}(?:计提|收取|确认|支付)|的?年?(?:[管托销]|指数)", phrase_after) and (
        named := names.find(phrase_after[:16])
    ):
        return named[0][1]
    if _OTHER_CHARGE.search(phrase_after[:12]):
        return None
    # The nearest charge that is named before the rate owns it, in this sentence or above it.
    for text in (before, _legend(reading, sentence), reading.lead_in(sentence, quantity.start)):
        named = names.find(text)
        others = [match.end() for match in _OTHER_CHARGE.finditer(blank(_BRACKETS, text))]
        if others and (not named or others[-1] > named[-1][0]):
            return None
        if named:
            return named[-1][1]
    return None


def _legend(reading: Reading, sentence: Sentence) -> str:
    """The line under a formula that says what it computes: H为每日应计提的托管费."""
    legend = re.compile(r"\n(?:其中[,:]?\n?)?[A-Z]\w?[为:][^\n]*").match(reading.shape, sentence.paragraph.end)
    return legend[0] if legend and sentence.paragraph.kind == "formula" else ""


def _class_list(text: str) -> list[str]:
    return list(dict.fromkeys(_CLASS.findall(text)))


def _classes(reading: Reading, sentence: Sentence, since: int, quantity: Quantity, in_formula: bool) -> list[str]:
    if in_formula:
        named = _class_list(_legend(reading, sentence))
        return named if len(named) == 1 else []
    phrases = [
        phrase
        for phrase in reading.shape[since : quantity.start].split(",")
        if not re.search("不(?:再)?(?:收|计提)|[升降]级", phrase)
    ]
    for text in [*reversed(phrases), *reversed([title for title in reading.headings(sentence) if len(title) < 30])]:
        if named := _class_list(text):
            return named
    return []


def _condition(reading: Reading, start: int, end: int) -> str:
    comma = reading.folded.rfind(",", start, end)
    return reading.words(start, comma if comma > start else end)


def _table_rates(reading: Reading, names: FeeNames, sentences: list[Sentence], understood: set[int]) -> Iterator[Rate]:
    """A cell's fee and class are named in its own words, in its column's heading or in its row."""
    rows = list({sentence.paragraph.start: sentence for sentence in sentences}.values())
    header = reading.shape[rows[0].paragraph.start : rows[0].paragraph.end].split("\t")
    above = reading.lead_in(rows[0], rows[0].paragraph.start)
    for row in rows:
        start, end = row.paragraph.start, row.paragraph.end
        above += "\n" + reading.shape[start:end].partition("\t")[0]  # a merged first cell is named only once
        for cell in re.compile("[^\t]+").finditer(reading.shape, start, end):
            column = reading.shape.count("\t", start, cell.start())
            heading = header[column] if column < len(header) and row is not rows[0] else ""
            left = reading.shape[start : cell.start()]
            for value, span in _cell_values(reading, cell, heading):
                own = reading.shape[cell.start() : span[0]]
                if _THRESHOLD.search(own) or re.search("收益率|情形|条件", heading):
                    understood.add(span[0])
                    continue
                kind = names.last(own) or names.last(heading) or names.last(left) or names.last(above)
                if kind is None or _OTHER_CHARGE.search(heading + left):
                    continue
                classes = (
                    _class_list(compile_pattern("<percent>").split(own)[-1])
                    or _class_list(heading)
                    or _class_list(left)
                )
                tier = left if _CONDITION.search(left) or re.search("[<>≤≥]", left) else ""
                for share_class in classes or [None]:
                    condition = reading.words(start, cell.start()).replace("\t", " ") if tier else None
                    yield Rate(
                        kind, share_class, value, reading.agreement.evidence(start, end, span), condition=condition
                    )


def _cell_values(reading: Reading, cell: re.Match[str], heading: str) -> list[tuple[Decimal, tuple[int, int]]]:
    if "%" in heading and re.fullmatch(r"[0-9]\.[0-9]{1,4}", cell[0]):
        return [(Decimal(cell[0]), cell.span())]
    return [(Decimal(q.value), (q.start, q.end)) for q in reading.quantities_in(*cell.span()) if q.kind == "percent"]
