"""Bytes to lines, whatever the format."""

from .files import read, read_bytes
from .source import Line, Source

__all__ = ["Line", "Source", "read", "read_bytes"]
