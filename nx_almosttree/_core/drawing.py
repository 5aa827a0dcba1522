"""`BookDrawing`, and the recount that every one of them goes through."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, final

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.constraints import places
from nx_almosttree._core.counting import count_crossings
from nx_almosttree._core.graph import IndexedGraph, Ints
from nx_almosttree._core.groups import LabelledConstraints
from nx_almosttree._core.problem import Minimize
from nx_almosttree._core.weights import Weights, as_number

_DIGITS_SHOWN = 12


@final
class EdgePages(Mapping[Any, int]):
    """A read-only mapping from edge to page. Its dict is built at the first look-up."""

    def __init__(self, graph: IndexedGraph, pages: Ints) -> None:
        self._graph = graph
        self._pages = pages

    @cached_property
    def _page_by_edge(self) -> dict[Hashable, int]:
        return dict(zip(self._graph.edges(), self._pages.tolist(), strict=True))

    def __getitem__(self, edge: Any) -> int:
        return _look_up(self._page_by_edge, edge, self._graph.directed)

    def __iter__(self) -> Iterator[Any]:
        return self._graph.edges()

    def __len__(self) -> int:
        return len(self._pages)

    def __repr__(self) -> str:
        return repr(self._page_by_edge)

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain lists, so that a stored drawing does not depend on numpy's pickles.
        graph = self._graph
        ends = graph.tails.tolist(), graph.heads.tolist()
        return _load_pages, (
            (graph.nodes, *ends, graph.edge_names, graph.directed),
            self._pages.tolist(),
        )


def _load_pages(graph: tuple[Any, ...], pages: list[int]) -> EdgePages:
    """Stored pickles name this function: keep its place and its arguments."""
    return EdgePages(IndexedGraph(*graph), np.array(pages, np.int32))


@final
@dataclass(frozen=True, repr=False)
class BookDrawing:
    """A cyclic order of a graph's nodes and a page for each edge, with its counts and a bound.

    Get one from `book_drawing` or `drawing_from_order`.

    Attributes
    ----------
    order : tuple
        All nodes, round the circle or along the spine.
    pages : {1, 2}
    minimize : {"crossings", "crossed_edges"}
    page_of : mapping
        The page, 0 or 1, of each edge, keyed as ``G.edges`` yields them.
    crossings, crossed_edges : int
        Counted on this drawing, whatever the edges weigh.
    cost : int or float
        The quantity minimised, with the weights if there are any. An int if all are whole.
    lower_bound : int or float
        Proved: no drawing on this many pages costs less. With ``groups`` or ``order``, no drawing
        that obeys them.
    is_optimal : bool
        Whether the cost meets its lower bound.
    gap : float
        ``1 - lower_bound / cost``.
    certificate : dict or None
        With ``certify=True``, a proof as plain data, for ``nx_almosttree.checker.check``.

    Examples
    --------
    >>> drawing = nxa.book_drawing(nx.complete_graph(4))
    >>> drawing
    <BookDrawing: 4 nodes on 1 page, 1 crossing (optimal), 2 crossed edges>
    >>> drawing.crossings, drawing.lower_bound, drawing.is_optimal
    (1, 1, True)
    """

    order: tuple[Any, ...]
    pages: int
    minimize: Minimize
    page_of: EdgePages
    crossings: int
    crossed_edges: int
    lower_bound: float
    # Older pickles lack these, and find the defaults on the class. Plain data, for newer ones.
    certificate: dict[str, Any] | None = field(default=None, compare=False)
    _groups: tuple[tuple[Hashable, int, int, int], ...] = ()  # the fields of `GroupRun`
    _listed: int = 0  # how many nodes had their order given
    _first_listed: int = field(default=0, compare=False)  # the place of the first of those
    _weights: tuple[tuple[int, ...], int] | None = None  # the fields of `Weights`
    _exact: tuple[Fraction, Fraction] | None = None  # the bound and the cost, if there are weights
    _is_rounding_solved: bool = False  # so what is left of the gap is due to rounded weights

    @property
    def cost(self) -> float:
        """The quantity minimised, with the weights if there are any."""
        return as_number(exact_bounds(self)[1], weights_of(self))

    @property
    def gap(self) -> float:
        """The share of the cost that is not proved to be needed: ``1 - lower_bound / cost``."""
        lower, cost = exact_bounds(self)
        return float(1 - lower / cost) if cost else 0.0

    @property
    def is_optimal(self) -> bool:
        """Whether the cost meets its lower bound, in exact arithmetic."""
        lower, cost = exact_bounds(self)
        return lower == cost

    def crossing_pairs(self) -> Iterator[tuple[Any, Any]]:
        """Iterate over the pairs of edges that cross, each pair once.

        Examples
        --------
        >>> list(nxa.drawing_from_order(nx.cycle_graph(4), [0, 2, 1, 3]).crossing_pairs())
        [((0, 1), (2, 3))]
        """
        graph = self.page_of._graph
        order, pages = placement(graph, self)
        place = places(order)
        left = np.minimum(place[graph.tails], place[graph.heads])
        right = np.maximum(place[graph.tails], place[graph.heads])
        for page in range(self.pages):
            edges = np.flatnonzero((pages == page) & (right - left > 1))
            opening = edges[np.lexsort((-right[edges], left[edges]))]
            closing = np.lexsort((-np.arange(len(opening)), right[opening]))
            open_edges: list[int] = []
            opened = 0
            for rank in closing.tolist():
                edge = opening[rank]
                while opened < len(opening) and left[opening[opened]] < right[edge]:
                    open_edges.append(opened)
                    opened += 1
                # Whatever was opened after this edge and is still open crosses it.
                depth = len(open_edges) - 1
                while open_edges[depth] != rank:
                    yield graph.edge_name(edge), graph.edge_name(opening[open_edges[depth]])
                    depth -= 1
                del open_edges[depth]

    def __hash__(self) -> int:
        return hash((self.order, self.pages, self.minimize))

    def __repr__(self) -> str:
        counts = {
            "crossings": _plural(self.crossings, "crossing"),
            "crossed_edges": _plural(self.crossed_edges, "crossed edge"),
        }
        lower, cost, gap = bounds_as_text(self)
        verdict = "optimal" if self.is_optimal else f"lower bound {lower}"
        verdict = f"{verdict} {constraint_phrase(self)}".rstrip()
        verdict += "" if self.is_optimal else f", gap {gap}"
        if self._weights is None:
            counts[self.minimize] += f" ({verdict})"
        else:
            counts = {
                "cost": f"cost {cost} in {self.minimize.replace('_', ' ')} ({verdict})"
            } | counts
        shape = f"{_plural(len(self.order), 'node')} on {_plural(self.pages, 'page')}"
        return f"<BookDrawing: {shape}, {', '.join(counts.values())}>"


BookDrawing.__module__ = "nx_almosttree"  # the name that pickles store


def weights_of(drawing: BookDrawing) -> Weights | None:
    return None if drawing._weights is None else Weights(*drawing._weights)


def edge_weights(drawing: BookDrawing) -> list[float] | None:
    """The magnitude of each edge, in the order of ``page_of``. None if it has no weights."""
    if drawing._weights is None:
        return None
    numerators, denominator = drawing._weights
    return [weight if denominator == 1 else weight / denominator for weight in numerators]


def exact_bounds(drawing: BookDrawing) -> tuple[Fraction, Fraction]:
    """The lower bound and the cost."""
    count = getattr(drawing, drawing.minimize)
    return drawing._exact or (Fraction(drawing.lower_bound), Fraction(count))


def is_open_only_by_rounding(drawing: BookDrawing) -> bool:
    """Whether no more time could close the gap, as it is optimal for the rounded weights."""
    return drawing._is_rounding_solved and not drawing.is_optimal


def with_bound(drawing: BookDrawing, bound: Fraction) -> BookDrawing:
    weights, cost = weights_of(drawing), exact_bounds(drawing)[1]
    shown = as_number(bound, weights)
    # Unless it meets the cost, it stays below it as a float, and is a bound in binary too.
    if isinstance(shown, float) and bound < cost and (shown > bound or shown == drawing.cost):
        shown = math.nextafter(shown, 0)
    return replace(drawing, lower_bound=shown, _exact=None if weights is None else (bound, cost))


def bounds_as_text(drawing: BookDrawing, thousands: str = "") -> tuple[str, str, str]:
    """The lower bound, the cost, and the gap in percent. Rounding only makes them look worse."""
    lower, cost = exact_bounds(drawing)
    upwards = ROUND_CEILING if lower < cost else ROUND_FLOOR
    percent = 100 * (1 - lower / cost) if cost else cost
    gap = Context(2, ROUND_CEILING).divide(percent.numerator, percent.denominator)
    return cost_as_text(lower, thousands), cost_as_text(cost, thousands, upwards), f"{gap:f}%"


def cost_as_text(cost: Fraction, thousands: str = "", rounding: str = ROUND_FLOOR) -> str:
    if cost.denominator == 1:
        return f"{cost.numerator:{thousands}}"
    decimal = Context(_DIGITS_SHOWN, rounding).divide(cost.numerator, cost.denominator)
    return f"{decimal:{thousands}g}"


class GroupRun(NamedTuple):
    """``drawing.order[start:stop]`` is a group. A collection of nodes has None as its label."""

    label: Hashable
    start: int
    stop: int
    depth: int  # 0 for an outermost group


def group_runs(drawing: BookDrawing) -> list[GroupRun]:
    """List the groups by depth, and at each depth along the order."""
    return [GroupRun(*fields) for fields in drawing._groups]


def first_listed(drawing: BookDrawing) -> int:
    """The place in the order at which the caller's own order starts, or 0."""
    return drawing._first_listed


def constraint_phrase(drawing: BookDrawing) -> str:
    """Say what the drawing had to obey, as "with 2 groups kept together". Empty if nothing."""
    phrases = []
    if drawing._groups:
        phrases.append(f"{_plural(len(drawing._groups), 'group')} kept together")
    if drawing._listed:
        is_whole = drawing._listed == len(drawing.order)
        phrases.append(
            f"{'all nodes' if is_whole else _plural(drawing._listed, 'node')} in the given order"
        )
    return f"with {' and '.join(phrases)}" if phrases else ""


def count(graph: IndexedGraph, order: Ints, pages: Ints) -> tuple[int, NDArray[np.bool_]]:
    """Return the number of crossings, and which edges are crossed."""
    ones = np.ones_like(graph.tails)
    crossings, crossed = count_crossings(graph.tails, graph.heads, ones, order, pages)
    return crossings, crossed.astype(bool)


def counted_drawing(
    graph: IndexedGraph,
    order: Ints,
    pages: Ints,
    page_count: int,
    minimize: Minimize,
    labelled: LabelledConstraints | None,
    weights: Weights | None,
) -> BookDrawing:
    """Count a drawing, and hold it to its constraints. Its lower bound is 0."""
    crossings, crossed = count(graph, order, pages)
    nodes = tuple(map(graph.nodes.__getitem__, order.tolist()))
    counts = EdgePages(graph, pages), crossings, int(crossed.sum())
    drawing = BookDrawing(nodes, page_count, minimize, *counts, as_number(Fraction(0), weights))
    if weights is not None:
        exact = Fraction(0), weights.cost(graph, order, pages, minimize)
        drawing = replace(drawing, _weights=(weights.numerators, weights.denominator), _exact=exact)
    if labelled is None:
        return drawing
    if not labelled.constraints.is_obeyed_by(order):
        raise nx.NetworkXAlgorithmError(
            "a bug in nx-almosttree: the drawing breaks up a group, or is not in the given order"
        )
    listed = places(order)[labelled.constraints.sequence].tolist()
    return replace(
        drawing,
        _groups=_runs(labelled, order),
        _listed=len(listed),
        _first_listed=min(listed, default=0),
    )


def _runs(labelled: LabelledConstraints, order: Ints) -> tuple[tuple[Hashable, int, int, int], ...]:
    constraints, labels = labelled
    depths = [-1]
    for parent in constraints.parent[1:].tolist():
        depths.append(depths[parent] + 1)
    starts = constraints.starts(order)
    runs = list(
        zip(labels, starts.tolist(), (starts + constraints.sizes).tolist(), depths, strict=True)
    )
    return tuple(sorted(runs[1:], key=lambda run: (run[3], run[1])))


def index_order(graph: IndexedGraph, order: Iterable[Hashable]) -> Ints:
    """Turn a caller's order into indices, or say why it is no permutation of the nodes."""
    unused = dict(zip(graph.nodes, range(len(graph.nodes)), strict=True))
    indices = []
    for node in order:
        if node not in unused:
            fault = "appears twice" if node in graph.nodes else "is not in the graph"
            raise ValueError(f"the order must hold every node once, but {node!r} {fault}")
        indices.append(unused.pop(node))
    if unused:
        raise ValueError(
            f"the order must hold every node once, but {next(iter(unused))!r} is missing"
        )
    return np.array(indices, np.int32)


def index_pages(graph: IndexedGraph, page_of: Mapping[Any, int]) -> Ints:
    """Turn a caller's pages into an array by edge index, or say what is wrong with them."""
    if not isinstance(page_of, Mapping):
        raise TypeError(f"page_of must map each edge to 0 or 1, got {type(page_of).__name__}")
    pages = []
    for edge in graph.edges():
        try:
            page = _look_up(page_of, edge, graph.directed)
        except KeyError:
            raise ValueError(f"page_of must map each edge to 0 or 1, but lacks {edge!r}") from None
        if page not in (0, 1):
            raise ValueError(f"page_of must map each edge to 0 or 1, but {edge!r} has {page!r}")
        pages.append(page)
    return np.array(pages, np.int32)


def placement(graph: IndexedGraph, drawing: BookDrawing) -> tuple[Ints, Ints]:
    """Return a drawing's order and pages by index, provided that it is a drawing of this graph."""
    if not isinstance(drawing, BookDrawing):
        raise TypeError(
            f"drawing must be a BookDrawing, got {type(drawing).__name__}; "
            "drawing_from_order makes one from an order"
        )
    try:
        if len(drawing.page_of) != len(graph.tails):
            raise ValueError(f"it has {len(drawing.page_of)} edges, not {len(graph.tails)}")
        order, pages = index_order(graph, drawing.order), index_pages(graph, drawing.page_of)
        if not np.array_equal(_spans(graph, order), _own_spans(drawing)):
            raise ValueError("its edges join other nodes")
    except ValueError as error:
        raise ValueError(f"the drawing belongs to another graph: {error}") from None
    return order, pages


def _own_spans(drawing: BookDrawing) -> NDArray[np.int64]:
    graph = drawing.page_of._graph
    return _spans(graph, index_order(graph, drawing.order))


def _spans(graph: IndexedGraph, order: Ints) -> NDArray[np.int64]:
    """The edges as pairs of places. Edge names alone do not tell: igraph's are mere indices."""
    place = places(order).astype(np.int64)
    ends = place[graph.tails], place[graph.heads]
    return np.sort(np.minimum(*ends) * len(order) + np.maximum(*ends))


def _look_up(page_of: Mapping[Any, int], edge: Any, directed: bool) -> int:
    if not directed and isinstance(edge, tuple) and len(edge) > 1 and edge not in page_of:
        reverse = (edge[1], edge[0], *edge[2:])
        if reverse in page_of:
            return page_of[reverse]
    return page_of[edge]


def _plural(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
