"""Collects what a file declares, and makes the plainest graph that loses none of it."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from .errors import BadFile, check_size, quote

Attributes = dict[str, Any]


class Builder:
    def __init__(self, directed: bool = False) -> None:
        self.directed = directed
        self.graph: Attributes = {}
        self.nodes: dict[Hashable, Attributes] = {}
        self.edges: list[tuple[Hashable, Hashable, Attributes, bool]] = []

    def add_node(self, node: Hashable, attributes: Attributes, line: int | None = None) -> None:
        if node in self.nodes:
            raise BadFile(f"declares the node {quote(node)} twice", line)
        self.nodes[node] = attributes
        check_size(nodes=len(self.nodes), line=line)

    def add_edge(
        self,
        tail: Hashable,
        head: Hashable,
        attributes: Attributes,
        directed: bool | None = None,
        line: int | None = None,
    ) -> None:
        for end in tail, head:
            if end not in self.nodes:
                raise BadFile(f"has an edge to {quote(end)}, which is not among its nodes", line)
        self.edges.append((tail, head, attributes, self.directed if directed is None else directed))
        check_size(edges=len(self.edges), line=line)

    def name_nodes_by_label(self) -> None:
        """For formats that only number their nodes. Labels that repeat would merge nodes."""
        labels = {node: attributes.get("label") for node, attributes in self.nodes.items()}
        if not all(isinstance(label, str | int) and label != "" for label in labels.values()):
            return
        if len(set(labels.values())) == len(labels):
            self.nodes = {attributes.pop("label"): attributes for attributes in self.nodes.values()}
            self.edges = [(labels[u], labels[v], data, way) for u, v, data, way in self.edges]

    def build(self) -> nx.Graph:
        directed = any(edge[3] for edge in self.edges) if self.edges else self.directed
        # In a mixed graph an undirected edge stays one edge, marked as Graphviz marks it.
        edges = [
            (u, v, data if has_direction == directed else {**data, "dir": "none"})
            for u, v, data, has_direction in self.edges
        ]
        G = plainest_graph(self.nodes, edges, directed)
        G.graph.update(self.graph)
        return G


def plainest_graph(nodes: dict[Hashable, Attributes], edges: list[Any], directed: bool) -> nx.Graph:
    """A multigraph only if some edge is repeated."""
    for kind in (nx.DiGraph, nx.MultiDiGraph) if directed else (nx.Graph, nx.MultiGraph):
        G = kind()
        G.add_nodes_from(nodes.items())
        G.add_edges_from(edges)
        if G.number_of_edges() == len(edges):
            break
    return G
