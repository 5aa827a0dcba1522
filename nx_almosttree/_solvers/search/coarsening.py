"""Coarsening for the multilevel search: merge neighbours in pairs, along a greedy matching."""

from __future__ import annotations

import random
from dataclasses import replace

import numpy as np

from nx_almosttree._core.constraints import UNLISTED, places
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._core.reduction.blocks import merge_parallel_edges


class CoarseLevel:
    """``kernel`` has a vertex for each pair, and for each vertex that found no partner."""

    def __init__(self, fine: Kernel, rng: random.Random) -> None:
        self.fine = fine
        # A pair has the number of its lower vertex, so that the numbering still obeys.
        leaders, merged = np.unique(_leaders(fine, rng), return_inverse=True)
        self.merged = merged.astype(np.int32)
        ends = self.merged[fine.tails], self.merged[fine.heads]
        tails, heads, weights, self.bundle_of = merge_parallel_edges(
            len(leaders), *ends, fine.weights
        )
        self.kernel = replace(
            fine,
            size=len(leaders),
            tails=np.minimum(tails, heads),
            heads=np.maximum(tails, heads),
            weights=weights,
            constraints=fine.constraints and fine.constraints.among(leaders),
        )

    def expand(self, layout: KernelDrawing) -> KernelDrawing:
        order = np.argsort(places(layout.order)[self.merged], kind="stable")
        return recount(self.fine, order, np.append(layout.pages, 0)[self.bundle_of])


def _leaders(kernel: Kernel, rng: random.Random) -> Ints:
    """Match greedily, first along the edges that hold most of their two ends' weight."""
    tails, heads, weights = kernel.tails, kernel.heads, kernel.weights
    strength = np.bincount(np.append(tails, heads), np.append(weights, weights), kernel.size)
    chance = np.array([1 + rng.random() for _ in range(len(tails))])
    edges = np.argsort(-chance * weights / (strength[tails] * strength[heads]), kind="stable")
    if kernel.constraints is not None:
        group_of, is_free = kernel.constraints.group_of, kernel.constraints.rank == UNLISTED
        may_merge = (group_of[tails] == group_of[heads]) & is_free[tails] & is_free[heads]
        edges = edges[may_merge[edges]]
    leader, is_single = list(range(kernel.size)), [True] * kernel.size
    for u, v in zip(tails[edges].tolist(), heads[edges].tolist(), strict=True):
        if is_single[u] and is_single[v]:
            leader[v], is_single[u], is_single[v] = u, False, False
    return np.array(leader, np.int32)
