"""The networkx backend ``almosttree``, and the only use of networkx's private dispatch API."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import networkx as nx

Function = TypeVar("Function", bound=Callable[..., Any])

_NAME = "almosttree"


class BackendGraph:
    """A networkx graph, by reference. A snapshot of a view would go stale with its parent."""

    __networkx_backend__ = _NAME

    def __init__(self, graph: nx.Graph) -> None:
        self.graph = graph


class Backend:
    """What networkx loads. `dispatchable` adds the algorithms."""

    @staticmethod
    def convert_from_nx(graph: nx.Graph, **unused: Any) -> BackendGraph:
        return BackendGraph(graph)

    @staticmethod
    def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
        return result.graph if isinstance(result, BackendGraph) else result


def _unwrap(graph: Any) -> Any:
    if not isinstance(graph, BackendGraph):
        return graph
    # networkx has just cached the wrapper on the graph, where it would be pickled and warned about.
    cache = getattr(graph.graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop(_NAME, None)
    if cache.get("backends") == {}:
        del cache["backends"]
    return graph.graph


def dispatchable(function: Function) -> Function:
    """Declare a function to networkx, and implement it in our backend."""

    def in_backend(G: Any, *args: Any, **kwargs: Any) -> Any:
        return function(_unwrap(G), *args, **kwargs)

    # Pickles find a function by module and name, and a dispatchable by networkx's registry.
    function.__module__ = "nx_almosttree"
    # If a later networkx has a function of this name, it keeps the name.
    taken = function.__name__ in nx.utils.backends._registered_algorithms
    name = f"almosttree_{function.__name__}" if taken else function.__name__
    setattr(Backend, name, staticmethod(in_backend))
    dispatched: Function = nx._dispatchable(function, name=name, edge_attrs="weight")
    return dispatched
