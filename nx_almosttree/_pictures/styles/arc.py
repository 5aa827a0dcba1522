"""The ``arc`` style: all nodes on a line, from left to right."""

from __future__ import annotations

import numpy as np

from .placement import Book, Floats, PlacedSpine, Placement, Rim, Room, gaps_after
from .spacing import claims_and_gaps, extents, group_gaps, lanes_after

_LONG_LINE = 500.0  # about the width of a page
_PRICE_OF_EVENNESS = 1.35
_FEW_NODES = 60
_ROOMY_GAP = 30.0


def place(book: Book, room: Room) -> Placement:
    count = len(book.order)
    places = np.zeros(count, complex)
    has_groups = bool(book.groups or book.tree)
    if count < (1 if has_groups else 2):
        return Placement(places, [], places - 1j)
    keep_out, labels = room.keep_out[book.order], room.labels[book.order]
    # Between two pages of arcs, labels on the line itself spare the second page a detour.
    longest = _LONG_LINE * (2 if book.pages.any() else 1)
    is_long = extents(labels, -1j, turned=False).real.sum() > longest
    turn = bool(is_long and room.can_turn_labels and labels.real.max() > labels.imag.max())
    sizes = extents(labels, -1j, turn)
    edges = np.arange(len(book.pages), dtype=np.int32)
    rows = None
    gaps: Floats

    inline = book.pages.any() and not (turn or has_groups)
    if inline:
        gaps = sizes.real + keep_out + np.roll(keep_out, -1)
    else:
        if is_long and not (turn or book.tree or book.pages.any()):  # two staggered rows
            rows = np.zeros(count)
            rows[book.order[1::2]] = labels.imag.max() + np.ptp(keep_out) + 1
            widths = np.maximum(
                sizes.real, np.maximum(np.roll(sizes.real, 1), np.roll(sizes.real, -1))
            )
            sizes = widths / 2 + 1j * sizes.imag
        claims, gaps = claims_and_gaps(book, room, sizes, lanes_after(book, round_a_circle=False))
        edges = edges[book.pages == 0]

    # The arc between neighbours needs more room to show than a straight edge would.
    gaps = np.maximum(gaps_after(keep_out) * (1.25 if count < _FEW_NODES else 1), gaps)[:-1]
    if turn or has_groups:
        gaps = np.maximum(gaps, min(_LONG_LINE / count, _ROOMY_GAP))
    if count > 1 and gaps.max() <= _PRICE_OF_EVENNESS * gaps.mean():
        gaps[:] = gaps.max()
    gaps += group_gaps(book, float(gaps.sum()))[:-1]
    along = np.concatenate([[0], np.cumsum(gaps)]) - gaps.sum() / 2
    places[book.order] = along
    spines = [PlacedSpine(book.order, edges, None)]
    if inline:
        return Placement(places, spines, np.ones(count, complex))
    rim = Rim(along, claims, sizes)
    return Placement(
        places, spines, np.full(count, -1j), labels_turn=turn, label_rows=rows, rims=[rim]
    )
