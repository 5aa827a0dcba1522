"""The semidefinite bound on a maximum cut (Delorme and Poljak), for dense conflicts.

Write the pages as x = ±1, and let A hold the costs of the conflicts. Four times the crossings are
sum(A) + x'Ax. For any matrix V, with R = A - VV', we have x'Ax >= x'Rx, and that is at least the
trace of R less the magnitudes of its other entries. Floating point only chooses V, so that these
entries are small. V is then rounded to integers, and the bound is computed from those.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock

MOST_EDGES = 900  # the factorisation cannot be interrupted

_STEPS = 300
_RANK = 16
# Sums of a thousand products of such integers are exact in a double.
_LARGEST_ENTRY = 2**20
_HEAVIEST_EDGE = 2**10
_MARGIN = 1e-6


def work_of_semidefinite_bound(edge_count: int) -> int:
    return _STEPS * (20_000 + 3 * edge_count**2) + edge_count**3 // 4


def semidefinite_bound(conflicts: Ints, weights: Ints, clock: Clock) -> int:
    """Heavy weights are rounded down to a coarser unit, which only lowers the bound."""
    unit = -(-int(weights.max()) // _HEAVIEST_EDGE)
    weights = weights // unit
    costs = np.zeros((len(weights), len(weights)), np.int64)
    first, second = conflicts.T
    costs[first, second] = costs[second, first] = weights[first] * weights[second]
    has_a_cost = costs.any(axis=0)
    costs = costs[np.ix_(has_a_cost, has_a_cost)]
    factor = _factor(costs.astype(float), clock) if len(costs) else None
    if factor is None:
        return 0
    scale = int(_LARGEST_ENTRY / max(1, np.abs(factor).max()))
    whole = np.rint(factor * scale)
    rest = costs * scale**2 - (whole @ whole.T).astype(np.int64)
    diagonal = rest.diagonal().tolist()
    least = sum(diagonal) + sum(map(abs, diagonal)) - sum(np.abs(rest).sum(axis=1).tolist())
    return unit**2 * max(0, -(-(int(costs.sum()) * scale**2 + least) // (4 * scale**2)))


def _factor(costs: NDArray[np.float64], clock: Clock) -> NDArray[np.float64] | None:
    """Give each edge a unit vector and let conflicts repel. Their forces are the dual solution."""
    vectors = np.random.default_rng(0).standard_normal((len(costs), _RANK))
    inertia = costs.sum(axis=1, keepdims=True) / 2
    for _ in range(_STEPS):
        if clock.is_up():
            return None
        vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
        forces = costs @ vectors
        vectors = inertia * vectors - forces
    shifted = costs + np.diag(np.linalg.norm(forces, axis=1))
    shift = _MARGIN * inertia.max() - np.linalg.eigvalsh(shifted)[0]
    factor: NDArray[np.float64] = np.linalg.cholesky(shifted + shift * np.eye(len(costs)))
    return factor
