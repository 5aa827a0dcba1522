"""One file's way from its name to a drawing. Whatever goes wrong is one line about that file."""

from __future__ import annotations

import sys
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TYPE_CHECKING, Any

import networkx as nx

import nx_almosttree as nxa
from nx_almosttree._readers.tables.headings import is_weight_heading

from .arrangement import Arrangement, arrange, groups_of
from .inputs import Inputs, about
from .request import Request
from .stored import record_for, restore
from .terminal import Failure, display_name, note

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from nx_almosttree._core.weights import Weights

_EDGES_TO_LOOK_AT = 5000  # for a mere note, a large graph's weights are not worth reading


@dataclass
class FileTask:
    """A graph that is read, and found fit for all that the request asks of it."""

    request: Request
    file: str
    graph: nx.Graph
    arrangement: Arrangement = field(default_factory=Arrangement)
    stored: nxa.BookDrawing | None = None  # With one, there is nothing to solve.

    def keywords(self) -> dict[str, Any]:
        """Those of `book_drawing`."""
        request = self.request
        return {
            "pages": request.pages or 1,
            "minimize": request.minimize or "crossings",
            "weight": request.weight,
            "gap": request.gap,
            "groups": self.arrangement.groups,
            "order": self.arrangement.order,
            "time_limit": request.time_limit,
            "solver": request.solver,
            "seed": request.seed,
            "workers": request.workers,
            "certify": request.certificate is not None,
        }


@dataclass
class Answer:
    task: FileTask
    drawing: nxa.BookDrawing
    interrupted: bool = False


def prepare(file: str, request: Request, inputs: Inputs) -> FileTask:
    G = inputs.graph(file)
    tree_groups = inputs.tree_groups(G)
    if request.picture:
        from nx_almosttree._pictures.scene.subject import check_options

        with about(file):
            check_options(G, request.picture)
    if request.order and inputs.records:
        with about(request.order):
            record = record_for(file, inputs.records)
            if request.pages not in (None, record.pages):
                raise ValueError(
                    f"was solved with --pages {record.pages}, and is taken as it is. To keep just "
                    "its order, list the names one a line"
                )
            if request.certificate:
                raise ValueError("is taken as it is, with no proof, so there is none to certify")
            if request.weight is not None:
                record = record._replace(weight=request.weight)
            drawing = restore(G, record, request.minimize, groups_of(G, request, tree_groups))
        return FileTask(replace(request, weight=record.weight), file, G, stored=drawing)
    listed = inputs.listed_nodes(G)
    with about(file):
        if weights_in(G, request.weight) is None and (name := _unused_weights(G)):
            note(file, f"has weights, which the order ignores; --weight {name} heeds them")
        arrangement = arrange(file, G, request, listed, tree_groups)
        if request.picture:
            from nx_almosttree._pictures.scene.subject import check_groups

            check_groups(G, arrangement.groups, request.picture.style)
    return FileTask(request, file, G, arrangement)


def weights_in(G: nx.Graph, name: str | None) -> Weights | None:
    from nx_almosttree._core.weights import read_weights
    from nx_almosttree._registry import edge_attributes, index_graph

    return None if name is None else read_weights(index_graph(G), edge_attributes(G), name)


def _unused_weights(G: nx.Graph) -> str | None:
    """An attribute with a weight's name, whose numbers would change the cost of some orders."""
    from nx_almosttree._registry import edge_attributes

    sample = nx.MultiGraph()
    sample.add_edges_from(islice(G.edges(data=True), _EDGES_TO_LOOK_AT))
    names = [name for name in edge_attributes(sample) if is_weight_heading(str(name))]
    for name in sorted(names, key=lambda name: name != "weight"):
        with suppress(ValueError):
            if (weights := weights_in(sample, name)) and len(set(weights.numerators)) > 1:
                return name
    return None


def solve_here(task: FileTask, executor: Executor | None = None) -> Answer:
    if task.stored:
        return Answer(task, task.stored)
    progress = sys.stderr.isatty() or None
    keywords = task.keywords()
    try:
        drawing = nxa.book_drawing(task.graph, progress=progress, executor=executor, **keywords)
    except KeyboardInterrupt as interrupt:
        # Too early for a drawing, the file's own order is the best so far.
        keywords.update(time_limit=0, solver="auto", certify=False)
        drawing = getattr(interrupt, "drawing", None) or nxa.book_drawing(task.graph, **keywords)
        return Answer(task, drawing, interrupted=True)
    except (nx.NetworkXException, MemoryError) as error:
        raise failure_to_solve(task.file, error) from None
    return Answer(task, drawing)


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
