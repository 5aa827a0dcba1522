"""Layouts and Graphviz pictures of igraph graphs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import nx_almosttree as nxa

from ._igraph import WithLooks, import_igraph, require_graph

if TYPE_CHECKING:
    import graphviz
    import igraph

    from nx_almosttree import BookDrawing

_LAYOUT_OF = {
    "circle": "circular_layout",
    "arc": "arc_layout",
    "sunburst": "sunburst_layout",
    "blocks": "block_layout",
    "chord": "circular_layout",
    "columns": "column_layout",
}


def layout(
    g: igraph.Graph,
    drawing: BookDrawing | None = None,
    *,
    style: str = "circle",
    start_angle: float = 0,
    clockwise: bool = False,
) -> igraph.Layout:
    """Return a layout for ``igraph.plot`` that has the vertices in the best order.

    Parameters
    ----------
    g : igraph.Graph
    drawing : BookDrawing, optional
        A drawing of `g`. By default ``book_drawing(g)``, which is optimal unless time runs out.
    style : {"circle", "arc", "sunburst", "blocks", "chord", "columns"}, default "circle"
        A layout holds no curves. `to_graphviz` draws arcs, ribbons and a second page.
    start_angle, clockwise
        As for `nx_almosttree.write_picture`. ``igraph.plot`` with Cairo has y pointing down, which
        mirrors both.

    Returns
    -------
    igraph.Layout
        A point for each vertex, by index, with both coordinates between -1 and 1.

    Examples
    --------
    >>> import igraph, igraph_bridge
    >>> igraph_bridge.layout(igraph.Graph.Famous("Petersen"))
    <Layout with 10 vertices and 2 dimensions>
    """
    require_graph(g)
    if not isinstance(style, str) or style not in _LAYOUT_OF:
        raise ValueError(f"style must be one of {', '.join(map(repr, _LAYOUT_OF))}, got {style!r}")
    turning = {"start_angle": start_angle, "clockwise": clockwise}
    if style in ("arc", "columns"):
        if start_angle or clockwise:
            raise ValueError(
                f"the style {style!r} is straight, so it has no start angle and no clockwise"
            )
        turning = {}
    positions = getattr(nxa, _LAYOUT_OF[style])(g, drawing, **turning)
    return import_igraph().Layout([point.tolist() for point in positions.values()], dim=2)


def to_graphviz(
    g: igraph.Graph,
    drawing: BookDrawing | None = None,
    *,
    style: Any = "circle",
    highlight: bool = False,
    labels: bool = True,
    color_by: Any = None,
    size_by: Any = None,
    width_by: Any = None,
    edge_color_by: Any = None,
    palette: Any = None,
    label_by: Any = None,
    title: str | None = None,
    font_size: float | None = None,
    start_angle: float = 0,
    clockwise: bool = False,
) -> graphviz.Graph | graphviz.Digraph:
    """Return a picture of `g` for Graphviz. It shows inline in Jupyter.

    Parameters
    ----------
    g : igraph.Graph
        A vertex is labelled with its ``label``, or else its ``name``, or else its index.
        Attributes under Graphviz's names carry over.
    drawing, style, highlight, labels, color_by, size_by, width_by, edge_color_by
        As for `nx_almosttree.write_picture`.
    palette, label_by, title, font_size, start_angle, clockwise
        Likewise. Data may be a list, by vertex or edge index.

    Returns
    -------
    graphviz.Graph or graphviz.Digraph

    Examples
    --------
    >>> import igraph, igraph_bridge
    >>> g = igraph.Graph.Formula("Delft - Leiden - Gouda - Delft")
    >>> 'label="Gouda"' in igraph_bridge.to_graphviz(g).source
    True
    """
    require_graph(g)
    return nxa.to_graphviz(
        WithLooks(g),
        drawing,
        style=style,
        highlight=highlight,
        labels=labels,
        color_by=color_by,
        size_by=size_by,
        width_by=width_by,
        edge_color_by=edge_color_by,
        palette=palette,
        label_by=label_by,
        title=title,
        font_size=font_size,
        start_angle=start_angle,
        clockwise=clockwise,
    )
