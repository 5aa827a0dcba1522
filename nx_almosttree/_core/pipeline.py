"""Graph, blocks, kernels, solver, lift, recount."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_almosttree._core.constraints import UNLISTED, Constraints
from nx_almosttree._core.context import Solver
from nx_almosttree._core.drawing import BookDrawing, counted_drawing, index_order, index_pages
from nx_almosttree._core.graph import IndexedGraph, Ints
from nx_almosttree._core.groups import Groups, LabelledConstraints, ReadAttributes, read_constraints
from nx_almosttree._core.options import SolveOptions, check_objective
from nx_almosttree._core.parallel import Clock, Pool
from nx_almosttree._core.problem import Minimize
from nx_almosttree._core.progress import progress_listener
from nx_almosttree._core.reduction import AnyReduction, reduce
from nx_almosttree._core.schedule import Schedule, Scoreboard
from nx_almosttree._core.ties import FitPages, Ties

_SHARE_OF_TIME_TO_CERTIFY = 0.25


class GraphSource(NamedTuple):
    """The caller's graph, which is read on the caller's time."""

    graph: Callable[[], IndexedGraph]
    attributes: ReadAttributes


class Findings(NamedTuple):
    """What a certificate is made from."""

    drawing: BookDrawing
    graph: IndexedGraph
    placement: tuple[Ints, Ints]  # the drawing's order and pages, by index
    constraints: Constraints | None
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
) -> BookDrawing:
    graph = source.graph()
    if not isinstance(order, Iterable):
        raise TypeError(f"order must be a sequence of all nodes, got {type(order).__name__}")
    nodes = list(order)
    indices = index_order(graph, nodes)
    pages = np.zeros_like(graph.tails) if page_of is None else index_pages(graph, page_of)
    page_count = max(page_count or 1, 2 if pages.any() else 1)
    check_objective(page_count, minimize)
    labelled = read_constraints(
        graph.nodes, source.attributes, groups, None if groups is None else nodes
    )
    if labelled is not None:  # the order was only there to be checked against the groups
        unlisted = np.full_like(indices, UNLISTED)
        labelled = labelled._replace(constraints=replace(labelled.constraints, rank=unlisted))
    return counted_drawing(graph, indices, pages, page_count, minimize, 0, labelled)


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
    labelled = read_constraints(graph.nodes, source.attributes, options.groups, options.order)
    read = time.monotonic()
    problem = graph, labelled and labelled.constraints, options.pages, options.minimize
    reduction, ties = reduce(*problem), Ties(*problem, fit_pages)
    board = Scoreboard(reduction.kernels, reduction.copies, options.solver)
    now = time.monotonic()
    # The way back takes about twice as long as the reduction, and must fit in the limit too.
    seconds = options.seconds - (now - began)
    whole_time = Clock(seconds)
    seconds *= 1 - _SHARE_OF_TIME_TO_CERTIFY * options.certify
    clock = Clock(seconds - min(2 * (now - read), seconds / 2))
    try:
        with (
            progress_listener(options, lambda: (board.lower, board.upper)) as tick,
            closing(Pool(options.threads, options.executor)) as pool,
        ):
            try:
                tick()
                Schedule(board, solver, options.seed, clock, pool, tick, proof_is_enough).run()
            finally:
                clock.stop()
            tick()
    except KeyboardInterrupt as interrupt:
        interrupt.drawing = _assemble(labelled, reduction, board, ties, options.solver).drawing  # type: ignore[attr-defined]
        raise
    is_drawn = not proof_is_enough or board.lower < board.upper
    found = _assemble(labelled, reduction, board, ties, options.solver, is_drawn)
    try:
        return found.drawing if certify is None else certify(found, whole_time)
    except KeyboardInterrupt as interrupt:
        interrupt.drawing = found.drawing  # type: ignore[attr-defined]
        raise


def _assemble(
    labelled: LabelledConstraints | None,
    reduction: AnyReduction,
    board: Scoreboard,
    ties: Ties,
    solver_name: str,
    is_drawn: bool = True,
) -> Findings:
    layouts, lower, upper = board.snapshot()
    own = ties.own_order_within(upper) if is_drawn else None
    placement = own or reduction.lift(layouts)
    if is_drawn and own is None:
        placement = ties.tidied(*placement)
    drawing = counted_drawing(
        ties.graph, *placement, ties.page_count, ties.minimize, lower, labelled
    )
    value = getattr(drawing, ties.minimize)
    # Only the graph's own order, or tidied pages, may cost less than the kernels did.
    may_be_less = own is not None or (is_drawn and ties.page_count == 2)
    if value > upper or (value < upper and not may_be_less):
        raise nx.NetworkXAlgorithmError(
            f"a bug in nx-almosttree: the kernels cost {upper}, but their lifted drawing {value}"
        )
    if value < lower:
        witness = "a drawing of the whole graph" if own is None else "the graph's own node order"
        raise nx.NetworkXAlgorithmError(
            f"solver {solver_name!r} claims a lower bound of {lower}, "
            f"but {witness} is better than that"
        )
    constraints = labelled and labelled.constraints
    return Findings(drawing, ties.graph, placement, constraints, reduction, board.bounds)
