"""One file's way from its name to a drawing. Whatever goes wrong is one line about that file."""

from __future__ import annotations

import gc
import sys
from argparse import Namespace
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import networkx as nx

import nx_almosttree as nxa
from nx_almosttree._readers import read_stream
from nx_almosttree._readers.errors import BadFile

from .terminal import Failure, complain, display_name

if TYPE_CHECKING:
    from concurrent.futures import Executor


@dataclass
class Answer:
    file: str
    graph: nx.Graph
    drawing: nxa.BookDrawing
    interrupted: bool = False


def read_file(file: str, arguments: Namespace) -> nx.Graph:
    name = display_name(file)
    gc.disable()  # On a large file it would search millions of new objects, again and again.
    try:
        with open(0 if file == "-" else file, "rb", closefd=file != "-") as stream:
            G, notes = read_stream(stream, name, arguments.reading)
    except BadFile as error:
        raise Failure(error.for_command()) from None
    except OSError as error:
        raise Failure(f"{name}: {str(error.strerror or error).lower()}") from None
    except MemoryError:
        raise Failure(f"{name}: there is not enough memory to read it") from None
    finally:
        gc.enable()
    for note in notes[:5]:
        complain(f"note: {name}: {note}")
    return G


def solving_options(arguments: Namespace) -> dict[str, Any]:
    names = "pages", "time_limit", "solver", "seed", "workers"
    options = {name: getattr(arguments, name) for name in names}
    return options | {"minimize": arguments.minimize.replace("-", "_")}


def solve_here(
    file: str, G: nx.Graph, arguments: Namespace, executor: Executor | None = None
) -> Answer:
    progress = sys.stderr.isatty() or None
    options = solving_options(arguments)
    try:
        return Answer(file, G, nxa.book_drawing(G, progress=progress, executor=executor, **options))
    except KeyboardInterrupt as interrupt:
        # Too early for a drawing, the file's own order is the best so far.
        drawing = getattr(interrupt, "drawing", None)
        if drawing is None:
            drawing = nxa.book_drawing(G, **options | {"time_limit": 0, "solver": "auto"})
        return Answer(file, G, drawing, interrupted=True)
    except (nx.NetworkXException, MemoryError) as error:
        raise failure_to_solve(file, error) from None


def failure_to_solve(file: str, error: BaseException) -> Failure:
    if isinstance(error, nx.NetworkXException):
        cause = str(error)
    elif isinstance(error, MemoryError):
        cause = "there is not enough memory to solve it"
    else:
        cause = (
            f"the cluster failed with {type(error).__name__}: {str(error)[:200]}; "
            f"its scheduler and workers all need nx-almosttree {nxa.__version__}"
        )
    return Failure(f"{display_name(file)}: {cause}")
