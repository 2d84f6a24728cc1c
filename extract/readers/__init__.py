"""Bytes to lines, whatever the format."""

from .files import page_image, read, read_bytes
from .source import Line, Source
from .word import WordLine, word_lines
from .word_package import Package

__all__ = ["Line", "Package", "Source", "WordLine", "page_image", "read", "read_bytes", "word_lines"]
