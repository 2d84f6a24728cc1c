"""From agreements to a comparison, or to findings."""

from .checks import check
from .comparison import compare
from .tracked import track_changes

__all__ = ["check", "compare", "track_changes"]
