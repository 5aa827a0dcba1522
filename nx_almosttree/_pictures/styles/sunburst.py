"""The ``sunburst`` style: the 2-core on a circle, its trees on concentric rings round it.

The rings are filled from the inside. Each node stands as nearly straight out from its parent
as its neighbours allow, and a ring widens until no edge to it is too slanted. Then every tree
edge stays between its two rings, and as the rings keep their parents' order none can cross.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from nx_almosttree._core.drawing import count

from .circle import airy_radius, thin_out
from .placement import MOST_LEVEL_ROAMERS, SPACING, Book, PlacedSpine, Placement, Room, gaps_after

_STEEPEST = math.radians(60)  # between an edge and the ray through its inner end; see SPACING
_FORESIGHT = 0.7  # the share of its children's width that a node reserves on its own ring
_RING_GAP = 1.7  # in units of the least distance between two nodes
_TAPER = 0.35  # and at least this share of the gap before it


@dataclass
class _Forest:
    """The trees that hang from the inner circle. Lists of nodes follow the drawing's order."""

    core: list[int]
    roots: list[int]  # the centres of the components that have no core
    children: list[list[int]]
    room: list[float]  # the least distance from a node to any other
    width: list[float]  # the length of ring that a node takes, with an eye to its children
    labels: list[complex]  # a turned one counts as square, as its length lies between the rings


def place(book: Book, room: Room) -> Placement:
    turn = room.turns_labels(len(book.order) > MOST_LEVEL_ROAMERS)
    label_length = 0.0
    if turn:
        label_length = float(np.quantile(room.labels.real + 2 * room.keep_out, 0.9))
        room = replace(room, labels=room.labels.imag * (1 + 1j))
    forest = _peel(book, room)
    places = np.zeros(len(book.order), complex)
    ring, loose = forest.core, forest.roots
    radius = step = 0.0
    if not ring and len(loose) == 1:  # a tree: its centre goes in the middle
        radius = _RING_GAP * max(forest.room)
        ring, loose = forest.children[loose[0]], []
    elif not ring:
        ring, loose = loose, []

    if ring:
        least, angles = _inner_circle(ring, forest, room)
        step = radius = max(radius, least)
    while ring:
        for node, angle in zip(ring, angles, strict=True):
            places[node] = cmath.rect(radius, angle)
        step = min(max(_TAPER * step, label_length), 2 * label_length) if turn else _TAPER * step
        ring, outer, angles = _next_ring(ring, radius, step, angles, loose, forest)
        radius, step, loose = outer, outer - radius, []

    core = np.array(forest.core, np.int32)
    in_core = np.zeros(len(places), bool)
    in_core[core] = True
    chords = np.flatnonzero(in_core[book.graph.tails] & in_core[book.graph.heads])
    spines = [PlacedSpine(core, chords.astype(np.int32), 0j)] if len(core) else []
    return Placement(
        places, spines, np.exp(1j * np.angle(places)), labels_roam=True, labels_turn=turn
    )


def _peel(book: Book, room: Room) -> _Forest:
    """Strip leaves until the 2-core is left.

    A poor order may cross an edge of a tree. That edge stays in the circle, so that the picture
    has all the crossings of the drawing.
    """
    graph = book.graph
    _, crossed = count(graph, book.order, book.pages)
    pinned = {*graph.tails[crossed].tolist(), *graph.heads[crossed].tolist()}
    neighbours: list[set[int]] = [set() for _ in book.order]
    for tail, head in zip(graph.tails.tolist(), graph.heads.tolist(), strict=True):
        if tail != head:
            neighbours[tail].add(head)
            neighbours[head].add(tail)

    order = book.order.tolist()
    least = (SPACING * room.keep_out).tolist()
    width = [0.0] * len(order)
    parent: dict[int, int] = {}
    leaves = [node for node in order if len(neighbours[node]) == 1 and node not in pinned]
    for leaf in leaves:  # grows as it goes, so a tree is eaten evenly down to its centre
        if neighbours[leaf]:
            parent[leaf] = stem = neighbours[leaf].pop()
            width[stem] += _FORESIGHT * max(width[leaf], least[leaf])
            neighbours[stem].remove(leaf)
            if len(neighbours[stem]) == 1 and stem not in pinned:
                leaves.append(stem)

    width = list(map(max, width, least))
    forest = _Forest([], [], [[] for _ in order], least, width, room.labels.tolist())
    for node in order:
        if node in parent:
            forest.children[parent[node]].append(node)
        else:
            (forest.core if neighbours[node] else forest.roots).append(node)
    rank = np.argsort(book.order).tolist()
    for node, children in enumerate(forest.children):
        if len(children) > 1:
            children.sort(key=lambda child: (rank[child] - rank[node]) % len(order))
    return forest


def _inner_circle(ring: list[int], forest: _Forest, room: Room) -> tuple[float, list[float]]:
    """Return a radius and angles that give the nodes with large trees some more of the circle."""
    keep_out = room.keep_out[ring]
    needs = np.array([forest.room[v] * (forest.width[v] / forest.room[v]) ** 0.35 for v in ring])
    gaps = np.maximum(gaps_after(keep_out), (needs + np.roll(needs, -1)) / 2)
    label = complex(room.labels[ring].mean())
    _, angles = thin_out(gaps, label if len(ring) > 16 else 0j, room.start)
    turns = np.diff(angles, append=room.start + math.tau)
    chords = 2 * np.sin(np.minimum(turns, math.pi) / 2)
    radius = float((gaps_after(keep_out) / chords).max())
    # The crossings are all in here, so the circle should not be dwarfed by the next ring.
    next_ring = sum(forest.width[child] for node in ring for child in forest.children[node])
    radius = max(
        (1.3 if len(ring) <= MOST_LEVEL_ROAMERS else 1.05) * radius,
        (0.65 if forest.core else 0.5) * next_ring / math.tau,
    )
    if forest.core:
        radius = max(radius, airy_radius(len(ring), keep_out.mean()))
    return radius, angles.tolist()


def _next_ring(
    ring: list[int],
    inner: float,
    step: float,
    angles: list[float],
    loose: list[int],
    forest: _Forest,
) -> tuple[list[int], float, list[float]]:
    """Place the children of one ring, and among them the `loose` nodes, which have no parent."""
    wishes = [
        (angle, child, True)
        for node, angle in zip(ring, angles, strict=True)
        for child in forest.children[node]
    ]
    if loose:
        start = (angles[1] - angles[0]) / 2
        wishes += [
            (angles[0] + (start + math.tau * i / len(loose)) % math.tau, root, False)
            for i, root in enumerate(loose)
        ]
        wishes.sort(key=lambda wish: wish[0])
    nodes = [node for _, node, _ in wishes]
    targets = [angle for angle, _, _ in wishes]
    if not nodes:
        return [], inner, []
    radius = inner + max(step, _RING_GAP * max(forest.room[node] for node in (*ring, *nodes)))
    if len(nodes) == 1:
        return nodes, radius, targets

    widths = [
        max(forest.width[node], _pitch(forest.labels[node], angle)) for angle, node, _ in wishes
    ]
    gaps = [
        max(forest.room[a], forest.room[b], (widths[i] + widths[(i + 1) % len(nodes)]) / 2)
        for i, (a, b) in enumerate(zip(nodes, [*nodes[1:], nodes[0]], strict=True))
    ]
    radius = max(radius, 1.02 * sum(gaps) / math.tau)
    wanted, held = np.array(targets), np.array([has_parent for _, _, has_parent in wishes])
    while True:
        turns = 2 * np.arcsin(np.minimum(1.0, np.array(gaps) / radius / 2))
        widest = _STEEPEST - math.asin(inner / radius * math.sin(_STEEPEST))
        # Two nodes must share out whatever room is lacking between them, so this is a quick no.
        slack = (wanted - np.cumsum(turns) + turns)[held]
        if turns.sum() < math.tau and (np.maximum.accumulate(slack) - slack <= 2 * widest).all():
            placed = _spread(targets, turns.tolist())
            if (abs(placed - wanted)[held] <= widest).all():
                return nodes, radius, placed
        radius = inner + 1.12 * (radius - inner)


def _pitch(label: complex, angle: float) -> float:
    """Return the length of ring that a level label takes: most at the top and the bottom."""
    stacked = label.imag / max(abs(math.cos(angle)), 1e-9)
    return min(stacked, label.real + label.imag / 4)


def _spread(targets: list[float], turns: list[float]) -> list[float]:
    """Return the angles nearest to `targets` with at least ``turns[i]`` after angle ``i``.

    This is isotonic regression by pooling adjacent violators. It runs over three laps and keeps
    the middle one, which has the right neighbours on both sides.
    """
    offsets = [0.0]
    pools: list[tuple[float, int]] = []  # mean and size
    for lap in (-math.tau, 0, math.tau):
        for target, turn in zip(targets, turns, strict=True):
            mean, size = target + lap - offsets[-1], 1
            while pools and pools[-1][0] >= mean:
                other, other_size = pools.pop()
                mean = (mean * size + other * other_size) / (size + other_size)
                size += other_size
            pools.append((mean, size))
            offsets.append(offsets[-1] + turn)
    means = [mean for mean, size in pools for _ in range(size)]
    return [means[i] + offsets[i] for i in range(len(targets), 2 * len(targets))]
