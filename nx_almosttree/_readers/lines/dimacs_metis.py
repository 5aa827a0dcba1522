"""The formats of the DIMACS and PACE challenges, METIS among them. Nodes are numbered from 1."""

import re

import networkx as nx

from ..builder import Attributes, Builder
from ..limits import check_size
from ..messages import BadFile, count, quote, use
from ..source import Source
from .words import statements, weight_in, whole_numbers

_NOT_GRAPHS = ("cnf", "wcnf", "sat", "hs", "htd")
_AS_ARROWS = use("they are two arrows", directed=True)
_METIS_HEADER = re.compile(
    r"(?:\s|%.*+)*+(\d{1,9})[ \t]+(\d{1,9})((?:[ \t]+[01]{1,3}(?:[ \t]+\d)?)?)[ \t]*\n"
)


def read_dimacs(source: Source) -> nx.Graph:
    lines = statements(source, "c", "%", "#")
    first, words = next(lines, (1, []))
    if words[:1] != ["p"] or len(words) < 4:
        raise BadFile('is not DIMACS or PACE, which start with a line such as "p edge 5 6"', first)
    if words[1] in _NOT_GRAPHS:
        raise BadFile(f"is a DIMACS or PACE file of the kind {quote(words[1])}, not a graph", first)
    sizes = whole_numbers(words[2:], first)
    # One-sided crossing minimisation counts its two sides apart.
    has_sides = words[1] == "ocr" and len(sizes) > 2
    size, expected = (sizes[0] + sizes[1], sizes[2]) if has_sides else sizes[:2]
    check_size(size, expected, first)
    builder = Builder(source.options.directed)
    edges = [_dimacs_edge(*line) for line in lines if not _is_about_a_node(line[1], has_sides)]
    if len(edges) < expected != 2 * len(edges):
        raise BadFile(f"is cut off after {len(edges):,} of {count(expected, 'edge')}", first)
    for node in range(1, size + 1):
        builder.add_node(node, {"bipartite": int(node > sizes[0])} if has_sides else {})
    for edge in edges:
        builder.add_edge(*edge)
    if not source.options.directed and builder.join_both_sides():
        source.note("lists every edge from both ends, so the two were taken as one", _AS_ARROWS)
    elif len(edges) != expected:
        source.note(f"declares {count(expected, 'edge')} but has {len(edges):,}")
    return builder.build()


def _is_about_a_node(words: list[str], has_sides: bool) -> bool:
    return words[0] in ("n", "v") or (has_sides and len(words) == 1)  # Its weight or its place.


def _dimacs_edge(line: int, words: list[str]) -> tuple[int, int, Attributes, bool | None, int]:
    is_arc, words = words[0] == "a", words[words[0] in ("e", "a") :]
    ends = whole_numbers(words[:2], line)
    if len(ends) < 2:
        raise BadFile("an edge needs two nodes; is the file cut off?", line)
    # An arc of a flow problem has its bounds before its cost.
    return ends[0], ends[1], weight_in(words[2:][-1:], line), is_arc or None, line


def read_metis(source: Source) -> nx.Graph:
    return _metis(source.text).build()


def is_metis(text: str) -> bool:
    """It has no signature, but hardly any other file keeps all its rules by chance."""
    header = _METIS_HEADER.match(text)
    if not header or text.count("\n", header.end()) + 1 < int(header[1]):
        return False
    try:
        edges = _metis(text).edges
    except BadFile:
        return False
    is_plausible = header[3].strip() == "0" or not any(edge[3] for edge in edges)
    return len(edges) > 1 and is_plausible and all(tail != head for tail, head, _, _ in edges)


def _metis(text: str) -> Builder:
    """Line i lists the neighbours of node i. A blank line is a node with none."""
    header = _METIS_HEADER.match(text)
    if not header:
        raise BadFile("is not METIS: it must start with the numbers of nodes and edges")
    size, expected = int(header[1]), int(header[2])
    code, weights = [*header[3].split(), "", ""][:2]
    has_sizes, has_node_weights, has_edge_weights = (digit == "1" for digit in code.zfill(3))
    skipped, step = has_sizes + has_node_weights * int(weights or 1), 1 + has_edge_weights
    body = text[header.end() :].rstrip()
    if body.count("\n") - body.count("%") >= size or size > len(text):
        raise BadFile(f"does not have a line for each of its {count(size, 'node')}")
    check_size(size, expected)
    builder = Builder()
    builder.mention(*range(1, size + 1))
    lines = enumerate(body.split("\n"), header[0].count("\n") + 1)
    rows = ((number, line.split()) for number, line in lines if not line.startswith("%"))
    for node, (number, words) in enumerate(rows, 1):
        values = whole_numbers(words[skipped:], number)
        for place in range(0, len(values), step):
            weight = weight_in(words[skipped + place + 1 : skipped + place + step], number)
            builder.add_edge(node, values[place], weight, line=number)
    if expected and builder.join_both_sides() and len(builder.edges) == expected:
        return builder
    if len(builder.edges) != expected:
        cause = f"declares {count(expected, 'edge')} but lists another number; is it cut off?"
        raise BadFile(cause)
    builder.edges = [(u, v, data, True) for u, v, data, _ in builder.edges]  # As in PACE 2022.
    return builder
