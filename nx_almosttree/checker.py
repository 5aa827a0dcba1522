"""Check a proof that a graph needs so many crossings on one or two pages.

    python checker.py CERTIFICATE.json[.gz]

This file needs Python 3.10 and nothing else, shares no code with the solver, and computes in
integers only. docs/certificates.md of nx-almosttree gives the format, and leads to the proofs.

A *drawing* puts the nodes on a line, and each edge on a page. Two edges cross if they share a page
and their four ends alternate. Bend the line into a circle: one page is its inside, one its outside.

1. A *part* is a small graph, with *copies* in the large one, where its *links* stand for routes
   (`read_copy`). No two edges that can cross are in two copies, so their crossings add up.
2. Choose a route for each link, and call two links *odd* if their routes cross an odd number of
   times. An odd pair *costs* the product of their numbers of routes. On average over all choices,
   the cost is at most the crossings. So it is enough to bound the cost of each choice.
3. A *row* is a list of pairs, of which some theorem demands that so many are odd (`obstruction`,
   `alternating_cycle`).
4. Give each row a weight. If the rows through a pair never weigh more than it costs, then the sum
   of weight times demand is at most the cost (`bound_of_packing`).
5. A proof may split into two cases: a certain pair is odd, or it is not (`bound_of_proof`).
6. On one page, the pairs that are odd in the same drawings may be *merged* into one (`Merger`).

An edge of whole *weight* k counts as k parallel edges side by side, and a route of *width* k as k
routes. Weights, merging and twins came with format 2.

The theorems relied on:

[HT] In any drawing of K5 or K3,3 in the plane, edges with no common end cross an odd number of
     times in all. Hanani 1934; Tutte, J. Combin. Theory 8 (1970).
[M]  A graph on n vertices with no triangle has at most n * n / 4 edges. Mantel 1907.
[A]  K_n has at least z(n) z(n - 2) / 4 crossings on two pages, where z(n) = (n // 2)((n - 1) // 2).
     Abrego, Aichholzer, Fernandez-Merchant, Ramos and Salazar, arXiv:1206.5669.
[K]  K_m,n with m <= 6 has at least z(m) z(n) crossings. Kleitman, J. Combin. Theory 9 (1970).
"""

from __future__ import annotations

import gzip
import io
import json
import os
import re
import sys
import zlib
from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from itertools import combinations, pairwise
from math import comb, isqrt
from operator import xor
from typing import Any

__all__ = ["check", "load", "statement"]

# These limits only keep a hostile file from taking all time or memory.
MOST_BYTES = 2**27
MOST_BYTES_OF_A_SMALL_GZIP = 2**24
MOST_EXPANSION = 30
MOST_LISTS = 10**7
MOST_STEPS = 10**8
MOST_LOADED_PAIRS = 10**7
MOST_FORMS = 2 * 10**6
LONGEST_ROW = 3000
DEEPEST_CASE = 100
LARGEST_NUMBER = 2**63
LARGEST_WEIGHT = 10**1000

# The keys that each kind of object gained with format 2. `Problem.record` refuses them in format 1,
# and so also any rule that one of them stands for.
KEYS_OF_FORMAT_2 = {
    "a certificate": "weights denominator unit",
    "a part": "merged",
    "a copy": "widths twins",
}

Pair = tuple[int, int]
Shape = tuple[Counter[Pair], list[list[int]], int]  # each link's width, the groups, the size


# Reading. Nothing in a certificate is used before it has passed one of these.


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


def number(value: Any, what: str, low: int, high: int = LARGEST_NUMBER) -> int:
    if not (type(value) is int and low <= value <= high):  # True and 1.0 are not integers
        most = high if high <= LARGEST_NUMBER else f"10^{len(str(high)) - 1}"
        raise ValueError(f"{what} must be an integer from {low} to {most}")
    return value


def numbers(value: Any, what: str, count: int, low: int, high: int = LARGEST_NUMBER) -> list[int]:
    require(len(items(value, what)) == count, f"{what} must hold {count} numbers")
    return [number(item, f"each of the {what}", low, high) for item in value]


def fraction(value: Any, what: str) -> Fraction:
    """An integer, or text such as "22/7"."""
    if type(value) is not str:
        return Fraction(number(value, what, 0, LARGEST_WEIGHT**2))
    require(re.fullmatch("[0-9]{1,2000}/[1-9][0-9]{0,2000}", value), f"{what} is no fraction")
    return Fraction(value)


def items(value: Any, what: str) -> list[Any]:
    if type(value) is not list:
        raise ValueError(f"{what} must be a list")
    return value


def indices(value: Any, what: str, count: int, *, distinct: bool = True) -> list[int]:
    for index in items(value, what):
        if type(index) is not int or not 0 <= index < count:
            raise ValueError(f"{what} must hold only integers from 0 to {count - 1}")
    if distinct and len(set(value)) < len(value):
        raise ValueError(f"{what} holds a number twice")
    return value


def within(place: str, step: Callable[..., int], *arguments: object) -> int:
    """Take a step, and if it fails say where."""
    try:
        return step(*arguments)
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


# The graph, and the drawings that the certificate speaks of.


class Problem:
    """Only those drawings count in which each group is one run, and `sequence` is in order."""

    def __init__(self, certificate: Any) -> None:
        self.format = certificate.get("format") if type(certificate) is dict else None
        is_known = type(self.format) is int and self.format in (1, 2)
        require(is_known, "this is not a certificate of format 1 or 2")
        optional = "minimize groups closed sequence order page_of parts"
        self.record(certificate, "a certificate", "format nodes edges pages lower_bound", optional)
        names = items(certificate["nodes"], "nodes")
        require(set(map(type, names)) <= {str, int}, "a node's name must be text or an integer")
        require(len(set(map(repr, names))) == len(names), "two nodes have the same name")
        self.size = size = len(names)
        self.edges = items(certificate["edges"], "edges")
        require(all(type(e) is list and len(e) == 2 for e in self.edges), "an edge needs two ends")
        indices([end for edge in self.edges for end in edge], "an edge", size, distinct=False)
        # Edge i weighs weights[i] / denominator. The parts see only its whole multiples of `unit`.
        self.weights = [1] * len(self.edges)
        if "weights" in certificate:
            count = len(self.edges)
            self.weights = numbers(certificate["weights"], "weights", count, 0, LARGEST_WEIGHT)
        self.denominator, self.unit = (
            number(certificate.get(key, 1), key, 1, LARGEST_WEIGHT)
            for key in ("denominator", "unit")
        )
        # Arithmetic on long numbers takes longer.
        self.steps_of_an_edge = 10 + max(self.weights, default=0).bit_length() // 64
        self.pages = number(certificate["pages"], "pages", 1, 2)
        self.minimize = certificate.get("minimize", "crossings")
        require(self.minimize in ("crossings", "crossed_edges"), "minimize has an unknown value")
        groups = items(certificate.get("groups", []), "groups")
        self.steps = 0
        self.spend(sum(len(items(group, "a group")) for group in groups))
        self.groups = [indices(group, "a group", size) for group in groups]
        closed = indices(certificate.get("closed", []), "closed", len(groups))
        require(not closed or self.minimize == "crossings", "views add up only for crossings")
        self.parent = tree_of([self.groups[group] for group in closed], size)
        self.view_count = len(closed) + 1
        self.sequence = indices(certificate.get("sequence", []), "sequence", size)
        # Node number `size` is the gap between the ends of the line: in no group, and last.
        self.rank = {node: rank for rank, node in enumerate([*self.sequence, size])}
        self.views: dict[int, Counter[Pair]] = {}
        self.users: dict[tuple[int, Pair], list[int]] = {}
        self.copy_count = 0

    def record(self, value: Any, what: str, needed: str, optional: str = "") -> dict[str, Any]:
        if self.format == 2:
            optional = f"{optional} {KEYS_OF_FORMAT_2.get(what, '')}".strip()
        keys = set(needed.split())
        if not (type(value) is dict and keys <= value.keys() <= keys.union(optional.split())):
            others = f"no others but: {optional}" if optional else "no others"
            raise ValueError(f"{what} must be an object with the keys: {needed}; and {others}")
        return value

    def cost(self, whole_cost: int, unit: int) -> Fraction:
        """From a cost that was counted in whole multiples of a unit, to the true one."""
        power = 2 if self.minimize == "crossings" else 1
        return whole_cost * Fraction(unit, self.denominator) ** power

    def spend(self, steps: int) -> None:
        self.steps += steps
        require(self.steps <= MOST_STEPS, "the certificate is too large to check")

    def edges_in(self, view: int) -> Counter[Pair]:
        """How many units join each two nodes. With no closed group, view 0 is the graph itself.

        In a closed group's view, each closed subgroup shrinks to a point, and so does the outside.
        These are arcs of the circle, so no new crossing appears. Four nodes stay apart in one
        view at most, so no crossing is counted in two.
        """
        if view not in self.views:
            self.spend(10 * len(self.parent) + self.steps_of_an_edge * len(self.edges))
            name = directions(self.parent, self.size, view)
            units = self.views[view] = Counter[Pair]()
            for (u, v), weight in zip(self.edges, self.weights, strict=True):
                units[ordered(name[u], name[v])] += weight // self.unit
        return self.views[view]

    def take(self, view: int, edges: Counter[Pair]) -> None:
        """Give edges to a copy. Two copies may share those between two nodes, which never cross."""
        there, met = self.edges_in(view), set()
        self.copy_count += 1
        for ends, count in edges.items():
            require(count <= there[ends], "the routes take an edge that is not there, or too often")
            users = self.users.setdefault((view, ends), [])
            for other in users:
                require(other not in met, "two copies share two edges")
                require(self.minimize == "crossings", "a crossed edge would count in two copies")
                self.spend(10)
                met.add(other)
            users.append(self.copy_count)


def ordered(u: int, v: int) -> Pair:
    return (u, v) if u < v else (v, u)


def tree_of(groups: list[list[int]], size: int) -> list[int]:
    """The parents in a tree of the nodes, a root numbered `size`, and the groups after that."""
    parent = [size] * size + [-1]
    for group in groups:
        homes = {parent[node] for node in group}
        require(len(homes) == 1, "a group is empty, or neither inside nor outside an earlier one")
        for node in group:
            parent[node] = len(parent)
        parent.append(homes.pop())
    return parent


def directions(parent: list[int], size: int, group: int) -> list[int]:
    """For each vertex of the tree, the neighbour of the group that lies towards it. Root is 0."""
    centre = size + group
    toward = [parent[centre]] * len(parent)
    for vertex in [*range(size + 1, len(parent)), *range(size)]:  # parents come first
        toward[vertex] = vertex if parent[vertex] == centre else toward[parent[vertex]]
    return toward


# The upper bound: count the drawing.


def value_of_drawing(problem: Problem, order: Any, page_of: Any) -> int:
    require(len(indices(order, "order", problem.size)) == problem.size, "order lacks a node")
    indices(page_of, "page_of", problem.pages, distinct=False)
    require(len(page_of) == len(problem.edges), "page_of must have a page for each edge")
    place = sorted(range(problem.size), key=order.__getitem__)
    for group in problem.groups:
        run = [place[node] for node in group]
        require(run and max(run) - min(run) < len(run), "order breaks up a group")
    listed = [place[node] for node in problem.sequence]
    require(listed == sorted(listed), "order is not as given in sequence")
    # Each page gets a stretch of the line to itself.
    arcs, weights = [], []
    for (u, v), page, weight in zip(problem.edges, page_of, problem.weights, strict=True):
        if weight and abs(place[u] - place[v]) > 1:  # or nothing fits between its ends
            arcs.append(ordered(place[u] + page * problem.size, place[v] + page * problem.size))
            weights.append(weight)
    if problem.minimize == "crossings":
        return cost_of_crossings(problem, arcs, weights)
    from_left = crossings_from_the_left(problem, arcs)
    from_right = crossings_from_the_left(problem, [(-right, -left) for left, right in arcs])
    return sum(
        weight for weight, *met in zip(weights, from_left, from_right, strict=True) if any(met)
    )


def crossings_from_the_left(problem: Problem, arcs: list[Pair]) -> list[int]:
    """For each arc, how many begin before it and end strictly inside it."""
    counts = [0] * len(arcs)
    ends: list[int] = []  # the right ends of the open arcs, negated and sorted
    for left, end, arc in sorted((left, -right, arc) for arc, (left, right) in enumerate(arcs)):
        while ends and -ends[-1] <= left:
            ends.pop()
        position = bisect_right(ends, end)
        if position < len(ends):
            counts[arc] = len(ends) - position
            problem.spend(counts[arc] // 500)
        ends.insert(position, end)
    return counts


def cost_of_crossings(problem: Problem, arcs: list[Pair], weights: list[int]) -> int:
    """The sum of the products of the weights, over all pairs of arcs whose ends alternate."""
    if set(weights) <= {1}:  # the common case, and much the quicker
        return sum(crossings_from_the_left(problem, arcs))
    problem.spend(2 * problem.steps_of_an_edge * len(arcs))
    index = {end: i for i, end in enumerate(sorted({end for arc in arcs for end in arc}), 1)}
    tree = [0] * (len(index) + 1)  # a Fenwick tree of the earlier arcs' weights, by right end

    def ending_up_to(i: int) -> int:
        return tree[i] + ending_up_to(i & (i - 1)) if i else 0

    # Of the arcs with one left end the longest comes first, and so ends inside none of the others.
    total = 0
    for left, end, weight in sorted((a, -b, w) for (a, b), w in zip(arcs, weights, strict=True)):
        i = index[-end]
        total += weight * (ending_up_to(i - 1) - ending_up_to(index[left]))
        while i < len(tree):
            tree[i] += weight
            i += i & -i
    return total


# The parts.


def read_copy(problem: Problem, copy: Any, view: int) -> tuple[Shape, set[Pair], set[int]]:
    """Return the copy's shape, its links with a route of several edges, and vertices with twins.

    Vertex i of the part is ``nodes[i]``. A node inside a route belongs to that link alone. So
    whatever routes are chosen, disjoint paths of the part stay disjoint. A vertex with only one
    link may have *twins*: more nodes at which its routes end. To choose a route then places it.
    """
    problem.record(copy, "a copy", "nodes routes", "groups")
    count = len(problem.parent)
    vertex = {node: i for i, node in enumerate(indices(copy["nodes"], "nodes", count))}
    size = len(vertex)
    for twin in items(copy.get("twins", []), "twins"):
        require(len(items(twin, "a twin")) == 2, "a twin must be a node and a vertex")
        require(number(twin[0], "a twin's node", 0, count - 1) not in vertex, "a node stands twice")
        vertex[twin[0]] = number(twin[1], "a twin's vertex", 0, size - 1)
    node_counts = Counter(vertex.values())
    problem.spend(100 + 10 * len(vertex))
    routes = items(copy["routes"], "routes")
    widths = numbers(copy.get("widths", [1] * len(routes)), "widths", len(routes), 1)
    links: Counter[Pair] = Counter()
    edges: Counter[Pair] = Counter()
    owner: dict[int, Pair] = {}
    for route, width in zip(routes, widths, strict=True):
        require(len(indices(route, "a route", count)) > 1, "a route has no edge")
        require(route[0] in vertex and route[-1] in vertex, "a route ends outside its part")
        problem.spend(10 * len(route))
        link = ordered(vertex[route[0]], vertex[route[-1]])
        require(link[0] != link[1], "a route ends where it starts")
        links[link] += width
        for ends in map(ordered, route, route[1:]):
            edges[ends] += width
        for node in route[1:-1]:
            require(node not in vertex, "a route runs through a vertex of its part")
            require(owner.setdefault(node, link) == link, "routes of two links meet")
    problem.take(view, edges)
    degrees = Counter(end for link in links for end in link)
    with_twins = {i for i in range(size) if node_counts[i] > 1}
    require(all(degrees[i] == 1 for i in with_twins), "a vertex with twins must have just one link")
    groups = []
    for group in indices(copy.get("groups", []), "a copy's groups", len(problem.groups)):
        require(problem.view_count == 1, "a copy in a view has no groups")
        problem.spend(len(problem.groups[group]))
        inside = Counter(vertex[node] for node in problem.groups[group] if node in vertex)
        require(all(inside[i] == node_counts[i] for i in inside), "a group parts two twins")
        groups.append(sorted(inside))
    return (links, groups, size), set(owner.values()), with_twins


class Part:
    """A graph with numbered links. The pair of links e < f has the number e * (links) + f."""

    def __init__(self, problem: Problem, part: Any) -> None:
        problem.record(part, "a part", "copies", "proof frames view")
        view = number(part.get("view", 0), "view", 0, problem.view_count - 1)
        copies = items(part["copies"], "copies")
        require(copies, "a part has no copy")
        shape, self.bent, with_twins = read_copy(problem, copies[0], view)
        for copy in copies[1:]:
            other_shape, other_bent, _ = read_copy(problem, copy, view)
            require(other_shape == shape, "two copies differ in their shape")
            self.bent |= other_bent
        self.problem, (routes, self.groups, self.size) = problem, shape
        self.links, self.weights = list(routes), list(routes.values())
        self.number = {ends: e for e, (u, v) in enumerate(routes) for ends in ((u, v), (v, u))}
        # Ranks are known only for a single copy in the graph itself.
        nodes = copies[0]["nodes"] if len(copies) == problem.view_count == 1 else []
        self.rank = {i: problem.rank[node] for i, node in enumerate(nodes) if node in problem.rank}
        self.rank = {i: rank for i, rank in self.rank.items() if i not in with_twins}
        self.frames = [self.frame(frame) for frame in items(part.get("frames", []), "frames")]
        self.merger = Merger(self, part["merged"]) if "merged" in part else None

    def frame(self, frame: Any) -> set[Pair]:
        """Edges that can be drawn outside the circle of a one-page drawing, with no crossing.

        Groups are nested arcs, so their tree can. If some neighbours of a group in that tree lead
        to ranked vertices, their cyclic order is known. Drop the edges to its other neighbours,
        and a ring through these fits close beside the tree, unless a neighbour has a ring too.
        """
        self.problem.record(frame, "a frame", "groups rings")
        require(self.problem.pages == 1, "a frame needs the outside of the circle: one page only")
        groups = [self.groups[i] for i in indices(frame["groups"], "groups", len(self.groups))]
        self.problem.spend(sum(map(len, groups)))
        parent = tree_of(groups, self.size)
        rings = set(indices(frame["rings"], "a frame's rings", len(groups) + 1))
        self.problem.spend(10 * len(parent) * (len(rings) + 1))
        edges = {ordered(child, above) for child, above in enumerate(parent) if above >= 0}
        for group in rings:
            centre, toward = self.size + group, directions(parent, self.size, group)
            require(parent[centre] - self.size not in rings, "a group and its parent have rings")
            ranked = sorted(self.rank, key=self.rank.__getitem__)
            ring = list(dict.fromkeys(toward[vertex] for vertex in ranked))
            edges -= {ordered(centre, neighbour) for neighbour in set(toward).difference(ring)}
            edges.update(map(ordered, ring, ring[1:] + ring[:1]))
        return edges | {(v, u) for u, v in edges}

    def link(self, ends: Any) -> int:
        require(tuple(indices(ends, "a link", self.size)) in self.number, "there is no such link")
        return self.number[tuple(ends)]

    def pairs(self, these: list[int], those: list[int]) -> list[int]:
        count = len(self.links)
        pairs = [e * count + f if e < f else f * count + e for e in these for f in those]
        return list(map(self.merger.kind.__getitem__, pairs)) if self.merger else pairs

    def cost(self, pair: int) -> int:
        if self.merger:
            return max(self.merger.costs[pair] - self.merger.costs[pair ^ 1], 0)
        return self.weights[pair // len(self.links)] * self.weights[pair % len(self.links)]


Form = frozenset[int]  # variables, to be added modulo 2
NO_VARIABLE, ONE = Form(), Form([-1])  # the variable -1 is the constant 1


class Merger:
    """Sorts the pairs of links on one page into *kinds* that are odd in the same drawings.

    The vertices must be numbered along a line that obeys the groups and the sequence. An *item* is
    a vertex or a group. Every two items with one parent have a variable, which is 1 if a drawing
    has them the other way round than that line. They need none if both hold a listed vertex.

    Links ab and cd with no common end are odd just if an odd number of a < c, b < c, a < d and
    b < d hold. So that is a constant plus a sum of variables, the pair's *form*. The pairs of kind
    2i are odd just if forms[i] is 1, and those of kind 2i + 1 just if it is 0. One of the two
    kinds is always odd, so the cheaper one's cost is `forced`, and only the difference is open.
    Kind 0 is never odd. Links with a common end are put there, which can only lower the cost.
    """

    def __init__(self, part: Part, data: Any) -> None:
        problem, size, count = part.problem, part.size, len(part.links)
        problem.record(data, "merged", "groups sequence")
        require(problem.pages == 1, "pairs can be merged on one page only")
        groups = [part.groups[i] for i in indices(data["groups"], "groups", len(part.groups))]
        problem.spend(sum(map(len, groups)) + steps_to_merge(count, size + len(groups)))
        self.problem, self.parent = problem, tree_of(groups, size)
        members = [*([i] for i in range(size)), list(range(size)), *groups]
        require(all(m[-1] - m[0] < len(m) for m in members if m), "the numbering breaks up a group")
        listed = indices(data["sequence"], "sequence", size)
        ranks = [part.rank.get(i, -1) for i in listed]
        require(-1 not in ranks, "a vertex of the sequence has no rank")
        require(sorted(listed) == listed and sorted(ranks) == ranks, "the sequence is not in order")
        is_listed = set(listed).intersection
        # For each item: its first vertex, how many it has, and whether one of them is listed.
        self.items = [(m[0], len(m), bool(is_listed(m))) if m else (0, 0, False) for m in members]
        self.children: dict[int, list[int]] = {}
        for item, parent in enumerate(self.parent):
            self.children.setdefault(parent, []).append(item)

        number_of = {NO_VARIABLE: 0}
        self.costs, self.kind = [0, 0], array("i", [0]) * count**2
        for e, (a, b) in enumerate(part.links):
            sides = list(map(xor, self.comparisons(a), self.comparisons(b)))
            for f, (c, d) in enumerate(part.links[e + 1 :], e + 1):
                if a != c != b and a != d != b:
                    kind = 2 * number_of.setdefault(sides[c] ^ sides[d], len(number_of))
                    if kind == len(self.costs):
                        self.costs += 0, 0
                    self.kind[e * count + f] = kind = kind + ((a < c < b) != (a < d < b))
                    self.costs[kind] += part.weights[e] * part.weights[f]
            require(len(number_of) <= MOST_FORMS, "the pairs have too many forms")
        self.forms = list(number_of)
        self.costs[0] = self.costs[1]  # so that kind 1, which is always odd, is forced
        self.forced = sum(map(min, self.costs[::2], self.costs[1::2]))

    def comparisons(self, item: int) -> list[Form]:
        """For each vertex, the variable that says whether it has changed sides with this one."""
        variables = [NO_VARIABLE] * self.children[-1][
            0
        ]  # the root's number is that of the vertices
        while self.parent[item] >= 0:
            for other in self.children[self.parent[item]]:
                start, length, _ = self.items[other]
                if other != item:
                    variables[start : start + length] = [self.variable(item, other)] * length
            item = self.parent[item]
        return variables

    def is_before(self, u: int, v: int) -> Form:
        """The form that is 1 if u comes before v."""
        one, other = u, v
        while self.parent[one] != self.parent[other]:  # a group has a higher number than its parent
            self.problem.spend(2)
            if self.parent[one] > self.parent[other]:
                one = self.parent[one]
            else:
                other = self.parent[other]
        return self.variable(one, other) ^ (ONE if u < v else NO_VARIABLE)

    def variable(self, one: int, other: int) -> Form:
        if self.items[one][2] and self.items[other][2]:
            return NO_VARIABLE
        return Form((one << 32 | other if one < other else other << 32 | one,))


def steps_to_merge(links: int, items: int) -> int:
    return links * (5 * links + 6 * items)


def bound_of_part(problem: Problem, data: Any) -> int:
    part = Part(problem, data)
    if "proof" in data:
        bound = bound_of_proof(part, data["proof"], {0: 0} if part.merger else {}, 0)
    else:  # On one page, disjoint routes whose ends alternate must cross.
        require(problem.pages == 1, "a part on two pages needs a proof")
        arcs = {
            ordered(part.rank[u], part.rank[v]): weight
            for (u, v), weight in zip(part.links, part.weights, strict=True)
            if u in part.rank and v in part.rank
        }
        bound = cost_of_crossings(problem, list(arcs), list(arcs.values()))
    if problem.minimize == "crossed_edges" and bound:
        # Two edges cross once at most. This is the least t with t (t - 1) / 2 >= bound.
        bound = (isqrt(8 * bound - 7) + 3) // 2
    return bound * len(data["copies"])


# The rows. At least `demand` of a row's pairs are odd, each counted as often as it is listed. Of a
# parity row more is known: their number is `demand` modulo 2.

Row = tuple[list[int], int, bool]  # pairs, demand, is_parity


def z(n: int) -> int:
    return (n // 2) * ((n - 1) // 2)


def obstruction(part: Part, row: dict[str, Any]) -> Row:
    """Paths whose ends form a complete or a complete bipartite graph, the *pattern*.

    Paths with no common end must be disjoint. The row has every pair of links from two such paths.
    """
    frame: set[Pair] = set()
    if "frame" in row:
        frame = part.frames[number(row["frame"], "frame", 0, len(part.frames) - 1)]
    paths = []
    for path in row["paths"]:
        require(len(indices(path, "a path", LARGEST_NUMBER)) > 1, "a path has no edge")
        links = [part.number.get(step, -1) for step in pairwise(path) if step not in frame]
        require(-1 not in links, "a path takes a step that is neither a link nor in its frame")
        paths.append((ordered(path[0], path[-1]), set(path), links))
    pairs = []
    for ((a, b), these, one), (ends, those, other) in combinations(paths, 2):
        if a not in ends and b not in ends:
            require(these.isdisjoint(those), "two paths meet that have no common end")
            pairs += part.pairs(one, other)
    pattern = {ends for ends, _, _ in paths}
    require(len(pattern) == len(paths) > 0, "there is no path, or two have the same ends")
    m, n = shape_of(pattern)
    if part.problem.pages == 1 and not frame:
        return pairs, *demand_on_a_circle(m, n)
    is_straight = not (frame or pattern & part.bent) and all(
        len(path) == 2 for path in row["paths"]
    )
    return pairs, *demand_in_the_plane(m, n, is_straight)


def shape_of(pattern: set[Pair]) -> tuple[int, int]:
    """Return (0, n) for K_n, and (m, n) for K_m,n with m <= n."""
    ends = {end for pair in pattern for end in pair}
    if len(pattern) == comb(len(ends), 2):
        return 0, len(ends)
    first = min(ends)
    side = {v for u, v in pattern if u == first}
    m, n = sorted((len(side), len(ends) - len(side)))
    require(
        len(pattern) == m * n and all((u in side) != (v in side) for u, v in pattern),
        "the ends of the paths form no complete or complete bipartite graph",
    )
    return m, n


def demand_on_a_circle(m: int, n: int) -> tuple[int, bool]:
    """Inside a circle, two disjoint paths cross oddly just if their ends alternate."""
    if m == 0:  # Any four points alternate in just one way.
        return comb(n, 4), n == 4
    # Two of the m, with i of the n on one side of them, make C(i, 2) + C(n - i, 2) crossings. The
    # m arcs that span d gaps between the m hold d * n in all, and do best to share them evenly.
    shares = [(d * n + arc) // m for d in range(1, m) for arc in range(m)]
    return sum(comb(i, 2) + comb(n - i, 2) for i in shares) // 2, (m, n) == (2, 3)


def demand_in_the_plane(m: int, n: int, is_made_of_single_edges: bool) -> tuple[int, bool]:
    if (m, n) == (0, 5):  # [HT]
        return 1, True
    if m == 3:  # [HT]: among any three of the n, some two have an odd pair. Then [M].
        return z(n), n == 3
    require(is_made_of_single_edges and m <= 6, "no theorem for this pattern in the plane")
    return z(m) * z(n) if m else z(n) * z(n - 2) // 4, False  # [K], [A]


def alternating_cycle(part: Part, row: dict[str, Any]) -> Row:
    """Single edges, each of which alternates with the next in the given order.

    Two such edges cross unless the page changes. In all, it changes an even number of times.
    """
    links = [part.link(ends) for ends in row["cycle"]]
    pairs = []
    for e, f in pairwise(links + links[:1]):
        require(part.links[e] not in part.bent, "a link of a cycle is not a single edge")
        ends = part.links[e] + part.links[f]
        require(all(end in part.rank for end in ends), "a link of a cycle has an end with no rank")
        a, b, c, d = (part.rank[end] for end in ends)
        (a, b), (c, d) = sorted((ordered(a, b), ordered(c, d)))
        require(a < c < b < d, "two links of a cycle do not alternate")
        pairs += part.pairs([e], [f])
    return pairs, len(links) % 2, True


def contradiction(part: Part, row: dict[str, Any], case: dict[int, int]) -> Row:
    """Merged pairs that cannot all be even in this case, as Gaussian elimination shows.

    Either their equations have no solution. Or they say that each vertex of a `round` comes before
    the next, and the last before the first; or that each comes after. No line has either.
    """
    merger = part.merger
    if merger is None:
        raise ValueError("a row of pairs needs a merged part")
    kinds = []
    for ends in row["pairs"]:
        require(len(items(ends, "a pair")) == 4, "a pair must be the four ends of two links")
        kinds += part.pairs([part.link(ends[:2])], [part.link(ends[2:])])
    basis: dict[int, Form] = {}  # forms that are 0, each by its highest variable

    def reduced(form: Form) -> Form:
        while form and max(form) in basis:
            part.problem.spend(5 + len(form) // 4)
            form ^= basis[max(form)]
        return form

    part.problem.spend(10 * len(case))
    for kind, value in (dict.fromkeys(kinds, 0) | case).items():
        if form := reduced(merger.forms[kind // 2] ^ (ONE if (kind + value) % 2 else NO_VARIABLE)):
            basis[max(form)] = form
    if -1 not in basis:
        vertices = indices(row.get("round", []), "round", part.size)
        require(len(vertices) > 1, "the pairs can all be even")
        is_before = [merger.is_before(u, v) for u, v in pairwise(vertices + vertices[:1])]
        require(
            not any(reduced(first ^ second) for first, second in pairwise(is_before)),
            "the pairs do not put the vertices in a round",
        )
    return [kind for kind in kinds if kind not in case], 1, False


def steps_for(problem: Problem, row: Any) -> int:
    """Look at the size of a row, before any work is done on it."""
    if type(row) is dict and "pairs" in row:
        pairs = items(problem.record(row, "a row", "weight pairs", "round")["pairs"], "pairs")
        return 100 + 40 * len(pairs) + 20 * len(items(row.get("round", []), "round"))
    if type(row) is dict and "cycle" in row:
        cycle = problem.record(row, "a row", "weight cycle")["cycle"]
        return 300 + 100 * len(items(cycle, "cycle"))
    paths = items(problem.record(row, "a row", "weight paths", "frame")["paths"], "paths")
    length = sum(len(items(path, "a path")) for path in paths[:LONGEST_ROW])
    require(len(paths) + length <= LONGEST_ROW, "the row is too long")
    return 300 + length * length // 2


# The lower bound. A `case` says of some pairs whether they are odd (1) or not (0).


def bound_of_proof(part: Part, proof: Any, case: dict[int, int], depth: int) -> int:
    part.problem.spend(300 + 10 * depth)
    if not (type(proof) is dict and "pair" in proof):
        return bound_of_packing(part, part.problem.record(proof, "a packing", "scale rows"), case)
    part.problem.record(proof, "a split", "pair even odd")
    require(depth < DEEPEST_CASE, "the cases are nested too deeply")
    require(len(items(proof["pair"], "pair")) == 2, "pair must be two links")
    [pair] = part.pairs(*([part.link(ends)] for ends in proof["pair"]))
    return min(
        within(name, bound_of_proof, part, proof[name], case | {pair: parity}, depth + 1)
        for parity, name in enumerate(("even", "odd"))
    )


def bound_of_packing(part: Part, packing: dict[str, Any], case: dict[int, int]) -> int:
    """Weights are in units of 1 / scale. Pairs that the case settles are paid for apart."""
    scale = number(packing["scale"], "scale", 1)
    rows = items(packing["rows"], "rows")
    for index, row in enumerate(rows):
        part.problem.spend(within(f"row {index}", steps_for, part.problem, row))
    total = scale * sum(part.cost(pair) for pair, is_odd in case.items() if is_odd)
    total += scale * part.merger.forced if part.merger else 0
    load: dict[int, int] = {}
    for index, row in enumerate(rows):
        total += within(f"row {index}", add_row, part, row, case, load)
    for pair, weight in load.items():
        if (weight > scale or part.merger) and weight > scale * part.cost(pair):
            require(not part.merger, "the rows put more weight on a kind of pair than it costs")
            one, other = (part.links[e] for e in divmod(pair, len(part.links)))
            raise ValueError(f"the rows put more weight on links {one} and {other} than they cost")
    return -(-total // scale)  # rounded up, since the cost is an integer


def add_row(part: Part, row: dict[str, Any], case: dict[int, int], load: dict[int, int]) -> int:
    """Put the row's weight on its open pairs. Return that weight times what is demanded of them."""
    weight = number(row["weight"], "weight", 0)
    if "pairs" in row:
        pairs, demand, is_parity = contradiction(part, row, case)
    else:
        pairs, demand, is_parity = (alternating_cycle if "cycle" in row else obstruction)(part, row)
    if case:
        demand -= sum(case.get(pair, 0) for pair in pairs)
        pairs = [pair for pair in pairs if pair not in case]
    if is_parity and len(set(pairs)) < len(pairs):
        pairs = [pair for pair, times in Counter(pairs).items() if times % 2]
    if part.merger:  # A kind that costs nothing may as well be odd.
        costly = list(filter(part.cost, pairs))
        demand = (demand % 2 if is_parity else demand) - (len(pairs) - len(costly))
        pairs, is_parity = costly, False
    for pair in pairs:
        load[pair] = load.get(pair, 0) + weight
    require(len(load) <= MOST_LOADED_PAIRS, "the rows hold too many pairs")
    return weight * (demand % 2 if is_parity else max(demand, 0))


def check(certificate: Any) -> tuple[int | Fraction, int | Fraction | None]:
    """Return (lower, upper), or raise a ValueError that names the first step that fails.

    No drawing that obeys the certificate's ``groups`` and ``sequence`` costs less than ``lower``.
    Its own drawing, counted here, costs ``upper``. That is None if it holds no drawing. Each is an
    int, or a `Fraction` if it is not whole.
    """
    problem = Problem(certificate)
    if problem.format == 1:
        number(certificate["lower_bound"], "lower_bound", 0)
    claim, upper = fraction(certificate["lower_bound"], "lower_bound"), None
    if "order" in certificate or "page_of" in certificate:
        drawing = certificate.get("order"), certificate.get("page_of")
        upper = simplified(problem.cost(value_of_drawing(problem, *drawing), 1))
    parts = enumerate(items(certificate.get("parts", []), "parts"))
    units = sum(within(f"part {index}", bound_of_part, problem, part) for index, part in parts)
    if claim > (proved := problem.cost(units, problem.unit)):
        raise ValueError(f"lower_bound is {claim}, but the parts prove only {proved}")
    return simplified(claim), upper


def simplified(value: Fraction) -> int | Fraction:
    return value.numerator if value.denominator == 1 else value


# What is proved, in words.


def statement(certificate: Any) -> str:
    """Check a certificate as `check` does, and say in words what it proves."""
    lower, upper = check(certificate)
    nodes, groups, sequence = (certificate.get(key, []) for key in ("nodes", "groups", "sequence"))
    edges, denominator = certificate["edges"], certificate.get("denominator", 1)
    weights = certificate.get("weights", [1] * len(edges))

    def names(chosen: Sequence[int], most: int) -> str:
        return shortened([json.dumps(nodes[node])[:30] for node in chosen[: most + 1]], most)

    all_nodes = f"{some(len(nodes), 'node')} ({names(range(len(nodes)), 5)})"
    lines = [f"The graph has {all_nodes} and {some(len(edges), 'edge')}."]
    noun = "crossed edge" if certificate.get("minimize") == "crossed_edges" else "crossing"
    least, verb = f"at least {some(lower, noun)}", "has"
    if weights and {denominator, *weights} != {1}:
        low, high = (decimal(Fraction(end(weights), denominator)) for end in (min, max))
        lines.append(f"Its edges weigh from {low} to {high}.")
        least, verb = f"{noun}s that cost at least {decimal(lower)}", "costs"
    # Whoever wrote the certificate chose these, and the minimum depends on them.
    rules = []
    if groups:
        rules.append(f"keeps its {some(len(groups), 'group')} together")
        lines.append(f"Groups: {shortened([f'({names(group, 6)})' for group in groups[:9]], 8)}")
    if sequence:
        rules.append(f"has its {some(len(sequence), 'listed node')} in order")
        lines.append(f"Listed nodes: {names(sequence, 20)}")
    drawings = f"every drawing on {some(certificate['pages'], 'page')}"
    drawings += f" that {' and '.join(rules)}" if rules else ""
    lines.append(f"Proved: {drawings} has {least}.")
    if upper is None:
        return "\n".join([*lines, "No drawing is given."])
    verdict = "so that is the minimum" if upper == lower else "and is not proved to be the best"
    return "\n".join([*lines, f"The drawing given {verb} {decimal(upper)}, {verdict}."])


def shortened(texts: list[str], most: int) -> str:
    return ", ".join(texts[:most] + ["..."] * (len(texts) > most))


def decimal(value: int | Fraction) -> str:
    """A fraction is cut off after 12 digits."""
    if value.denominator == 1:
        return str(value)
    return f"{Context(12, ROUND_FLOOR).divide(value.numerator, value.denominator):g}"


def some(count: int | Fraction, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def load(path: str | os.PathLike[str] | int) -> Any:
    """Read a JSON file, gzipped or not, with limits on its size. Raises only ValueError."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "an object has the same key twice")
        return dict(pairs)

    try:
        with open(path, "rb") as file:
            data = file.read(MOST_BYTES + 1)
        if data.startswith(b"\x1f\x8b"):
            most = min(max(MOST_BYTES_OF_A_SMALL_GZIP, MOST_EXPANSION * len(data)), MOST_BYTES)
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most + 1)
            require(len(data) <= most, "it unpacks to too much; unpack it first if you trust it")
        require(len(data) <= MOST_BYTES, "it is too large")
        require(data.count(b"[") + data.count(b"{") <= MOST_LISTS, "it holds too many lists")
        return json.loads(data, object_pairs_hook=without_repeats)
    except RecursionError:
        raise ValueError("cannot read the certificate: it is nested too deeply") from None
    except (OSError, EOFError, zlib.error, ValueError) as error:
        raise ValueError(f"cannot read the certificate: {error}") from None


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python checker.py CERTIFICATE.json[.gz]")
    try:
        print(statement(load(sys.argv[1])))
    except ValueError as error:
        sys.exit(f"Not proved: {error}")
