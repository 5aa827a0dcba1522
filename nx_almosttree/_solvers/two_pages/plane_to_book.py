"""From a drawing in the plane to one on two pages with the same crossings.

The spine must pass through every vertex, and through no crossing. A path of degree-2 vertices is
one curve in the plane, and its vertices may lie anywhere on it. So each piece of that curve gets a
*stop*. The spine must take at least one of a path's stops, and no more than the path has vertices.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._solvers.plane.reinsertion import Planarization
from nx_almosttree._solvers.two_pages.planar_start import grown_curve


class Path(NamedTuple):
    vertices: list[int]  # with both ends
    edges: list[int]


class Skeleton:
    """``graph`` has a kernel's vertices of degree 3 or more, and an edge for each of its paths."""

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        around: list[dict[int, int]] = [{} for _ in range(kernel.size)]
        for e, (u, v) in enumerate(kernel.edges):
            around[u][v] = around[v][u] = e
        self.vertices = [v for v, near in enumerate(around) if len(near) > 2]
        self.paths: list[Path] = []
        for u in self.vertices:
            for v, e in around[u].items():
                path = Path([u, v], [e])
                while len(near := around[path.vertices[-1]]) == 2:
                    [onward] = near.keys() - {path.vertices[-2]}
                    path.vertices.append(onward)
                    path.edges.append(near[onward])
                if u < path.vertices[-1]:
                    self.paths.append(path)
        ends = np.array([(path.vertices[0], path.vertices[-1]) for path in self.paths])
        tails, heads = np.searchsorted(self.vertices, ends.T).astype(np.int32)
        weights = np.array([kernel.weights[path.edges].min() for path in self.paths], np.int32)
        self.graph = Kernel(len(self.vertices), tails, heads, weights, 2, "crossings")
        self.inner_counts = np.array([len(path.edges) - 1 for path in self.paths], np.int32)


class _PlaneGraph(NamedTuple):
    """A planarization with its stops. Its vertices are the skeleton's, the crossings, the stops."""

    vertex: Ints  # by half-edge, as in `Planarization`
    after: Ints
    first_halves: Ints  # by path
    owner: Ints  # as in `SpineCurve`: the skeleton's vertices, one for all crossings, the paths
    room: Ints


class SpineTry:
    """One search for a spine. It ``misses`` so many vertices and paths."""

    def __init__(
        self, skeleton: Skeleton, drawing: Planarization, work: int, seed: int, clock: Clock
    ) -> None:
        self.skeleton, self.drawing = skeleton, drawing
        self.plane = plane = _with_stops(skeleton, drawing)
        tails, heads = plane.vertex.reshape(-1, 2).T
        graph = replace(skeleton.graph, size=len(plane.owner), tails=tails, heads=heads)
        self.spine = grown_curve(graph, plane.after, plane.owner, plane.room, work, seed, clock)
        self.misses = len(set(plane.owner[self.spine.strays()]) if self.spine else plane.room)

    def book_drawing(self) -> KernelDrawing:
        """It costs more than in the plane only for a miss, or a path whose weights differ."""
        if self.spine is None:
            return recount(self.skeleton.kernel, range(self.skeleton.kernel.size))
        return _along(self.skeleton, self.plane, *self.spine.drawing())


def _with_stops(skeleton: Skeleton, drawing: Planarization) -> _PlaneGraph:
    _, old_after, label, vertex = drawing
    size, halves, is_used = skeleton.graph.size, np.arange(len(label)), label >= 0
    is_first = is_used & (vertex >= 0) & (label % 2 == 0)
    # A crossing is known by the least of its four halves.
    is_at_a_crossing, least = is_used & (vertex < 0), np.minimum(halves, old_after)
    least = np.minimum(least, least[old_after[old_after]])
    crossings, numbers = np.unique(least[is_at_a_crossing], return_inverse=True)
    vertex = np.maximum(vertex, 0)
    vertex[is_at_a_crossing] = size + numbers
    # The odd half of a piece moves to the stop, and that of a new piece takes its place.
    [cut] = np.nonzero(is_used & (halves % 2 == 1) & (skeleton.inner_counts[label // 2] > 0))
    stops, new = size + len(crossings) + np.arange(len(cut)), len(label) + 2 * np.arange(len(cut))
    renamed = halves.copy()
    renamed[cut] = new + 1
    after = np.full(len(label) + 2 * len(cut), -1, np.int32)
    after[renamed[is_used]] = renamed[old_after[is_used]]
    after[cut], after[new] = new, cut
    vertex = np.append(vertex, np.column_stack((stops, vertex[cut])))
    vertex[cut] = stops
    owner = np.concatenate((range(size), np.full(len(crossings), size), size + 1 + label[cut] // 2))
    room = np.concatenate(([1] * size, [0], skeleton.inner_counts))
    first_halves = renamed[is_first][np.argsort(label[is_first])]
    return _PlaneGraph(vertex, after, first_halves, owner, room)


def _along(skeleton: Skeleton, plane: _PlaneGraph, spine: Ints, piece_pages: Ints) -> KernelDrawing:
    """Each stop on the spine gets one of its path's vertices, and the last gets all the rest.

    What the spine has missed goes to its start.
    """
    kernel, size = skeleton.kernel, skeleton.graph.size
    place_of = {v: place for place, v in enumerate(spine.tolist())}
    place, pages = np.zeros(kernel.size), np.zeros_like(kernel.tails)
    place[skeleton.vertices] = [place_of.get(v, 0) for v in range(size)]
    for path, half in zip(skeleton.paths, plane.first_halves, strict=True):
        pages[path.edges], stops = piece_pages[half // 2], 0
        while (v := plane.vertex[half ^ 1]) >= size:
            half = plane.after[half ^ 1]
            if not plane.room[plane.owner[v]]:  # go straight on at a crossing
                half = plane.after[half]
            elif v in place_of:
                stops += 1
                place[path.vertices[stops:-1]] = place_of[v]
                pages[path.edges[stops:]] = piece_pages[half // 2]
        if stops:
            # As in lifting, a run ends towards the neighbour that comes first.
            before, *run, beyond = path.vertices[stops - 1 :]
            to_before, to_beyond = (place[[before, beyond]] - place[run[0]]) % len(spine)
            place[run] += np.linspace(0, 0.4 if to_beyond < to_before else -0.4, len(run))
    return recount(kernel, np.argsort(place), np.maximum(pages, 0))
