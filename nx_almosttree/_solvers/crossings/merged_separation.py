"""Separation on merged columns: cycles of the signed graph, beside obstructions among the pairs."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.crossings.columns import Columns, MergedColumns
from nx_almosttree._solvers.crossings.proximal import Proximal
from nx_almosttree._solvers.crossings.rows import Fixings, Point, Reals, Rows
from nx_almosttree._solvers.crossings.separation import ObstructionRows
from nx_almosttree._solvers.crossings.signed_cycles import CycleSeparator

_WORK_BETWEEN_POLLS = 10_000_000
_LEAST_SHARE = 0.08
_MEMORY = 0.7  # how much of a record outlives a call
# Each search first has to read the point, which a brief one would not repay.
_LEAST_WORK_OF_A_COLUMN = 30
_LEAST_WORK_OF_A_PAIR, _WORK_TO_READ_A_PAIR = 20, 5


class _Record:
    """What one kind of row has lately gained, and at what work."""

    def __init__(self) -> None:
        self.gained = self.spent = 0.0

    @property
    def rate(self) -> float:
        return self.spent and self.gained / self.spent

    def add(self, gained: float, spent: int) -> None:
        self.gained, self.spent = _MEMORY * self.gained + gained, _MEMORY * self.spent + spent


class MergedRows:
    """A `Separate`. The two kinds of row share the work by what each has lately gained."""

    def __init__(self, model: Columns, fixings: Fixings, incumbent: Ints) -> None:
        assert isinstance(model, MergedColumns)
        self.model, self.fixings = model, fixings
        self.cycles = CycleSeparator(model, fixings, model.tree_along(incumbent))
        self.of_cycles, self.of_obstructions = _Record(), _Record()
        self.saved_for_obstructions = 0.0

    @cached_property
    def obstructions(self) -> ObstructionRows:
        return ObstructionRows(self.model, self.fixings)

    def __call__(
        self, program: Proximal, point: Point, work: int, seed: int, clock: Clock
    ) -> tuple[list[Rows], int]:
        model, share = self.model, self.share_of_obstructions()
        x = np.zeros(len(model.table))
        x[point.columns] = point.values
        self.cycles.begin(x, seed)
        for_cycles = max(int((1 - share) * work), _LEAST_WORK_OF_A_COLUMN * len(x))
        while len(model.signed.column) and self.cycles.work < for_cycles and not clock.is_up():
            self.cycles.search(min(for_cycles - self.cycles.work, _WORK_BETWEEN_POLLS))
        found = [self.cycles.rows()]
        self.of_cycles.add(self.gain(found, x), self.cycles.work)
        self.saved_for_obstructions += share * work
        if self.saved_for_obstructions <= _LEAST_WORK_OF_A_PAIR * len(model.literals):
            return found, self.cycles.work
        effort = int(self.saved_for_obstructions), seed, clock
        among_pairs, spent = self.obstructions(program, model.on_pairs(point), *effort)
        more = [model.from_pairs(rows) for rows in among_pairs]
        spent += _WORK_TO_READ_A_PAIR * len(model.literals)
        self.saved_for_obstructions -= spent
        self.of_obstructions.add(self.gain(more, x), spent)
        return found + more, self.cycles.work + spent

    def share_of_obstructions(self) -> float:
        if not len(self.model.literals):
            return 0
        if total := self.of_cycles.rate + self.of_obstructions.rate:
            return _LEAST_SHARE + (1 - 2 * _LEAST_SHARE) * self.of_obstructions.rate / total
        return 0 if self.model.is_all_signed and not self.of_cycles.spent else 0.5

    def gain(self, found: list[Rows], x: Reals) -> float:
        """A row raises the LP by about its violation squared, over how far its x would move."""
        gain = 0.0
        for rows in found:
            count = len(rows.demands)
            row = np.repeat(np.arange(count), np.diff(rows.start))
            violation = np.maximum(rows.demands - np.bincount(row, x[rows.columns], count), 0)
            softness = np.bincount(row, 1 / self.model.table[rows.columns], count)
            gain += float((violation[softness > 0] ** 2 / softness[softness > 0]).sum())
        return gain
