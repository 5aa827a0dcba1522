"""
A two-mode network
==================

Eighteen women face the fourteen events that they attended, in the study by Davis, Gardner and
Gardner that networkx ships. With the fewest crossings, women who went to the same events stand
near each other.
"""

import networkx as nx

import nx_almosttree as nxa

G = nx.davis_southern_women_graph()
side = {node: ["Women", "Events"][mode] for node, mode in G.nodes(data="bipartite")}

drawing = nxa.book_drawing(G, groups=side)
print(drawing)
nxa.write_picture(G, "two-mode.svg", drawing, style="columns")
