"""Node names as plain JSON, and whether a certificate is about a given problem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from itertools import zip_longest
from numbers import Integral
from typing import Any

from nx_almosttree._core.constraints import Constraints
from nx_almosttree._core.graph import IndexedGraph
from nx_almosttree._core.weights import Weights
from nx_almosttree._registry import index_graph

Name = str | int

_LONGEST_TEXT = 200


def plain_names(nodes: Sequence[Hashable]) -> list[Name]:
    """Text and integers stay. Any other node goes by its text, numbered if that is taken."""
    names: list[Name] = [node if type(node) in (str, int) else _plain(node) for node in nodes]  # type: ignore[misc]
    taken = set(names)
    if len(taken) < len(names):
        seen: Counter[Name] = Counter()
        for index, name in enumerate(names):
            seen[name] += 1
            while seen[name] > 1 and names[index] in taken:
                names[index] = f"{name} #{seen[name]}"
                seen[name] += names[index] in taken
            taken.add(names[index])
    return names


def _plain(node: Hashable) -> Name:
    return int(node) if isinstance(node, Integral) and not isinstance(node, bool) else str(node)


def _names_in(certificate: Mapping[str, Any], graph: IndexedGraph) -> tuple[list[str], list[str]]:
    """The certificate's nodes and the graph's, as text that is equal just for the same node.

    The difference between 1 and "1" is ignored, since files do not keep it.
    """
    theirs, ours = certificate["nodes"], plain_names(graph.nodes)
    if set(theirs) != set(ours):
        theirs, ours = (plain_names(list(map(str, names))) for names in (theirs, ours))
    return list(map(repr, theirs)), list(map(repr, ours))


def require_same_graph(certificate: Mapping[str, Any], G: object) -> None:
    """Raise a ValueError unless a checked certificate has just G's nodes and undirected edges."""
    graph = index_graph(G)
    theirs, ours = _names_in(certificate, graph)
    _require_equal("another graph", "node", theirs, ours)
    _require_equal("another graph", "edge", *_edges(certificate, graph))


def require_same_problem(
    certificate: Mapping[str, Any],
    graph: IndexedGraph,
    constraints: Constraints | None,
    weights: Weights | None,
) -> None:
    """Likewise for the weights, groups and order, in a certificate that is about this graph."""
    ones = Weights((1,) * len(graph.tails), 1)
    certified = Weights(
        certificate.get("weights", ones.numerators), certificate.get("denominator", 1)
    )
    weighed = (
        [
            f"{edge} of weight {Fraction(n, own.denominator)}"
            for edge, n in zip(edges, own.numerators, strict=True)
        ]
        for edges, own in zip(_edges(certificate, graph), (certified, weights or ones), strict=True)
    )
    _require_equal("other weights", "edge", *weighed)

    theirs, ours = _names_in(certificate, graph)
    groups = [] if constraints is None else constraints.members()
    _require_equal(
        "other groups",
        "group",
        _groups(certificate.get("groups", []), theirs),
        _groups(groups, ours),
    )

    sequence = [] if constraints is None else constraints.sequence.tolist()
    orders = [theirs[v] for v in certificate.get("sequence", [])], [ours[v] for v in sequence]
    # One listed node alone demands nothing.
    pairs = zip_longest(*(order if len(order) > 1 else [] for order in orders), fillvalue="none")
    for place, (there, here) in enumerate(pairs, 1):
        if there != here:
            raise ValueError(
                f"the certificate is about another order: its listed node number {place} is "
                f"{there}, and yours is {here}"
            )


def _edges(certificate: Mapping[str, Any], graph: IndexedGraph) -> list[list[str]]:
    """The certificate's edges and the graph's, as text."""
    ends = certificate["edges"], zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
    return [
        [" -- ".join(sorted((names[u], names[v]))) for u, v in own]
        for names, own in zip(_names_in(certificate, graph), ends, strict=True)
    ]


def _groups(groups: list[list[int]], names: list[str]) -> list[str]:
    """Each group once, as text. One of a single node, or of all, demands nothing."""
    texts = (
        f"({', '.join(sorted(names[v] for v in group))})"
        for group in groups
        if 1 < len(group) < len(names)
    )
    return list(dict.fromkeys(texts))


def _require_equal(difference: str, kind: str, theirs: list[str], ours: list[str]) -> None:
    certified, given = Counter(theirs), Counter(ours)
    for thing in (certified - given) + (given - certified):
        there, here = certified[thing], given[thing]
        shown = thing if len(thing) <= _LONGEST_TEXT else f"{thing[:_LONGEST_TEXT]}..."
        if not here:
            fault = f"it has the {kind} {shown}, which the graph lacks"
        elif not there:
            fault = f"it lacks the {kind} {shown}"
        else:
            fault = f"it has {there} of the {kind} {shown}, and the graph {here}"
        raise ValueError(f"the certificate is about {difference}: {fault}")
