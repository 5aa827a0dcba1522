"""Pictures as one web page: the SVG, its data, and the style sheet and script in this folder."""

from __future__ import annotations

import json
from html import escape
from importlib.resources import files
from string import Template

from nx_almosttree._core.drawing import BookDrawing, bounds_as_text, constraint_phrase, weights_of

from ...colors import NONE, PAPER
from ...scene.attributes import Attributes
from ...scene.composition import Scene
from ...scene.crossing_points import crossing_points
from ...scene.data_columns import is_blank
from ...scene.marks import HIGHLIGHT
from ...scene.subject import Subject
from ...scene.text import as_text, shortened
from ...styles.placement import Flags
from ..svg import Canvas

_MOST_SPOTS = 20_000  # more would hide the picture, so then only the crossed edges are marked
_LONGEST_VALUE = 400


def web_page(scene: Scene, subject: Subject, crossed: Flags, name: str) -> str:
    drawing, attributes, width = subject.drawing, subject.attributes, subject.options.width
    canvas, graph = Canvas(scene), scene.book.graph
    points = crossing_points(scene, crossed) if drawing.crossings <= _MOST_SPOTS else []
    data = {
        "size": [canvas.size.real, canvas.size.imag],
        "places": [[round(part, 2) for part in canvas.xy(place)] for place in scene.places],
        "names": [shortened(label, _LONGEST_VALUE) for label in attributes.node_labels()],
        "facts": _facts(scene, attributes),
        "order": scene.book.order.tolist(),
        "tails": graph.tails.tolist(),
        "heads": graph.heads.tolist(),
        "hasRibbons": scene.chords is not None,
        "crossed": crossed.nonzero()[0].tolist(),
    }
    spots = ('<path d="M{:.2f},{:.2f}h0"/>'.format(*canvas.xy(p)) for p in points)
    folder = files(__package__)
    return Template(folder.joinpath("page.html").read_text("utf-8")).substitute(
        title=escape(shortened(scene.look.get("label") or as_text(name), 200)),
        style=folder.joinpath("page.css").read_text("utf-8"),
        script=folder.joinpath("page.js").read_text("utf-8"),
        paper=PAPER if canvas.paper == NONE else canvas.paper,
        highlight=HIGHLIGHT,
        width="none" if width is None else f"{width}px",
        status=escape(_status(drawing)),
        view=f"0 0 {canvas.size.real:.2f} {canvas.size.imag:.2f}",
        picture="".join(canvas.elements()),
        spots="".join(spots),
        # With no "<" in it, nothing in a name can end the script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _facts(scene: Scene, attributes: Attributes) -> list[list[tuple[str, str]]]:
    """List what is known of each node: its name if a label hides that, attributes and groups."""
    facts: list[list[tuple[object, object]]] = [[] for _ in attributes.names]
    for rows, name, label, data in zip(
        facts, attributes.names, attributes.node_labels(), attributes.nodes, strict=True
    ):
        rows += [("node", name)] * (as_text(name) != label)
        rows += [
            (k, v)
            for k, v in data.items()
            if k not in ("label", "compartments") and not is_blank(v)
        ]
    for run in scene.book.groups:
        for node in scene.book.order[run.start : run.stop].tolist():
            if run.label is not None and as_text(run.label) not in (
                as_text(v) for _, v in facts[node]
            ):
                facts[node].append(("group", run.label))
    return [
        [(as_text(key), shortened(as_text(value), _LONGEST_VALUE)) for key, value in rows]
        for rows in facts
    ]


def _status(drawing: BookDrawing) -> str:
    def counted(number: int, noun: str) -> str:
        return f"{number:,} {noun}{'s' * (number != 1)}"

    lower, cost, gap = bounds_as_text(drawing, ",")
    crossings = count = counted(drawing.crossings, "crossing")
    if drawing.minimize != "crossings":
        count = counted(drawing.crossed_edges, "crossed edge")
    best, bound = "fewest", f" (at least {lower} are needed)" * (drawing.lower_bound > 1)
    if weights_of(drawing) is not None:
        count = f"A cost of {cost} in weighted {drawing.minimize.replace('_', ' ')}"
        best, bound = "least", f" (at least {lower} is needed)" * (drawing.lower_bound > 0)
    scope = " ".join(
        filter(None, ["on two pages" * (drawing.pages == 2), constraint_phrase(drawing)])
    )
    if drawing.is_optimal:
        claim = f"{count}, proved the {best} {scope}".strip()
    else:
        claim = f"{count} {scope}".strip() + f", not proved the {best}{bound} · a gap of {gap}"
    size = f"{counted(len(drawing.order), 'node')}, {counted(len(drawing.page_of), 'edge')}"
    return " · ".join([claim, *[crossings] * (count != crossings), size])
