"""Results in words for people, and as records for programs."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import networkx as nx

import nx_almosttree as nxa
from nx_almosttree._readers.errors import count

from .job import Answer
from .terminal import display_name

_NOUNS = {"crossings": "crossing", "crossed_edges": "crossed edge"}
_MOST_NODES_TO_LIST = 300


def as_record(answer: Answer) -> dict[str, Any]:
    G, drawing = answer.graph, answer.drawing
    record = {"file": answer.file, "nodes": len(G), "edges": G.number_of_edges()}
    for name in "pages", "minimize", "crossings", "crossed_edges", "lower_bound", "is_optimal":
        record[name] = getattr(drawing, name)
    record["order"] = drawing.order
    record["labels"] = [_label(G, node) for node in drawing.order]
    record["page_of"] = [[edge[0], edge[1], page] for edge, page in drawing.page_of.items()]
    return record


def answer_lines(answer: Answer, arguments: Namespace) -> list[str]:
    G, drawing = answer.graph, answer.drawing
    value = getattr(drawing, drawing.minimize)
    cost = count(value, _NOUNS[drawing.minimize])
    (other,) = set(_NOUNS) - {drawing.minimize}
    pages = "one page" if drawing.pages == 1 else "two pages"
    verdict = "proved optimal" if drawing.is_optimal else "not proved optimal"
    lines = [
        f"{display_name(answer.file)}: {cost} on {pages}, {verdict}",
        f"  {_size(len(G), G.number_of_edges())}; "
        f"this drawing has {count(getattr(drawing, other), _NOUNS[other])}",
    ]
    if repeats := _repeated_edges(G):
        lines.append(f"  Parallel or reversed edges, each counted and drawn: {repeats:,}")
    if not drawing.is_optimal:
        lines.append(
            f"  The optimum is between {drawing.lower_bound:,} and {value:,}, "
            f"a gap of {value - drawing.lower_bound:,}."
        )
        lines.append(f"  {_advice(answer, arguments)}")
    return lines


def _advice(answer: Answer, arguments: Namespace) -> str:
    if answer.interrupted:
        return "Interrupted: this is the best drawing so far. Run it for longer to narrow the gap."
    if arguments.solver != "auto":
        return "Try --solver auto, or a longer --time-limit."
    return "To narrow it, raise --time-limit; --time-limit none waits for the proof, however long."


def order_lines(answer: Answer) -> list[str]:
    order = answer.drawing.order
    if len(order) > _MOST_NODES_TO_LIST or answer.drawing.pages == 2:
        return ["  --json lists the drawing, and almosttree draw makes a picture of it."]
    lines = ["  Order:"]
    for node in order:
        name = " ".join(_label(answer.graph, node).split("\n")) or str(node)
        name = f'"{name}"' if "," in name else name
        if len(lines[-1]) + len(name) > 78:
            lines.append("   ")
        lines[-1] += f" {name},"
    lines[-1] = lines[-1].removesuffix(",")
    return lines if order else []


def stats_lines(file: str, stats: nxa.AlmostTreeStats) -> list[str]:
    return [
        f"{display_name(file)}: {_size(stats.nodes, stats.edges)}",
        f"  cyclomatic number {stats.cyclomatic_number:,} (edges beyond a spanning forest)",
        f"  k = {stats.k:,} (the most of those in one block, which decides how hard a proof is)",
        f"  2-core: {_size(stats.core_nodes, stats.core_edges)}",
    ]


def _size(nodes: int, edges: int) -> str:
    return f"{count(nodes, 'node')}, {count(edges, 'edge')}"


def _label(G: nx.Graph, node: Any) -> str:
    return str(G.nodes[node].get("label", node))


def _repeated_edges(G: nx.Graph) -> int:
    """A table that lists each contact from both sides has four times the crossings: say so."""
    if not G.is_multigraph() and not G.is_directed():
        return 0
    return int(G.number_of_edges()) - len(set(map(frozenset, G.edges())))
