"""Run every benchmark, each in a process of its own, so that none warms or crowds another."""

import platform
import subprocess
import sys
from pathlib import Path

import psutil

FOLDER = Path(__file__).parent
NO_BENCHMARKS = ("material", "timing")


def main() -> None:
    memory = psutil.virtual_memory().total / 2**30
    print(f"{platform.platform()}, {psutil.cpu_count()} cores, {memory:.0f} GB, Python {platform.python_version()}")
    failed = False
    for path in sorted(FOLDER.glob("[!_]*.py")):
        if path.stem not in NO_BENCHMARKS:
            print(f"\n== {path.stem}", flush=True)
            failed |= bool(subprocess.run([sys.executable, "-m", f"bench.{path.stem}"], cwd=FOLDER.parent).returncode)
    sys.exit(failed)


main()
