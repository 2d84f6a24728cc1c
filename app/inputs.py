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
    return _load(name, library, rules, None)


def load_all(names: Sequence[str], library: Path | None = None, rules: list[Path] | None = None) -> list[Agreement]:
    """The documents of a comparison. If just one is no template, it is the draft that the templates are fitted to."""
    documents = {name: load(name, library, rules) for name in dict.fromkeys(names) if not _custodian(name)}
    draft = next(iter(documents.values())) if len(documents) == 1 else None
    return [documents.get(name) or _load(name, library, rules, draft) for name in names]


def _load(name: str, library: Path | None, rules: list[Path] | None, draft: Agreement | None) -> Agreement:
    from ..corpus import Library, house_template
    from ..extract import extract_file

    if custodian := _custodian(name):
        agreement = house_template(Library(library), custodian, draft=draft)
    elif document := _stored(name, library):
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
