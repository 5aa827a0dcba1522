"""The move for crossings on one page, which prices all gaps in one pass over the edges.

Slide a segment past the vertex x. An edge xy stops crossing the strands that end on one side of it,
and starts to cross those on the other. With the strands' weights summed along the circle, that is
two look-ups however many strands there are, so whole groups move as cheaply as vertices do. With
one vertex at temperature zero, this is the circular sifting of Baur and Brandes.
"""
# mypy cannot read annealing.pxd, where the fields are. Cython checks them.
# mypy: disable-error-code="attr-defined, has-type"

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    LongVec,
    f64,
    fenwick_add,
    fenwick_sum,
    i32,
    i64,
    random_unit,
    size,
    status,
)
from cython.cimports.nx_almosttree._solvers.search.annealing import Annealer

from nx_almosttree._core.problem import Kernel, KernelDrawing

# A move looks this far beyond its own length, and r times as far with a chance of 1 / r.
_USUAL_REACH = cython.declare(i32, 16)


@cython.final
@cython.cclass
class Slider(Annealer):
    """The annealer for crossings on one page.

    A *strand* is an edge with just one end, the near one, in the segment. Each move fills the
    arrays afresh, and relies only on ``pair_change`` and ``correction`` being all zero.
    """

    half_weight: IntVec  # the weight of each entry of `edge_to`
    strands: LongVec  # the far end's place in the high half, and the strand's number in the low
    strand_near: IntVec  # by number: the near end, as an offset in the segment
    strand_weight: IntVec
    total_weight: i32  # of the strands
    weight_before: IntVec  # by offset in the segment, of the strands that leave earlier
    tree: LongVec  # a Fenwick tree of strands' weights, by offset in the segment
    # By place, from lowest to highest: twice the weight of the strands that end before it, and
    # once that of those that end at it.
    weight_ended: IntVec
    lowest: i32
    highest: i32
    # By place, what passing it adds on account of the strands that end there. Zero between moves.
    pair_change: LongVec  # to the strands' crossings with each other; reversed, it is taken away
    correction: LongVec  # to cancel the strands, which the pass takes for other edges

    # The best candidate of this move. Its score is its change in crossings, plus noise.
    best_score: f64
    best_change: i64
    best_shift: i32
    best_reverse: cython.bint

    def __init__(self, graph: Kernel, start: KernelDrawing, seed: int) -> None:
        super().__init__(graph, start.order, start.pages, start.cost, seed)
        for e in self.edge_to:
            self.half_weight.push_back(self.weight[e])
        self.weight_ended.resize(self.vertex_count)
        self.weight_before.resize(self.vertex_count + 1)
        self.pair_change.assign(self.vertex_count, 0)
        self.correction.assign(self.vertex_count, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def move(self, temperature: f64) -> status:
        """Score staying, reversing, and each shift in reach. Make the one with the least score."""
        self.find_strands()
        self.sum_strands()
        reversal: i64 = self.price_strand_pairs()
        self.best_score = temperature * self.draw_noise()
        self.best_change = self.best_shift = self.best_reverse = 0
        if self.can_reverse:
            self.consider(0, True, reversal, temperature)
        self.slide(1, self.most_right, reversal, temperature)
        self.slide(-1, self.most_left, reversal, temperature)
        for key in self.strands:
            self.pair_change[key >> 32] = self.correction[key >> 32] = 0
        if self.best_change > 0:
            self.remember_if_best()
        self.crossings += self.best_change
        self.put_segment(self.best_shift, self.best_reverse)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def find_strands(self) -> status:
        """List the strands, and limit the shifts to the stretch that they span, and a margin."""
        count: i32 = self.vertex_count
        rest: i32 = count - self.length
        self.strands.clear()
        self.strand_near.clear()
        self.strand_weight.clear()
        self.total_weight = 0
        left: i32 = 0
        right: i32 = 0
        for offset in range(self.length):
            v: i32 = self.order[self.wrap(self.begin + offset)]
            self.weight_before[offset] = self.total_weight
            for i in range(self.first[v], self.first[v + 1]):
                far: i32 = self.place[self.neighbour[i]]
                ahead: i32 = self.wrap(far - self.begin) - self.length
                if ahead >= 0:
                    self.strands.push_back(cython.cast(i64, far) << 32 | size(self.strand_near))
                    self.strand_near.push_back(offset)
                    self.strand_weight.push_back(self.half_weight[i])
                    self.total_weight += self.half_weight[i]
                    right = max(right, ahead + 1 if 2 * ahead < rest else 0)
                    left = max(left, 0 if 2 * ahead < rest else rest - ahead)
        self.weight_before[self.length] = self.total_weight
        margin: i32 = self.draw_margin(left + right)
        if not self.goes_far:
            reach: f64 = min((self.length + _USUAL_REACH) / random_unit(self.random), count)
            left, right = min(left, cython.cast(i32, reach)), min(right, cython.cast(i32, reach))
        self.limit_shifts(left + margin, right + margin)
        self.work += 80 + 12 * self.length + 35 * size(self.strand_near)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def sum_strands(self) -> status:
        """Sort the strands by their far ends, and fill ``weight_ended``.

        It is constant before the first far end and after the last, so only one place beyond each is
        filled, and `weight_ended_at` clamps.
        """
        sort(self.strands.begin(), self.strands.end())
        self.lowest = self.highest = 0
        if not self.strands.empty():
            self.lowest = max(0, (self.strands.front() >> 32) - 1)
            self.highest = min(self.vertex_count - 1, (self.strands.back() >> 32) + 1)
        weight_ended: cython.p_int = self.weight_ended.data()
        filled: i32 = self.lowest
        twice: i32 = 0
        for key in self.strands:
            far: i32 = key >> 32
            for at in range(filled, far + 1):
                weight_ended[at] = twice
            weight: i32 = self.strand_weight[cython.cast(i32, key)]
            weight_ended[far] += weight
            twice += 2 * weight
            filled = far + 1
        for at in range(filled, self.highest + 1):
            weight_ended[at] = twice
        self.work += (self.highest - self.lowest) // 6

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def weight_ended_at(self, at: i32) -> i32:
        return self.weight_ended[min(max(at, self.lowest), self.highest)]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def passing(self, x: i32, y: i32) -> i64:
        """What an edge xy of weight 1 adds, when the segment passes the place x clockwise.

        It stops crossing the strands that end between x and y, clockwise, and starts to cross those
        that end between y and x. Strands that end at x or y never cross it.
        """
        return (
            self.weight_ended_at(x)
            - self.weight_ended_at(y)
            + (self.total_weight if y > x else -self.total_weight)
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def price_strand_pairs(self) -> i64:
        """Fill ``pair_change`` and ``correction``. Return what reversing in place adds.

        Two strands with four different ends cross in just one of the segment's two directions, and
        that direction changes whenever the segment passes one of their far ends. The crossings are
        counted as inversions between near and far ends, with the Fenwick tree.
        """
        reversal: i64 = 0
        count: i32 = size(self.strand_near)
        counted: i32 = 0  # the strands in the tree, which are those that end at an earlier place
        counted_weight: i64 = 0
        self.tree.assign(self.length + 1, 0)
        for rank in range(count):
            far: i32 = self.strands[rank] >> 32
            s: i32 = cython.cast(i32, self.strands[rank])
            near: i32 = self.strand_near[s]
            weight: i64 = self.strand_weight[s]
            near_place: i32 = self.wrap(self.begin + near)
            self.correction[far] -= weight * self.passing(far, near_place)
            if self.length == 1:
                continue
            pair_change: i64 = (
                self.weight_before[near] + self.weight_before[near + 1] - self.total_weight
            )
            self.pair_change[far] += weight * pair_change
            while self.strands[counted] >> 32 < far:
                s = cython.cast(i32, self.strands[counted])
                fenwick_add(self.tree, self.strand_near[s], self.strand_weight[s])
                counted_weight += self.strand_weight[s]
                counted += 1
            # As if the segment lay before place 0, and then slid to where it is.
            earlier: i64 = fenwick_sum(self.tree, near)
            later: i64 = counted_weight - fenwick_sum(self.tree, near + 1)
            reversal += weight * (later - earlier - (2 * pair_change if far < self.begin else 0))
        self.work += 30 * count if self.length > 1 else 0
        return reversal

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def slide(self, step: i32, steps: i32, reversal: i64, temperature: f64) -> cython.void:
        """Consider the shifts of 1 to ``steps`` places in the direction ``step``.

        ``forward`` and ``backward`` are the change in crossings so far, with the segment as it is
        and reversed. No noise is drawn for a gap that not even the luckiest draw would make the
        best.
        """
        forward: i64 = 0
        backward: i64 = reversal
        most_gain_by_noise: f64 = -temperature * self.noise.back()
        x: i32 = self.begin + self.length - 1 if step > 0 else self.begin
        halves: i64 = 0
        for passed in range(1, steps + 1):
            x = self.wrap(x + step)
            v: i32 = self.order[x]
            change: i64 = self.correction[x]
            for i in range(self.first[v], self.first[v + 1]):
                change += self.half_weight[i] * self.passing(x, self.place[self.neighbour[i]])
            halves += self.first[v + 1] - self.first[v]
            forward += step * (change + self.pair_change[x])
            backward += step * (change - self.pair_change[x])
            if min(forward, backward) <= self.best_score + most_gain_by_noise:
                if self.may_shift_by(step * passed):
                    self.consider(step * passed, False, forward, temperature)
                    if self.can_reverse:
                        self.consider(step * passed, True, backward, temperature)
        self.work += 9 * steps + 3 * halves

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def consider(
        self, shift: i32, reverse: cython.bint, change: i64, temperature: f64
    ) -> cython.void:
        score: f64 = change + temperature * self.draw_noise()
        self.work += 5
        if score <= self.best_score:
            self.best_score, self.best_change = score, change
            self.best_shift, self.best_reverse = shift, reverse
