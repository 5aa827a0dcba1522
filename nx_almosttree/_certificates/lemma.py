"""One part of a certificate: equal copies of a small graph, and the proof of a bound for it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_almosttree._certificates.cases import Case, CaseSearch, Tighten
from nx_almosttree._certificates.cycles import OddCycles
from nx_almosttree._certificates.dense import DenseRows, is_from_outside, labels_of
from nx_almosttree._certificates.routes import Copy, weights_of
from nx_almosttree._core.constraints import ROOT, Constraints
from nx_almosttree._core.problem import Kernel
from nx_almosttree._solvers.crossings.frames import frames_of
from nx_almosttree._solvers.crossings.packing import Packing, empty_packing
from nx_almosttree._solvers.crossings.relaxation import Relaxation, tighten
from nx_almosttree._solvers.crossings.rows import NO_FIXINGS, NO_ROWS, Longs, Obstruction, Rows
from nx_almosttree.checker import LONGEST_ROW

Json = dict[str, Any]
SolverLp = tuple[Kernel, Relaxation]  # an LP of the solver's, and the graph that it is about


def graph_of(copy: Copy, kernel: Kernel) -> Kernel:
    rows = [(*link, weight) for link, weight in copy.weights.items()]
    tails, heads, weights = np.array(rows, np.int32).reshape(-1, 3).T.copy()
    size = len(copy.nodes)
    return replace(
        kernel, size=size, tails=tails, heads=heads, weights=weights, minimize="crossings"
    )


class Lemma:
    """The copies have at least ``search.root.bound`` crossings each."""

    def __init__(
        self,
        kernel: Kernel,
        copies: list[Copy],
        goal: int,
        solver_lps: Iterable[SolverLp],
        view: int = 0,
    ) -> None:
        self.copies, self.view = copies, view
        weights = copies[0].weights
        self.graph, start = max(
            (found for found in solver_lps if weights_of(found[0]) == weights),
            key=lambda found: found[1].packing.total,
            default=(graph_of(copies[0], kernel), None),
        )
        self.outside: OddCycles | DenseRows  # what the labels of rows from outside mean
        step: Tighten
        may_split = kernel.minimize == "crossings"
        if kernel.pages == 2 and kernel.constraints is not None:
            self.outside, start = OddCycles(self.graph), None
            step = partial(tighten, self.graph, separation=self.outside.separation)
            may_split &= kernel.constraints.fixes_the_order
            packings, rows = [empty_packing(self.graph)], NO_ROWS
        else:
            self.outside = dense = DenseRows(self.graph, copies)
            rows = dense.rows
            start = start and _with_labels_in(start, list(dense.parts))
            step = partial(tighten, self.graph)
            packings = [start.packing] if start else [empty_packing(self.graph)]
            packings += [dense.greedy_packing()] if dense.parts else []
        root = Case(NO_FIXINGS, max(packings, key=lambda packing: packing.total), start, rows)
        self.search = CaseSearch(self.graph, step, root, goal, may_split)

    def steps_to_check(self) -> int:
        root = self.search.root
        return sum(int(self.steps_of_rows(leaf.packing).sum()) for leaf in root.leaves(root.bound))

    def steps_of_rows(self, packing: Packing) -> Longs:
        """No fewer than the checker counts: an origin is at least as long as the row's paths."""
        rows = packing.rows
        pairs, lengths = (np.diff(at).astype(np.int64) for at in (rows.start, rows.origin_start))
        steps_of_a_pair = 100 if isinstance(self.outside, OddCycles) else 15
        return 300 + np.where(is_from_outside(rows), steps_of_a_pair * pairs, lengths**2 // 2)

    def written(
        self, share: float, constraints: Constraints | None, write_copy: Callable[[Copy], Json]
    ) -> tuple[Json, int]:
        """Return the part and its bound, with only this share of the steps to check it."""
        writer, root = _Writer(self), self.search.root
        if share < 1:
            proof, bound = writer.packing(root, root.packing.bound, share * self.steps_to_check())
        else:
            proof, bound = writer.proof(root, root.bound)
        part: Json = {"copies": list(map(write_copy, self.copies)), "proof": proof}
        if self.view:
            part["view"] = self.view
        if frames := [writer.frames[index] for index in writer.used_frames]:
            assert constraints is not None
            assert self.graph.constraints is not None
            groups = list(range(len(self.graph.constraints.parent) - 1))
            part["frames"] = [
                {"groups": groups[:], "rings": list(frame.rings)}
                if frame.has_groups
                else {"groups": [], "rings": [ROOT]}
                for frame in frames
            ]
            for copy, written in zip(self.copies, part["copies"], strict=True):
                written["groups"] = _outer_groups(self.graph.constraints, copy, constraints)
        return part, bound


def _with_labels_in(relaxation: Relaxation, labels: list[int]) -> Relaxation:
    """Drop the solver's other rows from outside, which the checker would not know."""

    def are_known(rows: Rows) -> NDArray[np.bool_]:
        return ~is_from_outside(rows) | np.isin(labels_of(rows), labels)

    if (
        not is_from_outside(relaxation.rows).any()
        and not is_from_outside(relaxation.packing.rows).any()
    ):
        return relaxation
    packing, stay = relaxation.packing, are_known(relaxation.rows)
    rows, duals = packing.rows.select(own := are_known(packing.rows)), packing.duals[own]
    total = sum(map(int.__mul__, duals.tolist(), rows.demands.tolist()))
    return relaxation._replace(
        packing=Packing(rows, duals, packing.scale, total),
        rows=relaxation.rows.select(stay),
        duals=relaxation.duals[stay],
        idle=relaxation.idle[stay],
    )


def _outer_groups(inner: Constraints, copy: Copy, constraints: Constraints) -> list[int]:
    """For each of the kernel's groups, the least one of the caller's that holds it, from 0."""
    own_parent = inner.parent.tolist()
    outer: dict[int, int] = {}

    def include(own: int, group: int) -> None:
        other = outer.setdefault(own, group)
        while other != group:  # a parent has the lower number
            other, group = min(other, group), int(constraints.parent[max(other, group)])
        outer[own] = group

    for own, node in zip(inner.group_of.tolist(), copy.nodes, strict=True):
        if own != ROOT:
            include(own, int(constraints.group_of[node]))
    for own in range(len(own_parent) - 1, ROOT, -1):
        include(own_parent[own], outer[own])
    return [outer[own] - 1 for own in range(1, len(own_parent))]


class _Writer:
    def __init__(self, lemma: Lemma) -> None:
        self.lemma, self.edges = lemma, lemma.graph.edges
        self.frames = frames_of(lemma.graph)
        self.used_frames: dict[int, int] = {}
        # From either end of an edge, this gives the other.
        own = (lemma.graph.tails ^ lemma.graph.heads).tolist()
        self.across = [own + (frame.tails ^ frame.heads).tolist() for frame in self.frames]

    def proof(self, case: Case, bound: int) -> tuple[Json, int]:
        if case.packing.bound >= bound:
            return self.packing(case, bound, np.inf)
        (even, one), (odd, other) = (self.proof(below, bound) for below in case.cases)
        pair = [list(self.edges[e]) for e in divmod(case.pair, len(self.edges))]
        return {"pair": pair, "even": even, "odd": odd}, min(one, other)

    def packing(self, case: Case, bound: int, most_steps: float) -> tuple[Json, int]:
        """Take the rows that give most for their length, until they reach the bound."""
        packing = case.packing
        steps, weights = self.lemma.steps_of_rows(packing), packing.duals.tolist()
        gains = list(map(int.__mul__, weights, packing.rows.demands.tolist()))
        total, rows = packing.total - sum(gains), []
        ranked = np.argsort(steps / np.maximum(np.array(gains, float), 1), kind="stable")
        for index in ranked[np.cumsum(steps[ranked]) <= most_steps].tolist():
            if total > (bound - 1) * packing.scale:
                break
            if row := self.row(weights[index], packing.rows.origin(index)):
                rows.append(row)
                total += gains[index]
        return {"scale": packing.scale, "rows": rows}, -(-total // packing.scale)

    def row(self, weight: int, origin: Obstruction | int) -> Json | None:
        if isinstance(origin, int):
            outside = self.lemma.outside
            if isinstance(outside, DenseRows):
                return {"weight": weight, "paths": list(map(list, outside.parts[origin].edges()))}
            cycle = outside.found[origin]
            return {"weight": weight, "cycle": [list(self.edges[e]) for e in cycle]}
        across, paths = self.across[origin.frame], []
        for (start, _), edges in origin.paths.items():
            vertex = origin.nodes[start]
            paths.append([vertex] + [vertex := vertex ^ across[e] for e in edges])
        if len(paths) + sum(map(len, paths)) > LONGEST_ROW:
            return None
        row = {"weight": weight, "paths": paths}
        if origin.frame:
            row["frame"] = self.used_frames.setdefault(origin.frame, len(self.used_frames))
        return row
