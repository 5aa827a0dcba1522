"""Heuristic separation: find obstructions whose rows the fractional solution x violates.

An obstruction maps a *pattern* into the graph: its nodes to vertices, its branches to paths.
Branches with no node in common go to paths with no vertex in common; others may overlap. By the
Hanani-Tutte theorem, some such pair of paths must cross:

- on one page, for K4 and K2,3; in the plane, for K5 and K3,3, an odd number of times in all;
- with n middles in place of three, at least floor(n/2) floor((n-1)/2) times, as every three do.

Each gives a row over the pairs of edges. The search holds all of a pattern but one node, prices
every edge by the x of its pairs, and moves that node and its branches by shortest paths.
It does so once to a row that is tight, or again and again from a fresh start, as a local search.
Both come in *levels*, which look further and further, so most moves are local in a large graph.
"""

import cython
from cython.cimports.libcpp.algorithm import reverse, sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    IntVecs,
    RealVec,
    WordVec,
    edge_ends,
    f64,
    fill_buckets,
    i32,
    i64,
    random_below,
    random_bits,
    random_unit,
    shuffle,
    size,
    status,
    to_array,
    to_real_vector,
    to_vector,
    u64,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.frames import Frame
from nx_almosttree._solvers.crossings.rows import Point, Rows

_UNREACHED = cython.declare(cython.float, 1e30)
_LEAST_VIOLATION = cython.declare(f64, 0.005)
_MOST_ROW_LENGTH = cython.declare(i32, 400_000)
_MOST_BRANCHES_AT_A_NODE = cython.declare(i32, 4)
# The mean perturbation of an edge's price is the least, plus a random part of the range.
_LEAST_NOISE = cython.declare(f64, 0.002)
_NOISE_RANGE = cython.declare(f64, 0.05)
_PATIENCE = cython.declare(i32, 6)
# x is raised on a few pairs of each row that is found, so that the next ones are different.
_SHARE_COVERED = cython.declare(f64, 0.8)
_PAIRS_RAISED = cython.declare(i32, 4)
# Searches from two ends, or from more, stop at this share of the cheapest meeting so far.
_REACH_OF_TWO = cython.declare(f64, 0.55)
_REACH_OF_MORE = cython.declare(f64, 0.75)
_BUCKETS = cython.declare(i32, 200)
_NARROWEST_BUCKET = cython.declare(f64, 0.01)
# They also stop after so many vertices, times four for each level.
_LEAST_SCANS = cython.declare(i32, 160)
_SCANS_OF_A_NEW_NODE = cython.declare(f64, 2.5)
# Of a long path, only a tail moves with its node.
_SHORTEST_TAIL = cython.declare(i32, 3)
_SCANS_OF_A_STEP = cython.declare(i32, 16)
# Of the local searches in the plane. The others start from subdivisions.
_SHARE_OF_CLAWS = cython.declare(f64, 0.5)
# A strategy's share of the work, whatever it finds; and how much of its record outlives a call.
_LEAST_SHARE = cython.declare(f64, 0.06)
_MEMORY = cython.declare(f64, 0.8)

# Of x, in the list of one edge: the other edge of the pair, and its value.
_Entry = cython.struct(edge=i32, value=cython.float)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _forced_crossings(middles: i32) -> i32:
    return (middles // 2) * ((middles - 1) // 2)


@cython.final
@cython.cclass
class _Pattern:
    """A complete or complete bipartite graph, and where its nodes and branches lie.

    Branches are numbered by their higher node, and then by their lower, as in `Rows.origins`. A
    path may run in either direction, and is empty until it is first drawn.
    """

    hub_count: i32  # the nodes on the first side, if it is bipartite
    is_complete: cython.bint
    node: IntVec  # the vertex of each node: hubs first, then middles
    branch_from: IntVec  # the lower node of each branch
    branch_to: IntVec  # the higher
    path: IntVecs  # the edges of each branch; any further entries are stale

    def __init__(self, hub_count: i32) -> None:
        self.hub_count = hub_count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def reset(self, is_complete: cython.bint) -> status:
        self.is_complete = is_complete
        self.node.clear()
        self.branch_from.clear()
        self.branch_to.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_node(self, vertex: i32) -> status:
        """Add a node to the pattern, with its branches, which have no paths yet."""
        count: i32 = size(self.node)
        joined: i32 = count if self.is_complete else self.hub_count * (count >= self.hub_count)
        for other in range(joined):
            self.branch_from.push_back(other)
            self.branch_to.push_back(count)
            if self.path.size() < self.branch_to.size():
                self.path.resize(self.branch_to.size())
            self.path[size(self.branch_to) - 1].clear()
        self.node.push_back(vertex)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def load_origin(self, origin: cython.p_int) -> status:
        """Become the obstruction of a row, from its entry in `Rows.origins`."""
        self.reset(not origin[1])
        for i in range(origin[2]):
            self.add_node(origin[3 + i])
        at: i32 = 3 + origin[2]
        for branch in range(size(self.branch_to)):
            self.path[branch].assign(origin + at + 1, origin + at + 1 + origin[at])
            at += 1 + origin[at]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def touches(self, branch: i32, node: i32) -> cython.bint:
        return self.branch_from[branch] == node or self.branch_to[branch] == node

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def independent(self, a: i32, b: i32) -> cython.bint:
        return not (self.touches(a, self.branch_from[b]) or self.touches(a, self.branch_to[b]))


@cython.final
@cython.cclass
class _PathSearches:
    """The tables of the shortest-path searches of one move, with a *slot* for each moving branch.

    A table by slot and vertex has the index ``slot * vertex_count + vertex``, and likewise for
    edges. ``arrival`` and ``queued`` are not cleared: they hold only where this move has been.
    """

    moving: IntVec  # the branch in each slot
    price: vector[cython.float]  # by slot and edge: what the edge would add to the row's sum of x
    distance: vector[cython.float]  # by slot and vertex; -1 where the branch may not go
    arrival: IntVec  # by slot and vertex: the half-edge that the path comes by; -1 at its start
    queued: IntVec  # by slot and vertex: whether it waits to be scanned
    buckets: IntVecs  # by rounded distance: 4 * vertex + slot. Empty between moves.
    noise_scale: cython.float[4]  # this and the next by slot, for `Separator.perturbation`
    salt: cython.uint[4]

    def __init__(self, vertex_count: i32) -> None:
        self.arrival.resize(_MOST_BRANCHES_AT_A_NODE * vertex_count)
        self.queued.resize(self.arrival.size())
        self.buckets.resize(_BUCKETS)


@cython.final
@cython.cclass
class _Strategies:
    """Shares the work between strategies, by stride scheduling, after what each has found.

    A strategy's number is twice its level, plus 1 for a local search or 0 to vary a tight row.
    """

    spent: RealVec  # its recent work, at least 1
    gained: RealVec  # the recent violations that it found
    due: RealVec  # all its work, each piece divided by its share at the time

    def __init__(self, vertex_count: i32) -> None:
        levels: i32 = 1
        while _LEAST_SCANS << (2 * levels - 2) < 3 * vertex_count:
            levels += 1
        self.spent.assign(2 * levels, 1)
        self.gained.assign(2 * levels, 0)
        self.due.assign(2 * levels, 0)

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
    def record(self, strategy: i32, work: i64, violations: f64) -> cython.void:
        self.spent[strategy] += work
        self.gained[strategy] += violations
        self.due[strategy] += work / self.share(strategy)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def share(self, strategy: i32) -> f64:
        """Of the work. A strategy gets more the more it has found."""
        total: f64 = 1 / _UNREACHED
        for other in range(self.due.size()):
            total += self.gained[other] / self.spent[other]
        least: f64 = _LEAST_SHARE / (1 + (strategy >> 1))
        return least + self.gained[strategy] / self.spent[strategy] / total


@cython.final
@cython.cclass
class _FoundRows:
    """Rows as they are collected, with the fields of `Rows`."""

    start: IntVec
    columns: IntVec
    demand: IntVec
    origin_start: IntVec
    origins: IntVec

    def __init__(self) -> None:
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


@cython.final
@cython.cclass
class Separator:
    """Rows for a graph with one of its frames, whose edges come after the graph's own.

    Call `begin`, then `search` as often as wanted, then `rows`. Only ``strategies`` carries
    anything over to the next `begin`.

    A row is valid because *independent* branches, those with no node in common, never share a
    vertex: `set_prices` closes those vertices to every move. Prices only guide the search.
    """

    # Half-edge h leaves ends[h], on the edge h // 2. Those of v are halves[first[v]:first[v + 1]].
    vertex_count: i32
    edge_count: i32
    own_edges: i32  # how many are not the frame's
    frame: i32  # its index in `frames_of`
    ends: IntVec
    first: IntVec
    halves: IntVec
    neighbour: IntVec  # where each entry of `halves` leads

    # From `begin` on.
    x: vector[vector[_Entry]]  # by either edge of a pair; a pair's entries add up
    old_origins: IntVec  # of the tight rows
    old_starts: IntVec  # where those with this frame start in `old_origins`
    subdivisions: IntVecs  # the edges of each
    random: u64
    work = cython.declare(i64, visibility="readonly")
    strategies: _Strategies
    found: _FoundRows

    # The attempt at hand.
    pattern: _Pattern
    searches: _PathSearches
    cost: f64  # about the sum of x over the pattern's row; each move adds its change
    noise_level: f64
    most_scans: i32  # of one move
    violations: f64  # of its rows, squared, which is how much a row can raise the LP
    members: WordVec  # scratch space: an edge in the high 32 bits, and its branch in the low
    pairs: IntVec  # the columns from `list_pairs`; `start_at_a_claw` uses it as scratch space

    def __init__(self, graph: Kernel, frame: Frame, frame_number: i32) -> None:
        self.vertex_count, self.own_edges, self.frame = frame.size, len(graph.tails), frame_number
        self.pattern = _Pattern(3 if graph.pages == 2 or frame_number else 2)
        self.ends = edge_ends(graph)
        for v in edge_ends(frame):
            self.ends.push_back(v)
        self.edge_count = size(self.ends) // 2
        fill_buckets(self.vertex_count, self.ends, self.first, self.halves)
        for half in self.halves:
            self.neighbour.push_back(self.ends[half ^ 1])
        self.x.resize(self.edge_count)
        self.searches = _PathSearches(self.vertex_count)
        self.strategies, self.found = _Strategies(self.vertex_count), _FoundRows()

    @property
    def is_in_the_plane(self) -> bool:
        """Whether the patterns are K5 and K3,n, and not K4 and K2,n."""
        return self.pattern.hub_count == 3

    def begin(
        self, point: Point, origins: tuple[Ints, Ints], subdivisions: list[Ints], seed: u64
    ) -> None:
        """Take the point to separate, the origins of tight rows, and starts for the plane."""
        starts, flat = origins
        self.old_starts = to_vector(starts[flat[starts] == self.frame])
        self.old_origins = to_vector(flat)
        self.subdivisions.clear()
        for edges in subdivisions:
            self.subdivisions.push_back(to_vector(edges))
        columns = to_vector(point.columns)
        values = to_real_vector(point.values)
        for e in range(self.own_edges):
            self.x[e].clear()
        for i in range(size(columns)):
            self.raise_x(columns[i], values[i])
        self.strategies.fade()
        self.random, self.work = seed, 20 * size(columns)
        self.found = _FoundRows()

    def search(self, work: i64, most_rows: i32) -> bool:
        """Look for violated rows for a while. Return whether more are wanted."""
        work += self.work
        with cython.nogil:
            while self.work < work and size(self.found.demand) < most_rows:
                strategy: i32 = self.strategies.choose()
                before: i64 = self.work
                self.violations = 0
                self.attempt(strategy)
                self.strategies.record(strategy, self.work - before, self.violations)
        return size(self.found.demand) < most_rows

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def attempt(self, strategy: i32) -> status:
        """Make one try with this strategy. With no tight row to vary, search afresh."""
        self.work += 200
        self.most_scans = _LEAST_SCANS << (strategy & ~1)
        self.noise_level = _LEAST_NOISE + _NOISE_RANGE * random_unit(self.random)
        if not (strategy & 1 or self.old_starts.empty()):
            start: i32 = self.old_starts[random_below(self.random, size(self.old_starts))]
            self.pattern.load_origin(self.old_origins.data() + start)
            self.vary_tight_row()
        elif self.pattern.hub_count == 2 or random_unit(self.random) < _SHARE_OF_CLAWS:
            if self.start_at_a_claw():
                self.local_search()
        elif not self.subdivisions.empty():
            self.load_subdivision(
                self.subdivisions[random_below(self.random, self.subdivisions.size())]
            )
            self.local_search()

    def rows(self) -> Rows:
        return self.found.rows()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def raise_x(self, column: i32, value: f64) -> status:
        entry = cython.declare(_Entry)
        entry.edge, entry.value = column % self.own_edges, value
        self.x[column // self.own_edges].push_back(entry)
        entry.edge = column // self.own_edges
        self.x[column % self.own_edges].push_back(entry)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def start_at_a_claw(self) -> cython.bint:
        """Start a pattern from three edges at a random vertex. Return whether it could be drawn.

        Their far ends are the middles, or the other nodes of K4. Further hubs start on the centre
        with no paths, and get their own vertices and paths by a move.
        """
        centre: i32 = self.ends[random_below(self.random, size(self.ends))]
        if self.first[centre + 1] - self.first[centre] < 3:
            return False
        self.pairs.assign(
            self.halves.begin() + self.first[centre], self.halves.begin() + self.first[centre + 1]
        )
        shuffle(self.random, self.pairs)
        self.pattern.reset(self.pattern.hub_count == 2 and not random_below(self.random, 4))
        for _ in range(1 if self.pattern.is_complete else self.pattern.hub_count):
            self.pattern.add_node(centre)
        for i in range(3):
            branch: i32 = size(self.pattern.branch_to)
            self.pattern.add_node(self.ends[self.pairs[i] ^ 1])
            self.pattern.path[branch].push_back(self.pairs[i] >> 1)
        if not self.pattern.is_complete:
            return self.move_node(1) and (self.pattern.hub_count == 2 or self.move_node(2))
        # The first two moves draw the triangle. Each must keep off the ends of what is not drawn.
        return self.move_node(1) and self.move_node(2) and self.move_node(3)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def load_subdivision(self, edges: IntVec) -> status:
        """Read the pattern off a subdivision of K5 or K3,3.

        Its nodes are the vertices of degree above 2. Each path is followed from both ends:
        ``incident`` is the exclusive or of a vertex's edges, which at degree 2 turns one edge into
        the other.
        """
        degree = cython.declare(IntVec)
        incident = cython.declare(IntVec)
        degree.assign(self.vertex_count, 0)
        incident.assign(self.vertex_count, 0)
        for half in range(2 * size(edges)):
            v: i32 = self.ends[2 * edges[half >> 1] + (half & 1)]
            degree[v] += 1
            incident[v] ^= edges[half >> 1]
        origins = cython.declare(IntVec)
        targets = cython.declare(IntVec)
        paths = cython.declare(IntVecs)
        for half in range(2 * size(edges)):
            e: i32 = edges[half >> 1]
            v = self.ends[2 * e + (half & 1)]
            if degree[v] > 2:
                origins.push_back(v)
                paths.resize(origins.size())
                while paths.back().empty() or degree[v] == 2:
                    paths.back().push_back(e)
                    v ^= self.ends[2 * e] ^ self.ends[2 * e + 1]
                    e ^= incident[v]
                targets.push_back(v)
        self.pattern.reset(degree[origins[0]] == 4)
        number = cython.declare(IntVec)
        number.assign(self.vertex_count, -1)
        # The neighbours of one node, then those of one of them: in K3,3 these are the two sides.
        pick: i32 = random_below(self.random, size(origins))
        for side in range(2):
            v = targets[pick] if side else origins[pick]
            for i in range(size(origins)):
                if origins[i] == v and number[targets[i]] < 0:
                    number[targets[i]] = size(self.pattern.node)
                    self.pattern.add_node(targets[i])
        for branch in range(size(self.pattern.branch_to)):
            for i in range(size(origins)):
                if number[origins[i]] == self.pattern.branch_from[branch]:
                    if number[targets[i]] == self.pattern.branch_to[branch]:
                        self.pattern.path[branch] = paths[i]
        self.work += 2000

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def set_prices(self, branch: i32, slot: i32, stop: i32) -> i32:
        """Price the edges and close the vertices for a branch, given those before ``stop``.

        An edge costs the x of its pairs with the edges of the independent branches. Return how many
        of the graph's own edges those have.
        """
        price: cython.p_float = self.searches.price.data() + slot * self.edge_count
        distance: cython.p_float = self.searches.distance.data() + slot * self.vertex_count
        faced: i32 = 0
        for other in range(stop):
            if self.pattern.independent(branch, other):
                # No path undercuts a negative distance, so these vertices are never entered.
                distance[self.pattern.node[self.pattern.branch_from[other]]] = -1
                distance[self.pattern.node[self.pattern.branch_to[other]]] = -1
                for f in self.pattern.path[other]:
                    distance[self.ends[2 * f]] = distance[self.ends[2 * f + 1]] = -1
                    for entry in self.x[f]:
                        price[entry.edge] += entry.value
                    faced += f < self.own_edges
                    self.work += 15 + self.x[f].size()
        return faced

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def perturbation(self, slot: i32, e: i32) -> cython.float:
        """A small random price on every edge keeps rows short and searches varied.

        It is a hash, so it is the same whenever one move asks. Frame edges lengthen no row, and get
        less.
        """
        noise: cython.uint = (
            self.searches.salt[slot] * cython.cast(cython.uint, e * e + e + 1)
        ) >> 24
        return self.searches.noise_scale[slot] * cython.cast(
            i32, 128 + noise if e < self.own_edges else noise >> 2
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def move_node(self, node: i32) -> cython.bint:
        """Give a node a cheaper vertex and branches, if there are any. Return whether there are.

        The branches at one node are not independent of each other, so each is a shortest path of
        its own, from its other end. The best vertex has the least sum of their distances. It must
        beat the present paths, perturbation included; otherwise the obstruction stays as it is.
        """
        self.searches.moving.clear()
        for branch in range(size(self.pattern.branch_to)):
            if self.pattern.touches(branch, node):
                self.searches.moving.push_back(branch)
        slots: i32 = size(self.searches.moving)
        self.searches.price.assign(slots * self.edge_count, 0)
        self.searches.distance.assign(slots * self.vertex_count, _UNREACHED)
        self.work += 200 + slots * self.edge_count // 4
        # An edge lengthens the row by as many pairs as it faces, and its noise follows that.
        faced: f64 = 0
        for slot in range(slots):
            self.searches.noise_scale[slot] = 2 + self.set_prices(
                self.searches.moving[slot], slot, size(self.pattern.branch_to)
            )
            self.searches.salt[slot] = random_bits(self.random) | 1
            faced += self.searches.noise_scale[slot] / slots
        before: f64 = 0
        least: f64 = 0
        for slot in range(slots):
            unit: f64 = self.noise_level / (256 * faced)
            self.searches.noise_scale[slot] = self.searches.noise_scale[slot] * unit
            least += self.release_tail(slot, node)
            for e in self.pattern.path[self.searches.moving[slot]]:
                before += self.searches.price[slot * self.edge_count + e]
        best: i32 = self.cheapest_meeting(min(least, _UNREACHED / 2))
        if best < 0:
            return False
        self.pattern.node[node] = best
        self.cost -= before
        for slot in range(slots):
            branch = self.searches.moving[slot]
            self.pattern.path[branch].clear()
            half: i32 = self.searches.arrival[slot * self.vertex_count + best]
            while half >= 0:
                self.pattern.path[branch].push_back(half >> 1)
                self.cost += self.searches.price[slot * self.edge_count + (half >> 1)]
                half = self.searches.arrival[slot * self.vertex_count + self.ends[half]]
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def release_tail(self, slot: i32, node: i32) -> f64:
        """Start a branch's search some way back along its path. Return the price of that tail.

        The path before the tail is closed to the search, and entered in ``arrival``, so that
        tracing the new path back goes on through it. A branch with no path yet has an infinite
        price.
        """
        branch: i32 = self.searches.moving[slot]
        v: i32 = self.pattern.node[
            self.pattern.branch_from[branch] ^ self.pattern.branch_to[branch] ^ node
        ]
        self.orient_path(branch, v)
        base: i32 = slot * self.vertex_count
        tail: i32 = _SHORTEST_TAIL + random_below(self.random, self.most_scans // _SCANS_OF_A_STEP)
        total: f64 = _UNREACHED * self.pattern.path[branch].empty()
        self.searches.arrival[base + v] = -1
        for i in range(size(self.pattern.path[branch])):
            e: i32 = self.pattern.path[branch][i]
            if i + tail < size(self.pattern.path[branch]):
                half: i32 = 2 * e + (self.ends[2 * e] != v)
                self.searches.distance[base + v] = -1
                v = self.ends[half ^ 1]
                self.searches.arrival[base + v] = half
            else:
                price: cython.float = self.searches.price[slot * self.edge_count + e]
                total += price + self.perturbation(slot, e)
        if self.searches.distance[base + v] == _UNREACHED:
            self.searches.distance[base + v], self.searches.queued[base + v] = 0, 1
            self.searches.buckets[0].push_back(4 * v + slot)
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def orient_path(self, branch: i32, v: i32) -> cython.void:
        """Turn a path so that it starts at this end."""
        if not self.pattern.path[branch].empty():
            e: i32 = self.pattern.path[branch][0]
            if v != self.ends[2 * e] and v != self.ends[2 * e + 1]:
                reverse(self.pattern.path[branch].begin(), self.pattern.path[branch].end())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def cheapest_meeting(self, least: cython.float) -> i32:
        """Search for all moving branches at once, until they have met cheaply.

        Return the vertex, or -1 if none was found that costs less than ``least``. This is
        Dijkstra's algorithm with buckets, as in Dial's, and a vertex is scanned again if its
        distance falls. It stops early, and so may miss the best vertex. But all searches have
        reached the one it returns, and none has it closed.
        """
        slots: i32 = size(self.searches.moving)
        count: i32 = self.vertex_count
        density: cython.float = 1 / max(self.noise_level, _NARROWEST_BUCKET)
        reach: cython.float = _REACH_OF_TWO if slots == 2 else _REACH_OF_MORE
        best: i32 = -1
        last: i32 = 0
        scans: f64 = self.most_scans * (1 if least < _UNREACHED / 4 else _SCANS_OF_A_NEW_NODE)
        for bucket in range(_BUCKETS):
            if bucket > last:
                break
            i: i32 = 0
            while (
                i < size(self.searches.buckets[bucket])
                and bucket <= reach * least * density
                and scans > 0
            ):
                slot: i32 = self.searches.buckets[bucket][i] & 3
                v: i32 = self.searches.buckets[bucket][i] >> 2
                i += 1
                if not self.searches.queued[slot * count + v]:
                    continue
                self.searches.queued[slot * count + v] = 0
                total: cython.float = 0
                scans -= 1
                for other in range(slots):
                    far: cython.float = self.searches.distance[other * count + v]
                    total += far if far >= 0 else _UNREACHED
                if total < least:
                    best, least = v, total
                distance: cython.p_float = self.searches.distance.data() + slot * count
                price: cython.p_float = self.searches.price.data() + slot * self.edge_count
                for j in range(self.first[v], self.first[v + 1]):
                    w: i32 = self.neighbour[j]
                    e: i32 = self.halves[j] >> 1
                    far = distance[v] + price[e] + self.perturbation(slot, e)
                    if far < distance[w] and far < least:
                        distance[w], self.searches.arrival[slot * count + w] = far, self.halves[j]
                        self.searches.queued[slot * count + w] = 1
                        later: i32 = cython.cast(i32, min(far * density, _BUCKETS - 1))
                        later = max(later, bucket)
                        self.searches.buckets[later].push_back(4 * w + slot)
                        last = max(last, later)
                self.work += 30 + 10 * (self.first[v + 1] - self.first[v])
            self.searches.buckets[bucket].clear()
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def full_cost(self) -> f64:
        """The sum of x over the pattern's row, from each branch against those before it."""
        total: f64 = 0
        self.searches.distance.resize(self.vertex_count)
        for branch in range(1, size(self.pattern.branch_to)):
            self.searches.price.assign(self.edge_count, 0)
            self.set_prices(branch, 0, branch)
            for e in self.pattern.path[branch]:
                total += self.searches.price[e]
        self.work += size(self.pattern.branch_to) * self.edge_count // 8
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def list_pairs(self, node_count: i32) -> status:
        """Fill ``pairs``, sorted, with the row of the pattern's first nodes.

        With the members sorted by edge, the columns come out in rising order, unless an edge is on
        several branches. Then its columns are sorted again.
        """
        self.members.clear()
        e: i32
        for branch in range(size(self.pattern.branch_to)):
            for e in self.pattern.path[branch]:
                if e < self.own_edges and self.pattern.branch_to[branch] < node_count:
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
                if self.pattern.independent(
                    cython.cast(i32, self.members[i]), cython.cast(i32, self.members[j])
                ):
                    self.pairs.push_back(e * self.own_edges + (self.members[j] >> 32))
            if is_shared:
                sort(self.pairs.begin() + begin, self.pairs.end())
        self.work += 3 * count * count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_row(self, demand: i32, violation: f64, node_count: i32) -> status:
        """Add the row of the pattern's first nodes, with its origin, and raise x on some pairs."""
        self.found.origins.push_back(self.frame)
        self.found.origins.push_back(0 if self.pattern.is_complete else self.pattern.hub_count)
        self.found.origins.push_back(node_count)
        self.found.origins.insert(
            self.found.origins.end(),
            self.pattern.node.begin(),
            self.pattern.node.begin() + node_count,
        )
        for branch in range(size(self.pattern.branch_to)):
            if self.pattern.branch_to[branch] < node_count:
                self.orient_path(branch, self.pattern.node[self.pattern.branch_from[branch]])
                self.found.origins.push_back(size(self.pattern.path[branch]))
                for e in self.pattern.path[branch]:
                    self.found.origins.push_back(e)
        self.found.origin_start.push_back(size(self.found.origins))
        self.list_pairs(node_count)
        begin: i32 = size(self.found.columns)
        for column in self.pairs:
            # Where the total is odd, a pair that counts twice does not count.
            if (
                demand == 1
                and size(self.found.columns) > begin
                and self.found.columns.back() == column
            ):
                self.found.columns.pop_back()
            else:
                self.found.columns.push_back(column)
        self.found.start.push_back(size(self.found.columns))
        self.found.demand.push_back(demand)
        shares: i32 = min(_PAIRS_RAISED * demand, size(self.pairs))
        for _ in range(shares):
            column = self.pairs[random_below(self.random, size(self.pairs))]
            self.raise_x(column, _SHARE_COVERED * violation / shares)
        self.cost += violation
        self.violations += min(violation * violation, 1.0)
        self.work += 5 * size(self.pairs) + 500

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def vary_tight_row(self) -> status:
        """Move one node of a row that is tight. If that makes it cheaper, it is likely violated."""
        middles: i32 = (
            3 if self.pattern.is_complete else size(self.pattern.node) - self.pattern.hub_count
        )
        fixed: i32 = self.pattern.hub_count if middles > 3 else 0
        self.cost = 0
        self.move_node(fixed + random_below(self.random, size(self.pattern.node) - fixed))
        if self.cost < -_LEAST_VIOLATION:
            self.cost = self.full_cost()
            violation: f64 = _forced_crossings(middles) - self.cost
            if violation > _LEAST_VIOLATION:
                self.add_row(_forced_crossings(middles), violation, size(self.pattern.node))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def local_search(self) -> status:
        """Move random nodes until several moves in a row gain nothing.

        A violated row is added when a move fails to improve it. At the end, a bipartite pattern
        that is nearly violated is tried with more middles.
        """
        node: i32 = 0
        least: f64 = _UNREACHED
        idle: i32 = 0
        self.cost = self.full_cost()
        while idle < _PATIENCE:
            node = (node + 1 + random_below(self.random, size(self.pattern.node) - 1)) % size(
                self.pattern.node
            )
            previous: f64 = self.cost
            self.move_node(node)
            idle = 0 if self.cost < least - _LEAST_VIOLATION else idle + 1
            least = min(least, self.cost)
            if previous - _LEAST_VIOLATION < self.cost < 1 - _LEAST_VIOLATION:
                self.add_row(1, 1 - self.cost, size(self.pattern.node))
        if not self.pattern.is_complete and self.cost < 1.2 and self.hubs_have_room():
            self.add_middles()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def hubs_have_room(self) -> cython.bint:
        """Whether every hub has an edge for a fourth middle."""
        for hub in range(self.pattern.hub_count):
            if self.first[self.pattern.node[hub] + 1] - self.first[self.pattern.node[hub]] < 4:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_middles(self) -> status:
        """Add middles one by one, each at its cheapest vertex, and add the most violated row.

        No earlier node moves, so the first nodes are still an obstruction by themselves. Rows with
        four middles are not taken.
        """
        best_middles: i32 = 0
        best_violation: f64 = 0
        edges: i64 = 0
        for middles in range(4, self.vertex_count):
            self.pattern.add_node(self.pattern.node[0])
            if not self.move_node(size(self.pattern.node) - 1):
                break
            for branch in self.searches.moving:
                edges += size(self.pattern.path[branch])
            violation: f64 = _forced_crossings(middles) - self.cost
            if violation < -0.25 * middles or edges * edges > 4 * _MOST_ROW_LENGTH:
                break
            if middles > 4 and violation > best_violation + _LEAST_VIOLATION * middles:
                best_middles, best_violation = middles, violation
        if best_middles:
            node_count: i32 = self.pattern.hub_count + best_middles
            self.add_row(_forced_crossings(best_middles), best_violation, node_count)
