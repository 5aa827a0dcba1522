"""A solver's link to the call that it serves."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Flag, auto
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar, final

from nx_almosttree._core.parallel import Clock, Pool
from nx_almosttree._core.problem import Kernel, Solution


class Tolerance(NamedTuple):
    """How far a bound may stay below a cost: by a share of it, and by what is spare elsewhere."""

    share: Fraction = Fraction(0)
    spare: Fraction = Fraction(0)  # negative if there is something to make up for

    def goal(self, cost: int) -> int:
        """The bound that is enough. It never rises as the cost falls."""
        if not self.share:
            return cost
        return min(cost, math.ceil((1 - self.share) * cost - self.spare))


EXACT = Tolerance()


@dataclass
class Stage:
    """One kernel's work in a call with a gap, for a solver that can pause and go on."""

    tolerance: Tolerance = EXACT
    pause_after: float = math.inf  # so much work, counted from the kernel's start
    paused: Any = None  # the solver's own state; None before it starts, and once it has finished


class Resources(NamedTuple):
    """What our own solvers may use, beyond what a plugin sees."""

    clock: Clock
    pool: Pool
    proof_is_enough: bool = False  # the caller looks at the drawing only if it is not proved
    stage: Stage | None = None


@final
class Context:
    """The seed and the time that a solver has, and where it reports its progress.

    Attributes
    ----------
    seed : int
        Seed all randomness from this, so that a proved drawing can be had again.
    """

    def __init__(
        self, seed: int, resources: Resources, listener: Callable[[Solution], object]
    ) -> None:
        self.seed = seed
        self._resources = resources
        self._listener = listener

    def seconds_left(self) -> float:
        """Return the time that is left for this kernel, which may be ``math.inf``."""
        return self._resources.clock.seconds_left()

    def should_stop(self) -> bool:
        """Whether to return now, with the best so far. Ask at least ten times a second."""
        return self._resources.clock.is_up()

    def report(self, solution: Solution) -> None:
        """Pass on a better drawing or bound, for the progress bar and in case of Ctrl-C."""
        self._listener(solution)


def resources_of(context: Context) -> Resources:
    return context._resources


Solver = Callable[[Kernel, Context], Solution]
OurSolver = TypeVar("OurSolver", bound=Callable[..., Solution])


class Trait(Flag):
    """What the core may count on in one of our own solvers. A plugin's has none of these."""

    OBEYS_CONSTRAINTS = auto()  # no other solver is run with groups or an order
    CAN_PAUSE = auto()  # it heeds `Resources.stage`
    RUNS_ONCE = auto()  # its work is fixed, so it gets each kernel once, unhurried


def with_traits(traits: Trait) -> Callable[[OurSolver], OurSolver]:
    """Mark a solver, or a method that serves as one."""

    def mark(solver: OurSolver) -> OurSolver:
        vars(solver)["_almosttree_traits"] = traits
        return solver

    return mark


def traits_of(solver: Solver) -> Trait:
    return getattr(solver, "_almosttree_traits", Trait(0))
