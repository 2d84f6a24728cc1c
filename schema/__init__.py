"""The common vocabulary, as frozen pydantic models. No I/O."""

from .agreement import Agreement, Notice
from .base import Evidence, TuoguanError
from .comparison import Comparison, TrackedParagraph
from .finding import Citation, DeferredTerm, Finding, Findings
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
    "Evidence",
    "Fee",
    "Finding",
    "Findings",
    "Limit",
    "Mention",
    "Notice",
    "Page",
    "Paragraph",
    "Period",
    "Reference",
    "Review",
    "Term",
    "TrackedParagraph",
    "TuoguanError",
]
