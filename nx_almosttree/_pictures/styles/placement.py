"""What every style is given and what it returns.

Lengths are in points, and a place in the plane is a complex number.
"""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._core.drawing import GroupRun
from nx_almosttree._core.graph import IndexedGraph, Ints

Floats = NDArray[np.floating]
Points = NDArray[np.complexfloating]
Flags = NDArray[np.bool_]

# Neighbours stand this many of the larger one's keep-out radii apart. Anything above 2 lets
# an edge leave one of them at 30 degrees to the line between them and still miss the other.
SPACING = 2.2
# With more nodes than this, labels that roam would need a far larger picture to stay level.
MOST_LEVEL_ROAMERS = 60


@dataclass(frozen=True)
class Book:
    """A graph with its drawing, by index."""

    graph: IndexedGraph
    order: Ints
    pages: Ints
    groups: Sequence[GroupRun] = ()  # shown in colours, and as bands on a rim
    tree: Sequence[GroupRun] = ()  # or else shown as the branches of a tree
    first_listed: int = 0  # the position at which an order that the caller gave starts

    def outermost_groups(self) -> list[GroupRun]:
        return [run for run in self.groups or self.tree if run.depth == 0]

    def between(self, start: int, stop: int) -> Book:
        """Return a stretch of the order that splits no group. The edges stay as they are."""

        def within(runs: Sequence[GroupRun]) -> list[GroupRun]:
            inside = (run for run in runs if start <= run.start < stop)
            return [run._replace(start=run.start - start, stop=run.stop - start) for run in inside]

        order = self.order[start:stop]
        return replace(self, order=order, groups=within(self.groups), tree=within(self.tree))


@dataclass(frozen=True)
class Room:
    """The space that each node asks for, and how the picture is to lie."""

    keep_out: Floats  # radius of the disc that other nodes' edges stay out of
    labels: Points  # width + height * 1j of the label beside the node; 0 if it has none
    can_turn_labels: bool = False  # Graphviz cannot
    lane: float = 0.0  # the width that an edge needs to pass between two labels
    start: float = 0.0  # the angle of the first node
    flows: Floats | None = None  # in a chord diagram, what each edge's width stands for

    def turns_labels(self, crowded: bool) -> bool:
        """Whether the labels should point outwards: short ones gain nothing by it."""
        if not (self.can_turn_labels and crowded):
            return False
        return bool(self.labels.real.max() > 2 * np.median(self.labels.imag))

    @classmethod
    def uniform(cls, nodes: int) -> Room:
        return cls(np.full(nodes, 12.0), np.zeros(nodes, complex))


@dataclass(frozen=True)
class PlacedSpine:
    """Nodes anticlockwise round a circle, or along a line, and the edges drawn across it."""

    nodes: Ints
    edges: Ints
    center: complex | None  # None for a line
    steepest: float = cmath.pi / 2  # the greatest angle at which an arc may leave a line
    bows: bool = False  # whether an edge between neighbours must bend away from the circle


@dataclass(frozen=True)
class Rim:
    """The outside of a circle, or one side of a line: where labels and groups go.

    A point of it has a distance along the spine and a height above it. The arrays follow the
    drawing's order, from the position `first`.
    """

    along: Floats
    claims: Floats  # how far each node and its label reach to either side
    labels: Points  # the extent of each label: along the spine + away from it * 1j
    radius: float = 0.0  # 0 for a line
    start: float = 0.0  # the angle at which the distance along a circle is 0
    sense: int = 1  # -1 for clockwise
    labels_keep_to_claims: bool = True  # each label keeps within its node's claim
    first: int = 0
    origin: complex = 0j  # of a line: where the distance along it is 0
    normal: complex = -1j  # of a line: the way out from it
    sector_halves: Floats | None = None  # in a chord diagram: half the length of each node

    @property
    def length(self) -> float:
        return cmath.tau * self.radius or float(np.ptp(self.along))

    def outward(self, along: float) -> complex:
        if self.radius:
            return cmath.rect(1, self.start + self.sense * along / self.radius)
        return self.normal

    def point(self, along: float, height: float) -> complex:
        if self.radius:
            return cmath.rect(self.radius + height, self.start + self.sense * along / self.radius)
        return self.origin + self.normal * complex(height, self.sense * along)

    def height(self, point: complex) -> float:
        if self.radius:
            return abs(point) - self.radius
        return ((point - self.origin) / self.normal).real

    def stretch(self, height: float) -> float:
        """How much longer than the spine the rim is at this height."""
        return 1 + height / self.radius if self.radius else 1

    def slack(self) -> Floats:
        """The unclaimed length after each node."""
        end = self.along[0] + cmath.tau * self.radius if self.radius else np.inf
        return np.diff(self.along, append=end) - self.claims - np.roll(self.claims, -1)

    def zoomed(self, factor: float) -> Rim:
        along, radius, origin = self.along * factor, self.radius * factor, self.origin * factor
        rim = replace(self, along=along, radius=radius, origin=origin)
        if self.sector_halves is None:
            return rim
        halves = self.sector_halves * factor
        return replace(rim, sector_halves=halves, claims=np.maximum(self.claims, halves))


@dataclass(frozen=True)
class Placement:
    """Where the nodes are. An edge that no spine lists is straight, or goes over the rim."""

    places: Points
    spines: list[PlacedSpine]
    outward: Points  # the unit vector from each node to the best side for its label
    labels_roam: bool = False  # labels may take any side
    labels_turn: bool = False  # labels run along `outward`; if they roam, only where that suits
    label_rows: Floats | None = None  # extra distance from node to label
    labels_curve: bool = False  # labels run along the circle
    rims: Sequence[Rim] = ()  # if there are any, the labels are on them, and so is the second page

    @property
    def labels_keep_to_claims(self) -> bool:
        return any(rim.labels_keep_to_claims for rim in self.rims)

    def zoomed(self, factor: float) -> Placement:
        spines = [
            spine if spine.center is None else replace(spine, center=spine.center * factor)
            for spine in self.spines
        ]
        rims = [rim.zoomed(factor) for rim in self.rims]
        return replace(self, places=self.places * factor, spines=spines, rims=rims)

    def mirrored(self) -> Placement:
        """Return the placement upside down, so that its circles run clockwise."""
        spines = [
            replace(
                spine, nodes=spine.nodes[::-1], center=spine.center and spine.center.conjugate()
            )
            for spine in self.spines
        ]
        rims = [replace(rim, start=-rim.start, sense=-rim.sense) for rim in self.rims]
        places, outward = self.places.conj(), self.outward.conj()
        return replace(self, places=places, spines=spines, outward=outward, rims=rims)


def gaps_after(keep_out: Floats) -> Floats:
    """Return the least distance from each node of a cyclic sequence to the next."""
    return SPACING * np.maximum(keep_out, np.roll(keep_out, -1))


def share_out(needs: list[float], total: float) -> list[float]:
    """Share out `total` as evenly as possible while giving each at least its need."""
    level = 0.0
    for left, need in zip(range(len(needs), 0, -1), sorted(needs, reverse=True), strict=True):
        if need * left <= total:
            level = total / left
            break
        total -= need
    return [max(need, level) for need in needs]
