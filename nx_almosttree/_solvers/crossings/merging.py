"""Merge the pairs of edges that cross in the same drawings into one column of the LP.

The *items* of a group are its own vertices and its subgroups. A line that obeys is given by one
*variable* for every two items of a group, which is 1 if they are swapped: if they do not come as
they do in the kernel's numbering. For two items that both hold a listed vertex it is always 0.

The edges ab and cd cross just if an odd number of a < c, b < c, a < d and b < d hold, and each of
these comparisons is a variable or its negation. So whether a pair crosses is a constant plus the
sum, modulo 2, of at most four variables: its *form*. Among the pairs with one form, those with one
constant cross just when the others do not. The lighter kind is paid for in every drawing, and the
column stands for the heavier kind, at the difference of their costs.
"""

import cython
import numpy as np
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    LongVec,
    WordVec,
    edge_ends,
    fill_buckets,
    i32,
    i64,
    size,
    status,
    to_array,
    to_long_array,
    to_vector,
    u64,
)
from cython.cimports.nx_almosttree._cython.numbering import number_key

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.columns import Columns, MergedColumns, SignedGraph
from nx_almosttree._solvers.item_tree import ItemTree

# A variable is the numbers of its two items in 16 bits each, the earlier item in the high half.
_MOST_ITEMS = 2**16
# These hold the time to a few seconds, and the memory to some hundreds of megabytes.
_MOST_EDGES = 12_000
_MOST_FORMS = 1_500_000
_MOST_EDGES_WITH_LITERALS = 2_000
_PAIRS_BETWEEN_POLLS = 100_000
_LEAST_PAIRS_OF_A_COLUMN = 4
_LEAST_SHARE_SIGNED = 0.9


def columns_for(graph: Kernel, clock: Clock) -> Columns:
    """Merged ones where that is possible and makes the LP quicker, and else the pairs."""
    merger, edges = _merger_of(graph, clock), len(graph.tails)
    if merger is None:
        return Columns(graph)
    # Unless the signed graph does nearly all, obstructions are needed, and must be translated.
    merges_much = edges**2 // 2 >= _LEAST_PAIRS_OF_A_COLUMN * merger.form_count
    does_pay = merger.is_nearly_all_signed() or (merges_much and edges <= _MOST_EDGES_WITH_LITERALS)
    return merger.columns(graph) if does_pay else Columns(graph)


def merged_columns(graph: Kernel, clock: Clock) -> MergedColumns | None:
    """None unless the graph has constraints on one page, and is not too large."""
    merger = _merger_of(graph, clock)
    return None if merger is None else merger.columns(graph)


def _merger_of(graph: Kernel, clock: Clock) -> "_Merger | None":
    constraints, edges = graph.constraints, len(graph.tails)
    if constraints is None or graph.pages == 2 or edges > _MOST_EDGES:
        return None
    if graph.size + len(constraints.parent) > _MOST_ITEMS:
        return None
    merger = _Merger(graph, ItemTree.along(constraints), edges <= _MOST_EDGES_WITH_LITERALS)
    step = 1 + _PAIRS_BETWEEN_POLLS // edges
    for first in range(0, edges, step):
        if merger.form_count > _MOST_FORMS or clock.is_up():
            return None
        merger.take_edges(first, min(first + step, edges))
    return merger


@cython.final
@cython.cclass
class _Merger:
    """Takes the pairs by their first edge, so that its caller can stop between two."""

    edge_count: i32
    ends: IntVec
    weight: IntVec
    # By item, as in `ItemTree`.
    parent: IntVec
    start: IntVec
    stop: IntVec
    is_listed: IntVec
    first_child: IntVec  # children[first_child[i]:first_child[i + 1]] are the children of item i
    children: IntVec
    root: i32

    # For each end of the edge at hand and each vertex, the variable that compares them, or 0.
    variable: WordVec
    slots: IntVec
    forms: WordVec  # numbered by `number_key`: the variables, falling, and then zeros
    # By twice a form's number, plus the value of the form at which the pairs cross:
    cost: LongVec  # of those pairs
    example: IntVec  # one of them
    kind: IntVec  # by pair, that index; empty unless it is asked for

    # The signed graph.
    node_slots: IntVec
    nodes: WordVec  # numbered by `number_key`: up to three variables each
    signed_ends: IntVec
    signed_column: IntVec

    def __init__(self, graph: Kernel, tree: ItemTree, keeps_kinds: bool) -> None:
        self.edge_count, self.ends = len(graph.tails), edge_ends(graph)
        self.weight, self.root = to_vector(graph.weights), graph.size
        self.parent, self.is_listed = to_vector(tree.parent), to_vector(tree.is_listed)
        self.start, self.stop = to_vector(tree.start), to_vector(tree.stop)
        fill_buckets(size(self.parent), self.parent, self.first_child, self.children)
        self.variable.resize(2 * graph.size)
        self.kind.assign(self.edge_count * self.edge_count if keeps_kinds else 0, 0)
        self.add_form(0, 0)

    @property
    def form_count(self) -> int:
        return self.forms.size() // 2

    def take_edges(self, first: i32, stop: i32) -> None:
        """Add the pairs of each of these edges with all later edges."""
        with cython.nogil:
            for e in range(first, stop):
                self.take_edge(e)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def take_edge(self, e: i32) -> status:
        a: i32 = self.ends[2 * e]
        b: i32 = self.ends[2 * e + 1]
        with_a: cython.pointer[u64] = self.variable.data()
        with_b: cython.pointer[u64] = with_a + self.root
        self.compare_with_all(a, with_a)
        self.compare_with_all(b, with_b)
        for f in range(e + 1, self.edge_count):
            c: i32 = self.ends[2 * f]
            d: i32 = self.ends[2 * f + 1]
            if c in (a, b) or d in (a, b):
                continue
            crosses_now: i32 = (a < c) ^ (b < c) ^ (a < d) ^ (b < d)
            form: i32 = self.form_number(with_a[c], with_b[c], with_a[d], with_b[d])
            # Form 0 is empty. Its pairs that never cross get the index 0.
            kind: i32 = 2 * form + (1 - crosses_now if form else crosses_now)
            self.cost[kind] += cython.cast(i64, self.weight[e]) * self.weight[f]
            self.example[kind] = e * self.edge_count + f
            if not self.kind.empty():
                self.kind[e * self.edge_count + f] = kind

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def compare_with_all(self, item: i32, variable: cython.pointer[u64]) -> cython.void:
        """Climb from a vertex to the root. Each sibling on the way is a run of the vertices."""
        while item != self.root:
            group: i32 = self.parent[item]
            for i in range(self.first_child[group], self.first_child[group + 1]):
                other: i32 = self.children[i]
                if other == item or other == self.root:
                    continue
                key: u64 = self.variable_of(item, other)
                for v in range(self.start[other], self.stop[other]):
                    variable[v] = key
            item = group

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def variable_of(self, item: u64, other: u64) -> u64:
        """For two items of one group. It is 0 if their order is given."""
        if self.is_listed[item] and self.is_listed[other]:
            return 0
        return item << 16 | other if self.start[item] < self.start[other] else other << 16 | item

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def form_number(self, p: u64, q: u64, r: u64, s: u64) -> i32:
        """Number the sum of four variables.

        The first pass sorts them, and cancels those that are equal. The second sorts the zeros
        that this leaves to the end.
        """
        for _ in range(2):
            p, q, r, s = max(p, q), min(p, q), max(r, s), min(r, s)
            p, r, q, s = max(p, r), min(p, r), max(q, s), min(q, s)
            q, r = max(q, r), min(q, r)
            if p == q:
                p = q = 0
            if q == r:
                q = r = 0
            if r == s:
                r = s = 0
        return self.add_form(p << 32 | q, r << 32 | s) if p else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_form(self, high: u64, low: u64) -> i32:
        form: i32 = number_key(self.slots, self.forms, high, low)
        if self.cost.size() < self.forms.size():
            self.cost.resize(self.forms.size())
            self.example.resize(self.forms.size())
        return form

    def columns(self, graph: Kernel) -> MergedColumns:
        """Form i + 1 becomes column i."""
        costs = to_long_array(self.cost).reshape(-1, 2)
        always, if_0, if_1 = int(costs[0, 1]), costs[1:, 0], costs[1:, 1]
        examples = to_array(self.example).reshape(-1, 2)[1:]
        is_dear_at_0 = if_0 > if_1
        literal_of_kind = np.arange(-2, 2 * len(if_0), dtype=np.int32)
        literal_of_kind[2:] ^= np.repeat(~is_dear_at_0, 2)
        return MergedColumns(
            graph,
            forced=always + int(np.minimum(if_0, if_1).sum()),
            table=np.abs(if_0 - if_1),
            examples=np.where(is_dear_at_0, examples[:, 0], examples[:, 1]),
            literals=literal_of_kind[to_array(self.kind)],
            signed=self.signed_graph(is_dear_at_0.astype(np.int32)),
        )

    def is_nearly_all_signed(self) -> bool:
        """Whether nearly all of the columns' cost is in those that are just one signed edge."""
        part = cython.declare(u64[4])
        in_signed: i64 = 0
        total: i64 = 0
        with cython.nogil:
            for form in range(1, self.forms.size() // 2):
                cost: i64 = self.cost[2 * form] - self.cost[2 * form + 1]
                cost = max(cost, -cost)
                total += cost
                in_signed += cost if self.read_form(form, part) >= 0 else 0
        return in_signed >= _LEAST_SHARE_SIGNED * total

    def signed_graph(self, is_dear_at_0: Ints) -> SignedGraph:
        """Make an edge of each way to write a form that costs something as the sum of two nodes."""
        part = cython.declare(u64[4])
        number_key(self.node_slots, self.nodes, 0, 0)
        with cython.nogil:
            for form in range(1, self.forms.size() // 2):
                if self.cost[2 * form] == self.cost[2 * form + 1]:
                    continue
                alone: i32 = self.read_form(form, part)
                if alone >= 0:
                    self.split_off_variable(form, part, alone)
                elif part[3]:
                    self.split_into_triangles(form, part, part[0] >> 16)
                    self.split_into_triangles(form, part, part[0] & 0xFFFF)
        items = cython.declare(IntVec)
        for node in range(self.nodes.size() // 2):
            part[0], part[1] = self.nodes[2 * node], self.nodes[2 * node + 1]
            part[2] = part[1] >> 32
            for i in range(3):
                items.push_back(part[i] >> 16 & 0xFFFF)
                items.push_back(part[i] & 0xFFFF)
        column = to_array(self.signed_column)
        return SignedGraph(
            to_array(self.signed_ends).reshape(-1, 2),
            column,
            is_dear_at_0[column],
            to_array(items).reshape(-1, 3, 2),
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def split_off_variable(self, form: i32, part: cython.pointer[u64], alone: i32) -> status:
        """One node is the variable ``part[alone]``, and the rest of the form is the other."""
        self.signed_column.push_back(form - 1)
        self.add_end(part[alone], 0, 0)
        for i in range(alone, 3):
            part[i] = part[i + 1]
        self.add_end(part[0], part[1], part[2])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def split_into_triangles(self, form: i32, part: cython.pointer[u64], corner: u64) -> status:
        """Four variables of one group join four items in a cycle. Cut it along a diagonal.

        The diagonal joins the two neighbours of the item ``corner``. Its variable is in both
        triangles, and so cancels in their sum.
        """
        sides = cython.declare(u64[4])  # the two at the corner, and then the two others
        near: i32 = 0
        for i in range(4):
            is_near: cython.bint = corner in (part[i] >> 16, part[i] & 0xFFFF)
            sides[near if is_near else 2 + i - near] = part[i]
            near += is_near
        diagonal: u64 = self.variable_of(
            (sides[0] >> 16) ^ (sides[0] & 0xFFFF) ^ corner,
            (sides[1] >> 16) ^ (sides[1] & 0xFFFF) ^ corner,
        )
        self.signed_column.push_back(form - 1)
        for i in range(0, 4, 2):
            highest: u64 = max(sides[i], diagonal)
            lowest: u64 = min(sides[i + 1], diagonal)
            self.add_end(highest, sides[i] ^ sides[i + 1] ^ diagonal ^ highest ^ lowest, lowest)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_end(self, p: u64, q: u64, r: u64) -> status:
        """At the node that is the sum of these variables, which must be falling."""
        self.signed_ends.push_back(number_key(self.node_slots, self.nodes, p, r << 32 | q))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def read_form(self, form: i32, part: cython.pointer[u64]) -> i32:
        """Put its variables into ``part``, and return the place of one that splits off, or -1.

        That is either one of two, or else one that is alone in comparing items of its group.
        """
        high: u64 = self.forms[2 * form]
        low: u64 = self.forms[2 * form + 1]
        part[0], part[1] = high >> 32, cython.cast(cython.uint, high)
        part[2], part[3] = low >> 32, cython.cast(cython.uint, low)
        if not low:
            return 0
        count: i32 = 4 if part[3] else 3
        for i in range(count):
            alike: i32 = 0
            for j in range(count):
                alike += self.parent[part[i] >> 16] == self.parent[part[j] >> 16]
            if alike == 1:
                return i
        return -1
