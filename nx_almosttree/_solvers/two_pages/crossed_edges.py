"""The prover of crossed edges in the plane: first the syndromes, then the hitting set."""

from __future__ import annotations

from functools import partial

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.deepening import Deepening, TreeSearch
from nx_almosttree._solvers.plane.parities import Parities, parities, work_of_parities
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn
from nx_almosttree._solvers.two_pages.hitting import MOST_EDGES, HittingSearch, weight_of_solution
from nx_almosttree._solvers.two_pages.thetas import small_obstacles

# Once rounds are this long, the proof is far harder than the drawing, and gets more of the work.
_LEAST_WORK_OF_A_HARD_ROUND = 10_000_000
_WORK_PER_SEARCH = 4


def _hitting_search(
    graph: Kernel, table: Parities, limit: int, obstacles: list[int], seed: int
) -> TreeSearch:
    return HittingSearch(graph, table, obstacles, limit, seed)


def _thetas(graph: Kernel, clock: Clock) -> list[int]:
    return small_obstacles(graph, work_of_parities(graph))[0]


class CrossedEdgesInThePlane(Prover):
    def __init__(self, graph: Kernel) -> None:
        self.graph = graph
        self.table: Job[Parities | None] = Job(partial(parities, graph))
        self.search: Deepening | None = None
        self.thetas: Job[list[int]] = Job(partial(_thetas, graph))

    def is_spent(self) -> bool:
        if len(self.graph.tails) > MOST_EDGES:
            return True
        return self.search is not None and self.search.is_spent()

    def crossed(self) -> list[int]:
        """The lightest set found that can do all the crossing in the plane, if there is one."""
        found = self.search.found if self.search is not None else None
        return [e for e in found or () if e >= 0]

    def plan(self, turn: Turn) -> Jobs:
        if self.table.result is None:
            return [self.table, self.thetas]
        if self.search is None:
            make = partial(_hitting_search, self.graph, self.table.result)
            self.search = Deepening(make, [], partial(weight_of_solution, self.graph))
            self.search.learnt = self.thetas.result or []
        share = _WORK_PER_SEARCH if turn.work >= _LEAST_WORK_OF_A_HARD_ROUND else 1
        return self.search.plan(turn._replace(work=share * turn.work))

    def absorb(self) -> None:
        if self.search is not None:
            self.search.absorb()
            self.bound = self.search.bound
