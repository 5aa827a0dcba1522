"""The finishers of crossings, with and without the LP's help."""

import itertools

import numpy as np
import pytest
from kernels import as_kernel
from oracle import nonplanar_block, optimum
from solver_cases import exhaust, one_page_cases, two_page_cases, with_twins

from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.insertion import InsertionSearch
from nx_almosttree._solvers.crossings.packing import empty_packing
from nx_almosttree._solvers.crossings.parity_search import ParitySearch
from nx_almosttree._solvers.crossings.relaxation import tighten
from nx_almosttree._solvers.crossings.symmetry import Symmetry, symmetry_of
from nx_almosttree._solvers.plane.parities import parities
from nx_almosttree._solvers.search.runs import anneal
from nx_almosttree._solvers.two_pages.hitting import HittingSearch


@pytest.mark.parametrize("with_rows", [False, True])
@pytest.mark.parametrize("with_symmetry", [False, True])
def test_insertion_finds_the_optimum_and_nothing_below(with_rows, with_symmetry):
    for G in one_page_cases():
        kernel, best = as_kernel(G), optimum(G, 1, "crossings")
        packing = empty_packing(Columns(kernel))
        if with_rows:  # few enough to leave some slack
            packing = tighten(Columns(kernel), None, 10**6, 1, 0, Clock()).packing
        symmetry = symmetry_of(kernel) if with_symmetry else Symmetry([0, 1, 2], [-1] * kernel.size)
        found = [
            exhaust(
                InsertionSearch(Columns(kernel), packing, packing.slack(limit), symmetry),
                symmetry.root,
            )
            for limit in (best - 1, best)
        ]
        assert found[0] is None
        assert kernel.cost(found[1]) == best


def test_twins_can_really_trade_places():
    swaps = 0
    for kernel in map(as_kernel, map(with_twins, range(20))):
        weighted = dict(zip(map(frozenset, kernel.edges), kernel.weights, strict=True))
        for (u, a), (v, b) in itertools.combinations(enumerate(symmetry_of(kernel).twin_class), 2):
            if a == b >= 0:
                swaps += 1
                swap = {u: v, v: u}
                image = {frozenset(swap.get(x, x) for x in edge): w for edge, w in weighted.items()}
                assert image == weighted
    assert swaps > 5


def weak_lp(kernel, share=1.0):
    """After one turn, and with only a share of the rows, so that much is left to the branching."""
    lp = tighten(Columns(kernel), None, 10**6, 1, 0, Clock())
    is_kept = np.arange(len(lp.duals)) < share * len(lp.duals)
    rows, packing = lp.rows.select(is_kept), empty_packing(Columns(kernel))
    return lp._replace(rows=rows, duals=lp.duals[is_kept], packing=packing)


@pytest.mark.parametrize("share", [0, 0.2, 1])
def test_the_parity_search_stops_at_the_optimum(share):
    for G in two_page_cases():
        kernel, best = as_kernel(G, 2), optimum(G, 2, "crossings")
        lp, table = weak_lp(kernel, share), parities(kernel, Clock())
        if share or best < 2:
            assert exhaust(ParitySearch(lp, best - 1, table), []) is None
        assert exhaust(ParitySearch(lp, best, table), []) is not None


def test_on_one_page_the_parity_search_never_rules_out_the_optimum():
    proved = 0
    for G in itertools.islice(one_page_cases(), 0, None, 3):
        kernel, best = as_kernel(G), optimum(G, 1, "crossings")
        lp = weak_lp(kernel, 0.7)
        assert exhaust(ParitySearch(lp, best, None), []) is not None
        proved += exhaust(ParitySearch(lp, best - 1, None), []) is None
    assert proved > 6


@pytest.mark.parametrize("seed", range(10))
def test_no_branching_prunes_away_a_known_drawing_of_a_larger_graph(seed):
    G = nonplanar_block(seed, 12, 24 + seed % 4, parallel=seed % 3 * 4)

    def known(kernel):
        return anneal(kernel, 9, -1, 10**7, seed, Clock()).cost

    kernel = as_kernel(G, 2, "crossed_edges")
    table = parities(kernel, Clock())
    assert exhaust(HittingSearch(kernel, table, [], known(kernel), seed), []) is not None
    kernel = as_kernel(G, 2)
    lp = tighten(Columns(kernel), None, 10**6, 10**7, seed, Clock())
    assert exhaust(ParitySearch(lp, known(kernel), table), []) is not None
    kernel = as_kernel(G)
    lp, cost = tighten(Columns(kernel), None, 10**6, 10**7, seed, Clock()), known(kernel)
    assert exhaust(ParitySearch(lp, cost, None), []) is not None
    symmetry = symmetry_of(kernel)
    search = InsertionSearch(Columns(kernel), lp.packing, lp.packing.slack(cost), symmetry)
    assert exhaust(search, symmetry.root) is not None


def test_a_search_gets_on_with_less_work_than_it_takes_to_resume():
    kernel = as_kernel(nonplanar_block(0, 7, 13))
    packing, symmetry = empty_packing(Columns(kernel)), symmetry_of(kernel)
    search, left = (
        InsertionSearch(Columns(kernel), packing, packing.slack(100), symmetry),
        [symmetry.root],
    )
    for _ in range(kernel.size):
        found, left, _ = search.explore(left, 1)
        if found:
            break
    assert sorted(found) == list(range(kernel.size))
