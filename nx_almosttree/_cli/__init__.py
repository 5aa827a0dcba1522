"""The `almosttree` command."""

import io
import os
import sys
from collections.abc import Sequence

from .arguments import parse_arguments
from .terminal import FAILED, INTERRUPTED, Failure, complain

_CLOSED_PIPE = 141  # What a shell reports for a program that SIGPIPE ended.


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Names outrun a console's code page.
    try:
        request = parse_arguments(argv)
        from .commands import COMMANDS  # It loads NumPy, which --help need not wait for.

        return COMMANDS[request.command](request)
    except Failure as failure:
        complain(str(failure))
        return FAILED
    except KeyboardInterrupt:
        complain("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # As with `| head`. Python would complain once more when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _CLOSED_PIPE
