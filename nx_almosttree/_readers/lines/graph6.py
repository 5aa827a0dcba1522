"""graph6 and sparse6, read by networkx."""

import re

import networkx as nx

from ..limits import check_size
from ..messages import BadFile, holds_several
from ..source import Source

# networkx keeps a Python object for each byte.
_MAX_LETTERS = 10_000_000


def is_graph6(text: str) -> bool:
    """Whether the first word has the letters of the format, and the length that they call for."""
    word = re.match(r"\s*+([:&]?)([?-~]++)[ \t]*(?:\n|\Z)", text)
    if not word:
        return False
    nodes, prefix = _declared_nodes(word[2])
    return bool(word[1]) or len(word[2]) == prefix + (nodes * (nodes - 1) // 2 + 5) // 6


def _declared_nodes(code: str) -> tuple[int, int]:
    """The number of nodes, and of the letters that give it."""
    first, last = (2, 8) if code.startswith("~~") else (1, 4) if code[0] == "~" else (0, 1)
    nodes = 0
    for letter in code[first:last]:
        nodes = nodes << 6 | ord(letter) - 63
    return nodes, last


def read(source: Source) -> nx.Graph:
    lines = source.lines()
    number, line = next(lines)
    code = re.sub(r"^>>\w+6<<", "", line)
    if code.startswith("&"):
        raise BadFile("is digraph6; convert it to graph6 with nauty's underlyingg", number)
    if not re.fullmatch(r":?[?-~]+", code):
        raise BadFile("is not graph6 or sparse6, which have only the characters ? to ~", number)
    if second := next(lines, None):
        raise holds_several("graph", second[0])
    if len(code) > _MAX_LETTERS:
        raise BadFile(f"is longer than the limit for graph6, {_MAX_LETTERS:,} characters", number)
    data = code.encode()
    nodes, prefix = _declared_nodes(code.removeprefix(":"))
    try:
        if code[0] == ":":
            check_size(nodes, 6 * len(data) // (nodes.bit_length() + 1), number)
            return nx.from_sparse6_bytes(data)
        check_size(edges=sum((byte - 63).bit_count() for byte in data[prefix:]), line=number)
        return nx.from_graph6_bytes(data)
    except BadFile:
        raise
    except (nx.NetworkXError, IndexError):
        cause = "is cut off or not graph6: its length does not fit the nodes that it declares"
        raise BadFile(cause, number) from None
