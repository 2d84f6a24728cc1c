"""The common vocabulary, as frozen pydantic models. No I/O."""

from .agreement import Agreement, Notice
from .base import Evidence, TuoguanError
from .comparison import Comparison, TrackedParagraph
from .finding import Citation, DeferredTerm, Finding, Findings
from .library import Document, Filter, Hit, Hits, Note, Outcome, StaleRevision, Survey
from .provisions import Cure, Deadline, Fee, Limit, Period, Review, Term
from .structure import Clause, Mention, Page, Paragraph, Reference

__all__ = [
    "Agreement",
    "Citation",
    "Clause",
    "Comparison",
    "Cure",
    "Deadline",
    "DeferredTerm",
    "Document",
    "Evidence",
    "Fee",
    "Filter",
    "Finding",
    "Findings",
    "Hit",
    "Hits",
    "Limit",
    "Mention",
    "Note",
    "Notice",
    "Outcome",
    "Page",
    "Paragraph",
    "Period",
    "Reference",
    "Review",
    "StaleRevision",
    "Survey",
    "Term",
    "TrackedParagraph",
    "TuoguanError",
]
