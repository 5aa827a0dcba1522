"""One part of a certificate: equal copies of a small graph, and the proof of a bound for it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_almosttree import checker
from nx_almosttree._certificates.cases import Case, CaseSearch
from nx_almosttree._certificates.cycles import OddCycles
from nx_almosttree._certificates.dense import DenseRows, is_from_outside, labels_of
from nx_almosttree._certificates.routes import Copy, weights_of
from nx_almosttree._core.constraints import ROOT, Constraints
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel
from nx_almosttree._core.reduction.contraction import without_twin_leaves
from nx_almosttree._solvers.crossings.columns import Columns, MergedColumns
from nx_almosttree._solvers.crossings.frames import frames_of
from nx_almosttree._solvers.crossings.merged_separation import MergedRows
from nx_almosttree._solvers.crossings.merging import columns_for
from nx_almosttree._solvers.crossings.packing import Packing, empty_packing
from nx_almosttree._solvers.crossings.relaxation import Relaxation, tighten
from nx_almosttree._solvers.crossings.rows import (
    FROM_OUTSIDE,
    NO_FIXINGS,
    NO_ROWS,
    Contradiction,
    Longs,
    Rows,
)
from nx_almosttree._solvers.crossings.separation import ObstructionRows, Separation
from nx_almosttree._solvers.item_tree import ItemTree

Json = dict[str, Any]
SolverLp = tuple[Kernel, Relaxation]  # an LP of the solver's, and the graph that it is about


def graph_of(copy: Copy, kernel: Kernel) -> Kernel:
    rows = [(*link, weight) for link, weight in copy.weights.items()]
    tails, heads, weights = np.array(rows, np.int32).reshape(-1, 3).T.copy()
    size = len(copy.nodes)
    return replace(
        kernel, size=size, tails=tails, heads=heads, weights=weights, minimize="crossings"
    )


def steps_to_merge(graph: Kernel) -> int:
    """Those that the checker takes to merge the pairs. 0 if they cannot be merged."""
    if graph.constraints is None or graph.pages == 2:
        return 0
    return checker.steps_to_merge(len(graph.tails), graph.size + len(graph.constraints.parent))


class Merging(NamedTuple):
    """What a lemma needs to merge its pairs."""

    place: Ints  # of each node in the drawing, and last of the line's end
    clock: Clock


class Lemma:
    """The copies have at least ``search.root.bound`` crossings each."""

    def __init__(
        self,
        kernel: Kernel,
        copies: list[Copy],
        goal: int,
        solver_lps: Iterable[SolverLp],
        view: int = 0,
        merging: Merging | None = None,
    ) -> None:
        graph = graph_of(copies[0], kernel)
        if merging is not None:
            contracted = without_twin_leaves(graph)
            graph, vertex_of = contracted.kernel, contracted.vertex_of.tolist()
            copies = [copy.contracted(vertex_of) for copy in copies]
        self.copies, self.view = copies, view
        has_cycles = kernel.pages == 2 and kernel.constraints is not None
        usable = (
            lp
            for own, lp in solver_lps
            if own.size == graph.size and weights_of(own) == copies[0].weights and not has_cycles
            if merging is not None or not isinstance(lp.model, MergedColumns)
        )
        start = max(usable, key=lambda lp: lp.packing.total, default=None)
        if start is not None:
            self.model = start.model
        else:
            self.model = Columns(graph) if merging is None else columns_for(graph, merging.clock)
        self.graph = self.model.graph
        self.outside: OddCycles | DenseRows  # what the labels of rows from outside mean
        separation: Separation = ObstructionRows
        packings, rows = [empty_packing(self.model)], NO_ROWS
        may_split = kernel.minimize == "crossings"
        if has_cycles:
            self.outside = OddCycles(self.graph)
            separation = self.outside.separation
            may_split &= bool(kernel.constraints and kernel.constraints.fixes_the_order)
        else:
            self.outside = dense = DenseRows(self.model, copies)
            rows = dense.rows
            start = start and _with_labels_in(start, list(dense.parts))
            packings += [start.packing] if start else []
            packings += [dense.greedy_packing()] if dense.parts else []
        if self.is_merged and merging is not None and self.graph.constraints is not None:
            drawn = self.graph.constraints.arranged(np.argsort(merging.place[copies[0].nodes]))
            separation = partial(MergedRows, incumbent=drawn)
        root = Case(NO_FIXINGS, max(packings, key=lambda packing: packing.total), start, rows)
        step = partial(tighten, self.model, separation=separation)
        self.search = CaseSearch(self.model, step, root, goal, may_split)

    @property
    def is_merged(self) -> bool:
        return isinstance(self.model, MergedColumns)

    def steps_to_check(self) -> int:
        """For the rows. Those for merging were set aside when the lemma was made."""
        root = self.search.root
        return sum(int(self.steps_of_rows(leaf.packing).sum()) for leaf in root.leaves(root.bound))

    def steps_of_rows(self, packing: Packing) -> Longs:
        """No fewer than the checker counts: an origin is at least as long as the row's paths."""
        rows = packing.rows
        pairs, lengths = (np.diff(at).astype(np.int64) for at in (rows.start, rows.origin_start))
        steps_of_a_pair = 100 if isinstance(self.outside, OddCycles) else 15
        steps = np.where(is_from_outside(rows), steps_of_a_pair * pairs, lengths**2 // 2)
        if self.is_merged:  # the elimination can take as long as the paths would
            is_listed = (rows.is_odd == 1) | (rows.origins[rows.origin_start[:-1]] < FROM_OUTSIDE)
            steps = np.where(is_listed, pairs * (60 + pairs) + 30 * lengths, steps)
        return 300 + steps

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
        frames, own = [writer.frames[index] for index in writer.used_frames], self.graph.constraints
        if own is None or constraints is None or not (frames or self.is_merged):
            return part, bound
        groups = list(range(len(own.parent) - 1))
        if frames:
            part["frames"] = [
                {"groups": groups[:], "rings": list(frame.rings)}
                if frame.has_groups
                else {"groups": [], "rings": [ROOT]}
                for frame in frames
            ]
        if self.is_merged:
            part["merged"] = {"groups": groups, "sequence": own.sequence.tolist()}
        for copy, written in zip(self.copies, part["copies"], strict=True):
            written["groups"] = _outer_groups(own, copy, constraints)
        return part, bound


def _with_labels_in(relaxation: Relaxation, labels: list[int]) -> Relaxation:
    """Drop the solver's other rows from outside, which the checker would not know."""

    def are_known(rows: Rows) -> NDArray[np.bool_]:
        is_a_contradiction = (rows.is_odd == 1) & isinstance(relaxation.model, MergedColumns)
        return ~is_from_outside(rows) | np.isin(labels_of(rows), labels) | is_a_contradiction

    if (
        not is_from_outside(relaxation.rows).any()
        and not is_from_outside(relaxation.packing.rows).any()
    ):
        return relaxation
    packing, stay = relaxation.packing, are_known(relaxation.rows)
    rows, duals = packing.rows.select(own := are_known(packing.rows)), packing.duals[own]
    total = sum(map(int.__mul__, duals.tolist(), rows.demands.tolist()))
    total += relaxation.model.forced * packing.scale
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

    group_of = inner.group_of.tolist()
    for node, vertex in (*zip(copy.nodes, count()), *copy.twins):
        if (own := group_of[vertex]) != ROOT:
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

    @cached_property
    def item_starts(self) -> Ints:
        assert self.lemma.graph.constraints is not None
        return ItemTree.along(self.lemma.graph.constraints).start

    def proof(self, case: Case, bound: int) -> tuple[Json, int]:
        if case.packing.bound >= bound:
            return self.packing(case, bound, np.inf)
        (even, one), (odd, other) = (self.proof(below, bound) for below in case.cases)
        [ends] = self.ends_of([case.pair])
        return {"pair": [ends[:2], ends[2:]], "even": even, "odd": odd}, min(one, other)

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
            if row := self.row(weights[index], packing.rows, index):
                rows.append(row)
                total += gains[index]
        return {"scale": packing.scale, "rows": rows}, -(-total // packing.scale)

    def ends_of(self, columns: ArrayLike) -> list[list[int]]:
        """For each column, the four ends of a pair that stands for it."""
        pairs = (divmod(pair, len(self.edges)) for pair in self.lemma.model.pairs(columns).tolist())
        return [[*self.edges[e], *self.edges[f]] for e, f in pairs]

    def row(self, weight: int, rows: Rows, index: int) -> Json | None:
        origin = rows.origin(index)
        if isinstance(origin, Contradiction) or (self.lemma.is_merged and rows.is_odd[index]):
            pairs = self.ends_of(rows.columns[rows.start[index] : rows.start[index + 1]])
            if isinstance(origin, Contradiction) and origin.items:
                first_vertices = self.item_starts[origin.items].tolist()
                return {"weight": weight, "pairs": pairs, "round": first_vertices}
            return {"weight": weight, "pairs": pairs}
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
        if len(paths) + sum(map(len, paths)) > checker.LONGEST_ROW:
            return None
        row = {"weight": weight, "paths": paths}
        if origin.frame:
            row["frame"] = self.used_frames.setdefault(origin.frame, len(self.used_frames))
        return row
