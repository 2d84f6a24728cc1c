"""From agreements to a comparison, or to findings."""

from .checks import check
from .comparison import compare

__all__ = ["check", "compare"]
