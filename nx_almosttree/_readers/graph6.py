"""graph6, read by networkx."""

import re

import networkx as nx

from .errors import BadFile, check_size
from .source import Source

# A byte holds six node pairs, and networkx keeps a Python object for each byte.
_MAX_LETTERS = 10_000_000


def read(source: Source) -> nx.Graph:
    lines = source.lines()
    number, line = next(lines)
    code = line.removeprefix(">>graph6<<")
    if code.startswith((":", "&", ">>")):
        raise BadFile("is sparse6 or digraph6; convert it to graph6", number)
    if not re.fullmatch(r"[?-~]+", code):
        raise BadFile("is not graph6, which has only the characters ? to ~", number)
    if second := next(lines, None):
        raise BadFile("holds more than one graph; put each in a file of its own", second[0])
    if len(code) > _MAX_LETTERS:
        raise BadFile(f"is longer than the limit for graph6, {_MAX_LETTERS:,} characters", number)
    data = code.encode()
    # Up to eight bytes give the number of nodes; each bit set in the rest is an edge.
    check_size(edges=sum((byte - 63).bit_count() for byte in data[8:]), line=number)
    try:
        return nx.from_graph6_bytes(data)
    except (nx.NetworkXError, IndexError):
        cause = "is cut off or not graph6: its length does not fit the nodes that it declares"
        raise BadFile(cause, number) from None
