"""The clause graph of one agreement, and what a change to one clause touches."""

from typing import Literal

from .base import Evidence, Model, Span

NodeKind = Literal["clause", "term", "law", "party", "document"]
EdgeKind = Literal["contains", "refers_to", "defines", "uses", "cites", "defers_to", "excepts"]
Reason = Literal[
    "points_here", "points_to_child", "in_range", "points_to_parent", "pointed_to", "same_value", "cure",
    "uses_its_term", "shifts", "cites_shifted", "contents", "relies_on",
]  # fmt: skip
"""Why something must be read together with a clause, most pressing first."""


class Node(Model):
    id: str
    """A clause's id, or the kind and name of anything else: `term:授权通知`, `party:manager`."""
    kind: NodeKind
    label: str
    """A clause's number and its heading or first words; otherwise the name."""
    short_names: tuple[str, ...] = ()
    """What the agreement calls a law, a document or a party for short."""
    span: Span | None = None
    """A clause's place in the text, with its children."""


class Edge(Model):
    """It always starts at a clause: the deepest that holds the words."""

    source: str
    target: str
    kind: EdgeKind
    spans: tuple[Span, ...] = ()
    """Each place where the text says so. `contains` has none."""
    articles: tuple[int, ...] = ()
    """The articles of a law that are cited."""


class ClauseGraph(Model):
    schema_version: Literal[1] = 1
    name: str
    text: str
    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]


class Connection(Model):
    reason: Reason
    node: str
    """What to read: a clause, or for `relies_on` a law, a document or a defined term."""
    label: str
    about: tuple[str, ...] = ()
    """What joins the two: ids of clauses, defined terms, keys such as `term:fee.custody` and `limit:cash`, or
    `excepted` for a limit that is allowed no time to cure."""
    evidence: Evidence | None = None


class Impact(Model):
    """What else must be read if one clause is changed or renumbered."""

    clause: str
    label: str
    connections: tuple[Connection, ...]
