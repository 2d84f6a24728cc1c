"""Text for Word and Excel, which refuse a whole file for one character that XML forbids."""

import re

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    return _FORBIDDEN.sub("\ufffd", text)
