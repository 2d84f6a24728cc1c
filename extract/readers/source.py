"""What every reader returns: the document's lines, not yet cleaned."""

from dataclasses import dataclass, field

from ...schema import Notice


@dataclass(frozen=True, slots=True)
class Line:
    text: str
    """One printed line or one Word paragraph, with no line end. A table row has its cells parted by tabs."""
    page: int | None = None
    ocr: bool = False
    runs_on: bool = False
    """The layout shows that the next line belongs to the same paragraph, though this one may end in 。."""


@dataclass(slots=True)
class Source:
    lines: list[Line]
    notices: list[Notice] = field(default_factory=list)
    set_aside: list[str] = field(default_factory=list)
    """Watermarks and hidden text. Running headers and page numbers stay in `lines`: the cleaner finds them."""


class Unreadable(Exception):
    """The cause and the remedy, in one line. `read` puts the name of the file in front."""
