"""An agreement's clauses, and all that joins them to each other and to the world outside."""

import re
from collections import defaultdict
from collections.abc import Iterable

from ...schema import Agreement, Clause
from ...schema.base import Span
from ...schema.graph import ClauseGraph, Edge, EdgeKind, Node, NodeKind
from ..citations import find_citations, find_definitions, find_uses, is_law
from ..fold import fold

_LONGEST_LABEL = 28
_PARTIES = {"基金管理人": "manager", "基金托管人": "custodian"}
_PARTY = re.compile("(?:基金|资产|(?<!境外)(?<![次主]))(管理人(?!员)|托管人)")
# The documents of every fund, which are as often named without title marks as with them.
_FUND_DOCUMENT = re.compile("基金合同|招募说明书|基金产品资料概要|基金份额发售公告")
_THE_LAW = "法律法规"

# A clause defers where it leaves the matter to the other text, and only cites where it names a ground for its own rule.
_LEAVES_TO = re.compile(r"((?<!意)见|适用|参照)[^,;。\n]{0,30}$")
_FOLLOWS = re.compile(r"[按依遵]|以(?![及上下外])|根据")
_SETTLES_IT = re.compile(r"[^,;。\n]{0,30}?(为准|(?<!不予|拒绝)(执行|办理|处理|确定|进行)[,;。)\n])")
_SAME_MEANING = re.compile(r"[^,;。\n]{0,50}?(相同的?含义|含义相同)")


def clause_graph(agreement: Agreement) -> ClauseGraph:
    builder = _Builder(agreement)
    builder.add_clauses()
    builder.add_references()
    builder.add_names()
    return ClauseGraph(
        name=agreement.name, text=agreement.text, nodes=tuple(builder.nodes.values()), edges=builder.edges()
    )


def _clause_label(agreement: Agreement, clause: Clause) -> str:
    if clause.part not in ("body", "annex"):
        return ""
    words = clause.title or agreement.text[clause.start : agreement.paragraph_at(clause.start).end]
    words = " ".join(words.removeprefix(clause.label).split())
    return f"{clause.label} {words[:_LONGEST_LABEL]}{'…' if len(words) > _LONGEST_LABEL else ''}".strip()


class _Builder:
    def __init__(self, agreement: Agreement) -> None:
        self.agreement = agreement
        self.folded = fold(agreement.text)
        self.nodes: dict[str, Node] = {}
        self.spans: dict[tuple[str, str, EdgeKind], list[Span]] = defaultdict(list)
        self.articles: dict[tuple[str, str, EdgeKind], set[int]] = defaultdict(set)
        self.deferred = [e for term in agreement.terms.values() if term.status == "deferred" for e in term.evidence]

    def edges(self) -> tuple[Edge, ...]:
        return tuple(
            Edge(
                source=key[0],
                target=key[1],
                kind=key[2],
                spans=tuple(spans),
                articles=tuple(sorted(self.articles[key])),
            )
            for key, spans in self.spans.items()
        )

    def node(self, kind: NodeKind, name: str, label: str | None = None) -> str:
        return self.nodes.setdefault(f"{kind}:{name}", Node(id=f"{kind}:{name}", kind=kind, label=label or name)).id

    def link(self, span: Span, kind: EdgeKind, target: str, articles: Iterable[int] = ()) -> None:
        source = self.agreement.paragraph_at(span[0]).clause
        if self.agreement.clause(source).part != "contents" and span not in self.spans[source, target, kind]:
            self.spans[source, target, kind].append(span)
            self.articles[source, target, kind].update(articles)

    def add_clauses(self) -> None:
        for clause in self.agreement.clauses:
            label = _clause_label(self.agreement, clause) or clause.part
            self.nodes[clause.id] = Node(id=clause.id, kind="clause", label=label, span=(clause.start, clause.end))
            if clause.parent:
                self.spans[clause.parent, clause.id, "contains"] = []

    def add_references(self) -> None:
        for reference in self.agreement.references:
            place = reference.evidence[0]
            for target in reference.targets:
                self.link(
                    place.value_span or (place.start, place.end),
                    "excepts" if reference.excepts else "refers_to",
                    target,
                )

    def add_names(self) -> None:
        """Each kind of name claims its characters in turn, so that 基金合同 is not also a use of the term 基金."""
        definitions = find_definitions(self.folded)
        claimed: set[int] = set()

        def claim(span: Span) -> bool:
            free = claimed.isdisjoint(range(*span))
            claimed.update(range(*span))
            return free

        meanings: dict[str, str] = {}
        for term, start, end, title in definitions:
            claim((start, end))
            meaning = self.party(term) or (title and self.titled(title)) or self.node("term", term)
            self.link((start, end), "defines", meanings.setdefault(term, meaning))
            node = self.nodes[meanings[term]]
            if term not in (node.label, *node.short_names):
                self.nodes[node.id] = node.model_copy(update={"short_names": (*node.short_names, term)})
        for title, start, end, articles, _ in find_citations(self.folded, definitions):
            claim((start, end))
            if target := meanings.get(title) or self.titled(title):
                self.mention((start, end), target, articles)
        for match in _FUND_DOCUMENT.finditer(self.folded):
            if claim(match.span()) and (target := self.titled(match[0])):
                self.mention(match.span(), target)
        for match in _PARTY.finditer(self.folded):
            if claim(match.span()) and (target := self.party(match[0])):
                self.mention(match.span(), target)
        for term, start, end in find_uses(self.folded, definitions):
            if claim((start, end)):
                self.mention((start, end), meanings[term])
        self.add_what_terms_show()

    def add_what_terms_show(self) -> None:
        for key, term in self.agreement.terms.items():
            for place in term.evidence:
                span = place.value_span or (place.start, place.end)
                if term.status == "statutory":
                    self.link(span, "defers_to", self.node("law", _THE_LAW))
                elif key in ("manager.name", "custodian.name") and f"party:{key.partition('.')[0]}" in self.nodes:
                    self.link(span, "defines", f"party:{key.partition('.')[0]}")

    def party(self, words: str) -> str | None:
        if not (match := _PARTY.fullmatch(words)):
            return None
        role = "基金" + match[1]
        name = self.agreement.terms.get(f"{_PARTIES[role]}.name")
        return self.node("party", _PARTIES[role], f"{role}：{name.value}" if name and name.value else role)

    def titled(self, title: str) -> str | None:
        """The node of a law or a document, or None where the title is that of the document itself."""
        own = {"custody_agreement": "(^|基金|\\))托管协议$", "fund_contract": "基金合同$", "prospectus": "招募说明书$"}
        if self.agreement.kind in own and re.search(own[self.agreement.kind], title):
            return None
        if is_law(title):
            return self.node("law", title)
        fund_document = re.search(f"({_FUND_DOCUMENT.pattern})$", title)
        return self.node("document", fund_document[0] if fund_document else title)

    def mention(self, span: Span, target: str, articles: Iterable[int] = ()) -> None:
        if self.nodes[target].kind in ("term", "party"):
            self.link(span, "uses", target)
        else:
            self.link(span, "defers_to" if self.defers(span, target) else "cites", target, articles)

    def defers(self, span: Span, target: str) -> bool:
        start, end = span
        if self.nodes[target].kind == "document" and any(e.start <= start < e.end for e in self.deferred):
            return True
        before = re.split("[,;。\n]", self.folded[max(0, start - 40) : start])[-1]
        if _LEAVES_TO.search(before) or _SAME_MEANING.match(self.folded, end):
            return True
        return bool(_FOLLOWS.search(before) and _SETTLES_IT.match(self.folded, end))
