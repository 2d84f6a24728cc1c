"""Parse a sentence's bounds as holder, subject, comparator, value, base and condition. Naming them comes later."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

from .quantities import Quantity
from .reading import Reading, Sentence, blank, compile_pattern
from .rule_files import rule_data

_COMPARATOR = re.compile(
    r"(?P<max>不(?:得|应当?|能|可|会|宜)?(?:超[过出]|[高大多长]于)|最[高多长](?:期限|比例)?(?:为|可达)?|至多|上限(?:为|是)?|低于或等于|≤)"
    r"|(?P<min>不(?:得|应当?|能|可)?[低少小短]于|最[低少](?:比例)?为?|至少(?:为|达到|保持)?|下限(?:为|是)?|≥)"
)
_UPPER_AFTER = re.compile(r"(?:\([^()]*\))?(?:[及或]?以[内下]|之内|为[上]?限)")
_LOWER_AFTER = re.compile(r"(?:\([^()]*\))?[及或]?以上")
_SHARE_OF = re.compile(r"占(?!比|用)(?P<base>[^,占]{2,24}?)(?:的?(?:比[例重]|$)|为)")
_RANGE_BASE = re.compile(r"(?:为|是|在|以|持有|保持)(?P<base>(?:(?!持有)[^,为以在]){0,20}?(?:资产|净值|市值|规模))的?$")
_BRACKETS = re.compile(r"\((?!轧差)[^()]*\)")
# Words around a subject that name things which are not bounded.
_ASIDES = re.compile(
    r"在?扣除[^,]*?保证金[^,]{0,3}后|[^,]*(?:不受|不包[括含])[^,]*,|除[^,]{2,80}?外,|[^,]*(?:应当?|须)(?:遵[守循]|符合)[^,:]*[:,]|^[如若][^,]*,|[^,]*[时的],(?=.{6})"
)
_FILLER = re.compile(
    r"本?基金|[且并但则也亦均其中的在为内,:()]|同时|合计|投资|比例|市值|应当?|(?:开放|封闭)(?:运作)?期间?|任何|每个|交易日|日终"
)
_RATING_FLOOR = re.compile(
    r"(?:不得?低于[^,A-C]{0,16}(?P<a>[A-C]{1,3}[+-]?)"
    r"|(?P<b>(?<![A-Z])[A-C]{1,3}[+-]?)级?(?:\([^()]*\))?[及或]?以上)(?![A-Z类\d])"
)
_CONDITION = re.compile(r"(?:当|如果?|若|前(?:10|十))[^;。]{4,80}?(?:时|的),")


@dataclass(frozen=True, slots=True)
class Bound:
    sentence: Sentence
    values: tuple[Quantity, ...]
    min: Decimal | None
    max: Decimal | None
    subject: str
    """What is bounded, as shape and without asides: for naming it."""
    words: str
    """The same in the document's words: for showing it."""
    base: str
    condition: str | None


@cache
def _passing() -> tuple[re.Pattern[str], re.Pattern[str]]:
    data = rule_data("limits")["passing"]
    return compile_pattern("|".join(data["before"])), compile_pattern("|".join(data["after"]))


def is_passing(reading: Reading, sentence: Sentence, quantity: Quantity) -> bool:
    """The percentage is a condition or a description, and bounds nothing."""
    before, after = _passing()
    lead = reading.shape[max(sentence.start, quantity.start - 120) : quantity.start]
    return bool(before.search(lead) or after.match(reading.shape, quantity.end, sentence.end))


def find_bounds(reading: Reading, sentences: list[Sentence]) -> list[Bound]:
    """The bounds of one paragraph. A bound without a subject takes that of the one before."""
    bounds: list[Bound] = []
    for sentence, quantity in ((s, q) for s in sentences for q in reading.quantities_in(s.start, s.end)):
        if quantity.kind not in ("percent", "period", "money", "count") or is_passing(reading, sentence, quantity):
            continue
        bound = _bound(reading, sentence, quantity, bounds[-1] if bounds else None)
        if bound is None:
            continue
        if bounds and _closes_range(bounds[-1], bound):
            last = bounds.pop()
            bound = replace(
                last,
                values=last.values + bound.values,
                min=_either(last.min, bound.min),
                max=_either(last.max, bound.max),
            )
        bounds.append(bound)
    return bounds


def _either(first: Decimal | None, second: Decimal | None) -> Decimal | None:
    return second if first is None else first


def _closes_range(last: Bound, bound: Bound) -> bool:
    """不低于60%，不高于95% is one limit."""
    opposite = (last.min is None, last.max is None) == (bound.max is None, bound.min is None)
    return (
        opposite
        and bound.sentence == last.sentence
        and bound.subject == last.subject
        and bound.base.rstrip("的") in ("", last.base.rstrip("的"))
    )


def _bound(reading: Reading, sentence: Sentence, quantity: Quantity, previous: Bound | None) -> Bound | None:
    shape, start = reading.shape, sentence.start
    if previous and previous.sentence == sentence:  # the rest of the last bound's phrase is its own
        start = _past_phrase(shape, previous.values[-1].end, quantity.start)
    lead = blank(_BRACKETS, shape[start : quantity.start])
    tail = re.split(r"[,;。]|\((?=其中)", shape[quantity.end : sentence.end])[0]
    phrase = lead.rfind(",") + 1
    comparator = next(reversed(list(_COMPARATOR.finditer(lead, phrase))), None)
    side = _side(quantity, comparator, lead[phrase:], tail, previous)
    if side is None:
        return None
    subject_end = comparator.start() if comparator else len(lead)
    base = lead[comparator.end() :].strip() if comparator else ""
    if not base.strip("的为") and (
        share := next(reversed([*_SHARE_OF.finditer(lead, 0, subject_end)]), None) or _RANGE_BASE.search(lead, phrase)
    ):
        base, subject_end = share["base"], min(subject_end, share.start())
    subject = blank(_ASIDES, lead[:subject_end])
    first = max(len(subject) - len(subject.lstrip(" ,(")), lead.rfind(":", 0, subject_end) + 1)
    words = re.sub(
        "^其中[,，]?|[,，]?(?:其市值|其公允价值|合计|应当?|均|都)$",
        "",
        reading.words(start + first, start + subject_end),
    )
    # 保持不低于…5%的现金, 不得持有…10%以上的证券: the subject follows the value.
    if follows := re.match(r"(?:以上)?(?:的|具有)(?P<what>.{2,})|以上(?P<rest>.*投资于.+)", tail):
        subject += (lead[subject_end:] if not comparator else "") + tail
        words = reading.words(quantity.end + follows.start(follows.lastgroup or 0), quantity.end + len(tail))
        base = base or tail.partition("投资")[0]
    subject = subject.replace(" ", "").strip(",(")
    if previous and not _FILLER.sub("", subject):
        subject, words, base = previous.subject, previous.words, base.strip("的为") or previous.base
    value = Decimal(quantity.value)
    return Bound(
        sentence,
        (quantity,),
        min=quantity.low if side == "range" else value if side == "min" else None,
        max=None if side == "min" else value,
        subject=subject,
        words=words,
        base=base.replace(" ", ""),
        condition=_condition(reading, sentence, quantity, previous),
    )


def _condition(reading: Reading, sentence: Sentence, quantity: Quantity, previous: Bound | None) -> str | None:
    """A threshold from which the bound holds, such as the largest holders' share. It reaches past a semicolon."""
    own = _CONDITION.search(reading.shape, sentence.start, quantity.start)
    if own and compile_pattern("<percent>").search(own[0]):
        return reading.words(*own.span())
    return (
        previous.condition if previous and "。" not in reading.shape[previous.values[-1].end : quantity.start] else None
    )


def _past_phrase(shape: str, start: int, end: int) -> int:
    stop = re.compile(r"[,(且]|并且").search(shape, start, end)
    return stop.start() if stop else start


def _side(
    quantity: Quantity, comparator: re.Match[str] | None, phrase: str, tail: str, previous: Bound | None
) -> str | None:
    if quantity.kind != "percent":
        # A period or a sum bounds the portfolio only after a comparator, and not where it describes or is a deadline.
        describes = re.match("的(?!现金)|[之以]?[内前]|但", tail) or "提前" in phrase
        return (
            comparator.lastgroup
            if comparator and not describes and len(comparator.string) - comparator.end() < 8
            else None
        )
    if quantity.low is not None:
        return "range"
    if comparator:
        return comparator.lastgroup
    if _LOWER_AFTER.match(tail):
        return "max" if re.search("不得|禁止|不能", phrase) else "min"
    if _UPPER_AFTER.match(tail):
        return "max"
    if previous and re.search("[为是]$|^[和及、]$", phrase):  # 封闭期不得超过200%，开放期为140%
        return "min" if previous.max is None else "max"
    return None


def find_rating_floors(reading: Reading, sentence: Sentence) -> Iterator[tuple[str, tuple[int, int]]]:
    """The lowest credit rating allowed, as in 评级为BBB以上 or 不低于AA+."""
    if re.search("评级|级别|等级", sentence.shape):
        for match in _RATING_FLOOR.finditer(reading.shape, sentence.start, sentence.end):
            yield match[match.lastgroup or 0], match.span(match.lastgroup or 0)
