"""Branch and bound on one page: insert the vertices one by one, and prune by the LP's slack.

With a feasible packing y, the cost of a drawing with crossings x is exactly

    sum(y * demand)  +  sum(reduced cost * x)  +  sum(y * (row's crossings - demand))

The first term is the LP bound. The others, the *excess*, never shrink as crossings are added, so a
partial drawing is dropped once its excess passes the slack. All of it is in integers. With no rows
at all, the excess is just the cost so far.

A search stops when its work is used up, and hands back the subproblems that are still open.
"""

import cython
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    IntVecs,
    LongVec,
    edge_ends,
    f64,
    fill_buckets,
    i32,
    i64,
    size,
    status,
    to_long_vector,
    to_vector,
)

from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.packing import Packing
from nx_almosttree._solvers.crossings.symmetry import Symmetry
from nx_almosttree._solvers.deepening import Subproblems

_FORBIDDEN = cython.declare(i64, 1 << 60)
# The next vertex to insert has few gaps to choose from, and a wide reach: many edges, best of all
# to placed vertices. One with a single gap scores nearly nothing.
_ALMOST_ONE = cython.declare(f64, 0.9)
_LEAST_REACH = cython.declare(f64, 0.5)


@cython.final
@cython.cclass
class InsertionSearch:
    """A subproblem is a cyclic order of some vertices, and branches on the next one.

    The vertices not yet placed add a bound: each takes a gap, and their edges pay for crossing
    those already drawn. On a spanning forest of them, dynamic programming finds the least total.

    With groups, each gap stands for the path in the tree of groups between the vertices beside it.
    A vertex may take just the gaps whose paths pass the group where it joins that part of the tree.

    After every `insert` and `remove`, ``place`` is the inverse of ``decisions``, and ``excess``,
    ``price`` and ``row_missing`` count just the crossings among the placed vertices. Between
    subproblems only the root is placed.
    """

    vertex_count: i32
    edge_count: i32
    slack: i64
    excess: i64
    reduced_cost: LongVec  # by column
    price: LongVec  # the excess that one more crossing, of this pair, is sure to add
    # The packing's rows as in `Rows`, their duals, and the same entries by column.
    row_start: IntVec
    row_columns: IntVec
    row_missing: IntVec  # the crossings that a row still needs; negative past its demand
    dual: LongVec
    column_start: IntVec
    column_rows: IntVec

    work: i64  # that is left
    decisions: IntVec  # the placed vertices, in their order
    left_open: IntVecs  # the subproblems that the work did not reach
    found: IntVecs  # at most one whole order

    # Half-edge h leaves ends[h], on the edge h // 2. Those of v are halves[first[v]:first[v + 1]].
    ends: IntVec
    first: IntVec
    halves: IntVec
    root: IntVec  # this and the next as in `Symmetry`
    twin_class: IntVec
    group_of: IntVec  # empty without groups
    group_parent: IntVec
    is_passed: IntVec  # by group and gap, whether the gap's path passes it; last, whether any does
    place: IntVec  # -1 if not placed
    chords: IntVec  # rows: edge, lower place, higher place
    forest: IntVec  # the vertices not placed, parents first
    forest_half: IntVec  # the half-edge from a vertex's parent; -1 at a root
    belief: LongVec  # by vertex and gap, the least excess to come if the vertex goes there
    message: LongVec  # by vertex and gap, what goes along the edge to its parent; one row to spare
    table: LongVec  # scratch space of `send_message`: how the price changes from gap to gap

    def __init__(self, model: Columns, packing: Packing, slack: int, symmetry: Symmetry) -> None:
        graph = model.graph
        self.vertex_count, self.edge_count, self.slack = graph.size, len(graph.tails), slack
        self.reduced_cost = self.price = to_long_vector(model.by_pair(packing.reduced_costs(model)))
        self.row_start = to_vector(packing.rows.start)
        self.row_columns = to_vector(model.pairs(packing.rows.columns))
        self.row_missing = to_vector(packing.rows.demands)
        self.dual = to_long_vector(packing.duals)
        row_of = cython.declare(IntVec)
        for row in range(size(self.row_missing)):
            row_of.resize(self.row_start[row + 1], row)
        fill_buckets(self.price.size(), self.row_columns, self.column_start, self.column_rows)
        for i in range(size(self.column_rows)):
            self.column_rows[i] = row_of[self.column_rows[i]]
        self.ends = edge_ends(graph)
        self.root, self.twin_class = to_vector(symmetry.root), to_vector(symmetry.twin_class)
        if graph.constraints is not None and graph.constraints.has_groups:
            self.group_of = to_vector(graph.constraints.group_of)
            self.group_parent = to_vector(graph.constraints.parent)
        fill_buckets(self.vertex_count, self.ends, self.first, self.halves)

    def learnt(self) -> list[int]:
        return []

    def explore(
        self, subproblems: Subproblems, work: i64
    ) -> tuple[list[int] | None, Subproblems, int]:
        """Return a solution within the slack or None, the subproblems left, the work done."""
        self.work = work
        self.left_open.clear()
        self.found.clear()
        stack = list(subproblems)
        while stack and self.work > 0 and self.found.empty():
            self.decisions = stack.pop()
            with cython.nogil:
                self.resume()
        stack.extend(reversed(list(self.left_open)))
        return None if self.found.empty() else self.found[0], stack, work - self.work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def column(self, e: i32, f: i32) -> i32:
        return min(e, f) * self.edge_count + max(e, f)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def cross(self, column: i32, sign: i32) -> status:
        """Add a crossing (sign 1), or take one back (sign -1).

        It adds its reduced cost, and the dual of each of its rows that was already met. If it is
        the one that meets a row, every further crossing in that row will add the dual, so their
        prices rise.
        """
        self.excess += sign * self.reduced_cost[column]
        price: cython.pointer[i64] = self.price.data()
        for i in range(self.column_start[column], self.column_start[column + 1]):
            row: i32 = self.column_rows[i]
            missing_without: i32 = self.row_missing[row] + (sign < 0)
            self.row_missing[row] -= sign
            dual: i64 = sign * self.dual[row]
            if missing_without <= 0:
                self.excess += dual
            elif missing_without == 1 and dual:
                for j in range(self.row_start[row], self.row_start[row + 1]):
                    price[self.row_columns[j]] += dual
                self.work -= self.row_start[row + 1] - self.row_start[row]
            self.work -= 5

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def resume(self) -> status:
        """Place the subproblem in ``decisions``, search below it, and take all but the root out."""
        order = cython.declare(IntVec, self.decisions)
        if self.place.empty():
            self.decisions.clear()
            self.place.assign(self.vertex_count, -1)
            for v in self.root:
                self.insert(v, size(self.decisions))
        self.decisions = self.root
        added = cython.declare(IntVec)
        for i in range(size(order)):
            if self.place[order[i]] < 0:
                self.insert(order[i], i)
                added.push_back(order[i])
        self.work = max(self.work, 1)  # or a large subproblem would never get beyond this point
        self.branch()
        for v in added:
            self.remove(v)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def insert(self, v: i32, gap: i32) -> status:
        self.decisions.insert(self.decisions.begin() + gap, v)
        for i in range(gap, size(self.decisions)):
            self.place[self.decisions[i]] = i
        self.count_crossings_at(v, 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def remove(self, v: i32) -> status:
        self.count_crossings_at(v, -1)
        self.decisions.erase(self.decisions.begin() + self.place[v])
        for i in range(self.place[v], size(self.decisions)):
            self.place[self.decisions[i]] = i
        self.place[v] = -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def count_crossings_at(self, v: i32, sign: i32) -> status:
        """Add or take back the crossings of v's edges, among the placed vertices."""
        for i in range(self.first[v], self.first[v + 1]):
            other: i32 = self.place[self.ends[self.halves[i] ^ 1]]
            low: i32 = min(other, self.place[v])
            high: i32 = max(other, self.place[v])
            for f in range(self.edge_count if other >= 0 else 0):
                a: i32 = min(self.place[self.ends[2 * f]], self.place[self.ends[2 * f + 1]])
                b: i32 = max(self.place[self.ends[2 * f]], self.place[self.ends[2 * f + 1]])
                if 0 <= a < low < b < high or low < a < high < b:
                    self.cross(self.column(self.halves[i] >> 1, f), sign)
            self.work -= 3 * self.edge_count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def span_unplaced(self) -> status:
        """List the ``chords``, and find a breadth-first ``forest`` of the vertices not placed."""
        self.chords.clear()
        for f in range(self.edge_count):
            a: i32 = self.place[self.ends[2 * f]]
            b: i32 = self.place[self.ends[2 * f + 1]]
            if a >= 0 and b >= 0:
                self.chords.push_back(f)
                self.chords.push_back(min(a, b))
                self.chords.push_back(max(a, b))
        self.forest.clear()
        self.forest_half.assign(self.vertex_count, -2)
        done: i32 = 0
        for root in range(self.vertex_count):
            if self.place[root] < 0 and self.forest_half[root] == -2:
                self.forest_half[root] = -1
                self.forest.push_back(root)
            while done < size(self.forest):
                for i in range(self.first[self.forest[done]], self.first[self.forest[done] + 1]):
                    w: i32 = self.ends[self.halves[i] ^ 1]
                    if self.place[w] < 0 and self.forest_half[w] == -2:
                        self.forest_half[w] = self.halves[i]
                        self.forest.push_back(w)
                done += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def price_edges_to_placed(self, v: i32) -> status:
        """Set v's belief at each gap to the price of its edges to placed vertices.

        Gap g lies behind place g, so the gaps a .. b - 1 are inside the chord from a to b. An edge
        crosses the chord from those gaps if its placed end is outside, and else from all others.
        The prices are noted as differences between gaps, and summed at the end.
        """
        gaps: i32 = size(self.decisions)
        belief: cython.pointer[i64] = self.belief.data() + v * gaps
        for i in range(self.first[v], self.first[v + 1]):
            anchor: i32 = self.place[self.ends[self.halves[i] ^ 1]]
            for c in range(0, size(self.chords) if anchor >= 0 else 0, 3):
                a: i32 = self.chords[c + 1]
                b: i32 = self.chords[c + 2]
                if anchor != a and anchor != b:
                    price: i64 = self.price[self.column(self.halves[i] >> 1, self.chords[c])]
                    if a < anchor < b:
                        belief[0] += price
                        price = -price
                    belief[a] += price
                    belief[b] -= price
            self.work -= size(self.chords)
        for g in range(1, gaps):
            belief[g] += belief[g - 1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def price_broken_groups(self) -> status:
        """Make each gap that would break up a group cost more than the slack.

        First mark the groups on each gap's path. A vertex joins the marked part of the tree at its
        innermost marked group or, if it has none, at ``top``, the outermost of all that are marked.
        """
        gaps: i32 = size(self.decisions)
        width: i32 = gaps + 1
        self.is_passed.assign(size(self.group_parent) * width, 0)
        top: i32 = size(self.group_parent)
        for g in range(gaps):
            group: i32 = self.group_of[self.decisions[g]]
            other: i32 = self.group_of[self.decisions[(g + 1) % gaps]]
            while True:
                group, other = max(group, other), min(group, other)  # parents have lower numbers
                self.is_passed[group * width + g] = self.is_passed[group * width + gaps] = 1
                if group == other:
                    break
                group = self.group_parent[group]
            top = min(top, group)
        for v in self.forest:
            group = self.group_of[v]
            while group > top and not self.is_passed[group * width + gaps]:
                group = self.group_parent[group]
            for g in range(gaps):
                if not self.is_passed[max(group, top) * width + g]:
                    self.belief[v * gaps + g] += self.slack + 1
        self.work -= (size(self.forest) + size(self.group_parent)) * gaps

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def send_message(
        self, e: i32, source: cython.pointer[i64], target: cython.pointer[i64]
    ) -> status:
        """target[h] = the least of source[g] + the price of drawing e from gap g to gap h."""
        gaps: i32 = size(self.decisions)
        least: i64 = _FORBIDDEN
        for g in range(gaps):
            target[g] = source[g]
            least = min(least, source[g])
        for g in range(gaps):
            if source[g] - least > self.slack - self.excess:
                continue
            self.table.assign(gaps, 0)
            running: i64 = source[g]
            for c in range(0, size(self.chords), 3):
                price: i64 = self.price[self.column(e, self.chords[c])]
                if self.chords[c + 1] <= g < self.chords[c + 2]:
                    running += price
                    price = -price
                self.table[self.chords[c + 1]] += price
                self.table[self.chords[c + 2]] -= price
            for h in range(gaps):
                running += self.table[h]
                target[h] = min(target[h], running)
            self.work -= size(self.chords) + gaps

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def look_ahead(self) -> i64:
        """Return a bound on the excess to come, and leave in ``belief`` what each gap adds to it.

        This is min-sum message passing, which is exact on a forest: up from the leaves for the
        least total, then down again for each vertex's gaps. It counts only crossings with edges
        already drawn, each pair once, at prices that can only rise. So it never overestimates. It
        returns early, with ``belief`` unfinished, once the slack is passed.
        """
        gaps: i32 = size(self.decisions)
        self.span_unplaced()
        self.belief.assign(self.vertex_count * gaps, 0)
        self.message.resize((self.vertex_count + 1) * gaps)
        belief: cython.pointer[i64] = self.belief.data()
        message: cython.pointer[i64] = self.message.data()
        for v in self.forest:
            self.price_edges_to_placed(v)
        if not self.group_of.empty():
            self.price_broken_groups()
        total: i64 = 0
        for i in range(size(self.forest) - 1, -1, -1):
            v = self.forest[i]
            least: i64 = _FORBIDDEN
            for g in range(gaps):
                least = min(least, belief[v * gaps + g])
            for g in range(gaps):
                belief[v * gaps + g] -= least
            total += least
            if self.excess + total > self.slack:
                return total
            half: i32 = self.forest_half[v]
            if half >= 0:
                self.send_message(half >> 1, belief + v * gaps, message + v * gaps)
                for g in range(gaps):
                    belief[self.ends[half] * gaps + g] += message[v * gaps + g]
        from_parent: cython.pointer[i64] = message + self.vertex_count * gaps
        for v in self.forest:
            half = self.forest_half[v]
            if half >= 0:
                for g in range(gaps):
                    message[v * gaps + g] = (
                        belief[self.ends[half] * gaps + g] - message[v * gaps + g]
                    )
                self.send_message(half >> 1, message + v * gaps, from_parent)
                for g in range(gaps):
                    belief[v * gaps + g] += from_parent[g]
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def open_gaps(self, v: i32, room: i64, gaps: cython.pointer[IntVec]) -> status:
        """List the gaps that add at most ``room``, and keep twins in the order of their numbers."""
        count: i32 = size(self.decisions)
        low: i32 = 0
        high: i32 = count
        for i in range(count if self.twin_class[v] >= 0 else 0):
            if self.twin_class[self.decisions[i]] == self.twin_class[v]:
                if self.decisions[i] < v:
                    low = i
                else:
                    high = min(high, i)
        gaps.clear()
        for g in range(low, high):
            if self.belief[v * count + g] <= room:
                gaps.push_back(g)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def branch(self) -> status:
        """Search below the present order, depth first, and leave that order as it was.

        Any vertex may be the next, since every circle puts it into some gap.
        """
        if self.excess > self.slack:
            return 0
        if size(self.decisions) == self.vertex_count:
            self.found.push_back(self.decisions)
            return 0
        if self.work <= 0:
            self.left_open.push_back(self.decisions)
            return 0
        room: i64 = self.slack - self.excess - self.look_ahead()
        if room < 0:
            return 0
        gaps = cython.declare(IntVec)
        best: i32 = -1
        best_score: f64 = 0
        for v in self.forest:
            placed: i32 = 0
            for i in range(self.first[v], self.first[v + 1]):
                placed += self.place[self.ends[self.halves[i] ^ 1]] >= 0
            degree: i32 = self.first[v + 1] - self.first[v]
            self.open_gaps(v, room, cython.address(gaps))
            reach: f64 = max(degree + placed - 2, _LEAST_REACH)
            score: f64 = (size(gaps) - _ALMOST_ONE) / (reach * reach) if degree else _FORBIDDEN
            if best < 0 or score < best_score:
                best, best_score = v, score
        self.open_gaps(best, room, cython.address(gaps))
        for g in gaps:
            if self.found.empty():
                self.insert(best, g + 1)
                self.branch()
                self.remove(best)
