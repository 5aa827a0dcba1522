"""
Last week's picture, with new nodes
===================================

Readers who know a picture should find their way in the next one. With ``order``, the old nodes
keep their order, and the new ones go where they cross least. The services are made up.
"""

import networkx as nx

import nx_almosttree as nxa

calls = {
    "gateway": ["login", "search", "cart", "fax"],
    "login": ["users"],
    "search": ["catalogue", "ranking"],
    "cart": ["catalogue", "orders", "users"],
    "orders": ["payments", "stock", "mail"],
    "catalogue": ["stock"],
    "users": ["mail"],
}
G = nx.Graph(calls)
last_week = nxa.book_drawing(G)
nxa.write_picture(G, "last-week.svg", last_week, title="Last week")

G.remove_node("fax")
G.add_edges_from([("reviews", "catalogue"), ("reviews", "ranking")])
G.add_edges_from([("refunds", "orders"), ("refunds", "payments")])
kept = [node for node in last_week.order if node in G]

drawing = nxa.book_drawing(G, order=kept)
print(drawing)
age = {node: "old" if node in kept else "new" for node in G}
colors = {"old": "grey60", "new": "orangered"}
nxa.write_picture(G, "this-week.svg", drawing, color_by=age, palette=colors, title="This week")
