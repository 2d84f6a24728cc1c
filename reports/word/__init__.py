"""Word files. Every renderer returns bytes, and the same input gives the same bytes."""

from .agreement import agreement_docx
from .amendments import amendments_docx
from .tracked import tracked_docx
from .writer import Comment

__all__ = ["Comment", "agreement_docx", "amendments_docx", "tracked_docx"]
