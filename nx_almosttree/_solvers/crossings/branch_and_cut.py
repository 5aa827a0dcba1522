"""Branch-and-cut for crossings: cutting planes and, once they slow down, branching beside them.

On one page it is complete, under constraints too. On two it works in the plane, and so may end
below the book's optimum.
"""

from __future__ import annotations

from functools import cached_property, partial
from typing import NamedTuple

from nx_almosttree._core.problem import Kernel, recount
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.cyclic_orders import can_branch_on_orders
from nx_almosttree._solvers.crossings.insertion import InsertionSearch
from nx_almosttree._solvers.crossings.linear_bound import LinearBound
from nx_almosttree._solvers.crossings.order_branching import OrderBranching
from nx_almosttree._solvers.crossings.packing import Packing, empty_packing
from nx_almosttree._solvers.crossings.parity_search import ParitySearch
from nx_almosttree._solvers.crossings.relaxation import Relaxation
from nx_almosttree._solvers.crossings.rows import Fixings
from nx_almosttree._solvers.crossings.symmetry import Symmetry, symmetry_of
from nx_almosttree._solvers.deepening import Deepening, TreeSearch
from nx_almosttree._solvers.plane.parities import Parities, parities, work_of_parities
from nx_almosttree._solvers.prover import Job, Jobs, Prover, Turn

# In typical crossings: an LP that gains less in a round has stalled. Branching on orders goes on
# solving it, and so may begin sooner.
_STALLED_GAIN, _GAIN_BEFORE_ORDERS = 0.05, 0.3
_SMALL_SHARE, _SHARE_OF_ORDERS = 0.25, 4
_SLACK_IN_REACH = 0.04  # of the orders, as a share of the bound
_FEW_PAIRS = 500  # in the LP's solution
_LOG_OF_FEW_CIRCLES = 100  # about 35 vertices, with no twins
_WORK_OF_A_PRICE = 30


class _Shares(NamedTuple):
    """Of a round's work. A branching does about twice its share."""

    lp: float
    orders: float = 0
    parities: float = 0
    insertion: float = 0


_LP_ALONE = _Shares(2)


def _insertion_search(
    model: Columns, packing: Packing, symmetry: Symmetry, limit: int, *unused: object
) -> TreeSearch:
    return InsertionSearch(model, packing, packing.slack(limit), symmetry)


def _parity_search(
    lp: Relaxation, table: Parities | None, limit: int, *unused: object
) -> TreeSearch:
    return ParitySearch(lp, limit, table)


class BranchAndCut(Prover):
    def __init__(self, graph: Kernel) -> None:
        self.graph = graph
        self.lp = LinearBound(graph)
        self.work_so_far = 0
        self.shares = _Shares(1)  # in the latest round
        self.table: Job[Parities | None] = Job(partial(parities, graph))
        self.orders: OrderBranching | None = None
        self.parities, self.insertion = Deepening(self.cost_of_columns), Deepening(graph.cost)

    @cached_property
    def symmetry(self) -> Symmetry:
        return symmetry_of(self.graph)

    def cost_of_columns(self, decisions: list[int]) -> int:
        assert self.lp.relaxation is not None
        crossing = frozenset(column for column in decisions if column >= 0)
        return empty_packing(self.lp.relaxation.model, Fixings(crossing)).bound

    def is_spent(self) -> bool:
        last_resort = self.insertion if self.graph.pages == 1 else self.parities
        return last_resort.ceiling <= self.bound

    def plan(self, turn: Turn) -> Jobs:
        self.bound = max(self.bound, turn.bound)
        self.work_so_far += turn.work
        latest = self.lp.relaxation
        if latest is None:
            return self.lp.plan(turn)
        self.shares = shares = self.next_shares(latest, turn)
        for_lp, for_orders, for_parities, for_insertion = (
            turn._replace(work=int(share * turn.work)) for share in shares
        )
        jobs = [*self.lp.plan(for_lp)]
        if shares.orders:
            self.orders = self.orders or OrderBranching(latest)
            jobs += self.orders.plan(for_orders)
        # The open subproblems of these two always get the latest packing.
        if shares.parities and self.graph.pages == 2 and self.table.result is None:
            jobs.append(self.table)
        elif shares.parities:
            make = partial(_parity_search, latest, self.table.result)
            jobs += self.parities.plan(make, [], for_parities)
        if shares.insertion:
            make = partial(_insertion_search, latest.model, latest.packing, self.symmetry)
            jobs += self.insertion.plan(make, self.symmetry.root, for_insertion)
        return jobs

    def next_shares(self, latest: Relaxation, turn: Turn) -> _Shares:
        """Once the LP has stalled, each branching gets work according to its prospects."""
        graph, unit = self.graph, latest.packing.scale * turn.unit
        has_orders = can_branch_on_orders(graph) and not (self.orders and self.orders.is_spent())
        least_gain = _GAIN_BEFORE_ORDERS if has_orders else _STALLED_GAIN
        has_stalled = self.orders or latest.gain < least_gain * unit * self.shares.lp
        if not has_stalled or self.work_so_far < self.work_worth_the_tables():
            return _LP_ALONE
        slack = latest.packing.slack(turn.goal - 1)
        has_few_circles = graph.pages == 1 and self.symmetry.log_of_circles() < _LOG_OF_FEW_CIRCLES
        has_parities = self.parities.ceiling > self.bound
        if not has_orders:
            insertion = 1 if has_few_circles or not has_parities else _SMALL_SHARE
            return _Shares(_SMALL_SHARE, 0, has_parities, insertion * (graph.pages == 1))
        # The other two have quick steps that gain little. They win if there is little to decide.
        parities = has_parities and (slack < unit or len(latest.columns) < _FEW_PAIRS)
        orders = 1 if parities or has_few_circles else _SHARE_OF_ORDERS
        is_in_reach = slack <= unit + _SLACK_IN_REACH * latest.packing.total
        return _Shares(
            _SMALL_SHARE, orders if is_in_reach else _SMALL_SHARE, parities, has_few_circles
        )

    def work_worth_the_tables(self) -> int:
        """The branching keeps a price for each pair of edges, and in the plane a syndrome."""
        graph = self.graph
        if graph.pages == 2:
            return work_of_parities(graph)
        listed = 0 if graph.constraints is None else len(graph.constraints.sequence)
        return len(graph.tails) ** 2 * (_WORK_OF_A_PRICE + graph.size - listed)

    def absorb(self) -> None:
        methods: list[Prover | Deepening] = [self.lp, self.parities, self.insertion]
        for method in [*methods, self.orders] if self.orders else methods:
            method.absorb()
            self.bound = max(self.bound, method.bound)
        self.layout = self.lp.layout
        if self.insertion.found:
            found = recount(self.graph, self.insertion.found)
            self.layout = self.layout if self.layout and self.layout.cost < found.cost else found
