"""The time to align and redline two agreements, against difflib's on their texts."""

import time
from collections.abc import Callable
from difflib import SequenceMatcher
from itertools import combinations
from statistics import median

from tuoguan.extract import extract_file
from tuoguan.review import compare
from tuoguan.schema import Agreement

from .material import models
from .timing import verdict

ROUNDS = 5


def measure(old: Agreement, new: Agreement) -> dict[str, float]:
    """CPU seconds for each, as the median of five turns, and the `ratio` of ours to difflib's."""
    compare([old, new])  # loads the dictionary; no result is kept from one comparison to the next
    turns = [
        (
            _seconds(lambda: compare([old, new])),
            _seconds(lambda: SequenceMatcher(None, old.text, new.text).get_opcodes()),
        )
        for _ in range(ROUNDS)
    ]
    return {
        "compare_seconds": median(ours for ours, _ in turns),
        "difflib_seconds": median(difflib for _, difflib in turns),
        # Turn by turn, so that both sides of a ratio run under the same load.
        "ratio": median(ours / difflib for ours, difflib in turns),
    }


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    for old, new in combinations(map(extract_file, models()), 2):
        if old.terms["custodian.name"].value != new.terms["custodian.name"].value:
            figures = measure(old, new)
            print(
                f"{old.name} and {new.name}: {figures['compare_seconds']:.2f} s, "
                f"{figures['ratio']:.2f} of difflib's time (at most 1/3: {verdict(figures['ratio'] <= 1 / 3)})"
            )


if __name__ == "__main__":
    main()
