"""Rows in which each edge has a detour of its own."""

import random

import numpy as np
import pytest
from kernels import as_kernel
from oracle import optimum, random_block
from solver_cases import random_crossings

from nx_almosttree._core.parallel import Clock
from nx_almosttree._solvers.crossings.columns import Columns
from nx_almosttree._solvers.crossings.detours import Detours, RowsWithDetours
from nx_almosttree._solvers.crossings.relaxation import tighten
from nx_almosttree._solvers.crossings.rows import Point
from nx_almosttree._solvers.search.runs import anneal

TOO_HIGH = 10**6


@pytest.mark.parametrize("seed", range(4))
def test_every_circle_crosses_each_row_an_odd_number_of_times(seed):
    kernel, rng = as_kernel(random_block(seed, 16, 26 + seed)), random.Random(seed)
    relaxation = tighten(Columns(kernel), None, TOO_HIGH, 1, seed, Clock())
    point = Point(relaxation.columns, relaxation.values / 2)
    origins = relaxation.rows.origin_start[:-1], relaxation.rows.origins
    rows = Detours(kernel).find_rows(point, origins, 10**6, seed)
    assert len(rows.demands) > 20
    for _ in range(50):
        crossings = random_crossings(kernel, rng)[rows.columns]
        assert (np.add.reduceat(crossings, rows.start[:-1]) % 2 == 1).all()


def test_the_bound_holds_by_brute_force():
    for seed in range(12):
        G = random_block(seed, 8, 11 + seed % 8, seed % 4)
        effort = TOO_HIGH, 2 * 10**6, seed, Clock()
        packing = tighten(Columns(as_kernel(G)), None, *effort, separation=RowsWithDetours).packing
        best = optimum(G, 1, "crossings")
        assert best - 1 <= packing.bound <= best


def test_the_bound_uses_detours_and_stays_below_a_drawing_of_a_larger_graph():
    kernel = as_kernel(random_block(0, 24, 42, parallel=5))
    effort = TOO_HIGH, 10**8, 0, Clock()
    packing = tighten(Columns(kernel), None, *effort, separation=RowsWithDetours).packing
    assert any(packing.rows.origin(row) == -1 for row in range(len(packing.duals)))
    known = anneal(kernel, 9, -1, 3 * 10**7, 0, Clock()).cost
    assert 0.9 * known < packing.bound <= known
