"""Subdivisions of K5 and K3,3, from which separation in the plane sets out."""

from __future__ import annotations

import random
from functools import cached_property

import numpy as np

from nx_almosttree._core.graph import Ints
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.frames import Frame
from nx_almosttree._solvers.plane.planarity import Planarity

_EDGES_OF_A_FIRST_BALL = 60
_WORK_OF_AN_EDGE = 7000


class Subdivisions:
    """Each is sought in a small ball, so that its cost does not grow with the graph."""

    def __init__(self, graph: Kernel, frame: Frame) -> None:
        self.tails = np.concatenate((graph.tails, frame.tails))
        self.heads = np.concatenate((graph.heads, frame.heads))
        # Of two parallel edges the frame's is kept, as it costs nothing.
        ends = zip(self.tails.tolist(), self.heads.tolist(), strict=True)
        self.edges = {pair: e for e, pair in enumerate(ends)}
        self.seeds = graph.tails.tolist()
        self.credit = 0  # the work that may yet be done

    @cached_property
    def around(self) -> dict[int, list[tuple[int, int]]]:
        around: dict[int, list[tuple[int, int]]] = {}
        for (u, v), e in self.edges.items():
            around.setdefault(u, []).append((v, e))
            around.setdefault(v, []).append((u, e))
        return around

    def find(self, count: int, rng: random.Random) -> list[Ints]:
        """Return the edges of some, around a random vertex; none if its component is planar."""
        centre = rng.choice(self.seeds)
        reached, number, ball = [centre], {centre: 0}, []
        most_edges = _EDGES_OF_A_FIRST_BALL
        for done, v in enumerate(reached):
            for w, e in self.around[v]:
                if w not in number:
                    number[w] = len(reached)
                    reached.append(w)
                if number[w] > done:
                    ball.append((done, number[w], e))
            if len(ball) >= most_edges or done + 1 == len(reached):
                most_edges = 3 * len(ball) // 2
                tails, heads, edges = np.array(ball, np.int32).T
                test = Planarity(Kernel(len(reached), tails, heads, edges, 2, "crossings"))
                self.credit -= 1000 * len(ball)
                if not test.is_planar():
                    self.credit -= _WORK_OF_AN_EDGE * count * len(ball)
                    return [edges[kept] for kept in test.subdivisions(count, rng.getrandbits(60))]
        return []
