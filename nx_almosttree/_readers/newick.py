"""Newick, the format of phylogenetic trees. A stack stands in for recursion, so any depth works."""

import re
from collections.abc import Iterator

import networkx as nx

from .builder import Attributes, tree_builder
from .limits import check_size
from .messages import BadFile, holds_several, line_at, never_closed, quote
from .source import Source

_BLANK = r"(?:\s++|\[[^\]]*+\])*+"  # Comments are in square brackets.
_WORD = r"[^\s()\[\]':;,]"
_QUOTED = r"'(?:[^']++|'')*+'"
# What follows a leaf's start or a closing parenthesis: a name and a length, both optional.
_NODE = re.compile(
    rf"{_BLANK}(?P<name>{_QUOTED}|{_WORD}*+){_BLANK}(?::{_BLANK}(?P<length>{_WORD}*+){_BLANK})?"
)
_OPENING = re.compile(rf"{_BLANK}\(")
_NUMBER = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?")


def read(source: Source) -> nx.Graph:
    names: dict[int, str] = {}
    edges: dict[int, tuple[int, Attributes]] = {}
    for node, parent, name, attributes in _nodes(source.text):
        names[node] = name
        if parent is not None:
            edges[node] = parent, attributes
    parents = {parent for parent, _ in edges.values()}
    # A number on an inner node is its support, which names nothing.
    supports = {node: names[node] for node in parents if _NUMBER.fullmatch(names[node])}
    nodes: list[tuple[str, Attributes]] = [
        ("", {"support": float(supports[node])}) if node in supports else (names[node], {})
        for node in range(len(names))
    ]
    return tree_builder(nodes, dict(sorted(edges.items()))).build()


def _nodes(text: str) -> Iterator[tuple[int, int | None, str, Attributes]]:
    """Each node's number in preorder, its parent's, its name, and the attributes of its edge."""
    stack: list[int] = []  # The inner nodes whose parentheses are open.
    position = size = 0
    sign = ","
    while sign != ";":
        if sign == ",":  # A subtree starts, and goes down to its first leaf.
            while opening := _OPENING.match(text, position):
                stack.append(size)
                position, size = opening.end(), size + 1
                check_size(nodes=size)
            node, size = size, size + 1
            check_size(nodes=size)
        else:
            node = stack.pop()
        found = _NODE.match(text, position)
        assert found  # All its parts are optional.
        sign, position = text[found.end() : found.end() + 1], found.end() + 1
        if sign not in ((",", ")") if stack else (";",)):
            raise _unexpected(text, found.end(), bool(stack))
        yield node, stack[-1] if stack else None, _name(found["name"]), _length(found)
    if not re.compile(_BLANK).fullmatch(text, position):
        raise holds_several("tree", line_at(text, len(text) - len(text[position:].lstrip())))


def _name(word: str) -> str:
    return word[1:-1].replace("''", "'") if word.startswith("'") else word.replace("_", " ")


def _length(node: re.Match[str]) -> Attributes:
    if node["length"] is None:
        return {}
    if not _NUMBER.fullmatch(node["length"]):
        cause = f"expected the length of a branch, found {quote(node['length'])}"
        raise BadFile(cause, line_at(node.string, node.start("length")))
    return {"length": float(node["length"])}


def _unexpected(text: str, position: int, is_open: bool) -> BadFile:
    sign, place = text[position : position + 1], min(position, len(text.rstrip()))
    if sign == "[" or (sign in ("", ";") and is_open):
        return never_closed("[" if sign == "[" else "(", text, place)
    line = line_at(text, place)
    if not sign:
        return BadFile("is cut off: a Newick tree ends with a semicolon", line)
    cause = f"is not valid Newick at {quote(text[position : position + 20])}"
    return BadFile(cause, line, "put 'quotes' round a name with a space or any of ( ) , : ;")
