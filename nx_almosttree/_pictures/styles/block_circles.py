"""The ``blocks`` style: a circle for each block, arranged along the block tree.

The tree is built up from its leaves. All that hangs from a node is that node's *subtree*, known
only by a convex outline. A block's circle grows until its nodes' subtrees fit into separate wedges
about its centre. The blocks that hang from one node get separate cones about that node; if the
cones are too wide, the circles grow while their other nodes huddle on the far side, which for a
bridge simply makes it longer. Wedges and cones do not meet, so nothing overlaps.
"""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate

import numpy as np

from .block_tree import Block, Link, components
from .circle import airy_radius
from .hull import around_disc, cone, outline
from .placement import MOST_LEVEL_ROAMERS, SPACING, Book, PlacedSpine, Placement, Room, share_out

_WIDEST_CONE = math.radians(172)
_FAN_ON_CIRCLE = math.radians(176)  # keeps a subtree outside the tangent
_FAN_OF_TREES = math.radians(135)  # an edge along the tangent would pass for part of the block
_FAN_ON_BRIDGE = math.radians(230)
_FAN_STEP = math.radians(50)  # between neighbouring blocks, where there is room
_GROWTH = 1.1  # of a circle that is too small
_MANY_NODES, _HASTY_GROWTH = 5000, 1.5
_FEW_CORNERS = 32  # no more than these are quicker to keep than to thin out
_REMEMBERED = 2048  # seatings: a large graph has the same small blocks over and over


@dataclass
class _Subtree:
    """A node at the origin, with all that hangs from it pointing along the x axis."""

    outline: list[complex]
    weight: int = 1
    mass: complex = 0j  # the sum of its nodes' places
    # The blocks that hang from it, each with its rotation.
    children: list[tuple[_HangingBlock, complex]] = field(default_factory=list)


@dataclass
class _HangingBlock:
    """A block with its subtrees. Its hook is at the origin and its centre on the x axis."""

    block: Block
    nodes: list[int]  # all but the hook, anticlockwise
    radius: float
    spokes: list[complex]  # unit vectors from the centre to the nodes
    flips: list[bool]  # whether each node's subtree is mirrored
    points: list[complex]  # what the outline must hold
    weight: int
    mass: complex


def place(book: Book, room: Room) -> Placement:
    keep_out = room.keep_out.tolist()
    places = np.zeros(len(keep_out), complex)
    outward = np.ones(len(keep_out), complex)
    spines: list[PlacedSpine] = []
    trees = [(root, _grow(root, links, keep_out)) for root, links in components(book)]
    _seat.cache_clear()
    start = cmath.rect(1, room.start)
    origins = _pack(
        [[start * point for point in subtrees[root].outline] for root, subtrees in trees]
    )

    for (root, subtrees), origin in zip(trees, origins, strict=True):
        if root >= 0:
            places[root] = origin
        stack = [(root, origin, start, False)]
        while stack:
            hook, at, heading, mirrored = stack.pop()
            for child, turn in subtrees[hook].children:
                axis = heading * _mirror(turn, mirrored)
                center = at + axis * child.radius
                for node, spoke, flip in zip(child.nodes, child.spokes, child.flips, strict=True):
                    outward[node] = direction = axis * _mirror(spoke, mirrored)
                    places[node] = point = center + child.radius * direction
                    stack.append((node, point, direction, mirrored != flip))
                if len(child.block.nodes) > 2:
                    nodes = np.array(child.block.nodes[:: -1 if mirrored else 1], np.int32)
                    spines.append(PlacedSpine(nodes, child.block.edges, center))
    turn = room.turns_labels(len(places) > MOST_LEVEL_ROAMERS)
    return Placement(places, spines, outward, labels_roam=True, labels_turn=turn)


def _grow(root: int, links: list[Link], keep_out: list[float]) -> dict[int, _Subtree]:
    """Return the subtree of every node of a component. A root block hangs from the node -1."""
    subtrees: dict[int, _Subtree] = {}
    hanging = defaultdict(list)
    for block, hook in links:
        hanging[hook].append(block)
    for block, hook in reversed(links):
        for node in block.nodes:
            if node != hook:
                fan = _FAN_ON_CIRCLE if len(block.nodes) > 2 else _FAN_ON_BRIDGE
                subtrees[node] = _subtree(node, hanging[node], fan, subtrees, keep_out)
    if root >= 0:
        subtrees[root] = _subtree(root, hanging[root], math.tau, subtrees, keep_out)
    else:
        child = _hang_block(links[0][0], -1, 0.0, subtrees, keep_out)
        subtrees[root] = _Subtree(outline(child.points), children=[(child, 1 + 0j)])
    return subtrees


def _subtree(
    node: int, blocks: list[Block], fan: float, subtrees: dict[int, _Subtree], keep_out: list[float]
) -> _Subtree:
    """Spread the blocks that hang from a node over an angle of at most `fan`."""
    subtree = _Subtree(around_disc(keep_out[node]))
    if not blocks:
        return subtree
    children = [_hang_block(block, node, 0.0, subtrees, keep_out) for block in blocks]
    if fan == _FAN_ON_CIRCLE and all(len(block.nodes) == 2 for block in blocks):
        fan = _FAN_OF_TREES
    children.sort(key=lambda child: child.weight)
    children = children[::2] + children[1::2][::-1]  # the heaviest in the middle
    least = min(child.radius for child in children)
    growth = _HASTY_GROWTH if len(keep_out) > _MANY_NODES else _GROWTH
    cones = [cone(child.points) for child in children]
    while True:
        widths = [high - low for low, high in cones]
        if max(widths) <= _WIDEST_CONE:
            if sum(widths) <= fan:
                break
            least *= max(growth, 0.7 * sum(widths) / fan)
        for i, child in enumerate(children):
            radius = child.radius * growth if widths[i] > _WIDEST_CONE else least
            if radius > child.radius:
                children[i] = _hang_block(child.block, node, radius, subtrees, keep_out)
                cones[i] = cone(children[i].points)

    total = fan if fan == math.tau else sum(max(width, _FAN_STEP) for width in widths)
    shares = share_out(widths, min(total, fan))
    turns = [
        end - share / 2 - (low + high) / 2
        for end, share, (low, high) in zip(accumulate(shares), shares, cones, strict=True)
    ]
    # Point the bulk straight ahead, as far as the fan allows.
    middle = sum(shares) / 2
    bulk = sum(
        child.mass * cmath.rect(1, t - middle) for child, t in zip(children, turns, strict=True)
    )
    slack = fan / 2 - middle
    shift = -middle - max(-slack, min(slack, cmath.phase(bulk)))
    for child, turn in zip(children, turns, strict=True):
        rotation = cmath.rect(1, turn + shift)
        subtree.children.append((child, rotation))
        subtree.outline += [point * rotation for point in child.points]
        subtree.weight += child.weight
        subtree.mass += child.mass * rotation
    if len(subtree.outline) > _FEW_CORNERS:
        subtree.outline = outline(subtree.outline)
    return subtree


def _hang_block(
    block: Block, hook: int, radius: float, subtrees: dict[int, _Subtree], keep_out: list[float]
) -> _HangingBlock:
    """Put a block on a circle of at least this radius through its hook."""
    if len(block.nodes) == 2:  # a bridge, which is a diameter of its circle
        node = block.nodes[block.nodes[0] == hook]
        subtree, radius = (
            subtrees[node],
            max(radius, 0.75 * SPACING * max(keep_out[node], keep_out[hook])),
        )
        points = [2 * radius + point for point in subtree.outline]
        mass = 2 * radius * subtree.weight + subtree.mass
        return _HangingBlock(block, [node], radius, [1 + 0j], [False], points, subtree.weight, mass)

    start = block.nodes.index(hook) if hook >= 0 else 0
    nodes = block.nodes[start + 1 :] + block.nodes[: start + (hook < 0)]
    ring = [hook, *nodes] if hook >= 0 else nodes
    outlines = [subtrees[v].outline if v != hook else around_disc(keep_out[v]) for v in ring]
    radius, angles, flips = _seat(
        tuple(map(tuple, outlines)), tuple(keep_out[v] for v in ring), radius
    )
    spokes = [cmath.rect(1, angle) for angle in angles[hook >= 0 :]]
    flips = flips[hook >= 0 :]

    child = _HangingBlock(block, nodes, radius, spokes, flips, [], 0, 0j)
    for node, spoke, flip in zip(nodes, spokes, flips, strict=True):
        subtree, at = subtrees[node], radius * (1 + spoke)
        child.points += [at + spoke * point for point in _mirror_all(subtree.outline, flip)]
        child.weight += subtree.weight
        child.mass += at * subtree.weight + spoke * _mirror(subtree.mass, flip)
    return child


@lru_cache(maxsize=_REMEMBERED)
def _seat(
    shapes: tuple[tuple[complex, ...], ...], keep_out: tuple[float, ...], least: float
) -> tuple[float, list[float], list[bool]]:
    """Return a radius, and the angle and mirroring of each subtree, the first one at angle pi."""
    count = len(shapes)
    # A subtree that leans backwards is mirrored, so that chains of blocks zigzag and do not curl.
    leans = [max(points, key=abs).imag for points in shapes]
    flips = [lean * (i - count / 2) > 0 for i, lean in enumerate(leans)]
    outlines = [_mirror_all(points, flip) for points, flip in zip(shapes, flips, strict=True)]
    chords = [SPACING * max(keep_out[i - 1], keep_out[i]) for i in range(count)]

    def needs(radius: float) -> list[float]:
        """The least angle from each node's predecessor to it."""
        wedges = [cone([radius + point for point in points]) for points in outlines]
        return [
            max(wedges[i - 1][1] - wedges[i][0], 2 * math.asin(min(1, chords[i] / radius / 2)))
            for i in range(count)
        ]

    radius = max(1.25 * sum(chords) / math.tau, 0.75 * max(chords))
    radius = max(radius, airy_radius(count, sum(keep_out) / count) * min(1, count / 5))
    while sum(gaps := needs(radius)) > math.tau:
        radius *= max(_GROWTH, sum(gaps) / math.tau)
    gaps = share_out(gaps, math.tau)
    if least > radius:
        # Keep the distances between the other nodes, and open the two gaps beside the first.
        gaps = [max(g * radius / least, need) for g, need in zip(gaps, needs(least), strict=True)]
        spare = (math.tau - sum(gaps)) / 2
        gaps[0] += spare
        gaps[1] += spare
        radius = least
    return radius, list(accumulate(gaps[1:], initial=math.pi)), flips


def _pack(outlines: list[list[complex]]) -> list[complex]:
    """Return origins that set the components out in rows, the tallest first."""
    boxes = []
    for points in outlines:
        xs, ys = [point.real for point in points], [point.imag for point in points]
        boxes.append((min(xs), max(ys), max(xs) - min(xs), max(ys) - min(ys)))
    area = sum(width * height for _, _, width, height in boxes)
    limit = 1.4 * math.sqrt(area)
    origins = [0j] * len(boxes)
    x = y = row = 0.0
    for i in sorted(range(len(boxes)), key=lambda i: -boxes[i][3]):
        left, top, width, height = boxes[i]
        if x and x + width > limit:
            x, y, row = 0.0, y - row, 0.0
        row = max(row, 1.1 * height)
        origins[i] = complex(x - left, y - top - (row - height) / 2)
        x += width + 0.2 * min(width, height)
    return origins


def _mirror_all(points: Sequence[complex], mirrored: bool) -> Sequence[complex]:
    return [point.conjugate() for point in points] if mirrored else points


def _mirror(point: complex, mirrored: bool) -> complex:
    return point.conjugate() if mirrored else point
