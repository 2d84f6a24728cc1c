"""Turn what the user typed in place of a FILE into an agreement."""

import sys
from pathlib import Path

from ..schema import Agreement


def load(name: str, library: Path | None = None, rules: list[Path] | None = None) -> Agreement:
    """Read a file, and print its warnings."""
    from ..extract import extract_file

    agreement = extract_file(name, rules=rules or ())
    for warning in agreement.warnings:
        print(f"warning: {agreement.name}: {warning}", file=sys.stderr)
    return agreement
