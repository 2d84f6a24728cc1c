"""Tidy one line: drop Markdown and stray spaces, make LaTeX plain, and part a table row's cells by single tabs."""

import re

from .fold import fold, mend_radicals
from .markers import read_label

_INVISIBLE = re.compile("[\x00-\x08\x0a-\x1f\x7f\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff\ud800-\udfff]")
_SPACES = re.compile(r"[^\S\t]+")
_MAY_HOLD_MARKUP = re.compile(r"[-+*#<>\[$\\|\t•·●▪\uf0b7\uf06c]")
_RULE = re.compile(r"[-=*]{3,}|\|[-:| ]+")
_LINE_MARKUP = re.compile(r"^(?:#{1,6} ?|> |[-*+] (?!\d+ ?-$)|[•·●▪\uf0b7\uf06c] ?){1,4}")
_INLINE_MARKUP = re.compile(r"\*\*|</?(?:br|b|u|i|em|strong|sup|sub) ?/?>|!\[[^\[\]]{0,200}\]\([^()]{0,500}\)")
_LINK = re.compile(r"\[([^\[\]]{1,200})\]\((?:#|https?:)[^()]{0,500}\)")
_ESCAPE = re.compile(r"\\([_*.()\[\]#|%+~-])")
_FORMULA = re.compile(r"\$\$([^$]{1,500})\$\$|\$([^$]{0,200}[\\=][^$]{0,200})\$")
_LATEX_SIGNS = {
    "times": "×",
    "div": "÷",
    "cdot": "·",
    "sum": "∑",
    "prod": "∏",
    "le": "≤",
    "leq": "≤",
    "ge": "≥",
    "geq": "≥",
}
_ARABIC_LABEL = re.compile(r"(?:\d{1,2}(?:[.．]\d{1,2})*[.．]?|[A-Za-z][.．]) (?![\d. ]*[%％]|[\d.．] |[、.．)）])")
_SPACE_BY_CHINESE = re.compile(r" (?=[^\x00-\x7f]|[%,;:)\t])|(?<=[^\x00-\x7f]) |(?<=[(\t]) |(?<=\d[:,]) (?=\d\d)")
_SPACE_BY_SIGN = re.compile(r"(?<=[\d%T]) ?([-+~]) ?(?=\d)")
_SPLIT_NUMBER = re.compile(r"(?<![\d.:])(?:\d ?){1,3}(?:[.:] ?(?:\d ?){1,4})?(?=[%％个個年日天前亿万]|之前|以[前后])")
_WORD_LABEL = re.compile(r"第[^ ]{1,4}?(?:部分|[章节節条條])")


def tidy(line: str) -> str:
    line = _SPACES.sub(" ", _INVISIBLE.sub("", mend_radicals(line))).strip(" ")
    if _RULE.fullmatch(line.strip()):
        return ""
    if _MAY_HOLD_MARKUP.search(line):
        line = _LINK.sub(r"\1", _INLINE_MARKUP.sub("", _FORMULA.sub(_plain_formula, line)))
        line = _ESCAPE.sub(r"\1", _LINE_MARKUP.sub("", _as_row(line)))
    label = _ARABIC_LABEL.match(line)
    if label:  # the space after `1.` tells it from `1.5`
        return label[0] + _squeeze(line[label.end() :])
    squeezed = _squeeze(line)
    label = _WORD_LABEL.match(squeezed)
    if label and re.match(" ?".join(map(re.escape, label[0])) + " ", line):
        return f"{label[0]} {squeezed[label.end() :]}"
    return squeezed


def _as_row(line: str) -> str:
    """A tab stays only between the cells of a table: not as an indent, nor after a number or a field's name."""
    cells = line.strip("|").split("|") if line.startswith("|") else line.split("\t")
    cells = [cell.strip() for cell in cells]
    filled = [cell for cell in cells if cell]
    if len(filled) > 1 and _is_label(filled[0]):
        cells = filled = [f"{filled[0]} {filled[1]}", *filled[2:]]
    return "\t".join(cells).rstrip("\t") if len(filled) > 1 else "".join(filled)


def _is_label(cell: str) -> bool:
    folded = fold(cell[:40])
    marker = read_label(folded)
    return folded.endswith(":") or bool(marker and marker.end == len(folded) and marker.style != "bare")


def _squeeze(text: str) -> str:
    if " " not in text:
        return text
    text = _SPACE_BY_SIGN.sub(r"\1", _SPACE_BY_CHINESE.sub("", text))
    return _SPLIT_NUMBER.sub(lambda number: number[0].replace(" ", ""), text).strip(" ")


def _plain_formula(match: re.Match[str]) -> str:
    formula = re.sub(r"\\(?:text|mathrm|mathbf|operatorname) ?\{([^{}]*)\}", r"\1", match[1] or match[2])
    formula = re.sub(r"\\d?frac ?\{([^{}]*)\} ?\{([^{}]*)\}", r"(\1)÷(\2)", formula)
    formula = re.sub(r"\\([a-z]+)", lambda command: _LATEX_SIGNS.get(command[1], ""), formula)
    return re.sub(r"[\\{} ]", "", formula)
