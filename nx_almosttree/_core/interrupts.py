"""Keep Ctrl-C from striking while this thread holds a lock that another needs.

Python raises `KeyboardInterrupt` between any two instructions, also inside `threading` and
`concurrent.futures`. A lock that was just taken is then never released: the worker that needs it
waits for ever, and so does the interpreter at its exit.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def deferred_ctrl_c() -> Iterator[Callable[[], None]]:
    """Hold Ctrl-C back until the end of the block, or until the yielded function is called.

    A second Ctrl-C strikes at once. A program's own handler of SIGINT is left in place.
    """
    is_pending = False

    def hold_back(number: int, frame: object) -> None:
        nonlocal is_pending
        if is_pending:
            raise KeyboardInterrupt
        is_pending = True

    def raise_if_pending() -> None:
        if is_pending:
            raise KeyboardInterrupt

    is_main_thread = threading.current_thread() is threading.main_thread()
    if not is_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield raise_if_pending
        return
    try:
        signal.signal(signal.SIGINT, hold_back)
        yield raise_if_pending
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    raise_if_pending()
