"""What the functions of `outputs` do. Their keywords are the fields of `PictureOptions`."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, Any

from nx_almosttree._core.drawing import BookDrawing
from nx_almosttree._files import write_whole

from .painters.dot_source import dot_picture
from .picture_files import check_target, file_contents
from .scene.composition import compose
from .scene.subject import Subject
from .settings import PictureOptions

if TYPE_CHECKING:
    import graphviz
    from matplotlib.axes import Axes


def write_picture(
    G: Any, path: str | os.PathLike[str], drawing: BookDrawing | None, **keywords: Any
) -> None:
    options = PictureOptions(**keywords)
    format = check_target(path)
    name = os.path.splitext(os.path.basename(path))[0]
    write_whole(path, file_contents(Subject.of(G, drawing, options), format, name))


def to_graphviz(
    G: Any, drawing: BookDrawing | None, **keywords: Any
) -> graphviz.Graph | graphviz.Digraph:
    subject = Subject.of(G, drawing, PictureOptions(**keywords), by_index=_is_igraph(G))
    return dot_picture(compose(subject, can_turn_labels=False), subject.options.width)


def write_dot(G: Any, path: Any, drawing: BookDrawing | None, **keywords: Any) -> None:
    write = getattr(path, "write", None)
    if write is None and not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file name or an open file, got {type(path).__name__}")
    source = to_graphviz(G, drawing, **keywords).source
    if write is None:
        write_whole(path, source.encode())
    else:
        write(source if hasattr(path, "encoding") else source.encode())


def draw(G: Any, drawing: BookDrawing | None, ax: Axes | None, **keywords: Any) -> Axes:
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        raise ImportError("draw needs matplotlib: pip install 'nx-almosttree[plot]'") from error
    from .painters.axes import default_axes, paint
    from .painters.fonts import Fonts

    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(f"ax must be a matplotlib Axes, got {type(ax).__name__}")
    fonts = Fonts()
    subject = Subject.of(G, drawing, PictureOptions(**keywords), by_index=_is_igraph(G))
    scene = compose(subject, measure=fonts.width)
    if ax is None:
        ax = default_axes(scene)
    paint(scene, ax, fonts)
    return ax


def _is_igraph(G: Any) -> bool:
    """These three functions promise to label an igraph graph by index, and to ignore its looks."""
    igraph = sys.modules.get("igraph")  # whoever holds an igraph graph has imported it
    return igraph is not None and isinstance(G, igraph.Graph)
