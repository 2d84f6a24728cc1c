"""The clause graph as an offline page."""

from collections import defaultdict
from collections.abc import Sequence
from typing import get_args

from ..schema import Agreement
from ..schema.graph import ClauseGraph, Impact, Reason
from .graph_text import about, excerpt, quoted
from .labels import load_labels
from .markup import linked_paragraphs
from .pages import render


def graph_html(
    agreement: Agreement, graph: ClauseGraph, impacts: Sequence[Impact], lang: str = "zh", clause: str | None = None
) -> str:
    """`impacts` has one entry for each clause. The page opens on `clause`, or else with all chapters closed."""
    t = load_labels(lang)
    children = defaultdict(list)
    for each in agreement.clauses:
        children[each.parent].append(each.id)
    names = {node.id for node in graph.nodes if node.kind in ("term", "law", "document")}
    data = {
        "first": clause,
        "words": {key: t("graph", key) for key in ("question", "nothing", "count")},
        "reasons": [[reason, t("graph", "reason", reason)] for reason in get_args(Reason)],
        "kinds": [[kind, t("graph", "edge", kind)] for kind in ("defines", "defers_to", "cites", "uses")],
        "numbers": {each.id: t.clause(agreement, each.id) for each in agreement.clauses},
        "edges": [
            [e.source, e.target, e.kind, excerpt(agreement, e.spans[0]) if e.target in names else None]
            for e in graph.edges
            if e.kind != "contains"
        ],
        "impacts": {
            impact.clause: [[c.reason, c.node, about(t, c), quoted(agreement, c)] for c in impact.connections]
            for impact in impacts
        },
    }
    return render(
        "graph.html",
        lang,
        agreement=agreement,
        nodes=graph.nodes,
        labels={node.id: t("part", node.label) for node in graph.nodes},  # the cover and its like go by their names
        children=children,
        texts=linked_paragraphs(agreement),
        unresolved=[r for r in agreement.references if r.misnumbered or not r.targets],
        data=data,
    )
