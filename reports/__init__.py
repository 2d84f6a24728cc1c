"""Results as HTML, Word and Excel. It decides nothing."""

from .comparison_page import comparison_html

__all__ = ["comparison_html"]
