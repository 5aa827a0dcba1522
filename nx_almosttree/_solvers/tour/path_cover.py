"""The most valuable set of disjoint paths, by branch and bound with Held and Karp's bound.

Every edge takes one of its *options*, which has a value, uses up some of the two ports of each end,
and may link the ends. Links must not close a cycle. With a price on every port in place of the
limit, the best choice is a maximum forest. Prices are integers, so any of them give an exact bound.
"""

from collections.abc import Callable

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector
from cython.cimports.nx_almosttree._cython.common import (
    IntVec,
    LongVec,
    RealVec,
    f64,
    find_root,
    i32,
    i64,
    size,
    status,
)

_SCALE = cython.declare(i64, 4096)
_IMPOSSIBLE = cython.declare(i64, -(1 << 60))
_DEEPEST = cython.declare(i32, 2000)  # for the sake of the C stack
_Option = cython.struct(
    edge=i32, tail=i32, head=i32, at_tail=i32, at_head=i32, links=i32, value=i64
)


@cython.final
@cython.cclass
class PathCover:
    """Options are rows (edge, tail, head, ports at tail, ports at head, links, value), by edge.

    ``ports`` limits each vertex. ``apart`` is two vertices that must not be linked, or one twice.
    If ``spanning``, the links must use all ports and join all vertices.
    """

    # The problem, which never changes. Edge e's options are options[first[e]:first[e + 1]].
    options: vector[_Option]
    first: IntVec
    edge_count: i32
    ports: IntVec
    apart: IntVec
    spanning: cython.bint
    should_stop: Callable[[], bool]
    steps_at_the_root: i32  # of the subgradient method
    steps_below: i32

    alive: IntVec  # by option: whether the present node of the search still allows it
    price: RealVec  # of a port, by vertex, times _SCALE. One node hands them on to the next.

    # Scratch, which `propagate`, `relax` and `choose_greedily` each fill anew.
    leader: IntVec  # union-find over the links
    used: IntVec  # ports, by vertex
    spare: IntVec  # by vertex, the most ports that its edges could use
    choice: IntVec  # by edge, its option or -1
    linking: IntVec  # by edge, its best option that links, or -1
    ranking: vector[pair[i64, i32]]  # what linking loses, and the edge; the least loss first
    profit: LongVec  # by option: its scaled value, less the price of its ports
    share: RealVec  # by option: how often the recent forests took it

    # The incumbent. Until there is one, its value is the floor and its choice is empty.
    best_value: i64
    best_choice: IntVec
    work: i64  # that is left
    next_poll: i64

    def __init__(
        self,
        options: list,
        ports: list,
        apart: tuple,
        spanning: bool,
        should_stop: Callable[[], bool],
    ) -> None:
        option = cython.declare(_Option)
        for row in options:
            option.edge, option.tail, option.head = row[:3]
            option.at_tail, option.at_head, option.links, option.value = row[3:]
            self.first.resize(option.edge + 1, self.options.size())
            self.options.push_back(option)
        self.edge_count = size(self.first)
        self.first.push_back(self.options.size())
        self.ports, self.apart, self.spanning = ports, apart, spanning
        self.should_stop = should_stop
        # A bound must come within 1 of the incumbent. So if all values are large, the prices need
        # more digits, and each digit takes more steps.
        digits = len(str(min((row[6] for row in options if row[6] > 0), default=1)))
        self.steps_at_the_root = digits * (60 + size(self.ports) // 2)
        self.steps_below = 20 + 10 * digits
        self.alive.assign(self.options.size(), 1)
        self.price.assign(self.ports.size(), 0)
        self.choice.resize(self.edge_count)
        self.linking.resize(self.edge_count)
        self.profit.resize(self.options.size())

    def solve(self, floor: i64, work: i64) -> tuple:
        """Look for more than ``floor``. Return a bound, and the best options found or None.

        The bound is what they are worth, or the floor, unless the work ran out.
        """
        self.best_value, self.work, self.next_poll = floor, work, work - 10_000_000
        with cython.nogil:
            bound: i64 = self.branch(0)
        return max(bound, self.best_value), None if self.best_choice.empty() else self.best_choice

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def propagate(self) -> cython.bint:
        """Drop the options that the ports rule out. Return whether every edge has one left.

        Each pass has two turns. The first adds up, at each vertex, the fewest and the most ports
        that its edges can use. The second drops an option that leaves the other edges too few ports
        or, if all must be used, too many.
        """
        least = cython.declare(i32[2])
        most = cython.declare(i32[2])
        changed: cython.bint = True
        while changed:
            changed = False
            self.used.assign(self.ports.size(), 0)
            self.spare.assign(self.ports.size(), 0)
            for turn in range(2):
                for e in range(self.edge_count):
                    least[0] = least[1] = 3
                    most[0] = most[1] = 0
                    for i in range(self.first[e], self.first[e + 1]):
                        o: _Option = self.options[i]
                        if self.alive[i]:
                            least[0], most[0] = min(least[0], o.at_tail), max(most[0], o.at_tail)
                            least[1], most[1] = min(least[1], o.at_head), max(most[1], o.at_head)
                    if least[0] == 3:
                        return False
                    if turn == 0:
                        self.used[o.tail] += least[0]
                        self.used[o.head] += least[1]
                        self.spare[o.tail] += most[0]
                        self.spare[o.head] += most[1]
                        continue
                    for i in range(self.first[e], self.first[e + 1]):
                        o = self.options[i]
                        if self.alive[i] and not (
                            self.fits(o.tail, o.at_tail - least[0], o.at_tail - most[0])
                            and self.fits(o.head, o.at_head - least[1], o.at_head - most[1])
                        ):
                            self.alive[i], changed = 0, True
            self.work -= 10 * size(self.alive)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fits(self, v: i32, above_least: i32, above_most: i32) -> cython.bint:
        """Whether v allows an option, with so many ports above its edge's least and most."""
        if self.spanning and self.spare[v] + above_most < self.ports[v]:
            return False
        return self.used[v] + above_least <= self.ports[v]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def start_forest(self) -> status:
        self.leader.resize(self.ports.size())
        for v in range(size(self.ports)):
            self.leader[v] = v
        self.leader[self.apart[0]] = self.apart[1]
        self.used.assign(self.ports.size(), 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def link(self, o: _Option) -> cython.bint:
        """Join an option's ends. Return False if they were joined already."""
        a: i32 = find_root(self.leader, o.tail)
        b: i32 = find_root(self.leader, o.head)
        self.leader[a] = b
        return a != b

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def relax(self) -> i64:
        """Choose the best forest at the current prices, and return the scaled bound.

        This is the Lagrangian relaxation: all ports are credited at their price, and each option
        pays for those that it uses. A choice within the ports loses nothing by that, since prices
        are negative only where all ports must be used. Each edge takes its best option that does
        not link, unless linking gains more and closes no cycle. Forests are a matroid, so Kruskal's
        order finds the best.
        """
        total: i64 = 0
        for v in range(size(self.ports)):
            total += self.ports[v] * cython.cast(i64, self.price[v])
        self.ranking.clear()
        for e in range(self.edge_count):
            self.choice[e] = self.linking[e] = -1
            for i in range(self.first[e], self.first[e + 1]):
                if self.alive[i]:
                    o: _Option = self.options[i]
                    self.profit[i] = o.value * _SCALE
                    self.profit[i] -= o.at_tail * cython.cast(i64, self.price[o.tail])
                    self.profit[i] -= o.at_head * cython.cast(i64, self.price[o.head])
                    best: cython.p_int = e + (
                        self.linking.data() if o.links else self.choice.data()
                    )
                    if best[0] < 0 or self.profit[i] > self.profit[best[0]]:
                        best[0] = i
            if self.linking[e] >= 0:
                loss: i64 = _IMPOSSIBLE
                if self.choice[e] >= 0:
                    loss = self.profit[self.choice[e]] - self.profit[self.linking[e]]
                self.ranking.push_back(pair[i64, i32](loss, e))
        sort(self.ranking.begin(), self.ranking.end())
        self.start_forest()
        links: i32 = 0
        for ranked in self.ranking:
            e = ranked.second
            if (ranked.first < 0 or self.spanning) and self.link(self.options[self.linking[e]]):
                self.choice[e] = self.linking[e]
                links += 1
        self.work -= 60 * self.edge_count + 5 * size(self.alive)
        if self.spanning and links < size(self.ports) - 1:
            return _IMPOSSIBLE
        for i in self.choice:
            if i < 0:
                return _IMPOSSIBLE
            total += self.profit[i]
            self.used[self.options[i].tail] += self.options[i].at_tail
            self.used[self.options[i].head] += self.options[i].at_head
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def choose_greedily(self) -> status:
        """Go through the last forest's ranking again, within the ports, and update the incumbent.

        Each edge takes its most promising option that still fits and closes no cycle. The edges
        that cannot link come last. If an edge has no such option, nothing is found.
        """
        self.start_forest()
        self.choice.assign(self.edge_count, -1)
        value: i64 = 0
        links: i32 = 0
        ranked: i32 = self.ranking.size()
        for step in range(ranked + self.edge_count):
            e: i32 = self.ranking[step].second if step < ranked else step - ranked
            if self.choice[e] >= 0:
                continue
            best: i32 = -1
            for i in range(self.first[e], self.first[e + 1]):
                o: _Option = self.options[i]
                if (
                    self.alive[i]
                    and self.used[o.tail] + o.at_tail <= self.ports[o.tail]
                    and self.used[o.head] + o.at_head <= self.ports[o.head]
                    and (best < 0 or self.worth(i) > self.worth(best))
                    and not (
                        o.links and find_root(self.leader, o.tail) == find_root(self.leader, o.head)
                    )
                ):
                    best = i
            if best < 0:
                return 0
            o = self.options[best]
            self.choice[e] = best
            self.used[o.tail] += o.at_tail
            self.used[o.head] += o.at_head
            value += o.value
            if o.links and self.link(o):
                links += 1
        self.work -= 15 * size(self.alive)
        if value > self.best_value and (not self.spanning or links == size(self.ports) - 1):
            self.best_value, self.best_choice = value, self.choice

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def worth(self, i: i32) -> i64:
        """A port that is left over earns nothing, so count half of its price."""
        o: _Option = self.options[i]
        return -o.links * _IMPOSSIBLE if self.spanning else self.profit[i] + o.value * _SCALE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def adjust_prices(self, rounds: i32) -> i64:
        """Lower the bound by subgradient steps with momentum, and return the least.

        A vertex's price rises if the forest uses more ports than it has. The step is Polyak's,
        towards the incumbent's value, and is halved when the bound stalls. Floating point only
        chooses the prices: `relax` cuts them to integers.
        """
        direction = cython.declare(RealVec)
        direction.assign(self.ports.size(), 0)
        self.share.assign(self.options.size(), 0)
        least: i64 = -_IMPOSSIBLE
        step_size: f64 = 1
        stalled_steps: i32 = 0
        for turn in range(rounds):
            bound: i64 = self.relax()
            stalled_steps = 0 if bound < least else stalled_steps + 1
            least = min(least, bound)
            if least < (self.best_value + 1) * _SCALE:
                return self.best_value
            for i in self.choice:
                self.share[i] += (2.0 * turn + 1) / rounds / rounds
            norm: f64 = 0.01
            for v in range(size(self.ports)):
                direction[v] = 0.7 * direction[v] + 0.3 * (self.used[v] - self.ports[v])
                if not self.spanning and self.price[v] <= 0:
                    direction[v] = max(direction[v], 0.0)
                norm += direction[v] * direction[v]
            if turn % 4 == 0:
                self.choose_greedily()
            if stalled_steps > rounds // 16:
                step_size, stalled_steps = step_size / 2, 0
            step: f64 = 0.3 * step_size * (bound - self.best_value * _SCALE) / max(norm, 0.3)
            for v in range(size(self.ports)):
                price: f64 = min(self.price[v] + step * direction[v], 1e14)
                self.price[v] = max(price, -1e14 if self.spanning else 0.0)
            if self.work < self.next_poll:
                self.next_poll = self.work - 10_000_000
                with cython.gil:
                    if self.should_stop():
                        self.work = 0
            if self.work <= 0 and turn > 8:
                break
        return least // _SCALE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def branch(self, depth: i32) -> i64:
        """Return a bound on what is below here, other than what has been recorded.

        It branches on one option: its edge takes it, or does not. A caller that needs ``alive``
        again must have kept a copy.
        """
        if not self.propagate():
            return self.best_value
        bound: i64 = self.adjust_prices(self.steps_below if depth else self.steps_at_the_root)
        split: i32 = -1
        for e in range(self.edge_count):
            left: i32 = 0
            for i in range(self.first[e], self.first[e + 1]):
                left += self.alive[i]
            for i in range(self.first[e], self.first[e + 1] if left > 1 else 0):
                if self.alive[i] and (
                    split < 0 or self.branching_score(i) > self.branching_score(split)
                ):
                    split = i
        if split < 0 or bound <= self.best_value:
            return self.best_value  # with no choice left, the greedy pass has seen all there is
        if self.work <= 0 or depth > _DEEPEST:
            return bound
        alive = cython.declare(IntVec, self.alive)
        e = self.options[split].edge
        for i in range(self.first[e], self.first[e + 1]):
            self.alive[i] = i == split
        below: i64 = self.branch(depth + 1)
        if self.work <= 0 or bound <= self.best_value:
            return bound
        self.alive.swap(alive)
        self.alive[split] = 0
        return min(bound, max(below, self.branch(depth + 1)))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def branching_score(self, i: i32) -> f64:
        """High for an option that the recent forests took about half of the time."""
        return self.share[i] * (1.2 - self.share[i])
