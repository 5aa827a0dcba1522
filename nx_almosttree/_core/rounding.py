"""From exact weights to the whole ones that kernels hold, and from the kernels' costs back.

docs/weights.md has the argument, and docs/method.md says where the limit comes from.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.graph import IndexedGraph, Ints
from nx_almosttree._core.problem import MOST_TOTAL_WEIGHT, Minimize
from nx_almosttree._core.reduction.kernels import Blocks
from nx_almosttree._core.weights import Weights


class Rounding(NamedTuple):
    """A whole weight for each edge, and what a cost under these says about the true one."""

    whole: Ints  # 0 for an edge that the kernels leave out
    unit: int = 1  # the numerator that a whole weight of 1 stands for
    scale: Fraction = Fraction(1)  # the true cost that a whole cost of 1 stands for
    # Both in whole costs, and 0 if the weights are held exactly:
    raised: int = 0  # the most by which a drawing's whole cost is too high
    error: int = 0  # the most by which it is too low, plus `raised`

    def lower_bound(self, whole_bound: int) -> Fraction:
        return max(whole_bound - self.raised, 0) * self.scale

    def upper_bound(self, whole_cost: int) -> Fraction:
        return (whole_cost + self.error) * self.scale


def round_weights(
    graph: IndexedGraph, weights: Weights | None, minimize: Minimize, is_constrained: bool
) -> Rounding:
    """Take the weights' common divisor as the unit, or its least multiple that makes them fit."""
    if weights is None:
        return Rounding(np.ones_like(graph.tails))
    numerators = np.array(weights.numerators, object)
    numerators[graph.tails == graph.heads] = 0
    matters, total = numerators > 0, numerators.sum()
    unit = _unit(numerators, total)
    if not is_constrained and (numerators % unit).any():
        # Each block is solved apart, so only the heaviest has to fit. But leaving out an edge
        # changes the blocks, and then the whole graph has to.
        in_kernel, heaviest = _blocks_that_can_cost(graph, numerators)
        finer = _unit(numerators[in_kernel], heaviest)
        if (numerators[in_kernel] >= finer).all():
            matters, total, unit = in_kernel, heaviest, finer
    whole = np.where(matters, numerators // unit, numerators > 0).astype(np.int32)
    inexact = np.count_nonzero(numerators[matters] % unit)
    scale = Fraction(unit, weights.denominator)
    if minimize == "crossings":
        # Each inexact edge lost less than a unit, and crosses at most all the weight that there is.
        return Rounding(whole, unit, scale**2, 0, int(inexact) * -(-total // unit))
    # However light, an edge makes all that it meets crossed. So it stays, and is taken off later.
    is_raised = matters & (whole == 0)
    return Rounding(whole + is_raised, unit, scale, int(is_raised.sum()), int(inexact))


def _unit(numerators: np.ndarray, total: int) -> int:
    divisor = math.gcd(*numerators) or 1
    if total // divisor <= MOST_TOTAL_WEIGHT:
        return divisor
    room = MOST_TOTAL_WEIGHT - len(numerators)  # for the edges that are raised to one unit
    return divisor * -(-total // divisor // room)


def _blocks_that_can_cost(graph: IndexedGraph, numerators: np.ndarray) -> tuple[np.ndarray, int]:
    """Return which edges lie in a block that is no bridge or cycle, and the heaviest's weight."""
    heads = np.where(numerators > 0, graph.heads, graph.tails)
    blocks = Blocks(len(graph.nodes), graph.tails, heads, np.ones_like(heads))
    has_kernel = blocks.cyclomatic_numbers(counts_parallel_edges=False) > 1
    block_of = np.full(len(blocks.edges) + 1, -1)  # by bundle; a loop's bundle is -1
    block_of[blocks.edges] = np.repeat(np.arange(len(has_kernel)), np.diff(blocks.start))
    block_of = block_of[blocks.bundle_of]
    in_kernel = np.append(has_kernel, False)[block_of]
    totals = np.zeros(len(has_kernel), object)
    np.add.at(totals, block_of[in_kernel], numerators[in_kernel])
    return in_kernel, totals.max(initial=0)


def approximate_weights(weights: Weights) -> Ints:
    """Whole weights that fit as one total, and are 0 only where the true ones are."""
    numerators = np.array(weights.numerators, object)
    whole: Ints = (-(-numerators // _unit(numerators, numerators.sum()))).astype(np.int32)
    return whole
