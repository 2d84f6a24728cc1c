"""What the library hands out: documents, search hits, notes, the results of ingestion, and surveys."""

from typing import Literal

from .agreement import Kind
from .base import Model, Span, TuoguanError
from .provisions import Term


class StaleRevision(TuoguanError):
    """Someone else changed the term or the note after the writer had read it."""


class Filter(Model):
    """Which documents are wanted. All that is set must hold; a name matches by any part of it."""

    fund: str | None = None
    custodian: str | None = None
    manager: str | None = None
    fund_type: str | None = None
    kind: str | None = None
    where: tuple[str, ...] = ()
    """Conditions on terms, such as `fee.custody<0.1`."""
    latest: bool = False
    """Leave out every version of a fund's document but the last."""


class TermChange(Model):
    key: str
    old: Term
    new: Term


class Document(Model):
    """One file of the library, without its text."""

    id: str
    """The start of the file's SHA-256, so the same in every library."""
    name: str
    kind: Kind
    date: str | None
    added: str
    fund: str | None
    fund_type: str | None
    manager: str | None
    custodian: str | None
    features: tuple[str, ...]
    warnings: tuple[str, ...]
    ocr: bool = False
    """Some of its pages were read from a scan."""
    terms: dict[str, Term]
    """With reviews applied, and without evidence."""
    version: int
    versions: tuple[str, ...]
    """The ids of the fund's documents of this kind, oldest first. `version` counts from 1 in it."""
    changes: tuple[TermChange, ...]
    """The terms that differ from the version before."""

    def scanned(self, key: str) -> bool:
        """The term may rest on OCR, and no reviewer has looked at it."""
        term = self.terms.get(key)
        return self.ocr and term is not None and term.status != "absent" and not term.review


class Hit(Model):
    """One clause that a search found."""

    document: str
    name: str
    fund: str | None
    custodian: str | None
    clause: str
    number: str
    heading: str
    """The titles of the clauses above it."""
    page: int | None
    text: str
    """The clause's own paragraphs, without those of its children."""
    highlights: tuple[Span, ...]
    """Places in `text`: the words searched for, or in a search for like clauses the words that differ."""
    ocr: bool = False
    """Some pages of its document were read from a scan."""
    similarity: int | None = None
    also_in: tuple[str, ...] = ()
    """In a search for like clauses, further documents that have the very same words."""


class Hits(Model):
    hits: tuple[Hit, ...]
    more: bool
    """The limit cut the list short."""


class Note(Model):
    """A note on one row of a comparison."""

    text: str
    reviewer: str
    time: str
    revision: int


class Outcome(Model):
    """What became of one file. `refreshed` means extracted again, because the rules had changed."""

    file: str
    status: Literal["new", "unchanged", "refreshed", "failed"]
    document: str | None = None
    cause: str | None = None


class Group(Model):
    name: str | None
    """A custodian or a fund type; `None` where it was not found."""
    counts: tuple[int, ...]
    """How many of its funds give each of the term's `answers`."""


class Standing(Model):
    """Where the marked draft's answer stands among its peers'."""

    answer: int
    """Its place among the term's `answers`."""
    same: int
    lower: int
    higher: int
    other: int
    """Peers whose answer differs and is neither lower nor higher: a name, no value, or another kind of day."""
    ocr: bool
    """The draft's answer was read from a scan."""


class TermSurvey(Model):
    key: str
    answers: tuple[Term, ...]
    """Values from the lowest up, names from the commonest down, and then the statuses that have no value."""
    counts: tuple[int, ...]
    by_custodian: tuple[Group, ...]
    by_fund_type: tuple[Group, ...]
    corrected: int
    """How many of the funds' answers a reviewer has corrected."""
    scanned: int
    """How many of them may rest on OCR."""
    standing: Standing | None


class Mark(Model):
    name: str
    custodian: str | None
    fund_type: str | None
    peers: int
    peers_share_type: bool
    """The peers are the other funds of its type; where there are none, they are all other funds."""


class Survey(Model):
    size: int
    """The number of funds: each counts once, by its latest version."""
    filter: Filter
    terms: tuple[TermSurvey, ...]
    mark: Mark | None
