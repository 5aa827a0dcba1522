"""Which format a file is in, by its name or by its content, and which function reads it."""

import importlib
import os
import re
from collections.abc import Callable
from typing import NamedTuple

import networkx as nx

from .bad_file import BadFile
from .lines.arrow_lines import has_arrows
from .lines.dimacs_metis import is_metis
from .lines.graph6 import is_graph6
from .lines.tgf_lgl import is_lgl, is_tgf
from .newick import is_newick
from .source import Source
from .tables.adjacency_lists import has_colons


class Format(NamedTuple):
    reader: str  # As module:function, imported when it is needed.
    extensions: tuple[str, ...] = ()


_TABLE = "tables.edge_table:read"
FORMATS = {
    "dot": Format("dot.gvpr:read", (".gv", ".dot")),
    "graphml": Format("graphml:read", (".graphml", ".graphmlz")),
    "gml": Format("gml:read", (".gml",)),
    "pajek": Format("lines.pajek:read", (".net", ".paj", ".pajek")),
    "gexf": Format("gexf:read", (".gexf",)),
    "json": Format("json_graphs.dialects:read", (".json", ".cyjs")),
    "graph6": Format("lines.graph6:read", (".g6", ".graph6")),
    "sparse6": Format("lines.graph6:read", (".s6", ".sparse6")),
    "edgelist": Format(_TABLE, (".edgelist", ".edges")),
    "csv": Format(_TABLE, (".csv",)),
    "tsv": Format(_TABLE, (".tsv", ".tab")),
    "xlsx": Format(_TABLE),
    "matrix": Format("tables.matrix:read"),
    "mtx": Format("lines.matrix_market:read", (".mtx",)),
    "adjlist": Format("tables.adjacency_lists:read_adjacency_list", (".adjlist",)),
    "sif": Format("tables.adjacency_lists:read_sif", (".sif",)),
    "arrows": Format("lines.arrow_lines:read"),
    "dimacs": Format("lines.dimacs_metis:read_dimacs"),
    "metis": Format("lines.dimacs_metis:read_metis", (".metis",)),
    "tgf": Format("lines.tgf_lgl:read_tgf", (".tgf",)),
    "newick": Format("newick:read", (".nwk", ".newick", ".nhx", ".treefile", ".dnd")),
    "lgl": Format("lines.tgf_lgl:read_lgl", (".lgl",)),
}

_DOT_COMMENT = r"(?:\s|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+"
_DOT_NAME = r'(?:[\w.-]++|"(?:[^"\\]|\\.)*+")?'
_GML_VALUE = r'(?:"[^"]*+"|[-+.\d]++)'
_SIGNATURES = {
    "graphml": r"\s*+(?=<).*?<(?:\w+:)?graphml[\s>/]",
    "gexf": r"\s*+(?=<).*?<(?:\w+:)?gexf[\s>/]",
    "json": r'\s*+(?:\{\s*+["}]|\[\s*+[\[{"])',
    "dot": rf"(?i){_DOT_COMMENT}(?:strict\b{_DOT_COMMENT})?(?:di)?graph\b"
    rf"{_DOT_COMMENT}{_DOT_NAME}{_DOT_COMMENT}\{{",
    "gml": rf"(?:\s|\#[^\n]*+|(?!graph\b)\w++\s++{_GML_VALUE})*+graph\s*+\[",
    "pajek": r"(?i)(?:[^\n]*+\n)*?[ \t]*+\*vertices[ \t]+\d",
    "graph6": r"\s*+>>(?:graph6|sparse6|digraph6)<<",
}
# These are tables of a kind, and are found under the extensions of tables.
_TABLE_SIGNATURES = {
    "adjlist": r"#[^\n]*\n# GMT [^\n]*\n# ",  # From networkx.
    "mtx": r"(?i)\s*+%++\s*+matrixmarket",
    "dimacs": r"(?:\s|[c%#][^\n]*+)*+p[ \t]+[a-z]\w*(?:[ \t]+\d+){2,4}[ \t]*(?:\n|\Z)",
}
_VIA_GEPHI = "open it in Gephi, and export it as GEXF or GraphML"
_NOT_READ = {
    r"(?i)\s*+(?:nodedef|edgedef)>": ("GDF", _VIA_GEPHI),
    r"(?i)\s*+dl(?:[\s,]++(?:n[rcm]?[\s=]++\d|format\b))": ("UCINET DL", _VIA_GEPHI),
    r"(?:\s|%%[^\n]*+|---\n.*?\n---)*+(?:graph(?:[ \t]++(?:T[BD]|BT|LR|RL))?"
    r"[ \t]*+[;\n](?=.*?(?:--|==|-\.))"
    r"|(?:flowchart|(?:class|state|er|sequence)Diagram(?:-v2)?)\s)": (
        "Mermaid",
        "keep only lines such as A --> B, with bare names and without the first line",
    ),
    r"(?i)\s*+(?:33D32945|section\s++(?:graph|comment)\b)": (
        "SteinLib's STP",
        "keep only the lines that start with E, and use --source 2 --target 3",
    ),
    r"(?:\s|#[^\n]*+)*+LEDA\.GRAPH": ("LEDA", "convert it to GraphML or GML"),
    r"(?i)\s*<(?:\?xml|!doctype|html|svg)\b": ("XML or a web page", "save it as GraphML or GEXF"),
}


def reader_of(format: str | None) -> Callable[[Source], nx.Graph]:
    module, function = (FORMATS[format].reader if format else _TABLE).split(":")
    return getattr(importlib.import_module(f".{module}", __package__), function)


def format_of(source: Source, name: str) -> str | None:
    """The format, or None for a table of any kind."""
    asked = source.options.format
    stated = asked or format_by_name(name)
    # Of 28 or 60 nodes, graph6 starts with a bracket.
    seen = "graph6" if _is_graph6(source, stated) else format_by_content(source.text)
    # Any text can be a cell, so the user has the last word on a table that resembles more.
    has_last_word = asked and FORMATS[asked].reader.startswith("tables.")
    if stated and seen and FORMATS[seen].reader != FORMATS[stated].reader and not has_last_word:
        raise BadFile(f"looks like {seen}, not {stated}", fix=f"use --format {seen}")
    format = stated or seen
    if format and FORMATS[format].reader != _TABLE:
        return format
    start = source.text[:100_000]
    for signature, (kind, way_out) in _NOT_READ.items():
        if re.match(signature, start, re.S):
            raise BadFile(f"is {kind}, which is not read", fix=way_out)
    for kind, signature in _TABLE_SIGNATURES.items():
        if re.match(signature, start) and (not asked or kind == "mtx"):
            return kind
    if asked or source.options.source is not None:
        return format
    return _kind_of_list(source, format) or format


def _is_graph6(source: Source, stated: str | None) -> bool:
    if stated in ("graph6", "sparse6"):
        return bool(re.match(r"\s*+[?-~]++[ \t]*(?:\n|\Z)", source.text))
    return stated is None and is_graph6(source.text)


def _kind_of_list(source: Source, format: str | None) -> str | None:
    if format not in ("csv", "tsv"):
        for kind, fits in ("tgf", is_tgf), ("lgl", is_lgl), ("metis", is_metis):
            if fits(source.text):
                source.notes.append(
                    f"read it as {kind.upper()}; for an edge list use --format edgelist"
                )
                return kind
    if has_arrows(source):
        return "arrows"
    return "adjlist" if has_colons(source) else None


def format_by_name(path: str) -> str | None:
    extension = os.path.splitext(path.lower().removesuffix(".gz"))[1]
    return next((name for name, known in FORMATS.items() if extension in known.extensions), None)


def format_by_content(text: str) -> str | None:
    """The format whose signature `text` begins with. Tables have none."""
    start = text[:100_000]
    if is_newick(start):
        return "newick"
    return next((name for name, sign in _SIGNATURES.items() if re.match(sign, start, re.S)), None)
