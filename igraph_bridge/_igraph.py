"""Importing igraph, which is an extra, and reading its attribute tables."""

from __future__ import annotations

from typing import Any, NamedTuple


class WithLooks(NamedTuple):
    """A graph to draw with its names and colours. `nxa.to_graphviz` labels a bare one by index."""

    graph: Any


def import_igraph() -> Any:
    try:
        import igraph
    except ImportError as error:
        message = "igraph_bridge needs python-igraph: pip install 'nx-almosttree[igraph]'"
        raise ImportError(message) from error
    return igraph


def require_graph(g: object) -> None:
    if not isinstance(g, import_igraph().Graph):
        kind = f"{type(g).__module__.partition('.')[0]}.{type(g).__name__}"
        raise TypeError(f"expected an igraph.Graph, got {kind.removeprefix('builtins.')}")


def rows(sequence: Any) -> list[dict[str, Any]]:
    """Return the attributes of each vertex or edge, without None, igraph's word for unset."""
    found: list[dict[str, Any]] = [{} for _ in range(len(sequence))]
    for key in sequence.attributes():
        for row, value in zip(found, sequence[key], strict=True):
            if value is not None:
                row[key] = value
    return found


def graph_attributes(g: Any) -> dict[str, Any]:
    return {key: g[key] for key in g.attributes()}
