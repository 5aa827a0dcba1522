"""
A flow matrix
=============

A chord diagram of trips from each row's district to each column's. With ``weight``, the order
keeps the wide ribbons from crossing, at the expense of the thin ones. The trips are made up.
"""

import networkx as nx
import numpy as np

import nx_almosttree as nxa

districts = ["Harbour", "Old Town", "Airport", "University", "Hillside", "Market", "Parkland"]
trips = np.array(
    [
        [0, 40, 0, 310, 0, 520, 30],
        [60, 0, 280, 0, 450, 90, 0],
        [0, 350, 0, 40, 0, 220, 0],
        [180, 0, 30, 0, 70, 0, 390],
        [0, 260, 0, 50, 0, 0, 170],
        [410, 120, 150, 0, 40, 0, 0],
        [50, 0, 0, 240, 300, 60, 0],
    ]
)
G = nx.from_numpy_array(trips, create_using=nx.DiGraph, nodelist=districts, edge_attr="trips")

drawing = nxa.book_drawing(G, weight="trips")
print("In the matrix's order:", nxa.drawing_from_order(G, districts, weight="trips").cost)
print("In the best order:", drawing.cost)
nxa.write_picture(G, "flows.svg", drawing, style="chord", width_by="trips")
