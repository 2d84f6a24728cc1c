"""Numbers in Arabic, Chinese and capital (大写) numerals, read and written."""

import re
from decimal import Decimal

_DIGITS = {
    char: value for chars in ("零一二三四五六七八九", "〇壹贰叁肆伍陆柒捌玖") for value, char in enumerate(chars)
}
_DIGITS |= {"两": 2, "参": 3, "叄": 3}  # 叁 folds to 参 from its traditional form
_SMALL_UNITS = {"十": 10, "拾": 10, "百": 100, "佰": 100, "千": 1000, "仟": 1000}
_BIG_UNITS = {"万": 10**4, "亿": 10**8}

_DIGIT = "".join(_DIGITS)
CHINESE = _DIGIT + "".join(_SMALL_UNITS) + "".join(_BIG_UNITS)
# Every repeat is bounded, so that a very long run of digits costs time in step with its length.
NUMBER = (
    r"(?:\d{1,3}(?:,\d{3}){1,5}(?:\.\d{1,8})?|\d{1,18}(?:\.\d{1,8})?"
    rf"|[{_DIGIT}十拾][{CHINESE}]{{0,32}}(?:点[{_DIGIT}]{{1,8}})?)"
)


def parse_number(text: str) -> Decimal | None:
    """`35,640.7`, `零点五`, `十万零一千`, `贰亿` or `二〇〇二`; None for anything else."""
    if re.fullmatch(r"[0-9][0-9,]*(\.[0-9]+)?", text):
        return Decimal(text.replace(",", ""))
    whole, _, decimals = text.partition("点")
    if not whole or set(whole) - set(CHINESE) or set(decimals) - set(_DIGITS):
        return None
    if all(char in _DIGITS for char in whole):
        # Digit by digit is how years are written; 两三 is no number.
        if len(whole) in (2, 3):
            return None
        number = int(_digit_by_digit(whole))
    else:
        number = _with_units(whole)
    return Decimal(f"{number}.{_digit_by_digit(decimals)}") if decimals else Decimal(number)


def _digit_by_digit(text: str) -> str:
    return "".join(str(_DIGITS[char]) for char in text)


def _with_units(text: str) -> int:
    for char in "亿万":
        if char in text:
            high, _, low = text.rpartition(char)
            return _with_units(high) * _BIG_UNITS[char] + _with_units(low)
    total = digit = 0
    for char in text:
        if char in _SMALL_UNITS:
            total, digit = total + (digit or 1) * _SMALL_UNITS[char], 0
        else:
            digit = _DIGITS[char]
    return total + digit


def chinese_numeral(number: Decimal | int, *, capital: bool = False) -> str:
    """The inverse of `parse_number`: 15 is 十五, or 壹拾伍 in capitals."""
    digits, units = ("零壹贰叁肆伍陆柒捌玖", "拾佰仟") if capital else ("零一二三四五六七八九", "十百千")
    whole, _, decimals = f"{Decimal(number).normalize():f}".partition(".")
    text = _spell(int(whole), digits, units) or "零"
    if text.startswith("一十"):
        text = text[1:]
    return text + ("点" + "".join(digits[int(digit)] for digit in decimals) if decimals else "")


def _spell(number: int, digits: str, units: str) -> str:
    for size, name in ((10**8, "亿"), (10**4, "万"), (1000, units[2]), (100, units[1]), (10, units[0])):
        if number >= size:
            high, low = divmod(number, size)
            gap = "零" if 0 < low < size // 10 else ""
            return _spell(high, digits, units) + name + gap + _spell(low, digits, units)
    return digits[number] if number else ""
