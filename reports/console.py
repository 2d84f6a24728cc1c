"""Key terms and comparisons for a person at a terminal. A document's words are always `Text`, never rich's markup."""

from collections.abc import Iterable, Iterator

from rich import box
from rich.console import Group, RenderableType
from rich.table import Column, Table
from rich.text import Text

from ..schema import Agreement, Comparison, Limit, Term
from .labels import Labels, load_labels
from .summary import COUNTS, LETTERS, key_changes, not_understood

STYLES = {"deferred": "blue", "statutory": "magenta", "conflict": "bold red", "absent": "dim"}
LONGEST_LIST = 20


def terms_table(agreement: Agreement, lang: str) -> RenderableType:
    t = load_labels(lang)
    table = _table(t("compare", "terms"), t("compare", "value"), t("compare", "source"))
    for key, term in agreement.terms.items():
        source = t.place(agreement, term.evidence[0]) if term.evidence else ""
        table.add_row(Text(t("term", key)), _term(t, key, term), Text(source, "dim"))
    return Group(Text(agreement.name, "bold"), table)


def comparison_summary(comparison: Comparison, lang: str) -> RenderableType:
    return Group(*_summary(comparison, load_labels(lang)))


def _summary(comparison: Comparison, t: Labels) -> Iterator[RenderableType]:
    letters = LETTERS[: len(comparison.documents)]
    yield Text(f"A  {comparison.documents[0]}", "bold").append(f"  {t('compare', 'baseline')}", "dim")
    for tally in comparison.tallies:
        yield Text(f"{letters[tally.document]}  {comparison.documents[tally.document]}", "bold")
        yield Text("   " + t.join(*(f"{t('compare', 'tally', name)} {getattr(tally, name)}" for name in COUNTS)))

    terms = _table(t("compare", "terms"), *letters)
    for row in comparison.terms:
        if row.differs:
            terms.add_row(Text(t("term", row.key)), *(_term(t, row.key, c[0]) if c else "" for c in row.cells))
    limits = _table(t("compare", "limits"), *letters)
    for row in comparison.limits:
        if row.differs:
            limits.add_row(Text(t("limit", row.key)), *(_limits(t, cell) for cell in row.cells))
    yield from (table for table in (terms, limits) if table.row_count)

    changes = key_changes(comparison, t)
    yield Text(f"{t('compare', 'key_changes')} {len(changes)}", "bold")
    for entry in changes[:LONGEST_LIST]:
        first, subject = entry[0].change, entry[0].subject(t)
        became = "  ".join(
            f"[{letters[each.document]}] " * (len(letters) > 2) + (each.change.new or "∅") for each in entry
        )
        words = f"{subject and subject + t('format', 'colon')}{first.old or '∅'} → {became}"
        yield Text(f"  [{t('compare', 'flag', first.flag)}] {words}") + _scanned(t, any(each.ocr for each in entry))
    if changes[LONGEST_LIST:]:
        yield Text("   " + t("compare", "more", count=len(changes) - LONGEST_LIST), "dim")
    if unread := not_understood(comparison):
        yield Text("\n" + t("compare", "unread_count", count=len(unread)), "yellow")


def _table(*headings: str) -> Table:
    return Table(*(Column(heading, overflow="fold") for heading in headings), box=box.SIMPLE_HEAD)


def _term(t: Labels, key: str, term: Term) -> Text:
    text = Text(t.term(key, term), STYLES.get(term.status, "")) + _scanned(t, any(e.ocr for e in term.evidence))
    return text.append(f" [{t('review', term.review.action)}]", "cyan") if term.review else text


def _limits(t: Labels, limits: Iterable[Limit]) -> Text:
    lines = [
        Text(t.limit(limit))
        + _scanned(t, any(evidence.ocr for evidence in limit.evidence))
        + Text(f" {t('detail', 'cure')}{t('format', 'colon')}{t.cure(limit.cure)}", "dim")
        for limit in limits
    ]
    return Text("\n").join(lines) if lines else Text(t("compare", "not_found"), "dim")


def _scanned(t: Labels, ocr: bool) -> Text:
    return Text(f" [{t('format', 'ocr')}]" if ocr else "", "yellow")
