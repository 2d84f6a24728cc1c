"""Findings for a person: at a terminal, as a page, and as Word comments on the text."""

from collections import defaultdict
from collections.abc import Iterator
from typing import get_args

from markupsafe import Markup
from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from ..schema import Agreement, Evidence, Finding, Findings
from ..schema.finding import Severity
from .labels import Labels, load_labels
from .markup import Stretch, overlay, paragraphs_html
from .pages import render
from .word import Comment
from .word.agreement import scan_comments

SEVERITIES = get_args(Severity)
_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "bold blue"}
_QUOTES_AT_A_TERMINAL = 2
_CONTEXT = 30  # characters either side of the words at fault


def findings_html(agreement: Agreement, findings: Findings) -> str:
    """One self-contained page: the findings, then the text with each place marked."""
    lines = list(_marked_text(agreement, findings))
    return render("findings.html", findings.lang, agreement=agreement, findings=findings, lines=lines)


def _marked_text(agreement: Agreement, findings: Findings) -> Iterator[tuple[str, Markup, list[tuple[int, int, str]]]]:
    """Each paragraph's kind and text, with the number, evidence index and severity of the findings that point to it."""
    pointing = defaultdict(list)
    for number, finding in enumerate(findings.findings, 1):
        for index, evidence in enumerate(finding.evidence):
            span = _words(evidence)
            pointing[agreement.paragraph_at(span[0]).start].append((number, index, finding.severity, span))
    for paragraph in agreement.paragraphs:
        stretches = [Stretch(agreement.text[paragraph.start : paragraph.end])]
        for *_, (start, end) in pointing[paragraph.start]:
            stretches = overlay(stretches, (start - paragraph.start, end - paragraph.start), tag="mark")
        yield paragraph.kind, paragraphs_html(stretches), [pointer[:3] for pointer in pointing[paragraph.start]]


def findings_comments(agreement: Agreement, findings: Findings) -> list[Comment]:
    """A Word comment at every place. What has no place is said on the title."""
    t = load_labels(findings.lang)
    title = (0, agreement.paragraphs[0].end if agreement.paragraphs else 0)
    comments = [Comment(*title, f"{_tally(t, findings)}\n{_basis(t, findings)}")]
    comments += scan_comments(agreement, [agreement], findings.lang)
    for number, finding in enumerate(findings.findings, 1):
        heading = f"[{t('check', 'severity', finding.severity)} {number}] {finding.message}"
        first, *others = [_words(evidence) for evidence in finding.evidence] or [title]
        details = [t("check", "line", name=name, text=text) for name, text in _details(t, finding)]
        comments.append(Comment(*first, "\n".join([heading, *details])))
        comments += [Comment(*span, heading) for span in others]
    for given in findings.deferred:
        spans = [_words(evidence) for evidence in agreement.terms[given.key].evidence] or [title]
        value = t("check", "line", name=t("term", given.key), text=t.term(given.key, given.term))
        comments.append(Comment(*spans[0], f"{value}\n{t('check', 'from', source=f'{given.document} {given.place}')}"))
    return comments


def findings_console(findings: Findings, *, brief: bool = False) -> RenderableType:
    """`brief` gives the counts alone. A document's words are always `Text`, never rich's markup."""
    t = load_labels(findings.lang)
    parts: list[RenderableType] = []
    for finding in () if brief else findings.findings:
        heading = Text(t("check", "severity", finding.severity), _STYLES[finding.severity])
        parts.append(Text.assemble(heading, " ", (finding.message, "bold"), " ", (f"[{finding.rule}]", "dim")))
        parts.append(Padding(_console_details(t, finding), (0, 0, 1, 2), expand=False))
    if findings.deferred and not brief:
        table = _grid()
        for given in findings.deferred:
            source = t("check", "from", source=f"{given.document} {given.place}")
            table.add_row(
                Text(t("term", given.key)), Text.assemble(t.term(given.key, given.term), (f"  {source}", "dim"))
            )
        parts += [Text(t("check", "deferred"), "bold"), Padding(table, (0, 0, 1, 2), expand=False)]
    return Group(*parts, Text(f"{findings.name}: {_tally(t, findings)}", "bold"), Text(_basis(t, findings), "dim"))


def _console_details(t: Labels, finding: Finding) -> Table:
    table = _grid()
    for place, evidence in list(zip(finding.places, finding.evidence, strict=True))[:_QUOTES_AT_A_TERMINAL]:
        page = t("format", "page", page=evidence.page) if evidence.page else ""
        where = " · ".join(filter(None, (place, page, t("format", "ocr") if evidence.ocr else "")))
        table.add_row(t("check", "place"), Text.assemble((where, "cyan"), "\n", _excerpt(evidence)))
    if more := finding.evidence[_QUOTES_AT_A_TERMINAL:]:
        table.add_row("", Text(t("check", "more", count=len(more)), "dim"))
    for name, text in _details(t, finding):
        table.add_row(name, Text(text))
    return table


def _grid() -> Table:
    return Table.grid(Column(style="dim", no_wrap=True), Column(overflow="fold"), padding=(0, 2))


def _excerpt(evidence: Evidence) -> Text:
    quote = evidence.quote.replace("\n", " ").replace("\t", " ")
    start, end = (max(0, offset - evidence.start) for offset in evidence.value_span or (evidence.start,) * 2)
    first, last = max(0, start - _CONTEXT), end + _CONTEXT
    before, after = "…" * (first > 0) + quote[first:start], quote[end:last] + "…" * (last < len(quote))
    return Text.assemble(before, (quote[start:end], "underline"), after)


def _details(t: Labels, finding: Finding) -> Iterator[tuple[str, str]]:
    for cited in finding.related:
        yield t("check", "compare"), f"{cited.document} {cited.place} “{cited.evidence.quote}”"
    yield t("check", "ground"), finding.ground
    yield t("check", "fix"), finding.fix


def _words(evidence: Evidence) -> tuple[int, int]:
    return evidence.value_span or (evidence.start, evidence.end)


def _tally(t: Labels, findings: Findings) -> str:
    return t("check", "tally", **{severity: findings.count(severity) for severity in SEVERITIES})


def _basis(t: Labels, findings: Findings) -> str:
    return t("check", "basis", as_of=findings.as_of, rules_date=findings.rules_date, disclaimer=findings.disclaimer)
