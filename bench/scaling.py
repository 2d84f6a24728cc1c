"""Time and memory of extraction at ten times the usual size, and on one very long line."""

import time
import tracemalloc

from tuoguan.extract import extract_bytes, extract_file
from tuoguan.schema import Agreement

from .material import models

SIZES = (1, 10)


def enlarged(agreement: Agreement, times: int) -> str:
    """The same agreement with the body of each chapter repeated."""
    parts = []
    for clause in (clause for clause in agreement.clauses if clause.parent is None):
        heading, _, body = agreement.text[clause.start : clause.end].partition("\n")
        parts += [heading, *[body] * (times if clause.number else 1)]
    return "\n".join(parts)


def cost(text: str) -> tuple[float, int]:
    """CPU seconds, the best of three, and the peak of Python's allocations."""
    data, seconds = text.encode(), []
    for _ in range(3):
        start = time.process_time()
        extract_bytes(data, "scaling.txt")
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    extract_bytes(data, "scaling.txt")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(seconds), peak


def main() -> None:
    agreement = extract_file(models()[-1])
    for form, joint in (("as it is", "\n"), ("on one line", "")):
        small, large = (enlarged(agreement, size).replace("\n", joint) for size in SIZES)
        (small_time, small_memory), (large_time, large_memory) = cost(small), cost(large)
        print(
            f"{form}: {len(large) / len(small):.1f}× the characters ({len(large):,}) take "
            f"{large_time / small_time:.1f}× the time and {large_memory / small_memory:.1f}× the memory"
        )


if __name__ == "__main__":
    main()
