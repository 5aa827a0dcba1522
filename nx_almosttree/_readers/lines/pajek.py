"""Pajek networks.

networkx's reader knows neither edge lists nor two-mode matrices, and merges vertices that have
the same label.
"""

import html
import re

import networkx as nx

from ..builder import Attributes, Builder
from ..limits import check_size
from ..messages import BadFile, count, holds_several, quote
from ..source import Source

# Pajek and igraph take a backslash as it stands, even last in a name. Others escape quotes with it.
_LITERAL_WORD = re.compile(r'"([^"]*+)"|(\S+)')
_LITERAL_LINE = re.compile(r'(?:(?:"[^"]*+"|[^\s"]++)(?:\s++|\Z))*+')
_ESCAPED_WORD = re.compile(r'"((?:\\"|[^"])*)"|(\S+)')
_ABOUT_THE_GRAPH = {"*network": "name", "*description": "description"}
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# A project file goes on to data about the vertices, each with a *Vertices line of its own.
_DATA_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read(source: Source) -> nx.Graph:
    network = _Network()
    for network.line, line in source.lines():
        if line.startswith("%"):
            continue
        if line.startswith("*"):
            network.begin_section(line.split())
        elif network.section == "*vertices":
            network.read_vertex(_words(line, network.line))
        elif network.section == "*matrix":
            network.read_matrix_row(line.split())
        elif network.section in _EDGE_SECTIONS:
            network.read_edges(_words(line, network.line))
    network.end_section()
    if network.size is None:
        raise BadFile("is not a Pajek network: it has no *Vertices line")
    if not network.has_edge_section and 0 < len(network.vertices) < network.size:
        cause = f"is cut off after {len(network.vertices):,} of {network.size:,} vertices"
        raise BadFile(cause, network.line)
    builder = network.builder
    builder.nodes = {v: network.vertices.get(v, {}) for v in range(1, network.size + 1)}
    if network.first_mode:
        for vertex, attributes in enumerate(builder.nodes.values(), 1):
            attributes["bipartite"] = int(vertex > network.first_mode)
    builder.name_nodes_by_label()
    return builder.build()


def _words(line: str, number: int) -> list[str]:
    if '"' not in line:
        return line.split()
    is_literal = _LITERAL_LINE.fullmatch(line)
    words = (_LITERAL_WORD if is_literal else _ESCAPED_WORD).findall(line)
    if any(bare.startswith('"') for _, bare in words):
        raise BadFile("a quote is never closed", number)
    return [bare or _unescaped(quoted) for quoted, bare in words]


def _unescaped(name: str) -> str:
    name = name.replace('\\"', '"').replace("\\n", "\n")
    return re.sub(r"&#\d{1,7};|&quot;|&amp;", lambda entity: html.unescape(entity[0]), name)


class _Network:
    """What has been read so far. Nothing is spent on vertices that are only declared."""

    def __init__(self) -> None:
        self.line = 0
        self.section = ""
        self.size: int | None = None
        self.first_mode = 0
        self.matrix_row = 0
        self.has_edge_section = False
        self.builder = Builder()
        self.vertices: dict[int, Attributes] = {}

    def begin_section(self, words: list[str]) -> None:
        self.end_section()
        section = words[0].lower()
        if section in ("*vertices", "*description") and self.section in _DATA_SECTIONS:
            return
        if section in ("*network", "*vertices") and self.size is not None:
            raise holds_several("network", self.line)
        if section in _ABOUT_THE_GRAPH:
            self.builder.graph[_ABOUT_THE_GRAPH[section]] = " ".join(words[1:]).strip('"')
        elif section == "*vertices":
            self.size = self._integer(words[1] if words[1:] else "", "the number of vertices")
            check_size(nodes=self.size, line=self.line)
            if words[2:] and not words[2].startswith("%"):
                self.first_mode = self._vertex(words[2]) if words[2] != "0" else 0
        elif section in _EDGE_SECTIONS:
            if self.size is None:
                raise BadFile(f"{words[0]} comes before *Vertices", self.line)
            self.has_edge_section = True
        elif section not in _DATA_SECTIONS:
            raise BadFile(f"has the unknown section {quote(words[0])}", self.line)
        if section == "*description" and self.section != "*matrix" and self.size is not None:
            return  # It may stand in the middle of a section, which then goes on.
        self.section, self.matrix_row = section, 0

    def end_section(self) -> None:
        rows = self.first_mode or self.size or 0
        if self.section == "*matrix" and self.matrix_row != rows:
            cause = f"the matrix has {count(self.matrix_row, 'row')}, not {rows:,}"
            raise BadFile(cause, self.line)

    def read_vertex(self, words: list[str]) -> None:
        vertex = self._vertex(words[0])
        if vertex in self.vertices:
            raise BadFile(f"declares vertex {vertex} twice", self.line)
        self.vertices[vertex] = {"label": words[1]} if words[1:] else {}

    def read_edges(self, words: list[str]) -> None:
        directed = self.section.startswith("*arcs")
        if self.section.endswith("list"):
            tail, *heads = (self._vertex(re.sub("^[-+]", "", word)) for word in words)
            for head, word in zip(heads, words[1:], strict=True):
                # In a list, a minus sign marks a negative tie.
                self._add_edge(tail, head, {"weight": -1.0} if word[0] == "-" else {}, directed)
            return
        tail = self._vertex(words[0])
        if len(words) < 2:
            raise BadFile("an edge needs two vertices; is the file cut off?", self.line)
        attributes: Attributes = {}
        if words[2:] and (weight := _number(words[2])) is not None:
            attributes["weight"] = weight
        if "l" in words[2:-1]:
            attributes["label"] = words[words.index("l", 2) + 1]
        self._add_edge(tail, self._vertex(words[1]), attributes, directed)

    def read_matrix_row(self, words: list[str]) -> None:
        # In a two-mode matrix the rows are one mode and the columns the other.
        columns = (self.size or 0) - self.first_mode
        if len(words) != columns:
            cause = f"this row of the matrix has {count(len(words), 'number')}, not {columns:,}"
            raise BadFile(cause, self.line)
        self.matrix_row += 1
        for head, word in enumerate(words, self.first_mode + 1):
            weight = _number(word)
            if weight is None:
                raise BadFile(f"expected a number in the matrix, found {quote(word)}", self.line)
            if weight:
                self._add_edge(self.matrix_row, head, {"weight": weight}, not self.first_mode)

    def _add_edge(self, tail: int, head: int, attributes: Attributes, directed: bool) -> None:
        self.builder.edges.append((tail, head, attributes, directed))
        check_size(edges=len(self.builder.edges), line=self.line)

    def _vertex(self, word: str) -> int:
        vertex = self._integer(word, "a vertex number")
        if not 1 <= vertex <= (self.size or 0):
            raise BadFile(f"vertex {vertex} is not among the declared 1 to {self.size}", self.line)
        return vertex

    def _integer(self, word: str, what: str) -> int:
        if not (word.isdecimal() and len(word) < 100):
            raise BadFile(f"expected {what}, found {quote(word)}", self.line)
        return int(word)


def _number(word: str) -> float | None:
    try:
        return float(word)
    except ValueError:
        return None
