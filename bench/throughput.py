"""A real PDF from bytes to stored record: against pdfplumber on one core, and on two cores against one."""

import argparse
import statistics
from pathlib import Path

import pypdfium2

from tuoguan.corpus import Library
from tuoguan.corpus.records import prepare
from tuoguan.corpus.workers import usable_cores
from tuoguan.extract import extract_bytes
from tuoguan.extract.pipeline import agreement_from
from tuoguan.extract.readers import read
from tuoguan.extract.rulebook import load_rules

from .material import PDF
from .timing import on_cores, pdf_copies, pdfplumber_seconds, scratch, seconds, stored_at, verdict

WARM_UP = 2  # documents for each worker
ROUNDS = 3  # the measures take turns, so that a slow minute of the machine falls on all alike
FILINGS = 50_000


def ingest_copies(cores: int, count: int) -> tuple[float, float]:
    """Seconds and bytes on disk for each document. The writer shares the cores with the workers."""
    with scratch() as folder, on_cores(cores):
        warm = WARM_UP * cores
        moments = stored_at(Library(folder), pdf_copies(warm + count), cores)
        return (moments[-1] - moments[warm - 1]) / count, _size(folder) / len(moments)


def one_round(count: int) -> tuple[float, float, float, float]:
    with on_cores(1):
        yardstick = pdfplumber_seconds()
    one, size = ingest_copies(1, count)
    two, _ = ingest_copies(2, 2 * count) if usable_cores() > 1 else (one, size)
    return yardstick, one, two, size


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def print_stages() -> None:
    data = PDF.read_bytes()
    agreement = extract_bytes(data, PDF.name)
    floor = seconds(lambda: [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(data)])
    source = read(data, PDF.name)
    reading = seconds(lambda: read(data, PDF.name))
    extracting = seconds(lambda: agreement_from(source, PDF.name, load_rules()))
    packing = seconds(lambda: prepare(agreement))
    print(f"  reading {reading:.3f} s, of which pypdfium2's bare text {floor:.3f} s")
    print(f"  extraction {extracting:.3f} s")
    print(f"  packing {packing:.3f} s for storing")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--documents", type=int, default=20, help="to time on each core")
    count = parser.parse_args().documents
    if not PDF.exists():
        print(f"skipped: needs {PDF.name} in the test data; set TUOGUAN_TEST_DATA")
        return
    yardstick, one, two, size = map(statistics.median, zip(*(one_round(count) for _ in range(ROUNDS)), strict=True))
    print(f"pdfplumber reads the text in {yardstick:.2f} s; bytes to stored record takes {one:.3f} s")
    print(f"one warm core: {yardstick / one:.1f}x as fast as pdfplumber (at least 5: {verdict(yardstick / one >= 5)})")
    print_stages()
    hours = f"{FILINGS * one / 3600:.1f} hours on one core"
    if usable_cores() > 1:
        print(f"two cores: {one / two:.2f}x one core (at least 1.7: {verdict(one / two >= 1.7)})")
        hours += f", {FILINGS * two / 3600:.1f} on two"
    disk = f"{FILINGS * size / 1e9:.0f} GB, of which {FILINGS * PDF.stat().st_size / 1e9:.0f} GB originals"
    print(f"estimate for {FILINGS:,} such PDFs: {hours}; {disk}")


if __name__ == "__main__":
    main()
