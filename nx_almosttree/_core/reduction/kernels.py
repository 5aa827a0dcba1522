"""From a graph to the kernels of its blocks, and from their drawings back."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.graph import IndexedGraph, Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing, Minimize
from nx_almosttree._core.reduction.blocks import find_blocks, merge_parallel_edges
from nx_almosttree._core.reduction.shortening import Kernelizer

LONGEST_PATH = 2**30


class Blocks:
    """A graph with its loops dropped and its parallel edges merged into bundles, in blocks."""

    def __init__(self, size: int, tails: Ints, heads: Ints, weights: Ints) -> None:
        self.size = size
        self.tails, self.heads, self.weights, self.bundle_of = merge_parallel_edges(
            size, tails, heads, weights
        )
        self.start, self.edges, self.roots = find_blocks(size, self)

    @classmethod
    def of(cls, graph: IndexedGraph | Kernel) -> Blocks:
        if isinstance(graph, Kernel):
            return cls(graph.size, graph.tails, graph.heads, graph.weights)
        return cls(len(graph.nodes), graph.tails, graph.heads, np.ones_like(graph.tails))

    def cyclomatic_numbers(self, counts_parallel_edges: bool = True) -> NDArray[np.int64]:
        """Return each block's edges, less its vertices, plus one."""
        block_of = np.repeat(np.arange(len(self.roots), dtype=np.int32), np.diff(self.start))
        weights = self.weights[self.edges] if counts_parallel_edges else None
        edges = np.bincount(block_of, weights, len(self.roots)).astype(np.int64)
        # Each vertex is the root of all its blocks but one, which is where the tree edge to it is.
        home = np.full(self.size, -1, np.int32)
        for ends in (self.tails[self.edges], self.heads[self.edges]):
            below_root = ends != self.roots[block_of]
            home[ends[below_root]] = block_of[below_root]
        return edges - np.bincount(home[home >= 0], minlength=len(self.roots))


def inner_edges_needed(cost: int | NDArray[np.int64], minimize: Minimize) -> NDArray[np.int64]:
    """How many inner edges a path must keep, so that no two-page drawing up to this cost is lost.

    A path with two consecutive uncrossed inner edges can be shortened at no cost, so one with c
    crossed edges needs 2c + 1 inner ones at most. A crossing makes at most two edges crossed.
    """
    cost = np.minimum(cost, LONGEST_PATH)
    crossed = 2 * cost if minimize == "crossings" else np.where(cost < 2, 0, cost)
    return np.minimum(2 * crossed + 1, LONGEST_PATH)


def _inner_edges_for_optimum(blocks: Blocks, minimize: Minimize) -> NDArray[np.int64]:
    # A spanning tree and one more edge fit on one page. Only the rest can cross, on the other.
    rest = np.maximum(blocks.cyclomatic_numbers() - 1, 0)
    return inner_edges_needed(rest * (rest - 1) // 2 if minimize == "crossings" else rest, minimize)


class Reduction:
    """The distinct kernels of a graph's blocks. Bridges and cycles cost nothing and have none.

    By default the kernels' optima, each taken ``copies`` times, add up to the graph's. With a
    smaller ``inner_edges``, their drawings still lift at equal cost, but may not be the best.
    On two pages, a block that hangs from the vertex ``keeps_paths_at`` is not shortened.
    """

    def __init__(
        self,
        graph: IndexedGraph | Kernel,
        pages: int,
        minimize: Minimize,
        inner_edges: int | None = None,
        keeps_paths_at: int | None = None,
    ) -> None:
        blocks = Blocks.of(graph)
        if inner_edges is None and pages == 2:
            limits = _inner_edges_for_optimum(blocks, minimize)
            limits[blocks.roots == keeps_paths_at] = LONGEST_PATH
        else:
            limits = np.full(len(blocks.roots), inner_edges or 0, np.int32)
        self._bundle_of = blocks.bundle_of
        self._kernelizer = Kernelizer(
            blocks.size, blocks, (blocks.start, blocks.edges, blocks.roots), limits
        )
        self.copies: list[int] = self._kernelizer.copies
        self.kernels: list[Kernel] = []
        for size, rows in self._kernelizer.shapes:
            tails, heads, weights = np.frombuffer(rows, np.int32).reshape(-1, 3).T
            self.kernels.append(Kernel(size, tails, heads, weights, pages, minimize))

    def occurrences(self) -> list[tuple[Kernel, list[int]]]:
        """List every block's kernel, with the graph's vertices that stand for its vertices."""
        return [(self.kernels[i], vertices) for i, vertices in self._kernelizer.kernel_vertices()]

    def lift(self, layouts: Sequence[KernelDrawing]) -> tuple[Ints, Ints]:
        """Return the graph's order and pages, given a drawing of each kernel."""
        order, bundle_pages = self._kernelizer.lift(
            [layout.order for layout in layouts], [layout.pages for layout in layouts]
        )
        # A loop has bundle -1, and so gets the page that is appended here.
        return order, np.append(bundle_pages, np.int32(0))[self._bundle_of]
