"""From the caller's ``groups=`` and ``order=`` to `Constraints`, or to an error that says why."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from networkx.classes.reportviews import NodeDataView

from nx_almosttree._core.constraints import ROOT, UNLISTED, Constraints, places
from nx_almosttree._core.graph import Ints
from nx_almosttree._missing import is_missing

Groups = str | Mapping[Any, Hashable] | Iterable[str] | Iterable[Iterable[Hashable]] | None
# By name, the value of each node. Called only if the groups name an attribute.
ReadAttributes = Callable[[], Mapping[str, Sequence[object]]]

_MOST_TO_NAME = 8
_FORMS = (
    "groups must be a node attribute, a list of nested attributes, a mapping from node to label, "
    "or collections of nodes"
)


class LabelledConstraints(NamedTuple):
    """The caller's constraints, and the label of each group. A collection has none."""

    constraints: Constraints
    labels: list[Hashable]


def read_constraints(
    nodes: Sequence[Hashable],
    attributes: ReadAttributes,
    groups: Groups,
    order: Iterable[Hashable] | None,
) -> LabelledConstraints | None:
    """Return None if there are no constraints."""
    if groups is None and order is None:
        return None
    tree = _GroupTree(nodes)
    if groups is not None:
        tree.read(groups, attributes)
    rank = np.full(len(nodes), UNLISTED, np.int32)
    if order is not None:
        if isinstance(order, str | bytes | set | frozenset) or not isinstance(order, Iterable):
            raise TypeError(f"order must be a sequence of nodes, got {type(order).__name__}")
        listed = tree.indices(order, "order")
        rank[listed] = np.arange(len(listed))
    constraints = Constraints(tree.group_of, np.array(tree.parent, np.int32), rank)
    if not constraints.has_groups and not len(constraints.sequence):
        return None
    tree.check_that_no_group_is_split(constraints)
    return LabelledConstraints(constraints, tree.labels)


class _GroupTree:
    def __init__(self, nodes: Sequence[Hashable]) -> None:
        self.nodes = nodes
        self.index = dict(zip(nodes, range(len(nodes)), strict=True))
        self.group_of = np.full(len(nodes), ROOT, np.int32)
        self.parent = [-1]
        self.labels: list[Hashable] = [None]

    def read(self, groups: Any, attributes: ReadAttributes) -> None:
        if isinstance(groups, NodeDataView):  # its pairs would pass for collections of nodes
            groups = dict(groups)
        if hasattr(groups, "items"):  # a pandas Series is no Mapping
            return self.split_by_mapping(groups.items())
        if not isinstance(groups, Iterable):
            raise TypeError(f"{_FORMS}, got {type(groups).__name__}")
        items = [groups] if isinstance(groups, str) else list(groups)
        if items and all(isinstance(item, str) for item in items):
            if isinstance(groups, AbstractSet) and len(items) > 1:
                raise TypeError("nested attributes need an order, outermost first, so not a set")
            return self.split_by_attributes(items, attributes())
        for item in items:
            if isinstance(item, str | bytes) or not isinstance(item, Iterable):
                raise TypeError(
                    f"{_FORMS}, but it holds {item!r}. If it has a label for each node, pass "
                    "dict(zip(nodes, labels))"
                )
        return self.nest([self.indices(item, "a group") for item in items])

    def indices(self, nodes: Iterable[Hashable], where: str) -> Ints:
        found: dict[int, None] = {}
        unknown, repeated = [], []
        for node in nodes:
            try:
                index = self.index.get(node)
            except TypeError:  # it cannot be hashed
                index = None
            if index is None:
                unknown.append(node)
            elif index in found:
                repeated.append(node)
            else:
                found[index] = None
        if unknown:
            raise ValueError(f"{where} lists nodes that are not in the graph: {_some(unknown)}")
        if repeated:
            raise ValueError(f"{where} lists nodes more than once: {_some(repeated)}")
        return np.fromiter(found, np.int32, len(found))

    def split_by_mapping(self, items: Iterable[tuple[Hashable, object]]) -> None:
        pairs = list(items)
        labels: list[object] = [None] * len(self.nodes)
        indices = self.indices((node for node, _ in pairs), "groups, a mapping from node to label,")
        for index, (_, label) in zip(indices.tolist(), pairs, strict=True):
            labels[index] = label
        self.split(labels)

    def split_by_attributes(
        self, names: list[str], attributes: Mapping[str, Sequence[object]]
    ) -> None:
        for name in names if len(self.nodes) else []:
            if name not in attributes:
                known = _some(sorted(attributes, key=str), most=40)
                hint = f"they have {known}" if attributes else "the nodes have no attributes"
                raise ValueError(f"no node has the attribute {name!r} to group by; {hint}")
            self.split(attributes[name])

    def split(self, labels: Sequence[object]) -> None:
        """Split each group by label. The same label in two groups makes two subgroups."""
        number: dict[tuple[int, object], int] = {}
        group_of = self.group_of.tolist()
        for vertex, key in enumerate(zip(group_of, labels, strict=True)):
            try:
                group = number.get(key)
            except TypeError:
                raise TypeError(
                    f"a group's label must be hashable, but node {self.nodes[vertex]!r} has "
                    f"{key[1]!r}"
                ) from None
            if group is None:
                group = number[key] = key[0] if is_missing(key[1]) else self.add(*key)
            group_of[vertex] = group
        self.group_of = np.array(group_of, np.int32)

    def add(self, parent: int, label: Any) -> int:
        self.parent.append(parent)
        self.labels.append(label)
        return len(self.parent) - 1

    def nest(self, collections: list[Ints]) -> None:
        """Largest first, so each must lie within one group, and in none of that group's own."""
        members_of = {ROOT: np.zeros(0, np.int32)}
        for members in sorted(filter(len, collections), key=len, reverse=True):
            groups = self.group_of[members]
            latest = int(groups.max())
            if groups.min() != latest:
                raise ValueError(
                    f"groups must be disjoint or nested, but {{{self.name(members_of[latest])}}} "
                    f"and {{{self.name(members)}}} overlap: both have "
                    f"{self.name(members[groups == latest])}, but only the second "
                    f"{self.name(members[groups != latest])}"
                )
            if len(members) != len(members_of[latest]):
                self.group_of[members] = group = self.add(latest, None)
                members_of[group] = members

    def name(self, vertices: Iterable[int]) -> str:
        return _some([self.nodes[vertex] for vertex in vertices])

    def check_that_no_group_is_split(self, constraints: Constraints) -> None:
        if len(constraints.sequence) < 3 or not constraints.has_groups:
            return
        line = constraints.arranged(np.arange(len(self.nodes)))
        if constraints.is_obeyed_by(line):
            return
        place, starts = places(line), constraints.starts(line)
        sequence = constraints.sequence.tolist()
        # The vertex that has jumped the queue has joined a group that had begun before.
        between, late = next((u, v) for u, v in pairwise(sequence) if place[u] > place[v])
        group = int(self.group_of[late])
        while True:
            members = line[starts[group] : starts[group] + constraints.sizes[group]]
            first = sequence[np.isin(sequence, members).argmax()]
            if constraints.rank[first] < constraints.rank[between]:
                break
            group = self.parent[group]
        label = self.labels[group]
        name = f"{{{self.name(members)}}}" if label is None else repr(label)
        raise ValueError(
            f"the order splits the group {name}: {self.name([between])} is not in it, but comes "
            f"between {self.name([first])} and {self.name([late])}, which are"
        )


def _some(things: Collection[object], most: int = _MOST_TO_NAME) -> str:
    names = ", ".join(repr(thing) for thing, _ in zip(things, range(most), strict=False))
    return names if len(things) <= most else f"{names} and {len(things) - most:,} more"
