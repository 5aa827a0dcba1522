"""Results in words for people, and as records for programs."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import networkx as nx

import nx_almosttree as nxa
from nx_almosttree._readers.messages import count

from .arrangement import label_of
from .task import Answer, FileTask
from .terminal import display_name

_NOUNS = {"crossings": "crossing", "crossed_edges": "crossed edge"}
_COSTS = {
    "crossings": "a crossing costs the product of its edges' weights",
    "crossed_edges": "a crossed edge costs its weight",
}
_MOST_NODES_TO_LIST = 300
_LINE_WIDTH = 78


def as_record(answer: Answer) -> dict[str, Any]:
    from nx_almosttree._core.drawing import group_runs, with_bound

    task, G, drawing = answer.task, answer.task.graph, answer.drawing
    record: dict[str, Any] = {"file": task.file, "nodes": len(G), "edges": G.number_of_edges()}
    for name in "pages", "minimize", "crossings", "crossed_edges", "lower_bound", "is_optimal":
        record[name] = getattr(drawing, name)
    record |= {"weight": task.request.weight, "cost": drawing.cost, "gap": drawing.gap}
    constraints = {
        "group_by": task.arrangement.group_by,
        "tree": None if task.stored else task.request.tree,
        "sort_by": list(task.arrangement.sorted_as),
        "order": task.arrangement.order,
    }
    record["constraints"] = {name: value for name, value in constraints.items() if value}
    if drawing.certificate:
        record["certified_lower_bound"] = with_bound(drawing, _certified(drawing)).lower_bound
    if task.stored:
        record["stored_in"] = task.request.order
    record["order"] = drawing.order
    record["labels"] = [label_of(G, node) for node in drawing.order]
    record["page_of"] = [[edge[0], edge[1], page] for edge, page in drawing.page_of.items()]
    record["groups"] = [run._asdict() for run in group_runs(drawing)]
    return record


def answer_lines(answer: Answer) -> list[str]:
    task, G, drawing = answer.task, answer.task.graph, answer.drawing
    counts = [
        count(getattr(drawing, name), noun)
        for name, noun in _NOUNS.items()
        if name != drawing.minimize or task.request.weight is not None  # or it is the headline
    ]
    lines = [f"{_size(len(G), G.number_of_edges())}; this drawing has {' and '.join(counts)}"]
    if repeats := _repeated_edges(G):
        lines.append(
            f"Parallel or reversed edges, each counted and drawn: {repeats:,} (see --simple)"
        )
    if task.request.weight is not None:
        lines.append(f"Weighted by {task.request.weight}: {_COSTS[drawing.minimize]}.")
    lines += _constraint_lines(task)
    if not drawing.is_optimal:
        lines += _gap_lines(answer)
    if drawing.certificate:
        lines.append(_certificate_line(answer))
    if task.request.command == "solve" and len(task.request.files) == 1:
        lines += _order_lines(G, drawing)
    return [f"{display_name(task.file)}: {_headline(answer)}", *(f"  {line}" for line in lines)]


def _headline(answer: Answer) -> str:
    from nx_almosttree._core.drawing import bounds_as_text, constraint_phrase

    drawing = answer.drawing
    cost = count(getattr(drawing, drawing.minimize), _NOUNS[drawing.minimize])
    if answer.task.request.weight is not None:
        cost = f"a cost of {bounds_as_text(drawing, ',')[1]}"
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
    from nx_almosttree._core.drawing import bounds_as_text, is_open_only_by_rounding

    if answer.task.stored:
        return ["It is recounted, not solved again, so nothing is proved about it here."]
    gap = "The optimum is between {} and {}, a gap of {}.".format(
        *bounds_as_text(answer.drawing, ",")
    )
    solver = answer.task.request.solver
    if is_open_only_by_rounding(answer.drawing):
        return [gap, "The weights have too many digits. With them rounded, this is optimal."]
    if answer.drawing.gap <= answer.task.request.gap:
        return [gap, "That is within --gap."]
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
        "To stop sooner, say what is close enough, as with --gap 10%.",
        "If you need no proof, --solver quick is faster, and gives the same drawing every time.",
    ]


def _certified(drawing: nxa.BookDrawing) -> Fraction:
    assert drawing.certificate is not None
    return Fraction(drawing.certificate["lower_bound"])


def _certificate_line(answer: Answer) -> str:
    from nx_almosttree._core.drawing import cost_as_text, exact_bounds

    drawing = answer.drawing
    certified, lower = _certified(drawing), exact_bounds(drawing)[0]
    proves = f"The certificate proves at least {count(int(certified), _NOUNS[drawing.minimize])}"
    if answer.task.request.weight is not None:
        proves = f"The certificate proves a cost of at least {cost_as_text(certified, ',')}"
    if certified >= lower:
        return f"{proves}, {'so this is optimal' if drawing.is_optimal else 'as the solver does'}."
    why = ", as its rules are made for crossings" if drawing.minimize != "crossings" else ""
    return f"{proves}{why}. The bound of {cost_as_text(lower, ',')} rests on the solver alone."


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
