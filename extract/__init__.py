"""From a file to an `Agreement`."""

from .pipeline import extract_bytes, extract_file

__all__ = ["extract_bytes", "extract_file"]
