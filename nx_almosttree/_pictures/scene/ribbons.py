"""The sectors and ribbons of a chord diagram.

The sides of a ribbon are arcs that meet one circle at right angles. Those are the straight lines of
the Poincaré disc, so two ribbons meet exactly when their ends alternate. Within a sector, the ends
are in the opposite order to the nodes that they lead to, so ribbons with a common node never do.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..styles.chord import end_widths
from ..styles.placement import Book, Floats, Rim
from .curves import Route, arc_bezier, circular_arc
from .ink import straight
from .marks import Marks
from .rim_shapes import along_rim, rim_strip

_GAP = 1.8  # between a ribbon and its sector
_ARROW_DEPTH = 0.065  # as a share of the radius
_MARGIN, _MOST_MARGIN = 0.2, 0.1  # on each side of a ribbon: in points, and as a share of it


@dataclass(frozen=True)
class ChordDiagram:
    """By index. An outline is a closed Bézier curve."""

    sectors: list[list[complex]]
    ribbons: list[list[complex]]
    middle_lines: list[Route]  # of the ribbons, from tail to head
    widths: list[float]  # of the ribbons at their ends
    flows: Floats | None  # what those stand for


def chord_diagram(book: Book, rim: Rim, marks: Marks, flows: Floats | None) -> ChordDiagram:
    assert rim.sector_halves is not None
    position = np.argsort(book.order)
    middles, halves = rim.along[position], rim.sector_halves[position]
    spans = zip(middles.tolist(), halves.tolist(), marks.radii.tolist(), strict=True)
    sectors = [rim_strip(rim, at - half, at + half, -depth, depth) for at, half, depth in spans]

    starts, widths = _ends(book, rim, middles, halves, end_widths(book, flows))
    has_arrows = any(edge.head_arrow or edge.tail_arrow for edge in marks.edges)
    tops = (-marks.radii - _GAP).tolist()
    pen = _RibbonPen(rim, min(tops) - has_arrows * _ARROW_DEPTH * rim.radius)
    ribbons, lines = [], []
    columns = book.graph.tails, book.graph.heads, *starts, widths
    for edge, tail, head, a, b, width in zip(
        marks.edges, *(column.tolist() for column in columns), strict=True
    ):
        margin = min(_MARGIN, _MOST_MARGIN * width)
        if tail == head:  # its two ends lie side by side, and make one hump
            ends = [(min(a, b) + margin, max(a, b) + width - margin, tops[tail], False)]
        else:
            ends = [
                (a + margin, a + width - margin, tops[tail], bool(edge.tail_arrow)),
                (b + margin, b + width - margin, tops[head], bool(edge.head_arrow)),
            ]
        ribbons.append(pen.outline(ends))
        lines.append(circular_arc(*pen.across(a + width / 2, b + width / 2)))
    return ChordDiagram(sectors, ribbons, lines, widths.tolist(), flows)


def _ends(
    book: Book, rim: Rim, middles: Floats, halves: Floats, shares: Floats
) -> tuple[Floats, Floats]:
    """Return where along the rim each edge's two ends start, in two rows, and their width."""
    tails, heads = book.graph.tails, book.graph.heads
    own, other = np.append(tails, heads), np.append(heads, tails)
    edges, shares = np.tile(np.arange(len(tails)), 2), np.tile(shares, 2)
    # A loop goes between the ribbons that turn left and those that turn right.
    ahead = np.where(own == other, rim.length / 2, (middles[other] - middles[own]) % rim.length)
    # Parallel edges nest, so they come in one order at one end and in reverse at the other.
    order = np.lexsort((np.where(own <= other, edges, -edges), own == other, -ahead, own))
    totals = np.bincount(own, shares, len(middles))
    before = np.empty(len(own))
    before[order] = np.cumsum(shares[order]) - shares[order]
    before -= (np.cumsum(totals) - totals)[own]
    # The same for all: a sector that was too short to see has been lengthened, but not its ends.
    scale = float((2 * halves[own] / totals[own]).min(initial=np.inf))
    starts = middles[own] + scale * (before - totals[own] / 2)
    return starts.reshape(2, -1), scale * shares[: len(tails)]


@dataclass(frozen=True)
class _RibbonPen:
    rim: Rim
    foot: float  # the height of the circle that the ribbons' sides meet at right angles

    def across(self, start: float, stop: float) -> tuple[complex, complex, float]:
        """Return the ends and the bend of the arc between two distances along the rim."""
        rim = self.rim
        bend = rim.sense * (math.pi - (stop - start) / rim.radius % math.tau) / 2
        return rim.point(start, self.foot), rim.point(stop, self.foot), bend

    def outline(self, ends: list[tuple[float, float, float, bool]]) -> list[complex]:
        """Each end has a start, a stop, the height that it reaches, and whether it is pointed."""
        rim = self.rim
        points = [rim.point(ends[0][0], self.foot)]
        for (start, stop, top, is_pointed), following in zip(ends, ends[::-1], strict=True):
            last = rim.point(stop, self.foot)
            if is_pointed:
                tip = rim.point((start + stop) / 2, top)
                bend = rim.sense * (start - stop) / rim.radius / 4
                points += arc_bezier(points[-1], tip, bend) + arc_bezier(tip, last, bend)
            elif top > self.foot:
                points += straight(points[-1], rim.point(start, top))
                points += along_rim(rim, start, stop, top)
                points += straight(points[-1], last)
            else:
                points += along_rim(rim, start, stop, top)
            points += arc_bezier(*self.across(stop, following[0]))
        return points
