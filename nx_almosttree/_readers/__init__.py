"""Graph files, read as people really save them."""

from __future__ import annotations

import contextlib
import gc
import logging
import math
import os
from collections.abc import Hashable, Iterator
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, BinaryIO

import networkx as nx

from .bad_file import BadFile, as_arguments
from .builder import simplified
from .clusters import cluster_attributes
from .formats import FORMATS, format_by_content, format_by_name, format_of, reader_of
from .source import ReadOptions, Source, load
from .tables import edge_table, node_table
from .tables.sheets import edge_sheet, only_sheet

if TYPE_CHECKING:  # NumPy is slow to load, and `almosttree --help` comes through here.
    from nx_almosttree._core.graph import IndexedGraph

__all__ = [
    "ReadOptions",
    "add_node_table",
    "checked",
    "cluster_attributes",
    "read_graph",
    "read_order",
    "read_stream",
    "read_structure",
]


def read_graph(
    path: str | os.PathLike[str] | BinaryIO,
    format: str | None = None,
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    simple: bool = False,
    directed: bool = False,
    threshold: float | None = None,
    sheet: str | None = None,
) -> nx.Graph:
    """Read a graph file, keeping every node, edge and name.

    Parameters
    ----------
    path : path or binary file
        The file, which may be gzipped.
    format : str, optional
        "dot", "graphml", "gml", "pajek", "gexf", "json", "graph6", "sparse6", "edgelist", "csv",
        "tsv", "xlsx", "matrix", "mtx" (Matrix Market), "adjlist", "sif", "arrows", "dimacs" (PACE
        too), "metis", "tgf", "lgl" or "newick". By default the extension tells, or else the
        content.
    source, target : str or int, optional
        The columns of an edge table that hold the two ends, by name or by number from 1.
        Give both or neither.
    header : bool, optional
        Whether an edge table has a header row. By default the content tells.
    delimiter : str, optional
        The character between the cells of an edge table; " " stands for any white space.
    encoding : str, optional
        The encoding of a file with no byte-order mark. By default the one that the file
        declares, else UTF-8, else Windows-1252.
    simple : bool, default False
        Drop loops, and keep only the first of the edges between two nodes, in either direction.
    directed : bool, default False
        Read the edges of a table or list as arrows, from the source to the target.
    threshold : float, optional
        Keep only those entries of a matrix that have at least this magnitude.
    sheet : str, optional
        The sheet of a workbook, by name or by number from 1. Workbooks need the ``xlsx`` extra.

    Returns
    -------
    Graph, DiGraph, MultiGraph or MultiDiGraph
        Directed if the file says so, and a multigraph if an edge is repeated. Where a node has
        a name to show apart from its identifier, that is its ``label`` attribute. A table's other
        columns are edge attributes. Clusters are the node attributes ``cluster``, ``cluster_2``
        and so on.

    Raises
    ------
    NetworkXError
        If the file is malformed, over the size limits or ambiguous. The message names the file,
        the line where known, the cause, and any argument that settles it. It is a `ValueError` too.
    OSError
        If the file cannot be opened.

    Notes
    -----
    Whatever had to be assumed, such as a code page, is logged as a warning to the logger
    ``nx_almosttree``. DOT is read by Graphviz, from the PATH or the ``graphviz`` extra.

    Examples
    --------
    >>> import io
    >>> import nx_almosttree as nxa
    >>> file = io.BytesIO(b"Date;To;From\\n3 May;007;7\\n4 May;NA;007\\n")
    >>> list(nxa.read_graph(file).edges)
    [('7', '007'), ('007', 'NA')]
    """
    settings = source, target, header, delimiter, encoding, simple, directed, threshold, sheet
    options = checked(ReadOptions(format, *settings))
    if isinstance(path, str | os.PathLike):
        name = os.fsdecode(path)
        with open(path, "rb") as stream:
            G, notes = read_stream(stream, name, options)
    elif hasattr(path, "read") and isinstance(path.read(0), bytes):
        name = str(getattr(path, "name", "the file"))
        G, notes = read_stream(path, name, options)
    else:
        raise TypeError(f"path must be a path or a file opened with 'rb', not {path!r}")
    for note in notes:
        fact, semicolon, advice = note.rpartition("; ")
        note = fact + semicolon + as_arguments(advice) if fact else note
        logging.getLogger("nx_almosttree").warning("%s: %s", name, note)
    return G


def checked(options: ReadOptions) -> ReadOptions:
    """The options in their standard spelling, or a ValueError that says what is wrong."""
    format = options.format and options.format.lower()
    if format is not None and format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {options.format!r}")
    if (options.source is None) != (options.target is None):
        raise ValueError("name both the source and the target column, or neither")
    if options.source is not None and options.source == options.target:
        raise ValueError("the source and the target must be different columns")
    delimiter = options.delimiter
    if delimiter is not None:
        delimiter = {"tab": "\t", r"\t": "\t", "space": " "}.get(delimiter, delimiter)
        if len(delimiter) != 1 or delimiter in '"\r\n':
            raise ValueError(f"the delimiter must be a character, tab or space, not {delimiter!r}")
    if options.encoding is not None:
        try:
            "a".encode(options.encoding)
        except (LookupError, UnicodeError):
            raise ValueError(f"unknown encoding {options.encoding!r}") from None
    threshold = options.threshold
    if threshold is not None and not (isinstance(threshold, Real) and 0 <= threshold < math.inf):
        raise ValueError(f"the threshold must be a number, 0 or more, not {threshold!r}")
    sheet = None if options.sheet is None else str(options.sheet)
    return replace(options, format=format, delimiter=delimiter, sheet=sheet)


def read_stream(stream: BinaryIO, name: str, options: ReadOptions) -> tuple[nx.Graph, list[str]]:
    """The graph, and notes on what was assumed."""
    with _reading(name):
        source = _open(stream, name, options)
        return _graph(source), _notes(source)


def read_structure(
    stream: BinaryIO, name: str, options: ReadOptions
) -> tuple[nx.Graph | IndexedGraph, list[str]]:
    """The same for counting only. A large edge table is then spared networkx's dicts."""
    with _reading(name):
        source = _open(stream, name, options)
        is_table = reader_of(source.options.format) is edge_table.read
        read = edge_table.read_structure if is_table and not options.simple else _graph
        return read(source), _notes(source)


def _open(stream: BinaryIO, name: str, options: ReadOptions) -> Source:
    sheets = load(stream, options)
    source, is_workbook = edge_sheet(sheets), "" not in sheets
    if options.sheet is not None and not is_workbook:
        source.notes.append("is not a workbook, so it has no sheet to choose")
    # A workbook's name says nothing of what is in the sheet.
    source.options = replace(source.options, format=format_of(source, "" if is_workbook else name))
    return source


def _graph(source: Source) -> nx.Graph:
    G = reader_of(source.options.format)(source)
    if source.options.directed and not G.is_directed():
        source.notes.append("says that its edges have no direction, so they were left so")
    return simplified(G) if source.options.simple else G


def _notes(source: Source) -> list[str]:
    if source.options.threshold is not None and not source.is_matrix:
        source.notes.append("is not a matrix, so the threshold was not applied")
    return list(dict.fromkeys(source.notes))


def add_node_table(G: nx.Graph, stream: BinaryIO, name: str, options: ReadOptions) -> list[str]:
    """Give the nodes the attributes in a table with one node a row. Returns the notes."""
    with _reading(name):
        return node_table.add_attributes(G, _load_beside_graph(stream, name, options))


def read_order(
    G: nx.Graph, stream: BinaryIO, name: str, options: ReadOptions
) -> tuple[list[Hashable], list[str]]:
    """The nodes that a file lists one a line, and the notes."""
    with _reading(name):
        source = only_sheet(_load_beside_graph(stream, name, options))
        return node_table.listed_nodes(G, source), source.notes


def _load_beside_graph(stream: BinaryIO, name: str, options: ReadOptions) -> dict[str, Source]:
    """The options describe the graph's file. Only its encoding is tried here, and only last."""
    sheets = load(
        stream, ReadOptions(format_by_name(name), encoding=options.encoding), prefer_utf8=True
    )
    for source in sheets.values():
        if seen := format_by_content(source.text):
            raise BadFile(f"looks like {seen}, not like a table or a list of names")
    return sheets


@contextlib.contextmanager
def _reading(name: str) -> Iterator[None]:
    was_collecting = gc.isenabled()
    gc.disable()  # On a large file it would search millions of new objects, again and again.
    try:
        yield
    except BadFile as error:
        error.file = name
        raise
    finally:
        if was_collecting:
            gc.enable()
