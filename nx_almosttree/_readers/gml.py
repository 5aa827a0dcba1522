"""GML, read by networkx once the text is in the dialect that networkx knows.

Left alone, it refuses parallel edges that are not announced, labels that are missing or repeated,
numbers such as 1e5 or Inf, and some strings that span lines. All of these occur in published files.
"""

import re

import networkx as nx

from .builder import Attributes, Builder
from .clusters import keep_nested_nodes
from .limits import check_depth, check_openings
from .messages import BadFile, line_at, never_closed, quote
from .source import Source

_TOKEN = re.compile(
    r'(?P<string>"[^"]*+"?)|(?P<comment>#.*)|(?P<open>(?:\bgraph\s*+)?\[)|(?P<close>\])'
    r"|(?<![\w.])(?P<mantissa>\d++)(?=[eE][-+]?\d)"
    r"|(?P<endless>\b[A-Za-z]\w*+[ \t]++[-+]?)(?P<word>(?i:inf|infinity|nan))\b"
)


def read(source: Source) -> nx.Graph:
    check_openings(source.text, r"node\s*+\[", r"edge\s*+\[")
    text = _in_networkx_dialect(source.text)
    try:
        parsed = nx.parse_gml(text.split("\n"), label=None)
    except nx.NetworkXError as error:
        raise _reworded(str(error)) from None
    except (AttributeError, TypeError, ValueError):
        cause = "is not valid GML: a graph, node or edge is not a [list] with plain ids, one each"
        raise BadFile(cause) from None
    builder = Builder(parsed.is_directed())
    builder.graph = parsed.graph
    for node, attributes in parsed.nodes(data=True):
        builder.add_node(node, _with_color(attributes))
    for tail, head, attributes in parsed.edges(data=True):
        builder.add_edge(tail, head, _with_color(attributes))
    if any("isGroup" in attributes for attributes in builder.nodes.values()):  # From yEd.
        inside = {n: gid for n, gid in parsed.nodes(data="gid") if isinstance(gid, int | str)}
        keep_nested_nodes(builder, inside)
    unlabelled = [attributes for attributes in builder.nodes.values() if "label" not in attributes]
    builder.name_nodes_by_label()
    for attributes in unlabelled:
        if isinstance(attributes.get("name"), str):  # igraph keeps the name apart from the id.
            attributes["label"] = attributes["name"]
    return builder.build()


def _with_color(attributes: Attributes) -> Attributes:
    graphics = attributes.get("graphics")
    if isinstance(graphics, dict) and isinstance(graphics.get("fill"), str):
        attributes.setdefault("color", graphics["fill"])
    return attributes


def _in_networkx_dialect(text: str) -> str:
    depth = 0

    def respell(token: re.Match[str]) -> str:
        nonlocal depth
        match token.lastgroup:
            case "string":
                if token[0].count('"') < 2:
                    raise BadFile("a quote is never closed", line_at(text, token.start()))
                # The line breaks move behind the string, so that later lines keep their numbers.
                return token[0].replace("\n", "&#10;") + "\n" * token[0].count("\n")
            case "comment":
                return ""
            case "mantissa":
                return token[0] + ".0"
            case "word":
                is_nan = token["word"].upper() == "NAN"
                return token["endless"].rstrip("+-") + "NAN" if is_nan else token["endless"] + "INF"
            case "open":
                depth += 1
                check_depth(depth)
                return token[0] + " multigraph 1 " if depth == 1 else token[0]
        depth -= 1
        return token[0]

    respelled = _TOKEN.sub(respell, text)
    if depth > 0:
        raise never_closed("[", text)
    return respelled


def _reworded(message: str) -> BadFile:
    message = message.split("\n")[0]
    line = None
    if place := re.search(r" at \((\d+), \d+\)$", message):
        message, line = message[: place.start()], int(place[1])
    if message.startswith("cannot tokenize "):
        message = "unexpected " + quote(message.removeprefix("cannot tokenize "))
    return BadFile(f"is not valid GML: {message[:200]}", line)
