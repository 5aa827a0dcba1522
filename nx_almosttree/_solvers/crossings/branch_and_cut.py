"""Branch-and-cut for crossings: cutting planes and, once they slow down, branching beside them.

On one page it is complete, under constraints too. On two it works in the plane, and so may end
below the book's optimum.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from math import log
from typing import NamedTuple

from nx_almosttree._core.problem import Kernel, recount
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.detours import RowsWithDetours, can_take_detours
from nx_almosttree._solvers.crossings.insertion import InsertionSearch
from nx_almosttree._solvers.crossings.linear_bound import LinearBound
from nx_almosttree._solvers.crossings.packing import Packing, empty_packing
from nx_almosttree._solvers.crossings.parity_search import ParitySearch
from nx_almosttree._solvers.crossings.relaxation import Relaxation
from nx_almosttree._solvers.crossings.rows import Fixings
from nx_almosttree._solvers.crossings.symmetry import Symmetry, symmetry_of
from nx_almosttree._solvers.deepening import Deepening, MakeSearch, TreeSearch
from nx_almosttree._solvers.plane.parities import Parities, parities, work_of_parities
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn


class _Shares(NamedTuple):
    """Of a round's work. A branching does twice its share."""

    lp: float
    parities: float = 0
    insertion: float = 0


_LP_ALONE = _Shares(2)
_LP_FIRST = _Shares(2, parities=0.25)
_BRANCHING_FIRST = _Shares(0.25, parities=1, insertion=0.25)
_INSERTION_FIRST = _Shares(0.25, insertion=1)

# In typical crossings: an LP that gains less in a round has stalled.
_STALLED_GAIN = 0.04
# While the LP still gains, branching on a wider slack is in vain.
_WIDEST_SLACK = 1
_CLOSE = 0.9  # the share of the incumbent that the dual bound must have reached for detours
_WORK_OF_A_CIRCLE = 10  # pruning leaves few of them to be looked at
_WORK_OF_A_PRICE = 30


def _insertion_search(
    model: Columns, packing: Packing, symmetry: Symmetry, limit: int, *unused: object
) -> TreeSearch:
    return InsertionSearch(model, packing, packing.slack(limit), symmetry)


def _parity_search(
    lp: Relaxation, table: Parities | None, unit: int, limit: int, *unused: object
) -> TreeSearch:
    return ParitySearch(lp, limit, table, unit)


class _Branching:
    """A deepening search, whose open subproblems always get the latest packing."""

    def __init__(self, cost_of: Callable[[list[int]], int]) -> None:
        self.cost_of = cost_of
        self.search: Deepening | None = None

    def plan(self, make: MakeSearch, root: list[int], turn: Turn) -> Jobs:
        search = self.search = self.search or Deepening(make, root, self.cost_of)
        search.make = make
        return search.plan(turn)

    def has_a_solution_at(self, cost: int) -> bool:
        return self.search is not None and self.search.ceiling <= cost


class BranchAndCut(Prover):
    def __init__(self, graph: Kernel) -> None:
        self.graph = graph
        self.lp = LinearBound(graph)
        self.work_so_far = 0
        self.shares = _Shares(1)  # in the latest round
        self.table: Job[Parities | None] = Job(partial(parities, graph))
        self.parities, self.insertion = _Branching(self.cost_of_columns), _Branching(graph.cost)

    @cached_property
    def symmetry(self) -> Symmetry:
        return symmetry_of(self.graph)

    def cost_of_columns(self, decisions: list[int]) -> int:
        assert self.lp.relaxation is not None
        crossing = frozenset(column for column in decisions if column >= 0)
        return empty_packing(self.lp.relaxation.model, Fixings(crossing)).bound

    def is_spent(self) -> bool:
        last_resort = self.insertion if self.graph.pages == 1 else self.parities
        return last_resort.has_a_solution_at(self.bound)

    def plan(self, turn: Turn) -> Jobs:
        self.bound = max(self.bound, turn.bound)
        self.work_so_far += turn.work
        graph, latest = self.graph, self.lp.relaxation
        if latest is None:
            return self.lp.plan(turn)
        if self.needs_detours(latest, turn):
            self.lp.separation = RowsWithDetours
        can_branch = self.work_so_far >= self.work_worth_the_tables()
        self.shares = shares = self.next_shares(latest, turn) if can_branch else _LP_ALONE
        for_lp, for_parities, for_insertion = (
            turn._replace(work=int(share * turn.work)) for share in shares
        )
        jobs = [*self.lp.plan(for_lp)]
        if shares.parities and graph.pages == 2 and self.table.result is None:
            jobs.append(self.table)
        elif shares.parities and not self.parities.has_a_solution_at(self.bound):
            make = partial(_parity_search, latest, self.table.result, turn.unit)
            jobs += self.parities.plan(make, [], for_parities)
        if shares.insertion and graph.pages == 1:
            make = partial(_insertion_search, latest.model, latest.packing, self.symmetry)
            jobs += self.insertion.plan(make, self.symmetry.root, for_insertion)
        return jobs

    def work_worth_the_tables(self) -> int:
        """The branching keeps a price for each pair of edges, and in the plane a syndrome."""
        graph = self.graph
        if graph.pages == 2:
            return work_of_parities(graph)
        listed = 0 if graph.constraints is None else len(graph.constraints.sequence)
        return len(graph.tails) ** 2 * (_WORK_OF_A_PRICE + graph.size - listed)

    def needs_detours(self, latest: Relaxation, turn: Turn) -> bool:
        """Only a close bound that has slowed is worth them. Certificates have no such rows."""
        is_close = latest.packing.bound >= _CLOSE * turn.best.cost
        is_slow = latest.gain < latest.packing.slack(turn.goal - 1)
        return is_close and is_slow and turn.witness is None and can_take_detours(self.graph)

    def next_shares(self, latest: Relaxation, turn: Turn) -> _Shares:
        """Compare the LP's latest gain with the slack that is left below the incumbent."""
        unit = latest.packing.scale * turn.unit
        gain = latest.gain / unit / self.shares.lp
        slack = latest.packing.slack(turn.goal - 1) / unit
        if gain >= _STALLED_GAIN:
            return _LP_FIRST if gain <= slack < _WIDEST_SLACK else _LP_ALONE
        if self.graph.pages == 2:
            return _BRANCHING_FIRST
        has_few_circles = self.symmetry.log_of_circles() < log(turn.work / _WORK_OF_A_CIRCLE)
        if has_few_circles or self.parities.has_a_solution_at(self.bound):
            return _INSERTION_FIRST
        return _BRANCHING_FIRST

    def absorb(self) -> None:
        self.lp.absorb()
        self.bound, self.layout = max(self.bound, self.lp.bound), self.lp.layout
        for search in filter(None, (self.parities.search, self.insertion.search)):
            search.absorb()
            self.bound = max(self.bound, search.bound)
        if self.insertion.search is not None and self.insertion.search.found:
            found = recount(self.graph, self.insertion.search.found)
            self.layout = self.layout if self.layout and self.layout.cost < found.cost else found
