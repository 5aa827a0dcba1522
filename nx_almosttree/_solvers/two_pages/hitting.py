"""A lower bound on crossed edges in the plane, as an implicit hitting-set problem.

If only the edges of a set S are crossed, the pairs within S can meet the Hanani-Tutte parities.
Where they cannot, S is grown until one more edge would do. The edges left outside form an
*obstacle*: every drawing crosses one of them. Branch and bound looks for a light set that hits all
obstacles known so far, and each such set either passes the test or gives a new obstacle.
"""

import cython
from cython.cimports.libc.string import memset
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    IntVecs,
    LongVec,
    RealVec,
    edge_ends,
    f64,
    fill_buckets,
    i32,
    i64,
    lowest_bit,
    random_below,
    size,
    status,
    to_long_vector,
    to_vector,
    u64,
)
from cython.cimports.nx_almosttree._solvers.two_pages.lookahead import (
    TABLE_EDGES,
    TABLE_OBSTACLES,
    Table,
    add_obstacle,
    may_hit,
)
from cython.cimports.nx_almosttree._solvers.two_pages.wide_sets import (
    Wide,
    all_but,
    common,
    count_of,
    either,
    has,
    is_empty,
    meet,
    to_integer,
    toggled,
    wide,
)

from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.plane.parities import Parities

MOST_EDGES = 128
# The lookahead takes over once disjoint obstacles leave room for fewer further edges than this.
_SLACK_FOR_A_LOOKAHEAD = cython.declare(i32, 4)
# When the next edge is chosen, an obstacle counts this much less for each further edge in it.
_DISCOUNT = cython.declare(f64, 0.62)
# Only so many of a node's smallest obstacles have a say in that choice.
_MOST_SCORED = cython.declare(i32, 300)
_WORK_OF_A_ROW = cython.declare(i32, 6)
_WORK_OF_A_PAIR = cython.declare(i32, 20)
_WORK_OF_A_LISTED_OBSTACLE = cython.declare(i32, 8)
_WORK_OF_A_SCORED_EDGE = cython.declare(i32, 6)
_WORK_OF_A_NODE = cython.declare(i32, 2000)


def weight_of_solution(graph: Kernel, decisions: list) -> int:
    return int(graph.weights[[e for e in decisions if e >= 0]].sum())


@cython.final
@cython.cclass
class _ObstacleFinder:
    """Gaussian elimination on the syndromes of the pairs within a growing set of edges.

    The basis spans the syndromes of all pairs of ``members``, and the target is never in that span.
    So no drawing crosses only members.
    """

    edge_count: i32
    ends: IntVec
    first: IntVec
    halves: IntVec
    random: u64
    work: i64
    words: i32  # of 64 bits, in each vector
    syndromes: LongVec  # as in `Parities`
    target: LongVec
    members: IntVec  # the set
    basis: LongVec  # row b is the vector whose lowest bit is b, or zero
    pivots: IntVec  # the rows of the basis, as they came
    residue: LongVec  # the target, reduced by the basis
    scratch: LongVec

    def __init__(self, graph: Kernel, parities: Parities, seed: int) -> None:
        self.edge_count, self.random = len(graph.tails), seed
        self.ends = edge_ends(graph)
        fill_buckets(graph.size, self.ends, self.first, self.halves)
        self.words = len(parities.target)
        self.syndromes = to_long_vector(parities.syndromes)
        self.target = to_long_vector(parities.target)
        self.basis.assign(64 * self.words * self.words, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def reduce(self, bits: cython.pointer[i64]) -> i32:
        """Reduce a vector by the basis, until its lowest bit is no pivot. Return that bit."""
        for word in range(self.words):
            while bits[word]:
                bit: i32 = 64 * word + lowest_bit(bits[word])
                row: cython.pointer[i64] = self.basis.data() + bit * self.words
                if not row[word]:
                    return bit
                for rest in range(word, self.words):
                    bits[rest] ^= row[rest]
                self.work += _WORK_OF_A_ROW + self.words
        return 64 * self.words

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def forget_since(self, rank: i32) -> status:
        while size(self.pivots) > rank:
            bit: i32 = self.pivots.back()
            self.basis[bit * self.words + bit // 64] = 0
            self.pivots.pop_back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def admit(self, e: i32) -> cython.bint:
        """Let e be crossed as well, unless the parities could then be met. Say whether it was."""
        rank: i32 = size(self.pivots)
        residue = cython.declare(LongVec, self.residue)
        for f in self.members:
            at: i32 = (min(e, f) * self.edge_count + max(e, f)) * self.words
            self.scratch.assign(
                self.syndromes.begin() + at, self.syndromes.begin() + at + self.words
            )
            bit: i32 = self.reduce(self.scratch.data())
            self.work += _WORK_OF_A_PAIR
            if bit < 64 * self.words:
                self.pivots.push_back(bit)
                for word in range(self.words):
                    self.basis[bit * self.words + word] = self.scratch[word]
                if self.reduce(residue.data()) == 64 * self.words:
                    self.forget_since(rank)
                    return False
        self.residue.swap(residue)
        self.members.push_back(e)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find(self, crossed: Wide) -> Wide:
        """Return an obstacle that has none of these edges. It is empty if they pass the test."""
        obstacle: Wide = wide(0, 0)
        self.forget_since(0)
        self.members.clear()
        self.residue = self.target
        for e in range(self.edge_count):
            if has(crossed, e) and not self.admit(e):
                return obstacle
        # Edges far from a random centre go first, so the obstacle that is left is a small one.
        reached = cython.declare(IntVec)
        edges = cython.declare(IntVec)
        reached.assign(self.edge_count, 0)
        edges.push_back(random_below(self.random, self.edge_count))
        reached[edges[0]] = 1
        for done in range(self.edge_count):
            for side in range(2):
                v: i32 = self.ends[2 * edges[done] + side]
                for i in range(self.first[v], self.first[v + 1]):
                    if not reached[self.halves[i] >> 1]:
                        reached[self.halves[i] >> 1] = 1
                        edges.push_back(self.halves[i] >> 1)
        for i in range(self.edge_count - 1, -1, -1):
            if not has(crossed, edges[i]) and not self.admit(edges[i]):
                obstacle = toggled(obstacle, edges[i])
        return obstacle


@cython.final
@cython.cclass
class HittingSearch:
    """A subproblem lists edges that are crossed, and as ~edge those that are not.

    Without parities it keeps to the obstacles that it is given, and only then may an edge weigh 0.
    """

    edge_count: i32
    weight: IntVec
    no_heavier: vector[Wide]  # for each edge, the edges that weigh no more
    lightest: i32
    typical: i64  # the median weight
    obstacles: vector[Wide]  # these only grow, and hold for every limit
    can_learn: cython.bint
    finder: _ObstacleFinder

    limit: i64
    work: i64  # that is left
    decisions: IntVec  # the subproblem at hand
    unhit: vector[vector[Wide]]  # by depth, the obstacles still to hit
    left_open: IntVecs  # the subproblems that the work did not reach
    found: IntVecs  # empty, or one solution

    # Of the node at hand.
    sizes: IntVec  # of each obstacle still to hit: how many of its edges are allowed
    size_start: IntVec
    smallest_first: IntVec
    members: IntVec  # the allowed edges of the smallest obstacles, each list ended by -1
    score: RealVec  # by edge
    discounted: RealVec  # by size, what an obstacle adds to the score of its edges
    ranked: vector[pair[f64, i32]]  # the edges, the best score first
    rank: IntVec  # each edge's place there

    def __init__(
        self, graph: Kernel, parities: Parities | None, obstacles: list[int], limit: int, seed: int
    ) -> None:
        self.weight = to_vector(graph.weights)
        costs = sorted(filter(None, graph.weights.tolist()))
        self.edge_count, self.lightest = size(self.weight), costs[0]
        self.typical = costs[len(costs) // 2]
        self.no_heavier.assign(self.edge_count, wide(0, 0))
        for e in range(self.edge_count):
            for f in range(self.edge_count):
                if self.weight[f] <= self.weight[e]:
                    self.no_heavier[e] = toggled(self.no_heavier[e], f)
        self.limit, self.can_learn = limit, parities is not None
        if parities is not None:
            self.finder = _ObstacleFinder(graph, parities, seed)
        self.unhit.resize(self.edge_count + 2)
        self.rank.resize(self.edge_count)
        self.discounted.assign(1, 1.0)
        for _ in range(self.edge_count):
            self.discounted.push_back(self.discounted.back() * _DISCOUNT)
        for obstacle in obstacles:
            self.obstacles.push_back(wide(obstacle % 2**64, obstacle >> 64))

    def learnt(self) -> list:
        """The obstacles as bit sets."""
        return [to_integer(edges) for edges in self.obstacles]

    def explore(self, subproblems: list, work: i64) -> tuple:
        """Return a passing set within the limit or None, the subproblems left, the work done."""
        self.work = work
        self.left_open.clear()
        self.found.clear()
        stack = list(subproblems)
        nothing: Wide = wide(0, 0)
        while stack and self.work > 0 and self.found.empty():
            self.decisions = stack.pop()
            crossed: Wide = nothing
            allowed: Wide = all_but(nothing)
            room: i64 = self.limit
            for e in self.decisions:
                if e >= 0:
                    crossed = toggled(crossed, e)
                    room -= self.weight[e]
                else:
                    allowed = toggled(allowed, ~e)
            self.unhit[0].clear()
            with cython.nogil:
                self.branch(0, crossed, allowed, nothing, room, 0)
        stack.extend(reversed(list(self.left_open)))
        return None if self.found.empty() else self.found[0], stack, work - self.work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def branch(
        self, depth: i32, crossed: Wide, allowed: Wide, refuted: Wide, room: i64, listed: i32
    ) -> status:
        """Look for a passing set that adds allowed edges, of at most ``room`` in weight, to these.

        Each turn of the loop tries one edge as crossed, and then forbids it. ``unhit[depth]``
        covers the first ``listed`` obstacles, and takes in those that deeper calls have learnt.

        ``refuted`` are edges whose branch, here or above, the known obstacles have ruled out. An
        edge is skipped if one of them is no heavier and hits all that it does: a solution with the
        edge would give one with that other in its place.
        """
        decided: i32 = size(self.decisions)
        while self.found.empty():
            if self.work <= 0:
                self.left_open.push_back(self.decisions)
                break
            for i in range(listed, self.obstacles.size()):
                if not meet(self.obstacles[i], crossed):
                    self.unhit[depth].push_back(self.obstacles[i])
            self.work -= self.obstacles.size() - listed
            if self.unhit[depth].empty():
                obstacle: Wide = wide(0, 0)
                if self.can_learn:
                    self.finder.work = 0
                    obstacle = self.finder.find(crossed)
                    self.work -= self.finder.work
                if is_empty(obstacle):
                    self.found.push_back(self.decisions)
                    break
                self.obstacles.push_back(obstacle)
                self.unhit[depth].push_back(obstacle)
            listed = self.obstacles.size()
            e: i32 = self.choose(depth, allowed, room)
            if e < 0:
                break
            self.decisions.push_back(e)
            rivals: Wide = common(refuted, self.no_heavier[e])
            if self.weight[e] <= room and not self.pass_down(depth, e, rivals):
                rest: i64 = room - self.weight[e]
                self.branch(depth + 1, toggled(crossed, e), allowed, refuted, rest, listed)
            self.decisions[size(self.decisions) - 1] = ~e
            allowed = toggled(allowed, e)
            if self.left_open.empty():
                refuted = toggled(refuted, e)
        self.decisions.resize(decided)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def pass_down(self, depth: i32, e: i32, refuted: Wide) -> cython.bint:
        """List what e leaves unhit. Return whether a refuted edge hits all that e does."""
        count: i32 = self.unhit[depth].size()
        self.unhit[depth + 1].resize(count)
        unhit: cython.pointer[Wide] = self.unhit[depth].data()
        left: cython.pointer[Wide] = self.unhit[depth + 1].data()
        kept: i32 = 0
        for i in range(count):
            is_missed: u64 = not has(unhit[i], e)
            left[kept] = unhit[i]
            kept += is_missed
            refuted.low &= unhit[i].low | -is_missed
            refuted.high &= unhit[i].high | -is_missed
        self.unhit[depth + 1].resize(kept)
        return not is_empty(refuted)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2, check=True)
    def choose(self, depth: i32, allowed: Wide, room: i64) -> i32:
        """Return the edge to branch on, or -1 if the room is too little to hit all obstacles."""
        self.sizes.clear()
        for obstacle in self.unhit[depth]:
            self.sizes.push_back(count_of(common(obstacle, allowed)))
        fill_buckets(self.edge_count + 1, self.sizes, self.size_start, self.smallest_first)
        self.work -= _WORK_OF_A_NODE + _WORK_OF_A_LISTED_OBSTACLE * size(self.sizes)
        if self.size_start[1]:
            return -1
        slack: i64 = room - self.survey(depth, allowed)
        if slack < 0:
            return -1
        self.ranked.resize(self.edge_count)
        for e in range(self.edge_count):
            self.ranked[e].first, self.ranked[e].second = -self.score[e], e
        sort(self.ranked.begin(), self.ranked.end())
        if slack < _SLACK_FOR_A_LOOKAHEAD * self.typical and not self.look_ahead(room):
            return -1
        return self.members[0] if self.size_start[2] else self.ranked[0].second

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def survey(self, depth: i32, allowed: Wide) -> i64:
        """List and score the smallest obstacles' edges. Return what disjoint obstacles need.

        Obstacles are packed greedily, the smallest first. No edge is in two of those, so each needs
        at least its own lightest edge.
        """
        self.members.clear()
        self.score.assign(self.edge_count, 0)
        packed: Wide = wide(0, 0)
        needed: i64 = 0
        for i in range(size(self.sizes)):
            edges: Wide = common(self.unhit[depth][self.smallest_first[i]], allowed)
            is_disjoint: cython.bint = not meet(edges, packed)
            if i >= _MOST_SCORED and not is_disjoint:
                continue
            share: f64 = self.discounted[self.sizes[self.smallest_first[i]]]
            first: i32 = size(self.members)
            for half in range(2):
                bits: u64 = edges.high if half else edges.low
                while bits:
                    self.members.push_back(64 * half + lowest_bit(bits))
                    self.score[self.members.back()] += share
                    bits &= bits - 1
            if is_disjoint:
                packed = either(packed, edges)
                least: i32 = self.weight[self.members[first]]
                for j in range(first, size(self.members)):
                    least = min(least, self.weight[self.members[j]])
                needed += least
            self.members.push_back(-1)
        self.work -= _WORK_OF_A_SCORED_EDGE * size(self.members)
        return needed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def look_ahead(self, room: i64) -> cython.bint:
        """Fill the table with the obstacles that lie within the 64 best edges, and search it."""
        table = cython.declare(Table)
        memset(cython.address(table), 0, cython.sizeof(Table))
        table.lightest = self.lightest
        for i in range(self.edge_count):
            self.rank[self.ranked[i].second] = i
            if i < TABLE_EDGES:
                table.weight[i] = self.weight[self.ranked[i].second]
        edges: u64 = 0
        worst: i32 = 0
        for e in self.members:
            if e >= 0:
                worst = max(worst, self.rank[e])
                edges |= cython.cast(u64, 1) << (self.rank[e] & 63)
                continue
            if worst < TABLE_EDGES and table.count < TABLE_OBSTACLES:
                add_obstacle(cython.address(table), edges)
            edges = worst = 0
        answer: cython.bint = may_hit(
            cython.address(table), table.listed, ~cython.cast(u64, 0), room
        )
        self.work -= table.work
        return answer
