"""The graphs, and what all parts of the benchmark share."""

import gzip
import json
import random
import re
import statistics
import time
from collections import Counter, defaultdict
from functools import cache
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import NamedTuple

import networkx as nx
from tqdm import tqdm

import nx_almosttree as nxa

OBJECTIVES = {
    "cr1": (1, "crossings"),
    "cre1": (1, "crossed_edges"),
    "cr2": (2, "crossings"),
    "cre2": (2, "crossed_edges"),
}
BANDS = [(2, 5), (6, 10), (11, 16), (17, 25), (26, 35), (36, 45), (46, None)]


class Case(NamedTuple):
    name: str
    graph: nx.Graph
    k: int
    stands_for: float = 1  # in a sample, so many graphs


def load_cases(options):
    """Return simple graphs, which every peer takes. Those with k < 2 have no crossing to save."""
    named = chain.from_iterable(_read(path, options.match) for path in options.files)
    cases = []
    for name, graph in named if options.files else _topohub_graphs():
        simple = nx.convert_node_labels_to_integers(nx.Graph(graph))
        simple.remove_edges_from(list(nx.selfloop_edges(simple)))
        k = nxa.almost_tree_stats(simple).k
        if options.min_k <= k <= (options.max_k or k):
            cases.append(Case(name, simple, k))
    if options.sample:
        cases = _sample(cases, options.sample, random.Random(options.seed))
    return sorted(cases, key=lambda case: (case.k, case.name))


def _read(path, pattern):
    if ".jsonl" not in path.suffixes:
        yield path.stem, nxa.read_graph(path)
        return
    for row in read_lines(path):
        if re.search(pattern, row["name"]):
            graph = nx.empty_graph(row["n"])
            graph.add_edges_from(row["edges"])
            nx.set_node_attributes(graph, dict(enumerate(row.get("groups", ()))), "group")
            yield row["name"], graph


def read_lines(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as lines:
        yield from map(json.loads, lines)


def _topohub_graphs():
    import topohub

    for group in ("topozoo", "sndlib"):
        for path in sorted(Path(topohub.__file__).with_name("data").glob(f"{group}/*.json")):
            name = f"{group}/{path.stem}"
            yield name, nx.node_link_graph(topohub.get(name), edges="edges")


def _sample(cases, count, rng):
    by_k = defaultdict(list)
    for case in sorted(cases, key=lambda case: case.name):
        by_k[case.k].append(case)
    shuffled = [rng.sample(group, len(group)) for _, group in sorted(by_k.items())]
    sample = list(islice((case for row in zip_longest(*shuffled) for case in row if case), count))
    taken = Counter(case.k for case in sample)
    return [case._replace(stands_for=len(by_k[case.k]) / taken[case.k]) for case in sample]


@cache
def solve(case, objective, time_limit, solver="auto", **settings):
    """Return our drawing and the seconds that the whole call took."""
    pages, minimize = OBJECTIVES[objective]
    _warm_up()
    began = time.perf_counter()
    drawing = nxa.book_drawing(
        case.graph, pages, minimize=minimize, time_limit=time_limit, solver=solver, **settings
    )
    return drawing, time.perf_counter() - began


@cache
def _warm_up():
    nxa.one_page_crossing_number(nx.petersen_graph())  # the first call imports the core


def by_band(cases):
    for low, high in BANDS:
        if band := [case for case in cases if low <= case.k <= (high or case.k)]:
            yield f"{band[0].k}–{band[-1].k}", band


def shown(items, title):
    return tqdm(items, title, leave=False, disable=None)


def duration(seconds):
    return f"{1000 * seconds:.2g} ms" if seconds < 0.0995 else f"{seconds:.2f} s"


def count_and_median(times):
    return f"{len(times)} ({duration(statistics.median(times))})" if times else "0"


def outcome(drawing, seconds):
    value = getattr(drawing, drawing.minimize)
    if drawing.is_optimal:
        return f"{value:,} ({duration(seconds)})"
    return f"{drawing.lower_bound:,}..{value:,}"


def print_table(title, header, rows):
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|", flush=True)
