"""
Two pages
=========

If edges may also run outside the circle, most crossings go. The network is SURFnet, from the
Internet Topology Zoo (CC BY 4.0). Run this beside :download:`surfnet.csv </examples/surfnet.csv>`.
"""

import nx_almosttree as nxa

G = nxa.read_graph("surfnet.csv")
print(nxa.book_drawing(G, pages=1))

drawing = nxa.book_drawing(G, pages=2)
print(drawing)
nxa.write_picture(G, "two-pages.svg", drawing)
