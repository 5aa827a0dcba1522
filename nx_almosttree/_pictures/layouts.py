"""The styles as networkx position dicts."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from numbers import Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from nx_almosttree._core.drawing import BookDrawing
from nx_almosttree._registry import index_graph

from .scene.subject import drawing_for, open_book
from .settings import PictureOptions
from .styles import unit_positions
from .styles.placement import Floats

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SECTIONS = """Parameters
    ----------
    G : graph
    drawing : BookDrawing, optional
        A drawing of `G`. By default ``book_drawing(G)``, which is optimal unless time runs out.
    scale : float, default 1
        How far the layout reaches from its centre.
    center : pair of float, optional
        By default the origin.

    Returns
    -------
    dict
        An array ``[x, y]`` for each node, as from networkx's layouts."""


def _documented(function: _Function) -> _Function:
    function.__doc__ = function.__doc__ and function.__doc__.replace("{sections}", _SECTIONS)
    return function


@_documented
def circular_layout(
    G: Any,
    drawing: BookDrawing | None = None,
    *,
    scale: float = 1,
    center: ArrayLike | None = None,
    start_angle: float = 0,
    clockwise: bool = False,
) -> dict[Hashable, Floats]:
    """Position the nodes evenly round a circle, in the order with the fewest crossings.

    Straight edges between these positions have the crossings of a one-page drawing. For two
    pages use `draw` or `to_graphviz`, which take the second page round the outside.

    The first node is at `start_angle`, in degrees anticlockwise from three o'clock. The others
    follow anticlockwise, unless `clockwise` is true.

    {sections}

    Examples
    --------
    >>> G = nx.cycle_graph(4)
    >>> pos = nxa.circular_layout(G, nxa.drawing_from_order(G, [2, 3, 0, 1]), scale=2)
    >>> pos[2]
    array([2., 0.])
    """
    return _positions(
        G, drawing, PictureOptions(start_angle=start_angle, clockwise=clockwise), scale, center
    )


@_documented
def arc_layout(
    G: Any, drawing: BookDrawing | None = None, *, scale: float = 1, center: ArrayLike | None = None
) -> dict[Hashable, Floats]:
    """Position the nodes evenly along a horizontal line, in the order with the fewest crossings.

    The edges must be drawn as arcs, as `draw` and `to_graphviz` do with ``style="arc"``.

    {sections}

    Examples
    --------
    >>> G = nx.path_graph(3)
    >>> nxa.arc_layout(G, nxa.drawing_from_order(G, [0, 1, 2]))
    {0: array([-1.,  0.]), 1: array([0., 0.]), 2: array([1., 0.])}
    """
    return _positions(G, drawing, PictureOptions(style="arc"), scale, center)


@_documented
def sunburst_layout(
    G: Any,
    drawing: BookDrawing | None = None,
    *,
    scale: float = 1,
    center: ArrayLike | None = None,
    start_angle: float = 0,
    clockwise: bool = False,
) -> dict[Hashable, Floats]:
    """Position the 2-core on a circle, and the trees that hang from it on rings round that.

    Straight edges between these positions have the drawing's crossings, all inside the inner
    circle. The drawing must have one page. `start_angle` and `clockwise` are as for
    `circular_layout`, for the inner circle.

    {sections}

    Examples
    --------
    >>> pos = nxa.sunburst_layout(nx.lollipop_graph(4, 2))
    >>> distance = {node: float(x**2 + y**2) ** 0.5 for node, (x, y) in pos.items()}
    >>> distance[3] < distance[4] < distance[5]
    True
    """
    options = PictureOptions(style="sunburst", start_angle=start_angle, clockwise=clockwise)
    return _positions(G, drawing, options, scale, center)


@_documented
def block_layout(
    G: Any,
    drawing: BookDrawing | None = None,
    *,
    scale: float = 1,
    center: ArrayLike | None = None,
    start_angle: float = 0,
    clockwise: bool = False,
) -> dict[Hashable, Floats]:
    """Position each biconnected component on a circle of its own, along the block tree.

    Each circle has its nodes in the drawing's order, and a cut vertex lies on the circles of all
    its blocks. The drawing must have one page. `start_angle` turns the whole, and `clockwise`
    mirrors it.

    {sections}

    Examples
    --------
    >>> pos = nxa.block_layout(nx.barbell_graph(4, 1))
    >>> len({tuple(xy) for xy in pos.values()})
    9
    """
    options = PictureOptions(style="blocks", start_angle=start_angle, clockwise=clockwise)
    return _positions(G, drawing, options, scale, center)


@_documented
def column_layout(
    G: Any, drawing: BookDrawing | None = None, *, scale: float = 1, center: ArrayLike | None = None
) -> dict[Hashable, Floats]:
    """Position the drawing's two outermost groups in two columns that face each other.

    Straight edges between the columns have the drawing's crossings. An edge within a column must
    be an arc, as `draw` makes it with ``style="columns"``. The graph's first node is on the left.
    Without a drawing that has one page and two outermost groups, this raises `ValueError`.

    {sections}

    Examples
    --------
    >>> G = nx.complete_bipartite_graph(2, 3)
    >>> pos = nxa.column_layout(G, nxa.book_drawing(G, groups="bipartite"))
    >>> [bool(x < 0) for x, y in pos.values()]
    [True, True, False, False, False]
    """
    return _positions(G, drawing, PictureOptions(style="columns"), scale, center)


def _positions(
    G: Any,
    drawing: BookDrawing | None,
    options: PictureOptions,
    scale: float = 1,
    center: ArrayLike | None = None,
) -> dict[Hashable, Floats]:
    if not isinstance(scale, Real):
        raise TypeError(f"scale must be a number, got {type(scale).__name__}")
    if not np.isfinite(float(scale)):
        raise ValueError(f"scale must be finite, got {scale!r}")
    try:
        origin = np.zeros(2) if center is None else np.asarray(center, float)
    except (TypeError, ValueError):
        origin = np.zeros(0)
    if origin.shape != (2,) or not np.isfinite(origin).all():
        raise ValueError(f"center must be a pair of finite numbers, got {center!r}")

    graph, style = index_graph(G), options.style
    book = open_book(graph, drawing_for(G, style) if drawing is None else drawing, style)
    xy = unit_positions(book, style, options.start_angle, options.clockwise)
    return dict(zip(graph.nodes, xy * float(scale) + origin, strict=True))
