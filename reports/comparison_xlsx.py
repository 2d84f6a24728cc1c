"""A comparison as an Excel workbook: an overview, then terms, fees, limits, deadlines and clauses side by side."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from ..schema import Agreement, Deadline, Evidence, Fee, Limit, Term
from ..schema import comparison as model
from .labels import Labels, load_labels
from .sheets import Cell, Column, Rich, Sheet, Value, amount_cell, ocr_marked, term_cell, workbook
from .summary import COUNTS, LETTERS


def comparison_xlsx(comparison: model.Comparison, lang: str = "zh", notes: Mapping[str, str] | None = None) -> bytes:
    """`notes` gives a reviewer's note on a row, by the row's id."""
    t = load_labels(lang)
    sheets = _Sheets(comparison, t, notes or {})
    return workbook(
        [sheets.overview(), sheets.terms(), sheets.fees(), sheets.limits(), sheets.deadlines(), sheets.clauses()]
    )


class _Sheets:
    def __init__(self, comparison: model.Comparison, t: Labels, notes: Mapping[str, str]) -> None:
        self.comparison, self.t, self.notes = comparison, t, notes
        # The letter tells apart two files of one name, and is short enough to cite.
        self.names = [f"{LETTERS[index]} {name}" for index, name in enumerate(comparison.documents)]

    def column(self, key: str, width: float, group: str = "") -> Column:
        return Column(self.t("sheet", key), width, group)

    def overview(self) -> Sheet:
        t, agreements = self.t, self.comparison.agreements
        rows: list[Sequence[Value]] = [
            [t("sheet", "kind"), *(t("kind", agreement.kind) for agreement in agreements)],
            [t("sheet", "date"), *(agreement.date for agreement in agreements)],
        ]
        for key in (*COUNTS, "minor"):
            counts = (getattr(tally, key) for tally in self.comparison.tallies)
            rows.append([t("sheet", "tally", key), Cell(t("sheet", "baseline"), ("muted",)), *counts])
        for notices in zip_longest(*(self.notices(agreement) for agreement in agreements)):
            rows.append([Cell(t("sheet", "notices"), ("warning",)), *notices])
        rows.append([t("sheet", "legend"), t("sheet", "legend_text"), *[None] * (len(agreements) - 1)])
        columns = [self.column("item", 30), *(Column(name, 48) for name in self.names)]
        return Sheet(t("sheet", "overview"), columns, rows, filters=False)

    def notices(self, agreement: Agreement) -> Iterator[str]:
        for notice in agreement.notices:
            quotes = (f"{self.t.place(agreement, place)} {place.quote}" for place in notice.evidence)
            yield "\n".join([self.t.notice(notice), *quotes])

    def terms(self) -> Sheet:
        t = self.t

        def cells(key: str, term: Term) -> list[Cell]:
            return [term_cell(t, key, term)]

        return self.side_by_side("terms", self.comparison.terms, "term", {"value": 28}, cells)

    def fees(self) -> Sheet:
        t = self.t

        def cells(_: str, fee: Fee) -> list[Cell]:
            rate = ocr_marked(t, amount_cell(t, fee.rate, "percent"), fee.evidence)
            timing = (t("fee_timing", key) for key in (fee.accrual, fee.paid) if key)
            return [rate, Cell(t.join(t.fee_name(fee), fee.base, fee.excludes, fee.condition, *timing))]

        return self.side_by_side("fees", self.comparison.fees, "fee", {"rate": 11, "scope": 36}, cells)

    def limits(self) -> Sheet:
        t = self.t

        def cells(kind: str, limit: Limit) -> list[Cell]:
            bounds = (amount_cell(t, bound, limit.unit) for bound in (limit.rating or limit.min, limit.max))
            subject = limit.subject if kind == "other" or t.find("limit", kind) is None else None
            cure = limit.cure
            return [
                *(ocr_marked(t, bound, limit.evidence) for bound in bounds),
                Cell(t.join(subject, t.scope(limit), limit.condition, *limit.exemptions)),
                ocr_marked(t, amount_cell(t, cure.value, cure.unit, t.cure(cure)), cure.evidence)
                if cure
                else Cell(t.cure(None), ("muted",)),
            ]

        widths = {"min": 9, "max": 9, "scope": 28, "cure": 14}
        return self.side_by_side("limits", self.comparison.limits, "limit", widths, cells)

    def deadlines(self) -> Sheet:
        t = self.t

        def cells(_: str, deadline: Deadline) -> list[Cell]:
            time = amount_cell(t, deadline.value, deadline.unit, t.deadline(deadline))
            trigger = t("sheet", "counted_from", trigger=deadline.trigger) if deadline.trigger else ""
            action = Cell(f"{deadline.action}\n{trigger}".strip())
            return [ocr_marked(t, time, deadline.evidence), Cell(t("party", deadline.party)), action]

        widths = {"time": 17, "party": 10, "action": 36}
        return self.side_by_side("deadlines", self.comparison.deadlines, "topic", widths, cells)

    def side_by_side(
        self,
        name: str,
        rows: Sequence[model.ProvisionRow[Any]],
        vocabulary: str,
        widths: dict[str, int],
        cells: Callable[[str, Any], list[Cell]],
    ) -> Sheet:
        """Every document's values stand together, and the words that they came from to the right of them all."""
        t, agreements = self.t, self.comparison.agreements
        missing = [Cell(t("compare", "not_found"), ("muted",)), *[Cell(None)] * (len(widths) - 1)]
        lines = []
        for row in rows:
            for provisions in zip_longest(*row.cells):
                line: list[Value] = [t(vocabulary, row.key), t("sheet", "yes") if row.differs else None]
                for provision, stated, differs in zip(provisions, row.cells, row.differing, strict=True):
                    values = (
                        cells(row.key, provision) if provision else [Cell(None)] * len(widths) if stated else missing
                    )
                    line += [value.styled("differs") if differs else value for value in values]
                line += [self.source(a, p.evidence) if p else None for a, p in zip(agreements, provisions, strict=True)]
                lines.append([*line, self.notes.get(row.id)])
        columns = [
            self.column("item", 26),
            self.column("differs", 10),
            *(self.column(key, width, document) for document in self.names for key, width in widths.items()),
            *(Column(document, 90, t("sheet", "source")) for document in self.names),
            self.column("note", 30),
        ]
        return Sheet(t("sheet", name), columns, lines)

    def source(self, agreement: Agreement, evidence: Sequence[Evidence]) -> Cell:
        """The best quote, and the places of the others."""
        if not evidence:
            return Cell(None)
        best = evidence[0]
        start, end = (max(0, offset - best.start) for offset in best.value_span or (0, 0))
        places = "; ".join(dict.fromkeys(self.t.place(agreement, place) for place in evidence))
        quote = best.quote.replace("\t", "｜")
        return Cell(
            ((f"[{places}] ", "muted"), (quote[:start], "plain"), (quote[start:end], "strong"), (quote[end:], "plain"))
        )

    def clauses(self) -> Sheet:
        t = self.t
        lines = []
        for section in self.comparison.sections:
            for row in section.rows:
                line: list[Value] = [section.title or t("part", section.part), self.verdict(row), self.changes(row)]
                for agreement, cell in zip(self.comparison.agreements, row.cells, strict=True):
                    text = Cell(self.redline(row, cell), ("strong",) if row.kind == "heading" else ())
                    differs = cell.moved or cell.status in ("changed", "added", "removed")
                    line += [self.place(agreement, cell), text.styled("differs") if differs else text]
                lines.append([*line, self.notes.get(row.id)])
        columns = [self.column("chapter", 20), self.column("differs", 11), self.column("changes", 28)]
        for document in self.names:
            columns += [self.column("number", 15, document), self.column("text", 64, document)]
        return Sheet(t("sheet", "clauses"), [*columns, self.column("note", 30)], lines)

    def verdict(self, row: model.Row) -> str:
        kinds = ["minor" if c.minor else c.status for c in row.cells if c.status in ("changed", "added", "removed")]
        kinds += ["moved" for cell in row.cells if cell.moved]
        return self.t.join(*(self.t("sheet", "verdict", kind) for kind in dict.fromkeys(kinds)))

    def changes(self, row: model.Row) -> str:
        t = self.t
        lines = [t("sheet", "caution", row.caution)] if row.caution else []
        for document, cell in enumerate(row.cells):
            for change in cell.changes:
                subject = t.find("term", change.term or "") or t.find("limit", change.limit or "") or change.context
                letter = LETTERS[document] + " " if len(self.names) > 2 else ""
                old, new = (words or t("sheet", "nothing") for words in (change.old, change.new))
                lines.append(f"{letter}[{t('compare', 'flag', change.flag)}] {subject}: {old} → {new}")
        return "\n".join(lines)

    def place(self, agreement: Agreement, cell: model.Cell) -> Cell:
        if not cell.spans:
            return Cell(None)
        evidence = agreement.evidence(*cell.spans[0])
        return ocr_marked(self.t, Cell(self.t.place(agreement, evidence), ("muted",)), [evidence])

    def redline(self, row: model.Row, cell: model.Cell) -> Rich:
        if cell.status == "removed":
            stretches = [(self.t("sheet", "no_counterpart"), "muted")]
        elif cell.rewritten:
            stretches = [(self.t("sheet", "rewritten"), "muted")]
            stretches += [(piece.new, "inserted" if piece.kind == "changed" else "plain") for piece in cell.pieces]
        elif cell.pieces:
            stretches = []
            for piece in cell.pieces:
                same = piece.kind == "same"
                stretches += [(piece.new, "plain")] if same else [(piece.old, "deleted"), (piece.new, "inserted")]
        else:
            stretches = [(cell.text, "inserted" if cell.status == "added" else "plain")]
        return tuple((text.replace("\t", "｜"), style) for text, style in stretches)
