"""Which of DOT's subgraphs are clusters, what they are called, and who is in them."""

import re
from collections.abc import Hashable
from dataclasses import dataclass

from ..builder import Builder
from ..clusters import Cluster, keep_clusters
from ..messages import quote
from ..source import Source

_OPENING = re.compile(r'(?i)\bsubgraph\s*+(?:"((?:[^"\\]++|\\.)*+)"|([^\s{]++))')


@dataclass
class Subgraph:
    name: str
    parent: int  # Its index in a list that starts with the whole graph.
    label: str  # Empty if it merely inherits one.
    says_cluster: bool
    nodes: list[str]


def keep_subgraphs(builder: Builder, subgraphs: list[Subgraph], source: Source) -> None:
    """A node that two clusters claim goes to the first, as in Graphviz's own pictures."""
    if len(subgraphs) < 2:
        return
    # Graphviz lists siblings in an order of its own.
    place: dict[str, int] = {}
    for opening in _OPENING.finditer(source.text):
        place.setdefault(opening[1] or opening[2], opening.start())
    children: list[list[int]] = [[] for _ in subgraphs]
    for index in sorted(range(1, len(subgraphs)), key=lambda i: place.get(subgraphs[i].name, 0)):
        children[subgraphs[index].parent].append(index)

    clusters: dict[Hashable, Cluster] = {}
    innermost: dict[Hashable, Hashable] = {}
    shared = []
    stack: list[tuple[int, int | None]] = [(0, None)]
    while stack:
        index, around = stack.pop()
        subgraph = subgraphs[index]
        if index and (subgraph.says_cluster or subgraph.name.lower().startswith("cluster")):
            clusters[index] = Cluster(subgraph.label or _short_name(subgraph.name), around)
            for node in subgraph.nodes:
                if innermost.get(node) == around:
                    innermost[node] = index
                else:
                    shared.append(node)
            around = index
        stack += [(child, around) for child in reversed(children[index])]
    if shared:
        source.note(f"has {quote(shared[0])} in two clusters, and the first one keeps it")
    keep_clusters(builder, clusters, innermost)


def _short_name(name: str) -> str:
    return re.sub(r"(?i)^cluster[_ -]*(?=[^\W\d_])", "", name) or "cluster"
