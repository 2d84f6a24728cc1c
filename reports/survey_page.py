"""The survey as a page. Each term has one chart: a column for each answer, and a row for each group of funds."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from ..schema.library import Filter, Group, Survey, TermSurvey
from .labels import Labels, load_labels
from .pages import render

MOST_COLUMNS = 10
MOST_CUSTODIANS = 12
_LABEL_WIDTH = 12  # in Latin letters; a Chinese character takes two


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    lines: list[str]
    status: str
    marked: bool
    answers: list[int]
    """The answers that it stands for: several in the column of rare ones."""


@dataclass(frozen=True, slots=True)
class Row:
    name: str
    marked: bool
    counts: list[int]


@dataclass(frozen=True, slots=True)
class Chart:
    term: TermSurvey
    columns: list[Column]
    totals: list[int]
    by_custodian: list[Row]
    by_fund_type: list[Row]


def survey_html(survey: Survey, lang: str = "zh") -> str:
    return render("survey.html", lang, **survey_context(survey, lang))


def survey_context(survey: Survey, lang: str) -> dict[str, object]:
    t = load_labels(lang)
    charts = [_chart(t, survey, term) for term in survey.terms]
    return {"survey": survey, "charts": charts, "filters": _filters(t, survey.filter)}


def _chart(t: Labels, survey: Survey, term: TermSurvey) -> Chart:
    columns = _columns(t, term)

    def row(name: str, marked: bool, groups: Sequence[Group]) -> Row:
        counts = [sum(group.counts[answer] for group in groups for answer in column.answers) for column in columns]
        return Row(name, marked, counts)

    unknown, mark = t("survey", "unknown"), survey.mark
    custodian, fund_type = (mark.custodian, mark.fund_type) if mark else (None, None)
    own = [group for group in term.by_custodian if custodian and group.name == custodian]
    named = [group for place, group in enumerate(term.by_custodian) if place < MOST_CUSTODIANS or group in own]
    custodians = [row(group.name or unknown, group in own, [group]) for group in named]
    if rest := [group for group in term.by_custodian if group not in named]:
        custodians.append(row(t("survey", "other_custodians", count=len(rest)), False, rest))
    fund_types = [
        row(t("fund_type", group.name) if group.name else unknown, bool(fund_type) and group.name == fund_type, [group])
        for group in term.by_fund_type
    ]
    return Chart(term, columns, row("", False, term.by_fund_type).counts, custodians, fund_types)


def _columns(t: Labels, term: TermSurvey) -> list[Column]:
    """Where there are too many answers, the rarest values share a column. The draft's and the statuses never do."""
    marked = term.standing.answer if term.standing else None
    titles = [t.term(term.key, answer) for answer in term.answers]
    values = [place for place, answer in enumerate(term.answers) if answer.status == "stated" and place != marked]
    excess = len(term.answers) - MOST_COLUMNS
    rare = sorted(sorted(values, key=lambda place: term.counts[place])[: excess + 1]) if excess > 0 else []
    columns = [
        Column(titles[place], _wrapped(titles[place]), answer.status, place == marked, [place])
        for place, answer in enumerate(term.answers)
        if place not in rare
    ]
    if rare:
        title = t.join(*(f"{titles[place]} × {term.counts[place]}" for place in rare))
        last_value = sum(column.status == "stated" for column in columns)
        columns.insert(last_value, Column(title, _wrapped(t("survey", "other_values")), "stated", False, rare))
    return columns


def _wrapped(label: str) -> list[str]:
    """SVG does not wrap text."""
    width = _LABEL_WIDTH if label.isascii() else _LABEL_WIDTH // 2 + sum(char.isascii() for char in label) // 2
    return textwrap.wrap(label, width, max_lines=5, placeholder="…")


def _filters(t: Labels, wanted: Filter) -> list[str]:
    named = {
        t("term", "fund.name"): wanted.fund,
        t("term", "custodian.name"): wanted.custodian,
        t("term", "manager.name"): wanted.manager,
        t("term", "fund.type"): wanted.fund_type and t("fund_type", wanted.fund_type),
        t("library", "kind"): wanted.kind and t("kind", wanted.kind),
    }
    return [*(name + t("format", "colon") + value for name, value in named.items() if value), *wanted.where]
