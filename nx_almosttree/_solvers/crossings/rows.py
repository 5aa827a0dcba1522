"""The rows of the linear program, as plain data, each with the obstruction that it came from."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_almosttree._core.graph import Ints

Longs = NDArray[np.int64]
Reals = NDArray[np.float64]

# With more, a column would not fit in 32 bits.
MOST_EDGES = 46_340
# An origin starts with the number of a frame, or with one of these.
FROM_OUTSIDE = -1
FROM_THE_SIGNED_GRAPH = -2


class Obstruction(NamedTuple):
    """A pattern, mapped into the graph and one of its frames.

    Its row has the pair {e, f} once for every two branches with no node in common, of which one
    holds e and the other f. Pairs with a frame edge are left out. In a row that demands 1 the
    total is odd, so there a pair counts modulo 2.
    """

    frame: int  # an index into `frames_of`; 0 is no frame
    hubs: int  # the first nodes, each joined to all the rest; 0 if all nodes are joined
    nodes: list[int]  # the vertex of each node
    # For the branch of nodes i < j, its edges from i to j. The frame's come after the graph's.
    paths: dict[tuple[int, int], list[int]]


class Contradiction(NamedTuple):
    """Why some merged columns cannot all be 0."""

    items: list[int]  # these would follow each other round a cycle; none for a frustrated cycle


class Fixings(NamedTuple):
    """Columns whose pairs are known to cross (in the plane: an odd number of times), or not to."""

    crossing: frozenset[int] = frozenset()
    apart: frozenset[int] = frozenset()


class Point(NamedTuple):
    """Values for some columns. All others are 0."""

    columns: Ints
    values: Reals


class Rows(NamedTuple):
    """Row r says that ``columns[start[r]:start[r + 1]]`` hold at least ``demands[r]`` crossings.

    `Columns` says what a column is. A row lists its columns in rising order, each as often as it
    counts.
    """

    start: Ints
    columns: Ints
    demands: Ints
    is_odd: Ints  # 1 if the row demands 1, and its total is odd in every drawing
    origin_start: Ints
    # Of an obstruction: frame, hubs, node count, the nodes, then each branch's length and edges.
    # Of a contradiction: `FROM_THE_SIGNED_GRAPH`, item count, the items.
    origins: Ints

    @staticmethod
    def from_outside(rows: Iterable[tuple[ArrayLike, int, int]], are_odd: bool = False) -> Rows:
        """Make rows of their columns, their demand, and a label for `origin` to give back."""
        listed = [(np.sort(columns), demand, label) for columns, demand, label in rows]
        return Rows(
            _starts([len(columns) for columns, _, _ in listed]),
            np.concatenate([[], *(columns for columns, _, _ in listed)]).astype(np.int32),
            np.array([demand for _, demand, _ in listed], np.int32),
            np.full(len(listed), are_odd, np.int32),
            _starts([2] * len(listed)),
            np.array([(FROM_OUTSIDE, label) for _, _, label in listed], np.int32).ravel(),
        )

    def origin(self, row: int) -> Obstruction | Contradiction | int:
        frame, *rest = self.origins[self.origin_start[row] : self.origin_start[row + 1]].tolist()
        if frame == FROM_OUTSIDE:
            return int(rest[0])
        if frame == FROM_THE_SIGNED_GRAPH:
            return Contradiction(rest[1:])
        hubs, count = rest[:2]
        branches = (
            product(range(hubs), range(hubs, count)) if hubs else combinations(range(count), 2)
        )
        paths, at = {}, 2 + count
        for branch in sorted(branches, key=lambda nodes: nodes[::-1]):
            paths[branch] = rest[at + 1 : at + 1 + rest[at]]
            at += 1 + rest[at]
        return Obstruction(frame, hubs, rest[2 : 2 + count], paths)

    def select(self, is_kept: NDArray[np.bool_]) -> Rows:
        lengths, origin_lengths = np.diff(self.start), np.diff(self.origin_start)
        return Rows(
            _starts(lengths[is_kept]),
            self.columns[np.repeat(is_kept, lengths)],
            self.demands[is_kept],
            self.is_odd[is_kept],
            _starts(origin_lengths[is_kept]),
            self.origins[np.repeat(is_kept, origin_lengths)],
        )

    def under(self, fixings: Fixings) -> Rows:
        """What the rows still demand of the pairs that are not fixed. That may be nothing."""
        if not (fixings.crossing or fixings.apart):
            return self
        crosses = np.isin(self.columns, list(fixings.crossing))
        is_free = ~(crosses | np.isin(self.columns, list(fixings.apart)))
        met = np.diff(_starts(crosses)[self.start])
        demands = np.where(self.is_odd, 1 - met % 2, np.maximum(self.demands - met, 0))
        return self._replace(
            start=_starts(is_free)[self.start],
            columns=self.columns[is_free],
            demands=demands,
            is_odd=self.is_odd & demands,
        )


def _starts(lengths: ArrayLike) -> Ints:
    return np.concatenate(([0], np.cumsum(lengths))).astype(np.int32)


NO_ROWS = Rows.from_outside([])
NO_POINT = Point(np.zeros(0, np.int32), np.zeros(0))
NO_FIXINGS = Fixings()
