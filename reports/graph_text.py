"""What a change to one clause touches, in words."""

from itertools import groupby

from ..schema import Agreement
from ..schema.base import Span
from ..schema.graph import Connection, Impact
from .labels import Labels, load_labels

_AROUND = 22  # characters quoted on each side of the words that matter
_LONGEST_MARK = 70
_MOST_USERS_QUOTED = 8


def impact_text(agreement: Agreement, impact: Impact, lang: str = "zh") -> str:
    """For a terminal. Each clause is given by its id, which `--clause` takes, and by its number as printed."""
    t = load_labels(lang)
    clause = agreement.clause(impact.clause)
    lines = [_cited(t, agreement, clause.id), agreement.text[clause.start : clause.end].split("\n")[0]]
    for reason, group in groupby(impact.connections, key=lambda connection: connection.reason):
        connections = list(group)
        lines += ["", f"{t('graph', 'reason', reason)} ({len(connections)})"]
        if reason == "shifts":
            lines.append("  " + " … ".join(dict.fromkeys((connections[0].node, connections[-1].node))))
        elif reason == "uses_its_term" and len(connections) > _MOST_USERS_QUOTED:
            for term in dict.fromkeys(term for connection in connections for term in connection.about):
                lines.append(f"  “{term}”: " + ", ".join(c.node for c in connections if term in c.about))
        else:
            lines += (_entry(t, agreement, connection) for connection in connections)
    if not impact.connections:
        lines += ["", t("graph", "nothing")]
    return "\n".join(lines)


def _cited(t: Labels, agreement: Agreement, clause_id: str) -> str:
    return "  ".join(dict.fromkeys((clause_id, t.clause(agreement, clause_id))))


def _entry(t: Labels, agreement: Agreement, connection: Connection) -> str:
    if connection.reason == "relies_on":
        heading = f"{t('graph', 'node', connection.node.partition(':')[0])}  {connection.label}"
    else:
        heading = f"{_cited(t, agreement, connection.node)}  {about(t, connection)}".rstrip()
    if words := quoted(agreement, connection):
        return "  {}\n      {}【{}】{}".format(heading, *words)
    return f"  {heading}\n      {connection.label}" if connection.reason == "pointed_to" else f"  {heading}"


def quoted(agreement: Agreement, connection: Connection) -> tuple[str, str, str] | None:
    """The words to read at the other end. A reference from the clause itself has none there."""
    place = connection.evidence
    if place is None or connection.reason == "pointed_to":
        return None
    return excerpt(agreement, place.value_span or (place.start, place.end))


def about(t: Labels, connection: Connection) -> str:
    """What joins the two, where the reason alone does not say it."""
    if not connection.about or connection.reason in ("points_here", "in_range"):
        return ""
    if connection.reason == "same_value":
        return t.join(*(t(*key.split(":", 1)) for key in connection.about))
    if connection.reason == "cure":
        return t("format", "no_cure")
    if connection.reason == "uses_its_term":
        return "".join(f"“{term}”" for term in connection.about)
    return f"{'←' if connection.reason == 'pointed_to' else '→'} {', '.join(connection.about)}"


def excerpt(agreement: Agreement, span: Span) -> tuple[str, str, str]:
    """The words before the span, in it and after it, within its paragraph."""
    paragraph = agreement.paragraph_at(span[0])
    start, end = span[0], min(span[1], span[0] + _LONGEST_MARK, paragraph.end)
    first, last = max(paragraph.start, start - _AROUND), min(paragraph.end, end + _AROUND)
    before = ("…" if first > paragraph.start else "") + agreement.text[first:start]
    return before, agreement.text[start:end], agreement.text[end:last] + ("…" if last < paragraph.end else "")
