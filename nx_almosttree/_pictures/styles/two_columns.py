"""The ``columns`` style: the circle flattened, so that two groups face each other.

The order runs down one column and up the other. Straight links between the columns then cross
exactly when their ends alternate. An edge within a column is an arc between the columns. It is
flatter than the steepest link and stops short of the middle, so it meets only the links and arcs
that start under it.
"""

from __future__ import annotations

import math

import numpy as np

from .placement import SPACING, Book, Floats, PlacedSpine, Placement, Points, Rim, Room, gaps_after
from .spacing import claims_and_gaps, extents, group_gaps

_ROOMY_HEIGHT, _ROOMY_GAP = 360.0, 26.0
_PRICE_OF_EVENNESS = 1.35
_LEAST_WIDTH, _LEAST_ASPECT = 130.0, 0.3  # between the columns; and against their height
# With this much more room between neighbours, an arc at the lesser of these angles misses them.
_ARC_SPACING = 1.45
_ARC_ANGLES = (0.8, 1.3)
_ANGLE_TO_SPARE = 0.05
_ARC_DEPTH = 0.45  # the most, as a share of the width


def place(book: Book, room: Room) -> Placement:
    count, graph = len(book.order), book.graph
    split = book.outermost_groups()[1].start
    side_of = np.zeros(count, int)
    side_of[book.order[split:]] = 1
    is_link = side_of[graph.tails] != side_of[graph.heads]
    is_arc = ~is_link & (graph.tails != graph.heads)
    sides = book.between(0, split), book.between(split, count)

    labels = [extents(room.labels[side.order], 1, turned=False) for side in sides]
    claims, gaps = zip(
        *(
            _claims_and_gaps(side, room, sizes, bool(is_arc.any()))
            for side, sizes in zip(sides, labels, strict=True)
        ),
        strict=True,
    )
    height = max(float(steps.sum()) for steps in gaps)
    gaps = tuple(steps * height / steps.sum() for steps in gaps)
    alongs = [np.cumsum(steps) - steps - steps[:-1].sum() / 2 for steps in gaps]
    y = np.zeros(count)
    up = 1 if book.first_listed < split else -1  # so that a given order reads downwards
    y[book.order] = up * np.concatenate([-alongs[0], alongs[1]])

    rises = abs(y[graph.tails] - y[graph.heads])
    link, arc = (float(rises[which].max(initial=0)) for which in (is_link, is_arc))
    # The sine of the least angle at which a link misses the neighbours of its ends.
    sine = max(
        float((gaps_after(room.keep_out[side.order]) / SPACING / steps)[:-1].max(initial=0))
        for side, steps in zip(sides, gaps, strict=True)
    )
    width = max(_LEAST_WIDTH, _LEAST_ASPECT * height, link * math.tan(math.asin(sine)))
    if not book.tree:  # with no trees to make room for, a small picture can be squarer
        width = max(width, min(2 * _LEAST_ASPECT * height, _ROOMY_HEIGHT))
    steepest = _ARC_ANGLES[1]
    if arc:
        for_links = link * math.tan(_ARC_ANGLES[0] + _ANGLE_TO_SPARE)
        width = max(width, for_links, arc / 2 * math.tan(_ARC_ANGLES[0] / 2) / _ARC_DEPTH)
        under_links = math.atan2(width, link) - _ANGLE_TO_SPARE
        steepest = min(steepest, under_links, 2 * math.atan(2 * _ARC_DEPTH * width / arc))

    outward = np.where(side_of == side_of[0], -1 + 0j, 1)  # the graph's first node is on the left
    sense = up if side_of[0] == 0 else -up
    spines, rims = [], []
    for i, side in enumerate(sides):
        arcs = np.flatnonzero(is_arc & (side_of[graph.tails] == i)).astype(np.int32)
        spines.append(PlacedSpine(side.order[::sense], arcs, None, steepest))
        normal = complex(outward[side.order[0]])
        rims.append(
            Rim(
                alongs[i],
                claims[i],
                labels[i],
                sense=sense,
                first=i * split,
                origin=normal * width / 2,
                normal=normal,
            )
        )
    return Placement(outward * width / 2 + 1j * y, spines, outward, rims=rims)


def _claims_and_gaps(
    side: Book, room: Room, labels: Points, with_arcs: bool
) -> tuple[Floats, Floats]:
    """The gap after the last node is the margin, half of which goes to each end of the column."""
    count = len(side.order)
    claims, gaps = claims_and_gaps(side, room, labels, np.zeros(count, np.int32))
    if with_arcs:
        gaps = np.maximum(gaps, _ARC_SPACING * gaps_after(room.keep_out[side.order]))
    gaps = np.maximum(gaps, min(_ROOMY_HEIGHT / count, _ROOMY_GAP))
    if gaps.max() <= _PRICE_OF_EVENNESS * gaps.mean():
        gaps[:] = gaps.max()
    gaps[:-1] += group_gaps(side, float(gaps.sum()))[:-1]
    return claims, gaps
