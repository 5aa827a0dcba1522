"""Groups that must stay together, and vertices whose order is given, by index."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from nx_almosttree._core.along_the_line import measure_groups
from nx_almosttree._core.graph import Ints

ROOT = 0
UNLISTED = -1


@dataclass(frozen=True, eq=False)
class Constraints:
    """A tree of groups with the vertices as its leaves, and ranks for some of the vertices.

    A line *obeys* them if every group is one run of it, and the ranks rise along it. A circle is
    *allowed* if it can be cut into such a line, in one direction or the other.
    """

    group_of: Ints  # each vertex's innermost group; ROOT for a free one
    parent: Ints  # of each group, which comes after it; ROOT's is -1
    rank: Ints  # of each vertex in the given order, or UNLISTED

    @cached_property
    def sequence(self) -> Ints:
        """The listed vertices, in their order."""
        listed = np.flatnonzero(self.rank != UNLISTED)
        return listed[np.argsort(self.rank[listed])].astype(np.int32)

    @cached_property
    def sizes(self) -> Ints:
        """How many vertices each group has, those of its subgroups included."""
        return measure_groups(self.group_of, self.parent, self.group_of)[2]

    @cached_property
    def outermost(self) -> Ints:
        """For each vertex, a number that it shares just with the others of its outermost group."""
        top = self.parent.tolist()
        for group in range(1, len(top)):
            top[group] = group if top[group] == ROOT else top[top[group]]
        own = len(top) + np.arange(len(self.group_of))
        return np.where(self.group_of == ROOT, own, np.take(top, self.group_of)).astype(np.int32)

    @property
    def has_groups(self) -> bool:
        return len(self.parent) > 1

    @property
    def fixes_the_order(self) -> bool:
        return len(self.sequence) == len(self.rank)

    def allows_every_circle(self) -> bool:
        """Cutting and mirroring settle three vertices, or two and a group of all but one."""
        if not self.has_groups:
            return len(self.sequence) <= 3
        return len(self.sequence) <= 2 and self.sizes[1:].min() >= len(self.group_of) - 1

    def starts(self, order: ArrayLike) -> Ints:
        """The place of each group's first vertex on a line."""
        return measure_groups(self.group_of, self.parent, places(order))[0]

    def members(self) -> list[list[int]]:
        """The vertices of each group but the root, rising."""
        line = self.arranged(np.arange(len(self.group_of)))
        runs = zip(self.starts(line).tolist(), self.sizes.tolist(), strict=True)
        return [np.sort(line[start : start + size]).tolist() for start, size in runs][ROOT + 1 :]

    def is_obeyed_by(self, order: ArrayLike) -> bool:
        place = places(order)
        if len(self.sequence) > 1 and (np.diff(place[self.sequence]) < 0).any():
            return False
        first, last, sizes = measure_groups(self.group_of, self.parent, place)
        return bool((last - first < sizes).all())

    def straightened(self, circle: ArrayLike) -> Ints | None:
        """Cut a circle into a line that obeys, or return None if it is not allowed.

        No group may hold all the vertices, and none does after `among`.
        """
        forward = np.asarray(circle, np.int32)
        if self.is_obeyed_by(forward):
            return forward
        for order in (forward, forward[::-1]):
            outermost = self.outermost[order]
            cuts = np.flatnonzero(outermost != np.roll(outermost, 1))
            cut = cuts[0] if len(cuts) else 0
            if len(self.sequence) and len(cuts):
                cut = cuts[np.searchsorted(cuts, places(order)[self.sequence[0]], "right") - 1]
            line = np.roll(order, -cut)
            if self.is_obeyed_by(line):
                return line
        return None

    def arranged(self, order: ArrayLike) -> Ints:
        """Make a line obey, changing little: the listed vertices swap places, the groups close up.

        The groups always end up unbroken. The ranks rise too, unless no line at all obeys.
        """
        count, groups = len(self.group_of), len(self.parent)
        key = places(order)
        key[self.sequence] = np.sort(key[self.sequence])
        if not self.has_groups:
            return np.argsort(key).astype(np.int32)
        # A group goes where its first listed vertex is, or else its first vertex.
        listed_first = np.where(self.rank == UNLISTED, key + count, key)
        group_key = measure_groups(self.group_of, self.parent, listed_first)[0]
        parents = np.concatenate((self.group_of, self.parent[1:]))
        sizes = np.concatenate((np.ones(count, np.int64), self.sizes[1:]))
        items = np.argsort(parents * np.int64(count) + np.append(key, group_key[1:] % count))
        before = np.cumsum(sizes[items]) - sizes[items]
        offset = np.empty_like(sizes)  # of each vertex and group, within its parent
        offset[items] = before - before[np.searchsorted(parents[items], parents[items])]
        start = [0, *offset[count:].tolist()]
        for group, parent in zip(range(1, groups), self.parent[1:].tolist(), strict=True):
            start[group] += start[parent]
        return np.argsort(np.take(start, self.group_of) + offset[:count]).astype(np.int32)

    def among(self, vertices: ArrayLike) -> Constraints:
        """Keep these vertices, numbered as they come, and the groups that still mean something."""
        chosen = np.asarray(vertices)
        innermost, index, counts = np.unique(
            self.group_of[chosen], return_inverse=True, return_counts=True
        )
        size = {ROOT: 0} | dict(zip(innermost.tolist(), counts.tolist(), strict=True))
        parent = {}
        for group in list(size):
            while group != ROOT and group not in parent:
                parent[group] = int(self.parent[group])
                group = parent[group]
                size.setdefault(group, 0)
        groups = sorted(parent)
        for group in reversed(groups):
            size[parent[group]] += size[group]
        number, new_parent = {ROOT: ROOT}, [-1]
        for group in groups:
            number[group] = number[parent[group]]
            if 1 < size[group] < size[parent[group]]:
                new_parent.append(number[group])
                number[group] = len(new_parent) - 1
        group_of = np.array([number[group] for group in innermost.tolist()], np.int32)[index]
        return Constraints(group_of, np.array(new_parent, np.int32), self.rank[chosen])


def places(order: ArrayLike) -> Ints:
    """The inverse of a permutation."""
    vertices = np.asarray(order, np.int32)
    place = np.empty_like(vertices)
    place[vertices] = np.arange(len(vertices))
    return place
