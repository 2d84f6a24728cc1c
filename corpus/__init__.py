"""Many agreements: the library on disk, batch ingestion, search, house templates and surveys."""

from .ingestion import ingest
from .library import Library

__all__ = ["Library", "ingest"]
