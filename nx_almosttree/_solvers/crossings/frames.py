"""Frames: edges outside the circle that nothing crosses, in any drawing that the constraints allow.

A drawing on one page, with a frame, is a drawing in the plane. So the obstructions of the plane
hold for graph and frame together, and all their crossings are among the graph's own edges.
Group g is the frame's vertex ``size + g``.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.constraints import ROOT, Constraints
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel

# Any order of three is the given one or its mirror image.
_SHORTEST_RING = 4

_Edges = list[tuple[int, int]]


class Frame(NamedTuple):
    size: int  # of graph and frame together
    tails: Ints
    heads: Ints
    has_groups: bool = False  # the tree of groups, and not a wheel around the root
    rings: tuple[int, ...] = ()  # the groups that have one in that tree

    @staticmethod
    def of(size: int, edges: _Edges) -> Frame:
        tails, heads = np.sort(np.array(edges, np.int32).reshape(-1, 2)).T
        return Frame(size, tails, heads)


Framed = tuple[Kernel, Frame]


def frames_of(graph: Kernel) -> list[Frame]:
    """The first frame is empty. Each holds by itself: two of them may cross each other."""
    frames = [Frame.of(graph.size, [])]
    constraints = graph.constraints
    if constraints is None or graph.pages == 2:
        return frames
    size, listed = graph.size + len(constraints.parent), constraints.sequence.tolist()
    if len(listed) >= _SHORTEST_RING:
        frames.append(Frame.of(size, wheel(graph.size + ROOT, listed)))
    if constraints.has_groups:
        for rings in [{}, *filter(None, _rings(constraints))]:
            groups = tuple(hub - graph.size for hub in rings)
            tree = Frame.of(size, _tree(constraints, rings))
            frames.append(tree._replace(has_groups=True, rings=groups))
    return frames


def wheel(hub: int, rim: Sequence[int]) -> _Edges:
    return [(v, hub) for v in rim] + _ring(rim)


def _ring(vertices: Sequence[int]) -> _Edges:
    return list(pairwise([*vertices, vertices[0]]))


def group_tree(constraints: Constraints) -> tuple[Ints, Ints]:
    """The edges of the tree of groups: every vertex and group but the root, and their parents.

    The vertices come first, so edge v leaves the vertex v.
    """
    size = len(constraints.group_of)
    children = np.delete(np.arange(size + len(constraints.parent), dtype=np.int32), size + ROOT)
    return children, size + np.append(constraints.group_of, constraints.parent[1:])


def _parents(constraints: Constraints) -> dict[int, int]:
    children, parents = group_tree(constraints)
    return dict(zip(children.tolist(), parents.tolist(), strict=True))


def _tree(constraints: Constraints, rings: dict[int, list[int]]) -> _Edges:
    """The tree of groups. A vertex with a ring keeps only its edges to that, lest others cross."""
    spokes = {(v, hub) for hub, ring in rings.items() for v in ring}
    edges = [
        (v, up)
        for v, up in _parents(constraints).items()
        if (up not in rings or (v, up) in spokes) and (v not in rings or (up, v) in spokes)
    ]
    return edges + [edge for ring in rings.values() for edge in _ring(ring)]


def _rings(constraints: Constraints) -> list[dict[int, list[int]]]:
    """For each group, its neighbours in the tree that lead to listed vertices, in their order.

    The rings of a group and of its parent would cross, so odd and even depths are kept apart.
    """
    root, parent = len(constraints.group_of) + ROOT, _parents(constraints)
    children: dict[int, list[int]] = {}
    holds = {root: len(constraints.sequence)}
    for v in constraints.sequence.tolist():
        while v != root:
            if v not in holds:
                children.setdefault(parent[v], []).append(v)
            holds[v], v = holds.get(v, 0) + 1, parent[v]
    by_depth: list[dict[int, list[int]]] = [{}, {}]
    depth: dict[int, int] = {}
    for hub in sorted(children):
        depth[hub] = depth[parent[hub]] + 1 if hub != root else 0
        ring = children[hub] + ([parent[hub]] if holds[hub] < holds[root] else [])
        if len(ring) >= _SHORTEST_RING:
            by_depth[depth[hub] % 2][hub] = ring
    return by_depth
