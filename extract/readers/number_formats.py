"""Spell an automatic number in one of Word's formats (ST_NumberFormat of ECMA-376)."""

from ..numerals import chinese_numeral

_SERIES = {
    "decimalEnclosedCircle": "①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳",
    "decimalEnclosedCircleChinese": "①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳",
    "decimalEnclosedParen": "⑴⑵⑶⑷⑸⑹⑺⑻⑼⑽⑾⑿⒀⒁⒂⒃⒄⒅⒆⒇",
    "decimalEnclosedFullstop": "⒈⒉⒊⒋⒌⒍⒎⒏⒐⒑⒒⒓⒔⒕⒖⒗⒘⒙⒚⒛",
    "ideographEnclosedCircle": "㈠㈡㈢㈣㈤㈥㈦㈧㈨㈩",
    "ideographTraditional": "甲乙丙丁戊己庚辛壬癸",
    "ideographZodiac": "子丑寅卯辰巳午未申酉戌亥",
}
_DIGITS = {
    "decimalFullWidth": "０１２３４５６７８９",
    "decimalFullWidth2": "０１２３４５６７８９",
    "ideographDigital": "〇一二三四五六七八九",
    "taiwaneseDigital": "〇一二三四五六七八九",
    "japaneseDigitalTenThousand": "〇一二三四五六七八九",
}
_CAPITALS = ("chineseLegalSimplified", "ideographLegalTraditional", "japaneseLegal")
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN_TENS = ("", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc")


def spell(number: int, style: str) -> str:
    """A number past the end of its series, or in a format not known here, is given in digits."""
    if style == "none":
        return ""
    if 0 < number <= len(_SERIES.get(style, "")):
        return _SERIES[style][number - 1]
    if style in _DIGITS:
        return str(number).translate(str.maketrans("0123456789", _DIGITS[style]))
    if style in _CAPITALS or style.endswith(("Counting", "CountingThousand")):
        return chinese_numeral(number, capital=style in _CAPITALS)
    if style.endswith(("Letter", "Roman")) and 0 < number < 100:
        repeats, letter = divmod(number - 1, 26)
        roman = _ROMAN_TENS[number // 10] + _ROMAN_UNITS[number % 10]
        text = roman if style.endswith("Roman") else chr(ord("a") + letter) * (repeats + 1)
        return text.upper() if style.startswith("upper") else text
    return f"{number:02}" if style == "decimalZero" else str(number)
