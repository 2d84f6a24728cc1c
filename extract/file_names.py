"""File names that were written in GBK."""

import os


def printable(name: str) -> str:
    """A file that was unpacked on Linux may have kept its GBK name."""
    return decode_name(os.fsencode(name)) if any("\udc80" <= char <= "\udcff" for char in name) else name


def decode_name(name: bytes) -> str:
    try:
        return name.decode("utf-8")
    except UnicodeDecodeError:
        return name.decode("gb18030", errors="replace")
