"""
A backbone by country
=====================

The cities of each country stay together, and no order that keeps them so has fewer crossings.
The network is Hibernia Atlantic, from the Internet Topology Zoo (CC BY 4.0). Run this beside
:download:`hibernia.csv </examples/hibernia.csv>` and
:download:`hibernia-cities.csv </examples/hibernia-cities.csv>`.
"""

import csv

import nx_almosttree as nxa

G = nxa.read_graph("hibernia.csv")
with open("hibernia-cities.csv", encoding="utf-8", newline="") as table:
    for row in csv.DictReader(table):
        G.add_node(row["city"], country=row["country"], continent=row["continent"])

# groups=["continent", "country"] would nest the countries in their continents.
drawing = nxa.book_drawing(G, groups="country")
print(drawing)
nxa.write_picture(G, "backbone.svg", drawing)
