"""One-page crossings on sets of graphs with nested groups, an order or weights.

A line of a .jsonl[.gz] file has a "name", "n", "edges" with an optional weight each, perhaps
"groups" as lists of nodes and an "order", and "cr1", a known [lower, upper] range. Lines with the
same name are joined, and those with no range are left out. A name starts with its set and a "/".
"""

import re
import statistics
from collections import defaultdict

import networkx as nx
from bench_graphs import Case, duration, print_table, read_lines, shown, solve

CLOSE_WITH_ROUNDED_WEIGHTS = 1e-4
FLOAT_ERROR = 1e-9


def sets(cases, options):
    graphs, by_set = defaultdict(dict), defaultdict(list)
    for path in options.files:
        for line in read_lines(path):
            graphs[line["name"]] |= line
    for name, line in graphs.items():
        if "cr1" in line and re.search(options.match, name):
            by_set[name.split("/")[0]].append(line)
    rows = [[name, *_row(lines, options.time_limit)] for name, lines in by_set.items()]
    header = ["set", "graphs", "proved", "median time", "time in all", "least bound ÷ drawing"]
    header += ["worst drawing ÷ best known", "the same for quick"]
    print_table("One-page crossings, beside the best that is known", header, rows)


def _row(lines, time_limit):
    proved, times, bounds, excesses = 0, [], [], {"auto": [], "quick": []}
    for line in shown(lines, "sets"):
        for solver in ("quick", "auto"):
            drawing, seconds = _solve(line, time_limit, solver)
            excesses[solver].append(drawing.cost / line["cr1"][1] if drawing.cost else 1)
        is_rounded = any(isinstance(edge[-1], float) for edge in line["edges"])
        proved += drawing.gap <= CLOSE_WITH_ROUNDED_WEIGHTS * is_rounded
        times.append(seconds)
        bounds.append(drawing.lower_bound / drawing.cost if drawing.cost else 1)
    spent = duration(statistics.median(times)), duration(sum(times))
    worst = (f"{max(excess):.4f}" for excess in excesses.values())
    return len(lines), proved, *spent, f"{min(bounds):.3f}", *worst


def _solve(line, time_limit, solver):
    graph, settings = nx.empty_graph(line["n"], nx.MultiGraph), {}
    if len(line["edges"][0]) == 3:
        graph.add_weighted_edges_from(line["edges"])
        settings["weight"] = "weight"
    else:
        graph.add_edges_from(line["edges"])
    if "groups" in line:
        settings["groups"] = tuple(map(frozenset, line["groups"]))
    if "order" in line:
        settings["order"] = tuple(line["order"])
    drawing, seconds = solve(Case(line["name"], graph, 0), "cr1", time_limit, solver, **settings)
    low, high = line["cr1"]
    if drawing.lower_bound > high * (1 + FLOAT_ERROR) or drawing.cost < low * (1 - FLOAT_ERROR):
        raise SystemExit(f"{line['name']}: {drawing} contradicts the known {low}..{high}")
    return drawing, seconds
