"""Find each label a place where it covers no node and no other label, and if possible no edge."""

from __future__ import annotations

import cmath
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..styles.placement import Flags, Floats, Placement, Points
from .collisions import Boxes, Indices, choose, unrolled
from .curves import Route
from .ink import Caption
from .marks import Marks
from .text import EDGE_FONT_SIZE

_GAP = 2.0  # between a label and its owner
# From a label's box to the room that it needs, the room that it likes, and its letters.
_NEEDED, _LIKED, _LETTERS = 0.6 - 0.6j, 4 + 0.5j, -1.5 - 2.5j
_TRACED = 300.0  # how far from its ends an edge is looked out for; labels are seldom elsewhere
_MOST_TRACED = 3e6  # in all: with many edges, each is traced less far
_PIECE = 30.0  # edges are traced in straight pieces of about this length
_MOST_CAREFUL = 4000  # with more labels, only the first few places of each are searched for edges
_FIRST_FEW = 5
_TRIES, _MOST_RETRIED = 3, 1000
_GOES_FIRST = 2  # a priority
_SIDES = np.exp(2j * np.pi / 16 * np.array(sorted(range(-7, 9), key=abs)))
_TURNED_SIDES = np.array([1, -1, *_SIDES[1:5]])
_ALONG_EDGE = {
    "label": (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74),
    "taillabel": (0.2, 0.28, 0.14, 0.36, 0.24, 0.32, 0.17),
    "headlabel": (0.8, 0.72, 0.86, 0.64, 0.76, 0.68, 0.83),
}


@dataclass(frozen=True)
class Captions:
    of_nodes: dict[int, Caption]
    of_edges: dict[int, dict[str, Caption]]
    taken: Boxes  # by the nodes and these labels
    struck: int  # how many lie on an edge
    covered: int = 0  # how many edge labels found no free place


def label_distances(placement: Placement, marks: Marks) -> Floats:
    """Return how far from the centre of its node each label starts."""
    # A label that can roam goes round its node's loops. Any other stands beyond them.
    distances = (marks.radii if placement.labels_roam else marks.reach) + _GAP
    return distances if placement.label_rows is None else distances + placement.label_rows


def place_node_labels(placement: Placement, marks: Marks, routes: list[Route]) -> Captions | None:
    """Return the nodes' labels, off these routes if may be, or None if one does not fit."""
    named = np.flatnonzero(marks.labels)
    space = _OccupiedSpace(
        Boxes.of(placement.places, marks.halves), _pieces(routes if len(named) else [])
    )
    distances = label_distances(placement, marks)

    def round_nodes(rows: Indices) -> Boxes:
        return _round_nodes(placement, named[rows], marks.labels, distances)

    if placement.labels_curve:
        sizes = marks.labels[named]
        centers = placement.places[named] + placement.outward[named] * (
            distances[named] + sizes.imag / 2
        )
        spots = zip(named.tolist(), centers.tolist(), sizes.tolist(), strict=True)
        curved = {i: Caption.on_circle(marks.nodes[i].beside, at, size) for i, at, size in spots}
        return Captions(curved, {}, space.taken, 0)
    if placement.labels_keep_to_claims:  # the style has spaced the nodes for their labels
        boxes = round_nodes(np.arange(len(named)))[np.arange(len(named)), 0]
        space.taken += boxes
    else:
        # A leaf has only one good place for its label, so it gets that. A label that finds all
        # its places taken goes first in another try.
        nodes, priority = space.taken, marks.is_leaf[named].astype(int)
        for _ in range(_TRIES if placement.labels_roam and len(named) <= _MOST_RETRIED else 1):
            space = _OccupiedSpace(nodes, space.edges)
            boxes, placed = space.fill(round_nodes, priority, named)
            if placed.all() or (~placed).mean() > 0.05 + 1 / len(named):
                break
            priority[~placed] = _GOES_FIRST
        if not placed.all():
            return None
    # A label is anchored at the end that is next to its node, if it lies to one side of it.
    reach = ((placement.places[named] - boxes.centers) / boxes.axes).real
    anchors = np.sign(reach).astype(int) * (abs(reach) > boxes.halves.real)
    columns = named, boxes.centers, marks.labels[named], np.angle(boxes.axes), anchors
    of_nodes = {
        i: Caption(marks.nodes[i].beside, *rest)
        for i, *rest in zip(*(column.tolist() for column in columns), strict=True)
    }
    return Captions(of_nodes, {}, space.taken, space.struck)


def add_edge_labels(captions: Captions, marks: Marks, routes: list[Route]) -> Captions:
    texts = [(i, k) for i, edge in enumerate(marks.edges) for k in _ALONG_EDGE if edge.look.get(k)]
    if not texts:
        return captions
    looks = [marks.edges[i].look for i, _ in texts]
    sizes = [
        marks.size_of(look[k], look, EDGE_FONT_SIZE)
        for look, (_, k) in zip(looks, texts, strict=True)
    ]
    spots = [
        _along(routes[i], _ALONG_EDGE[k], size) for (i, k), size in zip(texts, sizes, strict=True)
    ]
    of_edges: dict[int, dict[str, Caption]] = defaultdict(dict)
    space = _OccupiedSpace(captions.taken, _pieces(routes), captions.struck)
    choices = Boxes.of(spots, np.array(sizes)[:, None] / 2)
    boxes, placed = space.fill(
        choices.__getitem__, np.zeros(len(texts), int), np.full(len(texts), -1)
    )
    for (i, key), center, size in zip(texts, boxes.centers.tolist(), sizes, strict=True):
        of_edges[i][key] = Caption(marks.edges[i].look[key], center, size)
    return Captions(
        captions.of_nodes, dict(of_edges), space.taken, space.struck, int((~placed).sum())
    )


def _round_nodes(placement: Placement, nodes: Indices, sizes: Points, distances: Floats) -> Boxes:
    """Return a row of places for the label of each of these nodes, the best first."""
    place, outward, size, distance = (
        a[nodes, None] for a in (placement.places, placement.outward, sizes, distances)
    )
    side = outward * (_SIDES if placement.labels_roam else 1)
    if placement.labels_keep_to_claims:  # in the middle of its sector
        offset = side * (abs(side.real) * size.real + abs(side.imag) * size.imag)
    else:  # hanging by its near end, or by its middle if it is above or below
        offset = np.clip(5 * side.real, -1, 1) * size.real + 1j * side.imag * size.imag
    centers, axes = place + side * distance + offset / 2, np.ones_like(side)
    if placement.labels_turn:
        side = outward * (_TURNED_SIDES if placement.labels_roam else 1)
        centers = np.hstack([place + side * (distance + 0.5 + size.real / 2), centers])
        axes = np.hstack([np.where(side.real > 1e-9, side, -side), axes])
    return Boxes.of(centers, size / 2, axes)


def _along(route: Route, stops: tuple[float, ...], size: complex) -> list[complex]:
    """Return the places for a label on both sides of an edge."""
    centers = []
    for t in stops:
        point = route(t)
        normal = 1j * cmath.rect(1, cmath.phase(route(t + 1e-3) - point))
        extent = (abs(normal.real) * size.real + abs(normal.imag) * size.imag) / 2
        centers += [point + normal * (extent + _GAP), point - normal * (extent + _GAP)]
    return centers


def _pieces(routes: list[Route]) -> Boxes:
    """Return thin boxes that follow the edges from both ends."""
    reach = min(_TRACED, _MOST_TRACED / 2 / max(len(routes), 1))
    bends = 1 if len(routes) > _MOST_CAREFUL else 4
    corners = []
    for route in routes:
        start, middle, end = route(0.0), route(0.5), route(1.0)
        step = min(0.5, reach / (abs(middle - start) + abs(end - middle))) / bends
        corners += [start, *(route(step * (i + 1)) for i in range(bends))]
        corners += [end, *(route(1 - step * (i + 1)) for i in range(bends))]
    lines = np.array(corners, complex).reshape(-1, bends + 1)
    starts, steps = lines[:, :-1].ravel(), np.diff(lines).ravel()
    counts = (np.minimum(abs(steps), _TRACED) / _PIECE).astype(np.intp) + 1
    line, rank = unrolled(counts)
    steps = (steps / counts)[line]
    return Boxes.of(
        starts[line] + steps * (rank + 0.5), abs(steps) / 2 + 0.5j, np.exp(1j * np.angle(steps))
    )


@dataclass
class _OccupiedSpace:
    """What has been drawn so far. The first boxes that are taken are the nodes."""

    taken: Boxes
    edges: Boxes
    struck: int = 0

    def fill(
        self, choices_of: Callable[[Indices], Boxes], priority: Indices, owners: Indices
    ) -> tuple[Boxes, Flags]:
        """Give each label a free place with the least ink on it, or else leave it in its first.

        Most labels get their first choice, so only the others are offered the rest.
        """
        everyone = np.arange(len(owners))
        firsts = choices_of(everyone)[everyone, 0]
        centers, axes = firsts.centers.copy(), firsts.axes.copy()
        placed = np.zeros(len(owners), bool)

        def offer(rows: Indices, choices: Boxes, dearest: float = np.inf) -> None:
            costs = self._costs(choices, owners[rows], len(owners) <= _MOST_CAREFUL)
            costs[costs >= dearest] = np.inf
            picks = choose(choices.grown(_NEEDED), costs, priority[rows])
            done = np.flatnonzero(picks >= 0)
            boxes, rows = choices[done, picks[done]], rows[done]
            centers[rows], axes[rows], placed[rows] = boxes.centers, boxes.axes, True
            self.taken += boxes
            self.struck += int((costs[done, picks[done]] >= 1).sum())

        if len(urgent := np.flatnonzero(priority == _GOES_FIRST)):
            offer(urgent, choices_of(urgent))
        rest = np.flatnonzero(~placed)
        offer(rest, firsts[rest[:, None]], dearest=1)
        rest = np.flatnonzero(~placed)
        for start in range(0, len(rest), _MOST_CAREFUL):
            rows = rest[start : start + _MOST_CAREFUL]
            offer(rows, choices_of(rows))
            if (owners[rows[~placed[rows]]] >= 0).any():
                break  # a node's label does not fit, so this attempt will be thrown away
        return Boxes(centers, firsts.halves, axes), placed

    def _costs(self, choices: Boxes, owners: Indices, careful: bool) -> Floats:
        """Infinite where a place is taken, at least 1 where it has ink, and else below that."""
        count, width = choices.centers.shape
        costs = np.tile(np.arange(width) / width / 4, (count, 1))
        traced = width if careful else _FIRST_FEW
        costs[:, traced:] += _FIRST_FEW

        def near(margin: complex, rows: Indices, columns: Indices) -> tuple[Indices, Indices]:
            i, j = self.taken.meeting(choices[rows, columns].grown(margin))
            i = i[j != owners[rows[i]]]
            return rows[i], columns[i]

        costs[near(_NEEDED, *np.nonzero(np.isfinite(costs)))] = np.inf
        rows, columns = np.nonzero(np.isfinite(costs[:, :traced]))
        if careful:  # away from its usual side and close to something else, it might be misread
            costs[near(_LIKED, rows[columns > 0], columns[columns > 0])] += 0.5
        letters = choices[rows, columns].grown(_LETTERS)
        i, j = self.edges.meeting(letters)
        # An edge along a label spoils it more than one across it.
        along = (letters.axes[i] / self.edges.axes[j]).real ** 2
        costs[rows, columns] += np.bincount(i, 1 + 3 * along, len(rows))
        return costs
