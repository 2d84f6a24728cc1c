"""What a check found wrong with an agreement."""

from datetime import date
from typing import Literal

from .base import Evidence, Model
from .provisions import Term

Severity = Literal["error", "warning", "note"]


class Citation(Model):
    """Words of another document of the same fund."""

    document: str
    """The name of the file."""
    place: str
    evidence: Evidence


class Finding(Model):
    code: str
    severity: Severity
    message: str
    """What is wrong. Like `ground` and `fix`, it is in the language of its `Findings`."""
    ground: str
    fix: str
    rule: str
    """The id of the rule that raised it."""
    evidence: tuple[Evidence, ...] = ()
    """The places at fault, the main one first; `value_span` marks the very words. Empty for what is missing."""
    places: tuple[str, ...] = ()
    """Where each piece of evidence stands, as a lawyer would cite it: `三、（一）2、`."""
    related: tuple[Citation, ...] = ()


class DeferredTerm(Model):
    """A term that the agreement leaves to another document, with the value that is given there."""

    key: str
    term: Term
    """Its evidence quotes `document`."""
    document: str
    place: str


class Findings(Model):
    """The result of checking one agreement."""

    schema_version: Literal[1] = 1
    name: str
    lang: Literal["zh", "en"]
    as_of: date
    """The day on which the rules were taken to apply."""
    rules_date: date
    """The day up to which the built-in rules were compiled."""
    disclaimer: str
    findings: tuple[Finding, ...]
    """The gravest first, then in reading order."""
    deferred: tuple[DeferredTerm, ...] = ()

    def count(self, severity: Severity) -> int:
        return sum(finding.severity == severity for finding in self.findings)
