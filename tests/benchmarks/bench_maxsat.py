"""The model that one would write first, for core-guided MaxSAT. It is given our kernel."""

import multiprocessing
import time
from itertools import combinations, permutations

import networkx as nx
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF, IDPool

import nx_almosttree as nxa


def maxsat_optimum(graph, limit):
    """Return the one-page crossing number and the seconds that it took, or None if out of time."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=_solve, args=(graph, sender))
    process.start()
    try:
        receiver.recv()  # the clock starts once the process is up
        return receiver.recv() if receiver.poll(limit) else None
    finally:
        process.kill()
        process.join()


def _solve(graph, sender):
    sender.send(None)
    began = time.perf_counter()
    kernel = nxa.kernelize(graph)
    total = 0
    for nodes in nx.biconnected_components(kernel):
        with RC2(_model(nx.convert_node_labels_to_integers(kernel.subgraph(nodes)))) as solver:
            solver.compute()
            total += solver.cost
    sender.send((total, time.perf_counter() - began))


def _model(block):
    variables, formula = IDPool(), WCNF()

    def before(u, v):
        return variables.id((u, v)) if u < v else -variables.id((v, u))

    formula.extend([[before(0, v)] for v in range(1, len(block))] + [[before(1, 2)]])
    for a, b, c in combinations(range(1, len(block)), 3):
        formula.append([-before(a, b), -before(b, c), before(a, c)])
        formula.append([before(a, b), before(b, c), -before(a, c)])
    for pair in combinations(block.edges, 2):
        if len({*pair[0], *pair[1]}) == 4:
            formula.append([-variables.id(pair)], weight=1)
            for a, b, c, d in permutations(pair[0] + pair[1]):
                if {a, c} in map(set, pair):
                    formula.append(
                        [-before(a, b), -before(b, c), -before(c, d), variables.id(pair)]
                    )
    return formula
