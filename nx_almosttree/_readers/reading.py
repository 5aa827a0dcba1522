"""The steps from a file to its graph: load, describe, parse, select."""

import contextlib
import gc
import importlib
import itertools
import logging
import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from typing import Any, BinaryIO, TypeAlias

import networkx as nx

from nx_almosttree._core.graph import IndexedGraph
from nx_almosttree._keywords import implemented_by

from .description import Description, Evidence
from .formats import FORMATS, TABLE_LIKE, format_by_content, format_by_name, is_table
from .messages import Advice, BadFile, Message, as_keywords, quote
from .node_list import listed_nodes
from .options import ReadOptions, checked
from .rules import describe, explained
from .selection import selected
from .source import Source, load
from .tables import node_table
from .tables.edge_table import EdgeTable
from .tables.sheets import edge_sheet

_Annotate = Callable[[nx.Graph], None]
_Found: TypeAlias = nx.Graph | EdgeTable


def _read_graph(path: str | os.PathLike[str] | BinaryIO, **keywords: Any) -> nx.Graph:
    options = checked(ReadOptions(**keywords))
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
        logging.getLogger("nx_almosttree").warning("%s: %s", name, note.spelled(as_keywords))
    return G


@implemented_by(_read_graph)
def read_graph(
    path: str | os.PathLike[str] | BinaryIO,
    format: str | None = None,
    *,
    source: str | int | Iterable[str | int] | None = None,
    target: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    simple: bool = False,
    directed: bool = False,
    threshold: float | None = None,
    sheet: str | None = None,
    missing: str | Iterable[str] | None = None,
    drop: str | int | Iterable[str | int] | None = None,
    strongest: int | None = None,
    weight: str | None = None,
) -> nx.Graph:
    """Read a graph file, keeping every node, edge and name.

    Parameters
    ----------
    path : path or binary file
        The file, which may be gzipped.
    format : str, optional
        "dot", "graphml", "gml", "pajek", "gexf", "json", "graph6", "sparse6", "edgelist", "csv",
        "tsv", "xlsx", "matrix", "mtx" (Matrix Market), "adjlist", "sif", "arrows", "dimacs" (PACE
        too), "metis", "tgf", "lgl", "newick" or "gedcom". By default the extension tells, or else
        the content.
    source, target : str or int, optional
        The columns of an edge table that hold the two ends, by name or by number from 1.
        Give both or neither. A list of sources makes an edge from each, as from father and mother.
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
        Keep only the edges whose weights have at least this magnitude. All nodes stay.
    sheet : str, optional
        The sheet of a workbook, by name or by number from 1. Workbooks need the ``xlsx`` extra.
    missing : str or list of str, optional
        Words that stand for no value. Such an end makes no edge, and the other is still a node.
        With "" among them no other word is inferred, so that a node may be called NA.
    drop : str or list of str, optional
        Nodes to leave out with their edges, by id or else by label.
    strongest : int, optional
        Keep only this many edges, those whose weights have the greatest magnitudes.
    weight : str, optional
        The edge attribute that ``threshold`` and ``strongest`` go by. By default "weight".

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
    A reading that had to be inferred is logged as a warning to the logger ``nx_almosttree``, with
    the arguments that repeat it. DOT is read by Graphviz, from the PATH or the ``graphviz`` extra.

    Examples
    --------
    >>> import io
    >>> import nx_almosttree as nxa
    >>> file = io.BytesIO(b"Date;To;From\\n3 May;007;7\\n4 May;NA;007\\n")
    >>> list(nxa.read_graph(file).edges)
    [('7', '007'), ('007', 'NA')]
    """


def read_stream(
    stream: BinaryIO, name: str, options: ReadOptions, annotate: _Annotate | None = None
) -> tuple[nx.Graph, list[Message]]:
    """The graph, and notes on what was assumed. `annotate` sees it before any node is dropped."""
    with _reading(name):
        found, notes = _read(stream, name, options, annotate)
        return _built(found), notes


def read_structure(
    stream: BinaryIO, name: str, options: ReadOptions
) -> tuple[nx.Graph | IndexedGraph, list[Message]]:
    """The same for counting only. A large edge table is then spared networkx's dicts."""
    with _reading(name):
        found, notes = _read(stream, name, options)
        return _structure(found), notes


def _built(found: _Found) -> nx.Graph:
    return found.build() if isinstance(found, EdgeTable) else found


def _structure(found: _Found) -> nx.Graph | IndexedGraph:
    return found.structure if isinstance(found, EdgeTable) else found


def _read(
    stream: BinaryIO, name: str, options: ReadOptions, annotate: _Annotate | None = None
) -> tuple[_Found, list[Message]]:
    source = edge_sheet(load(stream, options))
    file = Evidence(source, name)
    try:
        description, found = _parse(file)
    except BadFile as error:
        raise _with_sound_advice(explained(error, file), source, name) from None
    is_inferred = bool(description.evidence or description.encoding)
    if is_inferred if options.explain is None else options.explain:
        source.notes.insert(0, _reading_note(description, found, source))
    if options.sheet is not None and source.sheet is None:
        source.note("is not a workbook, so it has no sheet to choose")
    if options.directed and isinstance(found, nx.Graph) and not found.is_directed():
        source.note("says that its edges have no direction, so they were left so")
    if annotate:
        annotate(found := _built(found))
    if options.is_thinned or options.simple or options.drop or options.missing:
        found = selected(_built(found), source, description.margins)
    return found, list({repr(note.parts): note for note in source.notes}.values())


def _parse(file: Evidence) -> tuple[Description, _Found]:
    description = describe(file)
    module, function = FORMATS[description.format].parser.split(":")
    parser = getattr(importlib.import_module(f".{module}", __package__), function)
    arguments = [description] if is_table(description.format) else []
    return description, parser(file.source, *arguments)


def _with_sound_advice(error: BadFile, source: Source, name: str) -> BadFile:
    """Each option that the error suggests is tried, and left out if the file then fails too."""

    def is_sound(advice: str | Advice) -> bool:
        if isinstance(advice, str) or ... in advice.options.values():
            return True
        try:
            options = checked(replace(source.options, **advice.options))
            _parse(Evidence(replace(source, options=options, notes=[]), name))
        except BadFile:
            return "missing" in advice.options  # Each such word is asked about in turn.
        return True

    return BadFile(error.cause, error.line, *filter(is_sound, error.advice))


def _reading_note(description: Description, found: _Found, source: Source) -> Message:
    edges: Iterable[Any] = itertools.islice(_structure(found).edges(), 3)
    first = ", ".join(f"{quote(u)} to {quote(v)}" for u, v in edges)
    words = f"as {description.evidence}, read with" if description.evidence else "read with"
    shown = f"its first edges are {first}" if first else "it has no edges"
    return Message(Advice(words, description.as_options(source)), shown)


def add_node_table(G: nx.Graph, stream: BinaryIO, name: str, options: ReadOptions) -> list[Message]:
    """Give the nodes the attributes in a table with one node a row. Returns the notes."""
    with _reading(name):
        return node_table.add_attributes(G, _load_beside_graph(stream, name, options))


def read_order(
    G: nx.Graph, stream: BinaryIO, name: str, options: ReadOptions
) -> tuple[list[Hashable], list[Message]]:
    """The nodes that a file lists one a line, and the notes."""
    with _reading(name):
        source, *others = _load_beside_graph(stream, name, options)
        if others:
            raise BadFile("has several sheets", None, "save the order in a file of its own")
        return listed_nodes(G, source), source.notes


def _load_beside_graph(stream: BinaryIO, name: str, options: ReadOptions) -> list[Source]:
    """Most options describe the graph's file alone. Its encoding is tried here too, but last."""
    shared = {key: getattr(options, key) for key in ("encoding", "missing", "drop", "key")}
    sheets = load(stream, ReadOptions(format_by_name(name), **shared), prefer_utf8=True)
    for source in sheets:
        if (seen := format_by_content(source.text)) not in (None, *TABLE_LIKE):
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
