"""Ways of timing that the library's benchmarks share."""

import io
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from tuoguan.corpus import Library, ingest
from tuoguan.corpus.sources import Input
from tuoguan.schema import Outcome

from .material import PDF


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def pdfplumber_seconds() -> float:
    """The yardstick: pdfplumber merely reads the text of the real PDF."""
    import pdfplumber

    data = PDF.read_bytes()

    def read() -> None:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            for page in pdf.pages:
                page.extract_text()

    return seconds(read, 3)


def pdf_copies(count: int) -> list[Input]:
    """A comment at the end makes each a new file to the library."""
    data = PDF.read_bytes()
    return [(f"{number}.pdf", data + f"\n% {number}\n".encode()) for number in range(count)]


def stored_at(
    library: Library, inputs: Sequence[Input], jobs: int, watch: Callable[[int], object] = int
) -> list[float]:
    """Ingest, and give the moment at which each document was stored. `watch` is told how many are."""
    moments = []

    def progress(outcome: Outcome, done: int, _: int) -> None:
        if outcome.status != "new":
            raise SystemExit(f"{outcome.file}: {outcome.cause or outcome.status}")
        moments.append(time.perf_counter())
        watch(done)

    ingest(library, inputs, jobs=jobs, progress=progress)
    return moments


@contextmanager
def scratch() -> Iterator[Path]:
    with TemporaryDirectory() as folder:
        yield Path(folder)


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Hold this process and the workers that it starts to so many cores. macOS cannot."""
    process = psutil.Process()
    if not hasattr(process, "cpu_affinity"):
        yield
        return
    allowed = process.cpu_affinity() or []
    process.cpu_affinity(allowed[:count])
    try:
        yield
    finally:
        process.cpu_affinity(allowed)


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"
