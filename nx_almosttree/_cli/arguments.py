"""From words to a `Request`. A bad call ends here, with exit status 2, before any file is read."""

from __future__ import annotations

import itertools
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import nx_almosttree as nxa
from nx_almosttree._readers.options import ReadOptions, checked

from .flags import make_parsers
from .request import Request
from .terminal import STANDARD_OUTPUT

if TYPE_CHECKING:
    from nx_almosttree._pictures.settings import PictureOptions

T = TypeVar("T")


def parse_arguments(argv: Sequence[str] | None) -> Request:
    parser, commands = make_parsers()
    namespace, unknown = parser.parse_known_args(argv)
    given = vars(namespace)
    name = given.get("command") or ""
    command = commands.get(name, parser)
    # argparse stops collecting files at the first option.
    late_files = [word for word in unknown if word == "-" or not word.startswith("-")]
    if unknown and (late_files != unknown or name == "draw"):
        command.error(f"unrecognized arguments: {' '.join(unknown)}")
    if not name:
        parser.exit(2, parser.format_help())
    given["files"] = given.get("files", []) + late_files
    try:
        request = _request(given)
        _check_files(request)
        if name in ("draw", "solve"):
            _check_solving(request)
        _check_problem(request)
    except ValueError as error:
        command.error(str(error))
    return request


def _request(given: dict[str, Any]) -> Request:
    given["visible_only"] = given["command"] != "stats"
    given["explain"] = given["command"] == "stats" or None
    given["reading"] = checked(_from_flags(ReadOptions, given))
    if "minimize" in given:
        given["minimize"] = given["minimize"].replace("-", "_")
    if "output" in given:
        given["picture"] = _picture(given)
    return _from_flags(Request, given)


def _from_flags(options: type[T], given: dict[str, Any]) -> T:
    """Each field takes the flag of its name, or keeps its default."""
    return options(**{name: given[name] for name in options.__annotations__ if name in given})


def _picture(given: dict[str, Any]) -> PictureOptions:
    from nx_almosttree._pictures.picture_files import picture_format
    from nx_almosttree._pictures.settings import PictureOptions
    from nx_almosttree._pictures.styles import TWO_PAGE_STYLES

    if given["output"] not in STANDARD_OUTPUT:
        picture_format(given["output"])
    picture = _from_flags(PictureOptions, given)
    if given.get("pages") == 2 and picture.style not in TWO_PAGE_STYLES:
        raise ValueError(
            f"--style {picture.style} has one page only; use {' or '.join(TWO_PAGE_STYLES)}"
        )
    return picture


def _check_files(request: Request) -> None:
    inputs = [*request.files, *(request.tree or []), request.nodes, request.order]
    outputs = [request.output]
    (inputs if request.command == "verify" else outputs).append(request.certificate)
    if request.reading.key is not None and request.nodes is None:
        raise ValueError("--key is a column of --nodes, so give that too")
    if inputs.count("-") > 1:
        raise ValueError("standard input can be read only once")
    if request.certificate is not None and len(request.files) > 1:
        raise ValueError("a certificate is about one graph, so give one file")
    for read, written in itertools.product(inputs, outputs):
        if _same_file(read, written):
            raise ValueError(f"writing {written} would overwrite a file that is read")


def _same_file(read: str | None, written: str | None) -> bool:
    files = [file for file in (read, written) if file and file != "-" and os.path.isfile(file)]
    return len(files) == 2 and os.path.samefile(*files)


def _check_solving(request: Request) -> None:
    from nx_almosttree._registry import find_solver

    if request.solver not in nxa.available_solvers():
        known = ", ".join(nxa.available_solvers())
        raise ValueError(f"--solver must be one of {known}, not {request.solver!r}")
    constraints = request.group_by, request.tree, request.sort_by, request.order
    find_solver(request.solver, any(constraints))
    if request.scheduler == "":
        raise ValueError("--scheduler needs an address")
    if request.certificate is not None and not request.certificate.lower().endswith(
        (".json", ".gz")
    ):
        raise ValueError(
            f"--certificate must end in .json or .json.gz, not {request.certificate!r}"
        )


def _check_problem(request: Request) -> None:
    if request.states_a_problem and not request.files:
        raise ValueError("give the graph's file too, to check its weights, groups or order")
    if request.sort_by and request.order is not None:
        raise ValueError("--sort-by and --order each give the order; use one of them")
