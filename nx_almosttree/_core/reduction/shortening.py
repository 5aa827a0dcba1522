"""Shorten the degree-2 paths of every block, and lift drawings of the results back.

A kernel vertex stands for a *run* of consecutive vertices of a path. Lifting lays the run out side
by side on the spine, where its inner edges cross nothing. docs/method.md has the proofs.
"""

import cython
from cython.cimports.cpython.bytes import PyBytes_FromStringAndSize
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    LongVec,
    WordVec,
    edge_ends,
    fill_buckets,
    i32,
    i64,
    mix,
    size,
    status,
    to_array,
    to_vector,
    u64,
)
from numpy.typing import ArrayLike

from nx_almosttree._core.graph import WeightedEdges

# Up to this size, kernels are numbered by their shape, so that equal ones are solved once.
_MOST_TO_NUMBER_BY_SHAPE = cython.declare(i32, 32)


@cython.final
@cython.cclass
class Kernelizer:
    """The kernels of all blocks of a simple weighted graph.

    ``inner_limits[b]`` is how many inner edges block b keeps of each stretch of equal weight in
    a path. Zero means the one-page rule: the first, the last, and one that is lighter than both.
    """

    # Each distinct kernel as (vertex count, bytes of int32 rows: tail, head, weight), and how often
    # it occurs.
    shapes = cython.declare(list, visibility="readonly")
    copies = cython.declare(list, visibility="readonly")
    shape_number: dict

    vertex_count: i32
    ends: IntVec  # of edge e, at 2e and 2e + 1
    weight: IntVec
    block_start: IntVec  # these three are what `find_blocks` returns
    block_edges: IntVec
    block_root: IntVec
    block_shape: IntVec  # -1 for a bridge or a cycle, which has one run and no kernel edge

    # Runs are numbered through all blocks; those of block b begin at first_run[b].
    first_run: IntVec
    run_start: IntVec  # run r is run_vertices[run_start[r]:run_start[r + 1]]
    run_vertices: IntVec
    run_before: IntVec  # the runs that a path's run is joined to
    run_after: IntVec
    run_of_number: IntVec  # first_run[b] + a kernel vertex -> its run
    # Kernel edges, likewise, in the order of their kernel's rows.
    first_kept: IntVec
    kept_edge: IntVec

    # Scratch for the block at hand. Between blocks the first two are all 0, and the third all -1.
    degree: IntVec
    incident: IntVec  # XOR of the half-edges at a vertex: with degree 2, one gives the other
    run_of: IntVec  # of each vertex of degree 3 or more
    path: IntVec  # half-edges while shortening; a block's vertices in order while lifting
    links: IntVec  # rows: run, run, edge

    def __init__(
        self, vertex_count: int, graph: WeightedEdges, blocks: tuple, inner_limits: ArrayLike
    ) -> None:
        self.vertex_count = vertex_count
        self.ends = edge_ends(graph)
        self.weight = to_vector(graph.weights)
        self.block_start = to_vector(blocks[0])
        self.block_edges = to_vector(blocks[1])
        self.block_root = to_vector(blocks[2])
        self.shapes, self.copies, self.shape_number = [], [], {}
        self.degree.assign(self.vertex_count, 0)
        self.incident.assign(self.vertex_count, 0)
        self.run_of.assign(self.vertex_count, -1)
        limits = to_vector(inner_limits)
        for block in range(size(self.block_root)):
            self.first_run.push_back(size(self.run_start))
            self.first_kept.push_back(size(self.kept_edge))
            self.shorten(block, limits[block])
        self.first_run.push_back(size(self.run_start))
        self.first_kept.push_back(size(self.kept_edge))
        self.run_start.push_back(size(self.run_vertices))

    @cython.cfunc
    def open_run(self, vertex: i32) -> i32:
        run: i32 = size(self.run_start)
        self.run_start.push_back(size(self.run_vertices))
        self.run_vertices.push_back(vertex)
        self.run_before.push_back(run)
        self.run_after.push_back(run)
        self.run_of_number.push_back(run)
        return run

    @cython.cfunc
    def shorten(self, block: i32, inner_limit: i32) -> status:
        """Make a block's runs and its kernel.

        Each vertex of degree 3 or more is a run by itself, and `shorten_path` makes those between
        them. A block with no such vertex is a bridge or a cycle: all of it is one run, in its own
        order.
        """
        begin: i32 = self.block_start[block]
        end: i32 = self.block_start[block + 1]
        side: i32
        half: i32
        for i in range(begin, end):
            for side in range(2):
                half = 2 * self.block_edges[i] + side
                self.degree[self.ends[half]] += 1
                self.incident[self.ends[half]] ^= half
        for i in range(begin, end):
            for side in range(2):
                v: i32 = self.ends[2 * self.block_edges[i] + side]
                if self.degree[v] > 2 and self.run_of[v] < 0:
                    self.run_of[v] = self.open_run(v)
        if size(self.run_start) == self.first_run[block]:
            half = 2 * self.block_edges[begin]
            self.open_run(self.ends[half])
            for _ in range(max(1, end - begin - 1)):
                self.run_vertices.push_back(self.ends[half ^ 1])
                half = self.incident[self.ends[half ^ 1]] ^ half ^ 1
            self.block_shape.push_back(-1)
        else:
            self.links.clear()
            for i in range(begin, end):
                for side in range(2):
                    half = 2 * self.block_edges[i] + side
                    if self.degree[self.ends[half]] > 2:
                        self.shorten_path(half, inner_limit)
            self.record_shape(self.first_run[block])
        for i in range(begin, end):
            for side in range(2):
                v = self.ends[2 * self.block_edges[i] + side]
                self.degree[v] = self.incident[v] = 0
                self.run_of[v] = -1

    @cython.cfunc
    def shorten_path(self, half: i32, inner_limit: i32) -> status:
        """Follow a path from this half-edge, keep some of its edges, and merge the rest into runs.

        The first and the last edge always stay, so a path never becomes parallel to another edge.
        An edge that is not kept adds its far end to the current run.
        """
        origin: i32 = self.ends[half]
        self.path.assign(1, half)
        while self.degree[self.ends[half ^ 1]] == 2:
            half = self.incident[self.ends[half ^ 1]] ^ half ^ 1
            self.path.push_back(half)
        if self.ends[half ^ 1] < origin:
            return 0  # taken from its other end
        last: i32 = size(self.path) - 1
        lightest: i32 = 0 if self.weight_at(0) <= self.weight_at(last) else last
        for i in range(1, last):
            if self.weight_at(i) < self.weight_at(lightest):
                lightest = i
        run: i32 = self.run_of[origin]
        stretch: i32 = 0
        for i in range(last + 1):
            stretch = stretch + 1 if i > 1 and self.weight_at(i) == self.weight_at(i - 1) else 1
            v: i32 = self.ends[self.path[i] ^ 1]
            if i == last:
                following: i32 = self.run_of[v]
            elif i == 0 or (stretch <= inner_limit if inner_limit else i == lightest):
                following = self.open_run(v)
                self.run_before[following] = run
            else:
                self.run_vertices.push_back(v)
                continue
            self.run_after[run] = following
            self.links.push_back(run)
            self.links.push_back(following)
            self.links.push_back(self.path[i] >> 1)
            run = following

    @cython.cfunc
    def weight_at(self, step: i32) -> i32:
        return self.weight[self.path[step] >> 1]

    @cython.cfunc
    def number_by_shape(self, base: i32, count: i32) -> status:
        """Number vertices by colour refinement. A tie can only cost a second solve."""
        colour = cython.declare(WordVec)
        neighbourhood = cython.declare(WordVec)
        numbered = cython.declare(IntVec)
        colour.assign(count, 0)
        numbered.assign(count, 0)
        for number in range(count):
            for _ in range(2 if number else 4):
                neighbourhood.assign(count, 0)
                for i in range(0, size(self.links), 3):
                    u: i32 = self.links[i] - base
                    v: i32 = self.links[i + 1] - base
                    weight: u64 = self.weight[self.links[i + 2]]
                    neighbourhood[u] += colour[v] * (2 * weight + 1) + weight
                    neighbourhood[v] += colour[u] * (2 * weight + 1) + weight
                for v in range(count):
                    colour[v] = mix(colour[v] + neighbourhood[v])
            least: i32 = -1
            for v in range(count):
                if not numbered[v] and (least < 0 or colour[v] < colour[least]):
                    least = v
            numbered[least] = 1
            colour[least] = mix(number + 1)
            self.run_of_number[base + number] = base + least

    @cython.cfunc
    def number_by_index(self, base: i32, count: i32) -> status:
        """Keep the caller's node order, which is often a good start on a large graph."""
        keys = cython.declare(LongVec)
        for run in range(base, base + count):
            keys.push_back(cython.cast(i64, self.run_vertices[self.run_start[run]]) << 32 | run)
        sort(keys.begin(), keys.end())
        for number in range(count):
            self.run_of_number[base + number] = cython.cast(i32, keys[number])

    @cython.cfunc
    def record_shape(self, base: i32) -> status:
        """Number the block's runs, sort its edges by their ends, and look that kernel up."""
        count: i32 = size(self.run_start) - base
        if count <= _MOST_TO_NUMBER_BY_SHAPE:
            self.number_by_shape(base, count)
        else:
            self.number_by_index(base, count)
        number_of = cython.declare(IntVec)
        number_of.resize(count)
        for number in range(count):
            number_of[self.run_of_number[base + number] - base] = number
        low = cython.declare(IntVec)
        high = cython.declare(IntVec)
        for i in range(0, size(self.links), 3):
            u: i32 = number_of[self.links[i] - base]
            v: i32 = number_of[self.links[i + 1] - base]
            low.push_back(min(u, v))
            high.push_back(max(u, v))
        start = cython.declare(IntVec)
        by_high = cython.declare(IntVec)
        by_low = cython.declare(IntVec)
        rows = cython.declare(IntVec)
        fill_buckets(count, high, start, by_high)
        for link in by_high:
            rows.push_back(low[link])
        fill_buckets(count, rows, start, by_low)
        rows.clear()
        for rank in by_low:
            link = by_high[rank]
            rows.push_back(low[link])
            rows.push_back(high[link])
            rows.push_back(self.weight[self.links[3 * link + 2]])
            self.kept_edge.push_back(self.links[3 * link + 2])
        key = PyBytes_FromStringAndSize(cython.cast(cython.p_char, rows.data()), 4 * rows.size())
        shape: i32 = self.shape_number.setdefault(key, len(self.shapes))
        if shape == len(self.shapes):
            self.shapes.append((count, key))
            self.copies.append(0)
        self.copies[shape] += 1
        self.block_shape.push_back(shape)

    def kernel_vertices(self) -> list:
        """List each block that has a kernel as (shape, the vertices that stand for its runs)."""
        found = []
        for block in range(size(self.block_root)):
            if self.block_shape[block] >= 0:
                vertices = []
                for i in range(self.first_run[block], self.first_run[block + 1]):
                    vertices.append(self.run_vertices[self.run_start[self.run_of_number[i]]])
                found.append((self.block_shape[block], vertices))
        return found

    def lift(self, orders: list, pages: list) -> tuple:
        """Turn an order and pages for each shape into an order and pages for the graph.

        Each block's circle is cut open at its root, and laid beside that root in one piece. So it
        crosses nothing that was there before. An edge within a run joins neighbours, and stays on
        page 0.
        """
        order_start = cython.declare(IntVec)
        page_start = cython.declare(IntVec)
        all_orders = cython.declare(IntVec)
        all_pages = cython.declare(IntVec)
        for shape_order, shape_pages in zip(orders, pages, strict=True):
            order_start.push_back(size(all_orders))
            page_start.push_back(size(all_pages))
            for value in to_vector(shape_order):
                all_orders.push_back(value)
            for value in to_vector(shape_pages):
                all_pages.push_back(value)
        page = cython.declare(IntVec)
        page.assign(size(self.weight), 0)
        # The order is a linked list. Blocks are spliced in beside their roots, parents first. At
        # one root the large ones come first, and so end up outermost, and they take turns for the
        # sides, starting on the side away from the parent. That keeps the edges short.
        following = cython.declare(IntVec)
        previous = cython.declare(IntVec)
        hangs_before = cython.declare(IntVec)
        following.assign(self.vertex_count, -1)
        previous.assign(self.vertex_count, -1)
        hangs_before.assign(self.vertex_count, 0)
        for block in self.largest_first():
            shape: i32 = self.block_shape[block]
            if shape < 0:
                self.path.clear()
                self.lay_run(self.first_run[block], True)
            else:
                self.lay_kernel(block, all_orders.data() + order_start[shape])
                for i in range(self.first_kept[block + 1] - self.first_kept[block]):
                    e: i32 = self.kept_edge[self.first_kept[block] + i]
                    page[e] = all_pages[page_start[shape] + i]
            root: i32 = self.block_root[block]
            is_before: i32 = hangs_before[root]
            hangs_before[root] ^= 1
            left: i32 = previous[root] if is_before else root
            right: i32 = root if is_before else following[root]
            at_root: i32 = 0
            while self.path[at_root] != root:
                at_root += 1
            for i in range(1, size(self.path)):
                v: i32 = self.path[(at_root + i) % size(self.path)]
                previous[v], hangs_before[v] = left, is_before
                if left >= 0:
                    following[left] = v
                left = v
            following[left] = right
            if right >= 0:
                previous[right] = left
        order = cython.declare(IntVec)
        is_listed = cython.declare(IntVec)
        is_listed.assign(self.vertex_count, 0)
        for origin in range(self.vertex_count):
            v = -1 if is_listed[origin] else origin
            while v >= 0 and previous[v] >= 0:
                v = previous[v]
            while v >= 0:
                order.push_back(v)
                is_listed[v] = 1
                v = following[v]
        return to_array(order), to_array(page)

    @cython.cfunc
    def largest_first(self) -> IntVec:
        """Sort the blocks by the vertices in and below them, which also puts parents first."""
        below = cython.declare(IntVec)
        below.assign(self.vertex_count, 0)
        keys = cython.declare(IntVec)
        for block in range(size(self.block_root)):
            root: i32 = self.block_root[block]
            total: i32 = 0
            end: i32 = self.run_start[self.first_run[block + 1]]
            for i in range(self.run_start[self.first_run[block]], end):
                total += 0 if self.run_vertices[i] == root else 1 + below[self.run_vertices[i]]
            below[root] += total
            keys.push_back(self.vertex_count - 1 - total)
        start = cython.declare(IntVec)
        blocks = cython.declare(IntVec)
        fill_buckets(self.vertex_count, keys, start, blocks)
        return blocks

    @cython.cfunc
    def lay_kernel(self, block: i32, order: cython.p_int) -> status:
        """Fill ``path`` with the block's vertices, run by run."""
        base: i32 = self.first_run[block]
        count: i32 = self.first_run[block + 1] - base
        place = cython.declare(IntVec)
        place.resize(count)
        for i in range(count):
            place[self.run_of_number[base + order[i]] - base] = i
        self.path.clear()
        for i in range(count):
            run: i32 = self.run_of_number[base + order[i]]
            # A run ends towards the neighbour that comes first, or its two outer edges would cross.
            to_after: i32 = (place[self.run_after[run] - base] - i + count) % count
            to_before: i32 = (place[self.run_before[run] - base] - i + count) % count
            self.lay_run(run, to_after < to_before)

    @cython.cfunc
    def lay_run(self, run: i32, forward: cython.bint) -> status:
        begin: i32 = self.run_start[run]
        end: i32 = self.run_start[run + 1]
        for i in range(begin, end):
            self.path.push_back(self.run_vertices[i if forward else begin + end - 1 - i])
