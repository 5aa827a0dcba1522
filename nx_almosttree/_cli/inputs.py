"""Reading the files that a call names. Whatever goes wrong is one line about that file."""

import contextlib
import io
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import BinaryIO, TypeVar

import networkx as nx

from nx_almosttree._core.graph import IndexedGraph
from nx_almosttree._readers.limits import MAX_BYTES
from nx_almosttree._readers.messages import BadFile, Message, as_flags
from nx_almosttree._readers.options import ReadOptions
from nx_almosttree._readers.reading import add_node_table, read_order, read_stream, read_structure
from nx_almosttree._readers.source import load

from .request import Request
from .stored import Record, parse_records
from .terminal import Failure, display_name, note
from .tree_groups import add_tree

T = TypeVar("T")
_MOST_NOTES = 8


@contextlib.contextmanager
def about(file: str) -> Iterator[None]:
    """Turn what is wrong with a file into a `Failure` that names it."""
    name = display_name(file)
    try:
        yield
    except BadFile as error:
        error.file = error.file or name
        raise Failure(error.spelled(as_flags)) from None
    except ValueError as error:
        raise Failure(f"{name}: {error}") from None
    except OSError as error:
        raise Failure(f"{name}: {str(error.strerror or error).lower()}") from None
    except MemoryError:
        raise Failure(f"{name}: there is not enough memory to read it") from None


def open_input(file: str) -> BinaryIO:
    return open(0 if file == "-" else file, "rb", closefd=file != "-")


class Inputs:
    """The node table, trees and order serve all graphs of a batch, but may be pipes: read once."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._node_table, self._order = _contents(request.nodes), _contents(request.order)
        self._trees = [
            (file, _read(file, read_stream, ReadOptions(directed=True, explain=False)))
            for file in request.tree or []
        ]
        self.records: list[Record] = []  # if the order is what solve --json wrote
        if request.order is not None:
            with about(request.order):
                encoding = ReadOptions(encoding=request.reading.encoding)
                sheets = load(io.BytesIO(self._order), encoding, prefer_utf8=True)
                self.records = [] if sheets[0].sheet else parse_records(sheets[0].text)

    def graph(self, file: str) -> nx.Graph:
        table, options = self._request.nodes, self._request.reading
        if table is None:
            return _read(file, read_stream, options)
        notes: list[Message] = []

        def annotate(G: nx.Graph) -> None:
            with about(table):
                stream = io.BytesIO(self._node_table)
                notes.extend(add_node_table(G, stream, display_name(table), options))

        G = _read(file, partial(read_stream, annotate=annotate), options)
        _show(table, notes)
        return G

    def structure(self, file: str) -> nx.Graph | IndexedGraph:
        """Enough of the graph to measure it, which for a large table is much less work."""
        if self._request.nodes is not None:
            return self.graph(file)
        return _read(file, read_structure, self._request.reading)

    def tree_groups(self, G: nx.Graph) -> list[list[Hashable]]:
        """The groups that the trees make. G gains the leaves that it lacks, so call this early."""
        groups = []
        for file, tree in self._trees:
            with about(file):
                groups += add_tree(G, tree, file, self._request.reading.drop)
        return groups

    def listed_nodes(self, G: nx.Graph) -> list[Hashable] | None:
        """The nodes that the order names, if there is one."""
        if (file := self._request.order) is None:
            return None
        with about(file):
            stream = io.BytesIO(self._order)
            nodes, notes = read_order(G, stream, display_name(file), self._request.reading)
        _show(file, notes)
        return nodes


def _read(
    file: str,
    read: Callable[[BinaryIO, str, ReadOptions], tuple[T, list[Message]]],
    options: ReadOptions,
) -> T:
    with about(file), open_input(file) as stream:
        graph, notes = read(stream, display_name(file), options)
    _show(file, notes)
    return graph


def _contents(file: str | None) -> bytes:
    if file is None:
        return b""
    with about(file), open_input(file) as stream:
        return stream.read(MAX_BYTES + 1)  # One more, for the reader to refuse.


def _show(file: str, notes: list[Message]) -> None:
    for message in notes[:_MOST_NOTES]:
        note(file, message.spelled(as_flags))
