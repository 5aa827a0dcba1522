"""What all provers share: each round they plan jobs with fixed work, and then read the results.

Jobs are pure and do not depend on the number of workers, and so neither does what they find.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from nx_almosttree._core.parallel import Task
from nx_almosttree._core.problem import Kernel, KernelDrawing

if TYPE_CHECKING:
    from nx_almosttree._solvers.crossings.relaxation import Relaxation

Result_co = TypeVar("Result_co", covariant=True)


class Job(Generic[Result_co]):
    """A task, and after its round the result. That stays None if the task was cut off."""

    def __init__(self, task: Task[Result_co]) -> None:
        self.task = task
        self.result: Result_co | None = None


Jobs = Sequence[Job[object]]
# Is shown each new state of an LP, with the graph that it is about, for a certificate.
Witness = Callable[[Kernel, "Relaxation"], None]


class InterimBound:
    """Where a long job posts the bounds that it proves on its way, for progress and for Ctrl-C.

    The listener hears of them only in the thread that made this. From another process, it does not.
    """

    def __init__(self, listener: Callable[[int], None] | None = None) -> None:
        self.listener, self.thread = listener, threading.get_ident()
        self.posted = self.passed_on = 0

    def __reduce__(self) -> tuple[type[InterimBound], tuple[()]]:
        return InterimBound, ()

    def post(self, bound: int) -> None:
        self.posted = max(self.posted, bound)
        self.pass_on()

    def pass_on(self) -> None:
        if self.listener and self.posted > self.passed_on and threading.get_ident() == self.thread:
            self.passed_on = self.posted
            self.listener(self.passed_on)


class Turn(NamedTuple):
    """What a prover is told at the start of a round."""

    bound: int  # proved, by whatever means
    best: KernelDrawing
    work: int  # in rough nanoseconds
    seed: int
    witness: Witness | None = None
    allowed_gap: int = 0  # by how much the bound may stay below the best drawing's cost
    unit: int = 1  # the kernel's `typical_cost`
    interim: InterimBound = InterimBound()

    @property
    def goal(self) -> int:
        """The bound to prove. It is at most ``best.cost``, and never rises from turn to turn."""
        return self.best.cost - self.allowed_gap


class Prover:
    """``bound`` is proved. ``layout`` is the latest drawing that the prover came across."""

    bound = 0
    layout: KernelDrawing | None = None
    # Whether the first round goes to the search alone, which settles most kernels.
    waits_for_a_drawing = True
    # Whether a search of its own, which is stronger than the usual one, finds nothing better.
    confirms_the_drawing = False

    def plan(self, turn: Turn) -> Jobs:
        raise NotImplementedError

    def absorb(self) -> None:
        """Read the results of the jobs that were planned last."""
        raise NotImplementedError

    def is_spent(self) -> bool:
        """Whether its bound can rise no more. A complete prover is never spent."""
        return False

    def expects_a_better_drawing(self) -> bool:
        return False


class Together(Prover):
    """Several provers side by side. One that is spent drops out."""

    def __init__(self, *provers: Prover) -> None:
        self.provers = provers
        self.active: list[Prover] = []

    def plan(self, turn: Turn) -> Jobs:
        self.active = [prover for prover in self.provers if not prover.is_spent()]
        return [job for prover in self.active for job in prover.plan(turn)]

    def absorb(self) -> None:
        for prover in self.active:
            prover.absorb()
            self.bound = max(self.bound, prover.bound)
            if prover.layout and not (self.layout and self.layout.cost <= prover.layout.cost):
                self.layout = prover.layout

    def is_spent(self) -> bool:
        return all(prover.is_spent() for prover in self.provers)

    def expects_a_better_drawing(self) -> bool:
        return any(prover.expects_a_better_drawing() for prover in self.active)


class DoublingBudget:
    """For a method that cannot resume. Each try waits until twice the last one's work is saved."""

    def __init__(self) -> None:
        self.saved = self.spent = 0

    def withdraw(self, income: int) -> int:
        """Return the work for a try in this round, or 0."""
        self.saved += income
        if self.saved < 2 * self.spent:
            return 0
        self.spent, self.saved = self.saved, 0
        return self.spent
