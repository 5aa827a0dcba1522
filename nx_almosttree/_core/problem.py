"""What a solver is given, and what it gives back."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, Literal, NamedTuple, final

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from nx_almosttree._core.constraints import Constraints
from nx_almosttree._core.counting import count_crossings
from nx_almosttree._core.graph import Ints

Minimize = Literal["crossings", "crossed_edges"]

# The weights of a kernel add up to no more than this, and every solver's integers have room for it.
# The tightest: `Slider` forms three times the total in 32 bits, and a packing its square in 58.
MOST_TOTAL_WEIGHT = 2**29


@final
@dataclass(frozen=True, eq=False)
class Kernel:
    """A simple biconnected graph with whole edge weights, and the objective to minimise on it.

    Attributes
    ----------
    size : int
        The vertices are ``0 .. size - 1``.
    tails, heads, weights : numpy.ndarray of int32
        Edge ``i`` stands for ``weights[i]`` parallel edges between ``tails[i] < heads[i]``.
        Each weight is at least 1, and they add up to at most 2 ** 29.
    pages : {1, 2}
    minimize : {"crossings", "crossed_edges"}
    """

    size: int
    tails: Ints
    heads: Ints
    weights: Ints
    pages: int
    minimize: Minimize
    # Always None for a plugin. A kernel that has some need not be connected, but it has an edge,
    # and its numbering obeys them. Its circle is allowed just if every group is an arc, and the
    # listed vertices go round in their order, either way.
    constraints: Constraints | None = field(default=None, repr=False)

    @property
    def edges(self) -> list[tuple[int, int]]:
        """The edges as pairs of vertices."""
        return list(zip(self.tails.tolist(), self.heads.tolist(), strict=True))

    def cost(self, order: ArrayLike, pages: ArrayLike | None = None) -> int:
        """Count the quantity to minimise, for an order of the vertices and a page for each edge."""
        vertices = _integers(order)
        if vertices is None or not np.array_equal(np.sort(vertices), np.arange(self.size)):
            raise ValueError(f"the order is not a permutation of 0 .. {self.size - 1}")
        if self.constraints is not None and self.constraints.straightened(vertices) is None:
            raise ValueError("the order breaks up a group, or is not the given one")
        sides = np.zeros_like(self.tails) if pages is None else _integers(pages)
        if sides is None or len(sides) != len(self.tails):
            raise ValueError(f"pages must hold an integer for each of the {len(self.tails)} edges")
        if sides.min() < 0 or sides.max() >= self.pages:
            raise ValueError(f"an edge is on a page outside 0 .. {self.pages - 1}")
        crossings, crossed = count_crossings(self.tails, self.heads, self.weights, vertices, sides)
        return crossings if self.minimize == "crossings" else int(self.weights[crossed > 0].sum())


@final
@dataclass(frozen=True, eq=False)
class Solution:
    """A solver's drawing of a kernel, and what it has proved.

    Attributes
    ----------
    order : sequence of int
        The kernel's vertices, round the circle.
    pages : sequence of int, optional
        The page of each of the kernel's edges. By default, all 0.
    lower_bound : int
        No drawing of the kernel costs less. The drawing is recounted; this is taken on trust.
    """

    order: ArrayLike
    pages: ArrayLike | None = None
    lower_bound: int = 0


class KernelDrawing(NamedTuple):
    """A recounted drawing of a kernel."""

    cost: int
    order: Ints
    pages: Ints


def weighted_neighbours(kernel: Kernel) -> list[dict[int, int]]:
    neighbours: list[dict[int, int]] = [{} for _ in range(kernel.size)]
    for (u, v), weight in zip(kernel.edges, kernel.weights.tolist(), strict=True):
        neighbours[u][v] = neighbours[v][u] = weight
    return neighbours


def lightest_total(kernel: Kernel, count: int) -> int:
    """The least that so many edges weigh together."""
    return int(np.sort(kernel.weights)[:count].sum(dtype=np.int64))


def cheapest_crossing(kernel: Kernel) -> int:
    """No two edges have a smaller product of weights."""
    return int(np.sort(kernel.weights)[:2].prod(dtype=np.int64))


def typical_cost(kernel: Kernel, good_cost: float = math.inf) -> int:
    """Of one crossing or crossed edge, at the median weight. Thresholds are measured in this.

    Where a good drawing crosses only light edges, it is less: that drawing's cost for each edge.
    """
    weights = np.sort(kernel.weights[kernel.weights > 0])
    power = 2 if kernel.minimize == "crossings" else 1
    least, median = int(weights[0]) ** power, int(weights[(len(weights) - 1) // 2]) ** power
    return int(max(least, min(median, good_cost / len(weights))))


def disjoint_pairs(kernel: Kernel) -> Iterator[tuple[int, int]]:
    """The pairs of edges e < f with no end in common, which are those that can cross."""
    for (e, one), (f, other) in combinations(enumerate(kernel.edges), 2):
        if len({*one, *other}) == 4:
            yield e, f


def recount(kernel: Kernel, order: ArrayLike, pages: ArrayLike | None = None) -> KernelDrawing:
    cost = kernel.cost(order, pages)
    sides = np.zeros_like(kernel.tails) if pages is None else np.array(pages, np.int32)
    return KernelDrawing(cost, np.array(order, np.int32), sides)


def complete_pages(graph: Kernel, order: Ints, pages: Ints) -> Ints:
    """Give each edge whose page is -1 the one where it crosses less."""
    if pages.min(initial=0) >= 0:
        return pages
    edges = graph.tails, graph.heads, graph.weights
    met = [count_crossings(*edges, order, np.where(pages < 0, page, pages))[1] for page in range(2)]
    return np.where(pages < 0, met[1] < met[0], pages).astype(np.int32)


def check_solution(kernel: Kernel, solution: object, solver: str) -> tuple[KernelDrawing, int]:
    """Return a solver's drawing, recounted, and its bound."""
    try:
        if not isinstance(solution, Solution):
            raise TypeError(f"expected a Solution, got {type(solution).__name__}")
        return recount(kernel, solution.order, solution.pages), operator.index(solution.lower_bound)
    except (TypeError, ValueError) as error:
        raise nx.NetworkXAlgorithmError(f"solver {solver!r} gave a bad answer: {error}") from error


def _integers(values: Any) -> np.ndarray | None:
    array = np.asarray(values)
    return array if array.ndim == 1 and array.dtype.kind in "iub" else None
