"""Nested groups as the tree that they form, beyond the labels, with its root outermost."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from nx_almosttree._core.drawing import GroupRun

from ..styles.placement import Floats, Rim
from ..styles.spacing import magnification
from .ink import Ink, Shape, straight
from .marks import EDGE_WIDTH
from .rim_shapes import along_rim

_GAP = 3.0  # between a label and its twig
_WIDEST_STEP = 12.0  # from one level to the next
_USUAL_DEPTH = 110.0  # of a whole tree, or else this share of its line, or of its circle's radius:
_SHARE_OF_LINE, _SHARE_OF_RADIUS = 0.22, 0.5


class _Fork(NamedTuple):
    """A leaf or a group, where its stem starts."""

    along: float
    level: int  # 0 for a leaf, and else one more than the highest of its children
    start: int
    stop: int


def dendrogram(
    tree: Sequence[GroupRun], rim: Rim, label_ends: Floats, color: str
) -> tuple[list[Ink], float]:
    """Return the branches, and the height at which they end. Labels end at the given heights."""
    forks, roots = _forks(tree, rim)
    levels = max(fork.level for fork, _ in forks)
    zoom = magnification(rim.length)
    most = max(_USUAL_DEPTH, _SHARE_OF_RADIUS * rim.radius or _SHARE_OF_LINE * rim.length)
    step = min(_WIDEST_STEP * zoom * max(1, 4 / levels), most / levels)
    base, tips = float(label_ends.max()) + _GAP, (label_ends + _GAP).tolist()

    def foot(fork: _Fork) -> complex:
        return rim.point(fork.along, base + step * fork.level if fork.level else tips[fork.start])

    lines = []
    for fork, children in forks:
        first, last, height = children[0], children[-1], base + step * fork.level
        # The outer two stems and the bar are one curve, so that its corners are sharp.
        bracket = [foot(first), *straight(foot(first), rim.point(first.along, height))]
        bracket += along_rim(rim, first.along, last.along, height)
        lines.append(bracket + straight(bracket[-1], foot(last)))
        lines += [_stem(foot(child), rim.point(child.along, height)) for child in children[1:-1]]
    stub = _WIDEST_STEP * zoom / 2
    lines += [_stem(foot(root), foot(root) + stub * rim.outward(root.along)) for root in roots]
    branches: list[Ink] = [Shape("curve", line, stroke=color, width=EDGE_WIDTH) for line in lines]
    return branches, base + step * levels + stub


def _stem(start: complex, end: complex) -> list[complex]:
    return [start, *straight(start, end)]


def _forks(
    tree: Sequence[GroupRun], rim: Rim
) -> tuple[list[tuple[_Fork, list[_Fork]]], list[_Fork]]:
    """Return each group with its children, and the outermost groups. There is no recursion."""
    # At each position, the largest fork so far that starts there.
    tops = [_Fork(along, 0, i, i + 1) for i, along in enumerate(rim.along.tolist())]
    forks = []
    for run in reversed(tree):  # the deepest first
        children = [tops[run.start]]
        while children[-1].stop < run.stop:
            children.append(tops[children[-1].stop])
        middle = (children[0].along + children[-1].along) / 2
        level = 1 + max(child.level for child in children)
        tops[run.start] = _Fork(middle, level, run.start, run.stop)
        forks.append((tops[run.start], children))
    return forks, [tops[run.start] for run in tree if run.depth == 0]
