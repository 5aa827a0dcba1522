"""The ``circle`` style: all nodes on one circle, anticlockwise."""

from __future__ import annotations

import math

import numpy as np

from .placement import Book, Floats, PlacedSpine, Placement, Rim, Room, gaps_after, share_out
from .spacing import claims_and_gaps, extents, group_gaps, lanes_after

# Even spacing looks best, and is worth a circle this much larger than the tightest one.
_PRICE_OF_EVENNESS = 1.15
_WORD_SPACE = 3.0
_ROOMY_CIRCUMFERENCE = 600.0  # there is no point in packing a circle tighter than this
_CIRCUMFERENCE_UNDER_TREE = 1000.0
MOST_LEVEL_LABELS = 24
_ROUNDS = 12  # of fitting level labels to the angles, and the angles to them


def place(book: Book, room: Room) -> Placement:
    count = len(book.order)
    places = np.zeros(count, complex)
    if count < (1 if book.outermost_groups() else 2):
        return Placement(places, [], places + 1)
    has_rim = bool(book.groups or book.tree or book.pages.any())
    turn = room.turns_labels(has_rim or count > MOST_LEVEL_LABELS)

    rims = []
    edges = np.arange(len(book.pages), dtype=np.int32)
    if turn or has_rim:
        # Level labels in sectors take twice the circle, which bands alone are not worth.
        needs_sectors = turn or book.tree or book.pages.any()
        stacked = count > MOST_LEVEL_LABELS and room.labels.any() and not needs_sectors
        rim = _banded_stacks(book, room) if stacked else _sectors(book, room, turn)
        radius, angles = rim.radius, room.start + rim.along / rim.radius
        edges, rims = edges[book.pages == 0], [rim]
    else:
        radius, angles = _stacks(book, room, np.zeros(count))
    places[book.order] = radius * np.exp(1j * angles)
    spines = [PlacedSpine(book.order, edges, 0j, bows=True)] if count > 1 else []
    return Placement(places, spines, np.exp(1j * np.angle(places)), labels_turn=turn, rims=rims)


def _sectors(book: Book, room: Room, turn: bool) -> Rim:
    """Give each label a sector of its own, so that edges and bands can pass between them."""
    count = len(book.order)
    lanes = lanes_after(book, round_a_circle=True)
    least = math.tau * airy_radius(count, float(room.keep_out.mean()))
    if room.labels.any():
        # The chords need room too: a ring of long labels should not dwarf them.
        in_proportion = min(2 * math.tau * room.labels.real.max(), 20.0 * count)
        least = max(least, in_proportion, min(_ROOMY_CIRCUMFERENCE, 40.0 * count))
    if book.tree:  # nor should the tree beyond them
        least = max(least, min(_CIRCUMFERENCE_UNDER_TREE, 40.0 * count))
    turns = np.full(count, math.tau / count)
    for left in reversed(range(2 if turn else _ROUNDS)):
        angles = np.cumsum(turns) - turns
        labels = extents(room.labels[book.order], np.exp(1j * (room.start + angles)), turn)
        claims, gaps = claims_and_gaps(book, room, labels, lanes)
        length = max(least, min(_PRICE_OF_EVENNESS * gaps.sum(), count * gaps.max()))
        between_groups = group_gaps(book, length)
        if left:
            wanted = np.array(share_out(gaps.tolist(), length)) + between_groups
            wanted *= math.tau / wanted.sum()
            turns = wanted if turn else (turns + wanted) / 2
    radius = max(float(((gaps + between_groups) / turns).max()), least / math.tau)
    return Rim(angles * radius, claims, labels, radius, room.start)


def _banded_stacks(book: Book, room: Room) -> Rim:
    keep_out, labels = room.keep_out[book.order], room.labels[book.order]
    radius, angles = _stacks(book, room, group_gaps(book, float(gaps_after(keep_out).sum())))
    # A label reaches sideways from its node, so its far corner is higher than its depth.
    sizes = extents(labels, np.exp(1j * angles), turned=False)
    heights = abs(radius + sizes.imag + 1j * sizes.real) - radius
    return Rim(
        (angles - room.start) * radius,
        keep_out,
        1j * heights,
        radius,
        room.start,
        labels_keep_to_claims=False,
    )


def _stacks(book: Book, room: Room, extra_gaps: Floats) -> tuple[float, Floats]:
    """Return a radius and angles for level labels, which may reach past each other."""
    count = len(book.order)
    keep_out, labels = room.keep_out[book.order], room.labels[book.order]
    width, height = float(labels.real.max()), float(labels.imag.max())
    gaps = np.maximum(gaps_after(keep_out), height)
    least = airy_radius(count, float(keep_out.mean()))
    label = complex(width + _WORD_SPACE, height * 1.05) if width else 0j
    gaps = np.maximum(gaps, min(abs(label), _ROOMY_CIRCUMFERENCE / count)) + extra_gaps

    even = count * max(gaps.max(), abs(label)) / math.tau
    radius, angles = thin_out(gaps, label, room.start)
    if even <= max(least, _PRICE_OF_EVENNESS * radius) and not extra_gaps.any():
        radius, angles = even, room.start + np.arange(count) * math.tau / count
    return max(radius, least), angles


def airy_radius(nodes: int, keep_out: float) -> float:
    """Return a radius at which straight chords miss the nodes of a small circle."""
    return 1.1 * keep_out / (1 - math.cos(math.tau / min(max(nodes, 8), 14)))


def thin_out(gaps: Floats, label: complex, start: float) -> tuple[float, Floats]:
    """Return the least radius, and the angles, at which level labels fit round the circle.

    They stack at the sides and stand end to end at the top and bottom, so there the nodes
    thin out. The radius then hardly depends on the length of the labels.
    """
    grid = start + np.linspace(0, math.tau, 721)
    middles = (grid[1:] + grid[:-1]) / 2
    cos, sin = (np.maximum(abs(wave(middles)), 1e-9) for wave in (np.cos, np.sin))
    pitch = np.minimum(label.imag / cos, label.real / sin)
    density = gaps.min() / np.maximum(pitch, gaps.min())
    capacity = np.concatenate([[0], np.cumsum(density * np.diff(grid))])
    radius = float(gaps.sum() / capacity[-1])
    return radius, np.interp((np.cumsum(gaps) - gaps) / radius, capacity, grid)
