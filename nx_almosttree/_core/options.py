"""The caller's arguments, checked before any work is done."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Hashable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from nx_almosttree._core.groups import Groups
from nx_almosttree._core.problem import Minimize

Progress = Callable[[Any, Any], object] | bool | None


def _is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def check_objective(pages: object, minimize: object) -> None:
    if not _is_integer(pages) or pages not in (1, 2):
        raise ValueError(f"pages must be 1 or 2, got {pages!r}")
    if not isinstance(minimize, str) or minimize not in ("crossings", "crossed_edges"):
        raise ValueError(f"minimize must be 'crossings' or 'crossed_edges', got {minimize!r}")


def check_weight(weight: object) -> None:
    if isinstance(weight, bool) or callable(weight) or not isinstance(weight, Hashable):
        raise TypeError(
            f"weight must be the name of an edge attribute, or None, got {weight!r:.60}"
        )


@dataclass(kw_only=True)
class SolveOptions:
    """One field for each keyword of the public functions."""

    pages: int
    minimize: Minimize
    groups: Groups  # these two are checked against the graph, by `read_constraints`
    order: Iterable[Hashable] | None
    weight: str | None
    time_limit: float | None
    solver: str
    seed: int
    progress: Progress
    workers: int | None
    executor: Executor | None
    gap: float = 0
    certify: bool = False

    def __post_init__(self) -> None:
        check_objective(self.pages, self.minimize)
        check_weight(self.weight)
        accepted = f"gap must be a share from 0 to 1, such as 0.05 for 5%, got {self.gap!r}"
        if isinstance(self.gap, bool) or not isinstance(self.gap, Real):
            raise TypeError(accepted)
        if not 0 <= self.gap <= 1:
            raise ValueError(accepted)
        if self.time_limit is not None:
            accepted = (
                "time_limit must be a number of seconds, 0 or more, or None for no limit, "
                f"got {self.time_limit!r}"
            )
            if isinstance(self.time_limit, bool) or not isinstance(self.time_limit, Real):
                raise TypeError(accepted)
            if not self.time_limit >= 0:
                raise ValueError(accepted)
        if not isinstance(self.certify, bool):
            raise TypeError(f"certify must be True or False, got {self.certify!r}")
        if not _is_integer(self.seed):
            raise TypeError(f"seed must be an integer, got {self.seed!r}")
        if not (
            self.progress is None or isinstance(self.progress, bool) or callable(self.progress)
        ):
            raise TypeError(
                "progress must be None, True for a progress bar, or a function of "
                f"(lower, upper), got {self.progress!r}"
            )
        if self.workers is not None:
            accepted = (
                "workers must be an integer, 1 or more, or None for all cores, "
                f"got {self.workers!r}"
            )
            if not _is_integer(self.workers):
                raise TypeError(accepted)
            if self.workers < 1:
                raise ValueError(accepted)
        if not (self.executor is None or isinstance(self.executor, Executor)):
            raise TypeError(
                "executor must be a concurrent.futures.Executor, such as Dask's "
                f"client.get_executor(), or None, got {type(self.executor).__name__}"
            )
        self.pages, self.seed = int(self.pages), int(self.seed)

    @property
    def seconds(self) -> float:
        return math.inf if self.time_limit is None else float(self.time_limit)

    @property
    def threads(self) -> int:
        if self.workers is not None:
            return int(self.workers)
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
