"""Find a kernel again in the caller's graph, with routes in place of its edges."""

from __future__ import annotations

from collections import defaultdict
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.constraints import UNLISTED, Constraints
from nx_almosttree._core.problem import Kernel
from nx_almosttree._core.reduction.kernels import Blocks
from nx_almosttree._solvers.plane.smoothing import smooth_links

Link = tuple[int, int]  # two vertices, the lower first
_Neighbours = dict[int, dict[int, int]]

LINE_END = -1  # the vertex that only marks the end of the line


class Route(NamedTuple):
    """A path of the graph, and how much of each of its edges' weight it takes."""

    nodes: list[int]
    width: int

    def reversed(self) -> Route:
        return Route(self.nodes[::-1], self.width)


class Copy(NamedTuple):
    """The node of each vertex, and the routes of each link, which start at its lower vertex."""

    nodes: list[int]
    routes: dict[Link, list[Route]]
    twins: tuple[tuple[int, int], ...] = ()  # more nodes, each with the leaf that it stands for

    def contracted(self, vertex_of: list[int]) -> Copy:
        """Merge twin leaves. Each new vertex is numbered as the first of its old ones comes."""
        nodes: list[int] = []
        twins = []
        for node, vertex in zip(self.nodes, vertex_of, strict=True):
            if vertex == len(nodes):
                nodes.append(node)
            else:
                twins.append((node, vertex))
        routes: dict[Link, list[Route]] = defaultdict(list)
        for (u, v), own in self.routes.items():
            u, v = vertex_of[u], vertex_of[v]
            routes[min(u, v), max(u, v)] += own if u < v else map(Route.reversed, own)
        return Copy(nodes, dict(sorted(routes.items())), tuple(twins))

    @property
    def weights(self) -> dict[Link, int]:
        return {link: sum(route.width for route in routes) for link, routes in self.routes.items()}


def weights_of(kernel: Kernel) -> dict[Link, int]:
    return dict(zip(kernel.edges, kernel.weights.tolist(), strict=True))


def find_copies(
    graph: Kernel, occurrences: list[tuple[Kernel, list[int]]], constraints: Constraints | None
) -> list[Copy]:
    """Trace each occurrence. On two pages and free of constraints, it is smoothed as well."""
    copies = []
    for (kernel, nodes), neighbours in zip(
        occurrences, _edges_on_paths(graph, occurrences), strict=True
    ):
        if kernel.pages == 2 and kernel.constraints is None:
            branches = [node for node in nodes if len(neighbours[node]) > 2]
            copies.append(_smoothed(_traced(branches, neighbours)))
            continue
        copy = _traced(nodes, neighbours)
        if kernel.weights.max() > 1:
            copy = _traced(_moved_to_heavy_ends(copy, kernel, neighbours, constraints), neighbours)
        copies.append(copy)
    return copies


def _edges_on_paths(
    graph: Kernel, occurrences: list[tuple[Kernel, list[int]]]
) -> list[_Neighbours]:
    """The edges on the paths between an occurrence's nodes, without what hangs from them."""
    # Two constrained kernels may share an edge, and are then looked for in different batches.
    batches: dict[int, dict[int, list[int]]] = defaultdict(dict)
    batch_of: dict[frozenset[int], int] = {}
    for index, (kernel, nodes) in enumerate(occurrences):
        edges = kernel.edges if kernel.constraints else []
        ends = [frozenset((nodes[u], nodes[v])) for u, v in edges]
        taken = set(map(batch_of.get, ends))
        batch = next(batch for batch in count() if batch not in taken)
        batch_of.update(dict.fromkeys(ends, batch))
        batches[batch][index] = nodes
    found: dict[int, _Neighbours] = {}
    for members in batches.values():
        found.update(zip(members, _edges_by_apex(graph, list(members.values())), strict=True))
    return [found[index] for index in range(len(occurrences))]


def _edges_by_apex(graph: Kernel, occurrences: list[list[int]]) -> list[_Neighbours]:
    """With an apex joined to its nodes, an occurrence's edges share a block with that apex."""
    nodes = np.fromiter(chain.from_iterable(occurrences), np.int32)
    apexes = graph.size + np.repeat(range(len(occurrences)), list(map(len, occurrences)))
    is_real = nodes != LINE_END
    columns = (graph.tails, nodes[is_real]), (graph.heads, apexes[is_real])
    tails, heads = (np.concatenate(column).astype(np.int32) for column in columns)
    weights = np.append(graph.weights, np.ones(is_real.sum(), np.int32))
    blocks = Blocks(graph.size + len(occurrences), tails, heads, weights)
    heads = blocks.heads[blocks.edges]
    owner = np.repeat(np.maximum.reduceat(heads, blocks.start[:-1]), np.diff(blocks.start))
    is_kept = (owner >= graph.size) & (heads < graph.size)
    edges = blocks.edges[is_kept]
    rows = owner[is_kept] - graph.size, blocks.tails[edges], heads[is_kept], blocks.weights[edges]
    subgraphs: list[_Neighbours] = [defaultdict(dict) for _ in occurrences]
    for index, u, v, weight in zip(*(row.tolist() for row in rows), strict=True):
        subgraphs[index][u][v] = subgraphs[index][v][u] = weight
    return subgraphs


def _traced(nodes: list[int], neighbours: _Neighbours) -> Copy:
    """Follow each edge at a node along its path, to the next of the nodes. That is a route."""
    vertex = {node: i for i, node in enumerate(nodes)}
    routes: dict[Link, list[Route]] = {}
    for i, origin in enumerate(nodes):
        for first, lightest in neighbours[origin].items():
            route = [origin, first]
            while route[-1] not in vertex:
                one, other = neighbours[route[-1]].items()
                following, weight = other if one[0] == route[-2] else one
                route.append(following)
                lightest = min(lightest, weight)
            if i < (j := vertex[route[-1]]):
                routes.setdefault((i, j), []).append(Route(route, lightest))
    return Copy(nodes, dict(sorted(routes.items())))


def _moved_to_heavy_ends(
    copy: Copy, kernel: Kernel, neighbours: _Neighbours, constraints: Constraints | None
) -> list[int]:
    """A kernel vertex stands for a run of nodes, whose edges must not narrow a heavier link."""
    nodes, wanted = list(copy.nodes), weights_of(kernel)
    lightest: dict[int, int] = {}
    for link, weight in wanted.items():
        for end in link:
            lightest[end] = min(weight, lightest.get(end, weight))
    for link, width in copy.weights.items():
        if width >= wanted[link]:
            continue
        forward = copy.routes[link][0].nodes
        for end, route in zip(link, (forward, forward[::-1]), strict=True):
            old, new = route[0], route[-2]
            is_free = constraints is None or (
                constraints.rank[old] == UNLISTED
                and constraints.group_of[old] == constraints.group_of[new]
            )
            degree = len(neighbours[old])
            can_move = degree == 1 or (degree == 2 and lightest[end] <= width)
            if is_free and can_move and neighbours[new][route[-1]] >= wanted[link]:
                nodes[end] = new
                break
    return nodes


def _smoothed(copy: Copy) -> Copy:
    links: list[dict[int, list[Route]]] = [{} for _ in copy.nodes]
    for (u, v), routes in copy.routes.items():
        links[u][v], links[v][u] = routes, [route.reversed() for route in routes]
    number = {v: i for i, v in enumerate(smooth_links(links, _in_series))}
    return Copy(
        [copy.nodes[v] for v in number],
        {(number[u], number[v]): links[u][v] for u in number for v in sorted(links[u]) if u < v},
    )


def _in_series(firsts: list[Route], seconds: list[Route]) -> list[Route]:
    """Join routes end to end, until the lighter link's width is used up."""
    joined, waiting = [], seconds[::-1]
    for nodes, width in firsts:
        while width and waiting:
            second = waiting.pop()
            shared = min(width, second.width)
            joined.append(Route(nodes + second.nodes[1:], shared))
            width -= shared
            if shared < second.width:
                waiting.append(Route(second.nodes, second.width - shared))
    return joined
