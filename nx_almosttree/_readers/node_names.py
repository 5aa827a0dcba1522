"""Finding a graph's nodes by the names that another file has for them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

import networkx as nx

from .messages import BadFile, listed, quote


class NodeNames:
    """Finds a node by the text that a person would write for it: its id, or else its label."""

    def __init__(self, G: nx.Graph) -> None:
        # Where both 7 and "7" are nodes, the text means the text.
        self._ids = {str(node): node for node in G} | {n: n for n in G if isinstance(n, str)}
        self._labels = [(str(label), node) for node, label in G.nodes(data="label") if label]
        self._by_label = _by_respelled_name(self._labels) | _unshared(self._labels)
        self._are_numbers = all(type(node) is int for node in G)

    @cached_property
    def _by_respelled_id(self) -> dict[str, Hashable]:
        return _by_respelled_name(self._ids.items())

    def find_all(self, names: Sequence[str]) -> list[Hashable | None]:
        by_id = list(map(self._ids.get, names))
        if None not in by_id:
            return by_id
        plain = list(map(_respelled, names))
        exact = set(by_id)  # Beside "a b", the name "a_b" is another node's.
        respelled = (None if n in exact else n for n in map(self._by_respelled_id.get, plain))
        by_id = list(map(self._ids.get, names, respelled))
        by_label = list(map(self._by_label.get, names, map(self._by_label.get, plain)))
        # Labels may be numbers too, so the whole list tells which of the two it uses.
        first, second = sorted([by_id, by_label], key=lambda found: found.count(None))
        return [b if a is None else a for a, b in zip(first, second, strict=True)]

    @cached_property
    def _respelled_labels(self) -> set[str]:
        return {_respelled(label) for label, _ in self._labels}

    def new_node(self, name: str, line: int | None = None) -> Hashable:
        """The node to add for a name that was not found."""
        if _respelled(name) in self._respelled_labels:
            raise BadFile(f"{quote(name)} is the label of several nodes", line, "use their ids")
        return int(name) if self._are_numbers and re.fullmatch(r"0|[1-9]\d{0,17}", name) else name

    def examples(self) -> str:
        return listed(list(_unshared(self._labels) or self._ids)[:3])


def _respelled(name: str) -> str:
    """One spelling for what programs change: spaces, accents, Newick's underscores, 2 into 2.0."""
    name = re.sub(r"^(-?\d+)\.0+$", r"\1", name) if name.endswith("0") else name
    return " ".join(unicodedata.normalize("NFC", name).replace("_", " ").split())


def _by_respelled_name(named: Iterable[tuple[str, Hashable]]) -> dict[str, Hashable]:
    return _unshared([(_respelled(name), node) for name, node in named])


def _unshared(named: list[tuple[str, Hashable]]) -> dict[str, Hashable]:
    uses = Counter(name for name, _ in named)
    return {name: node for name, node in named if uses[name] == 1}


def add_once(node: Hashable, line: int, lines: dict[Hashable, int]) -> None:
    """`lines` has the line of a file on which each node was named."""
    if node in lines:
        raise BadFile(f"repeats the node {quote(node)} of line {lines[node]}", line)
    lines[node] = line
