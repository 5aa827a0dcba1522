"""The rows from cliques and bicliques, as far as the checker's theorems reach."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._certificates.routes import Copy
from nx_almosttree._core.graph import Ints
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.dense_parts import DensePart, dense_parts, dense_rows
from nx_almosttree._solvers.crossings.packing import Packing, pack
from nx_almosttree._solvers.crossings.rows import FROM_OUTSIDE, NO_ROWS, Rows
from nx_almosttree.checker import LONGEST_ROW

_KLEITMANS_SMALL_SIDE = 6


class DenseRows:
    """``parts`` holds, by the label of its row, each part that the checker takes."""

    def __init__(self, model: Columns, copies: list[Copy]) -> None:
        graph = model.graph
        self.model, self.rows = model, NO_ROWS
        found = enumerate(dense_parts(graph))
        self.parts = {label: part for label, part in found if self.is_taken(part, copies)}
        if self.parts:
            rows = dense_rows(graph)
            rows = rows.select(np.isin(labels_of(rows), list(self.parts)))
            demands = [self.parts[label].forced_in_a_book(graph.pages) for label in labels_of(rows)]
            self.rows = model.from_pairs(rows._replace(demands=np.array(demands, np.int32)))

    def is_taken(self, part: DensePart, copies: list[Copy]) -> bool:
        edges = part.edges()
        if 3 * len(edges) > LONGEST_ROW:
            return False
        routes = (route.nodes for copy in copies for edge in edges for route in copy.routes[edge])
        return self.model.graph.pages == 1 or (
            min(map(len, part)) <= _KLEITMANS_SMALL_SIDE and max(map(len, routes)) == 2
        )

    def greedy_packing(self) -> Packing:
        """Give each row, the most demanding first, all the room that its pairs have left."""
        columns, index = np.unique(self.rows.columns, return_inverse=True)
        room = self.model.costs(columns)
        owns = [index[start:stop] for start, stop in pairwise(self.rows.start.tolist())]
        duals = np.zeros(len(owns))
        for row in np.argsort(-self.rows.demands, kind="stable").tolist():
            duals[row] = least = room[owns[row]].min()
            room[owns[row]] -= least
        return pack(self.model, self.rows, duals)


def is_from_outside(rows: Rows) -> NDArray[np.bool_]:
    return rows.origins[rows.origin_start[:-1]] == FROM_OUTSIDE


def labels_of(rows: Rows) -> Ints:
    """These mean something only for the rows from outside."""
    return rows.origins[rows.origin_start[:-1] + 1]
