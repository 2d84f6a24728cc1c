"""Which of the usual provisions of a custody agreement a paragraph states, by the patterns in `subjects.toml`."""

import re
import tomllib
from collections import defaultdict
from functools import cache
from pathlib import Path


def subjects_of(text: str, topic: str) -> set[str]:
    return {name for name, pattern in _patterns().get(topic, ()) if pattern.search(text)}


@cache
def _patterns() -> dict[str, list[tuple[str, re.Pattern[str]]]]:
    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    patterns: dict[str, list[tuple[str, re.Pattern[str]]]] = defaultdict(list)
    for topics, table in tables.items():
        for topic in topics.split("+"):
            patterns[topic] += [(f"{topics}.{name}", re.compile(pattern)) for name, pattern in table.items()]
    return patterns
