"""Random trees of groups, with edges between them and within them."""

import random
from collections import Counter
from itertools import chain, combinations, pairwise, permutations, product
from math import factorial, prod

import networkx as nx
import numpy as np


def random_tree(leaves, rng, most_children=2):
    """Nested groups, of which each is a run of ``leaves``."""
    groups, waiting = [], [list(leaves)]
    while waiting:
        if len(run := waiting.pop()) > 1:
            groups.append(run)
            count = min(len(run), rng.randint(2, most_children))
            cuts = [0, *sorted(rng.sample(range(1, len(run)), count - 1)), len(run)]
            waiting += [run[start:stop] for start, stop in pairwise(cuts)]
    return groups


def _line_count(groups, nodes):
    children = Counter(_parents(groups, nodes).values())
    return prod(map(factorial, children.values()))


def _parents(groups, nodes):
    """Of each node and each group, which goes by the set of its nodes. The root is None."""
    sets = sorted(set(map(frozenset, groups)), key=len)
    return {
        item: next(
            (other for other in sets if other > members or (other == members and item in other)),
            None,
        )
        for item, members in [*((node, {node}) for node in nodes), *((own, own) for own in sets)]
    }


def best_line_cost(G, groups, order):
    """The fewest crossings on one page, over every order of the children of every group."""
    parents = _parents(groups, G)

    def lines(group):
        if not isinstance(group, frozenset | None):
            return [[group]]
        children = [lines(item) for item, parent in parents.items() if parent == group]
        return [list(chain(*runs)) for own in permutations(children) for runs in product(*own)]

    place = np.argsort(lines(None), axis=1).T
    place = place[:, (np.diff(place[order], axis=0) > 0).all(axis=0)]
    costs = np.zeros(place.shape[1], int)
    for (a, b), (c, d) in combinations(G.edges(), 2):
        if len({a, b, c, d}) == 4:
            low, high = np.minimum(place[a], place[b]), np.maximum(place[a], place[b])
            costs += ((low < place[c]) & (place[c] < high)) != (
                (low < place[d]) & (place[d] < high)
            )
    return int(costs.min())


def small_hierarchy(seed):
    """A multigraph on 0, 1, ..., its groups, and an order that lies within none of them.

    It allows few enough lines for `best_line_cost`.
    """
    rng = random.Random(seed)
    while True:
        size = rng.randint(7, 14)
        line = rng.sample(range(size), size)
        cuts = [0, *sorted(rng.sample(range(2, size - 1), rng.choice([1, 1, 1, 2, 3]))), size]
        sides = [line[start:stop] for start, stop in pairwise(cuts)]
        groups = [group for side in sides for group in random_tree(side, rng, rng.randint(2, 6))]
        groups = [group for group in groups if rng.random() < 0.9]
        if groups and _line_count(groups, line) <= 12_000:
            break
    order = rng.choice([[], [], sorted(rng.sample(line, 5), key=line.index), [*sides[0], line[-1]]])
    if any({*order} <= {*group} for group in groups):
        order = []
    G = nx.empty_graph(size, nx.MultiGraph)
    share_within = rng.choice([0, 0, 0.3, 1])
    for _ in range(rng.randint(size, 2 * size)):
        one, other = rng.sample(sides, 2)
        ends = rng.sample(line, 2) if rng.random() < share_within else map(rng.choice, (one, other))
        G.add_edges_from([tuple(ends)] * rng.choice([1, 1, 1, 1, 2, 3]))
    return G, groups, order


def planted(seed, leaves, most_children=2, sides=2, strays=0, lists_a_side=False):
    """Trees whose leaves are joined with no crossing on the planted line, and some stray edges.

    Return the graph, with its nodes shuffled, the groups, the order and that line.
    """
    rng = random.Random(seed)
    runs = [[(side, i) for i in range(leaves)] for side in range(sides)]
    line = [node for run in runs for node in run]
    G = nx.MultiGraph()
    G.add_nodes_from(rng.sample(line, len(line)))
    reach = leaves if sides == 2 else leaves // 2
    for one, other in pairwise(runs if sides == 2 else runs + runs[:1]):
        G.add_edges_from(zip(one[::-1][:reach], other, strict=False))
    G.add_edges_from(rng.sample(line, 2) for _ in range(strays))
    groups = [group for run in runs for group in random_tree(run, rng, most_children)]
    return G, groups, runs[0] * lists_a_side, line
