"""Picture files: which kinds there are, whether one can be made, and by which painter."""

from __future__ import annotations

import math
import os
import warnings
from importlib.util import find_spec

from nx_almosttree._files import check_writable

from .painters import graphviz_program
from .painters.browser import web_page
from .painters.dot_source import dot_picture
from .painters.positions_csv import positions_csv
from .painters.svg import svg_file
from .scene.composition import Scene, compose
from .scene.subject import Subject, crossed_edges
from .styles.circle import MOST_LEVEL_LABELS

_FORMATS = {
    ".svg": "svg",
    ".html": "html",
    ".png": "png",
    ".pdf": "pdf",
    ".gv": "dot",
    ".dot": "dot",
    ".csv": "csv",
}
_HOW_TO_GET_MATPLOTLIB = "pip install 'nx-almosttree[plot]'"

_PIXELS_PER_POINT = 96 / 72
_SHARPNESS = 2.0  # a PNG has this many pixels for each one on an ordinary screen
_SMALLEST_PNG, _LARGEST_PNG = 1400, 16_000  # its longer side, unless a width is given
_USUAL_MOST_PIXELS, _MOST_PIXELS = 16e6, 500e6
_LONGEST_PNG = 32_000  # Cairo draws no more
_LARGEST_PDF = 190 * 96  # a page may not be longer than 200 inches


def picture_format(path: str | os.PathLike[str]) -> str:
    """Return the format that a file's extension asks for."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file name, got {type(path).__name__}")
    format = _FORMATS.get(os.path.splitext(path)[1].lower())
    if format is None:
        *others, last = _FORMATS
        raise ValueError(
            f"a picture's name must end in {', '.join(others)} or {last}, not {os.fspath(path)!r}"
        )
    return format


def check_target(path: str | os.PathLike[str]) -> str:
    """Return the file's format. If it cannot be made, fail now rather than after a long search."""
    format = picture_format(path)
    check_writable(path)
    if format in ("png", "pdf") and not (_has_matplotlib() or graphviz_program.renderers()):
        raise ImportError(
            f"writing {os.fspath(path)} needs matplotlib: {_HOW_TO_GET_MATPLOTLIB}. "
            "A .svg, .html or .gv file needs nothing more"
        )
    return format


def file_contents(subject: Subject, format: str, name: str) -> bytes:
    """Return a picture in a format. A web page takes `name` as its title if the graph has none."""
    width = subject.options.width
    if format == "csv":
        return positions_csv(subject).encode()
    if format == "dot":
        return dot_picture(compose(subject, can_turn_labels=False), width).source.encode()
    if format == "html":
        crossed = crossed_edges(subject.book, subject.options.style)
        return web_page(compose(subject).titled(), subject, crossed, name).encode()
    if subject.attributes.need_graphviz() and graphviz_program.renderers():
        return _by_graphviz(subject, format)
    if format == "svg":
        return svg_file(compose(subject).titled(), width).encode()
    if _has_matplotlib():
        return _by_matplotlib(subject, format)
    if len(subject.book.order) > MOST_LEVEL_LABELS and subject.options.labels:
        message = f"Graphviz cannot turn labels, as matplotlib would: {_HOW_TO_GET_MATPLOTLIB}"
        warnings.warn(message, stacklevel=4)
    return _by_graphviz(subject, format)


def _by_matplotlib(subject: Subject, format: str) -> bytes:
    from .painters.axes import picture_file
    from .painters.fonts import Fonts

    fonts = Fonts(like_svg=True)
    with warnings.catch_warnings():  # matplotlib would say this for each character
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        scene = compose(subject, measure=fonts.width).titled()
        data = picture_file(
            scene, fonts, format, _pixels_across(scene, format, subject.options.width)
        )
    if fonts.missing:
        examples = "".join(sorted(fonts.missing)[:5])
        warnings.warn(
            f"no installed font has characters such as {examples}; install one, or write SVG",
            stacklevel=5,
        )
    return data


def _has_matplotlib() -> bool:
    try:
        return find_spec("matplotlib") is not None
    except (ImportError, ValueError):
        return False


def _by_graphviz(subject: Subject, format: str) -> bytes:
    scene, width = compose(subject, can_turn_labels=False), subject.options.width
    if format != "svg":
        width = _pixels_across(scene.titled(), format, width)
    return graphviz_program.render(dot_picture(scene, width).source, format)


def _pixels_across(scene: Scene, format: str, width: int | None) -> int:
    size = scene.padded_size * _PIXELS_PER_POINT
    longer = max(size.real, size.imag)
    if width is None:
        if format == "pdf":
            scale = min(1, _LARGEST_PDF / longer)
        else:
            most = min(_LARGEST_PNG / longer, math.sqrt(_USUAL_MOST_PIXELS / size.real / size.imag))
            scale = min(max(_SHARPNESS, _SMALLEST_PNG / longer), most)
        return max(1, round(size.real * scale))
    height = round(width * size.imag / size.real)
    if format == "png" and (height > _LONGEST_PNG or width * height > _MOST_PIXELS):
        raise ValueError(
            f"a PNG of {width} by {height} pixels is too large; ask for a smaller width, or for SVG"
        )
    return int(width)
