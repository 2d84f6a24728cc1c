"""The files to ingest, from files, folders, zip archives and uploads."""

import io
import stat
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from ..extract.file_names import decode_name, printable
from ..extract.readers import limits, read_bytes
from ..schema import TuoguanError

Input = str | Path | tuple[str, bytes]
"""A path, or the name and content of an uploaded file."""

_ARCHIVE_DEPTH = 2
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1
_LITTER = ("__macosx", "thumbs.db", "desktop.ini")


@dataclass(frozen=True, slots=True)
class Source:
    label: str
    """Where it came from, for messages: `filings/june.zip/a.pdf`."""
    name: str
    read: Callable[[], bytes]
    """Raises `TuoguanError`. It works only until the next source is asked for."""


def walk(inputs: Iterable[Input], library: Path) -> Iterator[Source]:
    """In the order given, and by name within a folder. What cannot be opened is a source that fails when read."""
    for given in inputs:
        if isinstance(given, tuple):
            name, data = given
            yield from _unpacked(Source(name, _base_name(name), partial(bytes, data)), _ARCHIVE_DEPTH)
        else:
            yield from _path(Path(given), {library.resolve()})


def _path(path: Path, entered: set[Path]) -> Iterator[Source]:
    label = printable(str(path))
    try:
        mode = path.stat().st_mode
        children = sorted(path.iterdir()) if stat.S_ISDIR(mode) else []
    except OSError as error:
        yield _failure(label, f"{str(error.strerror).lower()}; check the name, the folder and your access to it")
        return
    if stat.S_ISDIR(mode):
        if path.resolve() not in entered:  # a link may lead back up, and the library may lie in the folder
            entered.add(path.resolve())
            for child in children:
                yield from () if _is_litter(child.name) else _path(child, entered)
    elif not stat.S_ISREG(mode):
        yield _failure(label, "this is not an ordinary file; save its content as one")
    elif path.suffix.lower() == ".zip":
        yield from _archive(label, lambda: path, _ARCHIVE_DEPTH)
    else:
        yield Source(label, printable(path.name), partial(read_bytes, path))


def _unpacked(source: Source, depth: int) -> Iterator[Source]:
    """An archive is known by its name, since a Word file is a zip too."""
    if not source.name.lower().endswith(".zip"):
        yield source
    elif depth:
        yield from _archive(source.label, lambda: io.BytesIO(source.read()), depth)
    else:
        yield _failure(source.label, "this archive lies too deep inside others; unpack it and ingest its files")


def _archive(label: str, content: Callable[[], Path | io.BytesIO], depth: int) -> Iterator[Source]:
    try:
        archive = zipfile.ZipFile(content())
    except TuoguanError as error:
        yield _failure(label, str(error))
        return
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        yield _failure(label, f"the archive cannot be opened ({error}); pack or download it again")
        return
    with archive:
        members = [(_member_name(member), member) for member in archive.infolist()]
        for name, member in sorted(members, key=lambda pair: pair[0]):
            if not name.endswith("/") and not any(map(_is_litter, PurePosixPath(name).parts)):
                read = partial(_read_member, archive, member)
                yield from _unpacked(Source(f"{label}/{name}", _base_name(name), read), depth - 1)


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & _ENCRYPTED:
        raise TuoguanError("the archive has a password; unpack it and ingest its files")
    if member.file_size > limits.MOST_BYTES:
        most = limits.MOST_BYTES // limits.MEGABYTE
        raise TuoguanError(f"unpacked, the file is over the limit of {most} MB; save the agreement alone")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)  # never more than it declared
    except Exception as error:  # each method of compression has errors of its own
        raise TuoguanError(f"it cannot be unpacked ({error}); pack or download the archive again") from error


def _member_name(member: zipfile.ZipInfo) -> str:
    """Chinese Windows writes names in GBK and macOS in UTF-8, and neither says so."""
    name = member.orig_filename
    return (name if member.flag_bits & _UTF8_NAME else decode_name(name.encode("cp437"))).replace("\\", "/")


def _base_name(name: str) -> str:
    return name.replace("\\", "/").rpartition("/")[2]


def _is_litter(name: str) -> bool:
    """Hidden files, and those that Word, Windows and macOS leave about."""
    return name != ".." and (name.startswith((".", "~$")) or name.lower() in _LITTER)


def _failure(label: str, cause: str) -> Source:
    def read() -> bytes:
        raise TuoguanError(cause)

    return Source(label, label, read)
