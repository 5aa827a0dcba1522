"""Stronger rows for one page, in which each edge may be passed by a path of its own.

On a circle, the chord ab crosses the chord cd just if an odd number of the edges of a path from a
to b do, provided that the path avoids c and d. Such an edge e in turn crosses cd just if it crosses
an odd number of the edges of a path from c to d that avoids the ends of e. That *detour* may be a
different one for each e. Among the chords of a K4 or K2,3 an odd number of pairs cross, so the
pairs of edges that stand for them make a row.

The search takes the nodes of a tight row, moves one, and finds the cheapest paths and detours.
"""

from itertools import combinations, product

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    IntVecs,
    edge_ends,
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
    u64,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, weighted_neighbours
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.proximal import Proximal
from nx_almosttree._solvers.crossings.rows import Fixings, Point, Rows
from nx_almosttree._solvers.crossings.separation import ObstructionRows

_FORBIDDEN = cython.declare(cython.float, 1e9)
_LEAST_VIOLATION = cython.declare(cython.float, 0.005)
_PERTURBATION = cython.declare(cython.float, 0.003)  # on each pair, at random: it keeps rows short
_MOST_PRICE = cython.declare(cython.float, 1.12)  # of a row with its perturbation, to be violated
_REACH = cython.declare(cython.float, 0.65)  # the most that a moving node pays for two chords
_SHARE_COVERED = cython.declare(cython.float, 0.5)
_SHARE_OF_DETOURS = 0.85
_WORK_OF_A_SEARCH = 2000  # at least
_MOST_WORK = 40_000_000  # of one search, which does not look at the clock
_MOST_TABLE_WORK = 6_000_000  # its entries, times the edges per vertex
_MOST_NODES = 5  # K2,3; larger patterns force more than a parity
# A row's origin is this, the number of its nodes, and the nodes. Its label is -1.
_HEADING = Rows.from_outside([([], 1, -1)]).origins


def can_take_detours(graph: Kernel) -> bool:
    """Under constraints the rows are valid too, but it is the frames that decide the bound."""
    is_plain = graph.pages == 1 and graph.constraints is None
    return is_plain and _table_entries(graph) * len(graph.tails) <= _MOST_TABLE_WORK * graph.size


class RowsWithDetours:
    """A `Separate` that spends most of its work on detours, and the rest on obstructions."""

    def __init__(self, model: Columns, fixings: Fixings) -> None:
        self.obstructions, self.detours = ObstructionRows(model, fixings), Detours(model.graph)

    def __call__(
        self, program: Proximal, point: Point, work: int, seed: int, clock: Clock
    ) -> tuple[list[Rows], int]:
        share = min(int(_SHARE_OF_DETOURS * work), _MOST_WORK)
        rows, work_done = self.obstructions(program, point, work - share, seed, clock)
        rows.append(
            self.detours.find_rows(
                point, program.sample_origins(1 + share // _WORK_OF_A_SEARCH), share, seed
            )
        )
        return rows, work_done + self.detours.work


def _table_entries(graph: Kernel) -> int:
    return graph.size * (graph.size + 1) // 2 * len(graph.tails)


def _pairs_of_chords(branches: list[tuple[int, int]]) -> list[int]:
    pairs = [one + other for one, other in combinations(branches, 2)]
    return [node for nodes in pairs if len(set(nodes)) == 4 for node in nodes]


def _elimination(graph: Kernel) -> list[list[int]]:
    """Take out vertices of least degree, joining their neighbours. List each with those."""
    near = dict(enumerate(map(set, weighted_neighbours(graph))))
    steps = []
    while near:
        v = min(zip(map(len, near.values()), near, strict=True))[1]
        left = near.pop(v)
        for u in left:
            near[u] = (near[u] | left) - {u, v}
        steps.append([v, *sorted(left)])
    return steps


@cython.final
@cython.cclass
class Detours:
    """Separates rows with detours. Each call of `find_rows` stands alone.

    The prices only guide the search. A row is valid because its nodes are different vertices, and
    because no detour of an edge touches that edge's ends: such steps have a forbidding price.
    """

    vertex_count: i32
    edge_count: i32
    # Half-edge h leaves ends[h], on the edge h // 2. Those of v are halves[first[v]:first[v + 1]].
    ends: IntVec
    first: IntVec
    halves: IntVec
    elimination: IntVecs  # each step: the vertex, then its neighbours at that time
    chords: IntVecs  # for K4 and K2,3: four nodes for each pair of chords that can cross
    random: u64
    work = cython.declare(i64, visibility="readonly")

    x: vector[cython.float]  # the fractional solution, as a symmetric matrix
    price: vector[cython.float]  # the same, perturbed, as it was when the table was made
    table: vector[cython.float]  # by two vertices and an edge, the price of the cheapest detour

    # Of the latest `shortest_paths`, by vertex.
    distance: vector[cython.float]  # with one more entry, for a target that is never reached
    arrival: IntVec  # the half-edge that a shortest path comes by
    queue: IntVec
    is_queued: IntVec  # all 0 between searches

    # The row at hand.
    node: IntVec  # the vertex of each node: four for K4, five for K2,3
    total_distance: vector[cython.float]  # by vertex: the price of moving a node there
    path: IntVec  # the edges that stand for one chord
    pairs: IntVec  # its columns

    # The rows of this call, as in `Rows`.
    row_start: IntVec
    row_columns: IntVec
    origin_start: IntVec
    origins: IntVec

    def __init__(self, graph: Kernel) -> None:
        self.vertex_count, self.edge_count = graph.size, len(graph.tails)
        self.ends = edge_ends(graph)
        fill_buckets(self.vertex_count, self.ends, self.first, self.halves)
        self.elimination = _elimination(graph)
        self.chords = [
            _pairs_of_chords(list(combinations(range(4), 2))),
            _pairs_of_chords(list(product(range(2), range(2, 5)))),
        ]
        self.table.resize(_table_entries(graph))
        self.arrival.resize(self.vertex_count)
        self.is_queued.resize(self.vertex_count)

    def find_rows(self, point: Point, origins: tuple[Ints, Ints], work: i64, seed: u64) -> Rows:
        """Return rows that the point violates, found near the rows with these origins."""
        columns = to_vector(point.columns)
        values = to_real_vector(point.values)
        starts, listed = origins
        is_mine = (listed[starts] == _HEADING[0]) & (listed[starts + 1] == _HEADING[1])
        starts = starts[is_mine | (listed[starts] == 0)]  # frame 0 is none
        known = to_vector(starts[listed[starts + 2] <= _MOST_NODES])
        old_origins = to_vector(listed)
        self.random, self.work = seed, 0
        self.row_start.assign(1, 0)
        self.row_columns.clear()
        self.origin_start.assign(1, 0)
        self.origins.clear()
        heading = to_vector(_HEADING)
        with cython.nogil:
            self.x.assign(self.edge_count * self.edge_count, 0)
            for i in range(size(columns)):
                self.raise_x(columns[i], values[i])
            self.set_prices()
            self.fill_table()
            work += self.work
            while self.work < work and not known.empty():
                origin: cython.p_int = old_origins.data()
                origin += known[random_below(self.random, size(known))]
                self.node.assign(origin + 3, origin + 3 + origin[2])
                self.move_node(random_below(self.random, size(self.node)))
                if self.list_pairs() and self.add_row_if_violated():
                    self.origins.insert(self.origins.end(), heading.begin(), heading.end())
                    self.origins.push_back(size(self.node))
                    self.origins.insert(self.origins.end(), self.node.begin(), self.node.end())
                    self.origin_start.push_back(size(self.origins))
        ones = to_array(IntVec(size(self.row_start) - 1, 1))
        return Rows(
            to_array(self.row_start),
            to_array(self.row_columns),
            ones,
            ones,
            to_array(self.origin_start),
            to_array(self.origins),
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def raise_x(self, column: i32, amount: cython.float) -> cython.void:
        self.x[column] += amount
        self.x[column % self.edge_count * self.edge_count + column // self.edge_count] += amount

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def detours(self, c: i32, d: i32) -> cython.p_float:
        """For each edge, the price of its cheapest detour from c to d."""
        c, d = max(c, d), min(c, d)
        return self.table.data() + (c * (c + 1) // 2 + d) * self.edge_count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def set_prices(self) -> status:
        """Perturb x, and forbid the pairs of edges that share an end."""
        self.price = self.x
        count: i32 = self.edge_count
        for e in range(count):
            for f in range(e):
                self.price[e * count + f] += _PERTURBATION * (0.5 + random_unit(self.random))
                self.price[f * count + e] = self.price[e * count + f]
        for half in self.halves:
            v: i32 = self.ends[half]
            for i in range(self.first[v], self.first[v + 1]):
                self.price[(half >> 1) * count + (self.halves[i] >> 1)] = _FORBIDDEN
        self.work += 3 * count * count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def fill_table(self) -> status:
        """All shortest paths, for all edges at once, down the elimination and up again.

        Going down, the neighbours of each vertex are joined through it, which keeps the distances
        among the vertices that are left. Going up, a shortest path from a vertex to a later one
        goes through one of those neighbours, whose own distances to later vertices are already
        final.
        """
        count: i32 = self.edge_count
        self.table.assign(self.table.size(), _FORBIDDEN)
        for f in range(count):
            direct: cython.p_float = self.detours(self.ends[2 * f], self.ends[2 * f + 1])
            for e in range(count):
                direct[e] = self.price[f * count + e]
        for turn in range(self.vertex_count):
            step: cython.pointer[IntVec] = cython.address(self.elimination[turn])
            direct = self.detours(step[0][0], step[0][0])
            for e in range(count):
                direct[e] = 0
            for i in range(1, size(step[0])):
                for j in range(1, i):
                    self.relax(step[0][i], step[0][0], step[0][j])
        for turn in range(self.vertex_count - 1, -1, -1):
            step = cython.address(self.elimination[turn])
            for later in range(turn + 1, self.vertex_count):
                for i in range(1, size(step[0])):
                    if step[0][i] != self.elimination[later][0]:
                        self.relax(step[0][0], step[0][i], self.elimination[later][0])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def relax(self, c: i32, via: i32, d: i32) -> cython.void:
        whole: cython.p_float = self.detours(c, d)
        one: cython.p_float = self.detours(c, via)
        other: cython.p_float = self.detours(via, d)
        for e in range(self.edge_count):
            whole[e] = min(whole[e], one[e] + other[e])
        self.work += 10 + self.edge_count // 2

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def shortest_paths(self, a: i32, b: i32, price: cython.p_float, most: cython.float) -> status:
        """Find the paths from a that cost less than ``most``, and than the one to b, if any.

        This is Bellman-Ford with a queue. For no target, b is ``vertex_count``.
        """
        self.distance.assign(self.vertex_count + 1, most)
        distance: cython.p_float = self.distance.data()
        distance[a], self.arrival[a] = 0, -1
        self.queue.assign(1, a)
        done: i32 = 0
        while done < size(self.queue):
            v: i32 = self.queue[done]
            self.is_queued[v] = 0
            done += 1
            for i in range(self.first[v], self.first[v + 1]):
                w: i32 = self.ends[self.halves[i] ^ 1]
                through: cython.float = distance[v] + price[self.halves[i] >> 1]
                if through < min(distance[w], distance[b]):
                    distance[w], self.arrival[w] = through, self.halves[i]
                    if not self.is_queued[w]:
                        self.is_queued[w] = 1
                        self.queue.push_back(w)
        self.work += 100 + 40 * done

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def move_node(self, node: i32) -> status:
        """Move a node to the vertex, not another node's, where its chords seem cheapest."""
        self.total_distance.assign(self.vertex_count, 0)
        chords: cython.pointer[IntVec] = cython.address(self.chords[size(self.node) - 4])
        for i in range(size(chords[0])):
            if chords[0][i] == node:  # i ^ 1 is its chord's other end; i ^ 2, i ^ 3 the other chord
                price = self.detours(self.node[chords[0][i ^ 2]], self.node[chords[0][i ^ 3]])
                self.shortest_paths(self.node[chords[0][i ^ 1]], self.vertex_count, price, _REACH)
                for v in range(self.vertex_count):
                    self.total_distance[v] += self.distance[v] if self.distance[v] < _REACH else 1
        for other in range(size(self.node)):
            if other != node:
                self.total_distance[self.node[other]] = _FORBIDDEN
        for v in range(self.vertex_count):
            if self.total_distance[v] < self.total_distance[self.node[node]]:
                self.node[node] = v

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def list_pairs(self) -> cython.bint:
        """Fill ``pairs`` with a cheap row on these nodes. Return False if it is far too dear.

        For each two chords that can cross, one becomes a shortest path, on which an edge is as long
        as its detour for the other chord.
        """
        self.pairs.clear()
        room: cython.float = _MOST_PRICE
        chords: cython.pointer[IntVec] = cython.address(self.chords[size(self.node) - 4])
        for pair in range(0, size(chords[0]), 4):
            least: cython.float = room
            passed: i32 = -1
            for i in range(pair, pair + 4, 2):  # either chord may be the one with detours
                b: i32 = self.node[chords[0][i ^ 1]]
                price = self.detours(self.node[chords[0][i ^ 2]], self.node[chords[0][i ^ 3]])
                self.shortest_paths(self.node[chords[0][i]], b, price, least)
                if self.distance[b] < least:
                    least, passed = self.distance[b], i ^ 2
                    self.path.clear()
                    while self.arrival[b] >= 0:
                        self.path.push_back(self.arrival[b] >> 1)
                        b = self.ends[self.arrival[b]]
            if passed < 0:
                return False
            room -= least
            for e in self.path:
                self.add_detour(e, self.node[chords[0][passed]], self.node[chords[0][passed ^ 1]])
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_detour(self, e: i32, c: i32, d: i32) -> status:
        """Add the pairs of e with its detour from c to d.

        The perturbation makes every price positive, so each step comes closer to d.
        """
        while c != d:
            best: i32 = -1
            least: cython.float = _FORBIDDEN
            for i in range(self.first[c], self.first[c + 1]):
                half: i32 = self.halves[i]
                price: cython.float = self.price[e * self.edge_count + (half >> 1)]
                price += self.detours(self.ends[half ^ 1], d)[e]
                if price < least:
                    best, least = half, price
            self.pairs.push_back(min(e, best >> 1) * self.edge_count + max(e, best >> 1))
            c = self.ends[best ^ 1]
            self.work += 50

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def add_row_if_violated(self) -> cython.bint:
        """Return whether it is. If so, raise x on its pairs, so that the next rows differ."""
        sort(self.pairs.begin(), self.pairs.end())
        kept: i32 = 0
        for i in range(size(self.pairs)):
            if kept and self.pairs[kept - 1] == self.pairs[i]:  # only the parity counts
                kept -= 1
            else:
                self.pairs[kept] = self.pairs[i]
                kept += 1
        self.pairs.resize(kept)
        violation: cython.float = 1
        for column in self.pairs:
            violation -= self.x[column]
        self.work += 20 * kept
        if violation < _LEAST_VIOLATION:
            return False
        for column in self.pairs:
            self.raise_x(column, _SHARE_COVERED * violation / kept)
        self.row_columns.insert(self.row_columns.end(), self.pairs.begin(), self.pairs.end())
        self.row_start.push_back(size(self.row_columns))
        return True
