"""Solving on a Dask cluster. Files are read here, so the workers need no shared disk."""

from __future__ import annotations

import contextlib
import logging
import sys
import time
import warnings
from collections import deque
from collections.abc import Iterator
from concurrent.futures import CancelledError
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import networkx as nx

import nx_almosttree as nxa

from .inputs import Inputs
from .request import Request
from .task import Answer, FileTask, failure_to_solve, prepare, solve_here
from .terminal import Failure, note

if TYPE_CHECKING:
    from distributed import Client, Future

_CONNECT_SECONDS = 5
_SECONDS_WITHOUT_WORKERS = 10
# Enough to keep every thread busy behind a slow file, without holding a whole corpus in memory.
_FILES_AHEAD_PER_THREAD = 32


class _Task(NamedTuple):
    task: FileTask
    future: Future | None  # None once the cluster is gone.


@contextlib.contextmanager
def connect(address: str) -> Iterator[Client]:
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise Failure("--scheduler needs Dask: pip install 'nx-almosttree[dask]'") from None
    # Dask and Tornado log tracebacks, through handlers of their own, for failures handled here.
    logging.disable(logging.ERROR)
    warnings.filterwarnings("ignore", "Sending large graph")
    try:
        # A Client that is given a malformed address hangs as it is discarded.
        get_address_host_port(address)
    except (ValueError, NotImplementedError):
        raise Failure(f"{address} is not a scheduler's address, as tcp://HOST:PORT is") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError:
        start = "start one with `dask scheduler`, and workers with `dask worker ADDRESS`"
        raise Failure(f"no Dask scheduler answers at {address}; {start}") from None
    except Exception as error:  # Each of Dask's transports refuses an address in its own way.
        raise Failure(f"cannot use {address} as a Dask scheduler: {error}") from None
    try:
        if not _wait_for_threads(client):
            raise Failure(f"the scheduler has no workers; start one with `dask worker {address}`")
        yield client
    finally:
        with contextlib.suppress(OSError):
            client.close(timeout=_CONNECT_SECONDS)


def _wait_for_threads(client: Client) -> int:
    """How many threads the workers have, or 0 if none turns up soon."""
    give_up = time.monotonic() + _SECONDS_WITHOUT_WORKERS
    while client.status == "running" and time.monotonic() < give_up:
        try:
            if threads := sum(client.nthreads().values()):
                return int(threads)
        except (OSError, CancelledError):
            break
        time.sleep(0.1)
    return 0


def solve_spread(client: Client, task: FileTask) -> Answer:
    """Solve one file, with its blocks and its search spread over the cluster."""
    try:
        # Two equal tasks of a search are two tries, which Dask must not merge.
        return solve_here(task, client.get_executor(pure=False))
    except Failure:
        raise
    except Exception as error:  # A worker may raise anything, such as ImportError.
        if client.status == "running":
            raise failure_to_solve(task.file, error) from None
    return _solve_lost(task)


def _solve_lost(task: FileTask) -> Answer:
    note(task.file, "the cluster lost it, so it is solved here")
    return solve_here(task)


def solve_batch(client: Client, request: Request, inputs: Inputs) -> Iterator[Answer | Failure]:
    """Solve one file a task, and yield the results in the order of the files."""
    from tqdm import tqdm

    batch = _Batch(client, request, inputs)
    files = deque(request.files)
    waiting: deque[_Task | Failure] = deque()
    quiet = not sys.stderr.isatty()
    with tqdm(total=len(files), unit="file", leave=False, disable=quiet) as bar:
        try:
            while files or waiting:
                while files and len(waiting) <= _FILES_AHEAD_PER_THREAD * batch.threads:
                    waiting.append(batch.submit(files.popleft()))
                result = batch.result(waiting[0])
                waiting.popleft()
                bar.clear()
                yield result
                bar.update()
                bar.refresh()
        except KeyboardInterrupt:
            bar.clear()
            for task in waiting:  # Those that were finished behind a slow one are not lost.
                if isinstance(task, Failure) or (task.future and task.future.status == "finished"):
                    yield batch.result(task)
            raise


class _Batch:
    def __init__(self, client: Client, request: Request, inputs: Inputs) -> None:
        self._client = client
        self._request = request
        self._inputs = inputs
        self.threads = _wait_for_threads(client)

    def submit(self, file: str) -> _Task | Failure:
        try:
            task = prepare(file, self._request, self._inputs)
        except Failure as failure:
            return failure
        if not self.threads or self._client.status != "running":
            return _Task(task, None)
        # Dask already runs a task on each core.
        options = task.keywords() | {"workers": self._request.workers or 1}
        return _Task(task, self._client.submit(partial(_solve, task.graph, options), pure=False))

    def result(self, task: _Task | Failure) -> Answer | Failure:
        if isinstance(task, Failure):
            return task
        try:
            if task.future and (drawing := self._wait(task.future)):
                return Answer(task.task, drawing)
        except Exception as error:  # A worker may raise anything, such as ImportError.
            return failure_to_solve(task.task.file, error)
        try:
            return _solve_lost(task.task)
        except Failure as failure:
            return failure

    def _wait(self, future: Future) -> Any:
        """The task's result, or None if it will not come. Dask itself retries a lost task."""
        from distributed import KilledWorker

        while self.threads or future.done():
            try:
                return future.result(timeout=1)
            except TimeoutError:
                self.threads = _wait_for_threads(self._client)
            except (KilledWorker, CancelledError, OSError):
                break
        return None


def _solve(G: nx.Graph, options: dict[str, Any]) -> nxa.BookDrawing:
    return nxa.book_drawing(G, **options)
