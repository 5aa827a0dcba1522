"""Simulated annealing in the plane: take a vertex out with its edges, and insert it again.

A drawing is held as its *planarization*, the plane graph with a vertex at each crossing.
An edge that is inserted follows a shortest path in the dual graph, from face to face. The vertex
goes to a face drawn from the Boltzmann distribution on the sum of these distances.
"""

from typing import NamedTuple

import cython
from cython.cimports.libc.math import log
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    LongVec,
    edge_ends,
    f64,
    fill_buckets,
    i32,
    i64,
    random_below,
    random_unit,
    shuffle,
    size,
    status,
    to_array,
    to_vector,
    u64,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel

_FAR = cython.declare(i64, 1 << 60)
_NOWHERE = cython.declare(i32, -2)  # as the target of a search
# A face that costs so many temperatures more than the vertex did is not looked at.
_MOST_RISE = cython.declare(f64, 5)
_LEAST_TEMPERATURE = cython.declare(f64, 0.01)  # it only breaks ties

# Of an edge's piece between two crossings. `label` is the graph's half-edge that runs the same way,
# or -1 if the piece is not in use. `vertex` is where it starts, or -1 at a crossing.
_Half = cython.struct(after=i32, before=i32, label=i32, vertex=i32)
_Visit = cython.struct(half=i32, distance=i64)


class Planarization(NamedTuple):
    """Each array is by half-edge, as in `Reinsertion`."""

    cost: int
    after: Ints
    label: Ints
    vertex: Ints


@cython.final
@cython.cclass
class Reinsertion:
    """Draws a biconnected multigraph with no vertex of degree 2.

    Half-edges h and h ^ 1 make a piece, and ``after`` and ``before`` are a ring at each vertex and
    crossing. A half-edge also names the corner before it, and the face at that corner. The next
    half-edge of that face is ``after`` h ^ 1. What is drawn is always connected.
    """

    # The graph. Its half-edge h leaves ends[h]. Those of v are own[first[v]:first[v + 1]].
    ends: IntVec
    weight: IntVec
    first: IntVec
    own: IntVec
    random: u64

    halves: vector[_Half]
    unused: IntVec  # the even halves of pieces that were erased
    piece_of: IntVec  # by the graph's half-edge, the half that starts it; -1 if it is not drawn
    cost: i64
    best_halves: vector[_Half]
    best_cost: i64

    # The latest search, by half. A distance is that of the half's face, if `reached_in` is current.
    searches: i64
    reached_in: LongVec
    distance: LongVec
    queue: vector[_Visit]
    faces: IntVec  # those that it reached, each by one of its halves

    # Of one insertion.
    incoming: IntVec  # the graph's half-edges from the vertex to those that are drawn
    candidates: IntVec  # the faces that it may go to
    total: LongVec  # by candidate, what the edges cost that have been searched for
    route: IntVec  # the halves that an edge is to cross

    def __init__(self, graph: Kernel, seed: int) -> None:
        self.ends, self.weight, self.random = edge_ends(graph), to_vector(graph.weights), seed
        fill_buckets(graph.size, self.ends, self.first, self.own)

    def draw_greedily(self) -> None:
        """Start afresh from a random edge, and insert random neighbours of what is drawn."""
        frontier = cython.declare(IntVec)
        with cython.nogil:
            self.halves.clear()
            self.unused.clear()
            self.piece_of.assign(size(self.ends), -1)
            self.cost = 0
            label: i32 = random_below(self.random, size(self.ends))
            half: i32 = self.new_piece(label)
            self.attach(half, -1, self.ends[label])
            self.attach(half ^ 1, -1, self.ends[label ^ 1])
            for side in range(2):
                v: i32 = self.ends[label ^ side]
                for i in range(self.first[v], self.first[v + 1]):
                    frontier.push_back(self.own[i])
            while not frontier.empty():
                pick: i32 = random_below(self.random, size(frontier))
                label, frontier[pick] = frontier[pick], frontier.back()
                frontier.pop_back()
                v = self.ends[label ^ 1]
                if self.corner_of(v) < 0:
                    self.insert(v, _FAR, 0)
                    for i in range(self.first[v], self.first[v + 1]):
                        frontier.push_back(self.own[i])
                elif self.piece_of[label] < 0:  # it is parallel to the first edge
                    self.draw_edge(label)
            self.best_halves, self.best_cost = self.halves, self.cost

    def run(self, moves: i32, temperature: f64) -> None:
        with cython.nogil:
            for _ in range(moves):
                v: i32 = random_below(self.random, size(self.first) - 1)
                before: i64 = self.cost
                for i in range(self.first[v], self.first[v + 1]):
                    self.erase_edge(self.own[i])
                most: i64 = before - self.cost + cython.cast(i64, _MOST_RISE * temperature)
                self.insert(v, most, temperature)
                if self.cost <= self.best_cost:
                    self.best_halves, self.best_cost = self.halves, self.cost

    def best(self) -> Planarization:
        """The latest of the cheapest drawings since the start."""
        after = cython.declare(IntVec)
        label = cython.declare(IntVec)
        vertex = cython.declare(IntVec)
        for half in self.best_halves:
            after.push_back(half.after if half.label >= 0 else -1)
            label.push_back(half.label)
            vertex.push_back(half.vertex)
        return Planarization(self.best_cost, to_array(after), to_array(label), to_array(vertex))

    def resume(self, drawing: Planarization) -> None:
        after, label, vertex = to_vector(drawing[1]), to_vector(drawing[2]), to_vector(drawing[3])
        self.cost = drawing.cost
        self.halves.resize(size(after))
        self.unused.clear()
        self.piece_of.resize(size(self.ends))
        for h in range(size(after)):
            self.halves[h].after, self.halves[h].label = after[h], label[h]
            self.halves[h].vertex = vertex[h]
            if label[h] >= 0:
                self.halves[after[h]].before = h
                if vertex[h] >= 0:
                    self.piece_of[label[h]] = h
            elif h % 2 == 0:
                self.unused.push_back(h)
        self.best_halves, self.best_cost = self.halves, self.cost

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def insert(self, v: i32, most_cost: i64, temperature: f64) -> status:
        """Draw v and its edges to the drawn vertices. Some face must cost at most ``most_cost``.

        The edges are then drawn one by one. They need not cross each other, since two paths from
        one face can be uncrossed, so this costs no more than the face did.
        """
        self.incoming.clear()
        for i in range(self.first[v], self.first[v + 1]):
            if self.corner_of(self.ends[self.own[i] ^ 1]) >= 0:
                self.incoming.push_back(self.own[i])
        shuffle(self.random, self.incoming)
        least: i64 = 0
        for i in range(size(self.incoming)):
            weight: i64 = self.weight[self.incoming[i] >> 1]
            self.search(self.ends[self.incoming[i] ^ 1], (most_cost - least) // weight, _NOWHERE)
            if i == 0:
                self.candidates = self.faces
                self.total.assign(self.faces.size(), 0)
            least = self.add_distances(weight, most_cost)
        best: i32 = -1
        best_score: f64 = 0
        for i in range(size(self.candidates)):
            noise: f64 = log(-log(random_unit(self.random)))  # negated Gumbel
            score: f64 = self.total[i] + max(temperature, _LEAST_TEMPERATURE) * noise
            if best < 0 or score < best_score:
                best, best_score = self.candidates[i], score
        self.follow_the_search(self.incoming.back(), best, -1)
        self.incoming.pop_back()
        for label in self.incoming:
            self.draw_edge(label)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def add_distances(self, weight: i64, most_cost: i64) -> i64:
        """Add the latest search to the totals, drop the dear candidates, and return the least."""
        kept: i32 = 0
        least: i64 = _FAR
        for i in range(size(self.candidates)):
            face: i32 = self.candidates[i]
            if self.reached_in[face] == self.searches:
                self.candidates[kept] = face
                self.total[kept] = self.total[i] + weight * self.distance[face]
                least = min(least, self.total[kept])
                kept += self.total[kept] <= most_cost
        self.candidates.resize(kept)
        return least

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def draw_edge(self, label: i32) -> status:
        corner: i32 = self.search(self.ends[label ^ 1], _FAR, self.ends[label])
        self.follow_the_search(label, corner, corner)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def search(self, source: i32, most: i64, target: i32) -> i32:
        """Find the faces within ``most`` of a vertex. Return the target's nearest corner, or -1.

        Faces are taken first in, first out. With unequal weights one may be taken again.
        """
        self.searches += 1
        self.reached_in.resize(self.halves.size())
        self.distance.resize(self.halves.size())
        self.faces.clear()
        halves: cython.pointer[_Half] = self.halves.data()
        reached_in: cython.pointer[i64] = self.reached_in.data()
        distance: cython.pointer[i64] = self.distance.data()
        searches: i64 = self.searches
        start: i32 = self.corner_of(source)
        half: i32 = start
        self.queue.resize(max(self.queue.size(), 2 * self.halves.size()))
        queue: cython.pointer[_Visit] = self.queue.data()
        count: i32 = 0
        while not count or half != start:
            queue[count].half, queue[count].distance = half, 0
            half, count = halves[half].after, count + 1
        nearest: i32 = -1
        done: i32 = 0
        while done < count:
            start, here = queue[done].half, queue[done].distance
            done += 1
            is_new: cython.bint = reached_in[start] != searches
            if here > most or not (is_new or here < distance[start]):
                continue
            if self.queue.size() <= count + self.halves.size():
                self.queue.resize(2 * self.queue.size() + 1)
                queue = self.queue.data()
            half = start
            while True:
                reached_in[half], distance[half] = searches, here
                if halves[half].vertex == target:
                    nearest, most = half, here - 1
                beyond: i64 = here + self.weight[halves[half].label >> 1]
                half ^= 1
                # To avoid a branch, every visit is written, and counts only if it is of use.
                queue[count].half, queue[count].distance = half, beyond
                count += (beyond <= most) & (
                    (reached_in[half] != searches) | (beyond < distance[half])
                )
                half = halves[half].after
                if half == start:
                    break
            if is_new:
                self.faces.push_back(start)
        return nearest

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def follow_the_search(self, label: i32, face: i32, corner: i32) -> status:
        """Draw an edge from this face back to the source of the search, on a random shortest route.

        It starts at a corner of that face or, with -1, at a new vertex inside it. A shortest route
        crosses no piece at either end of the edge, so the corners stay what they were.
        """
        self.route.clear()
        while self.distance[face]:
            self.route.push_back(self.piece_to_cross(face))
            face = self.route.back() ^ 1
        while self.halves[face].vertex != self.ends[label ^ 1]:
            face = self.halves[face ^ 1].after
        half: i32 = self.new_piece(label)
        self.attach(half, corner, self.ends[label])
        for crossed in self.route:
            # The crossed piece now ends at the crossing, and a new one goes on from there.
            onward: i32 = self.new_piece(self.halves[crossed].label)
            self.take_the_place_of(crossed ^ 1, onward ^ 1)
            self.attach(onward, -1, -1)
            self.attach(crossed ^ 1, onward, -1)
            self.attach(half ^ 1, onward, -1)
            half = self.new_piece(label)
            self.attach(half, crossed ^ 1, -1)
            self.cost += self.cost_of_crossing(half, crossed)
        self.attach(half ^ 1, face, self.ends[label ^ 1])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def piece_to_cross(self, face: i32) -> i32:
        """A random half of this face, beyond which the source of the search is nearer."""
        chosen: i32 = -1
        count: i32 = 0
        half: i32 = face
        while True:
            beyond: i64 = self.distance[half ^ 1] + self.weight[self.halves[half].label >> 1]
            if self.reached_in[half ^ 1] == self.searches and beyond <= self.distance[face]:
                count += 1
                chosen = chosen if random_below(self.random, count) else half
            half = self.halves[half ^ 1].after
            if half == face:
                return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def erase_edge(self, label: i32) -> status:
        """Walk along it. At each crossing, the two pieces of the other edge become one."""
        half: i32 = self.piece_of[label]
        self.piece_of[label] = self.piece_of[label ^ 1] = -1
        self.detach(half)
        while self.halves[half ^ 1].vertex < 0:
            left: i32 = self.halves[half ^ 1].after
            onward: i32 = self.halves[left].after
            right: i32 = self.halves[onward].after
            self.cost -= self.cost_of_crossing(half, left)
            self.take_the_place_of(right ^ 1, left)
            self.release(right)
            self.release(half)
            half = onward
        self.detach(half ^ 1)
        self.release(half)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cost_of_crossing(self, one: i32, other: i32) -> i64:
        weight: i64 = self.weight[self.halves[one].label >> 1]
        return weight * self.weight[self.halves[other].label >> 1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def corner_of(self, v: i32) -> i32:
        """-1 if the vertex is not drawn."""
        for i in range(self.first[v], self.first[v + 1]):
            if self.piece_of[self.own[i]] >= 0:
                return self.piece_of[self.own[i]]
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def new_piece(self, label: i32) -> i32:
        if self.unused.empty():
            self.unused.push_back(self.halves.size())
            self.halves.resize(self.halves.size() + 2)
        half: i32 = self.unused.back()
        self.unused.pop_back()
        self.halves[half].label, self.halves[half ^ 1].label = label, label ^ 1
        return half

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def release(self, half: i32) -> status:
        self.halves[half].label = self.halves[half ^ 1].label = -1
        self.unused.push_back(half & ~1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def attach(self, half: i32, corner: i32, vertex: i32) -> cython.void:
        """Put a half into a ring at this corner, or with -1 begin a ring."""
        before: i32 = half if corner < 0 else self.halves[corner].before
        after: i32 = half if corner < 0 else corner
        self.halves[half].before, self.halves[half].after = before, after
        self.halves[before].after = self.halves[after].before = half
        self.halves[half].vertex = vertex
        if vertex >= 0:
            self.piece_of[self.halves[half].label] = half

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def detach(self, half: i32) -> cython.void:
        self.halves[self.halves[half].before].after = self.halves[half].after
        self.halves[self.halves[half].after].before = self.halves[half].before

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take_the_place_of(self, old: i32, half: i32) -> cython.void:
        """Both have the same label."""
        self.attach(half, old, self.halves[old].vertex)
        self.detach(old)
