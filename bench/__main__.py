"""Run every benchmark, each in a process of its own, so that none warms or crowds another."""

import platform
import subprocess
import sys
from pathlib import Path

import psutil

FOLDER = Path(__file__).parent


def main() -> None:
    memory = psutil.virtual_memory().total / 2**30
    print(f"{platform.platform()}, {psutil.cpu_count()} cores, {memory:.0f} GB, Python {platform.python_version()}")
    failed = False
    for path in sorted(FOLDER.glob("[!_]*.py")):
        if 'if __name__ == "__main__":' in path.read_text(encoding="utf-8"):
            print(f"\n== {path.stem}", flush=True)
            failed |= bool(subprocess.run([sys.executable, "-m", f"bench.{path.stem}"], cwd=FOLDER.parent).returncode)
    sys.exit(failed)


main()
