"""Reach a bound with packings alone: tighten the LP, and where it stalls, split into two cases."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.packing import Packing, empty_packing
from nx_almosttree._solvers.crossings.relaxation import Relaxation
from nx_almosttree._solvers.crossings.rows import Fixings, Rows

_WORK_OF_A_PAIR = 4000
_LEAST_WORK, _MOST_WORK = 2_000_000, 500_000_000
# An LP has stalled if, at its latest rate, it would need more turns than this.
_TURNS_TO_WAIT_AT_THE_ROOT, _TURNS_TO_WAIT_BELOW = 30, 6
_IDLE_TURNS = 2
_MOST_LEAVES = 200
_DEEPEST = 40
# A gap of more crossings than this, of the pair to split on, is too wide for so few leaves.
_WIDEST_GAP = 3
_LEAST_FRACTIONALITY = 0.05


class Tighten(Protocol):
    def __call__(
        self,
        previous: Relaxation | None,
        goal: int,
        work: int,
        seed: int,
        clock: Clock,
        *,
        fixings: Fixings,
        extra_rows: Iterable[Rows],
    ) -> Relaxation: ...


@dataclass(eq=False)
class Case:
    """``packing`` holds for all drawings with these fixings. If split, so do the two cases."""

    fixings: Fixings
    packing: Packing
    relaxation: Relaxation | None  # its own or, before its first turn, its parent's
    extra_rows: Rows  # offered to the LP at every turn
    floor: float = 0  # what the cases above it have shown
    idle_turns: int = 0
    pair: int = -1
    cases: list[Case] = field(default_factory=list)  # the pair is even, and odd

    @property
    def value(self) -> float:
        return self.packing.total / self.packing.scale

    @property
    def bound(self) -> int:
        return max(self.packing.bound, min((case.bound for case in self.cases), default=0))

    def leaves(self, bound: float) -> Iterator[Case]:
        """The cases that a proof of this bound ends in."""
        if self.packing.bound >= bound or not self.cases:
            yield self
        else:
            for case in self.cases:
                yield from case.leaves(bound)


class CaseSearch:
    """Works on the weakest case, a turn at a time, so that it can be stopped with a proof."""

    def __init__(
        self, model: Columns, tighten: Tighten, root: Case, goal: int, may_split: bool
    ) -> None:
        self.model, self.tighten, self.goal, self.may_split = model, tighten, goal, may_split
        self.root = root
        self.work = min(max(_WORK_OF_A_PAIR * len(model.graph.tails) ** 2, _LEAST_WORK), _MOST_WORK)
        self.turns = 0
        self.has_given_up = False

    @property
    def is_open(self) -> bool:
        return not self.has_given_up and self.root.bound < self.goal

    def take_turn(self, next_seed: Callable[[], int], clock: Clock) -> None:
        leaves = list(self.root.leaves(self.goal))
        case = min(
            (leaf for leaf in leaves if leaf.packing.bound < self.goal),
            key=lambda leaf: max(leaf.value, leaf.floor),
        )
        before = case.value
        effort = self.goal, self.work, next_seed(), clock
        case.relaxation = self.tighten(
            case.relaxation, *effort, fixings=case.fixings, extra_rows=[case.extra_rows]
        )
        case.packing = max(case.relaxation.packing, case.packing, key=lambda found: found.total)
        self.turns += 1
        if case.packing.bound >= self.goal:
            case.relaxation = None
            return
        turns_to_wait = _TURNS_TO_WAIT_AT_THE_ROOT if case is self.root else _TURNS_TO_WAIT_BELOW
        is_slow = (case.value - before) * turns_to_wait < self.goal - 1 - case.value + 1e-3
        case.idle_turns = case.idle_turns + 1 if is_slow else 0
        if case.idle_turns >= _IDLE_TURNS:
            self.has_given_up = len(leaves) >= _MOST_LEAVES or not self.split(case)

    def split(self, case: Case) -> bool:
        """Split on the pair whose LP value is most fractional, if that is any use."""
        state, (crossing, apart) = case.relaxation, case.fixings
        if state is None or not self.may_split or len(crossing) + len(apart) >= _DEEPEST:
            return False
        costs = self.model.costs(state.columns)
        scores = np.minimum(state.values, 1 - state.values)
        rows = case.extra_rows
        if scores.max(initial=0) < _LEAST_FRACTIONALITY:
            # A whole solution that is no drawing. Once its pairs in a row are fixed, parity tells.
            rows = _with_even_sums(rows, state)
            rows = rows if len(rows.demands) else _with_even_sums(state.rows, state)
            times = np.searchsorted(listed := np.sort(rows.columns), state.columns, "right")
            scores = (times - np.searchsorted(listed, state.columns)) * (state.values > 0.5)
        if not scores.any():
            return False
        best = int(np.argmax(scores * costs))
        if math.floor(self.goal - case.value) > _WIDEST_GAP * costs[best]:
            return False
        case.pair = pair = int(state.columns[best])
        floor = max(case.floor, case.value)
        case.cases = [
            Case(fixings, empty_packing(self.model, fixings), state, rows, floor)
            for fixings in (Fixings(crossing, apart | {pair}), Fixings(crossing | {pair}, apart))
        ]
        case.relaxation = None
        return True


def _with_even_sums(rows: Rows, state: Relaxation) -> Rows:
    """The rows that must be odd, and are not in the LP's solution."""
    crossing = [*state.columns[state.values > 0.5].tolist(), *state.fixings.crossing]
    sums = np.diff(np.append(0, np.cumsum(np.isin(rows.columns, crossing)))[rows.start])
    return rows.select((rows.is_odd == 1) & (sums % 2 == 0))
