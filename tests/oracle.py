"""Brute force from the definitions, and small random graphs. Shares no code with the package."""

import itertools
import math
import random
from fractions import Fraction
from functools import cache

import networkx as nx
import numpy as np

OBJECTIVES = [(1, "crossings"), (1, "crossed_edges"), (2, "crossings"), (2, "crossed_edges")]


def crossing_pairs(order, edges, pages):
    """The pairs of edge indices that cross."""
    place = {node: i for i, node in enumerate(order)}
    spans = [sorted((place[edge[0]], place[edge[1]])) for edge in edges]
    return [
        (i, j)
        for (i, (a, b)), (j, (c, d)) in itertools.combinations(enumerate(spans), 2)
        if pages[i] == pages[j] and (a < c < b < d or c < a < d < b)
    ]


def checked(G, drawing):
    """Recount a drawing of G, and return the quantity that it minimises."""
    assert len(drawing.order) == len(G)
    assert set(drawing.order) == set(G)
    edges = list(G.edges)
    assert list(drawing.page_of) == edges
    pages = [drawing.page_of[edge] for edge in edges]
    assert set(pages) <= set(range(drawing.pages))
    pairs = crossing_pairs(drawing.order, edges, pages)
    assert drawing.crossings == len(pairs)
    assert drawing.crossed_edges == len(set(itertools.chain(*pairs)))
    value = getattr(drawing, drawing.minimize)
    assert 0 <= drawing.lower_bound <= value
    assert drawing.is_optimal == (drawing.lower_bound == value)
    return value


def obeys(line, groups=(), order=()):
    """Whether each set of nodes is one run of the line, and the listed nodes come in order."""
    place = {node: i for i, node in enumerate(line)}
    runs = [sorted(place[node] for node in group) for group in groups]
    listed = [place[node] for node in order]
    return all(run[-1] - run[0] < len(run) for run in runs) and listed == sorted(listed)


def optimum(G, pages, minimize, groups=(), order=()):
    """Try every allowed order and every page for every edge, parallel ones apart."""
    number = {node: i for i, node in enumerate(G)}
    edges = tuple((number[u], number[v]) for u, v in G.edges() if u != v)
    groups = tuple(tuple(map(number.get, group)) for group in groups)
    return _optima(len(G), edges, pages, groups, tuple(map(number.get, order)))[minimize]


def weighted_cost(pairs, weights, minimize):
    """Of these crossings. An edge of weight 0 is as good as absent."""
    if minimize == "crossings":
        return sum(weights[e] * weights[f] for e, f in pairs)
    crossed = {e for pair in pairs if weights[pair[0]] and weights[pair[1]] for e in pair}
    return sum(weights[e] for e in crossed)


def exact_weights(G):
    return [abs(Fraction(str(weight))) for *_, weight in G.edges(data="weight", default=1)]


def weighted_optimum(G, pages, minimize, groups=(), order=()):
    """As `optimum`, in exact fractions, with the attribute "weight"."""
    number = {node: i for i, node in enumerate(G)}
    edges = [(number[u], number[v]) for u, v in G.edges()]
    groups, order = [list(map(number.get, group)) for group in groups], list(map(number.get, order))
    common = math.lcm(*(weight.denominator for weight in exact_weights(G)))
    weights = [int(weight * common) for weight in exact_weights(G)]
    lines = np.argsort(_allowed_places(len(G), groups, order)).tolist() if len(G) > 3 else []
    costs = []
    for pairs in {tuple(crossing_pairs(line, edges, [0] * len(edges))) for line in lines}:
        involved = sorted(set(itertools.chain(*pairs)))
        for sides in itertools.product(range(pages), repeat=max(len(involved) - 1, 0)):
            page = dict(zip(involved, (0, *sides), strict=False))
            costs.append(
                weighted_cost([(e, f) for e, f in pairs if page[e] == page[f]], weights, minimize)
            )
    return Fraction(min(costs, default=0), common ** (2 if minimize == "crossings" else 1))


@cache
def _permutations(size):
    return np.array(list(itertools.permutations(range(size))), np.int8)


def _allowed_places(size, groups, order):
    """A row of places for each circle that can be cut into a line that obeys."""
    if not groups and not order:
        places = np.pad(_permutations(size - 1) + 1, ((0, 0), (1, 0)))
    else:
        places = _permutations(size)
        for group in groups:
            places = places[np.ptp(places[:, group], axis=1) < len(group)]
        for u, v in itertools.pairwise(order):
            places = places[places[:, u] < places[:, v]]
        places = (places - places[:, :1]) % size
        places = np.vstack((places, -places % size))
    return np.unique(places[places[:, 1] < places[:, 2]], axis=0)


@cache
def _optima(size, edges, pages, groups, order):
    if size < 4 or len(edges) < 2:
        return {"crossings": 0, "crossed_edges": 0}
    places = _allowed_places(size, groups, order)
    ends = places[:, np.array(edges)]
    a, b = ends.min(axis=2)[:, :, None], ends.max(axis=2)[:, :, None]
    c, d = a.transpose(0, 2, 1), b.transpose(0, 2, 1)
    conflicts = ((a < c) & (c < b) & (b < d)) | ((c < a) & (a < d) & (d < b))
    if pages == 1:
        return {
            "crossings": int(conflicts.sum(axis=(1, 2)).min()) // 2,
            "crossed_edges": int(conflicts.any(axis=2).sum(axis=1).min()),
        }
    crossings, crossed = [], []
    for conflict in conflicts[np.argsort(conflicts.sum(axis=(1, 2)))]:
        involved = conflict.any(axis=0)
        matrix = conflict[involved][:, involved].astype(np.float32)
        side = _assignments(len(matrix))
        met = side * (side @ matrix) + (1 - side) * ((1 - side) @ matrix)
        crossings.append(int(met.sum(axis=1).min()) // 2)
        crossed.append(int((met > 0).sum(axis=1).min()))
        if not crossings[-1]:
            break
    return {"crossings": min(crossings), "crossed_edges": min(crossed)}


@cache
def _assignments(count):
    return (np.arange(2 ** max(count - 1, 0))[:, None] >> np.arange(count) & 1).astype(np.float32)


def random_block(seed, size, edges, parallel=0):
    """A biconnected multigraph that is no cycle, with so many extra parallel edges."""
    rng = random.Random(seed)
    while True:
        G = nx.gnm_random_graph(size, edges, rng)
        if nx.is_biconnected(G):
            break
    G = nx.MultiGraph(G)
    G.add_edges_from(rng.choices(list(G.edges()), k=parallel))
    return G


def random_constraints(seed, nodes, grouped=True, listed=0):
    """Nested groups as lists, and an order of so many nodes that splits none of them."""
    rng = random.Random(seed)
    line = rng.sample(list(nodes), len(nodes))
    groups, waiting = [], [line] if grouped else []
    while waiting:
        run = waiting.pop()
        cuts = sorted(rng.sample(range(1, len(run)), rng.randint(1, min(3, len(run) - 1))))
        for start, stop in itertools.pairwise([0, *cuts, len(run)]):
            if rng.random() < (0.9 if run is line else 0.6):
                groups.append(run[start:stop])
                waiting += [run[start:stop]] if stop - start > 2 and rng.random() < 0.5 else []
    return groups, sorted(rng.sample(line, listed), key=line.index)


def nonplanar_block(seed, size, edges, parallel=0):
    for attempt in itertools.count():
        G = random_block(1000 * seed + attempt, size, edges, parallel)
        if not nx.is_planar(G):
            return G


def subdivided(G, edge, multiplicities):
    """Put a path with these multiplicities in place of an edge and its parallels."""
    G = nx.MultiGraph(G)
    u, v = edge
    G.remove_edges_from([(u, v)] * G.number_of_edges(u, v))
    path = [u, *(("inner", len(G) + i) for i in range(len(multiplicities) - 1)), v]
    for pair, count in zip(itertools.pairwise(path), multiplicities, strict=True):
        G.add_edges_from([pair] * count)
    return G


def goldner_harary():
    """A triangular bipyramid with a vertex in every face: planar, and not on two pages."""
    G = nx.complete_graph(5)
    G.remove_edge(3, 4)
    for apex in (3, 4):
        for pair in itertools.combinations(range(3), 2):
            vertex = len(G)
            G.add_edges_from((vertex, corner) for corner in (apex, *pair))
    return G
