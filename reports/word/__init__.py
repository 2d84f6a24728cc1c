"""Word files. Every renderer returns bytes, and the same input gives the same bytes."""

from .agreement import agreement_docx
from .writer import Comment

__all__ = ["Comment", "agreement_docx"]
