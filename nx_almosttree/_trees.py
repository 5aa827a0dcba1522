"""Rooted trees as nested groups."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from nx_almosttree._registry import index_graph


class Clades(NamedTuple):
    """The leaves from left to right, so that those below each inner node are one slice."""

    leaves: list[Hashable]
    slices: list[slice]


def groups_from_tree(
    tree: Any, labels: Iterable[Hashable] | Mapping[Any, Hashable] | None = None
) -> list[set[Hashable]]:
    """Return the leaves below each inner node of a rooted tree, for ``groups=``.

    A drawing with these groups can turn each branch round, but never tears one apart.

    Parameters
    ----------
    tree : DiGraph, directed igraph.Graph or array
        A rooted tree, or several. Its edges all point away from the root, or all towards it.
        Or a linkage matrix, as ``scipy.cluster.hierarchy.linkage`` returns it.
    labels : sequence or mapping, optional
        The node that each leaf stands for. For a linkage matrix, one for each observation, and by
        default 0, 1, ... For a graph, a mapping from its leaves, which by default are the nodes.

    Returns
    -------
    list of set
        One for each inner node, the root first. Add two such lists for two trees.

    Raises
    ------
    ValueError
        If it is no rooted tree or linkage matrix, or the labels do not fit its leaves.

    Examples
    --------
    >>> tree = nx.DiGraph([("root", "x"), ("root", 3), ("x", 1), ("x", 2)])
    >>> nxa.groups_from_tree(tree)
    [{1, 2, 3}, {1, 2}]
    >>> nxa.groups_from_tree([[0, 2, 0.5, 2], [1, 3, 0.9, 3]], labels=[10, 11, 12])
    [{10, 11, 12}, {10, 12}]
    """
    if hasattr(tree, "__array__") or isinstance(tree, Sequence):
        leaves, slices = _clades_of_linkage(tree)
        if labels is not None and not isinstance(labels, Mapping):
            labels = dict(enumerate(labels))
            if len(labels) != len(leaves):
                raise ValueError(f"the tree has {len(leaves)} leaves, but {len(labels)} labels")
    else:
        leaves, slices = clades_of_graph(tree)
    if labels is not None:
        leaves = _labelled(leaves, labels)
    return [set(leaves[below]) for below in slices]


def clades_of_graph(tree: object) -> Clades:
    graph = index_graph(tree)
    if not graph.directed:
        raise ValueError("a tree needs directed edges to tell its root, as nx.bfs_tree gives them")
    parents, children = graph.tails, graph.heads
    if _repeats(children) > _repeats(parents):  # The edges point towards the root.
        parents, children = children, parents
    if _repeats(children):
        node = graph.nodes[int(np.bincount(children).argmax())]
        raise ValueError(f"not a rooted tree: {node!r} has more than one parent")
    return _clades(graph.nodes, parents.tolist(), children.tolist())


def _repeats(vertices: np.ndarray) -> int:
    return len(vertices) - len(np.unique(vertices))


def _clades_of_linkage(linkage: Any) -> Clades:
    """With n observations, row i joins the clusters in its first two cells into cluster n + i."""
    try:
        rows = np.asarray(linkage, float)
    except (TypeError, ValueError):
        rows = np.zeros(0)
    if rows.ndim != 2 or rows.shape[1] != 4:
        raise ValueError("tree must be a directed graph, or a linkage matrix with four columns")
    size = 2 * len(rows) + 1
    parents, children = np.repeat(np.arange(len(rows) + 1, size), 2), rows[:, :2].ravel()
    if not np.array_equal(np.sort(children), np.arange(size - 1)) or (children >= parents).any():
        raise ValueError("a linkage matrix must join each cluster once, and only after it is made")
    return _clades(range(size), parents.tolist(), children.astype(int).tolist())


def _clades(nodes: Sequence[Hashable], parents: list[int], children: list[int]) -> Clades:
    """A depth-first search without recursion. No node may have two parents."""
    below: list[list[int]] = [[] for _ in nodes]
    for parent, child in zip(parents, children, strict=True):
        below[parent].append(child)
    unvisited = set(range(len(nodes)))
    stack = sorted(unvisited.difference(children), reverse=True)
    leaves: list[Hashable] = []
    start: dict[int, int] = {}
    stop: dict[int, int] = {}
    while stack:
        vertex = stack.pop()
        unvisited.discard(vertex)
        if not below[vertex]:
            leaves.append(nodes[vertex])
        elif vertex in start:  # Its children are done.
            stop[vertex] = len(leaves)
        else:
            start[vertex] = len(leaves)
            stack += vertex, *reversed(below[vertex])
    if unvisited:
        raise ValueError(f"not a rooted tree: {nodes[min(unvisited)]!r} is on or below a cycle")
    return Clades(leaves, [slice(start[vertex], stop[vertex]) for vertex in start])


def _labelled(leaves: list[Hashable], labels: Any) -> list[Hashable]:
    leaf_of: dict[Hashable, Hashable] = {}
    for leaf in leaves:
        try:
            label = labels[leaf]
        except (LookupError, TypeError):
            raise ValueError(f"labels must map each leaf to a node, but lacks {leaf!r}") from None
        if leaf_of.setdefault(label, leaf) != leaf:
            raise ValueError(f"two leaves have the label {label!r}")
    return list(leaf_of)
