"""Which of a graph's attributes reach the picture.

Graphs come with attributes from every kind of file, where ``width`` or ``color`` may mean
anything. So only those of Graphviz's attributes pass that set an appearance, and only with a
value of the right form. Sizes and positions are the layout's business, and ``image``,
``shapefile`` and ``stylesheet`` would make Graphviz or a browser open a file that the data names.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import networkx as nx

from nx_almosttree._core.graph import IndexedGraph
from nx_almosttree._missing import is_missing
from nx_almosttree._registry import edge_attributes, graph_attributes, node_attributes

from ..colors import parse_color
from ..settings import FONT_SIZES
from . import arrows
from .text import EDGE_FONT_SIZE, FONT_SIZE, as_text

Look = dict[str, str]
_Check = Callable[[Any], "str | None"]

ROUND_SHAPES = frozenset({"circle", "doublecircle", "Mcircle", "point"})
SQUARE_SHAPES = frozenset({"square", "Msquare"})
BOX_SHAPES = frozenset(
    {"box", "rect", "rectangle", "record", "Mrecord", "plain", "plaintext", "none", "underline"}
    | {"note", "tab", "folder", "box3d", "component", "cylinder"}
)
OTHER_SHAPES = frozenset(
    {"ellipse", "oval", "egg", "diamond", "Mdiamond", "star", "polygon", "parallelogram"}
    | {"triangle", "trapezium", "house", "invtriangle", "invtrapezium", "invhouse"}
    | {"pentagon", "hexagon", "septagon", "octagon", "doubleoctagon", "tripleoctagon"}
)


@dataclass(frozen=True)
class Attributes:
    """A graph's raw attributes, by index. `names` label the nodes that have no ``label``."""

    names: Sequence[Any]
    nodes: Sequence[Mapping[Any, Any]]
    edges: Sequence[Mapping[Any, Any]]
    graph: Mapping[Any, Any]
    has_looks: bool = True  # if not, they are data alone
    # What the caller has asked for, over the graph's own looks.
    labels: Sequence[object] | None = None
    title: str | None = None
    font_size: float | None = None

    @classmethod
    def of(cls, G: Any, graph: IndexedGraph) -> Attributes:
        if isinstance(G, nx.Graph):
            nodes = [G.nodes[node] for node in graph.nodes]
            return cls(graph.nodes, nodes, [G.edges[edge] for edge in graph.edges()], G.graph)
        rows = _rows(node_attributes(G), len(graph.nodes))
        names = [
            node if is_missing(row.get("name")) else row["name"]
            for node, row in zip(graph.nodes, rows, strict=True)
        ]
        return cls(names, rows, _rows(edge_attributes(G), len(graph.tails)), graph_attributes(G))

    def node_looks(self) -> list[Look]:
        looks = self._looks(self.nodes, "node", _NODE)
        for look, label in zip(looks, self.labels or (), strict=False):
            if label is not None:
                look["label"] = as_text(label)
        return self._sized(looks, 1)

    def node_labels(self) -> list[str]:
        looks = zip(self.names, self.node_looks(), strict=True)
        return [look.get("label") or as_text(name) for name, look in looks]

    def edge_looks(self) -> list[Look]:
        return self._sized(self._looks(self.edges, "edge", _EDGE), EDGE_FONT_SIZE / FONT_SIZE)

    def graph_look(self) -> Look:
        look = self._looks([self.graph], "graph", _GRAPH)[0]
        if self.title is not None:
            look |= {"label": as_text(self.title), "labelloc": "t"}
        return look

    def need_graphviz(self) -> bool:
        """Whether there are colour schemes, gradients, stripes or tapers: only it paints those."""
        return any(
            key == "colorscheme"
            or (key.endswith("color") and re.search("[:/]", value))
            or (key == "style" and re.search("radial|striped|tapered|wedged", value))
            for look in [self.graph_look(), *self.node_looks(), *self.edge_looks()]
            for key, value in look.items()
        )

    def _sized(self, looks: list[Look], share: float) -> list[Look]:
        if self.font_size is None:
            return looks
        size = {"fontsize": f"{float(self.font_size) * share:g}"}
        return [look | size for look in looks]

    def _looks(
        self, rows: Sequence[Mapping[Any, Any]], kind: str, checks: dict[str, _Check]
    ) -> list[Look]:
        if not self.has_looks:
            return [{} for _ in rows]
        default = self._default(kind, checks)
        return [
            _explained(default | _checked(data, checks)) if data or default else {} for data in rows
        ]

    def _default(self, kind: str, checks: dict[str, _Check]) -> Look:
        """Return ``G.graph["node"]`` or the like, where networkx keeps Graphviz's defaults."""
        default = self.graph.get(kind)
        look = _checked(default, checks) if isinstance(default, Mapping) else {}
        if look.get("label") == r"\N":  # pygraphviz's way to say "the node's name"
            del look["label"]
        return look


def _rows(columns: Mapping[str, Sequence[object]], count: int) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = [{} for _ in range(count)]
    for name, column in columns.items():
        for row, value in zip(rows, column, strict=True):
            if value is not None:
                row[name] = value
    return rows


def _checked(data: Mapping[Any, Any], checks: dict[str, _Check]) -> Look:
    values = ((key, checks[key](value)) for key, value in data.items() if key in checks)
    return {key: value for key, value in values if value is not None}


def _explained(look: Look) -> Look:
    """Drop a colour that is a bare number, such as a class label, unless a scheme explains it."""
    if "colorscheme" in look:
        return look
    return {k: v for k, v in look.items() if not (k.endswith("color") and v.isdigit())}


def _text(value: Any) -> str | None:
    return None if is_missing(value) else as_text(value)


def _matching(pattern: str) -> _Check:
    form = re.compile(pattern)
    return lambda value: value if isinstance(value, str) and form.fullmatch(value) else None


def _number(low: float, high: float) -> _Check:
    def check(value: Any) -> str | None:
        try:
            return f"{float(value):g}" if low <= float(value) <= high else None
        except (TypeError, ValueError, OverflowError):
            return None

    return check


def _styles(*known: str) -> _Check:
    def check(value: Any) -> str | None:
        words = re.split(r"[,\s]+", value) if isinstance(value, str) else []
        return ",".join(word for word in words if word in known) or None

    return check


_FONT = {
    "label": _text,
    "fontcolor": parse_color,
    "fontname": _matching(r"\w[\w ,.-]*"),
    "fontsize": _number(*FONT_SIZES),
}
_LINES = ("solid", "dashed", "dotted", "bold", "invis")
_LINK = _matching(r"(https?://|mailto:)[\w.~:/?#@!$&()*+,;=%-]+")
_COMMON = _FONT | {
    "URL": _LINK,
    "href": _LINK,
    "class": _matching(r"[\w -]+"),
    "color": parse_color,
    "colorscheme": _matching(r"\w+"),
    "fillcolor": parse_color,
    "penwidth": _number(0, 20),
    "tooltip": _text,
    "xlabel": _text,
}
_NODE = _COMMON | {
    "distortion": _number(-100, 100),
    "gradientangle": _number(0, 360),
    "orientation": _number(-360, 360),
    "peripheries": _number(0, 10),
    "shape": _matching("|".join(ROUND_SHAPES | SQUARE_SHAPES | BOX_SHAPES | OTHER_SHAPES)),
    "sides": _number(3, 100),
    "skew": _number(-100, 100),
    "style": _styles(*_LINES, "filled", "rounded", "diagonals", "striped", "wedged", "radial"),
}
_ARROW = _matching(arrows.NAMES)
_EDGE = _COMMON | {
    "arrowhead": _ARROW,
    "arrowsize": _number(0.1, 5),
    "arrowtail": _ARROW,
    "dir": _matching("forward|back|both|none"),
    "headlabel": _text,
    "style": _styles(*_LINES, "tapered"),
    "taillabel": _text,
}
_GRAPH = _FONT | {"bgcolor": parse_color, "labelloc": _matching("[tb]")}
