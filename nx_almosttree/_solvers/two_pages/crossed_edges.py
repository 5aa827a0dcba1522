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

_WORK_PER_SEARCH = 4  # the proof is far harder than the drawing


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
        self.search = Deepening(partial(weight_of_solution, graph))
        self.thetas: Job[list[int]] = Job(partial(_thetas, graph))

    def is_spent(self) -> bool:
        return len(self.graph.tails) > MOST_EDGES or self.search.ceiling <= self.bound

    def crossed(self) -> list[int]:
        """The lightest set found that can do all the crossing in the plane, if there is one."""
        return [e for e in self.search.found or () if e >= 0]

    def plan(self, turn: Turn) -> Jobs:
        if self.table.result is None:
            return [self.table, self.thetas]
        self.search.learnt = self.search.learnt or self.thetas.result or []
        make = partial(_hitting_search, self.graph, self.table.result)
        return self.search.plan(make, [], turn._replace(work=_WORK_PER_SEARCH * turn.work))

    def absorb(self) -> None:
        self.search.absorb()
        self.bound = self.search.bound
