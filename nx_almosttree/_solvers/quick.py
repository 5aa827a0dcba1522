"""The ``quick`` solver: the search alone, for an amount of work that only the kernel decides.

It runs in one thread and counts its work, so its drawing depends on neither load nor workers.
"""

from __future__ import annotations

import random
from collections.abc import Iterable
from functools import partial

from nx_almosttree._core.context import Context, Trait, resources_of, with_traits
from nx_almosttree._core.problem import Kernel, KernelDrawing, Solution
from nx_almosttree._core.reduction.contraction import without_twin_leaves
from nx_almosttree._solvers.coarse_bounds import quick_bound
from nx_almosttree._solvers.prover import Job
from nx_almosttree._solvers.search.contraction_start import contraction_start
from nx_almosttree._solvers.search.searcher import Searcher

# Work is in rough nanoseconds. It is the least of these three.
_WORK_OF_A_PAIR = 3000
_WORK_OF_AN_EDGE, _GROWTH_WITH_THE_EDGES = 2_000_000, 0.67
_MOST_WORK = 2_000_000_000
_WORK_TO_SWAP_A_PAIR = 20_000  # in place of the first, since each step has a fixed cost
# Only a run that is about to miss the deadline is hurried.
_PATIENCE = 0.75


@with_traits(Trait.OBEYS_CONSTRAINTS | Trait.RUNS_ONCE)
def solve_quick(kernel: Kernel, context: Context) -> Solution:
    clock = resources_of(context).clock
    contracted = without_twin_leaves(kernel)
    kernel = contracted.kernel
    searcher = Searcher(kernel, partial(random.Random(context.seed).getrandbits, 60), _PATIENCE)
    bound = quick_bound(kernel) if searcher.best.cost else 0
    edges = searcher.edge_count
    most_work = min(_WORK_OF_AN_EDGE * edges**_GROWTH_WITH_THE_EDGES, _MOST_WORK)
    work = int(min(_WORK_OF_A_PAIR * edges**2, most_work))
    work_to_swap = int(min(_WORK_TO_SWAP_A_PAIR * edges**2, most_work))

    def solution() -> Solution:
        return Solution(*contracted.expand(searcher.best), bound)

    def goes_on() -> bool:
        context.report(solution())
        return searcher.best.cost > bound and not clock.is_up()

    def run(jobs: Iterable[Job[KernelDrawing | None]]) -> None:
        for job in jobs:
            if goes_on():
                searcher.consider(job.task(clock))

    run(searcher.plan_embedding(bound, work // 2))
    if searcher.can_contract(2 * work) and goes_on():
        start = contraction_start(kernel, searcher.next_seed(), clock)
        searcher.consider(start.drawing)
        bound = max(bound, start.bound)
    run(searcher.plan_swaps(bound, work_to_swap))
    run([searcher.search(bound, work)])
    run(searcher.plan_swaps(bound, work_to_swap))
    if kernel.minimize == "crossed_edges" and searcher.best.cost > 2:
        context.report(solution())
        searcher.untangle(clock, work // 2)
    return solution()
