"""The time to align and redline two agreements, and for their whole comparison, against difflib's on their texts."""

import time
from collections.abc import Callable
from difflib import SequenceMatcher
from itertools import combinations
from statistics import median

from tuoguan.extract import extract_file
from tuoguan.extract.collector import without_cycle_collection
from tuoguan.review import compare
from tuoguan.review.clauses import Clauses
from tuoguan.schema import Agreement

from .material import models
from .timing import verdict

ROUNDS = 5


@without_cycle_collection()
def align_and_redline(old: Agreement, new: Agreement) -> object:
    """What `compare` does with the text. It also sets terms, fees, limits and deadlines side by side."""
    clauses = Clauses([old, new])
    return clauses.pairs(), clauses.sections()


def one_round(old: Agreement, new: Agreement) -> tuple[float, float]:
    """Both ratios come from one turn, so that their two sides run under the same load."""
    text = _seconds(lambda: align_and_redline(old, new))
    difflib = _seconds(lambda: SequenceMatcher(None, old.text, new.text).get_opcodes())
    return text / difflib, _seconds(lambda: compare([old, new])) / difflib


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    for old, new in combinations(map(extract_file, models()), 2):
        if old.terms["custodian.name"].value != new.terms["custodian.name"].value:
            compare([old, new])  # loads the dictionary; no result is kept from one comparison to the next
            text, whole = map(median, zip(*(one_round(old, new) for _ in range(ROUNDS)), strict=True))
            print(
                f"{old.name} and {new.name}: {text:.2f} of difflib's time "
                f"(at most 1/3: {verdict(text <= 1 / 3)}); the whole comparison {whole:.2f}"
            )


if __name__ == "__main__":
    main()
