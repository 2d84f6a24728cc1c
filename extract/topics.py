"""Name a chapter's topic by the rules in `rules/topics.toml`."""

import re
from functools import cache

from ..schema.structure import Topic
from .rule_files import rule_data

_LONGEST_TITLE = 30


@cache
def _patterns(key: str) -> list[tuple[Topic, re.Pattern[str]]]:
    return [(rule["name"], re.compile(rule[key])) for rule in rule_data("topics")["topic"] if key in rule]


def topic_of_title(title: str) -> Topic | None:
    return next((topic for topic, pattern in _patterns("title") if pattern.search(title)), None)


def topic_of_run_in_title(text: str) -> Topic | None:
    """For a title with its body run on after it: the shortest start that names a topic decides."""
    text = re.split("[,。;:]", text[:_LONGEST_TITLE])[0]
    if topic_of_title(text) is None:
        return None
    return next(filter(None, (topic_of_title(text[:length]) for length in range(2, len(text) + 1))), None)


def topic_of_opening(text: str) -> Topic | None:
    return next((topic for topic, pattern in _patterns("opening") if pattern.search(text)), None)
