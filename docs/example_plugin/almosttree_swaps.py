"""An example solver: swap two vertices and move an edge, wherever that does no harm."""

import random

from nx_almosttree.plugins import Context, Kernel, Solution, Solver, hookimpl


def solve(kernel: Kernel, context: Context) -> Solution:
    rng = random.Random(context.seed)
    order, pages = list(range(kernel.size)), [0] * len(kernel.edges)
    cost = kernel.cost(order, pages)
    for _ in range(200 * kernel.size):
        if cost == 0 or context.should_stop():
            break
        new_order, new_pages = order.copy(), pages.copy()
        i, j = rng.choices(range(kernel.size), k=2)
        new_order[i], new_order[j] = order[j], order[i]
        new_pages[rng.randrange(len(pages))] = rng.randrange(kernel.pages)
        if (new_cost := kernel.cost(new_order, new_pages)) <= cost:
            order, pages, cost = new_order, new_pages, new_cost
    return Solution(order, pages, lower_bound=0)


@hookimpl
def almosttree_solvers() -> dict[str, Solver]:
    return {"swaps": solve}
