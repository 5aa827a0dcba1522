"""Move one node of each of 32 patterns to a cheaper vertex, with new paths for its branches.

The branches at one node are not independent of each other, so each is a shortest path of its own,
from its other end. The best vertex has the least sum of their distances. Every pattern has a lane
of the vector instructions, and all search the same *region*, a ball in the graph. So a move costs
no more in a large graph than in a small one.

A pattern stays an obstruction: the vertices of the branches that a branch faces are closed to its
search, and so are those of the part of its own path that stays. Prices only guide the search.
"""
# mypy cannot read node_moves.pxd, where the fields are. Cython checks them.
# mypy: disable-error-code="attr-defined, has-type, name-defined"
# ruff: noqa: F821

import cython
from cython.cimports.libc.string import memcpy
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    edge_ends,
    f64,
    fill_buckets,
    i32,
    i64,
    random_below,
    random_bits,
    size,
    status,
    u64,
)
from cython.cimports.nx_almosttree._solvers.crossings import lanes
from cython.cimports.nx_almosttree._solvers.crossings.lanes import (
    CLOSED,
    LANES,
    NO_PATH,
    Lanes,
    RegionArc,
)
from cython.cimports.nx_almosttree._solvers.crossings.patterns import (
    Pattern,
    are_independent,
    orient_path,
    touches,
)
from cython.cimports.nx_almosttree._solvers.crossings.prices import PRICE_OF_ONE, Prices

from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.frames import Frame

_MOST_SLOTS = cython.declare(i32, 4)  # the branches at a node of K5
# Of Bellman and Ford: towards the centre, away from it, and again. Winding paths are missed.
_PASSES = cython.declare(i32, 4)
# Noise on the prices keeps rows short and varied: at least this, and up to 15 more.
_LEAST_NOISE = cython.declare(i32, 13)
_SPARE_NOISE = cython.declare(i32, 64)


@cython.cclass
class NodeMoves:
    """For a graph with one of its frames, whose edges come after the graph's own.

    Choose a region, fill in ``moves``, and `run`. A region must have under 2**15 vertices.
    """

    def __init__(self, graph: Kernel, frame: Frame) -> None:
        self.ends = edge_ends(graph)
        for v in edge_ends(frame):
            self.ends.push_back(v)
        fill_buckets(frame.size, self.ends, self.first, self.halves)
        self.prices = Prices()
        self.local_vertex.assign(frame.size, -1)
        self.local_edge.assign(size(self.ends) // 2, 0)
        self.moves.resize(LANES)

    def choose_region(self, centre: i32, most_vertices: i32) -> status:
        for v in self.vertices:
            self.local_vertex[v] = -1
        for e in self.edges:
            self.local_edge[e] = 0
        self.vertices.assign(1, centre)
        self.local_vertex[centre] = 0
        self.edges.assign(1, 0)
        self.first_arc.assign(1, 0)
        self.arcs.clear()
        arc = cython.declare(RegionArc)
        done: i32 = 0
        while done < size(self.vertices):
            v = self.vertices[done]
            for i in range(self.first[v], self.first[v + 1]):
                w: i32 = self.ends[self.halves[i] ^ 1]
                e = self.halves[i] >> 1
                if self.local_vertex[w] < 0 and size(self.vertices) < most_vertices:
                    self.local_vertex[w] = size(self.vertices)
                    self.vertices.push_back(w)
                if self.local_vertex[w] > done:
                    self.local_edge[e] = size(self.edges)
                    self.edges.push_back(e)
                if self.local_vertex[w] >= 0:
                    arc.vertex, arc.edge = self.local_vertex[w], self.local_edge[e]
                    self.arcs.push_back(arc)
            self.first_arc.push_back(self.arcs.size())
            self.work += 10 + 10 * (self.first[v + 1] - self.first[v])
            done += 1
        self.length.resize(_MOST_SLOTS * self.edges.size())
        self.distance.resize(_MOST_SLOTS * self.vertices.size())
        known: i32 = self.noise.size()
        self.noise.resize(max(known, size(self.edges) + _SPARE_NOISE))
        for i in range(known, cython.cast(i32, self.noise.size())):
            for lane in range(0, LANES, 16):
                bits: u64 = random_bits(self.random)
                for k in range(16):
                    self.noise[i].lane[lane + k] = _LEAST_NOISE + (bits >> 4 * k & 15)

    def run(self) -> status:
        """A node moves just if that beats its present paths, noise included."""
        count: i32 = size(self.vertices)
        slots: i32 = 0
        least = cython.declare(Lanes)
        meeting = cython.declare(Lanes)
        for lane in range(LANES):
            self.assign_slots(cython.address(self.moves[lane]))
            slots = max(slots, self.moves[lane].slots)
            least.lane[lane], meeting.lane[lane] = 0, -1
        for slot in range(slots):
            self.reset_searches(slot)
            for lane in range(LANES):
                if slot < self.moves[lane].slots:
                    self.set_lengths(lane, slot)
                    old_length: i32 = least.lane[lane] + self.set_source(lane, slot)
                    least.lane[lane] = min(old_length, cython.cast(i32, NO_PATH))
            lanes.relax(
                self.distances(slot),
                self.lengths(slot),
                self.first_arc.data(),
                self.arcs.data(),
                count,
                _PASSES,
            )
        lanes.meet(
            self.distance.data(), slots, count, cython.address(least), cython.address(meeting)
        )
        of_a_slot: i64 = (
            _PASSES * (self.first_arc.back() + 8 * count) + 3 * size(self.edges) + 6 * count
        )
        for lane in range(LANES):
            move: cython.pointer[Move] = cython.address(self.moves[lane])
            move.has_moved, move.change = meeting.lane[lane] >= 0, 0
            if move.has_moved:
                self.take_paths(lane, meeting.lane[lane])
            move.work += 400 + slots * of_a_slot // LANES
            self.work += move.work

    def assign_slots(self, move: cython.pointer[Move]) -> cython.void:
        pattern: cython.pointer[Pattern] = cython.address(move.pattern)
        move.slots = move.old_price = move.work = 0
        for branch in range(size(pattern.branch_to)):
            if touches(pattern, branch, move.node):
                move.branch[move.slots] = branch
                move.slots += 1

    def reset_searches(self, slot: i32) -> cython.void:
        """Start each length at its noise. A lane that has no such slot gets distances of 0."""
        start = cython.declare(Lanes)
        for lane in range(LANES):
            start.lane[lane] = NO_PATH if slot < self.moves[lane].slots else 0
        self.noise_offset[slot] = random_below(self.random, self.noise.size() - size(self.edges))
        noise: cython.pointer[Lanes] = self.noise.data() + self.noise_offset[slot]
        memcpy(self.lengths(slot), noise, self.edges.size() * cython.sizeof(Lanes))
        lanes.fill_lanes(self.distances(slot), cython.address(start), size(self.vertices))

    def set_lengths(self, lane: i32, slot: i32) -> status:
        """Close the vertices of the branches that this one faces, and add their edges' prices."""
        move: cython.pointer[Move] = cython.address(self.moves[lane])
        pattern: cython.pointer[Pattern] = cython.address(move.pattern)
        self.scratch.clear()
        for other in range(size(pattern.branch_to)):
            if are_independent(pattern, move.branch[slot], other):
                self.close(pattern.node[pattern.branch_from[other]], lane, slot)
                self.close(pattern.node[pattern.branch_to[other]], lane, slot)
                for i in range(size(pattern.path[other])):
                    f: i32 = pattern.path[other][i]
                    self.close(self.ends[2 * f], lane, slot)
                    self.close(self.ends[2 * f + 1], lane, slot)
                    if f < self.prices.point.edge_count:
                        self.scratch.push_back(f)
                move.work += 25 * size(pattern.path[other])
        before: i64 = self.prices.work
        self.prices.add_to_lane(
            cython.address(self.scratch),
            self.lengths(slot),
            lane,
            cython.address(self.edges),
            cython.address(self.local_edge),
        )
        move.work += self.prices.work - before
        self.prices.work = before

    def close(self, v: i32, lane: i32, slot: i32) -> cython.void:
        if self.local_vertex[v] >= 0:
            self.distances(slot)[self.local_vertex[v]].lane[lane] = CLOSED

    def price(self, lane: i32, slot: i32, edge: i32) -> i32:
        """The length of an edge of the region, without its noise."""
        noise: i32 = self.noise[self.noise_offset[slot] + edge].lane[lane]
        return self.lengths(slot)[edge].lane[lane] - noise

    def set_source(self, lane: i32, slot: i32) -> i32:
        """Start where the old path last enters the region, and return its length from there.

        The distances along it are entered too, which saves passes. A branch with no path yet has
        the length `NO_PATH`. With no source, no vertex is reached, and so the node stays.
        """
        move: cython.pointer[Move] = cython.address(self.moves[lane])
        pattern: cython.pointer[Pattern] = cython.address(move.pattern)
        branch: i32 = move.branch[slot]
        v: i32 = pattern.node[pattern.branch_from[branch] ^ pattern.branch_to[branch] ^ move.node]
        orient_path(pattern, branch, v, self.ends.data())
        path: cython.p_int = pattern.path[branch].data()
        count: i32 = size(pattern.path[branch])
        kept: i32 = count
        while kept and self.local_edge[path[kept - 1]]:
            kept -= 1
        for i in range(kept):
            self.close(v, lane, slot)
            v ^= self.ends[2 * path[i]] ^ self.ends[2 * path[i] + 1]
        move.kept[slot], move.source[slot] = kept, self.local_vertex[v]
        move.work += 30 + 10 * count
        total: i32 = 0
        for i in range(kept, count + 1 if self.local_vertex[v] >= 0 else 0):
            distance: cython.p_short = self.distances(slot)[self.local_vertex[v]].lane + lane
            if distance[0] == CLOSED:
                return NO_PATH
            distance[0] = total
            if i < count:
                edge: i32 = self.local_edge[path[i]]
                total = min(total + self.lengths(slot)[edge].lane[lane], cython.cast(i32, NO_PATH))
                move.old_price += self.price(lane, slot, edge)
                v ^= self.ends[2 * path[i]] ^ self.ends[2 * path[i] + 1]
        return total if count else NO_PATH

    def take_paths(self, lane: i32, meeting: i32) -> status:
        """Move the node to the meeting, and trace each path back from there to its source.

        A distance below `NO_PATH` came by some arc, whose tail can only have come nearer since. So
        each vertex has such an arc. Lengths are positive, so the path is simple.
        """
        move: cython.pointer[Move] = cython.address(self.moves[lane])
        new_price: i32 = 0
        move.pattern.node[move.node] = self.vertices[meeting]
        for slot in range(move.slots):
            distance: cython.pointer[Lanes] = self.distances(slot)
            length: cython.pointer[Lanes] = self.lengths(slot)
            self.scratch.clear()
            v: i32 = meeting
            while v != move.source[slot]:
                arc: cython.pointer[RegionArc] = self.arcs.data() + self.first_arc[v]
                here: i32 = distance[v].lane[lane]
                while (distance[arc.vertex].lane[lane] & NO_PATH) + length[arc.edge].lane[
                    lane
                ] > here:
                    arc += 1
                    move.work += 2
                new_price += self.price(lane, slot, arc.edge)
                self.scratch.push_back(self.edges[arc.edge])
                v = arc.vertex
            path: cython.pointer[IntVec] = cython.address(move.pattern.path[move.branch[slot]])
            path.resize(move.kept[slot])
            path.insert(path.end(), self.scratch.rbegin(), self.scratch.rend())
            move.work += 15 * size(self.scratch)
        move.change = cython.cast(f64, new_price - move.old_price) / PRICE_OF_ONE
