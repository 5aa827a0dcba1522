"""What the public functions do. The core is imported at the first call, not before."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from nx_almosttree._errors import TimeLimitExceeded

if TYPE_CHECKING:
    from nx_almosttree._core.drawing import BookDrawing
    from nx_almosttree._core.pipeline import GraphSource
    from nx_almosttree._core.problem import Minimize


def graph_source(G: Any) -> GraphSource:
    from nx_almosttree._core.pipeline import GraphSource
    from nx_almosttree._registry import edge_attributes, index_graph, node_attributes

    return GraphSource(
        partial(index_graph, G), partial(node_attributes, G), partial(edge_attributes, G)
    )


def solve(G: Any, proof_is_enough: bool = False, **keywords: Any) -> BookDrawing:
    from nx_almosttree._core.options import SolveOptions
    from nx_almosttree._core.pipeline import best_drawing
    from nx_almosttree._registry import find_solver
    from nx_almosttree._solvers.constrained.given_order import fit_pages

    options = SolveOptions(**keywords)
    solver = find_solver(options.solver, options.groups is not None or options.order is not None)
    certifier = None
    if options.certify:
        from nx_almosttree._certificates.certifier import Certifier

        certifier = Certifier(solver, options.seed)
        solver = certifier.solver
    return best_drawing(graph_source(G), solver, fit_pages, options, proof_is_enough, certifier)


def exact_number(G: Any, pages: int, minimize: Minimize, **keywords: Any) -> float:
    from nx_almosttree._core.drawing import (
        bounds_as_text,
        constraint_phrase,
        is_open_only_by_rounding,
    )

    drawing = solve(G, proof_is_enough=True, pages=pages, minimize=minimize, **keywords)
    if drawing.is_optimal:
        return drawing.lower_bound
    name = ("one-page ", "two-page ")[pages - 1] + (
        "crossing number" if minimize == "crossings" else "crossed-edge number"
    )
    weighted = "" if keywords["weight"] is None else "weighted "
    name = f"{weighted}{name} {constraint_phrase(drawing)}".rstrip()
    if is_open_only_by_rounding(drawing):
        when = "for weights this fine"
        advice = (
            "Round them to fewer digits, so that they add up to at most 500 million units of "
            "their last digit"
        )
    elif (time_limit := keywords["time_limit"]) is None:
        when, advice = "from this solver", "Use solver='auto', which always ends with a proof"
    else:
        when = f"within {float(time_limit):g} s"
        advice = "Raise time_limit (None waits for the proof)"
    lower, upper, gap = bounds_as_text(drawing)
    raise TimeLimitExceeded(
        f"no proof {when}: the {name} is at least {lower} and at most {upper}, a gap of {gap}. "
        f"{advice}, or take the best drawing found from this exception's .drawing or from "
        "book_drawing().",
        drawing,
    )
