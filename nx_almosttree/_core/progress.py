"""Tell the caller the current bounds, through a callback or a progress bar."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from nx_almosttree._core.interrupts import deferred_ctrl_c
from nx_almosttree._core.options import SolveOptions

Bounds = Callable[[], tuple[float, float]]

_BAR_DELAY_SECONDS = 0.5
_BAR_REFRESH_SECONDS = 0.2


@contextmanager
def progress_listener(options: SolveOptions, bounds: Bounds) -> Iterator[Callable[[], None]]:
    """Yield a function to call whenever the bounds may have moved."""
    callback = options.progress
    last = None

    def tick() -> None:
        nonlocal last
        if callable(callback) and bounds() != last:
            last = bounds()
            callback(*last)

    if callback is not True:
        yield tick
        return
    finished = threading.Event()
    painter = threading.Thread(target=_paint_bar, args=(options, bounds, finished), daemon=True)
    try:
        with deferred_ctrl_c():
            painter.start()
        yield tick
    finally:
        with deferred_ctrl_c():
            finished.set()
            if painter.is_alive():
                painter.join()


def _paint_bar(options: SolveOptions, bounds: Bounds, finished: threading.Event) -> None:
    """Show the lower bound as a share of the best drawing: a full bar is a proof."""
    began = time.monotonic()
    if finished.wait(_BAR_DELAY_SECONDS):
        return
    from tqdm import tqdm

    limit = "" if options.time_limit is None else f" of {options.seconds:g}"

    def text(lower: float, upper: float) -> str:
        quantity = options.minimize.replace("_", " ") if options.weight is None else "cost"
        return (
            f"{quantity}: at least {lower}, best found {upper} "
            f"({time.monotonic() - began:.0f}{limit} s)"
        )

    with tqdm(desc=text(*bounds()), total=1, bar_format="{desc} |{bar}|", leave=False) as bar:
        while not finished.is_set():
            lower, upper = bounds()
            bar.n = min(1, lower / upper) if upper else 1
            bar.set_description_str(text(lower, upper))
            finished.wait(_BAR_REFRESH_SECONDS)
