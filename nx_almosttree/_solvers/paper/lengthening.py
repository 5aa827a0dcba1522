"""Run a method that tries everything, on paths no longer than its proof needs."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from nx_almosttree._core.context import Context
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing, Solution, recount
from nx_almosttree._core.reduction import Shortened
from nx_almosttree._errors import KernelTooLarge

# Yields drawings as it goes, and None in between, to be stopped. At its end, it has seen the best.
Method = Callable[[Kernel], Iterator[KernelDrawing | None]]


def solve_by_trying_all(
    kernel: Kernel, context: Context, method: Method, check_size: Callable[[Kernel], None]
) -> Solution:
    """Solve with the shortest paths, and then again with those that could hide a better drawing."""
    best = recount(kernel, np.arange(kernel.size))
    short, tried = Shortened(kernel, 0), 0
    while short.kernel.size > tried:
        check_size(short.kernel)
        for layout in method(short.kernel):
            if layout is not None and layout.cost < best.cost:
                best = short.lift(layout)
                context.report(Solution(best.order, best.pages))
            if not best.cost or context.should_stop():
                return Solution(best.order, best.pages)
        short, tried = Shortened.keeping(kernel, best.cost - 1), short.kernel.size
    return Solution(best.order, best.pages, best.cost)


def page_assignments(kernel: Kernel) -> Iterator[Ints]:
    """All of them, but that the last edge stays on page 0: swapping the pages changes nothing."""
    edges = np.arange(len(kernel.tails))
    for bits in range(kernel.pages ** (len(edges) - 1)):
        yield (bits >> edges & 1).astype(np.int32)


def too_large(solver: str, kernel: Kernel, limit: str) -> KernelTooLarge:
    return KernelTooLarge(
        f"a kernel of {kernel.size} vertices and {len(kernel.tails)} edges is too large for the "
        f"{solver!r} solver, whose limit is {limit}. Use the 'auto' solver."
    )
