"""The columns of the linear program: the pairs of edges, or classes of pairs that cross alike."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.rows import NO_ROWS, Longs, Point, Rows
from nx_almosttree._solvers.item_tree import ItemTree


class Columns:
    """A drawing costs ``forced``, plus the cost of each column that is 1 in it.

    Here column ``e * m + f`` is the pair of edges e < f, and is 1 if they cross.
    """

    forced = 0
    is_all_signed = False  # whether each column that costs something is just one signed edge

    def __init__(self, graph: Kernel) -> None:
        self.graph = graph

    def costs(self, columns: ArrayLike) -> Longs:
        first, second = np.divmod(np.asarray(columns, np.int32), len(self.graph.tails))
        return self.graph.weights[first].astype(np.int64) * self.graph.weights[second]

    def all_costs(self) -> Longs:
        """The table is quadratic in the number of edges."""
        weights = self.graph.weights.astype(np.int64)
        return np.outer(weights, weights).ravel()

    def are_in_use(self) -> NDArray[np.bool_]:
        """For each entry of `all_costs`, whether a row can hold it."""
        ends = np.array([self.graph.tails, self.graph.heads])
        are_apart = (ends[:, None, :, None] != ends[:, None]).all(axis=(0, 1))
        return np.triu(are_apart).ravel()

    def pairs(self, columns: ArrayLike) -> Ints:
        """For each column a pair, as ``e * m + f``, that crosses just if the column is 1."""
        return np.asarray(columns, np.int32)

    def by_pair(self, values: Longs) -> Longs:
        """Move a value for each column to its pair in `pairs`. The other pairs get 0."""
        return values

    def from_pairs(self, rows: Rows) -> Rows:
        """Translate rows about pairs into rows about the columns."""
        return rows


class SignedGraph(NamedTuple):
    """An edge's column is 0 just if its two nodes are equal or, where it says so, if they differ.

    A node is the orientation of three branches of the tree of groups: a sum of up to three of the
    variables in `merging`. Node 0 is the constant 0. The edges are in the order of their columns,
    and a column has at most two.
    """

    ends: Ints  # a row of two nodes for each edge
    column: Ints
    differ: Ints
    comparisons: Ints  # for each node three rows of two items, the unused ones (0, 0)

    def values(self, tree: ItemTree) -> Ints:
        """Of the nodes, along the line of this tree."""
        starts = tree.start[self.comparisons]
        return np.bitwise_xor.reduce(starts[..., 0] > starts[..., 1], axis=1).astype(np.int32)

    def items(self) -> Ints:
        """For each node that is one variable its two items, and for the others (-1, -1)."""
        later_items = self.comparisons[..., 1]  # no comparison has the item 0 as its later one
        is_variable = (later_items[:, 0] > 0) & (later_items[:, 1] == 0)
        return np.where(is_variable[:, None], self.comparisons[:, 0], -1).astype(np.int32)


class MergedColumns(Columns):
    """Each column is a class of pairs. `merging` explains them. One that costs 0 is in no row.

    A pair's *literal* is 2c if it crosses just when column c is 1, and 2c + 1 if just when it is
    0. With c = -1, which is always 0, that covers the pairs that never or always cross.
    """

    def __init__(
        self,
        graph: Kernel,
        forced: int,
        table: Longs,
        examples: Ints,
        literals: Ints,
        signed: SignedGraph,
    ) -> None:
        self.graph = graph
        self.forced, self.table, self.examples, self.signed = forced, table, examples, signed
        self.is_all_signed = np.array_equal(signed.column, np.flatnonzero(table))
        self.literals = literals  # by pair; empty for a graph that is too large

    def costs(self, columns: ArrayLike) -> Longs:
        return self.table[np.asarray(columns, np.int32)]

    def all_costs(self) -> Longs:
        return self.table

    def are_in_use(self) -> NDArray[np.bool_]:
        return self.table > 0

    def pairs(self, columns: ArrayLike) -> Ints:
        return self.examples[np.asarray(columns, np.int32)]

    def by_pair(self, values: Longs) -> Longs:
        table = np.zeros(len(self.graph.tails) ** 2, np.int64)
        table[self.examples] = values
        return table

    def from_pairs(self, rows: Rows) -> Rows:
        """A row that is odd keeps its parity. In any other, a pair that may cross for free does."""
        if not len(self.literals) or not len(rows.demands):
            return NO_ROWS
        count, span = len(rows.demands), len(self.table) + 1
        literals = self.literals[rows.columns]
        row, column = np.repeat(np.arange(count), np.diff(rows.start)), literals >> 1
        is_negated, is_odd = literals & 1 == 1, rows.is_odd[row] == 1
        is_free = is_negated | np.append(self.table == 0, False)[column]
        met = np.bincount(row, np.where(is_odd, is_negated, is_free), count).astype(np.int32)
        demands = np.where(rows.is_odd, 1 - met % 2, np.maximum(rows.demands - met, 0))
        is_kept = (column >= 0) & (is_odd | ~is_free)
        entries, times = np.unique(row[is_kept] * span + column[is_kept], return_counts=True)
        times = np.where(rows.is_odd[entries // span], times % 2, times)
        row, column = np.divmod(np.repeat(entries, times), span)
        demands[row[self.table[column] == 0]] = 0
        start = np.searchsorted(row, np.arange(count + 1)).astype(np.int32)
        merged = rows._replace(start=start, columns=column.astype(np.int32), demands=demands)
        return merged.select(demands > 0)

    def tree_along(self, circle: Ints) -> ItemTree:
        constraints = self.graph.constraints
        assert constraints is not None
        return ItemTree.along(constraints, constraints.straightened(circle))

    def on_pairs(self, point: Point) -> Point:
        """A pair that costs nothing more by crossing counts as crossing."""
        by_literal = np.ones(2 * len(self.table) + 2, np.float32)  # the last two are for c = -1
        by_literal[:-2:2], by_literal[-2] = self.table == 0, 0
        by_literal[2 * point.columns] = point.values
        values = by_literal[self.literals]
        pairs = np.flatnonzero(values).astype(np.int32)
        return Point(pairs, values[pairs].astype(float))
