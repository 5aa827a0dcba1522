"""Swap the children of many nodes of the tree of groups at once, as a maximum cut finds them.

First the tree is made binary at random, in keeping with the present line. Its inner nodes are then
the gaps of the line, and each has a *spin*, which is 1 if its two children change places. Any spins
give a line that obeys, if those between two listed vertices stay 0.

Let the paths from a, b and c meet at the node s, and those from a, b and d at t. The edges ab and
cd start or stop crossing just if the spins of s and t differ. So the best spins are a maximum cut
in a signed graph on the gaps, whose weights are what it costs to let two spins differ. A multilevel
search finds good ones: it contracts heavy edges, and flips single spins on the way back.
"""

from __future__ import annotations

import cython
import numpy as np
from cython.cimports.libc.math import fabs
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    RealVec,
    WordVec,
    f64,
    fill_buckets,
    i32,
    i64,
    random_unit,
    size,
    status,
    to_array,
    to_real_vector,
    to_vector,
    u64,
)
from cython.cimports.nx_almosttree._cython.numbering import number_key
from cython.cimports.nx_almosttree._cython.signed_sets import (
    join_signed,
    make_signed_sets,
    signed_leader,
)
from numpy.typing import ArrayLike

from nx_almosttree._core.constraints import places
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel

_MOST_NOISE = cython.declare(f64, 3)  # an edge's weight is multiplied by up to 1 and this
_LEAST_GAIN = cython.declare(f64, 1e-9)  # of a flip, as a share of its edges' weight


@cython.final
@cython.cclass
class _SpinGraph:
    """Edge i joins the nodes keys[2i] < keys[2i + 1], and costs weight[i] if their spins differ."""

    count: i32
    slots: IntVec
    keys: WordVec
    weight: RealVec
    spin: IntVec
    # After `index`, the half-edges at v are halves[first[v]:first[v + 1]].
    ends: IntVec
    first: IntVec
    halves: IntVec
    image: IntVec  # by node: twice its node in the next level, plus 1 if it has the other spin

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add(self, u: i32, v: i32, weight: f64) -> status:
        edge: i32 = number_key(self.slots, self.keys, min(u, v), max(u, v))
        if edge == cython.cast(i32, self.weight.size()):
            self.weight.push_back(0)
        self.weight[edge] += weight

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def index(self) -> status:
        self.ends.assign(self.keys.begin(), self.keys.end())
        fill_buckets(self.count, self.ends, self.first, self.halves)
        self.spin.assign(self.count, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def hold(self, edge: i32) -> f64:
        """What it would cost to flip one end of the edge."""
        differ: i32 = self.spin[self.ends[2 * edge]] ^ self.spin[self.ends[2 * edge + 1]]
        return -self.weight[edge] if differ else self.weight[edge]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def descend(self) -> i64:
        """Flip single spins for as long as that gains. Return the work."""
        work: i64 = 0
        has_flipped: cython.bint = True
        while has_flipped:
            has_flipped = False
            for v in range(self.count):
                change: f64 = 0
                total: f64 = 0
                for i in range(self.first[v], self.first[v + 1]):
                    change += self.hold(self.halves[i] >> 1)
                    total += fabs(self.weight[self.halves[i] >> 1])
                if change < -_LEAST_GAIN * total:
                    self.spin[v] ^= 1
                    has_flipped = True
            work += 5 * size(self.halves) + 8 * self.count
        return work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def contract(self, link: cython.pointer[IntVec], coarser: _SpinGraph) -> status:
        """Make a node of each signed set. With spin 0, its leader has 0 and the rest follow."""
        self.image.resize(self.count)
        coarser.count = 0
        for v in range(self.count):
            leader: i32 = signed_leader(link[0], v)
            self.image[v] = 2 * coarser.count if leader >> 1 == v else self.image[leader >> 1]
            self.image[v] ^= leader & 1
            coarser.count = coarser.count + (leader >> 1 == v)
        coarser.slots.clear()
        coarser.keys.clear()
        coarser.weight.clear()
        for edge in range(size(self.ends) // 2):
            a: i32 = self.image[self.ends[2 * edge]]
            b: i32 = self.image[self.ends[2 * edge + 1]]
            if a >> 1 != b >> 1 and self.weight[edge]:
                coarser.add(a >> 1, b >> 1, self.weight[edge] * (1 - 2 * ((a ^ b) & 1)))
        coarser.index()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def expand(self, coarser: _SpinGraph) -> cython.void:
        for v in range(self.count):
            self.spin[v] = coarser.spin[self.image[v] >> 1] ^ (self.image[v] & 1)


@cython.final
@cython.cclass
class MaxCutMove:
    """Call `take_edges` for all edges, then `search`, and read the new `line`.

    Gap g lies between the places g - 1 and g. Node 0 of the graph stands for all gaps whose spin
    must be 0, and the spins are read against it.
    """

    order: IntVec
    key: IntVec  # by gap. Of the gaps between two places, the one with the least key parts them.
    node: IntVec  # by gap
    # By edge: its ends as places, and its page. A pair costs price * weight + weight * price.
    ends: IntVec
    page: IntVec
    weight: RealVec
    price: RealVec
    graph: _SpinGraph
    random: u64
    work = cython.declare(i64, visibility="readonly")

    def __init__(
        self, kernel: Kernel, line: Ints, pages: Ints, prices: ArrayLike, gaps: Ints, seed: u64
    ) -> None:
        """``gaps`` has a key for each, as from `gap_keys`."""
        place = places(line)
        self.order, self.key, self.random = to_vector(line), to_vector(gaps), seed
        self.ends = to_vector(np.column_stack((place[kernel.tails], place[kernel.heads])))
        self.page, self.price = to_vector(pages), to_real_vector(prices)
        self.weight, self.node = to_real_vector(kernel.weights), to_vector(np.arange(kernel.size))
        listed = to_vector(() if kernel.constraints is None else place[kernel.constraints.sequence])
        for i in range(1, size(listed)):
            self.node[self.parting_gap(listed[i - 1], listed[i])] = 0
        self.graph = _SpinGraph()
        self.graph.count = kernel.size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def parting_gap(self, low: i32, high: i32) -> i32:
        best: i32 = high
        for gap in range(low + 1, high):
            best = gap if self.key[gap] < self.key[best] else best
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def add_parting_gaps(self, origin: i32, gaps: cython.p_int) -> cython.void:
        """For each other place, add the gap that parts it from this one, by exclusive or."""
        best: i32 = origin
        for place in range(origin - 1, -1, -1):
            best = place + 1 if self.key[place + 1] < self.key[best] else best
            gaps[place] ^= best
        best = origin + 1
        for place in range(origin + 1, size(self.order)):
            best = place if self.key[place] < self.key[best] else best
            gaps[place] ^= best

    def take_edges(self, first: i32, stop: i32) -> None:
        """Add the pairs of each of these edges with all later edges."""
        meeting = cython.declare(IntVec)
        with cython.nogil:
            for e in range(first, stop):
                a: i32 = self.ends[2 * e]
                b: i32 = self.ends[2 * e + 1]
                # Of the gaps that part three places, two are equal. They meet at the third.
                meeting.assign(self.order.size(), self.parting_gap(min(a, b), max(a, b)))
                self.add_parting_gaps(a, meeting.data())
                self.add_parting_gaps(b, meeting.data())
                self.work += 4 * size(self.order) + 2 * (size(self.page) - e)
                for f in range(e + 1, size(self.page)):
                    c: i32 = self.ends[2 * f]
                    d: i32 = self.ends[2 * f + 1]
                    if meeting[c] == meeting[d] or self.page[f] != self.page[e]:
                        continue
                    if c in (a, b) or d in (a, b):
                        continue
                    if self.node[meeting[c]] != self.node[meeting[d]]:
                        cost: f64 = self.price[e] * self.weight[f] + self.weight[e] * self.price[f]
                        crosses: i32 = (a < c) ^ (b < c) ^ (a < d) ^ (b < d)
                        self.graph.add(
                            self.node[meeting[c]], self.node[meeting[d]], cost * (1 - 2 * crosses)
                        )
                    self.work += 10

    def search(self, work: i64, starts_afresh: cython.bint) -> None:
        """Make multilevel cycles for about this work, of which none leaves the spins worse.

        Each cycle contracts edges whichever way they prefer, and so forgets the spins. Each
        connected set of nodes in which its result differs is then taken over, if that gains.
        """
        if self.graph.spin.empty():
            self.graph.index()
        stop: i64 = self.work + work
        link = cython.declare(IntVec)
        old = cython.declare(IntVec)
        regions: _SpinGraph = _SpinGraph()
        graph: _SpinGraph = self.graph
        while self.work < stop:
            noise: f64 = _MOST_NOISE * random_unit(self.random)
            old = graph.spin
            self.cycle(graph, 0 if starts_afresh else noise, False)
            starts_afresh = False
            with cython.nogil:
                make_signed_sets(link, graph.count)
                for edge in range(size(graph.ends) // 2):
                    u: i32 = graph.ends[2 * edge]
                    v: i32 = graph.ends[2 * edge + 1]
                    if graph.spin[u] ^ graph.spin[v] == old[u] ^ old[v]:
                        join_signed(link, u, v, old[u] ^ old[v])
                graph.spin = old
            self.solve_contracted(graph, cython.address(link), regions, noise, True)

    @cython.cfunc
    @cython.exceptval(-1)
    def cycle(self, graph: _SpinGraph, noise: f64, keeps_spins: cython.bint) -> status:
        """Contract each node's heaviest edge, and solve what is left."""
        link = cython.declare(IntVec)
        has_joined: cython.bint = False
        with cython.nogil:
            make_signed_sets(link, graph.count)
            for v in range(graph.count):
                best: i32 = -1
                most: f64 = 0
                for i in range(graph.first[v], graph.first[v + 1]):
                    edge: i32 = graph.halves[i] >> 1
                    hold: f64 = graph.hold(edge) if keeps_spins else fabs(graph.weight[edge])
                    hold *= 1 + noise * random_unit(self.random)
                    if hold > most:
                        best, most = edge, hold
                if best >= 0:
                    has_joined = True
                    join_signed(
                        link, graph.ends[2 * best], graph.ends[2 * best + 1], graph.weight[best] < 0
                    )
        self.work += 1000 + 8 * size(graph.ends) + 80 * graph.count
        if has_joined:
            self.solve_contracted(graph, cython.address(link), _SpinGraph(), noise, keeps_spins)

    @cython.cfunc
    @cython.exceptval(-1)
    def solve_contracted(
        self,
        graph: _SpinGraph,
        link: cython.pointer[IntVec],
        coarser: _SpinGraph,
        noise: f64,
        keeps_spins: cython.bint,
    ) -> status:
        with cython.nogil:
            graph.contract(link, coarser)
            for v in range(graph.count):
                coarser.spin[graph.image[v] >> 1] = graph.spin[v] ^ (graph.image[v] & 1)
            self.work += 15 * size(graph.ends) + (coarser.descend() if keeps_spins else 0)
        self.cycle(coarser, noise, keeps_spins)
        with cython.nogil:
            graph.expand(coarser)
            self.work += graph.descend()

    def line(self) -> Ints:
        """Walk down the binary tree, and take the children in the order that the spins say."""
        count: i32 = size(self.order)
        # Subtrees are gaps, or ~place for a leaf. A stack of the right spine builds them.
        children = cython.declare(IntVec)
        stack = cython.declare(IntVec)
        children.resize(2 * count)
        for gap in range(1, count):
            children[2 * gap], children[2 * gap + 1] = ~(gap - 1), ~gap
            while not stack.empty() and self.key[stack.back()] > self.key[gap]:
                children[2 * gap] = stack.back()
                stack.pop_back()
            if not stack.empty():
                children[2 * stack.back() + 1] = gap
            stack.push_back(gap)
        stack.resize(1)
        line = cython.declare(IntVec)
        while not stack.empty():
            gap = stack.back()
            stack.pop_back()
            if gap < 0:
                line.push_back(self.order[~gap])
            else:
                swaps: i32 = self.graph.spin[self.node[gap]] ^ self.graph.spin[0]
                stack.push_back(children[2 * gap + 1 - swaps])
                stack.push_back(children[2 * gap + swaps])
        return to_array(line)
