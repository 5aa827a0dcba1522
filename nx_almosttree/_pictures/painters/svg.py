"""Pictures as SVG, in the groups, classes and titles that Graphviz's SVG has."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from html import escape

from ..colors import NONE, PAPER, css_color
from ..scene.attributes import Look
from ..scene.composition import Scene
from ..scene.element_ink import edge_ink, node_ink
from ..scene.ink import PAD, Ink, Lettering, Shape
from ..scene.marks import NODE_FILL
from ..scene.text import FONT_FAMILY, estimate_width

_NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
_ANCHORS = {-1: "start", 0: "middle", 1: "end"}
_FAMILIES = {"mono": "monospace", "courier": "monospace", "consol": "monospace", "times": "serif"}


def svg_file(scene: Scene, width: int | None) -> str:
    canvas = Canvas(scene)
    size = canvas.size
    if width is None:
        extent = f'width="{size.real:.0f}pt" height="{size.imag:.0f}pt"'
    else:
        extent = f'width="{width}" height="{max(1, round(width * size.imag / size.real))}"'
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg {extent} viewBox="0 0 {size.real:.2f} {size.imag:.2f}" {_NAMESPACES}>\n'
        f"{''.join(canvas.elements())}</svg>\n"
    )


class Canvas:
    """Writes a scene in SVG's coordinates, which run right and down from the top left."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._left, self._top = scene.low.real - PAD, scene.high.imag + PAD
        self.size = scene.padded_size
        self.paper = css_color(scene.look.get("bgcolor", PAPER), PAPER)

    def xy(self, point: complex) -> tuple[float, float]:
        return point.real - self._left, self._top - point.imag

    def elements(self) -> Iterator[str]:
        scene, graph = self._scene, self._scene.book.graph
        yield f'<g id="graph0" class="graph" font-family="{FONT_FAMILY}">\n'
        size = f'width="{self.size.real:.2f}" height="{self.size.imag:.2f}"'
        yield f"<rect {size} {_paint('fill', self.paper)}/>\n"
        if scene.groups:
            yield f'<g class="groups">\n{self._all(scene.groups)}</g>\n'

        ids, nodes = scene.identifiers, scene.marks.nodes
        flows = scene.chords.flows if scene.chords else None
        link, arrow = ("->", " → ") if graph.directed else ("--", " – ")
        for i, (tail, head) in enumerate(
            zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
        ):
            look, ends = (
                scene.marks.edges[i].look,
                [nodes[end].look["tooltip"] for end in (tail, head)],
            )
            amount = "" if flows is None else f": {flows[i]:,.10g}"
            if amount or ends != [ids[tail], ids[head]]:
                look = {"tooltip": arrow.join(end[:80] for end in ends) + amount, **look}
            yield self._group("edge", i, ids[tail] + link + ids[head], look, edge_ink(scene, i))
        for i in scene.book.order.tolist():
            yield self._group("node", i, ids[i], nodes[i].look, node_ink(scene, i))

        if scene.legend:
            yield f'<g class="legend">\n{self._all(scene.legend)}</g>\n'
        if scene.title:
            yield self._text(scene.title)
        yield "</g>\n"

    def _group(self, kind: str, index: int, title: str, look: Look, ink: Iterable[Ink]) -> str:
        body = self._all(ink)
        if not body:
            return ""
        anchor = ""
        if link := look.get("href", look.get("URL")):
            anchor += f' xlink:href="{_attribute(link)}"'
        if look.get("tooltip", title) != title:
            anchor += f' xlink:title="{_attribute(look["tooltip"])}"'
        if anchor:
            body = f"<a{anchor}>{body}</a>"
        classes = f"{kind} {escape(look['class'])}" if "class" in look else kind
        name = f'id="{kind}{index + 1}" class="{classes}"'
        return f"<g {name}><title>{escape(title)}</title>{body}</g>\n"

    def _all(self, ink: Iterable[Ink]) -> str:
        return "".join(self._shape(i) if isinstance(i, Shape) else self._text(i) for i in ink)

    def _shape(self, shape: Shape) -> str:
        paint = _shape_style(*shape[2:])
        if shape.kind == "ellipse":
            (x, y), half = self.xy(shape.points[0]), shape.points[1]
            radii = f'rx="{half.real:.2f}" ry="{half.imag:.2f}"'
            return f'<ellipse {paint} cx="{x:.2f}" cy="{y:.2f}" {radii}/>'
        left, top = self._left, self._top
        first, *rest = [f"{p.real - left:.2f},{top - p.imag:.2f}" for p in shape.points]
        if shape.kind == "curve":
            return f'<path {paint} d="M{first}C{" ".join(rest)}"/>'
        return f'<{shape.kind} {paint} points="{first} {" ".join(rest)}"/>'

    def _text(self, lettering: Lettering) -> str:
        caption = lettering.caption
        style = _text_style(caption.anchor, *lettering[1:])
        texts = []
        letters = lettering.letters(estimate_width)
        for line, point in lettering.baselines():
            x, y = self.xy(point)
            place = f'x="{x:.2f}" y="{y:.2f}"'
            if abs(caption.angle) > 1e-6:
                place += f' transform="rotate({-math.degrees(caption.angle):.2f} {x:.2f} {y:.2f})"'
            if caption.radius:
                place += _curving(next(letters), point, lettering)
            if line != " ".join(line.split()):
                place += ' xml:space="preserve"'
            texts.append(f"<text {style} {place}>{escape(line, quote=False)}</text>")
        return "".join(texts)


def _curving(letters: list[tuple[str, complex, float]], anchor: complex, text: Lettering) -> str:
    """Return the attributes that move each letter from a straight line onto its curve.

    Unlike a ``textPath``, this leaves the text legible in a viewer that does not know them.
    """
    angle = text.caption.angle
    origins = [(origin - anchor) / cmath.rect(1, angle) for _, origin, _ in letters]
    pen, shifts = complex(origins[0].real), []
    for (letter, _, _), origin in zip(letters, origins, strict=True):
        shifts.append(origin - pen)
        pen = origin + estimate_width(letter, text.font) * text.fontsize
    dx = " ".join(f"{shift.real:.2f}" for shift in shifts)
    dy = " ".join(f"{-shift.imag:.2f}" for shift in shifts)
    turns = " ".join(f"{math.degrees(angle - own):.1f}" for _, _, own in letters)
    return f' dx="{dx}" dy="{dy}" rotate="{turns}"'


@lru_cache(maxsize=1024)
def _shape_style(fill: str, stroke: str, width: float, dashes: tuple[float, ...]) -> str:
    style = f"{_paint('fill', css_color(fill, NODE_FILL))} {_paint('stroke', css_color(stroke))}"
    if stroke != NONE:
        style += f' stroke-width="{width:g}"'
    if dashes:
        style += f' stroke-dasharray="{",".join(f"{dash:g}" for dash in dashes)}"'
    return style


@lru_cache(maxsize=1024)
def _text_style(anchor: int, fontsize: float, color: str, font: str | None) -> str:
    style = f'text-anchor="{_ANCHORS[anchor]}" font-size="{fontsize:.4g}"'
    style += f" {_paint('fill', css_color(color))}"
    return f'{style} font-family="{_family(font)}"' if font else style


def _paint(part: str, color: str) -> str:
    """Older programs do not know colours with eight digits."""
    if len(color) == 9 and color[0] == "#":
        return f'{part}="{color[:7]}" {part}-opacity="{int(color[7:], 16) / 255:.2f}"'
    return f'{part}="{color}"'


def _attribute(text: str) -> str:
    return escape(text).replace("\n", "&#10;")


def _family(font: str) -> str:
    """Add a generic family, for a viewer that lacks the font."""
    generic = next((kind for hint, kind in _FAMILIES.items() if hint in font.lower()), "sans-serif")
    names = (name.strip() for name in font.split(","))
    # A name with a digit or a stop in it is not valid CSS unless it is quoted.
    quoted = [name if name.replace("-", "").isalpha() else f"'{name}'" for name in names if name]
    return ",".join(dict.fromkeys([*quoted, generic]))
