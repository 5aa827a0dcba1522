"""The room that labels, the second page and groups take between neighbours on a rim."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from nx_almosttree._core.graph import Ints

from .placement import SPACING, Book, Floats, Points, Room, gaps_after

_LEADING = 1.7  # of a label's height, this much is blank
_WORD_SPACE = 4.0
_GROUP_GAPS = (6.0, 16.0)  # the least and the most, in a picture that is not magnified
_SHARE_OF_GROUP_GAPS = 0.08
_LONGEST_UNMAGNIFIED = 2600.0


def second_page_ends(book: Book, round_a_circle: bool) -> tuple[Ints, Ints, Ints]:
    """Return the second page's edges without loops, and the positions of their two ends.

    Round a circle each takes the short way, so its last position may count on into a second lap.
    """
    graph, count = book.graph, len(book.order)
    edges = np.flatnonzero((book.pages == 1) & (graph.tails != graph.heads)).astype(np.int32)
    position = np.argsort(book.order).astype(np.int32)
    ends = position[graph.tails[edges]], position[graph.heads[edges]]
    first, last = np.minimum(*ends), np.maximum(*ends)
    wraps = round_a_circle & (2 * (last - first) > count)
    return edges, np.where(wraps, last, first), np.where(wraps, first + count, last)


def lanes_after(book: Book, round_a_circle: bool) -> Ints:
    """Return how many edges of the second page pass between each node and the next."""
    _, first, last = second_page_ends(book, round_a_circle)
    count = len(book.order)
    return np.bincount(np.concatenate([first, (last - 1) % count]), minlength=count).astype(
        np.int32
    )


def extents(labels: Points, outward: ArrayLike, turned: bool) -> Points:
    """Return each label's extent along the spine + away from it * 1j."""
    if turned:
        return np.maximum(labels.imag - _LEADING, 0) + 1j * labels.real
    sides = np.asarray(outward, complex)
    cos, sin = abs(sides.real), abs(sides.imag)
    across = (labels.real + _WORD_SPACE * (labels.real > 0)) * sin + labels.imag * cos
    return across + 1j * (labels.real * cos + labels.imag * sin)


def claims_and_gaps(book: Book, room: Room, labels: Points, lanes: Ints) -> tuple[Floats, Floats]:
    """Return how far each node claims the rim to either side, and the least gap after it."""
    keep_out = room.keep_out[book.order]
    claims = np.maximum(SPACING / 2 * keep_out, labels.real / 2)
    gaps = claims + np.roll(claims, -1) + lanes * room.lane
    return claims, np.maximum(gaps, gaps_after(keep_out))


def magnification(length: float) -> float:
    """Return how much larger bands and their names must be to show beside so long a spine."""
    return max(1.0, length / _LONGEST_UNMAGNIFIED)


def group_gaps(book: Book, length: float) -> Floats:
    """Return the extra gap after each node: a step for each level of bands, or tree, it ends."""
    levels = np.zeros((2, len(book.order)))
    for run in book.groups or book.outermost_groups():
        levels[0, run.stop - 1] += 1
        levels[1, run.start - 1] += 1
    steps = levels.max(axis=0)
    least, most = _GROUP_GAPS
    share = _SHARE_OF_GROUP_GAPS * length / max(steps.sum(), 1)
    return steps * min(max(share, least), most * magnification(length))
