"""The runs that a search job can make, on kernels whose paths are cut short."""

from __future__ import annotations

from collections.abc import Callable

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._core.reduction import Shortened
from nx_almosttree._solvers.search.contraction_start import contraction_start
from nx_almosttree._solvers.search.cooling import cool, cooling_to_untangle
from nx_almosttree._solvers.search.first_drawing import first_drawing
from nx_almosttree._solvers.search.iterated_local_search import IteratedLocalSearch
from nx_almosttree._solvers.search.swapping import swap_groups
from nx_almosttree._solvers.two_pages.planar_start import planar_layout


def shortest_paths_edge_count(kernel: Kernel) -> int:
    """The size that tells how hard a kernel is. Long paths matter to few proofs and no search."""
    if kernel.pages == 1:
        return len(kernel.tails)
    return len(Shortened(kernel, 0).kernel.tails)


def first_layout(kernel: Kernel) -> KernelDrawing:
    return _on_short_paths(kernel, 0, first_drawing)


def embed(kernel: Kernel, work: int, seed: int, clock: Clock) -> KernelDrawing | None:
    """Draw an unconstrained kernel on two pages, from a planar subgraph."""
    short = Shortened(kernel, 0)
    layout = planar_layout(short.kernel, work, seed, clock)
    return layout and short.lift(layout)


def contract(kernel: Kernel, seed: int, clock: Clock) -> KernelDrawing | None:
    return contraction_start(kernel, seed, clock).drawing


def anneal(
    kernel: Kernel,
    inner_edges: int,
    target: int,
    work: int,
    seed: int,
    clock: Clock,
    *,
    patience: float = 0.0,
    greedy_cost: int = 0,
) -> KernelDrawing:
    """Start afresh, from a high temperature. It ends early if it reaches the target.

    ``greedy_cost``, that of the first layout, tells how crowded the kernel is.
    """

    def run(short: Kernel) -> KernelDrawing:
        return IteratedLocalSearch(short, target, seed, clock, patience).draw(work, greedy_cost)

    return _on_short_paths(kernel, inner_edges, run)


def refine(
    kernel: Kernel,
    start: KernelDrawing,
    target: int,
    work: int,
    seed: int,
    clock: Clock,
    *,
    patience: float = 0.0,
) -> KernelDrawing | None:
    """Go on from a drawing. Return None if that fails."""
    search = IteratedLocalSearch(kernel, target, seed, clock, patience)
    return _if_better(search.improve(start, work), start)


def swap(
    kernel: Kernel, start: KernelDrawing, target: int, work: int, seed: int, clock: Clock
) -> KernelDrawing | None:
    """Like `refine`, by turning groups."""
    return _if_better(swap_groups(kernel, start, target, work, seed, clock), start)


def _if_better(found: KernelDrawing, start: KernelDrawing) -> KernelDrawing | None:
    return found if found.cost < start.cost else None


def untangle(
    kernel: Kernel, start: KernelDrawing, work: int, seed: int, clock: Clock
) -> KernelDrawing:
    """Look for fewer crossings, without ever crossing more edges."""
    _, order, pages = cool(kernel, start, cooling_to_untangle(kernel), -1, work, seed, clock).best()
    return recount(kernel, order, pages)


def _on_short_paths(
    kernel: Kernel, inner_edges: int, draw: Callable[[Kernel], KernelDrawing]
) -> KernelDrawing:
    if kernel.pages == 1:
        return draw(kernel)
    short = Shortened(kernel, inner_edges)
    return short.lift(draw(short.kernel))
