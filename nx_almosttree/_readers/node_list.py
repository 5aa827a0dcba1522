"""Lists with one name a line, matched to a graph's nodes."""

import re
from collections.abc import Hashable

import networkx as nx

from .messages import BadFile, quote
from .node_names import NodeNames, add_once
from .source import Source
from .tables.headings import KEY_HEADINGS, plain_heading

_HEADINGS = (*KEY_HEADINGS, "ids", "nodes", "names", "order")


def listed_nodes(G: nx.Graph, source: Source) -> list[Hashable]:
    names, lines = NodeNames(G), _without_row_numbers(list(source.lines()))
    # Of the ways to read a line, the most literal one that names a node.
    texts = [
        next((text for text in ways if names.find_all([text]) != [None]), ways[-1])
        for ways in (_spellings(line) for _, line in lines)
    ]
    order: dict[Hashable, int] = {}
    for index, node in enumerate(names.find_all(texts)):
        (number, line), text = lines[index], texts[index]
        if node is not None:
            add_once(node, number, order)
        elif not text or line.startswith(("#", "//")) or text in source.options.drop:
            continue
        elif order or not _is_above_the_list(index, lines, texts):
            names.new_node(text, number)  # It refuses a label that several nodes have.
            cause = f"{quote(text)} is not a node; the graph has names such as {names.examples()}"
            raise BadFile(cause, number)
        elif plain_heading(text) not in _HEADINGS:
            source.note(f"took line {number}, {quote(text)}, for a title")
    if not order:
        raise BadFile(f"names none of the graph's nodes, such as {names.examples()}")
    return list(order)


def _without_row_numbers(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """R and pandas write a heading above the names, and none above their numbers."""
    rows = [(number, re.fullmatch(r'"?\d++"?[,;\t ](.+)', line)) for number, line in lines[1:]]
    if re.fullmatch(r'(?:"")?[,;\t].+|"x"', lines[0][1]) and all(row for _, row in rows):
        return [(number, row[1]) for number, row in rows if row]
    return lines


def _spellings(line: str) -> list[str]:
    """As it stands, without the empty cells that a spreadsheet adds, and without quotes."""
    bare = line.strip(",;\t \xa0\u200b\ufeff")
    is_quoted = len(bare) > 1 and bare[0] == bare[-1] == '"'
    return [line, bare, bare[1:-1].replace('""', '"').strip() if is_quoted else bare]


def _is_above_the_list(index: int, lines: list[tuple[int, str]], texts: list[str]) -> bool:
    """A heading, or a title that a heading or a blank line follows. Else it may be a slip."""
    if any(plain_heading(text) in _HEADINGS for text in texts[index : index + 3]):
        return True
    return index == 0 and len(lines) > 1 and (lines[1][0] > lines[0][0] + 1 or not texts[1])
