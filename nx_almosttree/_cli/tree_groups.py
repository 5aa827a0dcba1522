"""From the tree in a file of --tree to groups of one graph's nodes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable

import networkx as nx

from nx_almosttree._readers import limits
from nx_almosttree._readers.messages import count, listed, quote
from nx_almosttree._readers.node_names import NodeNames

from .terminal import note


def add_tree(G: nx.Graph, tree: nx.Graph, file: str, drop: Collection[str]) -> list[list[Hashable]]:
    """Return the nodes below each inner node of the tree. G gains the leaves that it lacks."""
    from nx_almosttree._trees import clades_of_graph

    if not tree.is_directed():
        raise ValueError("its edges have no direction, so the tree has no root")
    leaves, slices = clades_of_graph(tree)
    if sum(below.stop - below.start for below in slices) > limits.MAX_COPIES:
        raise ValueError(f"its groups have more members than the limit of {limits.MAX_COPIES:,}")
    names = NodeNames(G)
    nodes = _nodes_of_leaves(tree, leaves, names)
    dropped = {name.replace("_", " ") for name in drop}  # As Newick spells them.
    absent = [node for node in nodes if node not in G]
    if added := [node for node in absent if str(node).replace("_", " ") not in dropped]:
        note(file, f"adds {count(len(added), 'node')} with no edge: {listed(added)}")
    inner = [str(node) for node in tree.nodes - set(leaves)]
    if free := sorted(set(names.find_all(inner)) - {None, *nodes}, key=str):
        note(file, f"groups only its leaves, so its inner nodes stay free: {listed(free)}")
    G.add_nodes_from(added)
    return [[node for node in nodes[below] if node in G] for below in slices]


def _nodes_of_leaves(tree: nx.Graph, leaves: list[Hashable], names: NodeNames) -> list[Hashable]:
    """The graph knows the leaves by their ids in the tree, or by their labels there."""
    spellings = [
        [str(leaf) for leaf in leaves],
        [str(tree.nodes[leaf].get("label") or leaf) for leaf in leaves],
    ]
    texts = min(spellings, key=lambda texts: names.find_all(texts).count(None))
    found = names.find_all(texts)
    if found.count(None) == len(found):
        raise ValueError(
            f"none of its leaves, such as {listed(texts[:3])}, is among the graph's nodes, "
            f"such as {names.examples()}"
        )
    nodes = [
        names.new_node(text) if node is None else node
        for text, node in zip(texts, found, strict=True)
    ]
    ((node, uses),) = Counter(nodes).most_common(1)
    if uses > 1:
        raise ValueError(f"has {uses} leaves called {quote(node)}")
    return nodes
