"""``almosttree verify``. All the checking is in `nx_almosttree.checker`, which stands alone."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

from .arrangement import arrange, constraints_of
from .inputs import Inputs, about
from .request import Request
from .task import weights_in
from .terminal import Failure, display_name, say

if TYPE_CHECKING:
    from nx_almosttree._core.constraints import Constraints
    from nx_almosttree._core.graph import IndexedGraph
    from nx_almosttree._core.weights import Weights

_STANDARD_INPUT = 0  # its descriptor, which Windows has too
# A certificate's keys that its author chose, what to call them, and the flags that check them.
_CHOICES = {
    "weights": ("weights", "--weight"),
    "groups": ("groups", "--group-by or --tree"),
    "sequence": ("listed nodes", "--sort-by or --order"),
}


def verify(request: Request) -> int:
    from nx_almosttree import checker
    from nx_almosttree._certificates.naming import require_same_graph, require_same_problem

    path, file = str(request.certificate), next(iter(request.files), None)
    problem = None if file is None else _users_problem(file, request)
    with about(path):
        try:
            certificate = checker.load(_STANDARD_INPUT if path == "-" else path)
            lines = checker.statement(certificate).splitlines()
        except ValueError as error:
            raise ValueError(f"not verified: {error}") from None
    if file is not None and problem is not None:
        try:
            require_same_graph(certificate, problem[0])
            if request.states_a_problem:
                require_same_problem(certificate, *problem)
        except ValueError as error:
            raise Failure(f"{display_name(path)}: not verified for {file}: {error}") from None
        lines.append(f"It is the graph in {display_name(file)}.")
    if request.states_a_problem:
        lines.append("It has just the weights, groups and order that you gave.")
    else:
        lines += _unchecked_lines(certificate, "" if file else "the graph's file and ")
    say([f"{display_name(path)}: verified", *(f"  {line}" for line in lines)], sys.stdout)
    return 0


def _users_problem(
    file: str, request: Request
) -> tuple[IndexedGraph, Constraints | None, Weights | None]:
    """What ``solve`` would make of the same file and flags."""
    from nx_almosttree._registry import index_graph

    inputs = Inputs(request)
    G = inputs.graph(file)
    if not request.states_a_problem:
        return index_graph(G), None, None
    if inputs.records:
        raise Failure(
            f"{display_name(str(request.order))}: is a stored drawing; "
            "to check an order, list the names one a line"
        )
    tree_groups, listed = inputs.tree_groups(G), inputs.listed_nodes(G)
    with about(file):
        arrangement = arrange(file, G, request, listed, tree_groups)
        constraints = constraints_of(G, arrangement.groups, arrangement.order)
        return index_graph(G), constraints, weights_in(G, request.weight)


def _unchecked_lines(certificate: dict[str, Any], also_needed: str) -> list[str]:
    return [
        f"Its {what} are its author's; give {also_needed}{flags} to hold them to yours."
        for key, (what, flags) in _CHOICES.items()
        if certificate.get(key)
    ]
