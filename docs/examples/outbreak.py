"""
An outbreak
===========

Who infected whom is a tree, and a few uncertain cases close cycles in it. A sunburst puts the
cycles on a circle, and the chains of infection on rings round it. The cases are made up.
"""

import random

import networkx as nx

import nx_almosttree as nxa

rng = random.Random(2)
G = nx.DiGraph()
G.add_node(1, setting="Work")
for case in range(2, 51):
    source = rng.randint(1, min(case - 1, 22))
    elsewhere = rng.random() < 0.5
    setting = rng.choice(["Home", "School", "Work"]) if elsewhere else G.nodes[source]["setting"]
    G.add_node(case, setting=setting)
    G.add_edge(source, case)
for case in rng.sample(range(8, 23), 5):  # These have a second possible source.
    G.add_edge(rng.choice([v for v in range(1, case) if not G.has_edge(v, case)]), case)

drawing = nxa.book_drawing(G)
print(drawing)
nxa.write_picture(G, "outbreak.svg", drawing, style="sunburst", color_by="setting")
