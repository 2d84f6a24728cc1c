"""Turn what the user typed in place of a FILE into an agreement: a file, a document of the library or a template."""

import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from ..schema import Agreement, Document, TuoguanError

_TEMPLATE = re.compile(r"custodian[:：](.*)")
_LOOKS_LIKE_A_PATH = re.compile(r"[/\\]|\.[A-Za-z]\w{1,4}$")


def load(name: str, library: Path | None = None, rules: list[Path] | None = None) -> Agreement:
    """Read it, and print its warnings. A file of that name comes before anything in the library."""
    from ..extract import extract_file

    if custodian := _custodian(name):
        from ..corpus import Library, house_template

        agreement = house_template(Library(library), custodian)
    elif document := _stored(name, library):
        from ..corpus import Library

        agreement = Library(library).agreement(document.id, rules=rules)
    else:
        agreement = extract_file(name, rules=rules or ())
    for warning in agreement.warnings:
        print(f"warning: {agreement.name}: {warning}", file=sys.stderr)
    return agreement


def original(name: str, library: Path | None = None) -> tuple[bytes, str]:
    """The content and the name of the file itself, for a command that edits it."""
    from ..corpus import Library
    from ..extract.readers import read_bytes

    if _custodian(name):
        raise TuoguanError(f"{name}: a house template is no file; name one of the custodian's agreements")
    if document := _stored(name, library):
        return read_bytes(Library(library).original(document.id)), document.name
    return read_bytes(name), Path(name).name


def stored_notes(names: Sequence[str], library: Path | None = None) -> dict[str, str]:
    """By row id, the notes that reviewers left on this comparison, if all its documents are the library's."""
    from ..corpus import Library

    ids = []
    for name in names:
        document = None if _custodian(name) else _stored(name, library)
        if not document and not _custodian(name):
            return {}
        ids.append(document.id if document else name)
    return {row: note.text for row, note in Library(library).notes(ids).items() if note.text}


def _custodian(name: str) -> str | None:
    match = _TEMPLATE.fullmatch(name)
    return (match[1] or " ") if match and not os.path.lexists(name) else None


def _stored(name: str, library: Path | None) -> Document | None:
    if os.path.lexists(name) or _LOOKS_LIKE_A_PATH.search(name):
        return None
    from ..corpus import Library

    opened = Library(library)
    document = opened.find(name)
    if document is None and opened.documents(limit=1):
        raise TuoguanError(f"{name}: no such file, and no such id or fund in the library; `tuoguan list` shows them")
    return document
