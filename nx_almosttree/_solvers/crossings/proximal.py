"""Solve a covering LP and its dual, a packing of the rows, by a first-order method.

    minimise  cost . x   with x >= 0,  and each row's sum of x at least its demand

This is the proximal method of multipliers, with one Newton step on each row's dual value in turn.
It starts where it last ended, however many rows have come or gone. Most pairs carry far less than
they cost, so the sweeps see only a *working set*, which a pass over all entries selects now and
then. That pass takes the pairs by their first edge, and so needs no table of all pairs.

Nothing in floating point is trusted: `fits` checks the packing in integers.
"""

import cython
from cython.cimports.libc.math import copysign, fabs
from cython.cimports.libcpp.unordered_set import unordered_set
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    IntVecs,
    LongVec,
    RealVec,
    f64,
    i32,
    i64,
    mix,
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
from numpy.typing import ArrayLike

from nx_almosttree._core.graph import Ints
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.rows import Longs, Point, Reals, Rows

_INFINITY = cython.declare(f64, 1e30)
# A pair joins the working set at this share of its cost, less a margin for each row that it is in.
_NEARLY_FULL = cython.declare(f64, 0.7)
_MARGIN_OF_A_NEW_ROW = cython.declare(f64, 0.1)
_MARGIN_OF_AN_OLD_ROW = cython.declare(f64, 0.01)
_MOST_ENTRIES_TO_KEEP_ALL = cython.declare(i32, 20_000)
# What a pair with no x adds to a Newton step's curvature, beside one that has some.
_CURVATURE_AT_ZERO = cython.declare(f64, 0.2)
_MOST_REPEATS = cython.declare(f64, 40)


@cython.final
@cython.cclass
class _ByFirstEdge:
    """Goes through the entries of all rows, one first edge at a time.

    After `begin`, call `advance` for every edge in rising order. Each row is sorted, so it need
    only wait at the first edge of its next entry, and ``cursor`` says where that entry is. A whole
    pass leaves ``waiting`` empty for the next.
    """

    edge_count: i32
    start: cython.p_int
    columns: cython.p_int
    waiting: IntVecs  # the rows whose next entry has this first edge
    cursor: IntVec
    rows: IntVec  # those with the edge at hand
    stops: IntVec  # where each one's share of `seconds` ends
    seconds: IntVec  # the second edges of their entries

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def begin(
        self, edge_count: i32, start: cython.p_int, columns: cython.p_int, count: i32
    ) -> status:
        self.edge_count, self.start, self.columns = edge_count, start, columns
        self.waiting.resize(edge_count)
        self.cursor.assign(start, start + count)
        for row in range(count):
            if start[row] < start[row + 1]:
                self.waiting[columns[start[row]] // edge_count].push_back(row)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def advance(self, e: i32) -> status:
        """Fill ``rows``, ``stops`` and ``seconds`` with the entries whose first edge is e."""
        self.rows.swap(self.waiting[e])
        self.waiting[e].clear()
        self.stops.clear()
        base: i32 = e * self.edge_count
        limit: i32 = base + self.edge_count
        columns: cython.p_int = self.columns
        count: i32 = 0
        for row in self.rows:
            i: i32 = self.cursor[row]
            end: i32 = self.start[row + 1]
            if size(self.seconds) < count + end - i:
                self.seconds.resize(2 * (count + end - i))
            seconds: cython.p_int = self.seconds.data()
            while i < end and columns[i] < limit:
                seconds[count] = columns[i] - base
                count += 1
                i += 1
            self.stops.push_back(count)
            self.cursor[row] = i
            if i < end:
                self.waiting[self.columns[i] // self.edge_count].push_back(row)


def fits(model: Columns, rows: Rows, duals: Longs, scale: i64) -> bool:
    """Whether no pair carries more than ``scale`` times its cost. Each row must be sorted."""
    weight, table = to_vector(model.graph.weights), to_long_vector(model.table)
    width: i32 = model.width
    start = to_vector(rows.start)
    columns = to_vector(rows.columns)
    dual = to_long_vector(duals)
    load = cython.declare(LongVec)
    load.assign(width, 0)
    entries: _ByFirstEdge = _ByFirstEdge()
    is_overloaded: cython.bint = False
    with cython.nogil:
        entries.begin(width, start.data(), columns.data(), size(start) - 1)
        for e in range(width):
            entries.advance(e)
            i: i32 = 0
            for k in range(size(entries.rows)):
                while i < entries.stops[k]:
                    f: i32 = entries.seconds[i]
                    load[f] += dual[entries.rows[k]]
                    if table.empty():
                        is_overloaded |= load[f] > scale * weight[e] * weight[f]
                    else:
                        is_overloaded |= load[f] > scale * table[e * width + f]
                    i += 1
            for k in range(i):
                load[entries.seconds[k]] = 0
    return not is_overloaded


@cython.final
@cython.cclass
class Proximal:
    """The LP's rows, with a primal and a dual solution that are both approximate.

    A pair's *load* is the sum of the duals of its rows. The duals are never negative, but may
    overload pairs. x is 0 outside the working set. The sweeps keep ``unclipped`` in step with
    ``dual``. Any other change of the rows or the duals outdates the working set, and
    `select_working_set` is then due before `sweep` or `feasible_duals`.
    """

    width: i32  # this and the next two as in `Columns`
    weight: RealVec
    table: RealVec
    step_size: f64  # the proximal step of a pair that costs 1
    work = cython.declare(i64, visibility="readonly")

    # The rows, as in `Rows`, and their dual values.
    start: IntVec
    columns: IntVec
    demand: IntVec
    is_odd: IntVec
    origin: IntVecs
    dual: RealVec
    mean: RealVec  # of the duals since the working set was selected, the later ones counting more
    terms: i32  # in that mean
    idle: IntVec  # sweeps since the row's dual value was last positive; -1 before the first
    row_hashes: unordered_set[u64]  # of just these rows, to refuse duplicates

    # The working set, by row. Row r has the pairs working[start[r]:working_stop[r]].
    entries: _ByFirstEdge
    working: IntVec
    working_stop: IntVec
    dual_cap: RealVec  # the dual value at which the row alone would fill a pair outside the set

    # The working set, by pair.
    column: IntVec  # rising in their first edges
    step: RealVec  # step_size / cost
    centre: RealVec  # the proximal centre: x as of the latest even sweep
    unclipped: RealVec  # centre - step * (cost - load); its positive part is x

    def __init__(self, model: Columns, point: Point) -> None:
        """The point's columns must rise in their first edges, as those of `point` do."""
        self.width, self.table = model.width, to_real_vector(model.table)
        self.weight = to_real_vector(model.graph.weights)
        self.column, self.centre = to_vector(point.columns), to_real_vector(point.values)
        self.start.assign(1, 0)
        self.entries = _ByFirstEdge()

    @property
    def entry_count(self) -> int:
        return size(self.columns)

    def point(self) -> Point:
        values = to_real_array(self.centre)
        return Point(to_array(self.column)[values > 0], values[values > 0])

    def state(self) -> tuple[Point, Reals, Ints]:
        """The point, the duals, and for how many sweeps each row has been idle."""
        return self.point(), to_real_array(self.dual), to_array(self.idle)

    def rows(self, numbers: ArrayLike) -> Rows:
        chosen = to_vector(numbers)
        start = cython.declare(IntVec)
        columns = cython.declare(IntVec)
        demand = cython.declare(IntVec)
        is_odd = cython.declare(IntVec)
        origin_start = cython.declare(IntVec)
        origins = cython.declare(IntVec)
        start.push_back(0)
        origin_start.push_back(0)
        columns.reserve(self.columns.size())
        with cython.nogil:
            for row in chosen:
                entries: cython.p_int = self.columns.data()
                columns.insert(
                    columns.end(), entries + self.start[row], entries + self.start[row + 1]
                )
                start.push_back(size(columns))
                demand.push_back(self.demand[row])
                is_odd.push_back(self.is_odd[row])
                origins.insert(origins.end(), self.origin[row].begin(), self.origin[row].end())
                origin_start.push_back(size(origins))
        return Rows(
            to_array(start),
            to_array(columns),
            to_array(demand),
            to_array(is_odd),
            to_array(origin_start),
            to_array(origins),
        )

    def active_origins(self) -> tuple[Ints, Ints]:
        """The origins of the rows with a positive dual value: where each starts, and all.

        A start is repeated the more often, the larger the value.
        """
        starts = cython.declare(IntVec)
        origins = cython.declare(IntVec)
        for row in range(size(self.demand)):
            if self.dual[row] > 0:
                for _ in range(1 + cython.cast(i32, _MOST_REPEATS * min(self.dual[row], 1.0))):
                    starts.push_back(size(origins))
                origins.insert(origins.end(), self.origin[row].begin(), self.origin[row].end())
        return to_array(starts), to_array(origins)

    def add_rows(self, rows: Rows, duals: Reals | None = None, idle: Ints | None = None) -> None:
        """Add those of the rows that are new and demand something."""
        start = to_vector(rows.start)
        columns = to_vector(rows.columns)
        demand = to_vector(rows.demands)
        is_odd = to_vector(rows.is_odd)
        origin_start = to_vector(rows.origin_start)
        origins = to_vector(rows.origins)
        dual = to_real_vector(() if duals is None else duals)
        sweeps = to_vector(() if idle is None else idle)
        dual.resize(demand.size(), 0)
        sweeps.resize(demand.size(), -1)
        with cython.nogil:
            for row in range(size(demand)):
                first: cython.p_int = columns.data() + start[row]
                length: i32 = start[row + 1] - start[row]
                if (
                    demand[row]
                    and self.row_hashes.insert(_row_hash(first, length, demand[row])).second
                ):
                    self.columns.insert(self.columns.end(), first, first + length)
                    self.start.push_back(size(self.columns))
                    self.demand.push_back(demand[row])
                    self.is_odd.push_back(is_odd[row])
                    self.origin.resize(self.demand.size())
                    self.origin.back().assign(
                        origins.begin() + origin_start[row], origins.begin() + origin_start[row + 1]
                    )
                    self.dual.push_back(dual[row])
                    self.idle.push_back(sweeps[row])
        self.work += 4 * size(columns) + 200 * size(demand)

    def drop_idle_rows(self, most_idle: i32) -> None:
        """Drop the rows that have been idle for longer than this. The rest keep their order."""
        kept: i32 = 0
        begin: i32 = 0
        with cython.nogil:
            for row in range(size(self.demand)):
                length: i32 = self.start[row + 1] - begin
                first: cython.p_int = self.columns.data() + begin
                if self.idle[row] > most_idle:
                    self.row_hashes.erase(_row_hash(first, length, self.demand[row]))
                else:
                    target: cython.p_int = self.columns.data() + self.start[kept]
                    for i in range(length):
                        target[i] = first[i]
                    self.start[kept + 1] = self.start[kept] + length
                    self.demand[kept], self.is_odd[kept] = self.demand[row], self.is_odd[row]
                    self.dual[kept], self.idle[kept] = self.dual[row], self.idle[row]
                    self.origin[kept].swap(self.origin[row])
                    kept += 1
                begin += length
        self.start.resize(kept + 1)
        self.columns.resize(self.start[kept])
        self.demand.resize(kept)
        self.is_odd.resize(kept)
        self.origin.resize(kept)
        self.dual.resize(kept)
        self.idle.resize(kept)
        self.work += begin

    def select_working_set(self, step_size: f64) -> None:
        """Select the pairs that the sweeps will see, and start a new mean of the duals."""
        self.step_size, self.mean, self.terms = step_size, self.dual, 0
        with cython.nogil:
            self.fill_working_set()

    def value(self) -> float:
        """The value of the duals as they are, which overload some pairs."""
        return self.value_of(to_real_array(self.dual))

    def value_of(self, duals: Reals) -> float:
        dual = to_real_vector(duals)
        value: f64 = 0
        for row in range(size(self.demand)):
            value += dual[row] * self.demand[row]
        return value

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def fill_working_set(self) -> status:
        """Take the pairs that have some x or are nearly full; in a small LP, all pairs.

        For each first edge e, one pass over its entries adds up ``load`` and ``margin`` by second
        edge. A second pass numbers the pairs that are taken, and lists them in their rows. The
        others limit their rows' ``dual_cap``, as no sweep would notice their overload.
        """
        edge_count: i32 = self.width
        old_column = cython.declare(IntVec)
        old_centre = cython.declare(RealVec)
        old_column.swap(self.column)
        old_centre.swap(self.centre)
        self.step.clear()
        self.unclipped.clear()
        self.working.resize(self.columns.size())
        self.working_stop.assign(self.start.begin(), self.start.end() - 1)
        self.dual_cap.assign(self.demand.size(), _INFINITY)
        load = cython.declare(RealVec)
        margin = cython.declare(RealVec)
        number = cython.declare(IntVec)
        load.assign(edge_count, 0)
        margin.assign(edge_count, 0)
        number.assign(edge_count, -1)
        threshold: f64 = _NEARLY_FULL if size(self.columns) > _MOST_ENTRIES_TO_KEEP_ALL else 0
        self.entries.begin(edge_count, self.start.data(), self.columns.data(), size(self.demand))
        old: i32 = 0
        for e in range(edge_count):
            self.entries.advance(e)
            seconds: cython.p_int = self.entries.seconds.data()
            begin: i32 = 0
            for k in range(size(self.entries.rows)):
                row: i32 = self.entries.rows[k]
                dual: f64 = self.dual[row]
                row_margin: f64 = (
                    _MARGIN_OF_A_NEW_ROW if self.idle[row] < 0 else _MARGIN_OF_AN_OLD_ROW
                )
                for i in range(begin, self.entries.stops[k]):
                    load[seconds[i]] += dual
                    margin[seconds[i]] += row_margin
                begin = self.entries.stops[k]
            first: i32 = size(self.column)  # numbers below it are stale
            while old < size(old_column) and old_column[old] < (e + 1) * edge_count:
                if old_centre[old] > 0:
                    f: i32 = old_column[old] - e * edge_count
                    number[f] = self.add_working_pair(e, f, load[f], old_centre[old])
                old += 1
            begin = 0
            for k in range(size(self.entries.rows)):
                row = self.entries.rows[k]
                room: f64 = _INFINITY
                for i in range(begin, self.entries.stops[k]):
                    f = seconds[i]
                    if number[f] < first:
                        cost: f64 = self.cost_of(e, f)
                        if load[f] < cost * (threshold - margin[f]):
                            room = min(room, cost - load[f])
                            continue
                        number[f] = self.add_working_pair(e, f, load[f], 0)
                    self.working[self.working_stop[row]] = number[f]
                    self.working_stop[row] += 1
                self.dual_cap[row] = min(self.dual_cap[row], self.dual[row] + room)
                begin = self.entries.stops[k]
            for i in range(begin):
                load[seconds[i]] = margin[seconds[i]] = 0
            self.work += 8 * begin + 40 * size(self.entries.rows) + 30

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_working_pair(self, e: i32, f: i32, load: f64, centre: f64) -> i32:
        self.column.push_back(e * self.width + f)
        self.step.push_back(self.step_size / self.cost_of(e, f))
        self.centre.push_back(centre)
        self.unclipped.push_back(centre - self.step_size + self.step.back() * load)
        return size(self.column) - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cost_of(self, e: i32, f: i32) -> f64:
        if self.table.empty():
            return self.weight[e] * self.weight[f]
        return self.table[e * self.width + f]

    def average_duals(self) -> None:
        """Replace the duals by their mean, which tends to overload pairs less."""
        self.dual = self.mean

    def rewind(self, point: Point, duals: Reals, idle: Ints) -> None:
        """Go back to an earlier state with the same rows."""
        self.column, self.centre = to_vector(point.columns), to_real_vector(point.values)
        self.dual, self.idle = to_real_vector(duals), to_vector(idle)

    def feasible_duals(self) -> Reals:
        """Shrink each row by its most overloaded pair. Then give back what there is room for.

        Every row of an overloaded pair shrinks by at least that pair's factor, so the pair then
        fits. This is due right after `select_working_set`, when every overloaded pair is in the
        set.
        """
        dual = cython.declare(RealVec, self.dual)
        fullness = cython.declare(RealVec, self.unclipped)  # step size * load / cost
        for pair in range(size(self.column)):
            fullness[pair] += self.step_size - self.centre[pair]
        after = cython.declare(RealVec, fullness)
        for row in range(size(self.demand)):
            if dual[row] > 0:
                most: f64 = self.step_size
                for i in range(self.start[row], self.working_stop[row]):
                    most = max(most, fullness[self.working[i]])
                dual[row] *= self.step_size / most
                for i in range(self.start[row], self.working_stop[row]):
                    after[self.working[i]] -= self.step[self.working[i]] * (
                        self.dual[row] - dual[row]
                    )
                self.work += 6 * (self.working_stop[row] - self.start[row])
        for row in range(size(self.demand)):
            # A row that is not odd may list a pair twice.
            if self.is_odd[row] and dual[row] < self.dual[row]:
                room: f64 = self.dual[row] - dual[row]
                for i in range(self.start[row], self.working_stop[row]):
                    room = min(
                        room, (self.step_size - after[self.working[i]]) / self.step[self.working[i]]
                    )
                if room > 0:
                    dual[row] += room
                    for i in range(self.start[row], self.working_stop[row]):
                        after[self.working[i]] += self.step[self.working[i]] * room
        return to_real_array(dual)

    def sweep(self, sweeps: i32) -> None:
        """Update the rows' duals in random order, so many times.

        After every second sweep the proximal centre moves to x, so ``sweeps`` should be even.
        """
        seed: u64 = self.demand.size() + (cython.cast(u64, self.terms) << 32)
        order = cython.declare(IntVec)
        for row in range(size(self.demand)):
            order.push_back(row)
        with cython.nogil:
            for turn in range(sweeps):
                shuffle(seed, order)
                for row in order:
                    # A row that has long been slack is looked at only now and then.
                    if self.idle[row] < 3 or (self.idle[row] + row) % 4 == 0:
                        self.update_dual(row)
                        self.work += 40 + 3 * (self.working_stop[row] - self.start[row])
                    self.idle[row] = 0 if self.dual[row] > 0 else self.idle[row] + 1
                if turn % 2:
                    for pair in range(size(self.column)):
                        x: f64 = max(self.unclipped[pair], 0.0)
                        self.unclipped[pair] += x - self.centre[pair]
                        self.centre[pair] = x
                    self.terms += 1
                    for row in order:
                        self.mean[row] += (self.dual[row] - self.mean[row]) * 2 / (self.terms + 1)
                self.work += size(self.column)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def update_dual(self, row: i32) -> cython.void:
        """One Newton step on a row's dual value, towards where its sum of x meets its demand."""
        working: cython.p_int = self.working.data()
        unclipped: cython.p_double = self.unclipped.data()
        step: cython.p_double = self.step.data()
        covered: f64 = 0
        curvature: f64 = 1 / _INFINITY
        half_range: f64 = (1 - _CURVATURE_AT_ZERO) / 2
        for i in range(self.start[row], self.working_stop[row]):
            x: f64 = unclipped[working[i]]
            covered += 0.5 * (x + fabs(x))
            curvature += step[working[i]] * (1 - half_range + copysign(half_range, x))
        change: f64 = max((self.demand[row] - covered) / curvature, -self.dual[row])
        change = min(change, self.dual_cap[row] - self.dual[row])
        if change:
            self.dual[row] += change
            for i in range(self.start[row], self.working_stop[row]):
                unclipped[working[i]] += step[working[i]] * change


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _row_hash(columns: cython.p_int, length: i32, demand: i32) -> u64:
    """A collision only keeps a row out of the LP, which cannot make a bound wrong."""
    key: u64 = demand
    for i in range(length):
        key += mix(columns[i] + 1)
    return key
