"""Turned boxes in bulk: which of them overlap, and a choice of them in which none do.

All work is on arrays, through a grid that suits the boxes, so neither many labels nor huge ones
take long.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..styles.placement import Floats, Points

Indices = NDArray[np.intp]
_Complex = TypeVar("_Complex", complex, Points)

_LEAST_CELL = 24.0
_CELLS_PER_BOX = 3  # on average, at most
_BATCH = 200_000  # of pairs that are tested at once
_ROW = 1 << 32
_GOLDEN_RATIO = 0.6180339887498949


def upright(half: _Complex, axis: _Complex) -> _Complex:
    """Return half the size of the upright box round one whose width is turned to `axis`."""
    cos, sin = abs(axis.real), abs(axis.imag)
    return half.real * cos + half.imag * sin + 1j * (half.real * sin + half.imag * cos)


@dataclass(frozen=True)
class Boxes:
    centers: Points
    halves: Points
    axes: Points  # the unit vector along each one's width

    @classmethod
    def of(cls, centers: ArrayLike, halves: ArrayLike, axes: ArrayLike = 1) -> Boxes:
        return cls(*np.broadcast_arrays(*(np.asarray(a, complex) for a in (centers, halves, axes))))

    def __getitem__(self, index: Indices | tuple[Indices, Indices | int]) -> Boxes:
        return Boxes(self.centers[index], self.halves[index], self.axes[index])

    def __add__(self, other: Boxes) -> Boxes:
        pairs = (self.centers, other.centers), (self.halves, other.halves), (self.axes, other.axes)
        return Boxes(*(np.append(*pair) for pair in pairs))

    def grown(self, margin: complex) -> Boxes:
        halves = self.halves + margin
        return Boxes(self.centers, halves.real.clip(0) + 1j * halves.imag.clip(0), self.axes)

    def meeting(self, others: Boxes) -> tuple[Indices, Indices]:
        """Return the pairs of one of `others` and one of these that overlap."""
        found = [np.zeros(0, np.intp)]
        for i, j in self._sharing_a_cell(others):
            for (a, u), (b, v) in ((others, 0), (self, 1)), ((self, 1), (others, 0)):
                # Two boxes are apart if they are so along a side of either.
                mine, theirs = (i, j)[u], (i, j)[v]
                back = a.axes[mine].conj()
                offset = (b.centers[theirs] - a.centers[mine]) * back
                least = a.halves[mine] + upright(b.halves[theirs], b.axes[theirs] * back)
                close = (abs(offset.real) < least.real) & (abs(offset.imag) < least.imag)
                i, j = i[close], j[close]
            found.append(i * _ROW + j)
        pairs = np.sort(np.concatenate(found))
        return np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], _ROW)

    def _sharing_a_cell(self, others: Boxes) -> Iterator[tuple[Indices, Indices]]:
        if not (len(self.centers) and len(others.centers)):
            return
        cell = max(self._cell, others._cell)
        if cell not in self._grids:
            keys, boxes = self._cells(cell)
            order = np.argsort(keys)
            self._grids[cell] = keys[order], boxes[order]
        keys, boxes = self._grids[cell]
        wanted, asking = others._cells(cell)
        starts = np.searchsorted(keys, wanted)
        counts = np.searchsorted(keys, wanted, side="right") - starts
        cuts = np.flatnonzero(np.diff(np.cumsum(counts) // _BATCH)) + 1
        for batch in np.split(np.arange(len(wanted)), cuts):
            which, rank = unrolled(counts[batch])
            yield asking[batch][which], boxes[starts[batch][which] + rank]

    @cached_property
    def _grids(self) -> dict[float, tuple[Indices, Indices]]:
        return {}

    @cached_property
    def _cell(self) -> float:
        cell, size = _LEAST_CELL, 2 * upright(self.halves, self.axes)
        most = _CELLS_PER_BOX * len(size) + 1000
        while ((size.real / cell + 1) * (size.imag / cell + 1)).sum() > most:
            cell *= 2
        return cell

    def _cells(self, cell: float) -> tuple[Indices, Indices]:
        """Return the cells under each box, and that box's index."""
        hull = upright(self.halves, self.axes)
        low, high = (self.centers - hull) / cell, (self.centers + hull) / cell
        left, bottom, right, top = np.floor([low.real, low.imag, high.real, high.imag]).astype(
            np.intp
        )
        across = right - left + 1
        box, rank = unrolled(across * (top - bottom + 1))
        row, column = np.divmod(rank, across[box])
        return (bottom[box] + row) * _ROW + left[box] + column, box


def unrolled(counts: Indices) -> tuple[Indices, Indices]:
    """Return every pair (i, j) with ``j < counts[i]``."""
    outer = np.repeat(np.arange(len(counts)), counts)
    return outer, np.arange(len(outer)) - (np.cumsum(counts) - counts)[outer]


def choose(choices: Boxes, costs: Floats, priority: ArrayLike = 0) -> Indices:
    """Pick a box from each row of `choices`, cheap ones first, so that no two picks overlap.

    A box that costs infinity is out of the question. Of two rows that want the same place, one
    with the higher whole `priority` gets it. A row that is left with nothing gets -1.
    """
    costs, picks = costs.copy(), np.full(len(costs), -1)
    waiting = np.arange(len(costs))
    # Scrambled, so that a line of boxes which each want the next one's place settles quickly.
    urgency = np.asarray(priority) + waiting * _GOLDEN_RATIO % 1
    while len(waiting := waiting[np.isfinite(costs[waiting]).any(axis=1)]):
        wishes = costs[waiting].argmin(axis=1)
        wanted = choices[waiting, wishes]
        i, j = wanted.meeting(wanted)
        wins = np.ones(len(waiting), bool)
        wins[i[urgency[waiting[i]] < urgency[waiting[j]]]] = False
        picks[waiting[wins]] = wishes[wins]
        waiting = waiting[~wins]
        rows, columns = np.nonzero(np.isfinite(costs[waiting]))
        blocked, _ = wanted[np.flatnonzero(wins)].meeting(choices[waiting[rows], columns])
        costs[waiting[rows[blocked]], columns[blocked]] = np.inf
    return picks
