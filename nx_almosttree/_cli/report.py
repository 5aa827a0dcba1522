"""Results in words for people, and as records for programs."""

from __future__ import annotations

from typing import Any

import networkx as nx

import nx_almosttree as nxa
from nx_almosttree._readers.wording import count

from .arrangement import label_of
from .task import Answer, FileTask
from .terminal import display_name

_NOUNS = {"crossings": "crossing", "crossed_edges": "crossed edge"}
_MOST_NODES_TO_LIST = 300
_LINE_WIDTH = 78


def as_record(answer: Answer) -> dict[str, Any]:
    from nx_almosttree._core.drawing import group_runs

    task, G, drawing = answer.task, answer.task.graph, answer.drawing
    record: dict[str, Any] = {"file": task.file, "nodes": len(G), "edges": G.number_of_edges()}
    for name in "pages", "minimize", "crossings", "crossed_edges", "lower_bound", "is_optimal":
        record[name] = getattr(drawing, name)
    constraints = {
        "group_by": task.arrangement.group_by,
        "tree": None if task.stored else task.request.tree,
        "sort_by": list(task.arrangement.sorted_as),
        "order": task.arrangement.order,
    }
    record["constraints"] = {name: value for name, value in constraints.items() if value}
    if drawing.certificate:
        record["certified_lower_bound"] = drawing.certificate["lower_bound"]
    if task.stored:
        record["stored_in"] = task.request.order
    record["order"] = drawing.order
    record["labels"] = [label_of(G, node) for node in drawing.order]
    record["page_of"] = [[edge[0], edge[1], page] for edge, page in drawing.page_of.items()]
    record["groups"] = [run._asdict() for run in group_runs(drawing)]
    return record


def answer_lines(answer: Answer) -> list[str]:
    task, G, drawing = answer.task, answer.task.graph, answer.drawing
    (other,) = set(_NOUNS) - {drawing.minimize}
    lines = [
        f"{_size(len(G), G.number_of_edges())}; "
        f"this drawing has {count(getattr(drawing, other), _NOUNS[other])}"
    ]
    if repeats := _repeated_edges(G):
        lines.append(
            f"Parallel or reversed edges, each counted and drawn: {repeats:,} (see --simple)"
        )
    lines += _constraint_lines(task)
    if not drawing.is_optimal:
        lines += _gap_lines(answer)
    if drawing.certificate:
        lines.append(_certificate_line(drawing, drawing.certificate["lower_bound"]))
    if task.request.command == "solve" and len(task.request.files) == 1:
        lines += _order_lines(G, drawing)
    return [f"{display_name(task.file)}: {_headline(answer)}", *(f"  {line}" for line in lines)]


def _headline(answer: Answer) -> str:
    from nx_almosttree._core.drawing import constraint_phrase

    drawing = answer.drawing
    cost = count(getattr(drawing, drawing.minimize), _NOUNS[drawing.minimize])
    pages = "one page" if drawing.pages == 1 else "two pages"
    if answer.task.stored:
        verdict = f"as stored in {display_name(str(answer.task.request.order))}"
    else:
        verdict = "proved optimal" if drawing.is_optimal else "not proved optimal"
    return f"{cost} on {pages}, {verdict} {constraint_phrase(drawing)}".rstrip()


def _constraint_lines(task: FileTask) -> list[str]:
    request, arrangement = task.request, task.arrangement
    lines = []
    if arrangement.groups and request.tree:
        lines.append(f"Grouped by the tree in {' and in '.join(map(display_name, request.tree))}.")
    if arrangement.group_by:
        lines.append(f"Grouped by {', then '.join(request.group_by or [])}.")
    if arrangement.sorted_as:
        keys = ", then ".join(f"{name} (as {kind})" for name, kind in arrangement.sorted_as.items())
        within = " within each group, and the groups by their first nodes"
        lines.append(f"Sorted by {keys}{within if arrangement.groups else ''}.")
    if arrangement.tied:
        flags = " ".join(f"--group-by {name}" for name in arrangement.sorted_as)
        lines.append(
            f"{arrangement.tied:,} nodes tie, and keep the file's order; add {flags} to let "
            "them move."
        )
    return lines


def _gap_lines(answer: Answer) -> list[str]:
    if answer.task.stored:
        return ["It is recounted, not solved again, so nothing is proved about it here."]
    lower, value = answer.drawing.lower_bound, getattr(answer.drawing, answer.drawing.minimize)
    gap = f"The optimum is between {lower:,} and {value:,}, a gap of {value - lower:,}."
    solver = answer.task.request.solver
    if answer.interrupted:
        return [
            gap,
            "Interrupted: this is the best drawing so far. Run it for longer to narrow it.",
        ]
    if solver == "quick":
        return [gap, "--solver quick only searches. Without it, the search is longer, and proves."]
    if solver != "auto":
        return [gap, "Try --solver auto, or a longer --time-limit."]
    return [
        gap,
        "To narrow it, raise --time-limit; --time-limit none waits for the proof, however long.",
        "If you need no proof, --solver quick is faster, and gives the same drawing every time.",
    ]


def _certificate_line(drawing: nxa.BookDrawing, certified: int) -> str:
    noun = _NOUNS[drawing.minimize]
    proves = f"The certificate proves at least {count(certified, noun)}"
    if certified >= drawing.lower_bound:
        return f"{proves}, {'so this is optimal' if drawing.is_optimal else 'as the solver does'}."
    why = ", as its rules are made for crossings" if drawing.minimize != "crossings" else ""
    return f"{proves}{why}. The bound of {drawing.lower_bound:,} rests on the solver alone."


def _order_lines(G: nx.Graph, drawing: nxa.BookDrawing) -> list[str]:
    if len(G) > _MOST_NODES_TO_LIST or drawing.pages == 2:
        return ["--json lists the drawing, and almosttree draw makes a picture of it."]
    lines = ["Order:"]
    for node in drawing.order:
        name = " ".join(label_of(G, node).split("\n")) or str(node)
        name = f'"{name}"' if "," in name else name
        if len(lines[-1]) + len(name) + 2 > _LINE_WIDTH:
            lines.append(" ")
        lines[-1] += f" {name},"
    lines[-1] = lines[-1].removesuffix(",")
    return lines if len(G) else []


def stats_lines(file: str, stats: nxa.AlmostTreeStats) -> list[str]:
    return [
        f"{display_name(file)}: {_size(stats.nodes, stats.edges)}",
        f"  cyclomatic number {stats.cyclomatic_number:,} (edges beyond a spanning forest)",
        f"  k = {stats.k:,} (the most of those in one block, which decides how hard a proof is)",
        f"  2-core: {_size(stats.core_nodes, stats.core_edges)}",
    ]


def _size(nodes: int, edges: int) -> str:
    return f"{count(nodes, 'node')}, {count(edges, 'edge')}"


def _repeated_edges(G: nx.Graph) -> int:
    """A table that lists each contact from both sides has four times the crossings: say so."""
    if not G.is_multigraph() and not G.is_directed():
        return 0
    return int(G.number_of_edges()) - len(set(map(frozenset, G.edges())))
