"""Two to twelve agreements, side by side. The first is the baseline.

Wherever a tuple has "one for each document", it follows the order of `Comparison.agreements`.
"""

from typing import Generic, Literal, TypeVar

from pydantic import Field, computed_field

from .agreement import Agreement
from .base import Model, Span
from .provisions import Deadline, Fee, Limit, Term
from .structure import Part, Topic

Flag = Literal["value", "party", "modality"]
PairStatus = Literal["same", "changed", "added", "removed"]
Caution = Literal["disclaimer", "indemnity"]
Operation = Literal["keep", "delete", "insert"]
Provision = TypeVar("Provision", Term, Fee, Limit, Deadline)


class Piece(Model):
    """A stretch of a redline. The pieces' `old` join up to the baseline's text, and their `new` to the other's.

    A line break parts paragraphs and a tab parts table cells. In a table row each tab is a piece of its own.
    """

    kind: Literal["same", "changed", "name", "reference", "rewritten"]
    """
    - `same`: no mark. `old` and `new` may still differ by noise (十五 and 15, or the clause's own number).
    - `changed`: `old` is struck out and `new` is put in. Either may be empty.
    - `name`: only the name of the fund or of a party differs. Shown apart, and can be hidden.
    - `reference`: a reference that follows its clause's new number. Shown apart, and can be hidden.
    - `rewritten`: the unmarked text of a rewritten cell, between its `changed` values.
    """
    old: str
    new: str
    flag: Flag | None = None


class Change(Model):
    """Why a difference matters, ready to be worded as "subject: old → new" (调整期限: 10个交易日 → 10个工作日).

    The subject is the label of `term`, else the label of `limit`, else `context`.
    """

    flag: Flag
    old: str
    """In the document's words, or "" where only the other side has it."""
    new: str
    term: str | None = None
    """The key of the term whose value this is."""
    limit: str | None = None
    """The kind of the limit whose bound this is."""
    context: str = ""
    """A few words of the document that say what it is about."""


class Pair(Model):
    """Up to three paragraphs of the baseline and their counterpart in one other document."""

    old: str | None
    new: str | None
    old_clause: str | None
    new_clause: str | None
    status: PairStatus
    moved: bool = False
    flags: tuple[Flag, ...] = ()
    changes: tuple[Change, ...] = ()
    minor: bool = False
    """It is `changed`, but only in names or in references that follow renumbering."""
    document: int = 1
    """The place of the other document among the agreements: 1 is the second file."""
    row: str
    """The id of the row that shows it."""


class Cell(Model):
    """What one document says in one row."""

    status: Literal["baseline", "same", "changed", "added", "removed", "absent"]
    """`baseline` is the first document's own text. `removed` and `absent` have no text: the baseline has some in this
    row where it is `removed`, and none where it is `absent`."""
    text: str = ""
    """Its paragraphs, one a line."""
    spans: tuple[Span, ...] = ()
    """Where each paragraph stands in its agreement's text."""
    clause: str | None = None
    number: str = ""
    """The clause's number as printed: `三、 （一） 2、`."""
    page: int | None = None
    moved: bool = False
    pieces: tuple[Piece, ...] = ()
    """The redline against the baseline's cell. Only a `changed` cell has one."""
    rewritten: bool = False
    """Too little is shared for a redline. Show the two sides apart, with only their `changed` pieces marked."""
    minor: bool = False
    """It is `changed`, but only in `name` and `reference` pieces."""
    flags: tuple[Flag, ...] = ()
    changes: tuple[Change, ...] = ()


class Row(Model):
    """One provision across all the documents. Every paragraph but the contents is in exactly one row."""

    id: str
    """Safe in a URL. It comes from the row's first text, so it outlasts a rerun and edits elsewhere."""
    kind: Literal["text", "heading", "row", "formula"]
    """As for a paragraph: `row` is a row of a table."""
    cells: tuple[Cell, ...]
    """One for each document."""
    differs: bool
    """Some document has changed, moved, added or removed it."""
    minor: bool = False
    """It differs, but in nothing other than `minor` cells."""
    flags: tuple[Flag, ...] = ()
    one_sided: bool = False
    """Some of the documents lack it."""
    caution: Caution | None = None
    """It is one-sided, and it frees a party from liability or makes one pay for a loss."""


class Section(Model):
    """The rows of one chapter or unnumbered part of the baseline, or of a chapter that the baseline lacks."""

    id: str
    topic: Topic
    part: Part
    title: str
    """The heading as printed, with its number; "" for a part without one, such as the cover."""
    rows: tuple[Row, ...]


class ProvisionRow(Model, Generic[Provision]):
    """One term, fee, limit or deadline across all the documents."""

    id: str
    key: str
    """A term's key, a fee's or a limit's kind, or the topic of a deadline's chapter."""
    cells: tuple[tuple[Provision, ...], ...]
    """One for each document, empty where it has none. Only fees and limits can be several to a cell."""
    differs: bool
    differing: tuple[bool, ...]
    """One for each document: whether it differs from the baseline."""


class Tally(Model):
    """How one document differs from the baseline. The first seven count its pairs."""

    document: int
    same: int
    changed: int
    """Without the `minor` ones."""
    minor: int
    added: int
    removed: int
    moved: int
    flagged: int
    terms: int
    limits: int
    deadlines: int


class Comparison(Model):
    """Its JSON leaves out `agreements` and `sections`, which only a report needs."""

    schema_version: Literal[1] = 1
    agreements: tuple[Agreement, ...] = Field(exclude=True, repr=False)
    sections: tuple[Section, ...] = Field(exclude=True, repr=False)
    tallies: tuple[Tally, ...]
    """One for each document but the baseline."""
    pairs: tuple[Pair, ...]
    """The baseline against the second document, then against the third, and so on."""
    terms: tuple[ProvisionRow[Term], ...]
    fees: tuple[ProvisionRow[Fee], ...]
    limits: tuple[ProvisionRow[Limit], ...]
    deadlines: tuple[ProvisionRow[Deadline], ...]

    @computed_field
    @property
    def documents(self) -> tuple[str, ...]:
        return tuple(agreement.name for agreement in self.agreements)

    @property
    def rows(self) -> list[Row]:
        return [row for section in self.sections for row in section.rows]

    @property
    def one_sided(self) -> list[Row]:
        """The provisions that some documents lack, disclaimers and indemnities first."""
        rows = [row for row in self.rows if row.one_sided and row.kind != "heading"]
        return sorted(rows, key=lambda row: ("disclaimer", "indemnity", None).index(row.caution))


class Run(Model):
    operation: Operation
    text: str
    """It may hold tabs, but no line break."""


class TrackedParagraph(Model):
    """One paragraph of a Word file with tracked changes, as `review.track_changes` gives them.

    Write out each paragraph's runs, with a line break for its `mark` between it and the next. Without all that is
    `delete` this is the new agreement's text, and without all that is `insert` the old one's, character for character.
    """

    runs: tuple[Run, ...]
    mark: Operation
    """What happens to the paragraph mark at its end. The last paragraph's is always `keep`."""
    kind: Literal["text", "heading", "row", "formula"]
    part: Part
    depth: int
    """How deep its clause lies: 1 for a chapter or an unnumbered part."""
