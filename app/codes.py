"""People type what the reports show: 仲裁 for `arbitration`, 托管费 for `fee.custody`. Anything else stays as typed."""

import re
from collections.abc import Mapping

from ..reports.labels import load_labels

_CONDITION = re.compile(r"([^<>=!~＜＞＝！～≤≥≠]+)([<>=!~＜＞＝！～≤≥≠]+)(.+)")


def term_key(typed: str) -> str:
    return _code(load_labels("zh").tables["term"], typed, endings=("", "年费率")) or typed


def kind_code(typed: str) -> str:
    return _code(load_labels("zh").tables["kind"], typed) or typed


def value_code(key: str, typed: str, lang: str = "zh") -> str:
    t = load_labels(lang)
    return _code(t.tables["status"], typed) or _code(t.choices(key), typed, endings=("", "型", "基金", "市场")) or typed


def condition(typed: str) -> str:
    if not (match := _CONDITION.fullmatch(typed)):
        return typed
    key = term_key(match[1].strip())
    return key + match[2] + value_code(key, match[3].strip())


def _code(labels: Mapping[str, str], typed: str, endings: tuple[str, ...] = ("",)) -> str | None:
    """`endings` may be left off a label."""
    return next((code for code, label in labels.items() if label in [typed + ending for ending in endings]), None)
