"""From agreements to a comparison, or to findings."""

from .comparison import compare
from .tracked import track_changes

__all__ = ["compare", "track_changes"]
