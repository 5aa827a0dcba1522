"""The symmetries that the insertion search need not search through."""

from __future__ import annotations

from collections import Counter
from math import lgamma
from typing import NamedTuple

from nx_almosttree._core.problem import Kernel, weighted_neighbours

FIXED = -1


class Symmetry(NamedTuple):
    root: list[int]  # some best circle has these vertices in this order
    twin_class: list[int]  # the same number for vertices that can trade places; FIXED in the root

    def log_of_circles(self) -> float:
        """The logarithm of the number of circles that are left, groups aside."""
        sizes = Counter(number for number in self.twin_class if number != FIXED).values()
        ways_to_trade = sum(lgamma(size + 1) for size in sizes)
        return lgamma(len(self.twin_class)) - lgamma(len(self.root)) - ways_to_trade


def symmetry_of(kernel: Kernel) -> Symmetry:
    """A given order is the root. Else any three vertices may be, or a whole class of twins."""
    classes = _twin_classes(kernel)
    if kernel.constraints is not None and len(kernel.constraints.sequence) >= 3:
        roots = [kernel.constraints.sequence.tolist()]
    else:
        [(largest, size)] = Counter(classes).most_common(1)
        twins = [v for v, number in enumerate(classes) if number == largest]
        roots = [_central_three(kernel), twins] if size >= 3 else [_central_three(kernel)]
    symmetries = []
    for root in roots:
        fixed = set(root)
        twin_class = [FIXED if v in fixed else number for v, number in enumerate(classes)]
        symmetries.append(Symmetry(root, twin_class))
    return min(symmetries, key=Symmetry.log_of_circles)


def _central_three(kernel: Kernel) -> list[int]:
    neighbours = weighted_neighbours(kernel)
    three: list[int] = []
    while len(three) < min(3, kernel.size):
        free = [v for v in range(kernel.size) if v not in three]
        links = {v: sum(u in neighbours[v] for u in three) for v in free}
        three.append(max(free, key=lambda v: (links[v] > 0, links[v] + len(neighbours[v]), v)))
    return three


def _twin_classes(kernel: Kernel) -> list[int]:
    """Twins have the same innermost group, and the same edges to all other vertices."""
    neighbours = weighted_neighbours(kernel)
    constraints = kernel.constraints
    group_of = [0] * kernel.size if constraints is None else constraints.group_of.tolist()
    apart = [(group_of[v], frozenset(weights.items())) for v, weights in enumerate(neighbours)]
    counts = Counter(apart)
    numbers: dict[object, int] = {}
    classes = []
    for v, weights in enumerate(neighbours):
        key: object = apart[v]
        if counts[apart[v]] == 1 and len(set(weights.values())) == 1:  # adjacent twins
            key = group_of[v], frozenset((v, *weights)), max(weights.values())
        classes.append(numbers.setdefault(key, v))
    return classes
