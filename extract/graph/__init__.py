"""The clause graph: building it, asking it what a change touches, and writing it out."""

from .build import clause_graph
from .impact import Impacts, find_clause
from .network import graphml

__all__ = ["Impacts", "clause_graph", "find_clause", "graphml"]
