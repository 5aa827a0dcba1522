"""Pictures in matplotlib, which is imported only when one is asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from nx_almosttree._core.drawing import BookDrawing

from .attributes import Attributes
from .scene import compose
from .styles import Style, open_book

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw(
    G: Any,
    drawing: BookDrawing | None = None,
    *,
    style: Style = "circle",
    ax: Axes | None = None,
    highlight: bool = False,
    labels: bool = True,
) -> Axes:
    """Draw `G` with matplotlib, which the extra ``plot`` installs.

    Text and lines scale with the picture, so labels keep clear of each other in axes of any size.

    Parameters
    ----------
    G : graph
        Its Graphviz attributes for labels, colours, line styles and common shapes carry over.
    drawing : BookDrawing, optional
        By default ``book_drawing(G)``.
    style : {"circle", "arc", "sunburst", "blocks"}, default "circle"
    ax : matplotlib.axes.Axes, optional
        By default the current axes or, if no figure is open, a new figure sized for the picture.
    highlight, labels : bool
        Whether to colour the crossed edges, and whether to write labels.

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
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        raise ImportError("draw needs matplotlib: pip install 'nx-almosttree[plot]'") from error
    from .fonts import Fonts
    from .paint import default_axes, paint

    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(f"ax must be a matplotlib Axes, got {type(ax).__name__}")
    book = open_book(G, drawing, style)
    fonts = Fonts()
    scene = compose(
        book,
        Attributes.of(G, book.graph),
        style,
        highlight=highlight,
        labels=labels,
        measure=fonts.width,
        can_turn_labels=True,
    )
    if ax is None:
        ax = default_axes(scene)
    paint(scene, ax, fonts)
    return ax
