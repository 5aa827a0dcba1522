"""Load the plugins, once and when first needed, and ask them for solvers and graphs."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib.metadata import entry_points
from itertools import chain
from typing import NamedTuple

import networkx as nx
import pluggy

from nx_almosttree import _solvers, plugins
from nx_almosttree._core.context import Trait, traits_of
from nx_almosttree._core.reduction.blocks import read_adjacency

_GROUP = "nx_almosttree"


class AttributedGraph(NamedTuple):
    """A graph of any kind, once indexed, with edge attributes of our own."""

    graph: plugins.IndexedGraph
    edge_attributes: Mapping[str, Sequence[object]]


@cache
def _manager() -> pluggy.PluginManager:
    manager = pluggy.PluginManager(_GROUP)
    manager.add_hookspecs(plugins)
    manager.register(_solvers)
    for entry in entry_points(group=_GROUP):
        # Not load_setuptools_entrypoints: there, one broken plugin takes all the others with it.
        try:
            manager.register(entry.load(), f"{entry.name} ({entry.value})")
        except Exception as error:
            message = f"the nx_almosttree plugin {entry.name!r} did not load: {error!r}"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
    return manager


@cache
def solvers() -> dict[str, plugins.Solver]:
    found: dict[str, plugins.Solver] = {}
    # pluggy calls the latest plugin first. Reversed, ours come first and keep their names.
    for offer in reversed(_manager().hook.almosttree_solvers()):
        for name, solver in offer.items():
            if found.setdefault(name, solver) is not solver:
                message = f"a plugin's solver is ignored, because the name {name!r} is taken"
                warnings.warn(message, RuntimeWarning, stacklevel=2)
    return found


def find_solver(name: str, is_constrained: bool) -> plugins.Solver:
    if not isinstance(name, str) or name not in solvers():
        raise ValueError(f"solver must be one of {', '.join(map(repr, solvers()))}, got {name!r}")
    if is_constrained and not _obeys_constraints(name):
        able = ", ".join(map(repr, filter(_obeys_constraints, solvers())))
        raise ValueError(
            f"solver {name!r} cannot keep groups together or follow a given order; use {able}"
        )
    return solvers()[name]


def _obeys_constraints(name: str) -> bool:
    return Trait.OBEYS_CONSTRAINTS in traits_of(solvers()[name])


def index_graph(graph: object) -> plugins.IndexedGraph:
    if isinstance(graph, nx.Graph):
        return _index_networkx(graph)
    if isinstance(graph, plugins.IndexedGraph):  # as the command reads a large table
        return graph
    if isinstance(graph, AttributedGraph):
        return graph.graph
    indexed: plugins.IndexedGraph | None = _manager().hook.almosttree_index_graph(graph=graph)
    if indexed is None:
        raise TypeError(
            "expected a networkx Graph, DiGraph, MultiGraph or MultiDiGraph, or an igraph.Graph, "
            f"got {type(graph).__name__}"
        )
    return indexed


def node_attributes(graph: object) -> Mapping[str, Sequence[object]]:
    """By name, a value for each node, in the order of `index_graph`. None where it has none."""
    if not isinstance(graph, nx.Graph):
        return _manager().hook.almosttree_node_attributes(graph=graph) or {}
    return _AttributeColumns([data for _, data in graph.nodes(data=True)])


def edge_attributes(graph: object) -> Mapping[str, Sequence[object]]:
    """By name, a value for each edge, in the order of `index_graph`. None where it has none."""
    if isinstance(graph, AttributedGraph):
        return graph.edge_attributes
    if not isinstance(graph, nx.Graph):
        return _manager().hook.almosttree_edge_attributes(graph=graph) or {}
    return _AttributeColumns([edge[2] for edge in graph.edges(data=True)])


def graph_attributes(graph: object) -> Mapping[str, object]:
    if not isinstance(graph, nx.Graph):
        return _manager().hook.almosttree_graph_attributes(graph=graph) or {}
    return graph.graph


class _AttributeColumns(Mapping[str, Sequence[object]]):
    """Made on demand, as a graph may have thousands of attributes and we need one."""

    def __init__(self, rows: list[Mapping[str, object]]) -> None:
        self._rows = rows

    def __getitem__(self, name: str) -> Sequence[object]:
        if name not in self:
            raise KeyError(name)
        return [row.get(name) for row in self._rows]

    def __contains__(self, name: object) -> bool:
        return any(name in row for row in self._rows)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(chain.from_iterable(self._rows)))

    def __len__(self) -> int:
        return sum(1 for _ in self)


def _index_networkx(graph: nx.Graph) -> plugins.IndexedGraph:
    nodes = tuple(graph)
    directed, multigraph = graph.is_directed(), graph.is_multigraph()
    tails, heads, keys = read_adjacency(nodes, graph.adjacency(), directed, multigraph)
    names = None
    if multigraph:
        name = nodes.__getitem__
        names = list(zip(map(name, tails.tolist()), map(name, heads.tolist()), keys, strict=True))
    return plugins.IndexedGraph(nodes, tails, heads, names, directed)
