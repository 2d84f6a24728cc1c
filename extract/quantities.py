"""The one grammar of quantities: percentages, periods, times of day, sums of money and counts.

It reads folded text, and takes a numeral only together with its unit, so that 一致 holds no number.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ..schema.base import Unit
from .numerals import CHINESE, NUMBER, parse_number

QuantityKind = Literal["percent", "fraction", "period", "time", "money", "count", "date"]


@dataclass(frozen=True, slots=True)
class Quantity:
    kind: QuantityKind
    start: int
    end: int
    value: Decimal | str
    """The upper end of a range. A time is "15:00", a date "2025-11", a fraction its percentage."""
    unit: Unit | None = None
    low: Decimal | None = None
    """The lower end of a range."""
    day: str | None = None
    """"T" or "T+3", where a time of day names its day."""


PERIOD_UNITS: dict[str, Unit] = {
    "工作小时": "working_hour",
    "工作时": "working_hour",
    "小时": "hour",
    "工作日": "working_day",
    "营业日": "working_day",
    "交易日": "trading_day",
    "自然日": "day",
    "日历日": "day",
    "日": "day",
    "天": "day",
    "月": "month",
    "年": "year",
}
_SCALES = {"百": Decimal(1), "千": Decimal("0.1"), "万": Decimal("0.01")}
_TO = "(?:-{1,2}|~|至|到)"
_SMALL = r"(?:\d{1,2}|[一二两三四五六七八九十]{1,3})"
_UNIT = "|".join(PERIOD_UNITS)

_FORMS = {
    "date": rf"(?P<year>(?:19|20)\d\d|[一二][〇零O0九][〇零O0一二三四五六七八九]{{2}})年"
    rf"(?:(?P<month>{_SMALL})月(?:(?P<dom>{_SMALL})日)?)?",
    "day_of_year": rf"{_SMALL}月{_SMALL}[日号]",
    "time": (
        r"(?:(?P<day>T(?:[+-]\d{1,2})?)日?\)?的?)?(?P<half>上午|中午|下午|晚上|晚间)?"
        rf"(?:(?P<hour>[012]?\d):(?P<minute>[0-5]\d)(?!\d)(?::00)?[时点]?|(?P<oclock>{_SMALL})[点时](?:(?P<past>{_SMALL})分|(?P<thirty>半)|整)?"
        r"(?(half)|(?=[之以]?[前后]|止|为止)))"
    ),
    "settlement_day": r"T[+-](?P<offset>\d{1,2})(?:个?(?P<offset_unit>工作日|交易日)|日)",
    "percent": rf"(?:(?P<low>{NUMBER})%?{_TO})?(?P<percent>{NUMBER})(?P<sign>[%‰])",
    "spoken": rf"(?:百分之(?P<spoken_low>{NUMBER}){_TO})?(?P<scale>[百千万])分之(?P<parts>{NUMBER})",
    "fraction": rf"(?P<below>{_SMALL})分之(?P<above>{_SMALL})|(?P<top>[1-9])/(?P<bottom>[2-9])(?![\d/])",
    "money": rf"(?P<money>{NUMBER})(?P<big>[万亿]{{0,2}})"
    rf"(?:(?:人民币)?[元圆]|人民币|(?<=[万亿])(?![美港欧日份股\d{CHINESE}]))",
    "period": (
        rf"(?:(?P<first>{NUMBER}){_TO})?(?P<length>{NUMBER}|半)(?:\({NUMBER}\))?(?P<ge>个)?(?P<and_half>半)?"
        rf"(?P<unit>{_UNIT}|周|星期|分钟)"
    ),
    "count": rf"(?P<count>{NUMBER})(?:\({NUMBER}\))?(?P<counted>份(?!额)|次|位|倍)",
}
# The look-ahead lets the search pass over ordinary characters at once; the look-behind keeps it out of a number.
_QUANTITY = re.compile(
    rf"(?=[\d{CHINESE}半T上中下晚])(?<!\d)(?<!\d\.)(?:"
    + "|".join(f"(?P<is_{name}>{form})" for name, form in _FORMS.items())
    + ")",
    re.ASCII,
)
# 前一日, 下一个工作日 and 第5个工作日 name a day, and 上半年 a half of the year: they are no lengths of time.
_NAMES_A_DAY = re.compile(r"(?:(?<!提)(?<!之)前|上|下|同|每|任|任何|任意|最后|最近|某|次|唯|统|单)$")


def find_quantities(folded: str) -> list[Quantity]:
    found = (_READERS[match.lastgroup or ""](match) for match in _QUANTITY.finditer(folded))
    return [quantity for quantity in found if quantity]


def _number(match: re.Match[str], group: str) -> Decimal | None:
    return parse_number(match[group]) if match[group] else None


def _date(match: re.Match[str]) -> Quantity | None:
    year = _number(match, "year") if match["year"].isdigit() else parse_number(re.sub("[O0]", "〇", match["year"]))
    parts = [year, *(_number(match, group) for group in ("month", "dom") if match[group])]
    if None in parts:
        return None
    return Quantity("date", *match.span(), "-".join(f"{int(part or 0):02}" for part in parts))


def _time(match: re.Match[str]) -> Quantity | None:
    hour = _number(match, "hour" if match["hour"] else "oclock")
    minute = _number(match, "minute") or _number(match, "past") or (30 if match["thirty"] else 0)
    if hour is None or hour > 24 or minute > 59:
        return None
    if hour < 12 and (match["half"] in ("下午", "晚上", "晚间") or (match["half"] == "中午" and hour < 3)):
        hour += 12
    start = match.start("half" if match["half"] else "hour" if match["hour"] else "oclock")
    return Quantity("time", start, match.end(), f"{int(hour):02}:{int(minute):02}", day=match["day"])


def _settlement_day(match: re.Match[str]) -> Quantity:
    """T+2 counts working days unless it says otherwise, as fund contracts define it."""
    unit = PERIOD_UNITS[match["offset_unit"] or "工作日"]
    return Quantity(
        "period", *match.span(), Decimal(match["offset"]), unit, day=match[0][: match.end("offset") - match.start()]
    )


def _percent(match: re.Match[str]) -> Quantity | None:
    value, low = _number(match, "percent"), _number(match, "low")
    if value is None:
        return None
    scale = 10 if match["sign"] == "‰" else 1
    return Quantity("percent", *match.span(), value / scale, "percent", None if low is None else low / scale)


def _spoken(match: re.Match[str]) -> Quantity | None:
    parts = _number(match, "parts")
    if parts is None:
        return None
    return Quantity("percent", *match.span(), parts * _SCALES[match["scale"]], "percent", _number(match, "spoken_low"))


def _fraction(match: re.Match[str]) -> Quantity | None:
    above = _number(match, "above") or _number(match, "top")
    below = _number(match, "below") or _number(match, "bottom")
    if not above or not below:
        return None
    return Quantity("fraction", *match.span(), round(100 * above / below, 4), "percent")


def _money(match: re.Match[str]) -> Quantity | None:
    value = _number(match, "money")
    # After a character that was lost in decoding, what is left is only the tail of the sum.
    if value is None or re.search("[?\ufffd万亿]", match.string[max(0, match.start() - 1) : match.start()]):
        return None
    return Quantity(
        "money", *match.span(), value * 10 ** (4 * match["big"].count("万") + 8 * match["big"].count("亿")), "yuan"
    )


def _is_length_of_time(match: re.Match[str]) -> bool:
    length, word = match["length"], match["unit"]
    before = match.string[max(0, match.start() - 2) : match.start()]
    after = match.string[match.end() : match.end() + 1]
    if before.endswith("第") or (word == "年" and after in ("度", "报", "化")):
        return False
    if length == "半":
        return not _NAMES_A_DAY.search(before) and after not in ("终", "结", "末")
    if after == "内" or (before.endswith("下") and after in ("前", "及")):  # 下一工作日前 allows one day
        return True
    return not (length == "一" and _NAMES_A_DAY.search(before)) and not (word == "月" and not match["ge"])


def _period(match: re.Match[str]) -> Quantity | None:
    length, word = match["length"], match["unit"]
    value = Decimal("0.5") if length == "半" else parse_number(length)
    if value is None or not _is_length_of_time(match):
        return None
    value += Decimal("0.5") if match["and_half"] else 0
    if word in ("周", "星期"):
        return (
            None if match.string.startswith("年", match.end()) else Quantity("period", *match.span(), value * 7, "day")
        )
    if word == "分钟":
        return Quantity("period", *match.span(), round(value / 60, 4).normalize(), "hour")
    if length == "半" and word == "年":
        return Quantity("period", *match.span(), Decimal(6), "month")
    return Quantity("period", *match.span(), value, PERIOD_UNITS[word], _number(match, "first"))


def _count(match: re.Match[str]) -> Quantity | None:
    value = _number(match, "count")
    if value is None or match.string.startswith(("次性", "位于"), match.end() - 1):
        return None
    return Quantity("count", *match.span(), value)


_READERS: dict[str, Callable[[re.Match[str]], Quantity | None]] = {
    "is_date": _date,
    "is_day_of_year": lambda match: Quantity("date", *match.span(), "-".join(_month_and_day(match[0]))),
    "is_time": _time,
    "is_settlement_day": _settlement_day,
    "is_percent": _percent,
    "is_spoken": _spoken,
    "is_fraction": _fraction,
    "is_money": _money,
    "is_period": _period,
    "is_count": _count,
}


def _month_and_day(text: str) -> list[str]:
    return [f"{int(parse_number(part) or 0):02}" for part in text[:-1].split("月")]
