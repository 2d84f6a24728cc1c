"""Word and the PDFs made from it keep signs of the Symbol and Wingdings fonts in the private use area."""

import re

_SIGNS = {chr(0xF000 + ord(char)): char for char in " %()+,./0123456789:<=>"} | {
    "\uf02d": "-",
    "\uf0a3": "≤",
    "\uf0b1": "±",
    "\uf0b3": "≥",
    "\uf0b4": "×",
    "\uf0b8": "÷",
    "\uf0d5": "∏",
    "\uf0e5": "∑",
    **{chr(0xF081 + index): circled for index, circled in enumerate("①②③④⑤⑥⑦⑧⑨⑩")},
    **dict.fromkeys("\uf06c\uf06e\uf075\uf0a7\uf0b7\uf0d8", "•"),
}


def mend_symbols(text: str) -> str:
    """The length stays the same."""
    return re.sub("[\uf020-\uf0ff]", lambda sign: _SIGNS.get(sign[0], sign[0]), text)
