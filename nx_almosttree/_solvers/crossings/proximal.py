"""Solve a covering LP and its dual, a packing of the rows, by a first-order method.

    minimise  cost . x   with x >= 0,  and each row's sum of x at least its demand

This is the proximal method of multipliers, with one Newton step on each row's dual value in turn.
It starts where it last ended, however many rows have come or gone. Only the columns that are in
some row are stored. Many of those carry far less than they cost, so the sweeps see only a *working
set*, which a pass over all entries selects now and then.

Nothing in floating point is trusted: `fits` checks the packing in integers.
"""

import cython
import numpy as np
from cython.cimports.libc.math import copysignf, fabsf
from cython.cimports.libcpp.unordered_set import unordered_set
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    RealVec,
    WordVec,
    f64,
    i32,
    i64,
    mix,
    random_unit,
    shuffle,
    size,
    status,
    to_array,
    to_long_vector,
    to_real_array,
    to_real_vector,
    to_vector,
    u64,
)
from cython.cimports.nx_almosttree._cython.ragged import append_list, keep_lists
from numpy.typing import ArrayLike

from nx_almosttree._core.graph import Ints
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.rows import Longs, Point, Reals, Rows

_INFINITY = cython.declare(cython.float, 1e30)
# A column joins the working set at this share of its cost, less a margin for each of its rows,
# whose dual values may soon rise.
_NEARLY_FULL = cython.declare(cython.float, 0.7)
_MARGIN = cython.declare(cython.float, 0.03)
# What a column with no x adds to a Newton step's curvature, beside one that has some.
_CURVATURE_AT_ZERO = cython.declare(cython.float, 0.2)
# A row's weight in a sample is its dual value as a multiple of the mean, within these limits.
_LEAST_WEIGHT, _MOST_WEIGHT = 0.1, 4
_MOST_ENTRIES_TO_KEEP_ALL = cython.declare(i32, 20_000)
_ROWS_OF_A_BLOCK = cython.declare(i32, 8)

# Of a column in the working set. The positive part of `unclipped` is its x.
_Working = cython.struct(unclipped=cython.float, step=cython.float)
# Of any column, while the working set is selected.
_Tally = cython.struct(load=cython.float, margin=cython.float)
_Choice = cython.struct(place=i32, room=cython.float)
# A row as the sweeps see it. Its entries end where those of the next begin.
_SweptRow = cython.struct(row=i32, start=i32, idle=i32, demand=cython.float, dual=f64, cap=f64)


@cython.final
@cython.cclass
class _ColumnNumbers:
    """A hash table that numbers columns 0, 1, 2, ... in the order in which they first come."""

    slots: WordVec  # 0, or a column + 1 in the high half and its number in the low
    column: IntVec  # by number

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def make_room(self, more: i64) -> status:
        """Make sure that so many new columns leave a quarter of the slots empty."""
        count: u64 = max(self.slots.size(), cython.cast(cython.size_t, 64))
        while 3 * count < 4 * (self.column.size() + more):
            count *= 2
        if count > self.slots.size():
            self.slots.assign(count, 0)
            for i in range(size(self.column)):
                self.slots[self.slot_of(self.column[i])] = (
                    cython.cast(u64, self.column[i] + 1) << 32 | i
                )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def slot_of(self, column: u64) -> u64:
        mask: u64 = self.slots.size() - 1
        slot: u64 = mix(column) & mask
        while self.slots[slot] and self.slots[slot] >> 32 != column + 1:
            slot = (slot + 1) & mask
        return slot

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def number_all(self, columns: cython.p_int, count: i32) -> status:
        """Replace each column by its number."""
        for first in range(0, count, 4096):
            self.make_room(min(4096, count - first))
            for i in range(first, min(first + 4096, count)):
                slot: u64 = self.slot_of(columns[i])
                if not self.slots[slot]:
                    self.slots[slot] = cython.cast(u64, columns[i] + 1) << 32 | self.column.size()
                    self.column.push_back(columns[i])
                columns[i] = cython.cast(i32, self.slots[slot])


def fits(model: Columns, rows: Rows, duals: Longs, scale: i64) -> bool:
    """Whether no column carries more than ``scale`` times its cost."""
    start, entries, dual = to_vector(rows.start), to_vector(rows.columns), to_long_vector(duals)
    numbers: _ColumnNumbers = _ColumnNumbers()
    with cython.nogil:
        numbers.make_room(size(entries) // 3)
        numbers.number_all(entries.data(), size(entries))
    room = to_long_vector(model.costs(to_array(numbers.column)) * scale)
    is_overloaded: cython.bint = False
    with cython.nogil:
        for row in range(size(start) - 1):
            for i in range(start[row], start[row + 1]):
                is_overloaded |= dual[row] > room[entries[i]]
                room[entries[i]] -= min(dual[row], room[entries[i]])
    return not is_overloaded


@cython.final
@cython.cclass
class Proximal:
    """The LP's rows, with a primal and a dual solution that are both approximate.

    A column's *load* is the sum of the duals of its rows. The duals are never negative, but may
    overload columns. x is 0 outside the working set. The sweeps keep the working set in step with
    the duals. Any other change of the rows or the duals outdates it, and `select_working_set` is
    then due before `sweep` or `feasible_duals`.
    """

    model: Columns
    step_size: cython.float  # the proximal step of a column that costs 1
    work = cython.declare(i64, visibility="readonly")
    random = cython.declare(u64, visibility="public")

    # By the columns' numbers. Some may have left all rows.
    numbers: _ColumnNumbers
    cost: vector[cython.float]
    centre: vector[cython.float]  # the proximal centre: x as of the latest even sweep

    # The rows as in `Rows`, but with numbers for columns.
    start: IntVec
    entries: IntVec
    demand: IntVec
    is_odd: IntVec
    origin_start: IntVec
    origins: IntVec
    row_hash: WordVec
    known_hashes: unordered_set[u64]  # of just these rows, to refuse duplicates
    dual: RealVec
    mean: RealVec  # of the duals since the working set was selected, the later ones counting more
    terms: i32  # in that mean
    idle: IntVec  # sweeps since the row's dual value was last positive

    # The working set, numbered by *places*.
    number_at: IntVec
    centre_at: vector[cython.float]
    working: vector[_Working]  # unclipped = centre - step * (cost - load); step = step_size / cost
    swept: vector[_SweptRow]  # in random order, and one more to end the last
    places: IntVec  # the entries of those rows
    tally: vector[_Tally]  # this and the next are scratch space, by number
    choice: vector[_Choice]

    def __init__(self, model: Columns, point: Point) -> None:
        self.model, self.numbers = model, _ColumnNumbers()
        self.start.assign(1, 0)
        self.origin_start.assign(1, 0)
        self.move_to(point)

    def move_to(self, point: Point) -> None:
        columns, values = to_vector(point.columns), to_real_vector(point.values)
        self.numbers.number_all(columns.data(), size(columns))
        self.centre.assign(self.numbers.column.size(), 0)
        for i in range(size(columns)):
            self.centre[columns[i]] = values[i]
        self.price_new_columns()

    def price_new_columns(self) -> None:
        new = cython.declare(IntVec)
        new.assign(self.numbers.column.begin() + self.cost.size(), self.numbers.column.end())
        costs = to_real_vector(self.model.costs(to_array(new)))
        self.cost.insert(self.cost.end(), costs.begin(), costs.end())
        self.centre.resize(self.cost.size(), 0)

    @property
    def entry_count(self) -> int:
        return size(self.entries)

    def point(self) -> Point:
        columns = cython.declare(IntVec)
        values = cython.declare(RealVec)
        with cython.nogil:
            for number in range(self.centre.size()):
                if self.centre[number] > 0:
                    columns.push_back(self.numbers.column[number])
                    values.push_back(self.centre[number])
        return Point(to_array(columns), to_real_array(values))

    def state(self) -> tuple[Point, Reals, Ints]:
        """The point, the duals, and for how many sweeps each row has been idle."""
        return self.point(), to_real_array(self.dual), to_array(self.idle)

    def rewind(self, point: Point, duals: Reals, idle: Ints) -> None:
        """Go back to an earlier state with the same rows."""
        self.move_to(point)
        self.dual, self.idle = to_real_vector(duals), to_vector(idle)

    def rows(self, numbers: ArrayLike) -> Rows:
        chosen = to_vector(numbers)
        start = cython.declare(IntVec)
        columns = cython.declare(IntVec)
        origin_start = cython.declare(IntVec)
        origins = cython.declare(IntVec)
        start.push_back(0)
        origin_start.push_back(0)
        columns.reserve(self.entries.size())
        with cython.nogil:
            for row in chosen:
                for i in range(self.start[row], self.start[row + 1]):
                    columns.push_back(self.numbers.column[self.entries[i]])
                start.push_back(size(columns))
                append_list(origins, self.origins, self.origin_start, row)
                origin_start.push_back(size(origins))
        return Rows(
            to_array(start),
            to_array(columns),
            to_array(self.demand)[numbers],
            to_array(self.is_odd)[numbers],
            to_array(origin_start),
            to_array(origins),
        )

    def sample_origins(self, count: i32) -> tuple[Ints, Ints]:
        """Draw so many rows with a positive dual value, the larger ones more often.

        Return where their origins start, and all origins.
        """
        duals = to_real_array(self.dual)
        [tight] = duals.nonzero()
        if not len(tight):
            return to_array(IntVec()), to_array(IntVec())
        shares = np.cumsum(np.clip(duals[tight] / duals[tight].mean(), _LEAST_WEIGHT, _MOST_WEIGHT))
        marks = (np.arange(count) + random_unit(self.random)) * (shares.max() / count)
        rows = tight.take(np.searchsorted(shares, marks), mode="clip")
        return to_array(self.origin_start)[rows], to_array(self.origins)

    def add_rows(self, rows: Rows, duals: Reals | None = None, idle: Ints | None = None) -> None:
        """Add those of the rows that are new and demand something."""
        start, columns = to_vector(rows.start), to_vector(rows.columns)
        demand, is_odd = to_vector(rows.demands), to_vector(rows.is_odd)
        origin_start, origins = to_vector(rows.origin_start), to_vector(rows.origins)
        dual = to_real_vector(() if duals is None else duals)
        sweeps = to_vector(() if idle is None else idle)
        dual.resize(demand.size(), 0)
        sweeps.resize(demand.size(), 0)
        first_new: i32 = size(self.entries)
        with cython.nogil:
            for row in range(size(demand)):
                # A collision only keeps a row out of the LP, which cannot make a bound wrong.
                key: u64 = demand[row]
                for i in range(start[row], start[row + 1]):
                    key += mix(columns[i] + 1)
                if demand[row] and self.known_hashes.insert(key).second:
                    append_list(self.entries, columns, start, row)
                    append_list(self.origins, origins, origin_start, row)
                    self.start.push_back(size(self.entries))
                    self.origin_start.push_back(size(self.origins))
                    self.demand.push_back(demand[row])
                    self.is_odd.push_back(is_odd[row])
                    self.row_hash.push_back(key)
                    self.dual.push_back(dual[row])
                    self.idle.push_back(sweeps[row])
            self.numbers.number_all(self.entries.data() + first_new, size(self.entries) - first_new)
        self.price_new_columns()
        self.work += 20 * size(columns) + 200 * size(demand)

    def drop_idle_rows(self, most_idle: i32) -> None:
        """Drop the rows that have been idle for longer than this. The rest keep their order."""
        kept = cython.declare(IntVec)
        with cython.nogil:
            for row in range(size(self.demand)):
                if self.idle[row] > most_idle:
                    self.known_hashes.erase(self.row_hash[row])
                    continue
                to: i32 = size(kept)
                self.demand[to], self.is_odd[to] = self.demand[row], self.is_odd[row]
                self.dual[to], self.idle[to] = self.dual[row], self.idle[row]
                self.row_hash[to] = self.row_hash[row]
                kept.push_back(row)
            self.work += size(self.entries) + 30 * size(self.demand)
            keep_lists(self.entries, self.start, kept)
            keep_lists(self.origins, self.origin_start, kept)
            self.demand.resize(kept.size())
            self.is_odd.resize(kept.size())
            self.dual.resize(kept.size())
            self.idle.resize(kept.size())
            self.row_hash.resize(kept.size())
        if self.cost.size() > max(self.entries.size(), cython.cast(cython.size_t, 100_000)):
            self.renumber_columns()

    def renumber_columns(self) -> None:
        """Forget the columns that are in no row and have no x."""
        point, old = self.point(), self.numbers
        self.numbers = _ColumnNumbers()
        self.cost.clear()
        with cython.nogil:
            for i in range(size(self.entries)):
                self.entries[i] = old.column[self.entries[i]]
            self.numbers.number_all(self.entries.data(), size(self.entries))
        self.move_to(point)
        self.work += 20 * size(self.entries)

    def value(self) -> float:
        """The value of the duals as they are, which overload some columns."""
        return self.value_of(to_real_array(self.dual))

    def value_of(self, duals: Reals) -> float:
        dual = to_real_vector(duals)
        value: f64 = 0
        for row in range(size(self.demand)):
            value += dual[row] * self.demand[row]
        return value

    def select_working_set(self, step_size: f64) -> None:
        """Select the columns that the sweeps will see, and start a new mean of the duals."""
        self.step_size, self.mean, self.terms = step_size, self.dual, 0
        with cython.nogil:
            self.add_up_loads()
            self.choose_columns()
            self.lay_out_rows()
        self.work += 5 * size(self.entries) + 5 * self.cost.size() + 60 * size(self.demand)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_up_loads(self) -> status:
        self.tally.clear()
        self.tally.resize(self.cost.size())
        tally: cython.pointer[_Tally] = self.tally.data()
        entries: cython.p_int = self.entries.data()
        for row in range(size(self.demand)):
            dual: cython.float = self.dual[row]
            for i in range(self.start[row], self.start[row + 1]):
                tally[entries[i]].load += dual
                tally[entries[i]].margin += _MARGIN

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def choose_columns(self) -> status:
        """Take those that have some x or are nearly full; in a small LP, all of them."""
        threshold: cython.float = _NEARLY_FULL * (size(self.entries) > _MOST_ENTRIES_TO_KEEP_ALL)
        count: i32 = 0
        self.choice.resize(self.cost.size())
        self.number_at.resize(self.cost.size() + 1)
        for number in range(cython.cast(i32, self.cost.size())):
            cost: cython.float = self.cost[number]
            load: cython.float = self.tally[number].load
            is_taken: i32 = (load >= cost * (threshold - self.tally[number].margin)) | (
                self.centre[number] > 0
            )
            self.choice[number].place = count | (is_taken - 1)
            self.choice[number].room = cost - load + is_taken * _INFINITY
            self.number_at[count] = number
            count += is_taken
        self.number_at.resize(count)
        self.centre_at.resize(count)
        self.working.resize(count)
        for place in range(count):
            number = self.number_at[place]
            step: cython.float = self.step_size / self.cost[number]
            self.centre_at[place], self.working[place].step = self.centre[number], step
            self.working[place].unclipped = (
                self.centre[number] - self.step_size + step * self.tally[number].load
            )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def lay_out_rows(self) -> status:
        """Copy the rows' working entries, in random order, so that a sweep reads memory in runs.

        The other columns cap their rows' dual values, as no sweep would notice their overload.
        """
        order = cython.declare(IntVec)
        for row in range(size(self.demand)):
            order.push_back(row)
        shuffle(self.random, order)
        self.swept.resize(order.size() + 1)
        self.places.resize(self.entries.size() + 1)
        choice: cython.pointer[_Choice] = self.choice.data()
        entries: cython.p_int = self.entries.data()
        places: cython.p_int = self.places.data()
        count: i32 = 0
        for k in range(size(order)):
            row = order[k]
            own: cython.pointer[_SweptRow] = cython.address(self.swept[k])
            own.row, own.start, own.idle = row, count, self.idle[row]
            own.demand, own.dual = self.demand[row], self.dual[row]
            room: cython.float = _INFINITY
            for i in range(self.start[row], self.start[row + 1]):
                places[count] = choice[entries[i]].place
                count += places[count] >= 0
                room = min(room, choice[entries[i]].room)
            own.cap = own.dual + room
        self.swept[order.size()].start = count

    def average_duals(self) -> None:
        """Replace the duals by their mean, which tends to overload columns less."""
        self.dual = self.mean

    def feasible_duals(self) -> Reals:
        """Shrink each row by its most overloaded column.

        Every row of an overloaded column shrinks by at least that column's factor, so the column
        then fits. This is due right after `select_working_set`, when every overloaded column is in
        the set. It counts in doubles, to lose nothing to rounding.
        """
        cost = to_real_vector(
            self.model.costs(to_array(self.numbers.column)[to_array(self.number_at)])
        )
        dual = cython.declare(RealVec, self.dual)
        load = cython.declare(RealVec)
        with cython.nogil:
            load.assign(cost.size(), 0)
            for k in range(size(self.demand)):
                for i in range(self.swept[k].start, self.swept[k + 1].start):
                    load[self.places[i]] += self.swept[k].dual
            for place in range(cost.size()):
                load[place] /= cost[place]
            for k in range(size(self.demand)):
                most: f64 = 1
                for i in range(self.swept[k].start, self.swept[k + 1].start):
                    most = max(most, load[self.places[i]])
                dual[self.swept[k].row] /= most
        self.work += 4 * self.swept.back().start + 50 * size(self.demand)
        return to_real_array(dual)

    def sweep(self, sweeps: i32) -> None:
        """Update the rows' duals, block by block in random order, so many times.

        After every second sweep the proximal centre moves to x, so ``sweeps`` should be even.
        """
        count: i32 = size(self.demand)
        blocks = cython.declare(IntVec)
        with cython.nogil:
            for block in range((count + _ROWS_OF_A_BLOCK - 1) // _ROWS_OF_A_BLOCK):
                blocks.push_back(block * _ROWS_OF_A_BLOCK)
            for turn in range(sweeps):
                shuffle(self.random, blocks)
                for first in blocks:
                    self.update_duals(first, min(first + _ROWS_OF_A_BLOCK, count))
                if turn % 2:
                    self.move_centre()
            for place in range(size(self.number_at)):
                self.centre[self.number_at[place]] = self.centre_at[place]
            for k in range(count):
                self.dual[self.swept[k].row] = self.swept[k].dual
                self.idle[self.swept[k].row] = self.swept[k].idle

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def move_centre(self) -> cython.void:
        working: cython.pointer[_Working] = self.working.data()
        centre: cython.p_float = self.centre_at.data()
        for place in range(size(self.number_at)):
            x: cython.float = _positive_part(working[place].unclipped)
            working[place].unclipped += x - centre[place]
            centre[place] = x
        self.terms += 1
        share: f64 = 2.0 / (self.terms + 1)
        for k in range(size(self.demand)):
            self.mean[self.swept[k].row] += (
                self.swept[k].dual - self.mean[self.swept[k].row]
            ) * share
        self.work += size(self.number_at) + 3 * size(self.demand)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def update_duals(self, first: i32, stop: i32) -> cython.void:
        """For each of these rows, one Newton step towards where its sum of x meets its demand."""
        working: cython.pointer[_Working] = self.working.data()
        half_range: cython.float = (1 - _CURVATURE_AT_ZERO) / 2
        middle: cython.float = 1 - half_range
        for k in range(first, stop):
            row: cython.pointer[_SweptRow] = cython.address(self.swept[k])
            # A row that has long been slack is looked at only now and then.
            if row.idle < 3 or (row.idle + k) % 4 == 0:
                places: cython.p_int = self.places.data() + row.start
                length: i32 = self.swept[k + 1].start - row.start
                twice_covered: cython.float = 0
                curvature: cython.float = 1 / _INFINITY
                for i in range(length):
                    x: cython.float = working[places[i]].unclipped
                    twice_covered += x + fabsf(x)
                    curvature += working[places[i]].step * (middle + copysignf(half_range, x))
                dual: f64 = row.dual + (row.demand - 0.5 * twice_covered) / curvature
                dual = min(max(dual, 0.0), row.cap)
                change: cython.float = dual - row.dual
                if change:
                    row.dual = dual
                    for i in range(length):
                        working[places[i]].unclipped += working[places[i]].step * change
                self.work += 30 + 3 * length
            row.idle = 0 if row.dual > 0 else row.idle + 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _positive_part(x: cython.float) -> cython.float:
    return (x + fabsf(x)) / 2
