"""Hand a block to a solver as it is, with no reduction."""

from dataclasses import replace

import networkx as nx
import numpy as np

from nx_almosttree._core.groups import read_constraints
from nx_almosttree.plugins import Kernel


def as_kernel(G, pages=1, minimize="crossings"):
    G = nx.convert_node_labels_to_integers(G)
    rows = [(*sorted(edge), G.number_of_edges(*edge)) for edge in nx.Graph(G).edges]
    return Kernel(len(G), *np.array(rows, np.int32).T, pages, minimize)


def constrained_kernel(G, pages=1, minimize="crossings", groups=None, order=None):
    """The whole graph as one kernel. Its vertex i is the node ``names[i]``.

    So that every circle means the same as a line, an order must not lie within one group.
    """
    constraints = read_constraints(list(G), dict, groups, order).constraints
    line = constraints.arranged(np.arange(len(G)))
    names = [list(G)[i] for i in line]
    renumbered = G.__class__()
    renumbered.add_nodes_from(names)
    renumbered.add_edges_from(edge for edge in G.edges() if edge[0] != edge[1])
    constraints = constraints.among(line)
    ends = (
        constraints.outermost[constraints.sequence[:1]],
        constraints.outermost[constraints.sequence[-1:]],
    )
    assert len(constraints.sequence) < 3 or ends[0] != ends[1]
    return replace(as_kernel(renumbered, pages, minimize), constraints=constraints), names
