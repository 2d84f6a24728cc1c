"""Name the bounds of the supervision chapter, and gather those that are stated twice."""

import re
from bisect import bisect_left
from collections import defaultdict
from itertools import groupby
from typing import Any, Literal

from rapidfuzz import fuzz

from ..schema import Limit
from .bounds import Bound, find_bounds, find_rating_floors, is_passing
from .reading import Reading, Sentence, compile_pattern
from .rulebook import LimitRule

_ALL_FUNDS = re.compile(
    r"管理人(?:所?管理|旗下)[^,]{0,24}(?:全部|所有|其他|各)|(?:全部|所有)的?(?:开放式|证券投资|货币市场|公募)?(?:基金(?!资产|财产|份额)|投资组合)"
)
_AT_CUSTODIAN = re.compile(r"托管人[处所]?托管|托管于本?(?:基金)?托管人|(?:仅限|限于)[^,]{0,8}其托管")
_PERIOD = re.compile(r"(?<!处于)(非开放|开放|封闭)(?:运作)?期(?![^,]{0,6}(?:开始|结束)?[前后])")
_EXEMPTION = compile_pattern(
    r"(?P<bracketed>\([^()]*除外\))|(?:^|(?<=,))(?:但[^;。]{0,80}?|(?:(?:(?![,;。])<plain>){2,60},)??[^,;。]*)(?:不受[^,;。]*限制|除外|不在此限|不受此限)"
)
_PAIRED = compile_pattern("<percent>[、和及]<percent>")
_BASES: dict[Any, str] = {
    "non_cash_assets": "非现金",
    "issue": "该(?!基金资产|基金净)|其|被投资|发行|规模|总份额|总量",
    "net_assets": "净值|净资产",
    "stock_assets": "股票",
    "bond_assets": "债券(?:总市值|资产|市值)",
    "total_assets": "基金的?[总]?[资财]产|总资产|资产总值|^的?资产",
    "other": ".",
}
_MOST_BOUNDS_IN_AN_ITEM = 20
_BROAD_KINDS = ("other", "theme", "credit_bond")
_SAME_SUBJECT = 85  # how alike the words of two bounds of a broad kind must be, to be one bound stated twice


def find_limits(reading: Reading, rules: dict[str, LimitRule]) -> tuple[list[Limit], set[int]]:
    """The limits, and the starts of the percentages that were understood."""
    limits: list[Limit] = []
    understood: set[int] = set()
    for _, run in groupby(reading.about("supervision"), key=lambda sentence: sentence.paragraph):
        sentences = list(run)
        bounds = find_bounds(reading, sentences)
        for bound, exemptions in zip(bounds, _exemptions(reading, sentences, bounds), strict=True):
            kind = _kind(reading, bound, rules)
            if kind != "other" or bound.values[0].kind == "percent" or "期限" in bound.subject:
                limits.append(_limit(reading, bound, kind, exemptions))
                understood.update(quantity.start for quantity in bound.values)
        for sentence in sentences:
            limits += _rating_limits(reading, sentence)
            quantities = reading.quantities_in(sentence.start, sentence.end)
            understood.update(quantity.start for quantity in quantities if is_passing(reading, sentence, quantity))
    return _gathered(limits), understood


def _kind(reading: Reading, bound: Bound, rules: dict[str, LimitRule]) -> str:
    if "分别" in bound.subject and re.search("[、和及与]", bound.subject) and _PAIRED.search(bound.sentence.shape):
        return "other"  # 甲、乙分别不超过20%和30%: which value bounds what is left to the reader
    value = bound.values[0]
    lead_in = reading.lead_in(bound.sentence, value.start).replace("\n", " ")
    all_funds = _holder(reading, bound) != "fund"
    for kind, rule in rules.items():
        if (
            rule.quantity == value.kind
            and rule.all_funds in (None, all_funds)
            and any(compile_pattern(words).search(bound.subject) for words in rule.subject)
            and not any(compile_pattern(words).search(bound.subject) for words in rule.unless)
            and (rule.base is None or compile_pattern(rule.base).search(bound.base))
            and (rule.near is None or compile_pattern(rule.near).search(lead_in))
        ):
            return kind
    return "other"


def _holder(reading: Reading, bound: Bound) -> Literal["fund", "manager_funds", "manager_funds_at_custodian"]:
    if not _ALL_FUNDS.search(bound.subject):
        return "fund"
    return "manager_funds_at_custodian" if _AT_CUSTODIAN.search(bound.sentence.shape) else "manager_funds"


def _period(reading: Reading, sentence: Sentence, end: int) -> Literal["open", "closed"] | None:
    """The period that the sentence last named, or else the one that its list is headed by."""
    own = re.sub(r"\([^()]*\)|[^,]*不受[^,]*", "", reading.shape[sentence.start : end])
    if own.startswith("其中"):
        own = reading.shape[sentence.paragraph.start : sentence.start].rstrip(";。").rpartition(";")[2] + own
    headings = [
        heading
        for heading in reading.headings(sentence)
        if heading.endswith(":") and len(set(_PERIOD.findall(heading))) == 1
    ]
    named = _PERIOD.findall(" ".join([*headings, own]))
    return None if not named else "open" if named[-1] == "开放" else "closed"


def _limit(reading: Reading, bound: Bound, kind: str, exemptions: list[str]) -> Limit:
    value = bound.values[0]
    base = next((name for name, words in _BASES.items() if re.search(words, bound.base.strip("的"))), None)
    return Limit(
        kind=kind,
        min=bound.min,
        max=bound.max,
        unit=value.unit or "times",
        period=_period(reading, bound.sentence, value.start),
        base=base if value.kind == "percent" else None,
        holder=_holder(reading, bound),
        subject=bound.words,
        condition=bound.condition,
        exemptions=tuple(exemptions),
        evidence=tuple(reading.evidence(bound.sentence, quantity) for quantity in bound.values),
    )


def _exemptions(reading: Reading, sentences: list[Sentence], bounds: list[Bound]) -> list[list[str]]:
    """For each bound of a paragraph: those in brackets before its value, and those after it up to the next bound.

    One that follows the last bound and speaks of the limits above covers them all.
    """
    found: list[list[str]] = [[] for _ in bounds]
    values = [bound.values[0].start for bound in bounds]
    for sentence in sentences if bounds else ():
        for match in _EXEMPTION.finditer(sentence.shape):
            start, end = sentence.start + match.start(), sentence.start + match.end()
            following = bisect_left(values, start)
            if match["bracketed"] and following < len(bounds) and bounds[following].sentence is sentence:
                owners = [following]
            elif following == len(bounds) and re.search("[前上]述|此条|本[条项款]", match[0]):
                owners = range(max(0, following - _MOST_BOUNDS_IN_AN_ITEM), following)
            else:
                owners = [following - 1] if following and bisect_left(values, end) == following else []
            for owner in owners:
                found[owner].append(
                    reading.words(start, end).strip("()（）") if match["bracketed"] else reading.words(start, end)
                )
    return found


def _rating_limits(reading: Reading, sentence: Sentence) -> list[Limit]:
    kind = "abs_rating" if "资产支持证券" in sentence.shape and "信用债" not in sentence.shape else "rating"
    return [
        Limit(
            kind=kind,
            unit="rating",
            rating=rating,
            base=None,
            subject=reading.words(sentence.start, sentence.end),
            evidence=(reading.evidence(sentence, span),),
        )
        for rating, span in find_rating_floors(reading, sentence)
        if not compile_pattern("<percent>").search(sentence.shape)
    ]


def _identity(limit: Limit) -> tuple[object, ...]:
    return limit.kind, limit.min or None, limit.max, limit.unit, limit.rating, limit.period, limit.base, limit.condition


def _gathered(limits: list[Limit]) -> list[Limit]:
    """One limit for each bound, however often it is stated."""
    groups: list[list[Limit]] = []
    latest: dict[tuple[object, ...], list[list[Limit]]] = defaultdict(list)
    for limit in limits:
        alike = latest[_identity(limit)]
        home = next((group for group in alike[-_MOST_BOUNDS_IN_AN_ITEM:] if _same_subject(group[0], limit)), None)
        if home is None:
            alike.append(home := [])
            groups.append(home)
        home.append(limit)
    return [
        group[0].model_copy(
            update={
                "evidence": tuple(evidence for limit in group for evidence in limit.evidence),
                "exemptions": tuple(dict.fromkeys(words for limit in group for words in limit.exemptions)),
            }
        )
        for group in groups
    ]


def _same_subject(first: Limit, second: Limit) -> bool:
    return first.kind not in _BROAD_KINDS or fuzz.partial_ratio(first.subject, second.subject) >= _SAME_SUBJECT
