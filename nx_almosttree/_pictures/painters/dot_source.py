"""Pictures as DOT, with every node, curve and label fixed so that Graphviz only paints."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING

from ..colors import INK, NONE, css_color
from ..scene import marks
from ..scene.attributes import Look
from ..scene.composition import Scene, Stroke
from ..scene.element_ink import edge_ink, node_ink
from ..scene.ink import Ink, Lettering, Shape, box
from ..scene.records import Fields
from ..scene.text import EDGE_FONT_SIZE, FONT_FAMILY, FONT_SIZE

if TYPE_CHECKING:
    import graphviz

_FONT = {"fontname": FONT_FAMILY, "fontcolor": INK}
_GRAPH = _FONT | {
    # "nop2" takes positions in points and keeps the curves, under dot, neato and circo alike.
    "layout": "nop2",
    "outputorder": "edgesfirst",
    "pad": "0.1",
}
_NODE = _FONT | {
    "fontsize": f"{FONT_SIZE:g}",
    "color": INK,
    "fillcolor": marks.NODE_FILL,
    "fixedsize": "shape",
    "margin": "0",
    "penwidth": f"{marks.NODE_WIDTH:g}",
    "shape": "circle",
    "style": "filled",
}
_EDGE = _FONT | {
    "fontsize": f"{EDGE_FONT_SIZE:g}",
    "color": marks.PAGE_COLORS[0],
    "arrowsize": f"{marks.ARROW_SIZE:g}",
    "penwidth": f"{marks.EDGE_WIDTH:g}",
}
_POSITION_OF = {"label": "lp", "headlabel": "head_lp", "taillabel": "tail_lp"}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "&": "&amp;"})
_RECORD_ESCAPES = _ESCAPES | str.maketrans({mark: "\\" + mark for mark in "{}|<> "})
_LONGEST_STRING = 2000  # characters; Graphviz 2 refuses strings over 16 kB, but can join them
_PIXELS_PER_INCH = 96
_XDOT = {"ellipse": "eE", "polygon": "pP", "polyline": "LL", "curve": "Bb"}  # open, and filled
_CLEAR = "#ffffff00"
# Graphviz has no sectors and ribbons. They go in the background, under these.
_UNPAINTED_NODE = {"color": _CLEAR, "fillcolor": _CLEAR}
_UNPAINTED_EDGE = {"color": _CLEAR, "dir": "none"}


class _Quoted(str):
    """A value that is written as it is."""


def dot_picture(scene: Scene, width: int | None = None) -> graphviz.Graph | graphviz.Digraph:
    from .notebook import Digraph, Graph

    scene = scene.titled()
    origin, graph, ids = scene.low, scene.book.graph, scene.identifiers
    ids = [name if name.startswith("_") else f'"{name}"' for name in ids]
    body = [
        _statement("graph", _graph_look(scene, width)),
        _statement("node", _NODE),
        _statement("edge", _EDGE),
    ]
    texts = (ink for ink in [*scene.groups, *scene.legend] if isinstance(ink, Lettering))
    body += [_cluster(number, text, origin) for number, text in enumerate(texts)]
    for i in scene.book.order.tolist():
        node = scene.marks.nodes[i]
        look = {"label": node.inside, **node.look, "pos": _point(scene.places[i] - origin)}
        look |= {"width": f"{node.size.real / 72:.4f}", "height": f"{node.size.imag / 72:.4f}"}
        if scene.chords:
            look |= _UNPAINTED_NODE
        if node.fields:
            label = _Quoted(" + ".join(_record(node.fields)))
            look |= {"shape": "record", "fixedsize": "true", "label": label}
        if caption := scene.captions.of_nodes.get(i):
            look |= {"xlabel": caption.text, "xlp": _point(caption.center - origin)}
        body.append(_statement(ids[i], {k: v for k, v in look.items() if _NODE.get(k) != v}))

    link = " -> " if graph.directed else " -- "
    for i, (tail, head) in enumerate(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)):
        look = scene.marks.edges[i].look | {"pos": _spline(scene.strokes[i], origin)}
        if scene.chords:
            look |= _UNPAINTED_EDGE
        for key, caption in scene.captions.of_edges.get(i, {}).items():
            look[_POSITION_OF[key]] = _point(caption.center - origin)
        body.append(_statement(ids[tail] + link + ids[head], look))
    # The graphviz package's own node() and edge() would read names as ports, HTML and escapes.
    return (Digraph if graph.directed else Graph)(body=body)


def _graph_look(scene: Scene, width: int | None) -> Look:
    size = scene.high - scene.low
    look = _GRAPH | scene.look
    if scene.title:
        look["lp"] = _point(scene.title.caption.center - scene.low)
        look["fontsize"] = f"{scene.title.fontsize:.4g}"
    look["bb"] = f"0,0,{_point(size)}"
    if shapes := [ink for ink in _background(scene) if isinstance(ink, Shape)]:
        # Graphviz takes the picture's extent from this, so a clear box marks it out.
        frame = Shape("polygon", box(scene.low + size / 2, size / 2))
        look["_background"] = "".join(_xdot(shape, scene.low) for shape in [frame, *shapes])
    if width is not None:
        inches = width / _PIXELS_PER_INCH
        look["size"] = f"{inches:.4f},{inches * (2 + 2 * size.imag / max(size.real, 1)):.4f}!"
    return look


def _background(scene: Scene) -> Iterator[Ink]:
    yield from scene.groups
    if scene.chords:
        yield from chain.from_iterable(edge_ink(scene, i) for i in range(len(scene.strokes)))
        yield from chain.from_iterable(node_ink(scene, i) for i in range(len(scene.places)))
    yield from scene.legend


def _xdot(shape: Shape, origin: complex) -> str:
    if shape.kind == "ellipse":
        numbers = f"{_point(shape.points[0] - origin)} {_point(shape.points[1])}"
    else:
        numbers = " ".join([str(len(shape.points)), *(_point(p - origin) for p in shape.points)])
    stroke, fill = (
        _CLEAR if color == NONE else css_color(color) for color in (shape.stroke, shape.fill)
    )
    pen = [("S", f"setlinewidth({shape.width:g})"), ("c", stroke), ("C", fill)]
    pen.insert(0, ("S", "dashed" if shape.dashes else "solid"))
    words = [f"{code} {len(text)} -{text}" for code, text in pen]
    return f"{' '.join(words)} {_XDOT[shape.kind][shape.fill != NONE]} {numbers.replace(',', ' ')} "


def _cluster(number: int, text: Lettering, origin: complex) -> str:
    """An empty cluster is Graphviz's one way to write a text anywhere without adding a node."""
    center, half = text.caption.center - origin, text.caption.half
    look = {
        "label": text.caption.text,
        "fontsize": f"{text.fontsize:.4g}",
        "lp": _point(center),
        "bb": f"{_point(center - half)},{_point(center + half)}",
        "peripheries": "0",
        "bgcolor": "",
        "_background": "",
    }
    return f"\tsubgraph cluster_{number} {{ {_statement('graph', look).strip()} }}\n"


def _record(fields: Fields) -> list[str]:
    """Return a record's label as quoted pieces."""
    pieces = []
    for field in fields:
        if isinstance(field, str):
            pieces += ['"|"', _quote(field, _RECORD_ESCAPES)]
        else:
            pieces += ['"|"', '"{"', *_record(field), '"}"']
    return pieces[1:]


def _statement(subject: str, look: Look) -> str:
    if "tooltip" in look:  # Graphviz takes the backslashes out of a tooltip twice
        look = look | {"tooltip": look["tooltip"].replace("\\", "\\\\")}
    pairs = " ".join(f"{key}={_quote(value)}" for key, value in look.items())
    return f"\t{subject} [{pairs}]\n"


def _quote(value: str, escapes: dict[int, str] = _ESCAPES) -> str:
    if isinstance(value, _Quoted):
        return value
    pieces = [value[i : i + _LONGEST_STRING] for i in range(0, len(value), _LONGEST_STRING)]
    return '"' + '" + "'.join(piece.translate(escapes) for piece in pieces) + '"'


def _point(point: complex) -> str:
    return f"{point.real:.2f},{point.imag:.2f}"


def _spline(stroke: Stroke, origin: complex) -> str:
    tips = [("s,", stroke.tail_tip), ("e,", stroke.head_tip)]
    words = [prefix + _point(tip - origin) for prefix, tip in tips if tip is not None]
    return " ".join(words + [_point(point - origin) for point in stroke.points])
