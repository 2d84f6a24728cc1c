"""File to `Agreement`: the stages in their order."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from ..schema import Agreement
from .clean import clean
from .readers import read


def extract_file(path: str | Path, *, rules: Sequence[str | Path] = ()) -> Agreement:
    return extract_bytes(Path(path).read_bytes(), Path(path).name, rules=rules)


def extract_bytes(data: bytes, name: str, *, rules: Sequence[str | Path] = ()) -> Agreement:
    source = read(data, name)
    c = clean(source)
    return Agreement(
        name=name,
        kind="custody_agreement",
        date=None,
        features=(),
        text=c.text,
        clauses=tuple(c.clauses),
        paragraphs=tuple(c.paragraphs),
        pages=tuple(c.pages),
        set_aside=tuple(c.set_aside),
        terms={},
        notices=tuple(source.notices),
    )


def rules_fingerprint(rules: Sequence[str | Path] = ()) -> str:
    """Changes whenever the extraction code, its rule data or the user's rule files do."""
    own = sorted(path for path in Path(__file__).parent.rglob("*") if path.suffix in (".py", ".toml", ".txt"))
    return hashlib.sha256(b"\0".join(Path(path).read_bytes() for path in [*own, *rules])).hexdigest()[:16]
