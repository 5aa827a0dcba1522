"""The move for two pages and for crossed edges, where each strand has a price of its own.

It lifts a segment out and lays the rest of the circle on a line. One sweep finds, for four strands
at a time, the *load* of each at every gap on either page: the weight of the edges that it would
cross. That bounds each gap's cost from below. At the few gaps that are left, the strands take their
pages, and the new place is drawn from the Boltzmann distribution.

Loads are floats, and exact below 2**24. Larger ones only mislead the search: it is recounted.
"""
# mypy cannot read annealing.pxd, where the fields are. Cython checks them.
# mypy: disable-error-code="attr-defined, has-type, valid-type"

import cython
from cython.cimports.libc.math import log
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    RealVec,
    edge_ends,
    f64,
    i32,
    i64,
    random_below,
    random_unit,
    size,
    status,
    to_vector,
)
from cython.cimports.nx_almosttree._solvers.search.annealing import Annealer
from cython.cimports.nx_almosttree._solvers.search.simd import (
    Float4,
    broadcast,
    lesser,
    sign_of_integer,
)

from nx_almosttree._core.counting import count_crossings
from nx_almosttree._core.problem import Kernel, KernelDrawing

_MOST_STRANDS_OF_A_SEGMENT = cython.declare(i32, 16)
# Keeps one move short, and its table small, at a hub of a huge graph.
_MOST_CELLS_OF_A_TABLE = cython.declare(i64, 2_500_000)
_MOST_WORK_ON_GAPS = cython.declare(i64, 10_000_000)
# If the line holds one in so many vertices, it is quicker to go through all edges than its own.
_WIDE_LINE = cython.declare(i32, 4)
_RARITY_OF_A_DISCOUNT = cython.declare(i32, 4)

# An edge of the rest. Its ends are rows of a table: twice the place on the line, plus the page.
_Chord = cython.struct(left=i32, right=i32, edge=i32)
# It leaves the segment at ``offset``, for the place ``end`` of the line. ``saving`` is what page 1
# saves over page 0, and ``noise`` the noise on that choice.
_Strand = cython.struct(edge=i32, offset=i32, end=i32, weight=f64, noise=f64, saving=f64, page=i32)


@cython.final
@cython.cclass
class Sweeper(Annealer):
    """The annealer for two pages, and for crossed edges.

    A move sorts the edges into three kinds: *inner* edges have both ends in the segment, *strands*
    one, and *chords* none. Only the crossings of strands can change. Between moves,
    ``crossing_weight`` is that of the current drawing if crossed edges have a price. The fields
    below it describe one move, and each move fills them afresh.
    """

    page_count: i32
    ends: IntVec  # edge e joins ends[2e] and ends[2e + 1]
    crossing_weight: IntVec  # that crosses each edge; kept only if crossed edges have a price

    # The line has the places 1 .. width. Places 0 and width + 1 stand for all that lies beyond.
    # Gap g follows place g, and the segment came from the gap ``home``.
    width: i32
    home: i32
    middle: i32  # how many vertices of the rest count as lying to the left of the segment
    inner: IntVec  # rows: edge, lower offset in the segment, higher offset
    strands: vector[_Strand]  # the first `strand_count` are in use, rising in their offsets
    strand_count: i32
    row: IntVec  # by vertex: twice its place on the line; negative in the segment
    chords: vector[_Chord]  # the first `chord_count` are in use; there is one to spare
    chord_count: i32
    # An uncrossed edge is charged to each strand that would cross it, though it counts only once.
    # So some moves charge only a share. What the move does cost is counted before it is made.
    charged_share: f64
    flipped: i32  # 1 if the inner edges are to change page

    # A channel is a page, or 2 more for the load of only those edges that nothing else crosses.
    channels: i32
    inner_load: RealVec  # by offset in the segment and channel: the load from the inner edges
    side: vector[Float4]  # by place: -1 before the strand's far end, 1 after it
    loads: vector[Float4]  # by four strands, pair of channels, gap and page; less a constant
    bases: vector[Float4]  # by channel: that constant, for the four strands at hand
    estimate: vector[Float4]  # by gap; the four elements add up
    alternating: RealVec  # by gap: the strands' crossings with each other, if on one page
    all_pairs: f64  # the crossings if all strands with four different ends alternated
    conflicts: IntVec  # pairs of strands that alternate at the gap at hand
    conflict_count: i32
    crosses_a_strand: IntVec  # by strand, at the gap at hand
    old_page: IntVec  # by strand, before the move

    # What `choose_gap` has chosen. The gap is -1 if nothing is to change.
    chosen_gap: i32
    chosen_reverse: cython.bint
    chosen_page: IntVec  # by strand

    def __init__(
        self, graph: Kernel, start: KernelDrawing, crossed_edge_price: float, seed: int
    ) -> None:
        crossings, crossing_weight = count_crossings(
            graph.tails, graph.heads, graph.weights, *start[1:]
        )
        super().__init__(graph, start.order, start.pages, crossings, seed)
        self.page_count, self.most_strands = graph.pages, _MOST_STRANDS_OF_A_SEGMENT
        self.crossing_weight, self.crossed_edge_price = (
            to_vector(crossing_weight),
            crossed_edge_price,
        )
        self.channels = 4 if crossed_edge_price else 2
        if crossed_edge_price:
            self.best_crossed = self.crossed = int(graph.weights[crossing_weight > 0].sum())
        self.chords.resize(size(self.weight) + 1)
        self.strands.resize(size(self.weight))
        self.old_page.resize(size(self.weight))
        self.chosen_page.resize(size(self.weight))
        self.ends = edge_ends(graph)
        self.row.resize(self.vertex_count)
        self.side.resize(self.vertex_count + 2)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def move(self, temperature: f64) -> status:
        """Price the gaps near the segment, draw one of them, and move the segment there.

        A move whose tables would be too large is skipped, and one with many strands is made only
        now and then. For crossings the predicted change is exact. For crossed edges it is not, so
        the strands are taken out of the counts here, and `accept_or_undo` puts them back.
        """
        self.find_strands(temperature)
        count: i64 = self.strand_count
        if self.length > 1 and count > self.most_strands:  # only a group has so many
            if random_unit(self.random) * count > self.most_strands:
                return 0
        if count * (self.width + (count if self.length > 1 else 0)) > _MOST_CELLS_OF_A_TABLE:
            return 0
        self.remember_if_best()
        before: f64 = self.energy()
        if self.crossed_edge_price:
            self.count_strands(self.home, False, -1)
            self.charged_share = 1
            if not random_below(self.random, _RARITY_OF_A_DISCOUNT):
                self.charged_share = random_unit(self.random)
        if self.width * _WIDE_LINE >= self.vertex_count:
            self.gather_all_chords()
        else:
            self.gather_chords()
        self.sum_inner_loads()
        self.sweep()
        self.flipped = 0
        self.find_conflicts(self.home, False)
        old_cost: f64 = self.cost_at(self.home)
        self.flipped = self.page_count == 2 and self.length > 1 and random_below(self.random, 2)
        self.estimate_gaps()
        predicted: f64 = self.choose_gap(old_cost, temperature) - old_cost
        if self.crossed_edge_price:
            self.accept_or_undo(before, predicted, temperature)
        elif self.chosen_gap >= 0:
            self.set_pages(self.chosen_page.data())
            self.crossings += cython.cast(i64, predicted)
            self.put_segment(self.chosen_gap - self.home, self.chosen_reverse)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def choose_gap(self, old_cost: f64, temperature: f64) -> f64:
        """Choose the gap, direction and pages with the least cost plus noise. Return that cost.

        Staying, at ``old_cost``, is the first candidate. Two lower bounds spare most gaps the
        choice of pages: ``estimate``, and that plus the alternating pairs that the pages cannot
        separate.
        """
        separable: f64 = self.count_alternations()
        best_score: f64 = old_cost + temperature * self.draw_noise()
        best_cost: f64 = old_cost
        self.chosen_gap, self.chosen_reverse = -1, False
        most_gain_by_noise: f64 = -temperature * self.noise.back()
        most_work: i64 = self.work + _MOST_WORK_ON_GAPS
        for gap in range(self.home - self.most_left, self.home + self.most_right + 1):
            sums: Float4 = self.estimate[gap]
            least: f64 = (sums[0] + sums[1]) + (sums[2] + sums[3])
            if least > best_score + most_gain_by_noise or not self.may_shift_by(gap - self.home):
                continue
            if self.work > most_work:
                break
            for reverse in range(1 + self.can_reverse):
                noise: f64 = temperature * self.draw_noise()
                pairs: f64 = self.alternating[gap]
                pairs = self.all_pairs - pairs if reverse else pairs
                self.work += 10
                if least + max(0.0, pairs - separable) + noise > best_score:
                    continue
                self.find_conflicts(gap, reverse)
                if self.page_count == 2:
                    self.choose_pages(gap, reverse)
                cost: f64 = self.cost_at(gap)
                if cost + noise <= best_score:
                    best_score, best_cost = cost + noise, cost
                    self.chosen_gap, self.chosen_reverse = gap, reverse
                    for s in range(self.strand_count):
                        self.chosen_page[s] = self.strands[s].page
        return best_cost

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def accept_or_undo(self, energy_before: f64, predicted: f64, temperature: f64) -> status:
        """Count what the chosen move really costs, and make it or take it back.

        `choose_gap` has already weighed a predicted loss, so the Metropolis test is only on the
        loss beyond that. Either way, the strands are in the counts again afterwards.
        """
        if self.chosen_gap >= 0:
            self.set_pages(self.chosen_page.data())
            self.count_strands(self.chosen_gap, self.chosen_reverse, 1)
            underestimate: f64 = self.energy() - energy_before - max(0.0, predicted)
            if underestimate <= -temperature * log(random_unit(self.random)):
                return self.put_segment(self.chosen_gap - self.home, self.chosen_reverse)
            self.count_strands(self.chosen_gap, self.chosen_reverse, -1)
            self.set_pages(self.old_page.data())
        self.count_strands(self.home, False, 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def from_home(self, ahead: i32) -> i32:
        """From places ahead of the segment: 1, 2, ... to its right, 0, -1, ... to its left."""
        rest: i32 = self.vertex_count - self.length
        return ahead + 1 - (rest if ahead >= rest - self.middle else 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def ahead(self, vertex: i32) -> i32:
        """How many vertices lie between the segment and this one, clockwise. Negative within it."""
        return self.wrap(self.place[vertex] - self.begin) - self.length

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def vertex_at(self, x: i32) -> i32:
        """The vertex at the place x of the line."""
        return self.order[self.wrap(self.begin + x - self.home - 1 + self.length * (x > self.home))]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def find_strands(self, temperature: f64) -> status:
        """List the strands and the inner edges, and lay out the line.

        The line holds every far end, and every gap that the segment may shift to.
        """
        rest: i32 = self.vertex_count - self.length
        self.middle = self.most_left + (rest - self.most_left - self.most_right) // 2
        self.inner.clear()
        count: i32 = 0
        left: i32 = 0
        right: i32 = 0
        for offset in range(self.length):
            v: i32 = self.order[self.wrap(self.begin + offset)]
            for i in range(self.first[v], self.first[v + 1]):
                e: i32 = self.edge_to[i]
                ahead: i32 = self.ahead(self.neighbour[i])
                if ahead >= 0:
                    strand: cython.pointer[_Strand] = self.strands.data() + count
                    strand.edge, strand.weight = e, self.weight[e]
                    strand.offset, strand.end = offset, self.from_home(ahead)
                    strand.page = self.old_page[count] = self.page[e]
                    left, right = max(left, 1 - strand.end), max(right, strand.end)
                    count += 1
                elif ahead + self.length > offset:
                    self.inner.push_back(e)
                    self.inner.push_back(offset)
                    self.inner.push_back(ahead + self.length)
        margin: i32 = self.draw_margin(left + right)
        self.limit_shifts(left + margin, right + margin)
        self.strand_count, self.home = count, max(left, self.most_left)
        self.width = self.home + max(right, self.most_right)
        for s in range(count):
            self.strands[s].end += self.home
            noise: f64 = self.draw_noise() - self.draw_noise()
            self.strands[s].noise = temperature * noise
        self.work += 100 + 20 * count + 4 * size(self.inner)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def gather_chords(self) -> cython.void:
        """List the chords with an end on the line, from the edges of the line's vertices.

        To avoid a branch, every edge is written, and the pointer moves on only if it is kept: from
        its left end, or from its right end if the left lies beyond the line.
        """
        chord: cython.pointer[_Chord] = self.chords.data()
        home: i32 = self.home
        width: i32 = self.width
        for x in range(1, width + 1):
            v: i32 = self.vertex_at(x)
            for i in range(self.first[v], self.first[v + 1]):
                e: i32 = self.edge_to[i]
                ahead: i32 = self.ahead(self.neighbour[i])
                y: i32 = min(max(home + self.from_home(ahead), 0), width + 1)
                page: i32 = self.page[e]
                chord.left, chord.right, chord.edge = 2 * min(x, y) + page, 2 * max(x, y) + page, e
                chord += (ahead >= 0) & ((y > x) | (y == 0))
        self.chord_count = chord - self.chords.data()
        self.work += 10 * width + 8 * self.chord_count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def gather_all_chords(self) -> cython.void:
        """As `gather_chords`, but in one pass over all edges.

        It also keeps the chords that span the whole line, which add the same to every gap.
        """
        row: cython.p_int = self.row.data()
        for v in range(self.vertex_count):
            ahead: i32 = self.ahead(v)
            x: i32 = min(max(self.home + self.from_home(ahead), 0), self.width + 1)
            row[v] = 2 * x | -(ahead < 0)
        chord: cython.pointer[_Chord] = self.chords.data()
        for e in range(size(self.page)):
            a: i32 = row[self.ends[2 * e]]
            b: i32 = row[self.ends[2 * e + 1]]
            page: i32 = self.page[e]
            chord.left, chord.right, chord.edge = min(a, b) + page, max(a, b) + page, e
            chord += ((a | b) >= 0) & (a != b)
        self.chord_count = chord - self.chords.data()
        self.work += 2 * self.vertex_count + 3 * size(self.page)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def sum_inner_loads(self) -> status:
        """Fill ``inner_load``. An inner edge crosses the strands that leave between its ends."""
        channels: i32 = self.channels
        self.inner_load.assign(channels * self.length, 0)
        for i in range(0, size(self.inner), 3):
            e: i32 = self.inner[i]
            for channel in range(self.page[e], 2 if self.crossing_weight[e] else channels, 2):
                self.inner_load[channels * (self.inner[i + 1] + 1) + channel] += self.weight[e]
                self.inner_load[channels * self.inner[i + 2] + channel] -= self.weight[e]
        for i in range(channels, channels * self.length):
            self.inner_load[i] += self.inner_load[i - channels]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def table(self, s: i32, channel: i32) -> cython.pointer[Float4]:
        """Entry 2g is for the gap g."""
        pair: i32 = ((s >> 2) * self.channels + channel) >> 1
        return self.loads.data() + pair * 2 * (self.width + 2) + (channel & 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def sweep(self) -> status:
        """Fill ``loads``, for four strands at a time.

        A strand crosses a chord if just one of its gap and its far end is under the chord. So
        moving the gap under a chord adds the chord's weight if the far end is outside, takes it
        away if that is inside, and does nothing if they share an end. That sign is the product of
        ``side`` at the chord's ends. The changes are noted at those ends, and summed from left to
        right.
        """
        rows: i32 = self.width + 2
        self.loads.assign((self.strand_count + 3) // 4 * self.channels * rows, broadcast(0))
        side: cython.pointer[Float4] = self.side.data()
        chords: cython.pointer[_Chord] = self.chords.data()
        for block in range(0, self.strand_count, 4):
            distance: Float4 = broadcast(0)
            for s in range(block, min(block + 4, self.strand_count)):
                distance[s & 3] = -self.strands[s].end
            for x in range(rows):
                side[x] = sign_of_integer(distance + broadcast(x))
            for channel in range(0, self.channels, 2):
                table: cython.pointer[Float4] = self.table(block, channel)
                for i in range(self.chord_count):
                    left: i32 = chords[i].left
                    right: i32 = chords[i].right
                    weight: i32 = self.weight[chords[i].edge]
                    if channel:
                        weight *= not self.crossing_weight[chords[i].edge]
                    change: Float4 = side[left >> 1] * side[right >> 1] * broadcast(weight)
                    table[left] = table[left] + change
                    table[right] = table[right] - change
                for i in range(2, 2 * rows):
                    table[i] = table[i] + table[i - 2]
                self.work += 40 + 3 * self.chord_count + 8 * rows

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def base_load(self, s: i32, channel: i32) -> f64:
        """What the table lacks. Beside its far end, a strand meets only inner edges."""
        inside: f64 = self.inner_load[
            self.channels * self.strands[s].offset + (channel ^ self.flipped)
        ]
        return inside - self.table(s, channel)[2 * self.strands[s].end][s & 3]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def load(self, s: i32, gap: i32, channel: i32) -> f64:
        return self.table(s, channel)[2 * gap][s & 3] + self.base_load(s, channel)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def price(self, s: i32, gap: i32, page: i32, crosses_a_strand: cython.bint) -> f64:
        """What strand s costs at this gap and page, but for its crossings with other strands.

        This is exact for crossings. For crossed edges it is an estimate: see ``charged_share``.
        """
        load: f64 = self.load(s, gap, page)
        weight: f64 = self.strands[s].weight
        if not self.crossed_edge_price:
            return weight * load
        newly_crossed: f64 = self.charged_share * self.load(s, gap, page + 2) + weight * (
            (load > 0) | crosses_a_strand
        )
        return weight * load + self.crossed_edge_price * newly_crossed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def estimate_gaps(self) -> status:
        """As `price`, on the cheaper page. It leaves out the strands' crossings with each other."""
        self.estimate.assign(self.width + 1, broadcast(0))
        estimate: cython.pointer[Float4] = self.estimate.data()
        price: Float4 = broadcast(self.crossed_edge_price)
        counts_edges: cython.bint = self.channels > 2
        has_two_pages: cython.bint = self.page_count == 2
        for block in range(0, self.strand_count, 4):
            weight: Float4 = broadcast(0)
            self.bases.assign(self.channels, broadcast(0))
            base: cython.pointer[Float4] = self.bases.data()
            for s in range(block, min(block + 4, self.strand_count)):
                weight[s & 3] = self.strands[s].weight
                for channel in range(self.channels):
                    base[channel][s & 3] = self.base_load(s, channel)
            table: cython.pointer[Float4] = self.table(block, 0)
            uncrossed: cython.pointer[Float4] = self.table(block, self.channels - 2)
            charged_share: Float4 = sign_of_integer(weight) * broadcast(self.charged_share)
            for gap in range(self.home - self.most_left, self.home + self.most_right + 1):
                upper: Float4 = table[2 * gap] + base[0]
                lower: Float4 = table[2 * gap + 1] + base[1]
                if counts_edges:
                    newly: Float4 = (uncrossed[2 * gap] + base[2]) * charged_share
                    upper = weight * upper + price * (newly + weight * sign_of_integer(upper))
                    newly = (uncrossed[2 * gap + 1] + base[3]) * charged_share
                    lower = weight * lower + price * (newly + weight * sign_of_integer(lower))
                else:
                    upper, lower = weight * upper, weight * lower
                estimate[gap] = estimate[gap] + (lesser(upper, lower) if has_two_pages else upper)
            self.work += 40 + self.channels * (self.most_left + self.most_right)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def count_alternations(self) -> f64:
        """Fill ``alternating`` and ``all_pairs``. Return the most that two pages can separate.

        Two strands with four different ends alternate in just one of the segment's directions, so
        the reversed segment has ``all_pairs - alternating[gap]``. That direction changes when the
        gap passes either far end, so the count at gap 0 and these changes give all counts. Pages
        with the weights a and b separate at most ab, which is at most a quarter of the squared
        total.
        """
        self.alternating.assign(self.width + 1, 0)
        self.all_pairs = 0
        if self.length == 1:
            return 0
        strand: cython.pointer[_Strand] = self.strands.data()
        total: f64 = 0
        at_first: f64 = 0
        for t in range(self.strand_count):
            total += strand[t].weight
            earlier: i32 = 0
            rising: i32 = 0
            turn: i32 = 0
            for s in range(self.strand_count):
                weight: i32 = self.weight[strand[s].edge] * (strand[s].end != strand[t].end)
                earlier += weight * (strand[s].offset < strand[t].offset)
                rising += (
                    weight * (strand[s].offset < strand[t].offset) * (strand[s].end < strand[t].end)
                )
                turn -= weight * (strand[s].offset > strand[t].offset)
            self.all_pairs += strand[t].weight * earlier
            at_first += strand[t].weight * rising
            self.alternating[strand[t].end] += strand[t].weight * (earlier + turn)
        for gap in range(self.width + 1):
            at_first += self.alternating[gap]
            self.alternating[gap] = at_first
        self.work += 2 * self.width + 2 * self.strand_count * self.strand_count
        return total * total / 4 if self.page_count == 2 else 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def alternate(self, s: i32, t: i32, gap: i32, reverse: cython.bint) -> i32:
        """Whether the strands s <= t cross at this gap, if they are on one page."""
        a: i32 = self.strands[s].end
        b: i32 = self.strands[t].end
        are_disjoint: i32 = (a != b) & (self.strands[s].offset != self.strands[t].offset)
        return are_disjoint & ((a < b) ^ (a <= gap) ^ (b <= gap) ^ reverse)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def find_conflicts(self, gap: i32, reverse: cython.bint) -> status:
        """List in ``conflicts`` the pairs of strands that alternate at this gap."""
        count: i32 = self.strand_count if self.length > 1 else 0
        if size(self.conflicts) < count * count + 2:
            self.conflicts.resize(count * count + 2)
        pair: cython.p_int = self.conflicts.data()
        for t in range(count):
            for s in range(t):
                pair[0], pair[1] = s, t
                pair += 2 * self.alternate(s, t, gap, reverse)
        self.conflict_count = (pair - self.conflicts.data()) // 2
        self.work += count * count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose_pages(self, gap: i32, reverse: cython.bint) -> cython.void:
        """Each strand takes its cheaper page, and then changes it if that avoids other strands."""
        strand: cython.pointer[_Strand] = self.strands.data()
        pair: cython.p_int = self.conflicts.data()
        for s in range(self.strand_count):
            saving: f64 = self.price(s, gap, 0, False) - self.price(s, gap, 1, False)
            strand[s].saving = saving + strand[s].noise
            strand[s].page = strand[s].saving > 0
        self.work += 5 * self.channels * self.strand_count + 5 * self.conflict_count
        for i in range(2 * self.conflict_count):
            self.penalise_page(pair[i], pair[i ^ 1], 1)
        for _ in range(2 if self.conflict_count else 0):
            changed: cython.bint = False
            for s in range(self.strand_count):
                if strand[s].page != (strand[s].saving > 0):
                    strand[s].page ^= 1
                    changed = True
                    for t in range(self.strand_count):
                        if self.alternate(min(s, t), max(s, t), gap, reverse):
                            self.penalise_page(s, t, 2)
                    self.work += 20 + 4 * self.strand_count
            if not changed:
                break

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def penalise_page(self, s: i32, t: i32, times: i32) -> cython.void:
        """Make strand s's page dearer for strand t."""
        penalty: f64 = self.strands[t].weight * (self.strands[s].weight + self.crossed_edge_price)
        self.strands[t].saving += penalty * (times * (1 - 2 * self.strands[s].page))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def cost_at(self, gap: i32) -> f64:
        """The cost of all strands on their present ``page``. ``conflicts`` must be this gap's."""
        strand: cython.pointer[_Strand] = self.strands.data()
        cost: f64 = 0
        self.crosses_a_strand.assign(self.strand_count, 0)
        for i in range(self.conflict_count):
            s: i32 = self.conflicts[2 * i]
            t: i32 = self.conflicts[2 * i + 1]
            cross: i32 = strand[s].page == strand[t].page
            cost += cross * strand[s].weight * strand[t].weight
            self.crosses_a_strand[s] |= cross
            self.crosses_a_strand[t] |= cross
        for s in range(self.strand_count):
            cost += self.price(s, gap, strand[s].page, self.crosses_a_strand[s])
        self.work += 20 + 3 * self.channels * self.strand_count + 3 * self.conflict_count
        return cost

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def set_pages(self, page: cython.p_int) -> cython.void:
        """Also flip the inner edges, or flip them back."""
        for s in range(self.strand_count):
            self.page[self.strands[s].edge] = page[s]
        for i in range(0, size(self.inner), 3):
            self.page[self.inner[i]] ^= self.flipped

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_crossing(self, e: i32, f: i32, sign: i32) -> cython.void:
        """If the alternating edges e and f share a page, add their crossing, or take it out."""
        if self.page[e] != self.page[f]:
            return
        self.crossings += cython.cast(i64, sign * self.weight[e]) * self.weight[f]
        self.crossed -= self.weight[e] * (self.crossing_weight[e] > 0) + self.weight[f] * (
            self.crossing_weight[f] > 0
        )
        self.crossing_weight[e] += sign * self.weight[f]
        self.crossing_weight[f] += sign * self.weight[e]
        self.crossed += self.weight[e] * (self.crossing_weight[e] > 0) + self.weight[f] * (
            self.crossing_weight[f] > 0
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def count_strands(self, gap: i32, reverse: cython.bint, sign: i32) -> status:
        """Add the strands' crossings at this gap to the counts (sign 1), or take them out (-1).

        A strand crosses other strands, the inner edges that pass over its near end, and the chords
        with just one end between the gap and its far end. The walk along the line is skipped if the
        strand is known to cross no chord: from ``crossing_weight`` when taking out, and from
        ``loads`` when adding.
        """
        self.find_conflicts(gap, reverse)
        for i in range(0, 2 * self.conflict_count, 2):
            e: i32 = self.strands[self.conflicts[i]].edge
            self.count_crossing(e, self.strands[self.conflicts[i + 1]].edge, sign)
        for s in range(self.strand_count):
            e = self.strands[s].edge
            if sign < 0 and not self.crossing_weight[e]:
                continue
            for i in range(0, size(self.inner), 3):
                if self.inner[i + 1] < self.strands[s].offset < self.inner[i + 2]:
                    self.count_crossing(e, self.inner[i], sign)
            self.work += 10 + size(self.inner) // 2
            far: i32 = self.strands[s].end
            if sign > 0:
                table: cython.pointer[Float4] = self.table(s, self.page[e])
                if table[2 * gap][s & 3] == table[2 * far][s & 3]:
                    continue
            left: i32 = min(gap, far) + 1
            right: i32 = max(gap + 1, far)
            for x in range(left, right):
                v: i32 = self.vertex_at(x)
                for i in range(self.first[v], self.first[v + 1]):
                    ahead: i32 = self.ahead(self.neighbour[i])
                    y: i32 = self.home + self.from_home(ahead)
                    if (ahead >= 0) & (y != far) & ((y < left) | (y >= right)):
                        self.count_crossing(e, self.edge_to[i], sign)
                self.work += 8 + 4 * (self.first[v + 1] - self.first[v])
