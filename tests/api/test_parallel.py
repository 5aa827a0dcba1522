"""A proved drawing is the same wherever the work is done."""

import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import networkx as nx
import pytest
from oracle import checked, nonplanar_block

import nx_almosttree as nxa
from nx_almosttree._core import schedule

ONE_BLOCK = nonplanar_block(5, 20, 38, parallel=2)
SLOW_BLOCK = nonplanar_block(5, 36, 64)  # its bound rises over several rounds
MANY_BLOCKS = nx.disjoint_union_all(nonplanar_block(i, 10 + i, 19 + i) for i in range(7))


def proved(G, objective, **options):
    drawing = nxa.book_drawing(G, objective[0], minimize=objective[1], time_limit=None, **options)
    assert checked(G, drawing) == drawing.lower_bound
    return drawing


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        with dask_client() as client:
            yield client.get_executor()
    elif request.param == "threads":
        with ThreadPoolExecutor(3) as pool:
            yield pool
    else:
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool


def dask_client():
    import distributed

    quiet = {"dashboard_address": "127.0.0.1:0", "silence_logs": 50, "set_as_default": False}
    return distributed.Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", **quiet)


@pytest.mark.parametrize("G", [ONE_BLOCK, MANY_BLOCKS], ids=["one block", "many blocks"])
def test_any_number_of_workers(G, objective):
    alone = proved(G, objective, workers=1)
    assert [proved(G, objective, workers=count) for count in (2, 5)] == [alone, alone]


@pytest.mark.parametrize("G", [ONE_BLOCK, MANY_BLOCKS], ids=["one block", "many blocks"])
def test_any_executor(G, objective, executor):
    assert proved(G, objective, executor=executor) == proved(G, objective, workers=1)


def test_wherever_the_first_look_is_cut_off(objective, monkeypatch, counted_time):
    expected = proved(MANY_BLOCKS, objective)
    for seconds in (0.005, 0.02, 0.05, 0.2):
        monkeypatch.setattr(schedule, "_MOMENT_SECONDS", seconds)
        assert proved(MANY_BLOCKS, objective, workers=1) == expected


def test_any_hash_seed(run_python):
    script = """
import networkx as nx, nx_almosttree as nxa
G = nx.relabel_nodes(nx.heawood_graph(), lambda v: f"node {v}")
for pages in 1, 2:
    for minimize in "crossings", "crossed_edges":
        drawing = nxa.book_drawing(G, pages, minimize=minimize, time_limit=None)
        print(drawing.order, drawing.page_of)
"""
    assert len({run_python(script, dict(os.environ, PYTHONHASHSEED=seed)) for seed in "12"}) == 1


def test_another_seed_gives_another_drawing_of_the_same_cost():
    drawings = [proved(ONE_BLOCK, (1, "crossings"), seed=seed) for seed in (0, 1, -1, 2**70)]
    assert len({drawing.crossings for drawing in drawings}) == 1
    assert len({drawing.order for drawing in drawings}) > 1


def killing(pids):
    """A progress callback that kills a worker once the bound has begun to rise."""

    def progress(lower, upper):
        if 1 < lower < upper and pids:
            # Windows has no SIGKILL, and there SIGTERM ends a process as abruptly.
            os.kill(pids.pop(), getattr(signal, "SIGKILL", signal.SIGTERM))

    return progress


def test_a_dask_worker_may_die():
    with dask_client() as client:
        victims = list(client.run(os.getpid).values())[:1]
        options = {"executor": client.get_executor(), "progress": killing(victims)}
        assert proved(SLOW_BLOCK, (1, "crossings"), **options) == proved(
            SLOW_BLOCK, (1, "crossings")
        )
    assert not victims


def test_a_process_pool_may_break():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        victims = [pool.submit(os.getpid).result()]
        options = {"executor": pool, "progress": killing(victims)}
        assert proved(SLOW_BLOCK, (1, "crossings"), **options) == proved(
            SLOW_BLOCK, (1, "crossings")
        )
    assert not victims
