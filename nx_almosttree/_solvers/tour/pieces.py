"""One-page crossed edges as a tour problem.

An edge uv is uncrossed just when every component of G - {u, v} lies on one side of it. If there is
one component, u and v must be neighbours on the circle, so such edges form disjoint paths, or one
cycle through everything. The other edges cut the block into a tree of *pieces*. Such an edge, when
uncrossed, may keep some of its child pieces in a *pocket* behind it, and is then between neighbours
in the *cell* that is left. Children are solved first, and become options of their edge.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._solvers.tour.path_cover import PathCover
from nx_almosttree._solvers.tour.separators import Separators

# What an edge and all behind it do to a cell: the ports that they use at the tail and at the head
# (a vertex has two neighbours, so two ports), and whether they link the two.
State = tuple[int, int, int]
APART, LINKED, LINKED_ALONE = 0, 1, 2  # the last: they leave nothing in the cell but the link
_ALONE: State = (1, 1, LINKED_ALONE)
_STATES: list[State] = [
    *product(range(3), range(3), [APART]),
    *product((1, 2), (1, 2), [LINKED]),
    _ALONE,
]
_NO_POCKET, _EMPTY, _OPEN, _FULL = range(4)
# Splitting into pieces cannot be interrupted, so it has a limit of its own.
_MOST_SPLITTING_WORK = 400_000_000


class _Child(NamedTuple):
    """A linked list of the states that an edge's child pieces take."""

    piece: _Piece
    state: State
    in_pocket: bool
    rest: _Child | None


class _Option(NamedTuple):
    value: int  # the uncrossed weight; only an upper bound on it, where the work ran out
    is_uncrossed: bool
    children: _Child | None


@dataclass(eq=False)
class _Piece:
    ends: tuple[int, ...]  # of the edge that it hangs from
    vertices: list[int] = field(default_factory=list)
    edges: list[int] = field(default_factory=list)
    # For each state: its value, and the state of each edge that attains it, if one was found.
    table: dict[State, tuple[int, list[State] | None]] = field(default_factory=dict)


_Contents = list[tuple[_Piece, list[State] | None]]


def fewest_crossed_edges(
    kernel: Kernel, work: int, clock: Clock
) -> tuple[int, KernelDrawing | None]:
    """Return a lower bound and a drawing. They meet, unless the work or the time runs out."""
    tree = _split(kernel, work)
    if tree is None:
        return 0, None
    tour = _Tour(kernel, *tree, work, clock)
    uncrossed = tour.solve()
    if uncrossed is None:
        return 0, None
    return max(0, int(kernel.weights.sum()) - uncrossed), recount(kernel, tour.order())


def _split(kernel: Kernel, work: int) -> tuple[list[_Piece], dict[int, list[_Piece]]] | None:
    """Return the pieces, children first and the largest last, and the children of each edge."""
    edges, separators = kernel.edges, Separators(kernel)
    # Past this size nothing is in time anyway; only a call with no limit gets to such work.
    work = min(max(work, 100 * len(edges) ** 2), _MOST_SPLITTING_WORK + work // 100)
    separating = separators.separating_edges(work)
    if separating is None or 20 * len(separating) * len(edges) > work:
        return None
    anchors = list(edges[min(set(range(len(edges))).difference(separating))])
    hung_from, sizes, owner = separators.regions(separating, anchors)
    if largest := Counter(owner).most_common(1)[0][0]:
        anchors = [owner.index(largest), *edges[hung_from[largest]]]
        hung_from, sizes, owner = separators.regions(separating, anchors)
    pieces = [_Piece(edges[e] if e >= 0 else ()) for e in hung_from]
    children = defaultdict(list)
    for piece, e in zip(pieces, hung_from, strict=True):
        children[e].append(piece)
    for vertex, region in enumerate(owner):
        pieces[region].vertices.append(vertex)
    for e, (u, v) in enumerate(edges):
        pieces[min(owner[u], owner[v], key=sizes.__getitem__)].edges.append(e)
    return [pieces[i] for i in sorted(range(len(pieces)), key=sizes.__getitem__)], children


def _edge_options(weight: int, children: list[_Piece]) -> dict[State, _Option]:
    """Combine an edge with its child pieces, each of which goes to the cell or to the pocket."""
    # Keys: the cell's state, whether a child is in it, and the pocket's ports and filling. A
    # crossed edge has no pocket, and must not displace an uncrossed one that may yet fill its own.
    partial = {
        ((0, 0, APART), False, 0, 0, _NO_POCKET): _Option(0, False, None),
        ((1, 1, LINKED), False, 0, 0, _EMPTY): _Option(weight, True, None),
    }
    for child in children:
        earlier, partial = partial, {}
        for (cell, shared, tail, head, pocket), option in earlier.items():
            for state, (value, _) in child.table.items():
                keys = []
                joined = (cell[0] + state[0], cell[1] + state[1], cell[2] + min(state[2], LINKED))
                if joined[0] <= 2 and joined[1] <= 2 and joined[2] <= LINKED:
                    keys.append((False, (joined, True, tail, head, pocket)))
                if pocket in (_EMPTY, _OPEN):
                    # The edge itself takes one port of each end, and would close any link.
                    if state == _ALONE and pocket == _EMPTY:
                        keys.append((True, (cell, shared, 1, 1, _FULL)))
                    elif state[2] == APART and tail + state[0] <= 1 and head + state[1] <= 1:
                        keys.append((True, (cell, shared, tail + state[0], head + state[1], _OPEN)))
                for in_pocket, key in keys:
                    if key not in partial or partial[key].value < option.value + value:
                        chain = _Child(child, state, in_pocket, option.children)
                        partial[key] = _Option(option.value + value, option.is_uncrossed, chain)
    best: dict[State, _Option] = {}
    for (cell, shared, *_), option in partial.items():
        state = _ALONE if option.is_uncrossed and not shared else cell
        if state not in best or best[state].value < option.value:
            best[state] = option
    return {
        state: option
        for state, option in best.items()
        if state == _ALONE
        or not any(
            _is_no_worse(other, state) and best[other].value >= option.value for other in best
        )
    }


def _is_no_worse(a: State, b: State) -> bool:
    return a != b and a[0] <= b[0] and a[1] <= b[1] and (a[2] == APART or b[2] != APART)


class _Tour:
    def __init__(
        self,
        kernel: Kernel,
        pieces: list[_Piece],
        children: dict[int, list[_Piece]],
        work: int,
        clock: Clock,
    ) -> None:
        self.edges, self.weights = kernel.edges, kernel.weights.tolist()
        self.pieces, self.children = pieces, children
        self.work, self.clock = work, clock
        self.options: dict[int, dict[State, _Option]] = {}
        self.root_states: list[State] | None = None

    def solve(self) -> int | None:
        """Return the most weight that can be uncrossed, or None if the time is up."""
        tables = {}  # most pieces are alike, and many are triangles
        plain = {weight: _edge_options(weight, []) for weight in set(self.weights)}
        for piece in self.pieces:
            for e in piece.edges:
                if self.clock.is_up():
                    return None
                weight, children = self.weights[e], self.children.get(e)
                self.options[e] = _edge_options(weight, children) if children else plain[weight]
            if piece.ends:
                key = tuple(self._rows(piece, piece.ends, spanning=False))
                if key not in tables:
                    tables[key] = self._table(piece)
                piece.table = tables[key]
        return self._solve_root(self.pieces[-1])

    def _table(self, piece: _Piece) -> dict[State, tuple[int, list[State] | None]]:
        table: dict[State, tuple[int, list[State] | None]] = {}
        for state in _STATES:
            # A state that allows more is worth keeping only if it is worth more.
            lesser = [value for other, (value, _) in table.items() if _is_no_worse(other, state)]
            floor = -1 if state == _ALONE else max(lesser, default=-1)
            value, states = self._cover(piece, piece.ends, state, floor, share=len(_STATES))
            if value > floor:
                table[state] = value, states
        return table

    def _solve_root(self, root: _Piece) -> int | None:
        ends = tuple(root.vertices[:2])
        best, self.root_states = self._cover(root, ends, (2, 2, LINKED), -1)
        # A cycle through all vertices is a path between the ends of an edge at any one of them.
        degree = Counter(v for e in root.edges for v in self.edges[e])
        vertex = min(degree, key=degree.__getitem__)
        for closing in (e for e in root.edges if vertex in self.edges[e]):
            if self.clock.is_up():
                return None
            rest = _Piece((), root.vertices, [e for e in root.edges if e != closing])
            gain = self.options[closing][_ALONE].value
            value, states = self._cover(rest, self.edges[closing], _ALONE, best - gain, share=4)
            best = value + gain
            if states is not None:
                states.insert(root.edges.index(closing), _ALONE)
                self.root_states = states
        return best

    def _rows(self, piece: _Piece, ends: tuple[int, ...], spanning: bool) -> list[tuple[int, ...]]:
        number = {v: i for i, v in enumerate(dict.fromkeys((*ends, *piece.vertices)))}
        return [
            (i, number[self.edges[e][0]], number[self.edges[e][1]], *state, option.value)
            for i, e in enumerate(piece.edges)
            for state, option in self.options[e].items()
            if not spanning or state == _ALONE or e not in self.children
        ]

    def _cover(
        self, piece: _Piece, ends: tuple[int, ...], state: State, floor: int, share: int = 1
    ) -> tuple[int, list[State] | None]:
        rows = self._rows(piece, ends, spanning=state == _ALONE)
        ports = [*state[:2], *[2] * (len({*ends, *piece.vertices}) - 2)]
        apart = (0, 1 if state[2] == APART else 0)
        cover = PathCover(rows, ports, apart, state == _ALONE, self.clock.is_up)
        work = self.work * len(piece.edges) // len(self.edges) // share
        bound, chosen = cover.solve(floor, 0 if self.clock.is_up() else max(work, 200_000))
        return bound, chosen and [(rows[i][3], rows[i][4], rows[i][5]) for i in chosen]

    def order(self) -> list[int]:
        """Lay the outer cell round the circle, and each pocket between the ends of its edge."""
        following: dict[int, int] = {}
        cells: list[tuple[tuple[int, ...], _Contents]] = [
            ((), [(self.pieces[-1], self.root_states)])
        ]
        while cells:
            ends, waiting = cells.pop()
            neighbours: dict[int, list[int]] = {v: [] for v in ends}
            for piece, states in waiting:  # grows with the children that share this cell
                neighbours.update((v, []) for v in piece.vertices)
                for e, state in zip(
                    piece.edges, states or [(0, 0, APART)] * len(piece.edges), strict=True
                ):
                    option, (u, v) = self.options[e][state], self.edges[e]
                    pocket: _Contents = []
                    child = option.children
                    while child:
                        entry = child.piece, child.piece.table[child.state][1]
                        (pocket if child.in_pocket else waiting).append(entry)
                        child = child.rest
                    if option.is_uncrossed:
                        neighbours[u].append(v)
                        neighbours[v].append(u)
                    if pocket:
                        cells.append(((u, v), pocket))
            if ends and following[ends[0]] != ends[1]:
                ends = ends[::-1]
            line = _line_up(neighbours, ends)
            following.update(zip(line, line[1:] + ([] if ends else line[:1]), strict=False))
        order = [0]
        while following[order[-1]]:
            order.append(following[order[-1]])
        return order


def _line_up(neighbours: dict[int, list[int]], ends: tuple[int, ...]) -> list[int]:
    """Put disjoint paths, or one cycle, in a row that goes from one end to the other."""
    left = dict(neighbours)

    def walk(vertex: int | None) -> list[int]:
        path = []
        while vertex in left:
            path.append(vertex)
            vertex = next((w for w in left.pop(vertex) if w in left), None)
        return path

    first, last = (walk(ends[0]), walk(ends[1])) if ends else ([], [])
    for vertex in sorted(left, key=lambda v: len(neighbours[v]) == 2):
        first += walk(vertex)
    return first + last[::-1]
