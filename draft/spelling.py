"""Write a new value in the style of the words that it replaces: their numerals, decimals, scale and width."""

import re
from collections.abc import Callable
from decimal import Decimal

from ..extract.fold import fold
from ..extract.numerals import NUMBER, chinese_numeral
from ..extract.quantities import find_quantities
from .values import UNIT_WORDS, Kind, Value, plain

_CAPITALS = set("壹贰叁参肆伍陆柒捌玖拾佰仟")
_FULL_WIDTH = str.maketrans("0123456789", "０１２３４５６７８９")
_TRADITIONAL = str.maketrans("万亿两贰陆点个时", "萬億兩貳陸點個時")
_PER = {"百": 1, "千": 10, "万": 100}


def respell(old: str, value: Value, kind: Kind) -> str:
    """`万分之五` and 0.1% give `万分之十`; `5.2亿元` and 300,000,000 give `3亿元`."""
    if kind not in _WRITERS:
        return str(value.amount)
    folded = fold(old)
    new = _WRITERS[kind](folded, value)
    # Characters that folding changed (％, 個) come back as the document has them.
    new = new.translate(str.maketrans(folded, old))
    if set(old) & set("０１２３４５６７８９"):
        new = new.translate(_FULL_WIDTH)
    return new.translate(_TRADITIONAL) if set(old) & set("萬億兩貳陸點個時") else new


def _number(old: str, number: Decimal, *, padded: bool = False, counts: bool = False) -> str:
    """`padded` keeps the old number of decimals; where it `counts` something, 2 is 两."""
    if not old[0].isdigit():
        spelt = chinese_numeral(number, capital=bool(_CAPITALS & set(old)))
        return "两" if spelt == "二" and counts else spelt
    decimals = max(len(plain(number).partition(".")[2]), len(old.partition(".")[2]) if padded else 0)
    return f"{number:{',' if ',' in old else ''}.{decimals}f}"


def _percent(old: str, value: Value) -> str:
    number = Decimal(value.amount)
    if spoken := re.fullmatch(f"([百千万])分之({NUMBER})", old):
        return f"{spoken[1]}分之{_number(spoken[2], number * _PER[spoken[1]])}"
    if "分之" in old:
        return f"百分之{chinese_numeral(number)}"
    if "/" in old:
        return f"{plain(number)}%"
    number *= 10 if "‰" in old else 1
    return re.sub(NUMBER, lambda match: _number(match[0], number, padded=True), old)


def _period(old: str, value: Value) -> str:
    number = Decimal(value.amount)
    if offset := re.fullmatch(r"(T[+-])\d+(.*)", old):
        same_unit = value.unit == ("trading_day" if "交易" in old else "working_day")
        return offset[1] + plain(number) + (offset[2] if same_unit else UNIT_WORDS[str(value.unit)])
    # Of a range such as 2-5个工作日 the value is the last day; the first stays while it is the earlier.
    parts = re.fullmatch(rf"((?:{NUMBER})[-~至到]+)?({NUMBER}|半)(?:\(({NUMBER})\))?(.*)", old)
    if not parts:
        return plain(number) + UNIT_WORDS[str(value.unit)]
    first, length, echo, word = parts.groups("")
    was = next(iter(find_quantities(old + "内")), None)
    if word and (not was or was.unit != value.unit or re.search("半|周|星期|分钟", length + word)):
        word = UNIT_WORDS[str(value.unit)]
    if not was or was.unit != value.unit or was.low is None or was.low >= number:
        first = ""
    if number % 1 == Decimal("0.5") and word.startswith("个") and not length[0].isdigit():
        whole = _number(length, number // 1, counts=True) + "个半" if number > 1 else "半个"
        return whole + word[1:]
    return first + _number(length, number, counts=True) + (f"({_number(echo, number)})" if echo else "") + word


def _time(old: str, value: Value) -> str:
    hour, minute = map(int, str(value.amount).split(":"))
    parts = re.fullmatch(r"(上午|中午|下午|晚上|晚间)?(\d+|[^点时]+)([:点时])(?:\d\d(?!分)(.*)|.*)", old)
    if not parts:
        return str(value.amount)
    half, old_hour, mark, tail = parts.groups("")
    twelve_hours = half and not (old_hour.isdigit() and int(old_hour) > 12)
    half = half and ("上午" if hour < 12 else "中午" if hour == 12 else "下午")
    hour -= 12 if twelve_hours and hour > 12 and mark != ":" else 0
    if mark == ":":
        hour -= 12 if half and hour > 12 and old.startswith(("下午", "晚")) and int(old_hour) < 12 else 0
        return f"{half}{hour:0{2 if old_hour[0] == '0' else 1}}:{minute:02}{tail}"
    minutes = f"{_number(old_hour, Decimal(minute))}分" if minute else "整" * old.endswith("整")
    return half + _number(old_hour, Decimal(hour), counts=mark == "点") + mark + minutes


def _money(old: str, value: Value) -> str:
    def write(match: re.Match[str]) -> str:
        if not match[1][0].isdigit():
            return _number(match[1], Decimal(value.amount))
        scale = 10 ** (4 * match[2].count("万") + 8 * match[2].count("亿"))
        return _number(match[1], Decimal(value.amount) / scale) + match[2]

    return re.sub(f"({NUMBER})([万亿]*)", write, old, count=1)


def _count(old: str, value: Value) -> str:
    counts = bool(re.search("[份次倍两]", old))
    return re.sub(NUMBER, lambda match: _number(match[0], Decimal(value.amount), counts=counts), old)


def _decimals(old: str, value: Value) -> str:
    """The words are `0.0001`, a number of places, or the place after the last: `第5位四舍五入`."""
    if old.startswith("0."):
        return f"{Decimal(10) ** -Decimal(value.amount):f}"
    return _count(re.sub("(?<=位).*", "", old), Value(Decimal(value.amount) + ("位" in old))) + old.partition("位")[2]


def _date(old: str, value: Value) -> str:
    year, *rest = str(value.amount).split("-")
    if not old[0].isdigit():
        digits = ("零" if "零" in old else "〇") + "一二三四五六七八九"
        year = "".join(digits[int(digit)] for digit in year)
    return f"{year}年" + "".join(
        _number(old[0], Decimal(part)) + word for part, word in zip(rest, "月日", strict=False)
    )


_WRITERS: dict[Kind, Callable[[str, Value], str]] = {
    "percent": _percent,
    "period": _period,
    "time": _time,
    "money": _money,
    "count": _count,
    "decimals": _decimals,
    "date": _date,
}
