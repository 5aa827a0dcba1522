"""--scheduler, on a real Dask cluster that listens on loopback only."""

import contextlib
import json
import signal
import socket
import subprocess
import sys
import time
from types import SimpleNamespace

import networkx as nx
import pytest

distributed = pytest.importorskip("distributed")
can_pause = pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="pauses a worker")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
PATIENT = ["--time-limit", "none"]


def until(condition):
    give_up = time.monotonic() + 60
    while not (outcome := condition()):
        assert time.monotonic() < give_up, "the cluster is stuck"
        time.sleep(0.05)
    return outcome


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.workers = folder, stack, {}
        file = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", file.name)
        until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        self.client = stack.enter_context(distributed.Client(self.address, set_as_default=False))

    def start(self, *words):
        # In a folder of their own, where they cannot see the files by their relative names.
        words = [sys.executable, "-m", "dask", *words, *LOOPBACK]
        process = subprocess.Popen(words, cwd=self.folder, stderr=subprocess.DEVNULL)
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def fill(self, size):
        while len(self.workers) < size:
            process = self.start("worker", self.address, "--no-nanny", "--nthreads", "1")
            (address,) = until(lambda: set(self.client.nthreads()) - set(self.workers))
            self.workers[address] = process

    def kill_a_worker_under(self, almosttree, *words):
        """Pause a worker first, so that it surely dies with unfinished tasks of the command."""
        address, victim = self.workers.popitem()
        victim.send_signal(signal.SIGSTOP)
        command = almosttree.start(*words, "--scheduler", self.address)
        self.stack.enter_context(command)
        self.stack.callback(command.kill)
        try:
            until(lambda: self.client.processing()[address] or command.poll() is not None)
            assert command.poll() is None, command.stderr.read()
        finally:
            victim.kill()
        until(lambda: address not in self.client.nthreads())
        return command

    def tasks_done(self):
        return sum(self.client.run(lambda dask_worker: dask_worker.state.executed_count).values())


@pytest.fixture(scope="module")
def running_cluster(tmp_path_factory):
    with contextlib.ExitStack() as stack:
        yield Cluster(tmp_path_factory.mktemp("cluster"), stack)


@pytest.fixture
def cluster(running_cluster):
    running_cluster.fill(2)
    return running_cluster


@pytest.fixture(params=["a batch", "one file"])
def files(request, almosttree):
    blocks = [nx.random_regular_graph(3, 8 + seed % 3 * 2, seed=seed) for seed in range(8)]
    graphs = blocks if request.param == "a batch" else [nx.disjoint_union_all(blocks)]
    return [almosttree.save(f"{index}.csv", G) for index, G in enumerate(graphs)]


def solved_alone(almosttree, files):
    out, _ = almosttree("solve", *files, *PATIENT, "--workers", 1, "--json")
    assert out.count('"is_optimal": true') == len(files)
    return out


def test_a_cluster_proves_the_same_drawings_as_one_process(almosttree, cluster, files):
    before = cluster.tasks_done()
    outcome = almosttree("solve", *files, *PATIENT, "--json", "--scheduler", cluster.address)
    assert outcome == (solved_alone(almosttree, files), "")
    assert cluster.tasks_done() >= before + len(files)


@can_pause
def test_the_answer_is_right_when_a_worker_is_killed(almosttree, cluster, files):
    process = cluster.kill_a_worker_under(almosttree, "solve", *files, *PATIENT, "--json")
    assert almosttree.finish(process) == (solved_alone(almosttree, files), "")


def test_groups_and_an_order_reach_the_cluster(almosttree, run, cluster):
    table = "id,side,turn\n" + "".join(f"{v},{v // 3},{v if v % 2 else ''}\n" for v in range(6))
    flags = "--nodes", run.save("nodes.csv", table), "--group-by", "side", "--sort-by", "turn"
    file = run.save("k33.csv", nx.complete_bipartite_graph(3, 3))
    (alone,) = run.records("solve", file, *flags)
    assert alone["crossings"] == alone["lower_bound"] == 9
    for files in [file], [file, file]:
        records = almosttree.records("solve", *files, *flags, "--scheduler", cluster.address)
        assert records == [alone] * len(files)


def test_a_bad_file_stops_no_other_on_a_cluster(almosttree, cluster):
    good = almosttree.save("good.csv", nx.complete_graph(4))
    large = almosttree.save("large.csv", nx.random_regular_graph(4, 120, seed=1))
    words = "solve", "gone.csv", large, good, "--solver", "exhaustive"
    assert almosttree(*words, "--scheduler", cluster.address, status=1) == almosttree(
        *words, status=1
    )


@can_pause
def test_the_work_is_finished_here_when_the_scheduler_dies(almosttree, tmp_path_factory, files):
    with contextlib.ExitStack() as stack:
        doomed = Cluster(tmp_path_factory.mktemp("doomed"), stack)
        doomed.fill(1)
        process = doomed.kill_a_worker_under(almosttree, "solve", *files, *PATIENT, "--json")
        doomed.client.close()
        doomed.scheduler.kill()
        out, err = almosttree.finish(process)
    assert out == solved_alone(almosttree, files)
    assert all(line.endswith("so it is solved here") for line in err.splitlines())


def test_ctrl_c_keeps_the_files_that_were_finished_behind_a_slow_one(run, monkeypatch):
    """A stand-in for the client, so that Ctrl-C comes just when the second file is finished."""

    def interrupt(timeout):
        raise KeyboardInterrupt

    def submit(task, pure):
        if next(is_slow):
            return SimpleNamespace(status="pending", result=interrupt)
        return SimpleNamespace(status="finished", result=lambda timeout: task())

    is_slow = iter([True, False])
    client = SimpleNamespace(status="running", nthreads=lambda: {"worker": 2}, submit=submit)
    monkeypatch.setattr(
        "nx_almosttree._cli.cluster.connect", lambda _: contextlib.nullcontext(client)
    )
    files = [run.save(name, nx.complete_graph(4)) for name in ("slow.csv", "quick.csv")]
    out, err = run("solve", *files, "--scheduler", "stand-in", status=130)
    assert out.startswith("quick.csv: 1 crossing on one page, proved optimal")
    assert "1 of 2 files not solved" in err


def test_a_port_where_nothing_listens_is_one_line(almosttree):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        _, err = almosttree("solve", "a.csv", "--scheduler", address, status=1)
    assert err.startswith(f"almosttree: no Dask scheduler answers at {address}; ")
    assert err.count("\n") == 1


@pytest.mark.parametrize("address", ["127.0.0.1:x", "mail://127.0.0.1:1"])
def test_a_malformed_address_is_one_line(almosttree, address):
    _, err = almosttree("solve", "a.csv", "--scheduler", address, status=1)
    assert err == f"almosttree: {address} is not a scheduler's address, as tcp://HOST:PORT is\n"


def test_without_dask_the_extra_is_named(almosttree):
    almosttree.hide("distributed")
    _, err = almosttree("solve", "a.csv", "--scheduler", "tcp://127.0.0.1:1", status=1)
    assert err == "almosttree: --scheduler needs Dask: pip install 'nx-almosttree[dask]'\n"
