"""Graph, blocks, kernels, solver, lift, recount."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_almosttree._core.constraints import UNLISTED, Constraints
from nx_almosttree._core.context import Solver, Tolerance
from nx_almosttree._core.drawing import (
    BookDrawing,
    counted_drawing,
    exact_bounds,
    index_order,
    index_pages,
    with_bound,
)
from nx_almosttree._core.graph import IndexedGraph, Ints
from nx_almosttree._core.groups import Groups, LabelledConstraints, ReadAttributes, read_constraints
from nx_almosttree._core.options import SolveOptions, check_objective, check_weight
from nx_almosttree._core.parallel import POLL_SECONDS, Clock, Pool
from nx_almosttree._core.problem import Kernel, KernelDrawing, Minimize
from nx_almosttree._core.progress import progress_listener
from nx_almosttree._core.reduction import AnyReduction, reduce, whole_graph
from nx_almosttree._core.rounding import Rounding, approximate_weights, round_weights
from nx_almosttree._core.schedule import Schedule, Scoreboard
from nx_almosttree._core.ties import FitPages, Ties
from nx_almosttree._core.weights import Weights, as_number, read_weights

_SHARE_OF_TIME_TO_CERTIFY = 0.25
_SECONDS_TO_FIT_AN_EDGE = 4e-6  # in the search for the pages of the graph's own order


class GraphSource(NamedTuple):
    """The caller's graph, which is read on the caller's time."""

    graph: Callable[[], IndexedGraph]
    node_attributes: ReadAttributes
    edge_attributes: ReadAttributes

    def weights(self, graph: IndexedGraph, name: str | None) -> Weights | None:
        return None if name is None else read_weights(graph, self.edge_attributes(), name)


class Findings(NamedTuple):
    """What a certificate is made from."""

    drawing: BookDrawing
    graph: IndexedGraph
    placement: tuple[Ints, Ints]  # the drawing's order and pages, by index
    constraints: Constraints | None
    rounding: Rounding
    whole: Kernel  # the graph with its weights rounded
    reduction: AnyReduction
    bounds: list[int]  # of its kernels


Certify = Callable[[Findings, Clock], BookDrawing]


def given_drawing(
    source: GraphSource,
    order: Iterable[Hashable],
    page_of: Mapping[Any, int] | None,
    page_count: int | None,
    minimize: Minimize,
    groups: Groups,
    weight: str | None,
) -> BookDrawing:
    check_weight(weight)
    graph = source.graph()
    if not isinstance(order, Iterable):
        raise TypeError(f"order must be a sequence of all nodes, got {type(order).__name__}")
    nodes = list(order)
    indices = index_order(graph, nodes)
    pages = np.zeros_like(graph.tails) if page_of is None else index_pages(graph, page_of)
    page_count = max(page_count or 1, 2 if pages.any() else 1)
    check_objective(page_count, minimize)
    labelled = read_constraints(
        graph.nodes, source.node_attributes, groups, None if groups is None else nodes
    )
    if labelled is not None:  # the order was only there to be checked against the groups
        unlisted = np.full_like(indices, UNLISTED)
        labelled = labelled._replace(constraints=replace(labelled.constraints, rank=unlisted))
    weights = source.weights(graph, weight)
    return counted_drawing(graph, indices, pages, page_count, minimize, labelled, weights)


def best_drawing(
    source: GraphSource,
    solver: Solver,
    fit_pages: FitPages,
    options: SolveOptions,
    proof_is_enough: bool,
    certify: Certify | None = None,
) -> BookDrawing:
    began = time.monotonic()
    graph = source.graph()
    labelled = read_constraints(graph.nodes, source.node_attributes, options.groups, options.order)
    weights = source.weights(graph, options.weight)
    read = time.monotonic()
    call = _ReducedCall(graph, labelled, weights, options, fit_pages)
    now = time.monotonic()
    # The way back takes about twice as long as the reduction, and must fit in the limit too.
    seconds = options.seconds - (now - began)
    whole_time = Clock(seconds)
    seconds *= 1 - _SHARE_OF_TIME_TO_CERTIFY * options.certify
    clock = Clock(seconds - min(2 * (now - read), seconds / 2))
    board, error = call.board, call.rounding.error
    proof_is_enough = proof_is_enough and not error
    # The gap is about the true cost, so the kernels must make up for the rounding.
    tolerance = Tolerance(Fraction(str(options.gap)), Fraction(-error))
    try:
        with (
            progress_listener(options, call.bounds) as tick,
            closing(Pool(options.threads, options.executor)) as pool,
        ):
            try:
                tick()
                Schedule(
                    board, solver, options.seed, clock, pool, tick, proof_is_enough, tolerance
                ).run()
            finally:
                clock.stop()
            tick()
    except KeyboardInterrupt as interrupt:
        interrupt.drawing = call.assemble().drawing  # type: ignore[attr-defined]
        raise
    if _SECONDS_TO_FIT_AN_EDGE * len(graph.tails) > whole_time.seconds_left() + POLL_SECONDS:
        call.ties = replace(call.ties, fit_pages=None)
    found = call.assemble(is_drawn=not proof_is_enough or board.lower < board.upper)
    try:
        return found.drawing if certify is None else certify(found, whole_time)
    except KeyboardInterrupt as interrupt:
        interrupt.drawing = found.drawing  # type: ignore[attr-defined]
        raise


class _ReducedCall:
    """A graph's kernels on their scoreboard, and the way back from there to a drawing."""

    def __init__(
        self,
        graph: IndexedGraph,
        labelled: LabelledConstraints | None,
        weights: Weights | None,
        options: SolveOptions,
        fit_pages: FitPages,
    ) -> None:
        self.graph, self.labelled, self.weights = graph, labelled, weights
        self.constraints = labelled and labelled.constraints
        self.solver_name = options.solver
        objective = options.pages, options.minimize
        self.rounding = round_weights(graph, weights, options.minimize, labelled is not None)
        self.whole = rough = whole_graph(graph, *objective, self.rounding.whole)
        if weights is not None:
            rough = whole_graph(graph, *objective, approximate_weights(weights))
        self.ties = Ties(graph, rough, self.constraints, fit_pages)
        self.reduction = reduce(self.whole, self.constraints)
        self.board = Scoreboard(self.reduction.kernels, self.reduction.copies, options.solver)

    def bounds(self) -> tuple[float, float]:
        """The lower and upper bound so far, in the caller's weights."""
        lower = self.rounding.lower_bound(self.board.lower)
        upper = self.rounding.upper_bound(self.board.upper)
        return as_number(lower, self.weights), as_number(upper, self.weights)

    def assemble(self, is_drawn: bool = True) -> Findings:
        """Lift the kernels' drawings, break ties if anyone will look, recount, and compare."""
        layouts, whole_bound, whole_cost = self.board.snapshot()
        placement, is_as_lifted = self._placement(layouts, whole_cost, is_drawn)
        objective = self.whole.pages, self.whole.minimize
        drawing = counted_drawing(self.graph, *placement, *objective, self.labelled, self.weights)
        cost = exact_bounds(drawing)[1]
        lower, upper = self.rounding.lower_bound(whole_bound), self.rounding.upper_bound(whole_cost)
        if cost > upper or (is_as_lifted and cost < self.rounding.lower_bound(whole_cost)):
            raise nx.NetworkXAlgorithmError(
                f"a bug in nx-almosttree: the kernels cost {upper}, but their lifted drawing {cost}"
            )
        if cost < lower:
            raise nx.NetworkXAlgorithmError(
                f"solver {self.solver_name!r} claims a lower bound of {lower}, "
                "but a drawing of the whole graph is better than that"
            )
        drawing = with_bound(drawing, lower)
        if self.rounding.error and whole_bound == whole_cost:
            drawing = replace(drawing, _is_rounding_solved=True)
        reduced = self.rounding, self.whole, self.reduction, self.board.bounds
        return Findings(drawing, self.graph, placement, self.constraints, *reduced)

    def _placement(
        self, layouts: list[KernelDrawing], whole_cost: int, is_drawn: bool
    ) -> tuple[tuple[Ints, Ints], bool]:
        """Also say whether it must cost what the kernels do. Breaking ties may gain something."""
        if not is_drawn:
            return self.reduction.lift(layouts), True
        if self.weights is not None:
            lifted = self.reduction.lift(layouts)
            return self.ties.best_by_weight(self.weights, lifted, self.whole.weights == 0), False
        if own := self.ties.own_order_within(whole_cost):
            return own, False
        return self.ties.tidied(*self.reduction.lift(layouts)), self.whole.pages == 1
