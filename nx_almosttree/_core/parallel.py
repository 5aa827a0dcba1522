"""Deadlines, and one way to run tasks: in this thread, on local threads, or on an executor.

The compiled loops release the GIL, so threads use all local cores with no process to start.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import suppress
from typing import Any, TypeVar

from nx_almosttree._core.interrupts import deferred_ctrl_c

Result = TypeVar("Result")

POLL_SECONDS = 0.05
# How long after the deadline an executor may still hand in what it has.
_GRACE_SECONDS = 0.15
_this_thread = threading.local()


class Clock:
    """A deadline that can be brought forward. A clock also stops when its parent does."""

    def __init__(self, seconds: float = math.inf, parent: Clock | None = None) -> None:
        self._deadline = time.monotonic() + seconds
        self._parent = parent

    def seconds_left(self) -> float:
        left = max(0.0, self._deadline - time.monotonic())
        return left if self._parent is None else min(left, self._parent.seconds_left())

    def is_up(self) -> bool:
        return not self.seconds_left()

    def wait(self) -> None:
        """Until it is up."""
        while seconds := self.seconds_left():
            time.sleep(min(seconds, POLL_SECONDS))

    def stop(self) -> None:
        self._deadline = -math.inf

    def __reduce__(self) -> tuple[Any, ...]:
        # Another machine has another idea of the time, so only what is left of it travels.
        return Clock, (self.seconds_left(),)


# Picklable and pure. It stops soon after the clock is up.
Task = Callable[[Clock], Result]


def _run(task: Task[Result], clock: Clock) -> Result | None:
    return None if clock.is_up() else task(clock)


def _nothing(index: int, result: object) -> Iterable[int]:
    return ()


class Pool:
    """Runs tasks, and runs again any that is lost with its worker."""

    def __init__(self, workers: int = 1, executor: Executor | None = None) -> None:
        self.workers = workers
        self.executor = executor
        # This starts no thread until it is used.
        self._threads = ThreadPoolExecutor(workers, "almosttree", self._welcome_thread)

    def _welcome_thread(self) -> None:
        _this_thread.colleagues = self._threads

    @property
    def is_sequential(self) -> bool:
        return self.workers == 1 and self.executor is None

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)

    def run(
        self,
        tasks: Sequence[Task[Result]],
        clock: Clock,
        obsoletes: Callable[[int, Result], Iterable[int]] = _nothing,
        *,
        brief: bool = False,
        poll: Callable[[], None] = lambda: None,
    ) -> list[Result | None]:
        """Return the tasks' results, with None for those that were dropped.

        ``obsoletes`` sees each result as it comes, and names the tasks that are no longer needed.
        ``brief`` tasks are not worth a thread. ``poll`` is called now and then during a wait.
        """
        clocks = [Clock(parent=clock) for _ in tasks]
        results: list[Result | None] = [None] * len(tasks)

        def accept(index: int, result: Result | None) -> list[int]:
            results[index] = result
            dropped = [] if result is None else list(obsoletes(index, result))
            for other in dropped:
                clocks[other].stop()
            return dropped

        if self.executor is None and (brief or self.workers == 1):
            for index, task in enumerate(tasks):
                accept(index, _run(task, clocks[index]))
            return results

        with deferred_ctrl_c() as heed_ctrl_c:
            pending: dict[Future[Result | None], int] = {}
            try:
                for index, task in enumerate(tasks):
                    pending[self._submit(task, clocks[index])] = index
                give_up = math.inf
                while pending and time.monotonic() < give_up:
                    if clock.is_up() and self.executor is not None:
                        give_up = min(give_up, time.monotonic() + _GRACE_SECONDS)
                    wait(pending, POLL_SECONDS, FIRST_COMPLETED)
                    poll()
                    heed_ctrl_c()
                    self._collect(pending, tasks, clocks, accept)
            finally:
                for future, index in pending.items():
                    clocks[index].stop()
                    future.cancel()
        return results

    def _collect(
        self,
        pending: dict[Future[Result | None], int],
        tasks: Sequence[Task[Result]],
        clocks: list[Clock],
        accept: Callable[[int, Result | None], list[int]],
    ) -> None:
        """Take finished and obsolete tasks out of ``pending``, and put lost ones in again."""
        # Not what `wait` returns: it never sees the futures that a shutdown cancels.
        for future in [future for future in pending if future.done()]:
            if future not in pending:
                continue
            index = pending.pop(future)
            if _was_lost(future):
                pending[self._threads.submit(_run, tasks[index], clocks[index])] = index
                continue
            dropped = set(accept(index, future.result()))
            for other in [other for other in pending if pending[other] in dropped]:
                other.cancel()
                del pending[other]

    def _submit(self, task: Task[Result], clock: Clock) -> Future[Result | None]:
        if self.executor is not None:
            try:
                return self.executor.submit(_run, task, clock)
            except BrokenExecutor:
                pass  # its workers have died: tasks are pure, so they may as well run here
        return self._threads.submit(_run, task, clock)


def side_by_side(steps: Sequence[Callable[[], Result]]) -> list[Result]:
    """Within a task, let idle threads of its pool take some steps. It takes the rest itself."""
    colleagues: Executor | None = getattr(_this_thread, "colleagues", None)
    offers: dict[int, Future[Result]] = {}
    offered = dict(enumerate(steps))
    if colleagues is not None:
        with suppress(RuntimeError):  # the pool has been closed
            for index in range(len(steps) - 1, 0, -1):
                offers[index] = colleagues.submit(lambda i: offered[i](), index)
    results = [
        step() if index not in offers or offers[index].cancel() else offers[index].result()
        for index, step in enumerate(steps)
    ]
    offered.clear()  # a cancelled offer stays in the queue, and must hold on to nothing
    return results


def _was_lost(future: Future[Any]) -> bool:
    """Whether a task failed because its worker went away, and not by any fault of its own."""
    error = CancelledError() if future.cancelled() else future.exception()
    return isinstance(error, BrokenExecutor | CancelledError) or (
        type(error).__name__ == "KilledWorker"  # Dask's, which is not ours to import
    )
