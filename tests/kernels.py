"""Hand a block to a solver as it is, with no reduction."""

import networkx as nx
import numpy as np

from nx_almosttree.plugins import Kernel


def as_kernel(G, pages=1, minimize="crossings"):
    G = nx.convert_node_labels_to_integers(G)
    rows = [(*sorted(edge), G.number_of_edges(*edge)) for edge in nx.Graph(G).edges]
    return Kernel(len(G), *np.array(rows, np.int32).T, pages, minimize)
