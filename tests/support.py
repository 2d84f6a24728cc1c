"""What many tests need: the real agreements, the samples, system programs and the command."""

import json
import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("TUOGUAN_TEST_DATA", ROOT.parent / "shared"))
SAMPLES = [ROOT / "corpus" / "samples" / name for name in ("jia-mixed.txt", "yi-periodic-open.txt", "bing-bond.txt")]
ICBC, NINGBO, CMB = "icbc-fullgoal-mixed.txt", "ningbo-cmf-periodic-open.txt", "cmb-fullgoal-bond.txt"
BOC, QDII, CIB = "boc-icbccs-quant.txt", "icbc-fullgoal-qdii.txt", "cib-changsheng-money.pdf"
REAL = [ICBC, NINGBO, CMB, BOC, QDII, CIB]
COMMAND = str(Path(sys.executable).with_name("tuoguan"))


def shared(name):
    """The path of a file of the test data, by its bare name. Skips the test where the data is missing."""
    for folder in ("agreements", "related", "labels", "."):
        if (SHARED / folder / name).is_file():
            return SHARED / folder / name
    pytest.skip(f"needs {name} in the test data; set TUOGUAN_TEST_DATA")


def labels(name):
    return json.loads(shared(Path(name).stem + ".json").read_text(encoding="utf-8"))


@cache
def extracted(path):
    from tuoguan.extract import extract_file

    return extract_file(path)


def real(name):
    """A real document, extracted once for the whole run."""
    return extracted(shared(name))


def from_text(text, name="test.txt"):
    from tuoguan.extract import extract_bytes

    return extract_bytes(text.encode("utf-8"), name)


def program(*names):
    """The path of the first of these programs that is installed. Skips the test where none is."""
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(f"needs {names[0]}")


def run(*arguments, **options):
    """Run `tuoguan` as a user would."""
    return subprocess.run(
        [COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=240, **options
    )
