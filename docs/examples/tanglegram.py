"""
A tanglegram
============

Two trees face each other, and a line joins each host to its parasite. Any branch may turn round,
so a crossing that remains is a real disagreement between the trees. The species are made up.
"""

import networkx as nx

import nx_almosttree as nxa


def tree_of(nested):
    """Return the tree that nested tuples describe, with edges that point away from its root."""
    tree = nx.DiGraph()
    for child in nested:
        tree.add_edge(nested, child)
        if isinstance(child, tuple):
            tree.update(tree_of(child))
    return tree


hosts = tree_of((((("A", "B"), "C"), ("D", "E")), ((("F", "G"), ("H", "I")), ("J", ("K", "L")))))
lice = tree_of((((("a", "b"), ("c", "h")), ("d", "e")), (("f", ("g", "k")), ("i", ("j", "l")))))

G = nx.Graph()
for name in "ABCDEFGHIJKL":
    G.add_node(name, label=f"Host {name}")
    G.add_node(name.lower(), label=f"Louse {name.lower()}")
    G.add_edge(name, name.lower())

drawing = nxa.book_drawing(G, groups=nxa.groups_from_tree(hosts) + nxa.groups_from_tree(lice))
print(drawing)
nxa.write_picture(G, "tanglegram.svg", drawing, style="columns", highlight=True)
