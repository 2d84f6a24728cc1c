"""Values as people type them (`0.1`, `0.10%`, `20年`, `下午3点`), and as a term sheet shows them."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from ..extract.fold import fold
from ..extract.numerals import parse_number
from ..extract.quantities import Quantity, find_quantities

Kind = Literal["percent", "period", "time", "money", "count", "decimals", "date", "rating", "name", "city", "text"]

UNIT_WORDS = {
    "year": "年",
    "month": "个月",
    "day": "日",
    "working_day": "个工作日",
    "trading_day": "个交易日",
    "hour": "小时",
    "working_hour": "个工作小时",
}
EXPECTED: dict[Kind, str] = {
    "percent": "a percentage such as 0.1 or 0.10%",
    "period": "a length of time such as 20年 or 10个工作日",
    "time": "a time of day such as 15:00",
    "money": "a sum of yuan such as 5.2亿元",
    "count": "a whole number such as 4",
    "decimals": "a number of decimal places, from 1 to 8",
    "date": "a date such as 2026-03 or 2026年3月",
    "rating": "a credit rating such as AA+",
    "name": "a full name, in Chinese and on one line",
    "city": "a city such as 上海",
    "text": "some text on one line",
}
_LONGEST_PERIOD = 1000
_LARGEST_PERCENT = 1000
_LARGEST_COUNT = 1000
_MOST_DECIMALS = 8
_SUMS = (10**4, 10**15)  # a smaller capital is a sum whose 万 or 亿 was forgotten


@dataclass(frozen=True, slots=True)
class Value:
    amount: Decimal | str
    unit: str | None = None


def parse_value(typed: str, kind: Kind, unit: str | None = None) -> Value | None:
    """None where the words are no value of this kind. A bare number takes `unit`, the precedent's."""
    typed = typed.strip()
    if not typed or any(unicodedata.category(char) in ("Cc", "Cs", "Cn", "Zl", "Zp") for char in typed):
        return None
    if kind == "text":
        return Value(typed)
    if kind in ("name", "city"):
        words = re.sub(r"\s(?![A-Za-z])|(?<![A-Za-z])\s", "", typed)
        words = words.removesuffix("市") if kind == "city" else words
        return Value(words) if len(re.findall("[\u3400-\u9fff]", words)) >= 2 else None
    folded = re.sub(r"\s", "", fold(typed))
    return _period(folded, unit) if kind == "period" else _PARSERS[kind](folded)


def show_value(value: Value, kind: Kind) -> str:
    """Words that `parse_value` reads back to the same value."""
    if isinstance(value.amount, str):
        return value.amount
    if kind == "money":
        for size, word in ((10**8, "亿元"), (10**4, "万元")):
            if value.amount >= size and value.amount % (size // 100) == 0:
                return plain(value.amount / size) + word
        return f"{plain(value.amount)}元"
    return plain(value.amount) + ("%" if kind == "percent" else UNIT_WORDS.get(value.unit or "", ""))


def plain(number: Decimal) -> str:
    return f"{number.normalize():f}"


def _quantity(folded: str, *kinds: str) -> Quantity | None:
    """The one quantity that takes up the whole text."""
    found = find_quantities(folded)
    whole = len(found) == 1 and (found[0].start, found[0].end) == (0, len(folded))
    return found[0] if whole and found[0].kind in kinds and found[0].low is None else None


def _bare_number(folded: str) -> Decimal | None:
    # 0,25 is a decimal comma, which must not be read as 25.
    if "," in folded and not re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", folded):
        return None
    return parse_number(re.sub(r"^\.", "0.", folded))


def _percent(folded: str) -> Value | None:
    quantity = _quantity(folded, "percent", "fraction")
    number = Decimal(quantity.value) if quantity else _bare_number(folded.removesuffix("%"))
    return Value(number, "percent") if number is not None and number <= _LARGEST_PERCENT else None


def _period(folded: str, unit: str | None) -> Value | None:
    english = re.fullmatch(r"([\d.]+)([a-z_-]+?)s?", folded.lower())
    if english:
        word = re.sub("[_-]", "", english[2])
        number = _bare_number(english[1])
        unit = next((name for name in UNIT_WORDS if name.replace("_", "") == word), None)
    elif quantity := _quantity(re.sub(r"(?<=\d)月$", "个月", folded), "period"):
        number, unit = Decimal(quantity.value), quantity.unit
    else:
        number = _bare_number(folded)
    if not number or not unit or number > _LONGEST_PERIOD or (unit.endswith("day") and number % 1):
        return None
    return Value(number, unit)


def _time(folded: str) -> Value | None:
    found = find_quantities(folded + "前")  # the grammar takes 15点 for a time only where 前 or the like follows
    whole = len(found) == 1 and found[0].kind == "time" and (found[0].start, found[0].end) == (0, len(folded))
    return Value(found[0].value) if whole and str(found[0].value) <= "24:00" else None


def _money(folded: str) -> Value | None:
    quantity = _quantity(re.sub("人民币|[元圆]整?", "", folded) + "元", "money")
    return Value(quantity.value, "yuan") if quantity and _SUMS[0] <= Decimal(quantity.value) < _SUMS[1] else None


def _count(folded: str) -> Value | None:
    number = _bare_number(folded.rstrip("份次位倍"))
    return Value(number) if number and number % 1 == 0 and number <= _LARGEST_COUNT else None


def _decimals(folded: str) -> Value | None:
    value = (
        Value(Decimal(len(folded) - 2)) if re.fullmatch(r"0\.0*1", folded) else _count(folded.removeprefix("小数点后"))
    )
    return value if value and Decimal(value.amount) <= _MOST_DECIMALS else None


def _date(folded: str) -> Value | None:
    quantity = _quantity(folded, "date")
    match = re.fullmatch(r"((?:19|20)\d\d)[-/](\d\d?)(?:[-/](\d\d?))?", str(quantity.value) if quantity else folded)
    if not match:
        return None
    try:
        day = date(*(int(part) for part in match.groups("1")))
    except ValueError:
        return None
    return Value(day.isoformat()[: 10 if match[3] else 7])


def _rating(folded: str) -> Value | None:
    return Value(folded.upper()) if re.fullmatch(r"(A{1,3}|B{1,3}|C{1,3})([+-]|-[123])?", folded.upper()) else None


_PARSERS: dict[Kind, Callable[[str], Value | None]] = {
    "percent": _percent,
    "time": _time,
    "money": _money,
    "count": _count,
    "decimals": _decimals,
    "date": _date,
    "rating": _rating,
}
