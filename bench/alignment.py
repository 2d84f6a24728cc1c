"""The time to align and redline two agreements, against difflib's on their texts."""

import time
from collections.abc import Callable
from difflib import SequenceMatcher

from tuoguan.review import compare
from tuoguan.schema import Agreement

ROUNDS = 3


def measure(old: Agreement, new: Agreement) -> dict[str, float]:
    """CPU seconds for each, the best of three turns, and the `ratio` of ours to difflib's."""
    compare([old, new])  # loads the dictionary; no result is kept from one comparison to the next
    turns = [
        (
            _seconds(lambda: compare([old, new])),
            _seconds(lambda: SequenceMatcher(None, old.text, new.text).get_opcodes()),
        )
        for _ in range(ROUNDS)
    ]
    ours, difflib = map(min, zip(*turns, strict=True))
    return {"compare_seconds": ours, "difflib_seconds": difflib, "ratio": ours / difflib}


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start
