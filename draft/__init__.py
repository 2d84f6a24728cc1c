"""A precedent and new terms to a new agreement."""

from .borrowing import Taking
from .drafting import Draft, Note, draft_agreement
from .sheet import EditableTerm, editable_terms

__all__ = ["Draft", "EditableTerm", "Note", "Taking", "draft_agreement", "editable_terms"]
