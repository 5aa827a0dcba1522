"""Heuristic separation: find obstructions whose rows the fractional solution x violates.

An obstruction maps a *pattern* into the graph: its nodes to vertices, its branches to paths.
Branches with no node in common go to paths with no vertex in common; others may overlap. By the
Hanani-Tutte theorem, some such pair of paths must cross:

- on one page, for K4 and K2,3; in the plane, for K5 and K3,3, an odd number of times in all;
- with n middles in place of three, at least floor(n/2) floor((n-1)/2) times, as every three do.

Each gives a row over the pairs of edges. An *attempt* holds all of a pattern but one node, and
moves that node to where the row is cheaper. It does so once to a row that is tight, or again and
again from a fresh start, as a local search. `NodeMoves` makes the moves of many attempts at once.
"""

import cython
from cython.cimports.libcpp.algorithm import sort, upper_bound
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    IntVecs,
    RealVec,
    WordVec,
    f64,
    fill_buckets,
    i32,
    i64,
    random_below,
    random_bits,
    size,
    status,
    to_array,
    to_vector,
    u64,
)
from cython.cimports.nx_almosttree._cython.ragged import append_sorted
from cython.cimports.nx_almosttree._solvers.crossings.lanes import LANES
from cython.cimports.nx_almosttree._solvers.crossings.node_moves import Move, NodeMoves
from cython.cimports.nx_almosttree._solvers.crossings.patterns import (
    Pattern,
    add_node,
    are_independent,
    count_middles,
    keep_middles,
    read_origin,
    read_subdivision,
    reset_pattern,
    write_origin,
)
from cython.cimports.nx_almosttree._solvers.crossings.prices import Prices, SeparationPoint

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.frames import Frame
from nx_almosttree._solvers.crossings.rows import Rows

WORK_OF_A_MOVE = 2000  # at least

_LEAST_VIOLATION = cython.declare(f64, 0.005)
# A row's *worth* is the share of its demand that x lacks, divided by its number of edges. To be
# added, it must have this share of the mean.
_LEAST_WORTH = cython.declare(f64, 0.7)
_WEIGHT_OF_THE_LATEST = cython.declare(f64, 0.01)  # in that mean
_PATIENCE = cython.declare(i32, 4)
_MOST_EDGES_OF_A_ROW = cython.declare(i32, 1250)
# A region of level 0 has so many vertices, and each further level has four times as many.
_SMALLEST_REGION = cython.declare(i32, 300)
_MOST_LEVELS = cython.declare(i32, 4)
_RUNS_IN_A_REGION = cython.declare(i32, 16)
# A strategy's share of the work, whatever it finds; and how much of its record outlives a call.
_LEAST_SHARE = cython.declare(f64, 0.04)
_MEMORY = cython.declare(f64, 0.8)

# The stages of an attempt. Its strategy is the last stage that it may reach.
_VARYING = cython.declare(i32, 0)  # a tight row, once
_SEARCHING = cython.declare(i32, 1)  # until several moves in a row gain nothing
_GROWING = cython.declare(i32, 2)  # by one middle after another
_DRAWING = cython.declare(i32, 3)  # the missing branches of a fresh start, before the search

# cost: about the sum of x over its row. best: the least cost, or while growing the most violation.
_Attempt = cython.struct(strategy=i32, stage=i32, cost=f64, best=f64, idle=i32, best_middles=i32)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _demand(pattern: cython.pointer[Pattern]) -> i32:
    middles: i32 = count_middles(pattern)
    return (middles // 2) * ((middles - 1) // 2)


@cython.final
@cython.cclass
class _Strategies:
    """Shares the work between strategies, by stride scheduling, after what each has found."""

    spent: RealVec  # its recent work, at least 1
    gained: RealVec  # the recent worth of its rows, squared
    due: RealVec  # all its work, each piece divided by its share at the time

    def __init__(self, count: i32) -> None:
        self.spent.assign(count, 1)
        self.gained.assign(count, 0)
        self.due.assign(count, 0)

    def fade(self) -> None:
        for strategy in range(self.due.size()):
            self.spent[strategy] = 1 + _MEMORY * self.spent[strategy]
            self.gained[strategy] *= _MEMORY

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> i32:
        strategy: i32 = 0
        for other in range(cython.cast(i32, self.due.size())):
            strategy = other if self.due[other] < self.due[strategy] else strategy
        return strategy

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def record(self, strategy: i32, work: f64, violations: f64) -> cython.void:
        """A strategy's share of the work is the larger, the more it has found."""
        self.spent[strategy] += work
        self.gained[strategy] += violations
        total: f64 = 1e-30
        for other in range(self.due.size()):
            total += self.gained[other] / self.spent[other]
        rate: f64 = self.gained[strategy] / self.spent[strategy]
        self.due[strategy] += work / (_LEAST_SHARE + rate / total)


@cython.final
@cython.cclass
class _FoundRows:
    """Rows as they are collected, with the fields of `Rows`."""

    own_edges: i32
    start: IntVec
    columns: IntVec
    demand: IntVec
    origin_start: IntVec
    origins: IntVec
    members: WordVec  # scratch space: an edge in the high 32 bits, and its branch in the low
    pairs: IntVec  # of the latest row, before any cancel

    def __init__(self, own_edges: i32) -> None:
        self.own_edges = own_edges
        self.start.assign(1, 0)
        self.origin_start.assign(1, 0)

    def rows(self) -> Rows:
        demands = to_array(self.demand)
        return Rows(
            to_array(self.start),
            to_array(self.columns),
            demands,
            (demands == 1).astype("int32"),
            to_array(self.origin_start),
            to_array(self.origins),
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add(self, pattern: cython.pointer[Pattern], frame: i32, ends: cython.p_int) -> status:
        self.origins.push_back(frame)
        write_origin(pattern, ends, self.origins)
        self.origin_start.push_back(size(self.origins))
        self.demand.push_back(_demand(pattern))
        self.list_pairs(pattern)
        for column in self.pairs:
            # Where the total is odd, a pair that counts twice does not count.
            append_sorted(self.columns, self.start, column, self.demand.back() == 1)
        self.start.push_back(size(self.columns))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def list_pairs(self, pattern: cython.pointer[Pattern]) -> status:
        """Fill ``pairs``, sorted, with the pattern's row.

        With the members sorted by edge, the columns come out in rising order, unless an edge is on
        several branches. Then its columns are sorted again.
        """
        self.members.clear()
        e: i32
        for branch in range(size(pattern.branch_to)):
            for i in range(size(pattern.path[branch])):
                e = pattern.path[branch][i]
                if e < self.own_edges:
                    self.members.push_back(cython.cast(u64, e) << 32 | branch)
        sort(self.members.begin(), self.members.end())
        self.pairs.clear()
        count: i32 = self.members.size()
        begin: i32 = 0
        for i in range(count):
            e = cython.cast(i32, self.members[i] >> 32)
            is_shared: cython.bint = i > 0 and self.members[i - 1] >> 32 == self.members[i] >> 32
            begin = begin if is_shared else size(self.pairs)
            for j in range(i + 1, count):
                if are_independent(
                    pattern, cython.cast(i32, self.members[i]), cython.cast(i32, self.members[j])
                ):
                    self.pairs.push_back(e * self.own_edges + (self.members[j] >> 32))
            if is_shared:
                sort(self.pairs.begin() + begin, self.pairs.end())


@cython.final
@cython.cclass
class Separator:
    """Rows for a graph with one of its frames.

    Call `begin`, then `search` as often as wanted, then `rows`. Local searches that are under way
    go on after the next `begin`. A lane has an attempt just if its move has a node.
    """

    frame: i32  # its number in the origins of rows; 0 if it is empty
    hub_count: i32  # of the bipartite patterns
    moves: NodeMoves
    prices: Prices
    attempts: vector[_Attempt]  # by lane
    strategies: _Strategies
    levels: _Strategies
    random: u64
    own_work: i64
    mean_worth: f64
    gained: f64  # the sum of the squared worths of all rows so far

    # From `begin` on.
    found: _FoundRows
    subdivisions: IntVecs  # the edges of each
    # A sample of nodes of tight rows: where the origin starts, the node, and its vertex.
    tight_origin: IntVec
    tight_node: IntVec
    tight_vertex: IntVec
    first_tight: IntVec  # those at v are tight[first_tight[v]:first_tight[v + 1]]
    tight: IntVec

    # The region at hand. Attempts start at its inner vertices.
    level: i32
    runs_left: i32
    tight_before: IntVec  # by inner vertex, how many of the sample the earlier ones have

    def __init__(self, graph: Kernel, frame: Frame, frame_number: i32) -> None:
        self.frame, self.hub_count = frame_number, 3 if graph.pages == 2 or frame_number else 2
        self.moves = NodeMoves(graph, frame)
        self.prices = self.moves.prices
        self.attempts.resize(LANES)
        for lane in range(LANES):
            self.move(lane).node = -1
        levels: i32 = 1
        while levels < _MOST_LEVELS and _SMALLEST_REGION << 2 * (levels - 1) < frame.size:
            levels += 1
        self.levels, self.strategies = _Strategies(levels), _Strategies(_GROWING + 1)

    @property
    def is_in_the_plane(self) -> bool:
        """Whether the patterns are K5 and K3,n, and not K4 and K2,n."""
        return self.hub_count == 3

    @property
    def work(self) -> int:
        """Since `begin`."""
        return self.work_done()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work_done(self) -> i64:
        return self.own_work + self.moves.work + self.prices.work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def move(self, lane: i32) -> cython.pointer[Move]:
        return cython.address(self.moves.moves[lane])

    def begin(self, point: SeparationPoint, subdivisions: list[Ints], work: i64, seed: u64) -> None:
        """Take the point to separate, starts for the plane, and about the work that is to come."""
        self.prices.read(point)
        self.found = _FoundRows(point.edge_count)
        self.random, self.moves.random = seed, ~seed
        self.own_work = self.moves.work = self.runs_left = 0
        self.subdivisions.clear()
        for edges in subdivisions:
            self.subdivisions.push_back(to_vector(edges))
        self.levels.fade()
        self.strategies.fade()
        count: i32 = min(work // WORK_OF_A_MOVE, size(point.starts))
        with cython.nogil:
            self.sample_tight_rows(point, count)
            for lane in range(LANES):
                if self.move(lane).node >= 0 and self.attempts[lane].stage == _SEARCHING:
                    self.start_searching(lane)

    def search(self, work: i64, most_rows: i32) -> bool:
        """Look for violated rows for a while. Return whether more are wanted."""
        work += self.work_done()
        with cython.nogil:
            while self.work_done() < work and size(self.found.demand) < most_rows:
                work_before: i64 = self.work_done()
                gained_before: f64 = self.gained
                if not self.runs_left:
                    self.choose_region()
                self.runs_left -= 1
                for lane in range(LANES):
                    if self.move(lane).node < 0:
                        self.start_attempt(lane)
                self.moves.run()
                for lane in range(LANES):
                    if self.move(lane).node >= 0:
                        self.judge_move(lane)
                self.levels.record(
                    self.level, self.work_done() - work_before, self.gained - gained_before
                )
        return size(self.found.demand) < most_rows

    def rows(self) -> Rows:
        return self.found.rows()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def sample_tight_rows(self, point: SeparationPoint, count: i32) -> status:
        self.tight_origin.clear()
        self.tight_node.clear()
        self.tight_vertex.clear()
        for _ in range(count):
            start: i32 = point.starts[random_below(self.random, size(point.starts))]
            origin: cython.p_int = point.origins.data() + start
            if origin[0] == self.frame:
                # With more than three middles, a hub has too many branches to move.
                fixed: i32 = origin[1] if origin[1] and origin[2] > origin[1] + 3 else 0
                self.tight_origin.push_back(start)
                self.tight_node.push_back(fixed + random_below(self.random, origin[2] - fixed))
                self.tight_vertex.push_back(origin[3 + self.tight_node.back()])
        fill_buckets(size(self.moves.local_vertex), self.tight_vertex, self.first_tight, self.tight)
        self.own_work += 30 * count + 5 * size(self.first_tight)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def choose_region(self) -> status:
        """Around an end of a random edge. Half of it is inner, or all of a component."""
        self.level, self.runs_left = self.levels.choose(), _RUNS_IN_A_REGION
        centre: i32 = self.moves.ends[random_below(self.random, 2 * self.found.own_edges)]
        most: i32 = _SMALLEST_REGION << 2 * self.level
        self.moves.choose_region(centre, most)
        self.tight_before.assign(1, 0)
        for i in range(
            size(self.moves.vertices) if size(self.moves.vertices) < most else most // 2
        ):
            v: i32 = self.moves.vertices[i]
            count: i32 = self.first_tight[v + 1] - self.first_tight[v]
            self.tight_before.push_back(self.tight_before.back() + count)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def start_attempt(self, lane: i32) -> status:
        """With no tight row to vary, search afresh. In the plane half start from subdivisions."""
        move: cython.pointer[Move] = self.move(lane)
        attempt: cython.pointer[_Attempt] = cython.address(self.attempts[lane])
        attempt.strategy = self.strategies.choose()
        self.strategies.record(attempt.strategy, 500, 0)  # or all idle lanes would choose alike
        if attempt.strategy == _VARYING and self.tight_before.back():
            pick: i32 = random_below(self.random, self.tight_before.back())
            i: i32 = (
                upper_bound(self.tight_before.begin(), self.tight_before.end(), pick)
                - self.tight_before.begin()
                - 1
            )
            pick = self.tight[
                self.first_tight[self.moves.vertices[i]] + pick - self.tight_before[i]
            ]
            read_origin(
                cython.address(move.pattern),
                self.prices.point.origins.data() + self.tight_origin[pick],
            )
            attempt.stage, move.node = _VARYING, self.tight_node[pick]
        elif not self.subdivisions.empty() and random_bits(self.random) & 1:
            pick = random_below(self.random, self.subdivisions.size())
            count: i32 = size(self.moves.local_vertex)
            read_subdivision(
                cython.address(move.pattern),
                self.subdivisions[pick],
                self.moves.ends.data(),
                count,
                random_below(self.random, 18),
            )
            self.own_work += 2000 + count
            self.start_searching(lane)
        elif self.start_at_a_claw(cython.address(move.pattern)):
            attempt.stage, move.node = _DRAWING, 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def start_at_a_claw(self, pattern: cython.pointer[Pattern]) -> cython.bint:
        """Start a pattern from three edges at a random vertex, if it has so many.

        Their far ends are the middles, or the other nodes of K4. Further hubs start on the centre
        with no paths, and get their own vertices and paths by a move.
        """
        arc: i32 = random_below(self.random, self.moves.first_arc[size(self.tight_before) - 1])
        centre: i32 = self.moves.vertices[self.moves.arcs[arc].vertex]
        halves: cython.p_int = self.moves.halves.data() + self.moves.first[centre]
        degree: i32 = self.moves.first[centre + 1] - self.moves.first[centre]
        if degree < 3:
            return False
        is_complete: cython.bint = self.hub_count == 2 and not random_below(self.random, 4)
        reset_pattern(pattern, 0 if is_complete else self.hub_count)
        for _ in range(max(pattern.hub_count, 1)):
            add_node(pattern, centre)
        for i in range(3):
            j: i32 = i + random_below(self.random, degree - i)
            halves[i], halves[j] = halves[j], halves[i]  # their order means nothing
            branch: i32 = size(pattern.branch_to)
            add_node(pattern, self.moves.ends[halves[i] ^ 1])
            pattern.path[branch].push_back(halves[i] >> 1)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def start_searching(self, lane: i32) -> cython.void:
        move: cython.pointer[Move] = self.move(lane)
        attempt: cython.pointer[_Attempt] = cython.address(self.attempts[lane])
        attempt.stage, attempt.idle = _SEARCHING, 0
        attempt.best = attempt.cost = self.prices.row_sum(cython.address(move.pattern))
        move.node = random_below(self.random, size(move.pattern.node))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def judge_move(self, lane: i32) -> status:
        """Add the row if it is due, and choose the lane's next node or end its attempt."""
        move: cython.pointer[Move] = self.move(lane)
        attempt: cython.pointer[_Attempt] = cython.address(self.attempts[lane])
        work_before: i64 = self.work_done()
        gained_before: f64 = self.gained
        if attempt.stage == _VARYING:
            move.node = -1
            if move.change < -_LEAST_VIOLATION:  # the row was tight, so now it is likely violated
                self.offer_row(cython.address(move.pattern))
        elif attempt.stage == _DRAWING:
            move.node = move.node + 1 if move.has_moved else -1
            if move.node == (move.pattern.hub_count or 3):  # K4's last node has all its branches
                self.start_searching(lane)
        elif attempt.stage == _SEARCHING:
            self.search_on(move, attempt)
        else:
            self.grow(move, attempt)
        work: i64 = move.work + self.work_done() - work_before
        self.strategies.record(attempt.strategy, work, self.gained - gained_before)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def search_on(self, move: cython.pointer[Move], attempt: cython.pointer[_Attempt]) -> status:
        """A violated row is offered when a move fails to improve it.

        At the end, a bipartite pattern that is nearly violated may be tried with more middles.
        """
        pattern: cython.pointer[Pattern] = cython.address(move.pattern)
        count: i32 = size(pattern.node)
        attempt.cost += move.change
        attempt.idle = 0 if attempt.cost < attempt.best - _LEAST_VIOLATION else attempt.idle + 1
        attempt.best = min(attempt.best, attempt.cost)
        move.node = (move.node + 1 + random_below(self.random, count - 1)) % count
        if move.change > -_LEAST_VIOLATION and attempt.cost < 1 - _LEAST_VIOLATION:
            attempt.cost = self.offer_row(pattern)
        if attempt.idle < _PATIENCE:
            return 0
        move.node = -1
        for hub in range(pattern.hub_count):
            v: i32 = pattern.node[hub]
            if self.moves.first[v + 1] - self.moves.first[v] < 4:
                return 0
        if attempt.strategy == _GROWING and pattern.hub_count and attempt.cost < 1.2:
            attempt.stage, attempt.best_middles, attempt.best = _GROWING, 0, 0
            attempt.cost, move.node = self.prices.row_sum(pattern), count
            add_node(pattern, pattern.node[0])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def grow(self, move: cython.pointer[Move], attempt: cython.pointer[_Attempt]) -> status:
        """Add middles one by one, each at its cheapest vertex, and offer the most violated row.

        No earlier node moves, so the first nodes are still an obstruction by themselves. Rows with
        four middles are not taken: they are sums of rows with three.
        """
        pattern: cython.pointer[Pattern] = cython.address(move.pattern)
        middles: i32 = count_middles(pattern)
        attempt.cost += move.change
        violation: f64 = _demand(pattern) - attempt.cost
        is_short: cython.bint = self.count_edges(pattern) <= _MOST_EDGES_OF_A_ROW
        if move.has_moved and is_short and violation >= -0.25 * middles:
            if middles > 4 and violation > attempt.best + _LEAST_VIOLATION * middles:
                attempt.best_middles, attempt.best = middles, violation
            move.node += 1
            add_node(pattern, pattern.node[0])
            return 0
        move.node = -1
        if attempt.best_middles:
            keep_middles(pattern, attempt.best_middles)
            self.offer_row(pattern)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_edges(self, pattern: cython.pointer[Pattern]) -> i32:
        """On its paths, without the frame's."""
        count: i32 = 0
        for branch in range(size(pattern.branch_to)):
            for i in range(size(pattern.path[branch])):
                count += pattern.path[branch][i] < self.found.own_edges
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def offer_row(self, pattern: cython.pointer[Pattern]) -> f64:
        """Add the row if it is worth enough. Return its sum of x, or its demand if it was added."""
        cost: f64 = self.prices.row_sum(pattern)
        violation: f64 = _demand(pattern) - cost
        if violation <= _LEAST_VIOLATION:
            return cost
        edges: i32 = self.count_edges(pattern)
        worth: f64 = violation / _demand(pattern) / (1 + edges)
        self.mean_worth += _WEIGHT_OF_THE_LATEST * (worth - self.mean_worth)
        if worth < _LEAST_WORTH * self.mean_worth:
            return cost
        self.found.add(pattern, self.frame, self.moves.ends.data())
        self.gained += worth * worth
        self.own_work += 800 + 3 * edges * edges + 5 * size(self.found.pairs)
        return cost + violation
