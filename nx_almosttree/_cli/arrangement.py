"""From --group-by, --tree, --sort-by and --order to the ``groups`` and ``order`` of one graph."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import networkx as nx

from nx_almosttree._missing import is_missing
from nx_almosttree._readers.clusters import cluster_attributes
from nx_almosttree._readers.messages import as_flags, quote
from nx_almosttree._readers.tables.cell_values import near_twins, spells_missing

from .request import Request
from .sort_keys import rank_values
from .terminal import note

if TYPE_CHECKING:
    from nx_almosttree._core.constraints import Constraints

Groups = list[str] | list[list[Hashable]] | None


@dataclass
class Arrangement:
    groups: Groups = None
    order: list[Hashable] | None = None
    group_by: list[str] | None = None  # the attributes that are among the groups
    sorted_as: dict[str, str] = field(default_factory=dict)  # by attribute, such as "numbers"
    tied: int = 0  # how many nodes keep the file's order for want of a difference


def label_of(G: nx.Graph, node: Hashable) -> str:
    return str(G.nodes[node].get("label", node))


def group_attributes(G: nx.Graph, request: Request) -> list[str] | None:
    """The attributes to group by. The name of the file's clusters stands for all their levels."""
    levels = cluster_attributes(G)
    names: list[str] = []
    for name in request.group_by or []:
        names += levels if [name] == levels[:1] else [name]
    return list(dict.fromkeys(names)) or None


def groups_of(G: nx.Graph, request: Request, tree_groups: list[list[Hashable]]) -> Groups:
    """Attributes give their groups names. Beside a tree, they can only be collections too."""
    attributes = group_attributes(G, request)
    if not tree_groups:
        return attributes
    by_attributes = constraints_of(G, attributes, None)
    members = defaultdict(list)
    for vertex, node in enumerate(G):
        for group in _groups_around(vertex, by_attributes):
            members[group].append(node)
    groups = [*members.values(), *tree_groups]
    try:
        constraints_of(G, groups, None)
    except ValueError as error:
        sources = "--tree and --group-by" if attributes else "two trees with the same leaves"
        raise ValueError(f"{sources} disagree: {error}") from None
    return groups


def constraints_of(G: nx.Graph, groups: Groups, order: list[Hashable] | None) -> Constraints | None:
    from nx_almosttree._core.groups import read_constraints
    from nx_almosttree._registry import node_attributes

    try:
        labelled = read_constraints(list(G), lambda: node_attributes(G), groups, order)
    except TypeError as error:  # An attribute holds lists.
        raise ValueError(str(error)) from None
    return labelled.constraints if labelled else None


def arrange(
    file: str,
    G: nx.Graph,
    request: Request,
    listed: list[Hashable] | None,
    tree_groups: list[list[Hashable]],
) -> Arrangement:
    """Raises ValueError if the graph cannot obey, so that no cluster is troubled with it."""
    groups = groups_of(G, request, tree_groups)
    arrangement = Arrangement(groups, listed, group_attributes(G, request))
    if not groups and (levels := cluster_attributes(G)):
        note(file, f"has clusters; --group-by {levels[0]} keeps each of them together")
    for name in arrangement.group_by or []:
        _note_suspect_groups(file, G, name)
    if not (groups or listed or request.sort_by):
        return arrangement
    constraints = constraints_of(G, groups, listed)
    if request.sort_by:
        keys = _sort_keys(file, G, request.sort_by, arrangement.sorted_as)
        vertices, arrangement.tied = _sorted_within(keys, constraints)
        nodes = list(G)
        arrangement.order = [nodes[vertex] for vertex in vertices]
    return arrangement


def _note_suspect_groups(file: str, G: nx.Graph, name: str) -> None:
    """A word for no value makes a false group, and two spellings split a true one."""
    values = list(dict.fromkeys(v for _, v in G.nodes(data=name) if isinstance(v, str)))
    for word in filter(spells_missing, filter(None, values)):
        advice = f"if it stands for none, use {as_flags({'missing': word})}"
        note(file, f"took {quote(word)} under {quote(name)} for a group; {advice}")
    if twins := near_twins(values):
        note(file, f"kept the groups {' and '.join(map(quote, twins))} apart, though spelled alike")


def _sort_keys(
    file: str, G: nx.Graph, names: list[str], kinds: dict[str, str]
) -> dict[int, tuple[int, ...]]:
    """A key for each vertex that has the first attribute. Lacking a later one, it goes last."""
    ranks = []
    for name in names:
        texts = _texts(G, name)
        try:
            ranking = rank_values([text for text in dict.fromkeys(texts) if text])
        except ValueError as error:
            raise ValueError(f"cannot sort by {quote(name)}: {error}") from None
        if ranking.remark:
            note(file, f"{quote(name)} is sorted as text, since {ranking.remark}")
        kinds[name] = ranking.kind
        ranks.append([ranking.rank.get(text, len(G)) for text in texts])
    return {v: key for v, key in enumerate(zip(*ranks, strict=True)) if key[0] < len(G)}


def _texts(G: nx.Graph, name: str) -> list[str]:
    from nx_almosttree._registry import node_attributes

    if name == "label":
        return [label_of(G, node).strip() for node in G]
    columns = node_attributes(G)
    values = columns.get(name, [])
    texts = ["" if is_missing(value) else str(value).strip() for value in values]
    if len(G) and not any(texts):
        known = ", ".join(map(quote, sorted({*map(str, columns), "label"} - {name})[:40]))
        raise ValueError(f"no node has the attribute {quote(name)} to sort by; they have {known}")
    return texts


def _sorted_within(
    keys: dict[int, tuple[int, ...]], groups: Constraints | None
) -> tuple[list[int], int]:
    """Sort the vertices within their groups, and each group by its first vertex.

    Where the keys of a group are all equal, one vertex is enough to place it, and the others stay
    free. Returns the vertices, and how many of them tie with another of their group.
    """
    vertices = sorted(keys, key=keys.__getitem__)
    paths = {vertex: _groups_around(vertex, groups) for vertex in vertices}
    first: dict[int, int] = {}
    keys_within = defaultdict(set)
    for place, vertex in enumerate(vertices):
        for group in paths[vertex]:
            first.setdefault(group, place)
            keys_within[group].add(keys[vertex])
    places = {
        vertex: [*(first[group] for group in paths[vertex]), place]
        for place, vertex in enumerate(vertices)
        if all(len(keys_within[group]) > 1 or first[group] == place for group in paths[vertex])
    }
    ties = Counter((keys[vertex], *paths[vertex]) for vertex in places)
    return sorted(places, key=places.__getitem__), sum(size for size in ties.values() if size > 1)


def _groups_around(vertex: int, groups: Constraints | None) -> list[int]:
    """Outermost first."""
    path: list[int] = []
    group = groups and int(groups.group_of[vertex])
    while groups and group:
        path.append(group)
        group = int(groups.parent[group])
    return path[::-1]
