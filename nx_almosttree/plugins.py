"""The hooks and types for plugins: new solvers, and new kinds of graph. See docs/plugins.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import pluggy

from nx_almosttree._core.context import Context, Solver
from nx_almosttree._core.graph import IndexedGraph
from nx_almosttree._core.problem import Kernel, Solution

__all__ = ["Context", "IndexedGraph", "Kernel", "Solution", "Solver", "hookimpl"]

hookimpl = pluggy.HookimplMarker("nx_almosttree")
_hookspec = pluggy.HookspecMarker("nx_almosttree")


@_hookspec
def almosttree_solvers() -> dict[str, Solver] | None:
    """Return solvers by name. A solver is a function ``(Kernel, Context) -> Solution``."""


@_hookspec(firstresult=True)
def almosttree_index_graph(graph: object) -> IndexedGraph | None:
    """Return the graph as integer arrays, or None if it is not of a kind that the plugin knows."""


@_hookspec(firstresult=True)
def almosttree_node_attributes(graph: object) -> Mapping[str, Sequence[object]] | None:
    """Return by name a value for each node, in the indexed graph's order. None stands for unset."""


@_hookspec(firstresult=True)
def almosttree_edge_attributes(graph: object) -> Mapping[str, Sequence[object]] | None:
    """Return by name a value for each edge, in the indexed graph's order. None stands for unset."""


@_hookspec(firstresult=True)
def almosttree_graph_attributes(graph: object) -> Mapping[str, object] | None:
    """Return the attributes of the graph as a whole, such as the ``label`` of its picture."""
