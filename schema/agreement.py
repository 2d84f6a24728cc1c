"""One document, with all that was read from it."""

from bisect import bisect_right
from functools import cached_property
from typing import Literal

from pydantic import computed_field

from .base import Evidence, Model
from .provisions import Deadline, Fee, Limit, Term
from .structure import Clause, Page, Paragraph, Reference

LONGEST_QUOTE = 300
Kind = Literal["custody_agreement", "fund_contract", "prospectus", "other"]


class Notice(Model):
    """Something that the reader of the results should know. Reports word it by its `code`."""

    code: str
    message: str
    evidence: tuple[Evidence, ...] = ()
    pages: tuple[int, ...] = ()


class Agreement(Model):
    schema_version: Literal[1] = 1
    name: str
    """The name of the file, without its folder."""
    kind: Kind
    date: str | None
    features: tuple[str, ...]
    text: str
    """The document after clean-up, one paragraph a line. Every start and end counts its code points."""
    clauses: tuple[Clause, ...]
    paragraphs: tuple[Paragraph, ...]
    pages: tuple[Page, ...] = ()
    set_aside: tuple[str, ...] = ()
    """Running headers, watermarks and hidden text that were left out of `text`."""
    terms: dict[str, Term]
    fees: tuple[Fee, ...] = ()
    limits: tuple[Limit, ...] = ()
    deadlines: tuple[Deadline, ...] = ()
    references: tuple[Reference, ...] = ()
    notices: tuple[Notice, ...] = ()

    @computed_field
    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(notice.message for notice in self.notices)

    @cached_property
    def _clauses_by_id(self) -> dict[str, Clause]:
        return {clause.id: clause for clause in self.clauses}

    def clause(self, clause_id: str) -> Clause:
        return self._clauses_by_id[clause_id]

    def trail(self, clause_id: str) -> list[Clause]:
        """The clause and those above it, chapter first."""
        trail = [self.clause(clause_id)]
        while trail[0].parent is not None:
            trail.insert(0, self.clause(trail[0].parent))
        return trail

    def printed_number(self, clause_id: str) -> str:
        """The clause's number as a lawyer would cite it: `三、（一）2、`."""
        labels = [clause.label for clause in self.trail(clause_id) if clause.label]
        # A label such as 4.2 already holds its chapter's.
        following = [*labels[1:], ""]
        kept = [a for a, b in zip(labels, following, strict=False) if not b.startswith(a.rstrip(".、") + ".")]
        return " ".join(kept)

    def paragraph_at(self, offset: int) -> Paragraph:
        return self.paragraphs[max(0, bisect_right(self.paragraphs, offset, key=lambda p: p.start) - 1)]

    def page_at(self, offset: int) -> Page | None:
        index = bisect_right(self.pages, offset, key=lambda page: page.start)
        return self.pages[index - 1] if index else None

    def evidence(self, start: int, end: int, value_span: tuple[int, int] | None = None) -> Evidence:
        """Quote `text[start:end]`. Of a longer span, the 300 characters that lead up to the value are kept."""
        if end - start > LONGEST_QUOTE:
            start = max(
                start, min(end - LONGEST_QUOTE, value_span[0] - LONGEST_QUOTE * 2 // 3) if value_span else start
            )
            end = start + LONGEST_QUOTE
        place = value_span[0] if value_span else start
        page = self.page_at(place)
        return Evidence(
            clause=self.paragraph_at(place).clause,
            quote=self.text[start:end],
            start=start,
            end=end,
            page=page.number if page else None,
            ocr=bool(page and page.ocr),
            value_span=value_span,
        )
