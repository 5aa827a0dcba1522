"""TGF and LGL, two small formats in which a line that starts with # is no comment."""

import re

import networkx as nx

from ..builder import Builder
from ..messages import BadFile
from ..source import Source
from .words import statements, weight_in


def read_tgf(source: Source) -> nx.Graph:
    """Lines of ``id label``, then a lone #, then lines of ``id id label``."""
    builder = Builder(directed=True)
    in_edges = False
    for number, line in source.lines():
        if line == "#":
            in_edges = True
            continue
        words = line.split(maxsplit=1 + in_edges)
        label = {"label": words.pop()} if len(words) > 1 + in_edges else {}
        if not in_edges:
            builder.add_node(words[0], label, number)
        elif len(words) < 2:
            raise BadFile("an edge needs two nodes; is the file cut off?", number)
        else:
            builder.add_edge(words[0], words[1], label, line=number)
    if not in_edges:
        raise BadFile("is not TGF: no line with a lone # parts its nodes from its edges")
    return builder.build()


def is_tgf(text: str) -> bool:
    parting = re.search(r"\n#[ \t]*\n", text)
    if not parting or re.search(r"(?m)^\s*+#", text[: parting.start()]):
        return False
    nodes = [line.split() for line in text[: parting.start()].split("\n") if line.strip()]
    ids = {words[0] for words in nodes}
    edges = [line.split()[:2] for line in text[parting.end() :].split("\n", 1000)[:1000]]
    edges = [ends for ends in edges if ends]
    # An edge list with a lone # in it has, in place of labels, other nodes.
    is_edge_list = all(len(w) > 1 and w[1] != w[0] and w[1] in ids for w in nodes)
    are_known = all(len(ends) == 2 and ids.issuperset(ends) for ends in edges)
    return len(ids) == len(nodes) and bool(edges) and are_known and not is_edge_list


def read_lgl(source: Source) -> nx.Graph:
    """A line ``# name``, then its neighbours, one a line and perhaps with a weight."""
    builder = Builder(source.options.directed)
    tail = None
    for number, words in statements(source):
        if words[0] == "#" and len(words) == 2:
            builder.mention(tail := words[1])
        elif tail is None or words[0] == "#":
            raise BadFile('is not LGL, in which a line such as "# name" starts each list', number)
        else:
            builder.mention(words[0])
            builder.add_edge(tail, words[0], weight_in(words[1:], number), line=number)
    return builder.build()


def is_lgl(text: str) -> bool:
    start = text[:100_000].rpartition("\n")[0] or text
    lines = [line.split() for line in start.split("\n") if line.strip()]
    if not re.match(r"\s*# \S+\n", text) or any(len(words) > 2 for words in lines):
        return False
    tails, heads, seconds = set(), set(), set()
    for words in lines:
        if words[0] == "#":
            tails.add(tail := words[-1])
        elif words[0] == tail or re.search("[,;|]", words[0]):
            return False  # An edge list, with a comment above each node's edges.
        else:
            heads.add(words[0])
            seconds.update(words[1:])
    are_weights = all(re.fullmatch(r"[-+.\deE]+", word) for word in seconds)
    are_fractions = any("." in word for word in seconds) and not any("." in word for word in heads)
    return bool(heads) and are_weights and (not seconds or are_fractions or bool(tails & heads))
