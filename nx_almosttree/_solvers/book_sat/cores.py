"""The cheapest model of an encoding, from below: the OLL algorithm for weighted MaxSAT.

A *core* is a set of charged literals of which one must hold. Its lightest charge moves from each of
them into the bound, and comes back as a charge on the second, the third and so on that hold. Cores
are mostly local, so what is proved in one corner of a graph is not proved again for each other.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import KernelDrawing
from nx_almosttree._solvers.book_sat.clauses import count_in_unary
from nx_almosttree._solvers.book_sat.encoding import Encoding

WORK_OF_A_CLAUSE = 1000
_WORK_OF_A_CALL = 10_000
_WORK_OF_A_LITERAL = 150  # that is passed to or from the solver
_WORK_OF_A_PROPAGATION = 130
_WORK_OF_A_COUNTER = 300_000
# PySAT takes a budget as a C long, which has 32 bits on Windows.
_PROPAGATIONS_AT_A_TIME = 200_000
_PROPAGATIONS_TO_DROP_A_LITERAL = 20_000
_LARGEST_CORE_TO_SHRINK = 100
_CLAUSES_AT_A_TIME = 5000

# The cores so far. An empty one marks where the earlier ones got their counters.
History = list[list[int]]


class SatSolver(Protocol):
    """What is used of PySAT's solvers."""

    def append_formula(self, formula: list[list[int]]) -> None: ...
    def prop_budget(self, budget: int) -> None: ...
    def solve_limited(self, assumptions: list[int], expect_interrupt: bool) -> bool | None: ...
    def get_core(self) -> list[int] | None: ...
    def get_model(self) -> list[int]: ...
    def accum_stats(self) -> dict[str, int]: ...


class OutOfWork(Exception):
    """Or out of time."""


class CoreSearch:
    """Looks only at drawings within the limit. No such drawing costs less than ``bound``."""

    def __init__(
        self, solver: SatSolver, encoding: Encoding, limit: int, work: int, clock: Clock
    ) -> None:
        self.solver, self.encoding, self.limit = solver, encoding, limit
        self.work, self.clock = work, clock
        self.charges = encoding.charges
        self.bound = self.propagations = 0
        self.best: KernelDrawing | None = None
        self.history: History = []
        self.uncounted: list[tuple[list[int], int, int]] = []  # a core, its charge, how many fit

    def load(self, batches: Iterable[Ints]) -> None:
        for rows in batches:
            for first in range(0, len(rows), _CLAUSES_AT_A_TIME):
                part = rows[first : first + _CLAUSES_AT_A_TIME].tolist()
                self._spend(WORK_OF_A_CLAUSE * len(part))
                self.solver.append_formula(part)

    def replay(self, history: History) -> None:
        """Take over the cores of an earlier search with the same encoding and limit."""
        for core in history:
            if core:
                self._pay_for(core)
            else:
                self._count_cores()

    def run(self, upper: int) -> None:
        """Raise the bound to ``upper``, which is at most limit + 1, or to a cheaper drawing."""
        least = max(self.charges.values(), default=0) // 2  # heavy charges are looked at first
        while self.bound < upper:
            gap = upper - self.bound
            self.solver.append_formula(
                [[-one] for one, cost in self.charges.items() if cost >= gap]
            )
            asked = [one for one, cost in self.charges.items() if least <= cost < gap]
            while (is_satisfiable := self._solve(asked, _PROPAGATIONS_AT_A_TIME)) is None:
                pass
            if not is_satisfiable:
                if core := self._shrunk(self._core()):
                    self._pay_for(core)
                else:
                    self.bound = upper
                continue
            model = self.solver.get_model()
            self.work -= _WORK_OF_A_LITERAL * len(model)
            layout = self.encoding.decode(model)
            if layout.cost < upper:
                self.best, upper = layout, layout.cost
            if self.uncounted:
                self._count_cores()
            else:
                least = (
                    max((cost for cost in self.charges.values() if cost < least), default=0) // 2
                )

    def _spend(self, work: int) -> None:
        self.work -= work
        if self.work < 0 or self.clock.is_up():
            raise OutOfWork

    def _solve(self, false: list[int], propagations: int) -> bool | None:
        self._spend(_WORK_OF_A_CALL + _WORK_OF_A_LITERAL * len(false))
        self.solver.prop_budget(propagations + 2 * len(false))
        # With expect_interrupt, the solver releases the GIL and leaves Ctrl-C to Python.
        answer = self.solver.solve_limited([-one for one in false], expect_interrupt=True)
        before, self.propagations = self.propagations, self.solver.accum_stats()["propagations"]
        self.work -= _WORK_OF_A_PROPAGATION * (self.propagations - before)
        return answer

    def _core(self) -> list[int]:
        return [-assumption for assumption in self.solver.get_core() or ()]

    def _shrunk(self, core: list[int]) -> list[int]:
        if len(core) > _LARGEST_CORE_TO_SHRINK:
            return core
        for literal in sorted(core, key=self.charges.__getitem__):
            if literal in core and len(core) > 1:
                rest = [other for other in core if other != literal]
                if self._solve(rest, _PROPAGATIONS_TO_DROP_A_LITERAL) is False:
                    core = self._core()
        return core

    def _pay_for(self, core: list[int]) -> None:
        charge = min(self.charges[literal] for literal in core)
        for literal in core:
            self.charges[literal] -= charge
            if not self.charges[literal]:
                del self.charges[literal]
        self.uncounted.append((core, charge, (self.limit - self.bound) // charge))
        self.bound += charge
        self.history.append(core)
        self.solver.append_formula([core])

    def _count_cores(self) -> None:
        """This waits until no core is left without it, which keeps the cores small."""
        for core, charge, most in self.uncounted:
            outputs, batches = count_in_unary(core, most, self.encoding.variables)
            self._spend(_WORK_OF_A_COUNTER)
            self.load(batches)
            self.charges |= dict.fromkeys(outputs[1:].tolist(), charge)
        self.uncounted.clear()
        self.history.append([])
