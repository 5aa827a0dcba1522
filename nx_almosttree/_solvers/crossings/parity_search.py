"""Branch on the pairs of edges that cross oddly, and solve the LP again at each node.

A subproblem lists pairs that cross oddly, and as ~pair those that do not. It branches on a row
whose parity is still wrong: one of its pairs must cross. When there is none, the syndrome says
whether the pairs pass the Hanani-Tutte test, and if not, gives such a row. On one page there are
no syndromes, and a solution shows only that these rows can prove no more.

The LP keeps the rows of the root. A node resumes its parent's solution with a few sweeps of the
method in `proximal`, here on a dense table, and checks the packing in integers.
"""

import cython
import numpy as np
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    IntVecs,
    LongVec,
    RealVec,
    WordVec,
    f64,
    fill_buckets,
    i32,
    i64,
    lowest_bit,
    shuffle,
    size,
    status,
    to_long_vector,
    to_real_vector,
    to_vector,
    u64,
)

from nx_almosttree._solvers.crossings.relaxation import Relaxation
from nx_almosttree._solvers.deepening import Subproblems
from nx_almosttree._solvers.plane.parities import Parities

_STEP_SIZE = 1.2
# An iteration is two sweeps. A node stops early once it is pruned, or is not going to be.
_LEAST_ITERATIONS = cython.declare(i32, 6)
_MOST_ITERATIONS = cython.declare(i32, 30)
_RECENCY = cython.declare(f64, 4)  # how strongly the mean of the duals favours the latest
# Packing the duals loses some of their value, and less with each iteration.
_DECAY_OF_THE_LOSS = cython.declare(f64, 0.85)
_CURVATURE_AT_ZERO = cython.declare(f64, 0.1)
_HUGE = cython.declare(i64, 1 << 61)


@cython.final
@cython.cclass
class ParitySearch:
    """Branch and bound on pairs, for a solution that costs at most the limit.

    Between calls, the four ``_at`` stacks are equally long, and each level's decisions extend those
    of the level before. They only save work: any subproblem can start from level 0.
    """

    scale: i64
    scaled_limit: i64  # the limit, in units of 1 / scale
    cost: LongVec  # by column, in crossings
    step: RealVec  # by column: the step size, over the cost
    # The root's rows as in `Rows`, and the same entries by column.
    row_start: IntVec
    row_columns: IntVec
    column_start: IntVec
    column_rows: IntVec
    demand: IntVec
    is_odd: IntVec
    # The pairs pass the Hanani-Tutte test if the exclusive or of their syndromes is the target.
    words: i32  # of one syndrome; 0 on one page
    syndromes: LongVec
    target: LongVec
    random: u64
    work: i64

    # The nodes on the way to the latest one. The first holds the LP's own solution.
    decisions_at: IntVecs
    usable_at: IntVecs
    x_at: vector[RealVec]
    dual_at: vector[RealVec]

    # The node at hand.
    fixed_cost: i64  # of the pairs that are fixed to cross, in units of 1 / scale
    missing: IntVec  # by row, the crossings that it still demands
    syndrome: LongVec  # what the fixed pairs lack of the target
    usable: IntVec  # the columns that are not fixed, and may still cross within the limit
    is_usable: IntVec  # by column
    x: RealVec  # by column
    dual: RealVec  # by row
    reduced: LongVec  # by usable column: what the latest packing leaves of its scaled cost
    choices: IntVec  # the columns to branch on

    # Its LP: the rows that demand something, over the usable columns.
    rows: IntVec  # the k-th has the number rows[k], and columns[start[k]:start[k + 1]]
    start: IntVec
    columns: IntVec
    curvature: RealVec  # by k
    mean: RealVec  # by k: of the row's dual values
    unclipped: RealVec  # by column, as in `Proximal`
    load: RealVec  # by column; scratch space, which each method fills for itself

    def __init__(self, lp: Relaxation, limit: int, parities: Parities | None) -> None:
        self.scale = lp.packing.scale
        self.scaled_limit = min(limit * lp.packing.scale, _HUGE - 1)
        costs = lp.model.all_costs()
        self.cost = to_long_vector(costs)
        self.step = to_real_vector(_STEP_SIZE / np.maximum(costs, 1))
        self.row_start, self.row_columns = to_vector(lp.rows.start), to_vector(lp.rows.columns)
        self.demand, self.is_odd = to_vector(lp.rows.demands), to_vector(lp.rows.is_odd)
        fill_buckets(len(costs), self.row_columns, self.column_start, self.column_rows)
        row_of = cython.declare(IntVec)
        for row in range(size(self.demand)):
            row_of.resize(self.row_start[row + 1], row)
        for i in range(size(self.column_rows)):
            self.column_rows[i] = row_of[self.column_rows[i]]
        if parities is not None:
            self.words, self.target = len(parities.target), to_long_vector(parities.target)
            self.syndromes = to_long_vector(parities.syndromes)
        x = np.zeros(len(costs))
        x[lp.columns] = lp.values
        is_cheap = lp.packing.reduced_costs(lp.model) <= lp.packing.slack(limit)
        self.decisions_at.resize(1)
        self.usable_at.push_back(to_vector(np.flatnonzero(lp.model.are_in_use() & is_cheap)))
        self.x_at.push_back(to_real_vector(x))
        self.dual_at.push_back(to_real_vector(lp.duals))

    def learnt(self) -> list[int]:
        return []

    def explore(
        self, subproblems: Subproblems, work: i64
    ) -> tuple[list[int] | None, Subproblems, int]:
        """Return a solution within the limit or None, the subproblems left, the work done."""
        self.work = 0
        stack = list(subproblems)
        while stack and self.work < work:
            decisions = to_vector(stack.pop())
            with cython.nogil:
                is_solution: cython.bint = self.visit(decisions)
            if is_solution:
                return decisions, stack, self.work
            children = []
            for column in self.choices:
                decisions.push_back(column)
                children.append(decisions)
                decisions[size(decisions) - 1] = ~column
            stack += reversed(children)
        return None, stack, self.work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def visit(self, decisions: IntVec) -> cython.bint:
        """Return whether the node is a solution. If not, leave in ``choices`` what to try.

        A pair whose reduced cost passes the room below the limit cannot cross below this node. If
        no odd row is wrong but a bit of the syndrome is, one of the pairs with that bit must cross.
        With no choices, the node is pruned.
        """
        self.choices.clear()
        self.enter(decisions)
        room: i64 = self.scaled_limit - self.solve()
        if room < 0:
            return False
        usable = cython.declare(IntVec)
        for column in self.usable:
            self.is_usable[column] = self.reduced[column] <= room
            if self.is_usable[column]:
                usable.push_back(column)
        self.usable.swap(usable)
        self.decisions_at.push_back(decisions)
        self.usable_at.push_back(self.usable)
        self.x_at.push_back(self.x)
        self.dual_at.push_back(self.dual)
        if self.choose_a_row():
            return False
        for word in range(self.words):
            if self.syndrome[word]:
                bit: i32 = lowest_bit(self.syndrome[word])
                for column in self.usable:
                    if self.syndrome_of(column)[word] >> bit & 1:
                        self.choices.push_back(column)
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def syndrome_of(self, column: i64) -> cython.pointer[i64]:
        return self.syndromes.data() + column * self.words

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def descends_from(self, level: i32, decisions: cython.pointer[IntVec]) -> cython.bint:
        """Whether these decisions begin with those of that level."""
        if size(self.decisions_at[level]) > size(decisions[0]):
            return False
        for i in range(size(self.decisions_at[level])):
            if self.decisions_at[level][i] != decisions[0][i]:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def enter(self, decisions: IntVec) -> status:
        """Set up the node at hand, from its nearest ancestor on the stacks.

        Each crossing lowers what its rows still demand. An odd row that was met demands 1 again.
        """
        level: i32 = self.decisions_at.size() - 1
        while not self.descends_from(level, cython.address(decisions)):
            level -= 1
        self.decisions_at.resize(level + 1)
        self.usable_at.resize(level + 1)
        self.x_at.resize(level + 1)
        self.dual_at.resize(level + 1)
        self.x = self.x_at[level]
        self.dual = self.dual_at[level]
        self.is_usable.assign(self.cost.size(), 0)
        for column in self.usable_at[level]:
            self.is_usable[column] = 1
        self.fixed_cost = 0
        self.missing = self.demand
        self.syndrome = self.target
        for column in decisions:
            self.is_usable[column if column >= 0 else ~column] = 0
            if column >= 0:
                self.fixed_cost += self.cost[column] * self.scale
                for i in range(self.column_start[column], self.column_start[column + 1]):
                    row: i32 = self.column_rows[i]
                    self.missing[row] = (
                        self.missing[row] - 1 if self.missing[row] else self.is_odd[row]
                    )
                for word in range(self.words):
                    self.syndrome[word] ^= self.syndrome_of(column)[word]
        self.usable.clear()
        for column in self.usable_at[level]:
            if self.is_usable[column]:
                self.usable.push_back(column)
        self.work += 5000 + 5 * self.cost.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def set_up_the_lp(self) -> cython.bint:
        """Restrict the rows to this node. Return whether every row can still be met."""
        dual: cython.p_double = self.dual.data()
        self.rows.clear()
        self.mean.clear()
        self.start.assign(1, 0)
        self.columns.resize(self.row_columns.size() + 1)
        self.unclipped.assign(self.cost.size(), 0)
        count: i32 = 0
        for row in range(size(self.missing)):
            if not self.missing[row]:
                dual[row] = 0
                continue
            for i in range(self.row_start[row], self.row_start[row + 1]):
                column: i32 = self.row_columns[i]
                self.columns[count] = column
                count += self.is_usable[column]
                self.unclipped[column] += dual[row]
            if count == self.start.back():
                return False
            self.start.push_back(count)
            self.rows.push_back(row)
            self.mean.push_back(dual[row])
        for column in self.usable:
            overload: f64 = self.unclipped[column] - self.cost[column]
            self.unclipped[column] = self.x[column] + self.step[column] * overload
        self.work += 3 * self.row_columns.size()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def solve(self) -> i64:
        """Return a dual bound for the node, and leave its reduced costs in ``reduced``.

        The floating-point value only decides when to stop. The bound comes from `pack`, or is huge
        if the node is infeasible; then ``reduced`` means nothing.
        """
        if self.fixed_cost > self.scaled_limit or not self.set_up_the_lp():
            return _HUGE
        dual: cython.p_double = self.dual.data()
        x: cython.p_double = self.x.data()
        order = cython.declare(IntVec)
        for k in range(size(self.rows)):
            order.push_back(k)
        room: f64 = cython.cast(f64, self.scaled_limit - self.fixed_cost) / self.scale
        loss: f64 = 0
        for iteration in range(_MOST_ITERATIONS):
            if iteration % 2 == 0:
                self.measure_curvature()
            for _ in range(2):
                shuffle(self.random, order)
                for k in order:
                    self.update_dual(k)
            for column in self.usable:
                moved: f64 = max(self.unclipped[column], 0.0) - x[column]
                self.unclipped[column] += moved
                x[column] += moved
            self.work += 3 * size(self.usable)
            value: f64 = 0
            for k in range(size(self.rows)):
                self.mean[k] += (
                    (dual[self.rows[k]] - self.mean[k]) * _RECENCY / (iteration + _RECENCY)
                )
                value += self.mean[k] * self.missing[self.rows[k]]
            if iteration + 1 >= _LEAST_ITERATIONS and value < room:
                break
            loss *= _DECAY_OF_THE_LOSS
            if value - loss > room:
                bound: i64 = self.pack()
                if bound > self.scaled_limit:
                    return bound
                loss = value - cython.cast(f64, bound - self.fixed_cost) / self.scale
        return self.pack()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def measure_curvature(self) -> status:
        """How fast each row's sum rises with its dual value. Pairs at 0 may soon join in."""
        self.load.resize(self.cost.size())
        for column in self.usable:
            share: f64 = 1 if self.unclipped[column] > 0 else _CURVATURE_AT_ZERO
            self.load[column] = share * self.step[column]
        self.curvature.assign(self.rows.size(), 0)
        for k in range(size(self.rows)):
            total: f64 = 0
            for i in range(self.start[k], self.start[k + 1]):
                total += self.load[self.columns[i]]
            self.curvature[k] = total
        self.work += self.start.back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def update_dual(self, k: i32) -> cython.void:
        """One Newton step on the k-th row's dual value. ``twice`` is twice its sum of x."""
        unclipped: cython.p_double = self.unclipped.data()
        step: cython.p_double = self.step.data()
        columns: cython.p_int = self.columns.data()
        row: i32 = self.rows[k]
        twice: f64 = 0
        for i in range(self.start[k], self.start[k + 1]):
            twice += unclipped[columns[i]] + fabs(unclipped[columns[i]])
        change: f64 = (self.missing[row] - twice / 2) / self.curvature[k]
        change = max(change, -self.dual[row])
        if change:
            self.dual[row] += change
            for i in range(self.start[k], self.start[k + 1]):
                unclipped[columns[i]] += step[columns[i]] * change
        self.work += 40 + 2 * (self.start[k + 1] - self.start[k])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def pack(self) -> i64:
        """Shrink each row by its most overloaded pair, round down, and add up in integers."""
        columns: cython.p_int = self.columns.data()
        self.load.assign(self.cost.size(), 0)
        self.reduced.resize(self.cost.size())
        for k in range(size(self.rows)):
            for i in range(self.start[k], self.start[k + 1]):
                self.load[columns[i]] += self.mean[k]
        for column in self.usable:
            self.load[column] /= self.cost[column]
            self.reduced[column] = self.cost[column] * self.scale
        total: i64 = self.fixed_cost
        for k in range(size(self.rows)):
            overload: f64 = 1
            for i in range(self.start[k], self.start[k + 1]):
                overload = max(overload, self.load[columns[i]])
            share: f64 = self.mean[k] / overload * self.scale * (1 - 1e-9)
            demand: i32 = self.missing[self.rows[k]]
            if 1 <= share < _HUGE // demand:
                dual: i64 = cython.cast(i64, share)
                total = min(total + dual * demand, _HUGE)
                for i in range(self.start[k], self.start[k + 1]):
                    self.reduced[columns[i]] -= dual
        self.work += 4 * self.start.back()
        for column in self.usable:
            if self.reduced[column] < 0:  # rounding cannot do this, but nothing rests on that
                self.reduced.assign(self.cost.size(), 0)
                return self.fixed_cost
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def choose_a_row(self) -> cython.bint:
        """Take the wrong row with the fewest usable pairs, if any. Its likeliest go last."""
        best: i32 = -1
        least: i32 = 0
        for k in range(size(self.rows)):
            count: i32 = 0
            for i in range(self.start[k], self.start[k + 1]):
                count += self.is_usable[self.columns[i]]
            if self.is_odd[self.rows[k]] and (best < 0 or count < least):
                best, least = k, count
        self.work += 2 * self.start.back()
        if best < 0:
            return False
        ranked = cython.declare(WordVec)
        for i in range(self.start[best], self.start[best + 1]):
            column = self.columns[i]
            if self.is_usable[column]:
                rank: f64 = min(self.x[column], 1.0)
                ranked.push_back(cython.cast(u64, rank * (1 << 24)) << 32 | column)
        sort(ranked.begin(), ranked.end())
        for key in ranked:
            self.choices.push_back(cython.cast(i32, key))
        return True
