"""What is left of a kernel when only its drawings in the plane matter.

Every two-page drawing is a drawing in the plane. There a path can do all its crossing on its
lightest edge, and parallel edges can run side by side, so both shrink to one edge at no cost.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from nx_almosttree._core.problem import Kernel, weighted_neighbours

# What joins two vertices: a weight, or a list of routes. Parallel ones add up with ``+``.
Link = TypeVar("Link", int, list[Any])


def smooth_links(
    links: list[dict[int, Link]], in_series: Callable[[Link, Link], Link]
) -> list[int]:
    """Take out each vertex with two neighbours, and join those. Return the vertices that are left.

    ``links[u][v]`` leads from u to v. The dicts are changed in place.
    """
    waiting = list(range(len(links)))
    while waiting:
        middle = waiting.pop()
        if len(links[middle]) != 2:
            continue
        one, other = links[middle]
        for u, v in (one, other), (other, one):
            joined = in_series(links[u].pop(middle), links[middle][v])
            links[u][v] = links[u][v] + joined if v in links[u] else joined
        links[middle].clear()
        waiting += one, other
    return [v for v, own in enumerate(links) if own]


def smooth(kernel: Kernel) -> Kernel | None:
    """Return the graph of minimum degree 3 that is left, or None if it is a single edge."""
    return smooth_with_vertices(kernel)[0]


def smooth_with_vertices(kernel: Kernel) -> tuple[Kernel | None, list[int]]:
    """Also say which of the kernel's vertices it has."""
    neighbours = weighted_neighbours(kernel)
    left = smooth_links(neighbours, min)
    if len(left) < 3:
        return None, left
    number = {v: i for i, v in enumerate(left)}
    rows = [(number[u], number[v], w) for u in left for v, w in neighbours[u].items() if u < v]
    tails, heads, weights = np.array(rows, np.int32).T
    return Kernel(len(left), tails, heads, weights, kernel.pages, kernel.minimize), left
