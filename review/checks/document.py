"""The agreement under check, with what every check needs: its folded text, its sentences, and words for a finding."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from functools import cache, cached_property
from typing import Any, Literal

from ...extract.fold import fold
from ...extract.quantities import Quantity, find_quantities
from ...extract.sentences import sentence_spans
from ...schema import Agreement, Citation, Clause, Evidence, Finding, Limit, Paragraph
from ...schema.base import Span
from ...schema.finding import Severity
from .rulebook import read_data

Language = Literal["zh", "en"]


@cache
def _texts(lang: Language) -> dict[str, Any]:
    return read_data(f"texts/{lang}.toml")


def fill(template: str, fields: dict[str, object]) -> str:
    """Unlike `str.format`, this leaves alone any other braces in a user's message."""
    return re.sub(r"\{(\w+)\}", lambda field: str(fields.get(field[1], field[0])), template)


class Document:
    def __init__(self, agreement: Agreement, lang: Language) -> None:
        self.agreement = agreement
        self.lang: Language = lang
        self.text = agreement.text
        self.folded = fold(agreement.text)
        self.texts = _texts(lang)
        self._sentences: dict[Paragraph, list[Span]] = {}

    @cached_property
    def children(self) -> dict[str | None, list[Clause]]:
        children = defaultdict(list)
        for clause in self.agreement.clauses:
            children[clause.parent].append(clause)
        return children

    @cached_property
    def chapters(self) -> list[Clause]:
        return [clause for clause in self.children[None] if clause.number is not None and clause.part == "body"]

    def clause_at(self, offset: int) -> Clause:
        return self.agreement.clause(self.agreement.paragraph_at(offset).clause)

    def term_text(self, key: str) -> str:
        """The folded value of a term that is text, or "" where there is none."""
        term = self.agreement.terms.get(key)
        return fold(term.value) if term and isinstance(term.value, str) else ""

    def sentence(self, start: int, end: int) -> Evidence:
        """The sentence around these words."""
        paragraph = self.agreement.paragraph_at(start)
        if paragraph not in self._sentences:
            self._sentences[paragraph] = sentence_spans(self.folded, paragraph.start, paragraph.end)
        spans = self._sentences[paragraph]
        index = bisect_right(spans, start, key=lambda span: span[1])
        first, last = spans[index] if index < len(spans) else (start, end)
        return self.agreement.evidence(min(first, start), max(last, end), (start, end))

    def quantity(self, span: Span | None) -> Quantity | None:
        return next(iter(find_quantities(self.folded[slice(*span)])), None) if span else None

    def place(self, evidence: Evidence) -> str:
        if evidence.clause is None:
            return ""
        part = self.texts["part"].get(self.agreement.clause(evidence.clause).part, "")
        return f"{part} {self.agreement.printed_number(evidence.clause)}".strip().rstrip("、")

    def say(self, phrase: str, /, **fields: object) -> str:
        return fill(self.texts["phrase"][phrase], fields)

    def listed(self, items: Iterable[str]) -> str:
        return self.say("comma").join(dict.fromkeys(items))

    def name(self, table: Literal["term", "limit", "topic"], key: str) -> str:
        return self.texts[table].get(key, key)

    def amount(self, value: Decimal | str | None, unit: str | None, base: str | None = None) -> str:
        """`10个交易日`, `基金资产净值的10%`."""
        if not isinstance(value, Decimal):
            return self.texts["choice"].get(value, value or "")
        forms = self.texts["amount"]
        form = (value == 1 and forms.get(f"one_{unit}")) or forms.get(unit, "{n}")
        return fill(self.texts["base"].get(base, "{n}"), {"n": fill(form, {"n": f"{value.normalize():,f}"})})

    def bounds(self, limit: Limit) -> str:
        """`≤ 10%`, `60%–95%`."""
        low, high = limit.rating or self.amount(limit.min, limit.unit), self.amount(limit.max, limit.unit)
        return f"{low}–{high}" if low and high else f"≤ {high}" if high else f"≥ {low}"

    def finding(
        self,
        rule: str,
        severity: Severity,
        evidence: Iterable[Evidence],
        related: Iterable[Citation] = (),
        **fields: object,
    ) -> Finding:
        """A finding in the words of `texts/`. A rule `numbering_gap.start` has the code `numbering_gap`, and takes
        from that code's entry any of its message, ground and fix that it does not give itself."""
        code = rule.partition(".")[0]
        words = self.texts["finding"].get(code, {}) | self.texts["finding"][rule]
        message, ground, fix = (fill(words[key], fields) for key in ("message", "ground", "fix"))
        evidence = tuple(evidence)
        return Finding(
            code=code,
            severity=severity,
            message=message[:1].upper() + message[1:],
            ground=ground,
            fix=fix,
            rule=rule,
            places=tuple(map(self.place, evidence)),
            evidence=evidence,
            related=tuple(related),
        )
