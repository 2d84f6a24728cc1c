"""Tell real text from the noise that a wrong encoding or a PDF font without a character map gives."""

import re
from functools import cache

_MARKS = r"\t\n\f\r -~\xa0·×÷§°±\u2000-\u22ff\u2460-\u25ff\u2e80-\u2fdf\u3000-\u303f\uff01-\uff5e\uffe5"


@cache
def _everyday_characters() -> frozenset[str]:
    """The first level of GB 2312 and of Big5, which make up over 99% of an agreement's Chinese."""
    simplified = bytes(byte for lead in range(0xB0, 0xD8) for trail in range(0xA1, 0xFF) for byte in (lead, trail))
    trails = [*range(0x40, 0x7F), *range(0xA1, 0xFF)]
    traditional = bytes(byte for lead in range(0xA4, 0xC6) for trail in trails for byte in (lead, trail))
    return frozenset(simplified.decode("gb2312", "ignore") + traditional.decode("big5", "ignore"))


def odd_share(text: str) -> float:
    """The share of characters that are neither everyday Chinese, ASCII nor usual punctuation."""
    everyday = _everyday_characters()
    rest = re.sub(f"[{_MARKS}]+", "", text)
    return (len(rest) - sum(map(everyday.__contains__, rest))) / max(1, len(text))


def is_chinese(text: str) -> bool:
    return 2 * len(re.findall("[\u4e00-\u9fff]", text)) > len(text) and odd_share(text) < 0.1


def is_garbage(text: str) -> bool:
    """A font with a wrong character map gives rare characters, or a soup of ASCII signs."""
    text = re.sub(r"\s|[._·…-]{3,}", "", text)
    text = text[:: len(text) // 150 + 1]  # an even sample tells as much as the whole page
    signs = len(re.findall(r"""[!"#$&'+;<=>?@\[\\\]^`{|}~]""", text))
    return (len(text) > 3 and odd_share(text) > 0.3) or (len(text) > 20 and text.isascii() and signs > len(text) / 6)
