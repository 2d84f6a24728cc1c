"""How much a file may hold. Each limit is checked before the work that it guards."""

from .source import Unreadable

MEGABYTE = 1024 * 1024
MOST_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_PAGES = 2_000
MOST_CHARACTERS = 2_000_000
_REMEDY = "save the agreement alone as a smaller file"


def check_bytes(count: int) -> None:
    if count > MOST_BYTES:
        raise Unreadable(f"the file is over the limit of {MOST_BYTES // MEGABYTE} MB; {_REMEDY}")


def check_unpacked_bytes(count: int) -> None:
    if count > MOST_UNPACKED_BYTES:
        raise Unreadable(f"unpacked, the file is over the limit of {MOST_UNPACKED_BYTES // MEGABYTE} MB; {_REMEDY}")


def check_pages(count: int) -> None:
    if count > MOST_PAGES:
        raise Unreadable(f"the file has {count:,} pages, over the limit of {MOST_PAGES:,} pages; {_REMEDY}")


def check_characters(count: int) -> None:
    if count > MOST_CHARACTERS:
        raise Unreadable(f"the text is over the limit of {MOST_CHARACTERS:,} characters; {_REMEDY}")
