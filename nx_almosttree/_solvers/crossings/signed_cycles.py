"""Separation in the signed graph: find columns that cannot all be 0, yet add up to less than 1.

A column that is 0 says that its two nodes are equal, or that they differ. So along a tree of such
columns, the value of the root decides that of every node. Two things can then go wrong.

- A *frustrated cycle*: one more column contradicts the tree. An odd number of its columns are 1.
- A *directed cycle*: the tree puts each of some items before the next, all the way round. That is
  no order, for either value of the root. So some column is 1 on the paths between those variables.

The tree is one of shortest paths, with the fractional solution x as lengths. Over all roots, that
finds a violated frustrated cycle whenever there is one.
"""

import cython
import numpy as np
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.queue import priority_queue
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    RealVec,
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
    to_real_vector,
    to_vector,
    u64,
)
from cython.cimports.nx_almosttree._cython.ragged import append_sorted

from nx_almosttree._solvers.crossings.columns import MergedColumns
from nx_almosttree._solvers.crossings.rows import FROM_THE_SIGNED_GRAPH, Fixings, Reals, Rows
from nx_almosttree._solvers.item_tree import ItemTree

_KIND = cython.declare(i32, FROM_THE_SIGNED_GRAPH)
_LEAST_VIOLATION = cython.declare(f64, 0.005)
_UNREACHED = cython.declare(f64, 1e9)
_TICKS = cython.declare(f64, 1 << 20)  # of a distance of 1, in the keys of a queue
# x is raised on each row that is found, by this share of its violation, so that the next differ.
_SHARE_COVERED = cython.declare(f64, 0.8)
_MOST_NOISE = cython.declare(f64, 0.08)  # on the lengths, which keeps rows short and varied
_SHARE_WITH_ARCS = cython.declare(f64, 0.2)  # of the trees; the constant's always has them
_MOST_WORK_OF_A_TREE = cython.declare(i64, 3_000_000)  # but for the constant's, which is whole
# A search for a directed cycle does this work, and r times as much with a chance of 1 / r.
_USUAL_WORK_OF_A_PATH = cython.declare(f64, 5_000)

# In a list of arcs at one vertex: the far end, and the number of the arc or edge.
_Arc = cython.struct(end=i32, number=i32)


@cython.final
@cython.cclass
class _ShortestPaths:
    """A digraph, and the labels of one run of Dijkstra's method on it.

    Outside ``touched``, ``distance`` is `_UNREACHED` and ``arrival`` is stale.
    """

    first: IntVec  # the arcs that leave v are out[first[v]:first[v + 1]]
    out: vector[_Arc]
    queue: priority_queue[i64]  # negated: the distance in the high half, the vertex in the low
    touched: IntVec
    distance: RealVec  # perturbed; -1 once the vertex is scanned
    arrival: vector[_Arc]  # back towards the source, whose own has the number -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def set_arcs(self, count: i32, ends: cython.pointer[IntVec], has_both: cython.bint) -> status:
        """Arc i leads from ends[2i] to ends[2i + 1] and, with ``has_both``, back as well."""
        halves = cython.declare(IntVec)
        fill_buckets(count, ends[0], self.first, halves)
        self.out.resize(halves.size())
        kept: i32 = 0
        begin: i32 = 0
        for v in range(count):
            for i in range(begin, self.first[v + 1]):
                self.out[kept].end, self.out[kept].number = ends[0][halves[i] ^ 1], halves[i] >> 1
                kept += has_both or not halves[i] & 1
            begin, self.first[v + 1] = self.first[v + 1], kept
        self.touched.clear()
        self.distance.assign(count, _UNREACHED)
        self.arrival.resize(count)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def degree(self, v: i32) -> i32:
        return self.first[v + 1] - self.first[v]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def start_at(self, source: i32) -> status:
        for v in self.touched:
            self.distance[v] = _UNREACHED
        self.touched.clear()
        self.queue = priority_queue[i64]()
        self.label(source, 0, source, -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def label(self, v: i32, distance: f64, previous: i32, arc: i32) -> status:
        if self.distance[v] == _UNREACHED:
            self.touched.push_back(v)
        self.distance[v] = distance
        self.arrival[v].end, self.arrival[v].number = previous, arc
        self.queue.push(-(cython.cast(i64, distance * _TICKS) << 32 | v))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def nearest(self) -> i32:
        """Take the nearest vertex that is not scanned yet out of the queue, or return -1."""
        while not self.queue.empty():
            v: i32 = cython.cast(i32, -self.queue.top())
            self.queue.pop()
            if self.distance[v] >= 0:
                return v
        return -1


@cython.final
@cython.cclass
class CycleSeparator:
    """Call `begin`, then `search` as often as wanted, then `rows`.

    A fixed column has length 0, and its edge says what its fixed value says. It is left out of the
    rows, which then hold only under these fixings.
    """

    # By edge of the signed graph. Its x stands here too, and not by column.
    ends: IntVec
    column: IntVec
    differ: IntVec
    softness: RealVec  # 1 / cost, which is how far the LP moves its x; 0 if it is fixed
    x: RealVec

    items: IntVec  # by node, as from `SignedGraph.items`
    incumbent: IntVec  # by node, its value there
    place: IntVec  # by item, where it starts there
    given: IntVec  # as from `ItemTree.given_successions`
    random: u64
    work = cython.declare(i64, visibility="readonly")
    noise: f64

    # The tree at hand. Its nodes are those with a value.
    tree: _ShortestPaths
    nodes: IntVec  # parents first
    value: IntVec  # by node, if the root has the incumbent's and all the tree's columns are 0
    depth: IntVec
    length: RealVec  # by node, the sum of x from the root, when the tree was grown
    closing: IntVec  # the edges that contradict it
    below: IntVec  # by node, zero between rows: how many of a row's variables lie below it

    # The order that it asks for: an arc from each item to those that it must come before.
    order: _ShortestPaths
    arc_ends: IntVec
    arc_node: IntVec  # the variable; the constant for a given succession
    first_in: IntVec  # arcs_in[first_in[i]:first_in[i + 1]] are the ends of arcs at item i
    arcs_in: IntVec
    last_arc: IntVec  # by item, -1 between searches: its arc to the search's target

    # The row at hand, and those that were found.
    edges: IntVec
    cycle: IntVec
    start: IntVec
    columns: IntVec
    is_odd: IntVec
    origin_start: IntVec
    origins: IntVec

    def __init__(self, model: MergedColumns, fixings: Fixings, incumbent: ItemTree) -> None:
        signed, values = model.signed, model.signed.values(incumbent)
        crosses = np.isin(signed.column, list(fixings.crossing))
        is_fixed = crosses | np.isin(signed.column, list(fixings.apart))
        differ = signed.differ ^ crosses
        self.ends, self.column = to_vector(signed.ends), to_vector(signed.column)
        self.differ = to_vector(differ)
        self.softness = to_real_vector(~is_fixed / model.table[signed.column])
        self.items, self.incumbent = to_vector(signed.items()), to_vector(values)
        self.place, self.given = (
            to_vector(incumbent.start),
            to_vector(incumbent.given_successions()),
        )
        self.tree, self.order = _ShortestPaths(), _ShortestPaths()
        self.tree.set_arcs(len(values), cython.address(self.ends), True)
        self.value.assign(len(values), -1)
        self.below.assign(len(values), 0)
        self.depth.resize(len(values))
        self.length.resize(len(values))
        self.last_arc.assign(self.place.size(), -1)

    def begin(self, x: Reals, seed: u64) -> None:
        """``x`` has a value for every column."""
        by_column = to_real_vector(x)
        self.x.resize(self.column.size())
        for edge in range(size(self.column)):
            self.x[edge] = by_column[self.column[edge]] if self.softness[edge] else 0
        self.random, self.work = seed, 5 * len(x)
        self.start.assign(1, 0)
        self.origin_start.assign(1, 0)
        self.columns.clear()
        self.is_odd.clear()
        self.origins.clear()

    def search(self, work: i64) -> None:
        """Grow trees, each from the busier end of a random edge. There must be an edge."""
        stop: i64 = self.work + work
        with cython.nogil:
            while self.work < stop:
                began: i64 = self.work
                edge: i32 = random_below(self.random, size(self.column))
                root: i32 = self.ends[2 * edge]
                if self.tree.degree(root) < self.tree.degree(self.ends[2 * edge + 1]):
                    root = self.ends[2 * edge + 1]
                self.noise = _MOST_NOISE * random_unit(self.random)
                self.grow_tree(root)
                self.close_frustrated_cycles()
                if not root or random_unit(self.random) < _SHARE_WITH_ARCS:
                    self.list_arcs(root)
                    self.close_directed_cycles(max(2 * self.work - began, 0 if root else stop))

    def rows(self) -> Rows:
        return Rows(
            to_array(self.start),
            to_array(self.columns),
            np.ones(size(self.is_odd), np.int32),
            to_array(self.is_odd),
            to_array(self.origin_start),
            to_array(self.origins),
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def perturbation(self, edge: i32) -> f64:
        return self.noise * (0.5 + random_unit(self.random)) if self.softness[edge] else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def grow_tree(self, root: i32) -> status:
        """Attach the nodes within 1 of the root, and list the edges that contradict them."""
        for v in self.nodes:
            self.value[v] = -1
        self.nodes.clear()
        self.closing.clear()
        self.tree.start_at(root)
        stop: i64 = self.work + _MOST_WORK_OF_A_TREE
        while not root or self.work < stop:
            v = self.tree.nearest()
            if v < 0:
                break
            here: f64 = self.tree.distance[v]
            self.tree.distance[v] = -1
            self.attach(v, self.tree.arrival[v].end, self.tree.arrival[v].number)
            for i in range(self.tree.first[v], self.tree.first[v + 1]):
                w: i32 = self.tree.out[i].end
                edge: i32 = self.tree.out[i].number
                if self.value[w] >= 0:
                    if self.value[w] != self.value[v] ^ self.differ[edge]:
                        self.closing.push_back(edge)
                elif (
                    self.length[v] + self.x[edge] < 1
                    and here + self.x[edge] < self.tree.distance[w]
                ):
                    far: f64 = here + self.x[edge] + self.perturbation(edge)
                    if far < min(self.tree.distance[w], 1000.0):
                        self.tree.label(w, far, v, edge)
                        self.work += 40
            self.work += 60 + 8 * self.tree.degree(v)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def attach(self, v: i32, parent: i32, edge: i32) -> status:
        self.nodes.push_back(v)
        self.tree.arrival[v].end, self.tree.arrival[v].number = parent, edge
        if edge < 0:
            self.value[v], self.depth[v], self.length[v] = self.incumbent[v], 0, 0
        else:
            self.value[v] = self.value[parent] ^ self.differ[edge]
            self.depth[v] = self.depth[parent] + 1
            self.length[v] = self.length[parent] + self.x[edge]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def close_frustrated_cycles(self) -> status:
        """Climb from both ends of each closing edge until they meet, or x adds up to 1."""
        self.cycle.clear()
        for edge in self.closing:
            u: i32 = self.ends[2 * edge]
            v: i32 = self.ends[2 * edge + 1]
            self.edges.assign(1, edge)
            total: f64 = self.x[edge]
            while u != v and total < 1 - _LEAST_VIOLATION:
                if self.depth[u] < self.depth[v]:
                    u, v = v, u
                self.edges.push_back(self.tree.arrival[u].number)
                total += self.x[self.edges.back()]
                u = self.tree.arrival[u].end
            self.work += 10 + 8 * size(self.edges)
            if total < 1 - _LEAST_VIOLATION:
                self.add_row_if_violated()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def list_arcs(self, root: i32) -> status:
        """Only the constant's tree has true values, so only there do the given successions hold."""
        self.arc_ends.clear()
        self.arc_node.clear()
        for v in self.nodes:
            if self.items[2 * v] >= 0:
                self.arc_ends.push_back(self.items[2 * v + self.value[v]])
                self.arc_ends.push_back(self.items[2 * v + 1 - self.value[v]])
                self.arc_node.push_back(v)
        if not root:
            self.arc_ends.insert(self.arc_ends.end(), self.given.begin(), self.given.end())
            self.arc_node.resize(self.arc_ends.size() // 2, 0)
        self.order.set_arcs(size(self.place), cython.address(self.arc_ends), False)
        fill_buckets(size(self.place), self.arc_ends, self.first_in, self.arcs_in)
        self.work += 20 * size(self.arc_ends) + 10 * size(self.place)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def arc_length(self, arc: i32) -> f64:
        """The last edge has its present x, since rows that are found raise that most."""
        last: _Arc = self.tree.arrival[self.arc_node[arc]]
        return self.length[last.end] + self.x[last.number] if last.number >= 0 else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def close_directed_cycles(self, stop: i64) -> status:
        """Every directed cycle has an arc that points backwards in the incumbent."""
        backward = cython.declare(IntVec)
        for arc in range(size(self.arc_node)):
            if self.place[self.arc_ends[2 * arc]] > self.place[self.arc_ends[2 * arc + 1]]:
                backward.push_back(arc)
        shuffle(self.random, backward)
        for arc in backward:
            if self.work < stop and self.arc_length(arc) < 1 - _LEAST_VIOLATION:
                self.close_directed_cycle(arc)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def close_directed_cycle(self, arc: i32) -> status:
        """Mark the items that have an arc to this one's tail, and search for them from its head."""
        target: i32 = self.arc_ends[2 * arc]
        for i in range(self.first_in[target], self.first_in[target + 1]):
            if self.arcs_in[i] & 1:
                self.last_arc[self.arc_ends[self.arcs_in[i] ^ 1]] = self.arcs_in[i] >> 1
        last: i32 = self.find_path(self.arc_ends[2 * arc + 1], target, 1 - self.arc_length(arc))
        if last >= 0:
            self.edges.assign(1, arc)
            self.edges.push_back(self.last_arc[last])
            while self.order.arrival[last].number >= 0:
                self.edges.push_back(self.order.arrival[last].number)
                last = self.order.arrival[last].end
            self.replace_arcs_by_edges()
            self.add_row_if_violated()
        for i in range(self.first_in[target], self.first_in[target + 1]):
            self.last_arc[self.arc_ends[self.arcs_in[i] ^ 1]] = -1
        self.work += 100 + 3 * (self.first_in[target + 1] - self.first_in[target])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def find_path(self, source: i32, target: i32, limit: f64) -> i32:
        """Return the last item before the target on a path that is shorter than the limit, or -1.

        Most searches keep to the items that lie between the two in the incumbent.
        """
        is_guided: cython.bint = random_below(self.random, 4) > 0
        lowest: i32 = self.place[source] if is_guided else 0
        highest: i32 = self.place[target] if is_guided else size(self.place)
        stop: i64 = self.work + cython.cast(i64, _USUAL_WORK_OF_A_PATH / random_unit(self.random))
        scale: f64 = limit * random_unit(self.random)  # a narrow limit has little room for noise
        self.order.start_at(source)
        while self.work < stop:
            v: i32 = self.order.nearest()
            if v < 0 or self.order.distance[v] >= limit:
                break
            here: f64 = self.order.distance[v]
            self.order.distance[v] = -1
            degree: i32 = self.order.degree(v)
            i: i32 = random_below(self.random, degree)
            for _ in range(degree):
                i = i + 1 if i + 1 < degree else 0
                arc: _Arc = self.order.out[self.order.first[v] + i]
                self.work += 4
                if (
                    here >= self.order.distance[arc.end]
                    or not lowest <= self.place[arc.end] <= highest
                ):
                    continue
                far: f64 = here + self.perturbed_length(arc.number, scale)
                self.work += 15
                if far < min(limit, self.order.distance[arc.end]):
                    self.order.label(arc.end, far, v, arc.number)
                    self.work += 20
                    if self.last_arc[arc.end] >= 0:
                        far += self.perturbed_length(self.last_arc[arc.end], scale)
                        if far < limit:
                            return arc.end
                if self.work > stop:
                    break
            self.work += 40
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def perturbed_length(self, arc: i32, scale: f64) -> f64:
        edge: i32 = self.tree.arrival[self.arc_node[arc]].number
        return self.arc_length(arc) + scale * self.perturbation(edge) if edge >= 0 else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def replace_arcs_by_edges(self) -> status:
        """Replace the directed cycle in ``edges`` by the subtree that joins its variables.

        That subtree has the edges above the nodes with some, but not all, of them below.
        """
        nodes = cython.declare(IntVec)
        self.cycle.clear()
        for arc in self.edges:
            self.cycle.push_back(self.arc_ends[2 * arc])
            v: i32 = self.arc_node[arc]
            while self.depth[v]:
                if not self.below[v]:
                    nodes.push_back(v)
                self.below[v] += 1
                v = self.tree.arrival[v].end
        self.edges.clear()
        for v in nodes:
            if self.below[v] < size(self.cycle):
                self.edges.push_back(self.tree.arrival[v].number)
            self.below[v] = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_row_if_violated(self) -> status:
        """The row of ``edges``. It is a frustrated cycle if ``cycle`` has no items."""
        violation: f64 = 1
        softness: f64 = 0
        for edge in self.edges:
            violation -= self.x[edge]
            softness += self.softness[edge]
        if violation < _LEAST_VIOLATION:
            return 0
        sort(self.edges.begin(), self.edges.end())  # the edges are in the order of their columns
        self.origins.push_back(_KIND)
        self.origins.push_back(size(self.cycle))
        self.origins.insert(self.origins.end(), self.cycle.begin(), self.cycle.end())
        for edge in self.edges:
            if self.softness[edge]:
                # A frustrated cycle is about parity, so the two edges of one column cancel in it.
                append_sorted(self.columns, self.start, self.column[edge], self.cycle.empty())
                self.x[edge] += _SHARE_COVERED * violation * self.softness[edge] / softness
        self.origin_start.push_back(size(self.origins))
        self.start.push_back(size(self.columns))
        self.is_odd.push_back(self.cycle.empty())
        self.work += 150 + 20 * size(self.edges)
