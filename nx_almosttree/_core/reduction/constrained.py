"""The reductions that survive groups and an order. docs/method/constraints.md has the proofs.

A vertex is *pinned* if the order lists it, or if it has a neighbour in another innermost group.
What hangs from one vertex and has no pin of its own lies in that vertex's group, so it is free of
all constraints, and so are the inner vertices of a path between pins. Joining the pins to two new
vertices puts all that is not free into one block, the *core*. The plain reduction does the rest.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_almosttree._core.constraints import ROOT, UNLISTED, Constraints
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._core.reduction.kernels import Reduction
from nx_almosttree._core.reduction.splitting import Part, Split

_APEXES = 2
# Reducing again must be paid for by this much shrinking, or a chain of groups would take n rounds.
_WORTH_ANOTHER_ROUND = 0.9


class Core:
    """``kernel`` is the core, numbered along a line that obeys. ``free`` are the other kernels."""

    def __init__(
        self,
        graph: Kernel,
        constraints: Constraints,
        inner_edges: int | None = None,
        more_pins: NDArray[np.bool_] | bool = False,
    ) -> None:
        self.constraints, self.edge_count = constraints, len(graph.tails)
        pinned = _with_apexes(graph, _pins(graph, constraints) | more_pins)
        # How long the core's paths must be depends on its optimum, which only a solver finds out.
        self.reduction = Reduction(
            pinned, graph.pages, graph.minimize, inner_edges, keeps_paths_at=0
        )
        kernels = self.reduction.kernels
        # Only the edge between the apexes weighs nothing. One pin alone makes no kernel.
        self.index = next((i for i, kernel in enumerate(kernels) if not kernel.weights.all()), None)
        self.free = [kernel for i, kernel in enumerate(kernels) if i != self.index]
        self.copies = [n for i, n in enumerate(self.reduction.copies) if i != self.index]
        self.kernel: Kernel | None = None
        if self.index is not None:
            whole = kernels[self.index]
            [names] = (own for kernel, own in self.reduction.occurrences() if kernel is whole)
            vertices = np.array(names, np.int32) - _APEXES
            real = np.flatnonzero(vertices >= 0).astype(np.int32)
            real = real[constraints.among(vertices[real]).arranged(np.argsort(vertices[real]))]
            self.apexes, self.numbers = np.flatnonzero(vertices < 0), real
            self.vertices = vertices[real]
            self.kernel, self.edges = _induced(whole, real, constraints.among(self.vertices))

    def lift(self, core: KernelDrawing | None, free: Sequence[KernelDrawing]) -> tuple[Ints, Ints]:
        layouts = list(free)
        if self.index is not None and self.kernel is not None and core is not None:
            line = self.numbers[_line(self.kernel.constraints, core.order)]
            pages = np.zeros_like(self.reduction.kernels[self.index].tails)
            pages[self.edges] = core.pages
            order = np.append(self.apexes, line).astype(np.int32)
            # The lift starts at vertex 0, and so cuts the circle between the apexes or beside them.
            layouts.insert(self.index, KernelDrawing(core.cost, order, pages))
        order, pages = self.reduction.lift(layouts)
        # Components with no pin come last, and have still to join their groups.
        return self.constraints.arranged(order[order >= _APEXES] - _APEXES), pages[
            : self.edge_count
        ]

    def occurrences(self) -> Iterator[tuple[Kernel, list[int]]]:
        for kernel, vertices in self.reduction.occurrences():
            if kernel.weights.all():
                yield kernel, [vertex - _APEXES for vertex in vertices]


def _pins(graph: Kernel, constraints: Constraints) -> NDArray[np.bool_]:
    is_pinned: NDArray[np.bool_] = constraints.rank != UNLISTED
    leaves = constraints.group_of[graph.tails] != constraints.group_of[graph.heads]
    is_pinned[graph.tails[leaves]] = is_pinned[graph.heads[leaves]] = True
    return is_pinned


def _with_apexes(graph: Kernel, is_pinned: NDArray[np.bool_]) -> Kernel:
    pins = np.flatnonzero(is_pinned) + _APEXES
    ones = np.ones_like(pins)
    columns: tuple[tuple[ArrayLike, ...], ...] = (
        (graph.tails + _APEXES, [0], 0 * ones, ones),
        (graph.heads + _APEXES, [1], pins, pins),
        (graph.weights, [0], ones, ones),
    )
    tails, heads, weights = (np.concatenate(column).astype(np.int32) for column in columns)
    return Kernel(graph.size + _APEXES, tails, heads, weights, graph.pages, graph.minimize)


def _induced(graph: Kernel, vertices: Ints, constraints: Constraints) -> tuple[Kernel, Ints]:
    """Return the subgraph, numbered as the vertices come, and which edges it has."""
    number = np.full(graph.size, -1, np.int32)
    number[vertices] = np.arange(len(vertices))
    u, v = number[graph.tails], number[graph.heads]
    edges = np.flatnonzero((u >= 0) & (v >= 0)).astype(np.int32)
    ends = np.minimum(u, v)[edges], np.maximum(u, v)[edges]
    objective = graph.pages, graph.minimize
    return Kernel(len(vertices), *ends, graph.weights[edges], *objective, constraints), edges


class _Leaf:
    """A kernel that reduces no further."""

    def __init__(self, graph: Kernel, constraints: Constraints) -> None:
        self.size, self.constraints = graph.size, constraints
        sequence = constraints.sequence
        if len(sequence) <= 2:  # mirroring settles those
            constraints = replace(constraints, rank=np.full_like(constraints.rank, UNLISTED))
        elif constraints.outermost[sequence[0]] == constraints.outermost[sequence[-1]]:
            # On a circle, the rest of the graph could come between two of them. One more listed
            # vertex, outside their group, marks where the line ends.
            group_of = np.append(constraints.group_of, np.int32(ROOT))
            rank = np.append(constraints.rank, constraints.rank.max() + 1)
            constraints = Constraints(group_of, constraints.parent, rank)
        kernel = replace(graph, size=len(constraints.rank), constraints=constraints)
        self.kernels, self.copies = [kernel], [1]

    def lift(self, layouts: Sequence[KernelDrawing]) -> tuple[Ints, Ints]:
        [(_, circle, pages)] = layouts
        return circle[circle < self.size], pages

    def occurrences(self) -> list[tuple[Kernel, list[int]]]:
        return [(self.kernels[0], [*range(self.size), -1][: self.kernels[0].size])]


class ConstrainedReduction:
    """Like `Reduction`, under constraints. Some of its kernels have constraints of their own."""

    def __init__(self, graph: Kernel, constraints: Constraints) -> None:
        self._core = Core(graph, constraints.among(np.arange(graph.size)))
        self.kernels, self.copies = list(self._core.free), list(self._core.copies)
        core = self._core.kernel
        self._split = Split(core, core.constraints) if core and core.constraints else None
        # Equal parts are reduced and solved once.
        self._alike: list[tuple[AnyReduction | _Leaf, list[int]]] = []
        if self._split is None:
            return
        by_shape = defaultdict(list)
        for index, part in enumerate(self._split.parts):
            by_shape[part.shape()].append(index)
        for indices in by_shape.values():
            reduction = _reduce_part(self._split.parts[indices[0]], graph.size)
            self._alike.append((reduction, indices))
            self.kernels += reduction.kernels
            self.copies += [len(indices) * copies for copies in reduction.copies]

    def lift(self, layouts: Sequence[KernelDrawing]) -> tuple[Ints, Ints]:
        waiting = iter(layouts)
        free = list(islice(waiting, len(self._core.free)))
        if self._split is None:
            return self._core.lift(None, free)
        drawings: dict[int, tuple[Ints, Ints]] = {}
        for reduction, indices in self._alike:
            part = self._split.parts[indices[0]]
            circle, pages = reduction.lift(list(islice(waiting, len(reduction.kernels))))
            line = _line(part.constraints, circle) if len(pages) else np.sort(circle)
            drawings |= dict.fromkeys(indices, (line, pages))
        joined = self._split.join([drawings[index] for index in range(len(drawings))])
        return self._core.lift(KernelDrawing(0, *joined), free)

    def occurrences(self) -> list[tuple[Kernel, list[int]]]:
        """As for `Reduction`. A vertex that only marks the end of the line stands for -1.

        A stub stands for the far end of its edge, so two kernels may share that one edge.
        """
        found = list(self._core.occurrences())
        if self._split is None:
            return found
        for reduction, indices in self._alike:
            inner = reduction.occurrences()
            for part in map(self._split.parts.__getitem__, indices):
                original = np.append(
                    self._core.vertices.take(self._split.stands_for[part.vertices]), -1
                )
                found += [(kernel, original[own].tolist()) for kernel, own in inner]
        return found


AnyReduction = Reduction | ConstrainedReduction


def _reduce_part(part: Part, size_before: int) -> AnyReduction | _Leaf:
    graph, constraints, _, edges = part
    if constraints.allows_every_circle() or not len(edges):
        return Reduction(graph, graph.pages, graph.minimize)
    if graph.size < _WORTH_ANOTHER_ROUND * size_before:
        return ConstrainedReduction(graph, constraints)
    return _Leaf(graph, constraints)


def _line(constraints: Constraints | None, circle: Ints) -> Ints:
    if constraints is None:
        return circle
    line = constraints.straightened(circle)
    assert line is not None, "a kernel's drawings are checked against its constraints"
    return line
