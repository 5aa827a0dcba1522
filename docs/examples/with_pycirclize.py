"""
Recipe: plot with pyCirclize
============================

pyCirclize sets out its sectors in the order that it is given, and so can any other tool for
circular plots. Hand it ``drawing.order``. The trade is made up.
"""

import networkx as nx
import pandas as pd
from pycirclize import Circos

import nx_almosttree as nxa

regions = ["Coast", "Delta", "Forest", "Hills", "Lakes", "Plains"]
trade = pd.DataFrame(
    [
        [0, 0, 9, 1, 7, 0],
        [0, 0, 1, 8, 0, 6],
        [4, 0, 0, 0, 0, 7],
        [0, 3, 0, 0, 9, 1],
        [5, 1, 0, 2, 0, 0],
        [1, 4, 3, 0, 0, 0],
    ],
    index=regions,
    columns=regions,
)
G = nx.from_pandas_adjacency(trade, create_using=nx.DiGraph)
drawing = nxa.book_drawing(G, weight="weight")
print(drawing)

circos = Circos.chord_diagram(trade, order=list(drawing.order), space=4, cmap="tab10")
figure = circos.plotfig(figsize=(5, 5))
figure.savefig("with-pycirclize.svg", bbox_inches="tight")
