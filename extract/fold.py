"""The folded twin of a text: the same length, with width, script and look-alike characters made uniform.

Rules match on the twin, and the reader is shown the document's own characters at the same offsets.
"""

import unicodedata
from collections.abc import Callable
from functools import cache
from typing import Any

# NFKC maps the Kangxi radicals but hardly any of the Radicals Supplement.
_SUPPLEMENT = dict(
    zip(
        "⺁⺇⺌⺎⺏⺐⺒⺓⺕⺘⺙⺛⺜⺝⺞⺠⺡⺢⺣⺤⺦⺧⺨⺩⺪⺫⺬⺭⺮⺯⺰⺱⺲⺶⺷⺸⺹⺻⺼⺽⺾⻁⻂⻃⻄⻅⻆⻇⻈⻉⻊⻋⻌⻍⻎⻏⻐⻑⻒⻓⻔⻕⻖⻗⻘⻙⻚⻛⻜⻝⻞⻟⻠⻡⻢⻣⻤⻥⻦⻧⻨⻩⻪⻫⻬⻭⻮⻯⻰⻱⻲",
        "厂几小兀尣尢巳幺彐扌攵旡日月歹民氵氺灬爫丬牛犭王疋罒示礻竹糹纟罓罒羊羊羊耂聿月臼艹虎衤西西见角角讠贝足车辶辶辶阝钅長镸长门阜阝雨青韦页风飞食食飠饣首马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙龜亀",
        strict=True,
    )
)
_PUNCTUATION = dict(zip("—–―−‐‑〜∶︰﹕〔〕【】「」『』〈〉○", "------~:::[][]“”“”<>〇", strict=True))


class _Table(dict[int, str]):
    """A table for `str.translate` that works out each character when it is first met."""

    def __init__(self, convert: Callable[[str], str]) -> None:
        self.convert = convert

    def __missing__(self, code: int) -> str:
        converted = self.convert(chr(code))
        self[code] = converted if len(converted) == 1 else chr(code)
        return self[code]


@cache
def _converter() -> Any:
    import opencc

    return opencc.OpenCC("t2s")


def _real_character(char: str) -> str:
    if "\u2e80" <= char <= "\u2fdf" or "\uf900" <= char <= "\ufaff":
        return _SUPPLEMENT.get(char) or unicodedata.normalize("NFKC", char)
    return char


def _simplified_character(char: str) -> str:
    char = _real_character(char)
    return _converter().convert(char) if "\u3400" <= char <= "\u9fff" else char


def _folded_character(char: str) -> str:
    if unicodedata.category(char) == "No":  # ① is a clause marker and ² a footnote, neither a digit
        return char
    narrow = _PUNCTUATION.get(char) or unicodedata.normalize("NFKC", char)
    return _simplified_character(narrow) if len(narrow) == 1 else char


_REAL, _SIMPLIFIED, _FOLDED = _Table(_real_character), _Table(_simplified_character), _Table(_folded_character)


def mend_radicals(text: str) -> str:
    """Replace the radicals that some PDF fonts give in place of real characters (⾦ for 金)."""
    return text.translate(_REAL)


def simplify(text: str) -> str:
    return text.translate(_SIMPLIFIED)


def fold(text: str) -> str:
    """Simplified script and ASCII punctuation; `。`, `、`, `《》` and `“”` stay."""
    return text.translate(_FOLDED)
