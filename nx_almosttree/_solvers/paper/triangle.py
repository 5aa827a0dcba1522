"""The paper's second algorithm: the best drawing as a triangle of least weight.

The circle is cut into three regions that follow each other clockwise. A node of the auxiliary graph
is an ordered list of vertices for one region, and a triangle is a whole order. Every crossing is
charged to one side of the triangle, and can be told from that side's two regions alone: all other
vertices are in the third, and it has at most one end there.

Crossed edges do not add up over sides. For them, each set of edges that may be crossed is tried,
lightest first, asking for a triangle with no crossing on any other edge.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.context import Context
from nx_almosttree._core.problem import Kernel, KernelDrawing, Solution, disjoint_pairs, recount
from nx_almosttree._solvers.paper.lengthening import (
    page_assignments,
    solve_by_trying_all,
    too_large,
)

Matrix = NDArray[np.float64]

_MOST_VERTICES = 10
# Each page assignment, and each set of edges that may be crossed, takes a product of its own.
_MOST_EDGES = {(1, "crossed_edges"): 21, (2, "crossings"): 21, (2, "crossed_edges"): 15}
# A sum of up to 1023 terms has the binary exponent of its largest, give or take less than this.
_BITS_OF_A_UNIT = 10
_UNITS_IN_A_DOUBLE = 50
# Heavier pairs need too many bands, and at last more than a double's bits. They stay in integers.
_MOST_WEIGHT_FOR_BANDS = 20 * _UNITS_IN_A_DOUBLE
_NO_SIDE = 2**60  # the integer for infinity: above any cost, and three of them fit


def solve_triangle(kernel: Kernel, context: Context) -> Solution:
    return solve_by_trying_all(kernel, context, _drawings, _check_size)


def _check_size(kernel: Kernel) -> None:
    if kernel.size > _MOST_VERTICES:
        raise too_large("triangle", kernel, f"{_MOST_VERTICES} vertices")
    most_edges = _MOST_EDGES.get((kernel.pages, kernel.minimize))
    if most_edges and len(kernel.tails) > most_edges:
        raise too_large("triangle", kernel, f"{most_edges} edges for this objective")


def min_plus(left: Matrix, right: Matrix) -> Matrix:
    """Return min over k of left[i, k] + right[k, j], by ordinary matrix products (Yuval's method).

    Entries are whole numbers from 0 up, or infinite, and k has fewer than 1024 values. With w
    written as 2 ** (-10 w), the least sum can be read off the exponent of the product. Terms are
    powers of two and not negative, so rounding cannot move it. The exponent has room for weights
    below 50 only, and larger ones are taken one band of 50 at a time.
    """
    result = np.full((len(left), right.shape[1]), np.inf)
    for left_base, left_powers in _bands(left):
        for right_base, right_powers in _bands(right):
            product = left_powers @ right_powers
            least = (_BITS_OF_A_UNIT - np.frexp(product)[1]) // _BITS_OF_A_UNIT
            result = np.minimum(result, np.where(product, least + left_base + right_base, np.inf))
    return result


def _min_plus_of_integers(left: NDArray[np.int64], right: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.array([(row[:, None] + right).min(axis=0) for row in left])


def _bands(weights: Matrix) -> Iterator[tuple[float, Matrix]]:
    while (base := weights.min()) < np.inf:
        in_band = weights < base + _UNITS_IN_A_DOUBLE
        exponents = -_BITS_OF_A_UNIT * np.where(in_band, weights - base, 0).astype(np.int32)
        yield base, np.ldexp(in_band.astype(float), exponents)
        weights = np.where(in_band, np.inf, weights)


class _Regions:
    """The auxiliary graph. Side s joins the nodes of region s to those of the next region."""

    def __init__(self, kernel: Kernel) -> None:
        size = kernel.size
        lengths = [(size + 2 - region) // 3 for region in range(3)]
        # Vertex 0 opens the first region, because turning the circle changes nothing.
        self.nodes = [np.array(list(permutations(range(1, size), lengths[0] - 1)), np.int8)]
        self.nodes[0] = np.pad(self.nodes[0], ((0, 0), (1, 0)))
        self.nodes += [
            np.array(list(permutations(range(1, size), n)), np.int8) for n in lengths[1:]
        ]
        edges, pairs = kernel.edges, list(disjoint_pairs(kernel))
        self.first, self.second = np.array(pairs).T
        ends = np.array([edges[e] + edges[f] for e, f in pairs]).T
        self.sides = [self._side(side, size, ends) for side in range(3)]

    def _side(self, side: int, size: int, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return which nodes are disjoint, and for each such two, the crossings charged to them."""
        own, following = self.nodes[side], self.nodes[(side + 1) % 3]
        masks = [(1 << nodes.astype(np.int32)).sum(axis=1) for nodes in (own, following)]
        disjoint = (masks[0][:, None] & masks[1]) == 0
        rows, columns = np.nonzero(disjoint)
        known = np.hstack((own[rows], following[columns]))
        place = np.full((len(known), size), size, np.int8)
        np.put_along_axis(place, known, np.arange(known.shape[1], dtype=np.int8), axis=1)
        a, b, c, d = places = [place[:, vertices] for vertices in ends]
        crosses = (a < c) ^ (a < d) ^ (b < c) ^ (b < d)
        in_own = sum((p < own.shape[1]).astype(np.int8) for p in places)
        in_third = sum((p == size).astype(np.int8) for p in places)
        # By ends in (own, following, third): 4 0 0, 3 1 0, 2 2 0, 1 3 0, and 2 1 1.
        charged = ((in_third == 0) & (in_own > 0)) | ((in_third == 1) & (in_own == 2))
        return disjoint, crosses & charged

    def lightest_triangle(self, pair_weights: NDArray[np.int64]) -> tuple[float, list[int]]:
        is_light = pair_weights.sum() <= _MOST_WEIGHT_FOR_BANDS
        matrices: list[np.ndarray] = []
        for disjoint, charged in self.sides:
            matrix = np.full(disjoint.shape, np.inf if is_light else _NO_SIDE)
            matrix[disjoint] = charged @ pair_weights.astype(matrix.dtype)
            matrices.append(matrix)
        product = min_plus if is_light else _min_plus_of_integers
        triangles = product(matrices[0], matrices[1]) + matrices[2].T
        first, third = np.unravel_index(triangles.argmin(), triangles.shape)
        second = (matrices[0][first] + matrices[1][:, third]).argmin()
        order = [*self.nodes[0][first], *self.nodes[1][second], *self.nodes[2][third]]
        return triangles[first, third], order


def _drawings(kernel: Kernel) -> Iterator[KernelDrawing | None]:
    regions = _Regions(kernel)
    first, second, weights = regions.first, regions.second, kernel.weights.astype(np.int64)
    if kernel.minimize == "crossings":
        for pages in page_assignments(kernel):
            same_page = pages[first] == pages[second]
            _, order = regions.lightest_triangle(weights[first] * weights[second] * same_page)
            yield recount(kernel, order, pages)
        return
    for crossable in _sets_lightest_first(kernel.weights.tolist()):
        forbidden = ~(crossable[first] & crossable[second])
        if crossable.any() and len({*first[~forbidden], *second[~forbidden]}) < crossable.sum():
            yield None  # one of its edges has none to cross, so a lighter set has said the same
            continue
        for pages in page_assignments(kernel):
            same_page = pages[first] == pages[second]
            weight, order = regions.lightest_triangle((forbidden & same_page).astype(np.int64))
            yield None if weight else recount(kernel, order, pages)
            if not weight:
                return


def _sets_lightest_first(weights: list[int]) -> Iterator[NDArray[np.bool_]]:
    heap: list[tuple[int, tuple[int, ...]]] = [(0, ())]
    while heap:
        total, members = heapq.heappop(heap)
        yield np.isin(np.arange(len(weights)), members)
        for edge in range(members[-1] + 1 if members else 0, len(weights)):
            heapq.heappush(heap, (total + weights[edge], (*members, edge)))
