"""Draw the figures of the method pages, as docs/images/method-*.svg.

python docs/make_figures.py
"""

from __future__ import annotations

import math
from itertools import combinations
from pathlib import Path

IMAGES = Path(__file__).resolve().parent / "images"
INK, PALE, BLUE, ORANGE, GREEN = "#333333", "#c4c4c4", "#0072b2", "#d55e00", "#007a5a"
LIGHT_BLUE, LIGHT_GREEN = "#cfe6f5", "#cdeee2"

Point = tuple[float, float]
Places = dict[str, Point]

# The worked example. An edge is the letters of its two ends.
KERNEL_ORDER, KERNEL_EDGES = "abhcdp", "ha hb hc hd ab bc cd dp pa"


class Figure:
    """It has white paper of its own, so that it reads the same in a dark theme."""

    def __init__(self, width: int, height: int) -> None:
        self.lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="14" '
            'text-anchor="middle">',
            f'<rect width="{width}" height="{height}" fill="white"/>',
        ]

    def text(self, x: float, y: float, words: str, colour: str = INK) -> None:
        self.lines.append(f'<text x="{x:.0f}" y="{y + 5:.0f}" fill="{colour}">{words}</text>')

    def disc(self, at: Point, radius: float, fill: str, stroke: str) -> None:
        self.lines.append(
            f'<circle cx="{at[0]:.1f}" cy="{at[1]:.1f}" r="{radius}" '
            f'fill="{fill}" stroke="{stroke}"/>'
        )

    def circle(self, centre: Point, radius: float, order: str, first_angle: float) -> Places:
        """Draw the spine, and spread these nodes clockwise round it. An angle of 0 is the top."""
        self.disc(centre, radius, "none", "#e2e2e2")
        angles = (math.radians(first_angle + 360 * i / len(order)) for i in range(len(order)))
        return {
            node: (centre[0] + radius * math.sin(angle), centre[1] - radius * math.cos(angle))
            for node, angle in zip(order, angles, strict=True)
        }

    def edges(self, at: Places, edges: str, colour: str = INK, width: float = 1.5) -> None:
        path = "".join(
            "M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*at[u], *at[v]) for u, v in ends(edges)
        )
        self.lines.append(f'<path d="{path}" stroke="{colour}" stroke-width="{width}"/>')

    def crossings(self, at: Places, edges: str) -> None:
        for (a, b), (c, d) in combinations(ends(edges), 2):
            if len({a, b, c, d}) == 4 and (point := meeting(at[a], at[b], at[c], at[d])):
                self.disc(point, 5, ORANGE, "white")

    def nodes(self, at: Places, shaded: str = "", fill: str = LIGHT_BLUE) -> None:
        for node, point in at.items():
            self.disc(point, 11, fill if node in shaded else "white", INK)
            self.text(*point, node)

    def save(self, name: str) -> None:
        text = "\n".join([*self.lines, "</svg>\n"])
        (IMAGES / f"method-{name}.svg").write_text(text, encoding="utf-8")


def ends(edges: str) -> list[tuple[str, str]]:
    return [(edge[0], edge[1]) for edge in edges.split()]


def meeting(a: Point, b: Point, c: Point, d: Point) -> Point | None:
    """Where the segments ab and cd cross, if they do."""

    def side(p: Point, q: Point, r: Point) -> float:
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    if side(a, b, c) * side(a, b, d) >= 0 or side(c, d, a) * side(c, d, b) >= 0:
        return None
    share = side(c, d, a) / (side(c, d, a) - side(c, d, b))
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def kernel() -> None:
    figure = Figure(720, 240)

    def wheel(x: float) -> Places:
        rim = {"a": (x - 45, 60), "b": (x + 45, 60), "c": (x + 45, 150), "d": (x - 45, 150)}
        return rim | {"h": (x, 105)}

    graph = wheel(125) | {"p": (40, 148), "q": (22, 105), "r": (40, 62)}
    graph |= {"s": (205, 25), "t": (218, 75), "u": (215, 170)}
    figure.edges(graph, "bs st tb cu", PALE)
    figure.edges(graph, "ha hb hc hd ab bc cd")
    figure.edges(graph, "dp pq qr ra", BLUE, 3)
    figure.nodes(graph, "pqr")
    figure.text(120, 220, "the graph")

    small = wheel(385) | {"p": (295, 105)}
    circle = figure.circle((605, 105), 78, KERNEL_ORDER, -120)
    for at in small, circle:
        figure.edges(at, KERNEL_EDGES)
        figure.edges(at, "dp pa", BLUE, 3)
        figure.crossings(at, KERNEL_EDGES)
        figure.nodes(at, "p")
    figure.text(368, 220, "its kernel")
    figure.text(605, 220, "a best drawing of the kernel")
    figure.save("kernel")


def rows() -> None:
    figure = Figure(620, 260)
    for x, nodes, edges, long_path, crossed, words in (
        (155, "abch", "ha hb hc ab bc", "cd dp pa", "ha bc", "the path c–d–p–a joins c and a"),
        (465, "acdh", "ha hc hd cd dp pa", "ab bc", "hd bc", "the path a–b–c joins a and c"),
    ):
        at = figure.circle((x, 105), 78, KERNEL_ORDER, -120)
        figure.edges(at, KERNEL_EDGES, PALE, 1)
        figure.edges(at, edges, INK, 2)
        figure.edges(at, long_path, BLUE, 3)
        figure.crossings(at, crossed)
        figure.nodes(at, nodes)
        figure.text(x, 218, f"K4 on {', '.join(nodes)}")
        figure.text(x, 238, words, BLUE)
    figure.save("rows")


def frame() -> None:
    figure = Figure(620, 250)
    square, tree = "ab bc cd da", "Xa Xc Yb Yd"
    circle = figure.circle((165, 140), 62, "cbda", -45)
    circle |= {"X": (25, 140), "Y": (305, 140), "R": (165, 22)}
    figure.lines.append(
        f'<path d="M25 140Q25 22 165 22Q305 22 305 140" fill="none" stroke="{GREEN}" '
        'stroke-width="3"/>'
    )
    two_sides = {node: (410 + 80 * i, 60.0) for i, node in enumerate("acY")}
    two_sides |= {node: (410 + 80 * i, 180.0) for i, node in enumerate("bdX")}
    figure.edges(two_sides, "XY", GREEN, 3)
    two_sides["R"] = 570, 120
    for at in circle, two_sides:
        figure.edges(at, tree, GREEN, 3)
        figure.edges(at, square)
        figure.nodes(at, "XYR", LIGHT_GREEN)
    figure.crossings(circle, square)
    figure.text(165, 230, "a cycle, with its frame outside the circle")
    figure.text(490, 230, "together they form K3,3")
    figure.save("frame")


def views() -> None:
    figure = Figure(690, 230)
    for x, order, angle, edges, shaded, words in (
        (115, "abcdef", -150, "ac be df cd af", "abc", "a drawing, with X = {a, b, c}"),
        (345, "Xdef", -90, "Xe df Xd Xf", "X", "the view from outside X"),
        (575, "abcO", -180, "ac bO cO aO", "abc", "the view from inside X"),
    ):
        at = figure.circle((x, 100), 72, order, angle)
        figure.edges(at, edges)
        figure.crossings(at, edges)
        figure.nodes(at, shaded)
        figure.text(x, 210, words)
    figure.save("views")


if __name__ == "__main__":
    for draw in kernel, rows, frame, views:
        draw()
