"""If this clause is changed or renumbered, what else must be read?"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import get_args

from ...schema import Agreement, Clause, Evidence, Reference, TuoguanError
from ...schema.graph import ClauseGraph, Connection, Impact, Reason
from ..fold import fold
from ..sentences import sentence_spans
from .network import network

_NEAR_IDS = 6


def find_clause(agreement: Agreement, wanted: str) -> str:
    """The id of the clause with this id or printed number (`三、（二）11`)."""
    ids = [clause.id for clause in agreement.clauses]
    typed = fold(wanted).strip().rstrip(".")
    if typed in ids:
        return typed

    def numerals(number: str) -> list[str]:
        return re.findall(r"\w+", re.sub("第|部分|[章节条款项]", " ", fold(number)))

    printed = [id_ for id_ in ids if numerals(typed) and numerals(agreement.printed_number(id_)) == numerals(typed)]
    if len(printed) == 1:
        return printed[0]
    near = ", ".join(printed or _near_ids(typed, ids))
    problem = "several clauses are numbered" if printed else "there is no clause"
    raise TuoguanError(f"{agreement.name}: {problem} {wanted}; the nearest ids are {near}")


def _near_ids(typed: str, ids: list[str]) -> list[str]:
    """Those that share the most levels with it, or its chapter and last number, and then the closest in number."""
    wanted = typed.split(".")

    def distance(clause_id: str) -> tuple[float, int, int]:
        path = clause_id.split(".")
        shared = max(n for n in range(len(path) + 1) if path[:n] == wanted[:n])
        parting = [levels[shared].partition("~")[0] for levels in (path, wanted) if shared < len(levels)]
        gap = abs(int(parting[0]) - int(parting[1])) if [n.isdecimal() for n in parting] == [True, True] else 0
        level_left_out = shared > 0 and path[-1] == wanted[-1]
        return -(len(wanted) if level_left_out else shared), abs(len(path) - min(len(wanted), shared + 1)), gap

    return sorted(sorted(ids, key=distance)[:_NEAR_IDS], key=ids.index)


def _merged(alike: list[Connection]) -> Connection:
    return alike[0].model_copy(update={"about": tuple(dict.fromkeys(key for each in alike for key in each.about))})


class Impacts:
    """Answers the question for any clause of one agreement. A clause is taken together with its children."""

    def __init__(self, agreement: Agreement, graph: ClauseGraph) -> None:
        self.agreement = agreement
        self.network = network(graph)
        self.folded = fold(agreement.text)
        self.statements = list(self._statements())

    def of(self, clause_id: str) -> Impact:
        clause = self.agreement.clause(clause_id)
        inside = self._with_children(clause_id)
        found = [
            *self._references(clause, inside),
            *self._same_values(inside),
            *self._cures(inside),
            *self._names(inside),
            *self._renumbering(clause),
        ]
        # What stands inside the clause is read anyway, but for its own number, which would have to change with it.
        outside = (c for c in found if c.node not in inside or c.reason in ("points_here", "in_range"))
        ordered = sorted(outside, key=self._order)
        return Impact(
            clause=clause_id,
            label=self.network.nodes[clause_id]["label"],
            connections=tuple(_merged(list(alike)) for _, alike in groupby(ordered, key=self._order)),
        )

    def _order(self, connection: Connection) -> tuple[int, int, str, int]:
        """Connections that tie are shown as one: each reference has an entry, and otherwise each node."""
        reason, place = connection.reason, connection.evidence
        by_node = reason in ("relies_on", "uses_its_term", "pointed_to", "cure")
        words = 0 if by_node or not place else (place.value_span or (place.start, place.end))[0]
        return (
            get_args(Reason).index(reason),
            self.network.nodes[connection.node].get("start", 0),
            connection.node,
            words,
        )

    def _children(self, clause_id: str) -> list[str]:
        return [child for _, child, kind in self.network.out_edges(clause_id, keys=True) if kind == "contains"]

    def _with_children(self, clause_id: str) -> dict[str, None]:
        """An ordered set, so that the same question always gets the same evidence."""
        return {clause_id: None} | {c: None for child in self._children(clause_id) for c in self._with_children(child)}

    def _connect(self, reason: Reason, node: str, about: str | None = None, at: Evidence | None = None) -> Connection:
        label = self.network.nodes[node]["label"]
        return Connection(reason=reason, node=node, label=label, about=(about,) if about else (), evidence=at)

    def _references(self, clause: Clause, inside: dict[str, None]) -> Iterator[Connection]:
        above = [parent.id for parent in self.agreement.trail(clause.id)[:-1]]
        for reference in self.agreement.references:
            place = reference.evidence[0]
            for target in reference.targets:
                if reference.source in inside and not (target == clause.id and reference.mentions):
                    yield self._connect("pointed_to", target, reference.source, place)
                elif target == clause.id:
                    reason = "in_range" if self._only_in_range(reference, clause) else "points_here"
                    yield self._connect(reason, reference.source, target, place)
                elif target in inside:
                    yield self._connect("points_to_child", reference.source, target, place)
                elif target in above:
                    yield self._connect("points_to_parent", reference.source, target, place)

    def _only_in_range(self, reference: Reference, clause: Clause) -> bool:
        named = [mention.clause for mention in reference.mentions]
        return clause.id not in named and any(mention.opens_range for mention in reference.mentions)

    def _statements(self) -> Iterator[tuple[str, Sequence[Evidence]]]:
        """Each thing that the agreement provides, with every place that states it."""
        for key, term in self.agreement.terms.items():
            if term.status in ("stated", "conflict") and key != "fund.type":
                yield f"term:{key}", term.evidence
        for fee in self.agreement.fees:
            if f"fee.{fee.kind}" not in self.agreement.terms:
                yield f"fee:{fee.kind}", fee.evidence
        # Limits of one kind go together even where their numbers differ: those most need reading side by side.
        for kind in dict.fromkeys(limit.kind for limit in self.agreement.limits):
            alike = [limit.evidence for limit in self.agreement.limits if limit.kind == kind]
            for places in alike if kind == "other" else [sum(alike, ())]:
                yield f"limit:{kind}", places

    def _same_values(self, inside: dict[str, None]) -> Iterator[Connection]:
        for key, places in self.statements:
            if any(place.clause in inside for place in places):
                yield from self._at("same_value", key, places)

    def _cures(self, inside: dict[str, None]) -> Iterator[Connection]:
        for limit in self.agreement.limits:
            if cure := limit.cure:
                for here, there in ((limit.evidence, cure.evidence), (cure.evidence, limit.evidence)):
                    if any(place.clause in inside for place in here):
                        yield from self._at("cure", "excepted" if cure.status == "excepted" else None, there)

    def _at(self, reason: Reason, about: str | None, places: Iterable[Evidence]) -> Iterator[Connection]:
        return (self._connect(reason, place.clause, about, place) for place in places if place.clause)

    def _names(self, inside: dict[str, None]) -> Iterator[Connection]:
        for _, name, kind, edge in self.network.out_edges(inside, keys=True, data=True):
            node = self.network.nodes[name]
            if node["kind"] in ("clause", "party"):  # nearly every clause names a party
                continue
            if kind != "defines":
                yield self._connect("relies_on", name, None, self._sentence(edge["start"], edge["end"]))
                continue
            for user, _, use in self.network.in_edges(name, data=True):
                yield self._connect("uses_its_term", user, edge["words"], self._sentence(use["start"], use["end"]))

    def _sentence(self, start: int, end: int) -> Evidence:
        paragraph = self.agreement.paragraph_at(start)
        sentences = sentence_spans(self.folded, paragraph.start, paragraph.end)
        first, last = next((span for span in sentences if start < span[1]), (start, end))
        return self.agreement.evidence(first, max(last, end), (start, end))

    def _renumbering(self, clause: Clause) -> Iterator[Connection]:
        later = self._later_siblings(clause)
        yield from (self._connect("shifts", sibling.id) for sibling in later)
        shifted = {id_: sibling for sibling in later for id_ in self._with_children(sibling.id)}
        for reference in self.agreement.references:
            for named in (mention.clause for mention in reference.mentions if mention.clause in shifted):
                # A child's number moves with its parent's only where it spells that out, as 4.2.1 does.
                if named and (named == shifted[named].id or re.search(r"\d\.\d", self.agreement.clause(named).label)):
                    yield self._connect("cites_shifted", reference.source, named, reference.evidence[0])
        if clause.parent is None and clause.part in ("body", "annex"):
            yield from (self._connect("contents", c.id) for c in self.agreement.clauses if c.part == "contents")

    def _later_siblings(self, clause: Clause) -> list[Clause]:
        """Up to where the list ends: one that starts again under the same parent keeps its numbers."""
        siblings = [c for c in self.agreement.clauses if c.parent == clause.parent and c.number is not None]
        later = []
        for before, sibling in pairwise(siblings[siblings.index(clause) :] if clause in siblings else []):
            if sibling.number == 1 and before.number != 0:
                break
            later.append(sibling)
        return later
