"""Name a chapter's topic by the rules in `rules/topics.toml`."""

import re

from ..schema.structure import Topic
from .rule_files import rule_data

_LONGEST_TITLE = 30


def topic_of_title(title: str) -> Topic | None:
    return next((rule["name"] for rule in rule_data("topics")["topic"] if re.search(rule["title"], title)), None)


def topic_of_run_in_title(text: str) -> Topic | None:
    """For a title with its body run on after it: the shortest start that names a topic decides."""
    text = re.split("[,。;:]", text[:_LONGEST_TITLE])[0]
    if topic_of_title(text) is None:
        return None
    return next(filter(None, (topic_of_title(text[:length]) for length in range(2, len(text) + 1))), None)


def topic_of_opening(text: str) -> Topic | None:
    return next(
        (
            rule["name"]
            for rule in rule_data("topics")["topic"]
            if "opening" in rule and re.search(rule["opening"], text)
        ),
        None,
    )
