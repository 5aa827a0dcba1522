"""Collects what a file declares, and makes the plainest graph that loses none of it."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from nx_almosttree._core.graph import IndexedGraph

from .limits import check_size
from .messages import BadFile, quote

Attributes = dict[str, Any]
Edge = tuple[Hashable, Hashable, Attributes, bool]  # The last says whether it is directed.

_BATCH = 1024


class Builder:
    """Takes over the dicts of attributes that it is given."""

    def __init__(self, directed: bool = False) -> None:
        self.directed = directed
        self.graph: Attributes = {}
        self.nodes: dict[Hashable, Attributes] = {}
        self.edges: list[Edge] = []

    def add_node(self, node: Hashable, attributes: Attributes, line: int | None = None) -> None:
        if node in self.nodes:
            raise BadFile(f"declares the node {quote(node)} twice", line)
        self.nodes[node] = attributes
        check_size(nodes=len(self.nodes), line=line)

    def mention(self, *nodes: Hashable) -> None:
        """For formats in which a node needs no declaration."""
        for node in nodes:
            if node not in self.nodes:
                self.add_node(node, {})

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

    def join_both_sides(self) -> bool:
        """If every edge is listed from both its ends, keep one undirected edge for the two."""
        waiting: Counter[tuple[Hashable, Hashable, str]] = Counter()
        kept = []
        for tail, head, attributes, _ in self.edges:
            text = repr(attributes)
            if waiting[head, tail, text]:
                waiting[head, tail, text] -= 1
                continue
            kept.append((tail, head, attributes, False))
            if tail != head:
                waiting[tail, head, text] += 1
        if not waiting or any(waiting.values()):
            return False
        self.edges = kept
        return True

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
        for _, _, attributes, has_direction in self.edges:
            if has_direction != directed:
                # In a mixed graph an undirected edge stays one edge, marked as Graphviz marks it.
                attributes["dir"] = "none"
        graph = indexed_graph(self.nodes, (edge[:2] for edge in self.edges), directed)
        G = plainest_graph(graph, self.nodes.values(), (edge[2] for edge in self.edges))
        G.graph.update(self.graph)
        return G


def tree_builder(
    nodes: Sequence[tuple[str, Attributes]], edges: Mapping[int, tuple[int, Attributes]]
) -> Builder:
    """A tree whose nodes need not have names, or names of their own. Edges point to the leaves.

    `edges` has the parent of each child, both by their place in `nodes`. A node with an empty or
    repeated name is told apart by its place, and keeps the name as its label.
    """
    uses = Counter(name for name, _ in nodes)
    builder = Builder(directed=True)
    for place, (name, attributes) in enumerate(nodes, 1):
        node = name
        if not name or uses[name] > 1:
            while node in uses:
                node = f"{node or 'node'} ({place})"
        builder.add_node(node, attributes if node == name else {"label": name} | attributes)
    ids = list(builder.nodes)
    for child, (parent, attributes) in edges.items():
        builder.add_edge(ids[parent], ids[child], attributes)
    return builder


def indexed_graph(
    first: Iterable[Hashable], pairs: Iterable[Iterable[Hashable]], directed: bool
) -> IndexedGraph:
    """Its nodes are the `first`, and then the other ends in the order in which they come."""
    numbers = itertools.count()
    index = defaultdict(numbers.__next__, zip(first, numbers, strict=False))
    ends = np.fromiter(map(index.__getitem__, itertools.chain.from_iterable(pairs)), np.int32)
    check_size(nodes=len(index))
    return IndexedGraph(list(index), ends[0::2], ends[1::2], directed=directed)


def plainest_graph(
    graph: IndexedGraph, node_data: Iterable[Attributes], edge_data: Iterable[Attributes]
) -> nx.Graph:
    """A multigraph only if some edge is repeated.

    It fills networkx's dicts itself: `add_edges_from` takes several times as long, and copies.
    """
    nodes, directed, is_multigraph = graph.nodes, graph.directed, _has_repeats(graph)
    kinds = (nx.DiGraph, nx.MultiDiGraph) if directed else (nx.Graph, nx.MultiGraph)
    G = kinds[is_multigraph]()
    G._node.update(zip(nodes, node_data, strict=False))
    names = np.fromiter(nodes, object, len(nodes))
    forward = backward = _neighbour_dicts(G._adj, nodes)
    if directed:
        backward = _neighbour_dicts(G._pred, nodes)
    edge_data = iter(edge_data)
    # NumPy fetches a batch of scattered objects faster than a loop does one by one.
    for start in range(0, len(graph.tails), _BATCH):
        tails, heads = (ends[start : start + _BATCH] for ends in (graph.tails, graph.heads))
        batch = zip(
            names[tails], names[heads], forward[tails], backward[heads], edge_data, strict=False
        )
        if is_multigraph:
            for tail, head, of_tail, of_head, data in batch:
                parallel = of_head[tail] = of_tail.setdefault(head, {})
                parallel[len(parallel)] = data
        else:
            for tail, head, of_tail, of_head, data in batch:
                of_tail[head] = of_head[tail] = data
    return G


def _neighbour_dicts(adjacency: dict[Hashable, Any], nodes: Sequence[Hashable]) -> np.ndarray:
    adjacency.update(zip(nodes, map(dict, itertools.repeat(())), strict=False))
    return np.fromiter(adjacency.values(), object, len(nodes))


def _has_repeats(graph: IndexedGraph) -> bool:
    tails, heads = graph.tails, graph.heads
    if not graph.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    pairs = np.sort(tails.astype(np.int64) << 32 | heads)
    return bool((pairs[1:] == pairs[:-1]).any())
