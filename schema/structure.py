"""How a document is laid out: clauses, paragraphs, pages and the references between clauses."""

from typing import Literal

from .base import Evidence, Model, Span

Topic = Literal[
    "parties", "basis", "custodian_duties", "supervision", "manager_review", "safekeeping", "instructions",
    "settlement", "valuation", "distribution", "disclosure", "fees", "register", "records", "replacement",
    "prohibitions", "termination", "liability", "disputes", "effect", "signing", "other",
]  # fmt: skip
Part = Literal["cover", "contents", "recitals", "body", "signatures", "annex"]


class Clause(Model):
    """A numbered clause, or an unnumbered part such as the cover. Its span includes its children."""

    id: str
    """The path (`3.1.2`), with `~2` added where a number repeats; `cover`, `annex`, `annex.6` outside the body."""
    parent: str | None
    number: int | None
    label: str
    """The number as printed, which opens the span: `（二）`."""
    title: str
    """The heading, or "" where the clause starts with a sentence."""
    topic: Topic
    """The topic of the chapter that it stands in."""
    part: Part
    start: int
    end: int


class Paragraph(Model):
    """One line of `Agreement.text`. The cells of a table row are parted by tabs."""

    start: int
    end: int
    clause: str
    """The deepest clause that holds it."""
    kind: Literal["text", "heading", "row", "formula"]


class Page(Model):
    """The text from `start` up to the next page's start stands on this page."""

    number: int
    start: int
    ocr: bool = False


class Mention(Model):
    """One number printed in a reference, and the clause that it names."""

    span: Span
    """The numeral alone: the `11` of `第(11)项`."""
    clause: str | None
    opens_range: bool = False


class Reference(Model):
    """A place where the text points to clauses of the same document."""

    source: str
    targets: tuple[str, ...]
    evidence: tuple[Evidence, ...]
    """Its `value_span` covers the whole reference."""
    mentions: tuple[Mention, ...] = ()
    """Empty for a reference without a number, such as 前款."""
    misnumbered: bool = False
    """The printed number is wrong, and `targets` follows the quoted title."""
    excepts: bool = False
    """The targets are taken out of a rule: 除上述第(2)项外."""
