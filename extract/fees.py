"""Each fee in full, and the headline fee terms that follow from them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import Literal

from ..schema import Fee, Period, Term
from .rates import FeeNames, Rate, find_rates
from .reading import Reading, Sentence, compile_pattern
from .rulebook import FeeRule
from .terms import ABSENT, Candidate, decide

_ALWAYS_LISTED = ("management", "custody", "sales_service")
_PAYMENT = compile_pattern(
    r"(?:[次下每](?:一?个)?(?:月|季度?|年)|月末|月初|月结束|[次下]<period>)[^,]{0,10}?<value>", "period"
)
_PAYS = re.compile("[付支划]|扣[收除]|[收提]取")
_CYCLES: dict[str, Literal["monthly", "quarterly", "yearly"]] = {"月": "monthly", "季": "quarterly", "年": "yearly"}
_EXCLUDES = re.compile(
    r"(?:扣除|减去|剔除)(?P<a>[^,。;]{4,60}?)(?=后|[,。;(]|$)|(?<![扣剔])除(?P<b>[^,。;]{4,40}?)以?外的"
)
_POINTER = re.compile(
    r"(?:按照?|依[照据]?|根据|见|适用|以)[^,]{0,14}基金合同[^,]{0,16}(?:计提|支付|执行|办理|收取|为准|》[。;]|[约规]定[。;]?$)"
)


@dataclass(frozen=True, slots=True)
class _Remark:
    """A sentence of the fees chapter, with the fees that it is about."""

    sentence: Sentence
    kinds: tuple[str, ...]


def find_fees(reading: Reading, rules: dict[str, FeeRule]) -> tuple[list[Fee], dict[str, Term], set[int]]:
    """The fees, the `fee.*` terms, and the starts of the percentages that were understood."""
    names = FeeNames(rules)
    rates, understood = find_rates(reading, names)
    remarks = list(_remarks(reading, names))
    fees: list[Fee] = []
    terms: dict[str, Term] = {}
    for kind in rules:
        about = [remark.sentence for remark in remarks if kind in remark.kinds]
        groups, disagreeing = _group([rate for rate in rates if rate.kind == kind])
        fees += [_fee(reading, group, about) for group in groups]
        if groups:
            chosen = disagreeing or [rate for group in groups for rate in group]
            terms[f"fee.{kind}"] = decide(
                [Candidate(r.value, "percent", r.evidence) for r in chosen], "agree" if disagreeing else "highest"
            )
        elif kind in _ALWAYS_LISTED:
            terms[f"fee.{kind}"] = _pointer(reading, names, kind, rates)
    payments = _payments(reading, [remark.sentence for remark in remarks if "custody" in remark.kinds], "月")
    unstated = terms["fee.custody"] if terms["fee.custody"].status == "deferred" else _payment_pointer(reading)
    terms["fee.payment"] = decide(payments, "agree") if payments else unstated
    return fees, terms, understood


def _remarks(reading: Reading, names: FeeNames) -> Iterator[_Remark]:
    """A sentence that names no fee is about those last named in its clause, or else above it, or else about all."""
    for _, sentences in groupby(reading.about("fees"), key=lambda sentence: sentence.paragraph.clause):
        kinds: tuple[str, ...] = ()
        for sentence in sentences:
            kinds = names.all_in(sentence.shape) or kinds
            above = (names.all_in(heading) for heading in reversed(reading.headings(sentence)))
            yield _Remark(sentence, kinds or next(filter(None, above), _ALWAYS_LISTED))


def _group(rates: list[Rate]) -> tuple[list[list[Rate]], list[Rate]]:
    """One fee's rates, gathered by class and tier; and those that give two values for one thing."""
    groups: list[list[Rate]] = []
    for rate in sorted(rates, key=lambda rate: rate.in_formula):
        if rate.in_formula:
            before = [group for group in groups if group[0].evidence.start <= rate.evidence.start] or groups
            fitting = [group for group in before if rate.share_class in (None, group[0].share_class)] or before
            home = next(
                (group for group in reversed(fitting) if group[0].value == rate.value), fitting[-1] if fitting else None
            )
            if home and home[0].value != rate.value and (home[0].in_formula or home[0].condition):
                home = None
        else:
            alike = [group for group in groups if group[0].share_class == rate.share_class]
            home = next((group for group in alike if _same_tier(group[0], rate)), None)
        if home:
            home.append(rate)
        else:
            groups.append([rate])
    return groups, [rate for group in groups if len({rate.value for rate in group}) > 1 for rate in group]


def _same_tier(first: Rate, second: Rate) -> bool:
    if first.condition and second.condition:
        return (first.condition, first.value) == (second.condition, second.value)
    return first.value == second.value or not (first.condition or second.condition)


def _fee(reading: Reading, group: list[Rate], about: list[Sentence]) -> Fee:
    first = group[0]
    text = "\n".join(sentence.shape for sentence in about)
    cycle = re.search("[按每]([月季年])度?(?:支付|结算|收取|支取)", text)
    payments = _payments(reading, about, "")
    return Fee(
        kind=first.kind,
        share_class=first.share_class,
        rate=first.value,
        base=max((rate.base for rate in group if rate.base), key=len, default=None),
        excludes=_excluded(reading, about),
        condition=first.condition,
        accrual="daily" if re.search("[每逐按]日(?:应)?(?:计提|计算|累计)", text) else None,
        paid=_CYCLES[cycle[1]] if cycle else None,
        payment=next(
            (Period(value=Decimal(p.value), unit=p.unit, evidence=(p.evidence,)) for p in payments if p.unit), None
        ),
        formula_rate=next((rate.value for rate in group if rate.in_formula), None),
        evidence=tuple(rate.evidence for rate in group),
    )


def _excluded(reading: Reading, about: list[Sentence]) -> str | None:
    for sentence in about:
        if "净值" in sentence.shape and (match := _EXCLUDES.search(sentence.shape)):
            return reading.words(*(sentence.start + at for at in match.span(match.lastgroup or 0)))
    return None


def _payments(reading: Reading, sentences: list[Sentence], cycle: str) -> list[Candidate]:
    found: list[Candidate] = []
    for sentence in sentences:
        for match in _PAYMENT.finditer(sentence.shape):
            if cycle in reading.folded[
                sentence.start + match.start() : sentence.start + match.start("value")
            ] and _PAYS.search(sentence.shape):
                quantity = reading.quantities_in(sentence.start + match.start("value"), sentence.end)[0]
                found.append(Candidate(quantity.value, quantity.unit, reading.evidence(sentence, quantity)))
    return found


def _pointer(reading: Reading, names: FeeNames, kind: str, rates: list[Rate]) -> Term:
    """A fee without a rate is left to the fund contract if it is named there, or if the fees in general are."""
    for sentence in reading.about("fees"):
        named = names.all_in(sentence.shape)
        general = not named and "费" in sentence.shape and not any(rate.kind == "management" for rate in rates)
        if _POINTER.search(sentence.shape) and (
            general or (kind in named and not re.search("复核|[之以]外", sentence.shape))
        ):
            return Term(status="deferred", evidence=(reading.evidence(sentence),))
    return ABSENT


def _payment_pointer(reading: Reading) -> Term:
    for sentence in reading.about("fees"):
        if re.search("支付(?:方式|时间)", sentence.shape) and _POINTER.search(sentence.shape):
            return Term(status="deferred", evidence=(reading.evidence(sentence),))
    return ABSENT
