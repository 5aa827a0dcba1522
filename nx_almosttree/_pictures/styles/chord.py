"""The ``chord`` style: each node is a sector of one circle, as long as its edges are wide."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from .placement import Book, Floats, Placement, Points, Rim, Room
from .spacing import extents, group_gaps

_LEAST_CIRCUMFERENCE, _LEAST_PER_NODE = 1150.0, 6.0
_LABEL_ROOM = 1.6  # the circle is this many times as long as its labels need
_WIDEST_GAP, _SHARE_OF_GAPS = 10.0, 0.1  # between sectors
_SHORTEST_SECTOR = 0.5  # so that a node without edges shows
_WORD_SPACE = 6.0
_MOST_OVERHANG = 0.12  # of labels along their sectors, as a share of the circle
_ROUNDS = 8  # of fitting level labels to the angles, and the angles to them


def place(book: Book, room: Room) -> Placement:
    count, graph = len(book.order), book.graph
    places = np.zeros(count, complex)
    if not count:
        return Placement(places, [], places)
    ends, flows = np.append(graph.tails, graph.heads), end_widths(book, room.flows)
    totals = np.bincount(ends, np.tile(flows, 2), count)[book.order].astype(float)
    totals = totals / totals.sum() if totals.any() else np.full(count, 1 / count)
    labels = room.labels[book.order]

    overhang = np.maximum(labels.real + _WORD_SPACE - totals * _LEAST_CIRCUMFERENCE, 0).sum()
    curve = room.can_turn_labels and overhang <= _MOST_OVERHANG * _LEAST_CIRCUMFERENCE
    turn = not curve and room.turns_labels(crowded=True)
    if curve or turn:
        sizes = labels + _WORD_SPACE if curve else extents(labels, 1, turned=True)
        rim = _share_circle(book, room, totals, sizes)
    else:
        rim = _fit_level_labels(book, room, totals, labels)
    places[book.order] = rim.radius * np.exp(1j * (room.start + rim.along / rim.radius))
    outward = np.exp(1j * np.angle(places))
    return Placement(places, [], outward, labels_turn=turn, labels_curve=bool(curve), rims=[rim])


def end_widths(book: Book, flows: Floats | None) -> Floats:
    """Return each ribbon's width against the widest. None is quite zero, so all keep a place."""
    if flows is None or not flows.any():
        return np.ones(len(book.pages))
    widths = flows / flows.max()
    return np.maximum(widths, min(1e-4 * widths.sum(), 0.01 * widths.mean()))


def _fit_level_labels(book: Book, room: Room, totals: Floats, labels: Points) -> Rim:
    """How much of the circle a level label takes depends on where it is."""
    outward = np.exp(
        1j * (room.start + math.tau * (np.cumsum(totals) - totals / 2 - totals[0] / 2))
    )
    sizes = extents(labels, outward, turned=False)
    for _ in range(_ROUNDS):
        rim = _share_circle(book, room, totals, sizes)
        outward = np.exp(1j * (room.start + rim.along / rim.radius))
        needed = extents(labels, outward, turned=False)
        sizes = (sizes + needed) / 2
    claims = needed.real / 2
    gaps = np.diff(rim.along, append=rim.length)
    rim = replace(rim, claims=claims, labels=needed)
    return rim.zoomed(max(1.0, float(((claims + np.roll(claims, -1)) / gaps).max())))


def _share_circle(book: Book, room: Room, totals: Floats, labels: Points) -> Rim:
    """Keep the sectors in proportion. One that is thinner than its label gets gaps round it."""
    count = len(totals)
    length = max(
        _LEAST_CIRCUMFERENCE,
        _LEAST_PER_NODE * count,
        _LABEL_ROOM * labels.real.sum(),
        min(2 * math.tau * labels.imag.max(), 3 * _LEAST_CIRCUMFERENCE),
    )
    gap = min(_WIDEST_GAP, _SHARE_OF_GAPS * length / count)
    low, high = 0.0, length
    for _ in range(40):  # bisect for the length that all sectors have together
        middle = (low + high) / 2
        fits = np.maximum(middle * totals + gap, labels.real).sum() <= length
        low, high = (middle, high) if fits else (low, middle)
    sectors = np.maximum(low * totals, _SHORTEST_SECTOR)
    slots = np.maximum(sectors + gap, labels.real)
    steps = (slots + np.roll(slots, -1)) / 2 + group_gaps(book, length)
    claims, radius = np.maximum(sectors, labels.real) / 2, float(steps.sum()) / math.tau
    along = np.cumsum(steps) - steps
    return Rim(along, claims, labels, radius, room.start, sector_halves=sectors / 2)
