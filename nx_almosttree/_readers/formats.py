"""The formats: the parser of each, its extensions, and the signature that its files start with."""

import os
import re
from typing import NamedTuple

from .messages import Advice, use


class Format(NamedTuple):
    parser: str  # As module:function, imported when it is needed.
    extensions: str = ""
    signature: str = "(?!)"


_DOT_COMMENT = r"(?:\s|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+"
_DOT = (
    rf"(?i){_DOT_COMMENT}(?:strict\b{_DOT_COMMENT})?(?:di)?graph\b{_DOT_COMMENT}"
    rf'(?:[\w.-]++|"(?:[^"\\]|\\.)*+")?{_DOT_COMMENT}\{{'
)
_GML = r'(?:\s|\#[^\n]*+|(?!graph\b)\w++\s++(?:"[^"]*+"|[-+.\d]++))*+graph\s*+\['
_PAJEK = r"(?i)(?:[^\n]*+\n)*?[ \t]*+\*vertices[ \t]+\d"
_DIMACS = r"(?:\s|[c%#][^\n]*+)*+p[ \t]+[a-z]\w*(?:[ \t]+\d+){2,4}[ \t]*(?:\n|\Z)"
# Unlike in a table, two nodes have a comma between them even where a line ends.
_NEWICK = (
    r"(?:\s|\[[^\]]*+\])*+\((?=[^)]*[,(])"
    r"(?:'[^']*+'|\[[^\]]*+\]|[(,]\s*+|\)(?![^,();]*+\()|\s++(?=[,):;]|\Z)|[^\S\n]++|[^)\[;\s])*+"
    r"(?:;[ \t]*+(?:\n|\[|\Z)|\Z)"
)
EDGE_TABLE = "tables.edge_table:read"
FORMATS = {
    "dot": Format("dot.gvpr:read", ".gv .dot", _DOT),
    "graphml": Format("graphml:read", ".graphml .graphmlz", r"\s*+(?=<).*?<(?:\w+:)?graphml[\s>/]"),
    "gexf": Format("gexf:read", ".gexf", r"\s*+(?=<).*?<(?:\w+:)?gexf[\s>/]"),
    "json": Format("json_graphs.dialects:read", ".json .cyjs", r'\s*+(?:\{\s*+["}]|\[\s*+[\[{"])'),
    "gml": Format("gml:read", ".gml", _GML),
    "pajek": Format("lines.pajek:read", ".net .paj .pajek", _PAJEK),
    "graph6": Format("lines.graph6:read", ".g6 .graph6", r"\s*+>>(?:graph6|sparse6|digraph6)<<"),
    "sparse6": Format("lines.graph6:read", ".s6 .sparse6"),
    "newick": Format("newick:read", ".nwk .newick .nhx .treefile .dnd", _NEWICK),
    "gedcom": Format("lines.gedcom:read", ".ged .gedcom", r"\s*+0 HEAD\s++1 "),
    "edgelist": Format(EDGE_TABLE, ".edgelist .edges"),
    "csv": Format(EDGE_TABLE, ".csv"),
    "tsv": Format(EDGE_TABLE, ".tsv .tab"),
    "xlsx": Format(EDGE_TABLE),
    "matrix": Format("tables.matrix:read"),
    "adjlist": Format("tables.adjacency_lists:read", ".adjlist", r"#[^\n]*\n# GMT [^\n]*\n# "),
    "sif": Format("tables.adjacency_lists:read_sif", ".sif"),
    "mtx": Format("lines.matrix_market:read", ".mtx", r"(?i)\s*+%++\s*+matrixmarket"),
    "arrows": Format("lines.arrow_lines:read"),
    "dimacs": Format("lines.dimacs_metis:read_dimacs", "", _DIMACS),
    "metis": Format("lines.dimacs_metis:read_metis", ".metis"),
    "tgf": Format("lines.tgf_lgl:read_tgf", ".tgf"),
    "lgl": Format("lines.tgf_lgl:read_lgl", ".lgl"),
}
# These are tables of a kind, so the extension of a table does not contradict them.
TABLE_LIKE = ("adjlist", "mtx", "dimacs")

_VIA_GEPHI = "open it in Gephi, and export it as GEXF or GraphML"
_MERMAID = (
    r"(?:\s|%%[^\n]*+|---\n.*?\n---)*+(?:(?:graph|flowchart)(?:[ \t]++(?:T[BD]|BT|LR|RL))?"
    r"[ \t]*+[;\n](?=.*?(?:--|==|-\.))|(?:class|state|er|sequence)Diagram(?:-v2)?[ \t]*+\n)"
)
# By signature, the name of a format that is not read, and the way out.
NOT_READ: dict[str, tuple[str, str | Advice]] = {
    r"(?i)\s*+(?:nodedef|edgedef)>": ("GDF", _VIA_GEPHI),
    r"(?i)\s*+dl(?:[\s,]++(?:n[rcm]?[\s=]++\d|format\b))": ("UCINET DL", _VIA_GEPHI),
    _MERMAID: ("Mermaid", "keep only lines such as A --> B, with bare names"),
    r"(?i)\s*+(?:33D32945|section\s++(?:graph|comment)\b)": (
        "SteinLib's STP",
        use("you keep only the lines that start with E", source=2, target=3),
    ),
    r"(?:\s|#[^\n]*+)*+LEDA\.GRAPH": ("LEDA", "convert it to GraphML or GML"),
    r"(?i)\s*+#NEXUS\s": ("NEXUS", "export the tree as Newick"),
    r"(?i)\s*<(?:\?xml|!doctype|html|svg)\b": ("XML or a web page", "save it as GraphML or GEXF"),
}


def format_by_name(path: str) -> str | None:
    suffix = os.path.splitext(path.lower().removesuffix(".gz"))[1]
    return next((name for name, its in FORMATS.items() if suffix in its.extensions.split()), None)


def format_by_content(text: str) -> str | None:
    return next((name for name, its in FORMATS.items() if starts_with(its.signature, text)), None)


def starts_with(signature: str, text: str) -> bool:
    return re.match(signature, text[:100_000], re.S) is not None


def is_table(format: str | None) -> bool:
    return format is None or FORMATS[format].parser.startswith("tables.")
