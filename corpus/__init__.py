"""Many agreements: the library on disk, batch ingestion, search, house templates and surveys."""

from .ingestion import ingest
from .library import Library
from .surveys import survey
from .templates import house_template

__all__ = ["Library", "house_template", "ingest", "survey"]
