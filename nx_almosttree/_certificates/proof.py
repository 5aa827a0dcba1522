"""All parts of a certificate together, written out within the time that is left to check them."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial
from itertools import pairwise

import numpy as np

from nx_almosttree import checker
from nx_almosttree._certificates.lemma import Json, Lemma
from nx_almosttree._certificates.naming import plain_names
from nx_almosttree._certificates.routes import LINE_END, Copy
from nx_almosttree._core.drawing import weights_of
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.pipeline import Findings
from nx_almosttree._core.problem import Kernel
from nx_almosttree._core.weights import Weights

# Steps as the checker counts them. These cover the writing too.
_STEPS_IN_A_SECOND = 6_000_000
_STEPS_ALWAYS_AFFORDABLE = 2_000_000
_SHARE_OF_STEPS_FOR_ROWS = 0.6
_SHARE_OF_STEPS_FOR_MERGING = 0.9  # of those
_SHARE_OF_STEPS_FOR_VIEWS = 0.1
_STEPS_OF_A_NODE_OR_EDGE = 20  # in each view


def _steps_to_read(graph: Kernel) -> int:
    return _STEPS_OF_A_NODE_OR_EDGE * (graph.size + len(graph.tails))


def seconds_to_check(steps: int) -> float:
    return steps / _STEPS_IN_A_SECOND


def _implied(crossings: int, kernel: Kernel) -> int:
    if kernel.minimize == "crossings" or not crossings:
        return crossings
    return (math.isqrt(8 * crossings - 7) + 3) // 2


class Proof:
    def __init__(self, whole: Kernel, closed: list[int] | None = None) -> None:
        self.whole, self.closed = whole, closed
        self.lemmas: list[Lemma] = []
        self.counted: list[tuple[Copy, int]] = []  # with their crossings in the given order
        self.steps_set_aside = 0

    def affordable_steps(self, clock: Clock) -> float:
        steps = clock.seconds_left() * _STEPS_IN_A_SECOND - _steps_to_read(self.whole)
        most = checker.MOST_STEPS * _SHARE_OF_STEPS_FOR_ROWS
        return min(max(steps, _STEPS_ALWAYS_AFFORDABLE), most) - self.steps_set_aside

    def sets_aside(self, steps: int, clock: Clock) -> bool:
        """Keep these steps for merging a lemma's pairs, if there are any and the time allows."""
        is_affordable = 0 < steps <= _SHARE_OF_STEPS_FOR_MERGING * self.affordable_steps(clock)
        self.steps_set_aside += steps * is_affordable
        return is_affordable

    @property
    def bound(self) -> int:
        return self.total([lemma.search.root.bound for lemma in self.lemmas])

    def total(self, bounds: list[int]) -> int:
        copies = [len(lemma.copies) for lemma in self.lemmas]
        parts = [*zip(copies, bounds, strict=True), *((1, bound) for _, bound in self.counted)]
        return sum(count * _implied(bound, self.whole) for count, bound in parts)

    def drop_weak_views(self) -> None:
        """The checker reads the whole graph once for each view, and has only so many steps."""
        worth: Counter[int] = Counter()
        for lemma in self.lemmas:
            worth[lemma.view] += len(lemma.copies) * lemma.search.root.bound
        most = int(checker.MOST_STEPS * _SHARE_OF_STEPS_FOR_VIEWS) // _steps_to_read(self.whole)
        kept = dict(worth.most_common(max(most, 1)))
        self.lemmas = [lemma for lemma in self.lemmas if lemma.view in kept]

    def drop_copies_on_raised_edges(self, found: Findings) -> None:
        """The solver raised the lightest edges to one unit. To the checker they have none."""
        weights, graph = _weights_to_write(found), found.graph
        if weights is None or not found.rounding.raised:
            return
        ends = zip(graph.tails.tolist(), graph.heads.tolist(), weights.numerators, strict=True)
        raised = {frozenset((u, v)) for u, v, weight in ends if 0 < weight < found.rounding.unit}

        def is_sound(copy: Copy) -> bool:
            routes = (route.nodes for own in copy.routes.values() for route in own)
            return raised.isdisjoint(frozenset(step) for way in routes for step in pairwise(way))

        for lemma in self.lemmas:
            lemma.copies = list(filter(is_sound, lemma.copies))
        self.lemmas = [lemma for lemma in self.lemmas if lemma.copies]
        self.counted = [(copy, bound) for copy, bound in self.counted if is_sound(copy)]

    def written(self, found: Findings, clock: Clock) -> Json:
        """If there is no time to check all rows, the longest proofs lose their weakest ones."""
        steps = max(self.affordable_steps(clock), 0)
        self.lemmas.sort(key=Lemma.steps_to_check)
        has_widths = _weights_to_write(found) is not None
        write_copy = partial(_written_copy, self.whole.size, has_widths)
        parts, bounds = [], []
        for lemma in self.lemmas:
            needed = max(lemma.steps_to_check(), 1)
            granted = min(needed, steps if lemma is self.lemmas[-1] else steps / 2)
            steps -= granted
            part, bound = lemma.written(granted / needed, found.constraints, write_copy)
            parts += [part] if bound else []
            bounds.append(bound)
        parts += [{"copies": [write_copy(copy)]} for copy, _ in self.counted]
        closed = {"closed": self.closed} if self.closed else {}
        proved = self.total(bounds) * found.rounding.scale
        claim = proved.numerator if proved.denominator == 1 else str(proved)
        uses_format_2 = any(
            "merged" in part or any("twins" in copy for copy in part["copies"]) for part in parts
        )
        version = {"format": 2} if uses_format_2 else {}
        return {**version, "lower_bound": claim, **closed, "parts": parts}


def _written_copy(line_end: int, has_widths: bool, copy: Copy) -> Json:
    """Format 1 has no widths. There a route runs on parallel edges, and is listed for each."""
    routes = [route for own in copy.routes.values() for route in own]
    written: Json = {"nodes": [line_end if node == LINE_END else node for node in copy.nodes]}
    if copy.twins:
        written["twins"] = list(map(list, copy.twins))
    if not has_widths:
        return written | {"routes": [nodes[:] for nodes, width in routes for _ in range(width)]}
    return written | {
        "routes": [route.nodes for route in routes],
        "widths": [route.width for route in routes],
    }


def _weights_to_write(found: Findings) -> Weights | None:
    """None if every edge weighs 1, which format 1 can say."""
    weights = weights_of(found.drawing)
    is_plain = weights is None or {weights.denominator, *weights.numerators} == {1}
    return None if is_plain else weights


def statement_of(found: Findings) -> Json:
    graph, constraints, (order, pages) = found.graph, found.constraints, found.placement
    statement: Json = {
        "format": 1,
        "pages": found.drawing.pages,
        "minimize": found.drawing.minimize,
        "lower_bound": 0,
        "nodes": plain_names(graph.nodes),
        "edges": np.column_stack((graph.tails, graph.heads)).tolist(),
    }
    if (weights := _weights_to_write(found)) is not None:
        statement |= {
            "format": 2,
            "weights": list(weights.numerators),
            "denominator": weights.denominator,
            "unit": found.rounding.unit,
        }
    if constraints is not None and constraints.has_groups:
        statement["groups"] = constraints.members()
    if constraints is not None and len(constraints.sequence):
        statement["sequence"] = constraints.sequence.tolist()
    return statement | {"order": order.tolist(), "page_of": pages.tolist()}
