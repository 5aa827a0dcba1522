"""How close a graph is to a tree, and what is left of it for a solver."""

from __future__ import annotations

from typing import Any, NamedTuple

import networkx as nx

from nx_almosttree._core.options import check_objective
from nx_almosttree._core.problem import Minimize
from nx_almosttree._core.reduction.blocks import measure_core
from nx_almosttree._core.reduction.kernels import Blocks, Reduction
from nx_almosttree._registry import index_graph


class AlmostTreeStats(NamedTuple):
    """How close a graph is to a tree, as in Table 1 of Bannister, Eppstein and Simons.

    Attributes
    ----------
    nodes, edges : int
    cyclomatic_number : int
        The edges beyond a spanning forest.
    k : int
        The largest cyclomatic number of a biconnected component. This decides how hard a proof is.
    core_nodes, core_edges : int
        The size of the 2-core, which is left when all trees are pruned.
    """

    nodes: int
    edges: int
    cyclomatic_number: int
    k: int
    core_nodes: int
    core_edges: int


AlmostTreeStats.__module__ = "nx_almosttree"  # the name that pickles store


def almost_tree_stats(G: Any) -> AlmostTreeStats:
    """Measure how close `G` is to a tree, in linear time.

    Parameters
    ----------
    G : graph
        Every edge that it lists counts: a loop is a cycle, and so are two parallel edges.

    Returns
    -------
    AlmostTreeStats

    Examples
    --------
    >>> nxa.almost_tree_stats(nx.lollipop_graph(4, 3))
    AlmostTreeStats(nodes=7, edges=9, cyclomatic_number=3, k=3, core_nodes=4, core_edges=6)
    """
    graph = index_graph(G)
    cycles = Blocks.of(graph).cyclomatic_numbers()
    loops = int((graph.tails == graph.heads).sum())
    return AlmostTreeStats(
        len(graph.nodes),
        len(graph.tails),
        int(cycles.sum()) + loops,
        int(cycles.max(initial=min(loops, 1))),
        *measure_core(len(graph.nodes), graph),
    )


def kernelize(G: Any, pages: int = 1, *, minimize: Minimize = "crossings") -> nx.Graph:
    """Return a graph with the same optimum as `G`, whose size depends only on `G`'s cycles.

    Loops, bridges and blocks that are cycles are dropped, and paths of degree-2 nodes are
    shortened. For cyclomatic number k, a simple graph's kernel has at most 5k nodes and 6k edges
    on one page. On two pages it has at most 6k³ of each for crossings, and 6k² for crossed edges.

    Parameters
    ----------
    G : graph
    pages : 1 or 2, default 1
    minimize : "crossings" or "crossed_edges", default "crossings"

    Returns
    -------
    networkx.Graph
        Its nodes are nodes of `G`. It is a `MultiGraph` if parallel edges are left.

    Examples
    --------
    >>> G = nx.cycle_graph(1000)
    >>> nx.add_path(G, [0, "middle", 500])
    >>> kernel = nxa.kernelize(G)
    >>> len(kernel), nxa.one_page_crossing_number(kernel)
    (5, 1)
    """
    check_objective(pages, minimize)
    graph = index_graph(G)
    reduction = Reduction(graph, pages, minimize)
    parallel = any(kernel.weights.max() > 1 for kernel in reduction.kernels)
    result = nx.MultiGraph() if parallel else nx.Graph()
    for kernel, vertices in reduction.occurrences():
        names = [graph.nodes[vertex] for vertex in vertices]
        for (u, v), weight in zip(kernel.edges, kernel.weights.tolist(), strict=True):
            result.add_edges_from([(names[u], names[v])] * weight)
    return result
