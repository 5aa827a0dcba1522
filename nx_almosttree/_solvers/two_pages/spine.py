"""A closed curve through the vertices of a plane graph that crosses no edge.

Taken as the spine, it leaves the edges inside on one page and those outside on the other. It is
made of *links*, which are drawn into the embedding like edges. A *stray* is a vertex that is not
yet on the curve. To take one in, a link is cut and the loose end is led to it. The two ends then
wander by Pósa's rotations until they share a face. If they do not soon, all is undone. Where no
such curve is found, a few edges are given up.

Several vertices may have the same *owner*. Any one of them will then do, and the curve may take no
more than the owner has room for. With no room, it must avoid them.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    edge_ends,
    fill_buckets,
    i32,
    i64,
    random_below,
    size,
    status,
    to_array,
    to_vector,
    u64,
)

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel

# So many corners are scanned each way along a face, and so many faces at a vertex.
_MOST_CORNERS_SCANNED = cython.declare(i32, 16)
_STEPS_WITH_ONE_END = cython.declare(i32, 4)
_MOST_EDGES_SCANNED = cython.declare(i32, 200)
_WORK_OF_A_CORNER = cython.declare(i32, 8)
_WORK_OF_A_WRITE = cython.declare(i32, 6)
_CornerPair = cython.struct(origin=i32, target=i32)
_Write = cython.struct(place=cython.p_int, old=i32)


@cython.final
@cython.cclass
class SpineCurve:
    """A plane graph with the curve drawn into it, as a rotation system.

    Half-edges h and h ^ 1 make an edge, and ``after`` and ``before`` are a ring at each vertex. A
    *corner* is named by the half-edge before it. Links are numbered after the edges, and each
    vertex brings one link's number with it when it joins the curve.

    Between public calls the curve is closed, and all is still a plane graph: a link is only ever
    drawn between two corners of one face.
    """

    vertex_count: i32
    edge_count: i32
    vertex: IntVec  # of each half-edge
    after: IntVec  # the next half-edge round its vertex
    before: IntVec
    corner_at: IntVec  # one of each vertex's corners, which no link names
    link: IntVec  # at 2v and 2v + 1, v's half-edges along the curve, one each way, or -1
    owner: IntVec  # by vertex
    room: IntVec  # by owner, how many more of its vertices the curve may take
    is_needed: IntVec  # by owner, whether it has room and no vertex on the curve
    nearest_first: IntVec  # the vertices, breadth first from the first edge
    random: u64
    work: i64

    # While the curve is open: its ends, the way in which `end` is loose, and the link to spare.
    end: i32
    other_end: i32
    way: i32
    spare: i32
    undo_log: vector[_Write]  # every `write` since the curve was last closed
    visible: vector[_CornerPair]  # from the last scan: a corner of its vertex, and one on that face
    scans: i32
    visible_in: IntVec  # by vertex, the last scan that found it

    def __init__(
        self, graph: Kernel, embedding: Ints, edge: i32, seed: int, owner: Ints, room: Ints
    ) -> None:
        """The embedding must be of a connected subgraph with all the vertices.

        The curve starts round the given edge of it, whose ends have two owners with room.
        """
        self.owner, self.room = to_vector(owner), to_vector(room)
        self.is_needed = to_vector(room > 0)
        self.vertex_count, self.edge_count, self.random = graph.size, len(graph.tails), seed
        self.vertex, self.after = edge_ends(graph), to_vector(embedding)
        halves: i32 = 2 * (self.edge_count + self.vertex_count)
        self.before.resize(halves)
        self.corner_at.resize(self.vertex_count)
        for half in range(2 * self.edge_count):
            if self.after[half] >= 0:
                self.before[self.after[half]] = self.corner_at[self.vertex[half]] = half
        self.vertex.resize(halves)
        self.after.resize(halves)
        self.link.assign(2 * self.vertex_count, -1)
        self.visible_in.assign(self.vertex_count, -1)
        start: i32 = 2 * edge
        for side in range(2):
            half = start ^ side
            self.take_in(self.vertex[half])
            self.draw_link(half, self.before[half ^ 1])
            self.attach(2 * self.spare, 0)
            self.nearest_first.push_back(self.vertex[half])
            self.visible_in[self.vertex[half]] = 0
        for i in range(self.vertex_count):
            half = start = self.corner_at[self.nearest_first[i]]
            while True:
                if self.visible_in[self.vertex[half ^ 1]] < 0:
                    self.visible_in[self.vertex[half ^ 1]] = 0
                    self.nearest_first.push_back(self.vertex[half ^ 1])
                half = self.after[half]
                if half == start:
                    break

    def strays(self) -> list:
        """The vertices whose owners have none on the curve, but need one."""
        return [v for v in self.nearest_first if self.is_needed[self.owner[v]]]

    def add_by_rotations(self, strays: list, steps: i32) -> int:
        """Try each of these once, with so many steps. Return the work that it took."""
        waiting = cython.declare(IntVec, strays)
        self.work = 0
        with cython.nogil:
            for v in waiting:
                self.add_by_rerouting(v, 0)
                is_stray: cython.bint = self.is_needed[self.owner[v]]
                if is_stray and self.open_towards(v, steps) and not self.close(steps):
                    while not self.undo_log.empty():
                        self.undo_log.back().place[0] = self.undo_log.back().old
                        self.undo_log.pop_back()
        return self.work

    def add_by_dropping_edges(self, most_edges: i32) -> int:
        """Take in each stray that so few edges part from a link, and drop those from the plane."""
        self.work = _WORK_OF_A_CORNER * size(self.after)
        with cython.nogil:
            for v in self.nearest_first:
                self.add_by_rerouting(v, most_edges)
        return self.work

    def drawing(self) -> tuple:
        """Return the order and the pages, with -1 for each edge that is not in the plane."""
        order = cython.declare(IntVec)
        pages = cython.declare(IntVec)
        pages.assign(self.edge_count, -1)
        v: i32 = self.nearest_first[0]
        while order.empty() or v != order[0]:
            order.push_back(v)
            for page in range(2):
                half: i32 = self.after[self.link[2 * v + page]]
                while half < 2 * self.edge_count:
                    pages[half >> 1], half = page, self.after[half]
            v = self.neighbour(v, 0)
        return to_array(order), to_array(pages)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_by_rerouting(self, v: i32, most_edges: i32) -> status:
        """If v is a stray, try each of its edges, both ways round, until it is on the curve."""
        half: i32 = self.corner_at[v]
        while self.is_needed[self.owner[v]]:
            if not self.reroute_link(half ^ 1, False, most_edges):
                self.reroute_link(half ^ 1, True, most_edges)
            half = self.after[half]
            self.work += _WORK_OF_A_CORNER
            if half == self.corner_at[v]:
                break
        self.undo_log.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def reroute_link(self, half: i32, is_backwards: cython.bint, most_edges: i32) -> cython.bint:
        """Erase the edges up to the next link, and lead it round by the stray at the far end.

        ``half`` leaves a vertex on the curve, for a stray. With no edge between it and the link,
        the stray shares a face with that link. So two new links can replace it: one beside
        ``half``, and one through that face. Return False, with nothing changed, if more edges are
        in the way, or one that leads to another stray.
        """
        if self.link[2 * self.vertex[half]] < 0:
            return False
        ring: cython.p_int = self.before.data() if is_backwards else self.after.data()
        barrier: i32 = ring[half]
        while barrier < 2 * self.edge_count:
            if not most_edges or self.link[2 * self.vertex[barrier ^ 1]] < 0:
                return False
            barrier, most_edges = ring[barrier], most_edges - 1
            self.work += _WORK_OF_A_CORNER
        while ring[half] != barrier:
            self.erase(ring[half])
        v: i32 = self.vertex[half]
        way: i32 = self.link[2 * v] != barrier
        self.take_in(self.vertex[half ^ 1])
        corner: i32 = half ^ 1 if is_backwards else self.before[half ^ 1]
        onward: i32 = self.before[barrier ^ 1] if is_backwards else barrier ^ 1
        self.draw_link(corner, onward)
        self.attach(2 * self.spare, way)
        self.spare = barrier >> 1
        self.erase(barrier)
        self.draw_link(self.before[half], half ^ 1)
        self.attach(2 * self.spare, way)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_be_on_the_curve(self, v: i32) -> cython.bint:
        return self.room[self.owner[v]] or max(self.link[2 * v], self.link[2 * v + 1]) >= 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def take_in(self, v: i32) -> status:
        """Note that v joins the curve. The link's number that it brings becomes the spare one."""
        self.spare = self.edge_count + v
        self.write(self.room.data() + self.owner[v], self.room[self.owner[v]] - 1)
        self.write(self.is_needed.data() + self.owner[v], 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def erase(self, half: i32) -> status:
        """Take an edge or a link out of the rings at both its ends."""
        for side in range(2):
            self.join(self.before[half ^ side], self.after[half ^ side])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def write(self, place: cython.p_int, value: i32) -> status:
        self.undo_log.push_back(_Write(place=place, old=place[0]))
        self.work += _WORK_OF_A_WRITE
        place[0] = value

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def neighbour(self, v: i32, way: i32) -> i32:
        return -1 if self.link[2 * v + way] < 0 else self.vertex[self.link[2 * v + way] ^ 1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def join(self, first: i32, second: i32) -> status:
        self.write(self.after.data() + first, second)
        self.write(self.before.data() + second, first)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def draw_link(self, origin: i32, target: i32) -> status:
        """Draw the spare link between two corners of one face."""
        for side in range(2):
            corner: i32 = target if side else origin
            self.write(self.vertex.data() + 2 * self.spare + side, self.vertex[corner])
            self.join(2 * self.spare + side, self.after[corner])
            self.join(corner, 2 * self.spare + side)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def attach(self, half: i32, way: i32) -> status:
        """Let the curve leave along this half-edge."""
        self.write(self.link.data() + 2 * self.vertex[half] + way, half)
        self.write(self.link.data() + 2 * self.vertex[half ^ 1] + 1 - way, half ^ 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def cut(self, v: i32, way: i32) -> status:
        """Erase v's link in this direction. Its number becomes the spare one."""
        half: i32 = self.link[2 * v + way]
        self.spare = half >> 1
        self.erase(half)
        for side in range(2):
            self.write(self.link.data() + 2 * self.vertex[half ^ side] + (way ^ side), -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def list_visible_corners(self, v: i32) -> status:
        """List the corners of other vertices on the faces at v."""
        self.visible.clear()
        self.scans += 1
        first: i32 = max(self.corner_at[v], self.link[2 * v], self.link[2 * v + 1])
        origin: i32 = first
        for _ in range(_MOST_CORNERS_SCANNED):
            for is_backwards in range(2):
                corner: i32 = origin
                for _ in range(_MOST_CORNERS_SCANNED):
                    corner = self.before[corner ^ 1] if is_backwards else self.after[corner] ^ 1
                    if corner == origin:
                        break
                    if self.vertex[corner] != v and self.may_be_on_the_curve(self.vertex[corner]):
                        self.visible.push_back(_CornerPair(origin=origin, target=corner))
                        self.visible_in[self.vertex[corner]] = self.scans
                if corner == origin:
                    break
            origin = self.after[origin]
            if origin == first:
                break
        self.work += _WORK_OF_A_CORNER * self.visible.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def open_towards(self, stray: i32, steps: i32) -> cython.bint:
        """Lead the curve to a stray, if possible by cutting a link of which it sees both ends."""
        self.list_visible_corners(stray)
        count: i32 = 2 * self.visible.size()
        offset: i32 = random_below(self.random, count)
        chosen: i32 = -1
        for i in range(offset, offset + count):
            beyond: i32 = self.neighbour(self.vertex[self.visible[i % count >> 1].target], i & 1)
            if beyond >= 0 and self.visible_in[beyond] == self.scans:
                chosen = i % count
                break
            if beyond >= 0 and chosen < 0 and steps:
                chosen = i % count
        if chosen < 0:
            return False
        view = self.visible[chosen >> 1]
        self.end, self.way = stray, chosen & 1
        self.other_end = self.neighbour(self.vertex[view.target], self.way)
        self.take_in(stray)
        self.draw_link(view.target, view.origin)
        self.cut(self.vertex[view.target], self.way)
        self.attach(2 * (self.edge_count + stray), self.way)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def close(self, steps: i32) -> cython.bint:
        """Rotate at either end, at most so many times, until a link can join the two ends."""
        while True:
            self.list_visible_corners(self.end)
            for view in self.visible:
                if self.vertex[view.target] == self.other_end:
                    self.draw_link(view.origin, view.target)
                    self.attach(2 * self.spare, self.way)
                    return True
            if not steps:
                return False
            steps -= 1
            view = self.visible[random_below(self.random, self.visible.size())]
            self.rotate(view.origin, view.target)
            if not random_below(self.random, _STEPS_WITH_ONE_END):
                self.end, self.other_end, self.way = self.other_end, self.end, 1 - self.way

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def rotate(self, origin: i32, target: i32) -> status:
        """Link the loose end to a vertex that it sees. One that is on the curve lets a link go.

        A stray just becomes the new end. For a vertex on the curve this is Pósa's rotation: its
        link towards the old end is cut, and the vertex beyond that link is the new end.
        """
        v: i32 = self.vertex[target]
        detached: i32 = self.neighbour(v, self.way)
        kept: i32 = self.spare
        if detached < 0:
            self.take_in(v)
            self.draw_link(origin, target)
            self.attach(2 * self.spare, self.way)
            self.end, self.spare = v, kept
            return 0
        self.draw_link(origin, target)
        self.cut(v, self.way)
        # One of the two pieces must be turned round. Walking both at once finds the shorter.
        near: i32 = detached
        far: i32 = v
        while near >= 0 and far >= 0:
            near, far = self.neighbour(near, self.way), self.neighbour(far, 1 - self.way)
        if near >= 0:
            self.way = 1 - self.way
        far = detached if near < 0 else v
        while far >= 0:
            near = self.neighbour(far, self.way)
            ahead: i32 = self.link[2 * far]
            self.write(self.link.data() + 2 * far, self.link[2 * far + 1])
            self.write(self.link.data() + 2 * far + 1, ahead)
            far = near
        self.attach(2 * kept + 1, self.way)
        self.end = detached


def shortest_cycles(graph: Kernel) -> Ints:
    """For each edge, the length of a shortest cycle through it, if a short search finds one.

    Otherwise it is one more than the number of vertices. This only ranks edges, so it may be rough.
    """
    count: i32 = graph.size
    ends = edge_ends(graph)
    first = cython.declare(IntVec)
    halves = cython.declare(IntVec)
    fill_buckets(count, ends, first, halves)
    lengths = cython.declare(IntVec)
    reached_by = cython.declare(IntVec)
    depth = cython.declare(IntVec)
    queue = cython.declare(IntVec)
    lengths.assign(size(ends) // 2, count + 1)
    reached_by.assign(count, -1)
    depth.resize(count)
    with cython.nogil:
        for e in range(size(lengths)):
            # Two searches, one from each end, until they meet.
            queue.clear()
            for half in range(2 * e, 2 * e + 2):
                queue.push_back(ends[half])
                reached_by[ends[half]], depth[ends[half]] = half, 1
            done: i32 = 0
            left: i32 = _MOST_EDGES_SCANNED
            while done < size(queue) and left > 0 and lengths[e] > count:
                v: i32 = queue[done]
                for i in range(first[v], min(first[v + 1], first[v] + left)):
                    w: i32 = ends[halves[i] ^ 1]
                    if reached_by[w] >> 1 != e:
                        reached_by[w], depth[w] = reached_by[v], depth[v] + 1
                        queue.push_back(w)
                    elif reached_by[w] != reached_by[v] and halves[i] >> 1 != e:
                        lengths[e] = min(lengths[e], depth[v] + depth[w])
                done, left = done + 1, left - (first[v + 1] - first[v])
    return to_array(lengths)
