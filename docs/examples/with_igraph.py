"""
Recipe: plot with igraph
========================

``igraph_bridge.layout`` turns a drawing into an ``igraph.Layout``, and igraph does the rest. The
graph is Krackhardt's kite, which igraph ships.
"""

import igraph
import matplotlib.pyplot as plt

import igraph_bridge

g = igraph.Graph.Famous("Krackhardt_Kite")
drawing = igraph_bridge.book_drawing(g)
print(drawing)

figure, ax = plt.subplots(figsize=(5, 5))
igraph.plot(
    g,
    target=ax,
    layout=igraph_bridge.layout(g, drawing),
    vertex_label=range(g.vcount()),
    vertex_color="lightblue",
)
ax.set_aspect("equal")
figure.savefig("with-igraph.svg", bbox_inches="tight")
