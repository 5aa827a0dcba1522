"""Clusters and nested nodes, kept as one plain node attribute for each depth."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

import networkx as nx

from . import limits
from .builder import Builder

# The graph attribute that names those node attributes, as text so that any format can hold it.
_LEVELS = "cluster_attributes"


class Cluster(NamedTuple):
    label: str
    parent: Hashable | None


def cluster_attributes(G: nx.Graph) -> list[str]:
    """The node attributes that hold the file's clusters, outermost first."""
    levels = G.graph.get(_LEVELS)
    return levels.split() if isinstance(levels, str) else []


def forget_clusters(G: nx.Graph) -> None:
    for level in cluster_attributes(G):
        for attributes in G.nodes.values():
            attributes.pop(level, None)
    del G.graph[_LEVELS]


def keep_clusters(
    builder: Builder, clusters: Mapping[Hashable, Cluster], innermost: Mapping[Hashable, Hashable]
) -> None:
    """`innermost` has the smallest cluster of each node that is in one."""
    labels = _distinct_among_siblings(clusters)
    paths = {key: _path(key, clusters, labels) for key in set(innermost.values())}
    if not paths:
        return
    members = sum(len(paths[key]) for key in innermost.values())
    limits.check_count("members of clusters", members, limits.MAX_COPIES)
    taken = {name for attributes in builder.nodes.values() for name in attributes}
    depth = max(map(len, paths.values()))
    stem = "cluster"
    while taken.intersection(levels := [stem, *(f"{stem}_{i}" for i in range(2, depth + 1))]):
        stem = "subgraph" if stem == "cluster" else f"{stem}_"
    for node, key in innermost.items():
        builder.nodes[node].update(zip(levels, paths[key], strict=False))
    builder.graph[_LEVELS] = " ".join(levels)


def keep_nested_nodes(builder: Builder, parent_of: Mapping[Hashable, Hashable]) -> None:
    """A node that holds others is their cluster. It is also a node only if it has an edge."""
    if not parent_of:
        return
    clusters = {
        node: Cluster(str(builder.nodes.get(node, {}).get("label") or node), parent_of.get(node))
        for node in parent_of.values()
    }
    ends = {end for edge in builder.edges for end in edge[:2]}
    innermost = dict(parent_of)
    for node in clusters:
        if node in ends:
            innermost[node] = node
        else:
            builder.nodes.pop(node, None)
            innermost.pop(node, None)
    for node in clusters:
        _path(node, clusters, {})  # Nodes that hold each other would otherwise just vanish.
    keep_clusters(builder, clusters, innermost)


def _distinct_among_siblings(clusters: Mapping[Hashable, Cluster]) -> dict[Hashable, str]:
    labels = {}
    taken = set(clusters.values())
    copies: dict[Cluster, int] = {}
    for key, cluster in clusters.items():
        label = cluster.label
        while cluster in copies and (label, cluster.parent) in taken:
            copies[cluster] += 1
            label = f"{cluster.label} ({copies[cluster]})"
        copies.setdefault(cluster, 1)
        labels[key] = label
    return labels


def _path(
    key: Hashable | None, clusters: Mapping[Hashable, Cluster], labels: Mapping[Hashable, str]
) -> list[str]:
    path = []
    while key is not None:
        path.append(labels.get(key, ""))
        limits.check_depth(len(path))
        key = clusters[key].parent
    return path[::-1]
