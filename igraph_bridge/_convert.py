"""Conversions that lose nothing. igraph's own ignore names and merge vertices silently."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import networkx as nx

from ._igraph import graph_attributes, import_igraph, require_graph, rows

if TYPE_CHECKING:
    import igraph

# The names that igraph's own conversions use for a networkx node and a multigraph's edge key.
_NODE, _KEY = "_nx_name", "_nx_multiedge_key"


def to_networkx(g: igraph.Graph) -> nx.Graph:
    """Return `g` as a networkx graph, with every vertex, edge, name and attribute.

    Parameters
    ----------
    g : igraph.Graph

    Returns
    -------
    Graph, DiGraph, MultiGraph or MultiDiGraph
        A multigraph if `g` has parallel edges or came from one. Its nodes are the vertices'
        names, in index order. If any name is missing or repeated, the nodes are the indices
        and the names stay in the attribute ``name``. An attribute that is None is left unset.

    Examples
    --------
    >>> import igraph, igraph_bridge
    >>> g = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": ["a", "b", "c"]})
    >>> list(igraph_bridge.to_networkx(g).edges)
    [('a', 'b'), ('b', 'c')]
    >>> g.vs["name"] = ["a", "b", "a"]
    >>> dict(igraph_bridge.to_networkx(g).nodes(data="name"))
    {0: 'a', 1: 'b', 2: 'a'}
    """
    require_graph(g)
    vertices, edges, ends = rows(g.vs), rows(g.es), g.get_edgelist()
    nodes: Sequence[Any] = range(g.vcount())
    for column in (_NODE, "name"):
        if _can_tell_apart([(row.get(column),) for row in vertices]):
            nodes = [row.pop(column) for row in vertices]
            break

    if g.has_multiple() or _KEY in g.es.attributes():
        G = nx.MultiDiGraph() if g.is_directed() else nx.MultiGraph()
    else:
        G = nx.DiGraph() if g.is_directed() else nx.Graph()
    G.graph.update(graph_attributes(g))
    # Attributes go in by update(): as keywords, one called "key" would be taken for the edge's.
    for node, row in zip(nodes, vertices, strict=True):
        G.add_node(node)
        G.nodes[node].update(row)
    keyed = _can_tell_apart([(row.get(_KEY), end) for row, end in zip(edges, ends, strict=True)])
    for (tail, head), row in zip(ends, edges, strict=True):
        edge: tuple[Any, ...] = nodes[tail], nodes[head]
        if G.is_multigraph():
            edge += (G.add_edge(*edge, row.pop(_KEY) if keyed else None),)
        else:
            G.add_edge(*edge)
        G.edges[edge].update(row)
    return G


def from_networkx(G: nx.Graph) -> igraph.Graph:
    """Return `G` as an igraph graph, with every node, edge, name and attribute.

    Parameters
    ----------
    G : networkx graph
        The names of its attributes must be strings, as igraph has no others.

    Returns
    -------
    igraph.Graph
        Vertices and edges are numbered as ``G.nodes`` and ``G.edges`` list them. Each node is its
        vertex's ``name``, or its ``_nx_name`` if `G` has an attribute ``name`` of its own. A
        multigraph's keys are in ``_nx_multiedge_key``. `to_networkx` restores both.

    Examples
    --------
    >>> import igraph_bridge
    >>> g = igraph_bridge.from_networkx(nx.Graph([("a", "b", {"weight": 2})]))
    >>> g.vs["name"], g.es["weight"]
    (['a', 'b'], [2])
    """
    igraph = import_igraph()
    if not isinstance(G, nx.Graph):
        raise TypeError(f"expected a networkx graph, got {type(G).__name__}")
    nodes, edges = list(G), list(G.edges)
    vertex_columns = _columns([G.nodes[node] for node in nodes], "node")
    edge_columns = _columns([G.edges[edge] for edge in edges], "edge")
    has_names = not {"name", _NODE}.isdisjoint(vertex_columns)
    if _NODE not in vertex_columns or nodes != list(range(len(nodes))):
        _add_column(vertex_columns, _NODE if has_names else "name", nodes)
    if G.is_multigraph():
        _add_column(edge_columns, _KEY, [key for _, _, key in edges])

    index = {node: i for i, node in enumerate(nodes)}
    pairs = [(index[edge[0]], index[edge[1]]) for edge in edges]
    g = igraph.Graph(n=len(nodes), edges=pairs, directed=G.is_directed())
    for key, (value,) in _columns([G.graph], "graph").items():
        g[key] = value
    for sequence, columns in (g.vs, vertex_columns), (g.es, edge_columns):
        for key, column in columns.items():
            sequence[key] = column
    return g


def _can_tell_apart(keys: list[tuple[Any, ...]]) -> bool:
    """Whether the keys are all different and hashable, and each has its first part.

    igraph's file readers say that a number is unset with NaN.
    """
    try:
        return len(set(keys)) == len(keys) and all(k[0] is not None and k[0] == k[0] for k in keys)
    except TypeError:
        return False


def _columns(records: list[Mapping[Any, Any]], kind: str) -> dict[str, list[Any]]:
    keys = dict.fromkeys(key for record in records for key in record)
    for key in keys:
        if not isinstance(key, str):
            raise TypeError(f"igraph's attribute names are strings, but one {kind} has {key!r}")
    return {key: [record.get(key) for record in records] for key in keys}


def _add_column(columns: dict[str, list[Any]], key: str, values: list[Any]) -> None:
    if key in columns:
        raise ValueError(f"the attribute {key!r} is reserved for the conversion: rename it first")
    columns[key] = values
