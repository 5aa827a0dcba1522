"""The tree of groups, with the vertices as its leaves, laid along a line."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nx_almosttree._core.along_the_line import measure_groups
from nx_almosttree._core.constraints import ROOT, UNLISTED, Constraints, places
from nx_almosttree._core.graph import Ints


class ItemTree(NamedTuple):
    """With n vertices, item v is the vertex v, and item n + g is the group g."""

    parent: Ints  # the root, item n, is its own
    start: Ints  # an item takes up the places start .. stop - 1
    stop: Ints
    is_listed: Ints  # whether it is, or holds, a listed vertex

    @staticmethod
    def along(constraints: Constraints, line: Ints | None = None) -> ItemTree:
        """The line must obey. By default it is the kernel's numbering."""
        group_of, size = constraints.group_of, len(constraints.group_of)
        place = np.arange(size, dtype=np.int32) if line is None else places(line)
        first, last, _ = measure_groups(group_of, constraints.parent, place)
        is_listed = (constraints.rank != UNLISTED).astype(np.int32)
        holds_listed = measure_groups(group_of, constraints.parent, is_listed)[1]
        return ItemTree(
            size + np.concatenate((group_of, [ROOT], constraints.parent[1:])).astype(np.int32),
            np.append(place, first),
            np.append(place, last) + 1,
            np.append(is_listed, holds_listed),
        )

    def line(self, items: Ints) -> Ints:
        """The line on which the items of each group come as they do in this list of all items."""
        size = int(self.parent.min())
        items = items[items != size]
        items = items[np.argsort(self.parent[items], kind="stable")]
        parents, sizes = self.parent[items], (self.stop - self.start)[items]
        before = np.cumsum(sizes) - sizes
        offset = np.zeros(len(self.parent), np.int64)  # within the parent
        offset[items] = before - before[np.searchsorted(parents, parents)]
        start, parent = offset.tolist(), self.parent.tolist()
        for group in range(size + 1, len(start)):
            start[group] += start[parent[group]]
        return places(np.take(start, self.parent[:size]) + offset[:size])

    def given_successions(self) -> Ints:
        """Rows of two items of one group that hold listed vertices, with no third between them."""
        items = np.flatnonzero(self.is_listed & (self.parent != np.arange(len(self.parent))))
        items = items[np.lexsort((self.start[items], self.parent[items]))].astype(np.int32)
        rows = np.column_stack((items[:-1], items[1:]))
        return rows[self.parent[items[:-1]] == self.parent[items[1:]]]
