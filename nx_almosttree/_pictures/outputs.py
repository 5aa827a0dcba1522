"""The public functions that make pictures: their signatures and their documentation."""

# mypy: disable-error-code="empty-body"

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from nx_almosttree._core.drawing import BookDrawing
from nx_almosttree._keywords import implemented_by

from . import rendering
from .settings import Colors, Data
from .styles import Style

if TYPE_CHECKING:
    import graphviz
    from matplotlib.axes import Axes


@implemented_by(rendering.write_picture)
def write_picture(
    G: Any,
    path: str | os.PathLike[str],
    drawing: BookDrawing | None = None,
    *,
    style: Style = "circle",
    highlight: bool = False,
    labels: bool = True,
    color_by: Data = None,
    size_by: Data = None,
    width_by: Data = None,
    edge_color_by: Data = None,
    palette: Colors = None,
    label_by: Data = None,
    title: str | None = None,
    font_size: float | None = None,
    start_angle: float = 0,
    clockwise: bool = False,
    width: int | None = None,
) -> None:
    """Write a picture of `G` as SVG, an interactive web page, PNG, PDF or DOT, or its positions.

    Parameters
    ----------
    G : graph
        Its Graphviz attributes that set an appearance carry over: ``label``, ``color``,
        ``shape`` and so on. Labels and node names are always plain text.
    path : str or path
        Its extension chooses the format: ``.svg``, ``.html``, ``.png``, ``.pdf``, or ``.gv`` or
        ``.dot``; or ``.csv`` for the nodes in order, with their groups and positions. PNG and PDF
        need matplotlib, the extra ``plot``; failing that, Graphviz draws them, and cannot turn
        labels. If writing fails, a file that was there is left as it was.
    drawing : BookDrawing, optional
        A drawing of `G`. By default ``book_drawing(G)``, which is optimal unless time runs out.
        If it keeps groups together, the picture shows them.
    style : {"circle", "arc", "sunburst", "blocks", "chord", "columns"}, default "circle"
        Only the first two can show two pages. ``"chord"`` has a sector for each node and a ribbon
        for each edge, as wide as `width_by`, or else as its weight in the drawing; without a
        drawing, one is found for those widths. ``"columns"`` needs two outermost groups.
    highlight : bool, default False
        Colour the edges that are crossed.
    labels : bool, default True
        Write the labels of nodes and edges.
    color_by, size_by : attribute name, mapping or list, optional
        Colour the nodes by categories or numbers, or size them by numbers, with a legend. Nodes
        without a value are grey.
    width_by : attribute name or mapping, optional
        Likewise for the widths of edges, by magnitude.
    edge_color_by : attribute name or mapping, optional
        Likewise for the colours of edges. Numbers of both signs get a diverging scale round zero.
        ``"source"`` or ``"target"`` is the colour of that end, unless edges have such an attribute.
    palette : list or mapping, optional
        Colours for groups and categories, in the order of their names or by value. Graphviz's and
        matplotlib's names both work.
    label_by : attribute name or mapping, optional
        What to write at each node. One without a value keeps its usual label.
    title : str, optional
        Written above the picture, in place of the graph's ``label``.
    font_size : float, optional
        Of the nodes' labels, from 1 to 200 points; by default 10. Other text keeps in proportion.
    start_angle : float, default 0
        Where the first node is, in degrees anticlockwise from three o'clock. Not for ``"arc"``
        and ``"columns"``.
    clockwise : bool, default False
        Whether the order runs clockwise from there.
    width : int, optional
        Of the picture, from 16 to 30,000 pixels at 96 to the inch. By default it follows from the
        size of the text.

    Raises
    ------
    ValueError
        If the drawing belongs to another graph, the style cannot show it, or no node or edge
        has an attribute that is asked for.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> G = nx.karate_club_graph()
    >>> drawing = nxa.drawing_from_order(G, G)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "karate.svg")
    ...     nxa.write_picture(G, path, drawing, color_by="club", size_by=G.degree)
    ...     print(path.read_text().count('class="node"'))
    34
    """


@implemented_by(rendering.to_graphviz)
def to_graphviz(
    G: Any,
    drawing: BookDrawing | None = None,
    *,
    style: Style = "circle",
    highlight: bool = False,
    labels: bool = True,
    color_by: Data = None,
    size_by: Data = None,
    width_by: Data = None,
    edge_color_by: Data = None,
    palette: Colors = None,
    label_by: Data = None,
    title: str | None = None,
    font_size: float | None = None,
    start_angle: float = 0,
    clockwise: bool = False,
) -> graphviz.Graph | graphviz.Digraph:
    """Return a picture of `G` for Graphviz. It shows inline in Jupyter.

    Parameters
    ----------
    G : graph
        Its Graphviz attributes that set an appearance carry over: ``label``, ``color``,
        ``shape`` and so on. Labels and node names are always plain text.
    drawing : BookDrawing, optional
        A drawing of `G`. By default ``book_drawing(G)``, which is optimal unless time runs out.
    style, highlight, labels, color_by, size_by, width_by, edge_color_by
        As for `write_picture`.
    palette, label_by, title, font_size, start_angle, clockwise
        As for `write_picture`.

    Returns
    -------
    graphviz.Graph or graphviz.Digraph
        Its ``source`` is DOT that ``dot -Tsvg`` draws as computed. Its ``render`` and ``pipe``
        need Graphviz's ``dot`` program.

    Raises
    ------
    ValueError
        If the drawing belongs to another graph, or the style cannot show it.

    See Also
    --------
    write_picture, write_dot, draw

    Examples
    --------
    >>> picture = nxa.to_graphviz(nx.petersen_graph(), style="arc", highlight=True)
    >>> picture.source.count(" -- ")
    15
    """


@implemented_by(rendering.write_dot)
def write_dot(
    G: Any,
    path: str | os.PathLike[str],
    drawing: BookDrawing | None = None,
    *,
    style: Style = "circle",
    highlight: bool = False,
    labels: bool = True,
    color_by: Data = None,
    size_by: Data = None,
    width_by: Data = None,
    edge_color_by: Data = None,
    palette: Colors = None,
    label_by: Data = None,
    title: str | None = None,
    font_size: float | None = None,
    start_angle: float = 0,
    clockwise: bool = False,
) -> None:
    """Write a picture of `G` as a DOT file, which ``dot -Tsvg`` draws as computed.

    Parameters
    ----------
    G : graph
    path : str, path or open file
        The text is UTF-8. If writing to a path fails, a file that was there is left as it was.
    drawing, style, highlight, labels, color_by, size_by, width_by, edge_color_by
        As for `write_picture`.
    palette, label_by, title, font_size, start_angle, clockwise
        As for `write_picture`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "petersen.gv")
    ...     nxa.write_dot(nx.petersen_graph(), path)
    ...     print(path.read_text().splitlines()[0])
    graph {
    """


@implemented_by(rendering.draw)
def draw(
    G: Any,
    drawing: BookDrawing | None = None,
    *,
    style: Style = "circle",
    ax: Axes | None = None,
    highlight: bool = False,
    labels: bool = True,
    color_by: Data = None,
    size_by: Data = None,
    width_by: Data = None,
    edge_color_by: Data = None,
    palette: Colors = None,
    label_by: Data = None,
    title: str | None = None,
    font_size: float | None = None,
    start_angle: float = 0,
    clockwise: bool = False,
) -> Axes:
    """Draw `G` with matplotlib, which the extra ``plot`` installs.

    Text and lines scale with the picture, so labels keep clear of each other in axes of any size.

    Parameters
    ----------
    G : graph
        Its Graphviz attributes for labels, colours, line styles and common shapes carry over.
    drawing : BookDrawing, optional
        By default ``book_drawing(G)``.
    ax : matplotlib.axes.Axes, optional
        By default the current axes or, if no figure is open, a new figure sized for the picture.
    style, highlight, labels, color_by, size_by, width_by, edge_color_by
        As for `write_picture`.
    palette, label_by, title, font_size, start_angle, clockwise
        As for `write_picture`.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    to_graphviz : The same picture for Graphviz, with the same checks on the drawing.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = nxa.draw(nx.petersen_graph(), style="arc", ax=Figure().subplots())
    >>> len(ax.texts)
    10
    """
