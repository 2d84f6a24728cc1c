"""Write results: a file whole or not at all."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

from ..schema import TuoguanError


def output_format(path: Path, allowed: Iterable[str], inputs: Iterable[str | Path] = ()) -> str:
    """The path's ending, such as `.html`. Called before the work starts, so that a mistake costs no wait."""
    endings = list(allowed)
    if path.suffix.lower() not in endings:
        raise TuoguanError(f"{path}: cannot write this kind of file; end the name in {', '.join(endings)}")
    if path.exists() and any(Path(name).exists() and path.samefile(name) for name in inputs):
        raise TuoguanError(f"{path}: this is one of the input files; choose another name for the output")
    return path.suffix.lower()


def write_file(path: Path, content: str | bytes) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        try:
            partial.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        remedy = "check that the folder exists and that the file is not open in another program"
        raise TuoguanError(f"{path}: cannot be written ({error.strerror}); {remedy}") from error
    print(f"wrote {path}", file=sys.stderr)
