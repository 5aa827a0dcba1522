"""
A pedigree
==========

Each marriage between relatives closes a cycle in a family tree. These are the historical lines of
descent from Philip I and Joanna of Castile to Charles II of Spain.
"""

import networkx as nx

import nx_almosttree as nxa

children = {
    ("Philip I", "Joanna"): ["Charles V", "Ferdinand I", "Isabella of Austria"],
    ("Charles V", "Isabella of Portugal"): ["Philip II", "Maria of Spain"],
    ("Ferdinand I", "Anna of Bohemia"): ["Maximilian II", "Charles of Styria", "Anna (1528)"],
    ("Christian II", "Isabella of Austria"): ["Christina"],
    ("Francis of Lorraine", "Christina"): ["Renata"],
    ("Albert V", "Anna (1528)"): ["William V", "Maria Anna (1551)"],
    ("Maximilian II", "Maria of Spain"): ["Anna (1549)"],
    ("Philip II", "Anna (1549)"): ["Philip III"],
    ("Charles of Styria", "Maria Anna (1551)"): ["Margaret", "Ferdinand II"],
    ("William V", "Renata"): ["Maria Anna (1574)"],
    ("Philip III", "Margaret"): ["Philip IV", "Maria Anna (1606)"],
    ("Ferdinand II", "Maria Anna (1574)"): ["Ferdinand III"],
    ("Ferdinand III", "Maria Anna (1606)"): ["Mariana"],
    ("Philip IV", "Mariana"): ["Charles II"],
}
other_houses = {"Joanna", "Isabella of Portugal", "Anna of Bohemia", "Christian II", "Christina"}
other_houses |= {"Francis of Lorraine", "Renata", "Albert V", "William V"}
other_houses |= {"Maria Anna (1551)", "Maria Anna (1574)"}

G = nx.DiGraph()
for couple, offspring in children.items():
    for person in *couple, *offspring:
        G.add_node(person, kind="Another house" if person in other_houses else "Habsburg")
    G.add_node(couple, kind="Marriage", label="")
    G.add_edges_from((parent, couple) for parent in couple)
    G.add_edges_from((couple, child) for child in offspring)

drawing = nxa.book_drawing(G)
print(drawing)
nxa.write_picture(G, "pedigree.svg", drawing, color_by="kind", palette={"Marriage": "grey80"})
