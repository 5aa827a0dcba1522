"""A caller's graph as integer arrays: all that the core knows of networkx or igraph."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]


def buckets(keys: NDArray[np.integer], count: int) -> list[Ints]:
    """For each key from 0 to ``count - 1``, the indices that have it, rising."""
    ranked = np.argsort(keys, kind="stable").astype(np.int32)
    return np.split(ranked, np.searchsorted(keys[ranked], np.arange(1, count)))[:count]


class EdgeArrays(Protocol):
    @property
    def tails(self) -> Ints: ...

    @property
    def heads(self) -> Ints: ...


class WeightedEdges(EdgeArrays, Protocol):
    @property
    def weights(self) -> Ints: ...


@dataclass(frozen=True, eq=False)
class IndexedGraph:
    """A graph whose edge ``i`` joins ``nodes[tails[i]]`` to ``nodes[heads[i]]``.

    Parameters
    ----------
    nodes : sequence
        The names that appear in a drawing's ``order``.
    tails, heads : sequence of int
        The two ends of every edge. Loops and parallel edges are allowed.
    edge_names : sequence, optional
        The keys of a drawing's ``page_of``. By default, pairs of nodes.
    directed : bool
        No count depends on it. If false, ``page_of`` also finds ``(u, v)`` as ``(v, u)``.
    """

    nodes: Sequence[Hashable]
    tails: Ints
    heads: Ints
    edge_names: Sequence[Hashable] | None = None
    directed: bool = False

    def __post_init__(self) -> None:
        # The compiled code trusts these arrays, so they are checked here, once.
        for field in ("tails", "heads"):
            ends = np.ascontiguousarray(getattr(self, field))
            if ends.ndim != 1 or (
                ends.size
                and not (
                    ends.dtype.kind in "iu" and 0 <= ends.min() <= ends.max() < len(self.nodes)
                )
            ):
                raise ValueError(f"{field} must be a flat sequence of indices into nodes")
            object.__setattr__(self, field, ends.astype(np.int32, copy=False))
        sizes = {len(self.tails), len(self.heads)}
        if self.edge_names is not None:
            sizes.add(len(self.edge_names))
        if len(sizes) > 1:
            raise ValueError("tails, heads and edge_names must have the same length")

    def edge_name(self, index: int) -> Hashable:
        """Return the caller's name for one edge."""
        if self.edge_names is not None:
            return self.edge_names[index]
        return self.nodes[self.tails[index]], self.nodes[self.heads[index]]

    def edges(self) -> Iterator[Hashable]:
        """Iterate over the caller's names for all edges."""
        if self.edge_names is not None:
            return iter(self.edge_names)
        name = self.nodes.__getitem__
        return zip(map(name, self.tails.tolist()), map(name, self.heads.tolist()), strict=True)
