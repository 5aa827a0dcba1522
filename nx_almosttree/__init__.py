"""Circular and two-page drawings of almost-trees with the fewest crossings, proved.

>>> import networkx as nx
>>> import nx_almosttree as nxa
>>> nxa.one_page_crossing_number(nx.complete_bipartite_graph(3, 3))
3
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

import networkx as _nx

from nx_almosttree._algorithms import (
    available_solvers,
    book_drawing,
    drawing_from_order,
    one_page_crossed_edge_number,
    one_page_crossing_number,
    two_page_crossed_edge_number,
    two_page_crossing_number,
)
from nx_almosttree._errors import KernelTooLarge, TimeLimitExceeded

__version__ = "0.3.0"

__all__ = [
    "AlmostTreeStats",
    "BookDrawing",
    "KernelTooLarge",
    "TimeLimitExceeded",
    "almost_tree_stats",
    "arc_layout",
    "available_solvers",
    "block_layout",
    "book_drawing",
    "circular_layout",
    "column_layout",
    "draw",
    "drawing_from_order",
    "groups_from_tree",
    "kernelize",
    "one_page_crossed_edge_number",
    "one_page_crossing_number",
    "read_graph",
    "sunburst_layout",
    "to_graphviz",
    "two_page_crossed_edge_number",
    "two_page_crossing_number",
    "write_dot",
    "write_picture",
]

if _TYPE_CHECKING:
    from nx_almosttree._core.drawing import BookDrawing
    from nx_almosttree._measures import AlmostTreeStats, almost_tree_stats, kernelize
    from nx_almosttree._pictures.layouts import (
        arc_layout,
        block_layout,
        circular_layout,
        column_layout,
        sunburst_layout,
    )
    from nx_almosttree._pictures.outputs import draw, to_graphviz, write_dot, write_picture
    from nx_almosttree._readers.reading import read_graph
    from nx_almosttree._trees import groups_from_tree
else:
    # These need numpy or more, so they are imported when first used.
    _MODULE_OF = {
        "AlmostTreeStats": "_measures",
        "BookDrawing": "_core.drawing",
        "almost_tree_stats": "_measures",
        "arc_layout": "_pictures.layouts",
        "block_layout": "_pictures.layouts",
        "circular_layout": "_pictures.layouts",
        "column_layout": "_pictures.layouts",
        "draw": "_pictures.outputs",
        "groups_from_tree": "_trees",
        "kernelize": "_measures",
        "read_graph": "_readers.reading",
        "sunburst_layout": "_pictures.layouts",
        "to_graphviz": "_pictures.outputs",
        "write_dot": "_pictures.outputs",
        "write_picture": "_pictures.outputs",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(_import_module(f"{__name__}.{_MODULE_OF[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


for _number in (
    one_page_crossing_number,
    two_page_crossing_number,
    one_page_crossed_edge_number,
    two_page_crossed_edge_number,
):
    if not hasattr(_nx, _number.__name__):
        setattr(_nx, _number.__name__, _number)
