"""Local search under groups, in which many groups swap and mirror their contents together.

Annealing moves one segment at a time. Where the edges run between two hierarchies, hardly any such
move gains: groups of both must turn at once. So here `MaxCutMove` takes turns with short annealing
runs, which mend the detail, choose the pages and heed the true objective.
"""

from __future__ import annotations

import random

import numpy as np

from nx_almosttree._core.constraints import Constraints
from nx_almosttree._core.counting import count_crossings
from nx_almosttree._core.graph import Ints
from nx_almosttree._core.parallel import Clock
from nx_almosttree._core.problem import Kernel, KernelDrawing, recount
from nx_almosttree._solvers.item_tree import ItemTree
from nx_almosttree._solvers.search.cooling import cool, cooling_for
from nx_almosttree._solvers.search.greedy_pages import greedy_pages
from nx_almosttree._solvers.search.max_cut import MaxCutMove

_PAIRS_BETWEEN_POLLS = 1_000_000
_WORK_BETWEEN_POLLS = 10_000_000
_LEAST_WORK_TO_CUT_AN_EDGE = 1_500
_WORK_OF_A_STEP = 400_000  # beside the compiled loops
_MOST_WARMTH = 0.4
_PULL, _BARYCENTRE_STEPS = 0.7, 70
_MOST_STEPS_TO_UNFOLD = 5000


def work_of_a_move(kernel: Kernel) -> int:
    """About the least that `swap_groups` needs."""
    edges = len(kernel.tails)
    return edges * (4 * kernel.size + 4 * edges + _LEAST_WORK_TO_CUT_AN_EDGE)


def swap_groups(
    kernel: Kernel, start: KernelDrawing, target: int, work: int, seed: int, clock: Clock
) -> KernelDrawing:
    """Descend from the start, and then from new starts. Return the best drawing."""
    rng = random.Random(seed)
    best, current, is_new = start, start, True
    while work > 0 and best.cost > target and not clock.is_up():
        moved, spent = _move(kernel, current, is_new, rng, clock)
        warmth = rng.uniform(0, _MOST_WARMTH)
        cooling = cooling_for(kernel, best.cost).from_warmth(warmth)._replace(far_rarity=2)
        effort = target, spent, rng.getrandbits(60), clock
        found = cool(kernel, moved, cooling, *effort).best()
        work -= 2 * spent + _WORK_OF_A_STEP
        if found.cost <= best.cost:
            best = recount(kernel, found.order, found.pages)
        if found.cost < current.cost:
            current, is_new = found, False
        else:
            current, is_new = _barycentric_start(kernel, _BARYCENTRE_STEPS, rng, clock), True
    return best


def unfold(kernel: Kernel, seed: int, clock: Clock) -> KernelDrawing:
    """A start for a long, thin graph, which annealing and a few steps leave folded."""
    rng = random.Random(seed)
    start = _barycentric_start(kernel, min(kernel.size, _MOST_STEPS_TO_UNFOLD), rng, clock)
    return _move(kernel, start, True, rng, clock)[0]


def _barycentric_start(
    kernel: Kernel, steps: int, rng: random.Random, clock: Clock
) -> KernelDrawing:
    """Pull random positions towards the mean of their neighbours, and sort each group by them.

    A hub then lies among its neighbours, wherever those are. No move of one segment does that.
    """
    assert kernel.constraints is not None
    ends, others = np.append(kernel.tails, kernel.heads), np.append(kernel.heads, kernel.tails)
    weights = np.tile(kernel.weights.astype(float), 2)
    pull = _PULL * weights / np.bincount(ends, weights)[ends]
    position = np.random.default_rng(rng.getrandbits(60)).random(kernel.size)
    # Inertia makes a long run do the work of a much longer one.
    inertia, speed = max(0.0, 1 - _BARYCENTRE_STEPS / steps), np.zeros(kernel.size)
    for _ in range(steps):
        if clock.is_up():
            break
        force = np.bincount(ends, pull * (position[others] - position[ends]), kernel.size)
        speed = inertia * speed + force
        position += speed
    line = kernel.constraints.arranged(np.argsort(position))
    return recount(kernel, line, greedy_pages(kernel, line) if kernel.pages == 2 else None)


def _move(
    kernel: Kernel, start: KernelDrawing, is_new: bool, rng: random.Random, clock: Clock
) -> tuple[KernelDrawing, int]:
    """Return the drawing after one move, and the work that it took."""
    constraints, edges = kernel.constraints, len(kernel.tails)
    assert constraints is not None
    line = constraints.straightened(start.order)
    assert line is not None
    pages = start.pages
    generator = np.random.default_rng(rng.getrandbits(60))
    prices = kernel.weights.astype(float)
    if kernel.minimize == "crossed_edges":
        # The fewer crossings an edge has, the more it is worth to take one away or to add none.
        met = count_crossings(kernel.tails, kernel.heads, np.ones_like(pages), line, pages)[1]
        prices *= generator.exponential(1, edges) / (met + 1)
    keys = _gap_keys(constraints, line, generator)
    move = MaxCutMove(kernel, line, pages, prices, keys, rng.getrandbits(60))
    step = 1 + _PAIRS_BETWEEN_POLLS // edges
    for first in range(0, edges, step):
        if clock.is_up():
            return start, move.work
        move.take_edges(first, min(first + step, edges))
    work = max(move.work // 2, _LEAST_WORK_TO_CUT_AN_EDGE * edges)
    for left in range(work, 0, -_WORK_BETWEEN_POLLS):
        if left == work or not clock.is_up():
            move.search(min(left, _WORK_BETWEEN_POLLS), is_new and left == work)
    return recount(kernel, move.line(), pages), move.work


def _gap_keys(constraints: Constraints, line: Ints, generator: np.random.Generator) -> Ints:
    """Rank the gaps, those of outer groups first, and those of one group at random.

    Gap g lies before place g. The outermost item that starts there is a child of the gap's group,
    and a parent has a lower number than its child.
    """
    tree = ItemTree.along(constraints, line)
    group = np.full(len(line), len(tree.parent))
    np.minimum.at(group, tree.start, tree.parent)
    return np.argsort(np.lexsort((generator.random(len(line)), group))).astype(np.int32)
