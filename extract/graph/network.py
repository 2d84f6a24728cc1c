"""The clause graph in networkx."""

import io
import re
from typing import TYPE_CHECKING

from ...schema.graph import ClauseGraph

if TYPE_CHECKING:
    import networkx

_ILLEGAL_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def network(graph: ClauseGraph) -> "networkx.MultiDiGraph":
    """An edge's key is its kind. Every attribute is text or a whole number, which is all that GraphML holds."""
    import networkx

    def legal(text: str) -> str:
        return _ILLEGAL_IN_XML.sub("\ufffd", text)

    result = networkx.MultiDiGraph(name=legal(graph.name))
    for node in graph.nodes:
        result.add_node(node.id, kind=node.kind, label=legal(node.label))
        if node.span:
            result.nodes[node.id].update(start=node.span[0], end=node.span[1])
        if node.short_names:
            result.nodes[node.id].update(short_names=legal("、".join(node.short_names)))
    for edge in graph.edges:
        details: dict[str, str | int] = {"kind": edge.kind}
        if edge.spans:
            start, end = edge.spans[0]
            details |= {"count": len(edge.spans), "start": start, "end": end, "words": legal(graph.text[start:end])}
        if edge.articles:
            details["articles"] = ",".join(map(str, edge.articles))
        result.add_edge(edge.source, edge.target, key=edge.kind, **details)
    return result


def graphml(graph: ClauseGraph) -> bytes:
    import networkx

    result = network(graph)
    # GraphML wants an id that no other edge has, and networkx would write the key.
    for number, (_, _, details) in enumerate(result.edges(data=True)):
        details["id"] = f"e{number}"
    buffer = io.BytesIO()
    networkx.write_graphml(result, buffer, named_key_ids=False, edge_id_from_attribute="id")
    return buffer.getvalue()
