"""Coarsening for the multilevel search: merge neighbours in pairs, along a greedy matching."""

from __future__ import annotations

import random

import numpy as np

from nx_almosttree._core.constraints import UNLISTED, places
from nx_almosttree._core.problem import Kernel, KernelDrawing
from nx_almosttree._core.reduction.contraction import Contracted


def coarser_level(
    kernel: Kernel, rng: random.Random, guide: KernelDrawing | None = None
) -> Contracted:
    """Match greedily, first along the edges that hold most of their two ends' weight.

    With a guide, the edges that it draws short come first, so that merging changes it little.
    """
    tails, heads, weights = kernel.tails, kernel.heads, kernel.weights
    strength = np.bincount(np.append(tails, heads), np.append(weights, weights), kernel.size)
    chance = np.array([1 + rng.random() for _ in range(len(tails))])
    if guide is not None:
        place = places(guide.order)
        span = np.abs(place[tails] - place[heads]).astype(float)
        chance /= np.minimum(span, kernel.size - span) ** 3
    edges = np.argsort(-chance * weights / (strength[tails] * strength[heads]), kind="stable")
    if kernel.constraints is not None:
        group_of, is_free = kernel.constraints.group_of, kernel.constraints.rank == UNLISTED
        may_merge = (group_of[tails] == group_of[heads]) & is_free[tails] & is_free[heads]
        edges = edges[may_merge[edges]]
    leader, is_single = list(range(kernel.size)), [True] * kernel.size
    for u, v in zip(tails[edges].tolist(), heads[edges].tolist(), strict=True):
        if is_single[u] and is_single[v]:
            leader[v], is_single[u], is_single[v] = u, False, False
    return Contracted(kernel, np.array(leader, np.int32))
