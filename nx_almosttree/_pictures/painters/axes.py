"""Paint a scene with matplotlib: on the caller's axes, or as a PNG or PDF file."""

from __future__ import annotations

import cmath
import io
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, groupby, islice

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import Collection, PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text

from ..colors import INK, PAPER, css_color
from ..scene.composition import Scene
from ..scene.element_ink import edge_ink, node_ink
from ..scene.ink import PAD, Ink, Lettering, Shape
from ..scene.marks import NODE_FILL
from ..styles.placement import Floats
from .fonts import Fonts

_LARGEST_FIGURE, _SMALLEST_FIGURE = 24.0, 3.5  # inches
_MOST_MAGNIFIED = 1.6  # on the caller's axes, text and lines grow no further than this
_THINNEST = 0.4  # and lines shrink no further
_MOST_ARTISTS = 2000  # more texts or shapes than this are too slow to draw one by one
_BATCH = 100
_CIRCLE = [1 + 0j] + [p * 1j**turn for turn in range(4) for p in (1 + 0.5523j, 0.5523 + 1j, 1j)]
_LAYERS = ("groups", "edges", "arrows", "nodes", "legend")
_DPI = 96
_SMALLEST_TEXT = {"png": 2.5, "pdf": 1.0}  # in pixels or points; less would be a smudge


def default_axes(scene: Scene) -> Axes:
    from matplotlib import pyplot

    if pyplot.get_fignums():
        return pyplot.gca()
    size = scene.padded_size / 72
    longest = max(size.real, size.imag)
    size *= min(max(longest, _SMALLEST_FIGURE), _LARGEST_FIGURE) / longest
    figure = pyplot.figure(figsize=(max(size.real, 1), max(size.imag, 1)), layout="constrained")
    return figure.add_subplot()


def paint(scene: Scene, ax: Axes, fonts: Fonts) -> None:
    scaler = _Scaler(_MOST_MAGNIFIED)
    letterings = _paint_shapes(scene, ax, scaler)
    if len(letterings) > _MOST_ARTISTS:
        ax.add_artist(_Letters(letterings, fonts, scaler, _SMALLEST_TEXT["pdf"]))
    else:
        scaler.texts = [(_text(ax, item, fonts, scaler), item.fontsize) for item in letterings]
    if "bgcolor" in scene.look:
        ax.figure.set_facecolor(_paper(scene))
    if title := scene.look.get("label"):
        families = fonts.families(title, scene.look.get("fontname"))
        color = css_color(scene.look.get("fontcolor", INK))
        ax.set_title(title, fontfamily=families, color=color, parse_math=False, usetex=False)


def picture_file(scene: Scene, fonts: Fonts, format: str, width: int) -> bytes:
    """Return the scene as a file of this many pixels across."""
    size = scene.padded_size
    height = max(1, round(width * size.imag / size.real))
    with rc_context({"pdf.fonttype": 42, "savefig.bbox": "standard", "text.hinting": "no_hinting"}):
        # A hair more, so that rounding down cannot lose a pixel.
        figure = Figure(figsize=((width + 1e-6) / _DPI, (height + 1e-6) / _DPI))
        figure.set_layout_engine("none")
        ax, scaler = figure.add_axes((0, 0, 1, 1)), _Scaler(math.inf)
        letterings = _paint_shapes(scene, ax, scaler)
        ax.add_artist(_Letters(letterings, fonts, scaler, _SMALLEST_TEXT[format]))
        stream = io.BytesIO()
        undated = {"CreationDate": None} if format == "pdf" else {}
        figure.savefig(
            stream,
            format=format,
            dpi=_DPI,
            facecolor=_paper(scene),
            transparent=False,
            metadata=undated,
        )
    return stream.getvalue()


def _paper(scene: Scene) -> str:
    return css_color(scene.look.get("bgcolor", PAPER), PAPER)


def _layered(scene: Scene) -> Iterator[tuple[str, Ink]]:
    yield from (("groups", ink) for ink in scene.groups)
    for i in range(len(scene.strokes)):
        yield from (("arrows" if j else "edges", ink) for j, ink in enumerate(edge_ink(scene, i)))
    for i in range(len(scene.places)):
        yield from (("nodes", ink) for ink in node_ink(scene, i))
    yield from (("legend", ink) for ink in [*scene.legend, scene.title] if ink)


def _paint_shapes(scene: Scene, ax: Axes, scaler: _Scaler) -> list[Lettering]:
    """Paint all but the text, and return that."""
    layers: dict[str, list[Shape]] = defaultdict(list)
    letterings = []
    for layer, ink in _layered(scene):
        if isinstance(ink, Shape):
            layers[layer].append(ink)
        else:
            letterings.append(ink)
    ax.add_artist(scaler)
    for layer, everything in layers.items():
        batches = list(_batches(everything))
        shapes = [batch[0] for batch in batches]
        collection = PathCollection(
            list(map(_path, batches)),
            facecolors=[css_color(shape.fill, NODE_FILL) for shape in shapes],
            edgecolors=[css_color(shape.stroke) for shape in shapes],
            zorder=_LAYERS.index(layer),
            gid=layer,
            snap=False,
        )
        if any(shape.dashes for shape in shapes):
            collection.set_linestyle(
                [_dashes(shape) if shape.dashes and shape.width else "-" for shape in shapes]
            )
        widths = np.array([shape.width for shape in shapes])
        collection.set_linewidth(widths.tolist())
        scaler.lines.append((ax.add_collection(collection, autolim=False), widths))
    ax.set_xlim(scene.low.real - PAD, scene.high.real + PAD)
    ax.set_ylim(scene.low.imag - PAD, scene.high.imag + PAD)
    ax.set_aspect("equal")
    ax.set_axis_off()
    return letterings


def _dashes(shape: Shape) -> tuple[float, list[float]]:
    """matplotlib measures dashes in line widths."""
    return 0, [dash / shape.width for dash in shape.dashes]


def _batches(shapes: list[Shape]) -> Iterator[list[Shape]]:
    """Yield each shape alone or, if they are many, runs of them that look alike."""
    size = _BATCH if len(shapes) > _MOST_ARTISTS else 1
    for _, alike in groupby(shapes, key=lambda shape: shape[2:]):
        while batch := list(islice(alike, size)):
            yield batch


def _path(shapes: list[Shape]) -> Path:
    points: list[complex] = []
    codes: list[np.uint8] = []
    for kind, corners, *_ in shapes:
        if kind == "ellipse":
            center, half = corners
            corners = [center + complex(half.real * p.real, half.imag * p.imag) for p in _CIRCLE]
        step = Path.CURVE4 if kind in ("ellipse", "curve") else Path.LINETO
        points += corners
        codes += [Path.MOVETO] + [step] * (len(corners) - 1)
        if kind in ("ellipse", "polygon"):
            points.append(corners[0])
            codes.append(Path.CLOSEPOLY)
    return Path(np.array(points, complex).view(float).reshape(-1, 2), codes)


def _text(ax: Axes, lettering: Lettering, fonts: Fonts, scaler: _Scaler) -> Text:
    caption = lettering.caption
    text = (_CurvedText if caption.radius else Text)(
        caption.center.real,
        caption.center.imag,
        caption.text.expandtabs(4),
        fontsize=lettering.fontsize,
        fontfamily=fonts.families(caption.text, lettering.font),
        color=css_color(lettering.color),
        rotation=math.degrees(caption.angle),
        rotation_mode="anchor",
        horizontalalignment="center",
        verticalalignment="center_baseline" if "\n" not in caption.text else "center",
        parse_math=False,
        usetex=False,
        zorder=len(_LAYERS),
    )
    if isinstance(text, _CurvedText):
        text.letters = _Letters([lettering], fonts, scaler, _SMALLEST_TEXT["pdf"])
        text.letters.axes = ax
    ax.add_artist(text)
    return text


class _CurvedText(Text):
    """matplotlib cannot bend a text, so this one is drawn letter by letter."""

    letters: _Letters

    def draw(self, renderer: RendererBase) -> None:
        if self.get_visible():
            self.letters.draw(renderer)


class _Scaler(Artist):
    """Drawn before the rest, it sizes text and lines to the axes as they are at that moment."""

    zorder = -math.inf

    def __init__(self, most: float) -> None:
        super().__init__()
        self.set_in_layout(False)
        self._most = most
        self.scale = 1.0
        self.texts: list[tuple[Text, float]] = []
        self.lines: list[tuple[Collection, Floats]] = []

    def draw(self, renderer: RendererBase) -> None:
        assert self.axes is not None
        pixels = self.axes.transData.get_affine().get_matrix()[0, 0]
        self.scale = min(abs(pixels) / renderer.points_to_pixels(1), self._most)
        for text, size in self.texts:
            text.set_fontsize(max(size * self.scale, 1))  # matplotlib sets nothing smaller
        for collection, widths in self.lines:
            collection.set_linewidth((widths * max(self.scale, _THINNEST)).tolist())


class _Letters(Artist):
    """Many texts as one artist. They are laid out already, so they go straight to the renderer."""

    zorder = len(_LAYERS)

    def __init__(
        self, letterings: list[Lettering], fonts: Fonts, scaler: _Scaler, smallest: float
    ) -> None:
        super().__init__()
        self.set_in_layout(False)
        self._letterings, self._fonts = letterings, fonts
        self._scaler, self._smallest = scaler, smallest

    def draw(self, renderer: RendererBase) -> None:
        assert self.axes is not None
        (scale_x, _, left), (_, scale_y, bottom), _ = self.axes.transData.get_affine().get_matrix()
        pixels = float(np.asarray(renderer.points_to_pixels(1)))
        gc = renderer.new_gc()
        gc.set_clip_rectangle(self.axes.bbox)
        height = renderer.get_canvas_width_height()[1]
        faces: dict[tuple[float, tuple[str, ...]], FontProperties] = {}
        for lettering in self._letterings:
            caption, size = lettering.caption, lettering.fontsize * self._scaler.scale
            if size < 1 or size * pixels < self._smallest:
                continue
            key = size, tuple(self._fonts.families(caption.text, lettering.font))
            if key not in faces:
                faces[key] = FontProperties(family=list(key[1]), size=size)
            gc.set_foreground(css_color(lettering.color))
            for line, point, angle in self._runs(lettering):
                x, y = point.real * scale_x + left, point.imag * scale_y + bottom
                y = height - y if renderer.flipy() else y
                renderer.draw_text(gc, x, y, line.expandtabs(4), faces[key], math.degrees(angle))
        gc.restore()

    def _runs(self, lettering: Lettering) -> Iterator[tuple[str, complex, float]]:
        """Yield each straight piece of text, with the start of its baseline and its angle."""
        caption = lettering.caption
        if caption.radius:
            yield from chain.from_iterable(lettering.letters(self._fonts.width))
            return
        for line, point in lettering.baselines():
            width = self._fonts.width(line, lettering.font) * lettering.fontsize
            start = point - cmath.rect(width * (caption.anchor + 1) / 2, caption.angle)
            yield line, start, caption.angle
