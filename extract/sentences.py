"""Sentences, which end at 。 or ； outside brackets, or with their paragraph."""

import re

_MARK = re.compile(r"[。;\n()]")
_LONGEST_BRACKET = 200  # past this, an opening bracket is taken to have lost its partner


def sentence_spans(folded: str, start: int, end: int) -> list[tuple[int, int]]:
    spans: list[tuple[int, int]] = []
    inside_until = -1
    for mark in _MARK.finditer(folded, start, end):
        at = mark.start()
        if mark[0] == "(":
            inside_until = max(inside_until, folded.find(")", at, min(end, at + _LONGEST_BRACKET)))
        elif mark[0] == "\n" or (mark[0] != ")" and at > inside_until):
            spans.append((start, at if mark[0] == "\n" else at + 1))
            start = at + 1
    return [(first, last) for first, last in [*spans, (start, end)] if last > first]
