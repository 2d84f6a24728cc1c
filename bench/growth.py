"""As the library grows tenfold: the time for each document, the memory, and then the time of a search."""

import argparse
import statistics
from functools import partial

import psutil

from tuoguan.corpus import Library
from tuoguan.corpus.workers import usable_cores
from tuoguan.schema import Filter

from .material import PDF, generate, models
from .timing import pdfplumber_seconds, scratch, seconds, stored_at, verdict

PAGE = 50
SEARCHES = {
    "a two-character word": ("侧袋", Filter()),
    "the commonest word": ("基金", Filter()),
    "two words": ("托管费 年费率", Filter()),
    "common words that never stand together": ("基金托管人基金管理人基金", Filter()),
    "with a filter": ("仲裁", Filter(where=("fee.custody<0.1",))),
}


def megabytes() -> tuple[float, float]:
    """Resident memory of the largest worker, and of the writer."""
    writer = psutil.Process()
    return max(
        child.memory_info().rss for child in writer.children(recursive=True)
    ) / 1e6, writer.memory_info().rss / 1e6


def print_searches(library: Library) -> None:
    times = {
        name: seconds(partial(library.search, text, wanted, limit=PAGE)) for name, (text, wanted) in SEARCHES.items()
    }
    for name, taken in times.items():
        print(f"search, first {PAGE} hits, {name}: {taken * 1000:.0f} ms")
    if PDF.exists():
        share = max(times.values()) / pdfplumber_seconds()
        print(f"slowest search: {share:.3f} of pdfplumber's read (under 0.1: {verdict(share < 0.1)})")
    hits, taken = len(library.search("侧袋").hits), seconds(partial(library.search, "侧袋"), 1)
    print(f"search, all {hits:,} hits of the two-character word: {taken * 1000:.0f} ms")
    agreement = library.agreement(library.documents(limit=1)[0].id)
    clause = agreement.terms["dispute.forum"].evidence[0].clause or ""
    taken = seconds(partial(library.like, agreement, clause, limit=PAGE), 3)
    print(f"search --like, the dispute clause: {taken * 1000:.0f} ms")
    print(f"list of all documents: {seconds(library.documents, 3) * 1000:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--documents", type=int, default=2000, help="at least 200")
    count = parser.parse_args().documents
    tenth, jobs = count // 10, min(2, usable_cores())
    length = statistics.mean(len(path.read_text(encoding="utf-8")) for path in models())
    print(f"{count:,} agreements of about {length:,.0f} characters, made from {len(models())}; {jobs} workers")
    memory = {}
    with scratch() as folder:
        generate(folder / "filings", count)
        library = Library(folder / "library")
        moments = stored_at(
            library,
            [folder / "filings"],
            jobs,
            lambda done: done in (tenth, count) and memory.update({done: megabytes()}),
        )
        warm = 2 * len(models())  # the workers' start would flatter the growth
        early, late = (
            (moments[tenth - 1] - moments[warm - 1]) / (tenth - warm),
            (moments[-1] - moments[-1 - tenth]) / tenth,
        )
        growth = late / early - 1
        print(
            f"a document takes {early * 1000:.0f} ms in the first {tenth}, {late * 1000:.0f} ms in the last: "
            f"{growth:+.0%} (at most +20%: {verdict(growth <= 0.2)})"
        )
        (worker_early, writer_early), (worker, writer) = memory[tenth], memory[count]
        print(
            f"memory at {tenth} and at {count:,}: worker {worker_early:.0f} and {worker:.0f} MB "
            f"(under 500: {verdict(worker < 500)}), writer {writer_early:.0f} and {writer:.0f} MB"
        )
        print(f"database: {(library.folder / 'library.sqlite').stat().st_size / count / 1000:.0f} kB for each document")
        print_searches(library)


if __name__ == "__main__":
    main()
