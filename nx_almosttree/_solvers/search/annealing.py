"""Simulated annealing that moves *segments* of the order, since single vertices get stuck.

This is what does not depend on the objective: which segment moves, and where it may go. A segment
is a run of siblings in the tree of groups. It may go between two of the other siblings or to either
end of their group. If it holds a listed vertex it passes no other, and with two it never reverses.
Subclasses price the gaps by the segment's *strands*, the edges with one end in it.
"""
# mypy cannot read annealing.pxd, where the fields are. Cython checks them.
# mypy: disable-error-code="attr-defined, has-type"

import cython
import numpy as np
from cython.cimports.libc.math import exp, log
from cython.cimports.nx_almosttree._cython.common import (
    edge_ends,
    f64,
    fill_buckets,
    i32,
    i64,
    random_below,
    random_unit,
    size,
    status,
    to_array,
    to_real_vector,
    to_vector,
)

from nx_almosttree._core.constraints import UNLISTED, Constraints, places
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel, KernelDrawing

_NOISE_SAMPLES = cython.declare(i32, 1024)
_GUMBEL_QUANTILES = np.log(-np.log((np.arange(_NOISE_SAMPLES) + 0.5) / _NOISE_SAMPLES))
_SHARE_OF_SINGLE_SIBLINGS = cython.declare(f64, 0.65)
# However large a group is, it moves as a whole once in so many moves of its vertices.
_LARGE_GROUP = cython.declare(i32, 24)

_MOST_MARGIN = cython.declare(i32, 8)
_WHOLE_CIRCLE_UP_TO = cython.declare(i32, 40)
_SHORTEST_TO_TRIM_TWICE = cython.declare(i32, 5)


@cython.cclass
class Annealer:
    """Minimises ``crossings + crossed_edge_price * crossed edges``; remembers the best it saw.

    annealing.pxd describes the fields. Between moves, ``place`` is the inverse of ``order``, the
    order keeps the constraints, ``group_begin`` and ``shared_depth`` describe that order, and
    ``crossings`` and ``crossed`` are the counts of the current drawing.
    """

    def __init__(self, graph: Kernel, order: Ints, pages: Ints, crossings: int, seed: int) -> None:
        self.vertex_count, self.most_strands = graph.size, len(graph.tails)
        self.random, self.noise = seed, to_real_vector(_GUMBEL_QUANTILES)
        self.weight = to_vector(graph.weights)
        ends = edge_ends(graph)
        fill_buckets(self.vertex_count, ends, self.first, self.edge_to)
        for i in range(size(ends)):
            self.neighbour.push_back(ends[self.edge_to[i] ^ 1])
            self.edge_to[i] >>= 1
        self.best_order = self.order = to_vector(order)
        self.best_page = self.page = to_vector(pages)
        self.place = to_vector(places(order))
        self.best_crossings = self.crossings = crossings
        self.best_crossed = self.crossed = 0
        self.crossed_edge_price, self.far_rarity = 0, 1
        self.shared_depth.assign(self.vertex_count, 0)
        self.depth.assign(1, 0)
        if graph.constraints is not None:
            self.set_constraints(graph.constraints)

    def set_constraints(self, constraints: Constraints) -> None:
        self.has_groups, self.has_listed = constraints.has_groups, len(constraints.sequence) > 2
        self.is_listed = to_vector(constraints.rank != UNLISTED)
        self.group_of, self.parent = to_vector(constraints.group_of), to_vector(constraints.parent)
        self.group_size = to_vector(constraints.sizes)
        self.group_begin.resize(size(self.parent))
        for group in range(1, size(self.parent)):
            self.depth.push_back(self.depth[self.parent[group]] + 1)
        self.update_group_boundaries(0, self.vertex_count)

    def run(self, work: i64, temperature: f64, target: i64) -> bool:
        """Make moves for about this many nanoseconds. Return whether the target was reached."""
        with cython.nogil:
            self.work = 0
            while self.work < work and self.objective() > target:
                self.choose_segment()
                if self.length <= self.vertex_count - 2:
                    self.move(temperature)
            self.remember_if_best()
        return self.objective() <= target

    def best(self) -> KernelDrawing:
        cost = self.best_crossed if self.crossed_edge_price else self.best_crossings
        return KernelDrawing(cost, to_array(self.best_order), to_array(self.best_page))

    def current(self) -> KernelDrawing:
        return KernelDrawing(self.objective(), to_array(self.order), to_array(self.page))

    def move(self, temperature: f64) -> status:
        """Move the chosen segment, or leave it, and keep the counts up to date."""
        raise NotImplementedError

    def energy(self) -> f64:
        return self.crossings + self.crossed_edge_price * self.crossed

    def objective(self) -> i64:
        return self.crossed if self.crossed_edge_price else self.crossings

    def remember_if_best(self) -> status:
        """Copying is slow, so this is due only before a move that may lose, and after a run."""
        if self.crossed < self.best_crossed or (
            self.crossed == self.best_crossed and self.crossings < self.best_crossings
        ):
            self.best_order, self.best_page = self.order, self.page
            self.best_crossings, self.best_crossed = self.crossings, self.crossed
            self.work += (size(self.order) + size(self.page)) // 8

    def choose_segment(self) -> status:
        """Choose a random segment, how far its group lets it shift, and whether it may reverse."""
        self.begin = random_below(self.random, self.vertex_count)
        self.length, self.group = 1, 0
        self.goes_far = not random_below(self.random, self.far_rarity)
        self.work += 30
        if self.has_groups:
            self.choose_siblings()
        elif random_unit(self.random) > _SHARE_OF_SINGLE_SIBLINGS:
            self.grow_segment()
        rest: i32 = self.vertex_count - self.length
        self.most_left, self.most_right = rest // 2, rest - rest // 2
        if self.group:
            self.most_left = self.wrap(self.begin - self.group_begin[self.group])
            self.most_right = self.group_size[self.group] - self.length - self.most_left
        self.goes_far |= rest <= _WHOLE_CIRCLE_UP_TO
        listed: i32 = 0
        for offset in range(self.length if self.has_listed else 0):
            listed += self.is_listed[self.order[self.wrap(self.begin + offset)]]
        self.holds_listed, self.can_reverse = listed > 0, self.length > 1 and listed < 2

    def choose_siblings(self) -> status:
        """Climb from a vertex to a group now and then, and take some of its siblings along."""
        self.group = self.group_of[self.order[self.begin]]
        while self.group:
            if random_below(self.random, min(2 + self.group_size[self.group] // 2, _LARGE_GROUP)):
                break
            self.begin, self.length = self.group_begin[self.group], self.group_size[self.group]
            self.group = self.parent[self.group]
        if random_unit(self.random) > _SHARE_OF_SINGLE_SIBLINGS:
            self.grow_segment()

    def grow_segment(self) -> cython.void:
        """Take a stretch of any length, mostly a short one, and trim it to have few strands."""
        count: i32 = self.vertex_count
        extent: i32 = self.group_size[self.group] if self.group else count // 2
        unit: f64 = random_unit(self.random)
        unit *= unit * unit
        reach: f64 = self.length * (1 + exp(unit * log(cython.cast(f64, extent) / self.length)))
        longest: i32 = min(cython.cast(i32, reach), count - 2)
        length: i32 = self.length_with_fewest_strands(self.begin, 1, longest)
        if length >= _SHORTEST_TO_TRIM_TWICE:
            last: i32 = self.wrap(self.begin + length - 1)
            length = self.length_with_fewest_strands(last, -1, longest) or length
            self.begin = self.wrap(last - length + 1)
        self.length = length or self.length

    def length_with_fewest_strands(self, origin: i32, step: i32, longest: i32) -> i32:
        """Among the segments that run from ``origin`` in the direction ``step``, choose a length.

        Each vertex that is added turns its edges into strands, but for those to earlier vertices,
        which cease to be strands. A segment must end between two siblings, and either in the upper
        half of the lengths or at the end of the group. Return 0 if none does with at most
        ``most_strands``.
        """
        depth: i32 = self.depth[self.group]
        strands: i32 = 0
        fewest: i32 = self.most_strands
        best: i32 = 0
        at: i32 = origin
        for offset in range(longest):
            v: i32 = self.order[at]
            for i in range(self.first[v], self.first[v + 1]):
                other: i32 = self.wrap(step * (self.place[self.neighbour[i]] - origin))
                strands += 1 - 2 * (other < offset)
            self.work += 4 + 2 * (self.first[v + 1] - self.first[v])
            following: i32 = self.wrap(at + step)
            shared_depth: i32 = self.shared_depth[following if step > 0 else at]
            if (
                shared_depth <= depth
                and strands <= fewest
                and (2 * offset >= longest or shared_depth < depth)
            ):
                fewest, best = strands, offset + 1
            if shared_depth < depth:
                break
            at = following
        return best

    def draw_margin(self, span: i32) -> i32:
        """How far a move looks beyond the stretch that its strands span."""
        if not self.goes_far:
            return 1 + random_below(self.random, _MOST_MARGIN)
        return self.vertex_count if self.group else max(_WHOLE_CIRCLE_UP_TO, span)

    def limit_shifts(self, left: i32, right: i32) -> cython.void:
        """Go no further than this, and take no listed vertex past another."""
        self.most_left, self.most_right = min(self.most_left, left), min(self.most_right, right)
        if not self.holds_listed:
            return
        for shift in range(self.most_left):
            if self.is_listed[self.order[self.wrap(self.begin - 1 - shift)]]:
                self.most_left = shift
                break
        for shift in range(self.most_right):
            if self.is_listed[self.order[self.wrap(self.begin + self.length + shift)]]:
                self.most_right = shift
                break

    def may_shift_by(self, shift: i32) -> cython.bint:
        """Whether this gap, which is within the limits, splits no sibling."""
        gap: i32 = self.wrap(self.begin + shift + (self.length if shift > 0 else 0))
        return self.shared_depth[gap] <= self.depth[self.group]

    def draw_noise(self) -> f64:
        """With Gumbel noise added, the least cost is a draw from the Boltzmann distribution."""
        return self.noise[random_below(self.random, _NOISE_SAMPLES)]

    def put_segment(self, shift: i32, reverse: cython.bint) -> status:
        """Shift the segment past ``abs(shift)`` vertices, to the right if positive.

        Only the places of the segment and of those vertices change. The caller updates the counts.
        """
        if not shift and not reverse:
            return 0
        passed: i32 = abs(shift)
        start: i32 = self.begin + min(shift, 0)
        self.rearranged.resize(self.length + passed)
        for offset in range(self.length):
            to: i32 = max(shift, 0) + (self.length - 1 - offset if reverse else offset)
            self.rearranged[to] = self.order[self.wrap(self.begin + offset)]
        for offset in range(passed):
            if shift > 0:
                self.rearranged[offset] = self.order[self.wrap(start + self.length + offset)]
            else:
                self.rearranged[self.length + offset] = self.order[self.wrap(start + offset)]
        for offset in range(self.length + passed):
            to = self.wrap(start + offset)
            self.order[to] = self.rearranged[offset]
            self.place[self.rearranged[offset]] = to
        self.work += 20 + 2 * (self.length + passed)
        if self.has_groups:
            self.update_group_boundaries(start, start + self.length + passed + 1)

    def update_group_boundaries(self, start: i32, stop: i32) -> cython.void:
        """Recompute ``shared_depth`` and ``group_begin`` for the places ``start .. stop - 1``.

        Climb from two consecutive vertices to their lowest common group. Each group that is left on
        the way up from the second holds it and not the first, and so begins there.
        """
        for unwrapped in range(start, stop):
            at: i32 = self.wrap(unwrapped)
            left: i32 = self.group_of[self.order[self.wrap(at - 1)]]
            right: i32 = self.group_of[self.order[at]]
            while left != right:  # a parent has a lower number than its child
                if left > right:
                    left = self.parent[left]
                else:
                    self.group_begin[right] = at
                    right = self.parent[right]
            self.shared_depth[at] = self.depth[left]
        self.work += 3 * (stop - start)
