"""Book drawings with the fewest crossings for python-igraph graphs.

Everything works by index: a drawing's ``order`` holds vertex indices, and its ``page_of`` is
keyed by edge index. Importing this package does not import igraph.

>>> import igraph, igraph_bridge
>>> igraph_bridge.one_page_crossing_number(igraph.Graph.Full(5))
5
"""

# These take an igraph.Graph through the hook in _plugin.py, with no networkx copy.
from nx_almosttree import (
    book_drawing,
    one_page_crossed_edge_number,
    one_page_crossing_number,
    two_page_crossed_edge_number,
    two_page_crossing_number,
)

from ._convert import from_networkx, to_networkx
from ._pictures import layout, to_graphviz

__all__ = [
    "book_drawing",
    "from_networkx",
    "layout",
    "one_page_crossed_edge_number",
    "one_page_crossing_number",
    "to_graphviz",
    "to_networkx",
    "two_page_crossed_edge_number",
    "two_page_crossing_number",
]
