"""What each command does. Each returns the exit status."""

import contextlib
import json
import sys
from collections.abc import Generator
from functools import partial

import nx_almosttree as nxa

from . import cluster, report
from .inputs import Inputs
from .products import check_targets, write_products
from .request import Request
from .task import Answer, prepare, solve_here
from .terminal import FAILED, INTERRUPTED, STANDARD_OUTPUT, Failure, complain, say
from .verification import verify


def solve(request: Request) -> int:
    """Also `draw`, which is to solve one file and write its picture."""
    check_targets(request)
    status = 0
    left = len(request.files)
    with contextlib.closing(_answers(request)) as answers:
        try:
            for answer in answers:
                left -= 1
                if isinstance(answer, Failure):
                    complain(str(answer))
                    status = FAILED
                    continue
                _deliver(answer)
                if answer.interrupted:
                    raise KeyboardInterrupt
        except KeyboardInterrupt:
            if left:
                complain(f"interrupted, with {left} of {len(request.files)} files not solved")
            return INTERRUPTED
    return status


def _answers(request: Request) -> Generator[Answer | Failure, None, None]:
    """An answer or a failure for each file, in the order given."""
    inputs = Inputs(request)
    with contextlib.ExitStack() as stack:
        address = None if inputs.records else request.scheduler
        client = address and stack.enter_context(cluster.connect(address))
        if client and len(request.files) > 1:
            yield from cluster.solve_batch(client, request, inputs)
            return
        solve_one = partial(cluster.solve_spread, client) if client else solve_here
        for file in request.files:
            try:
                yield solve_one(prepare(file, request, inputs))
            except Failure as failure:
                yield failure


def _deliver(answer: Answer) -> None:
    request = answer.task.request
    stream = sys.stderr if request.output in STANDARD_OUTPUT else sys.stdout
    written: list[str] = []
    try:
        written.extend(write_products(answer))  # First, as printing ends at a closed pipe.
    finally:  # The search may have been long, so its result outlives a failed picture.
        if request.json:
            say([json.dumps(report.as_record(answer))], stream)
        else:
            say(report.answer_lines(answer) + written, stream)


def stats(request: Request) -> int:
    status = 0
    inputs = Inputs(request)
    for file in request.files:
        try:
            measures = nxa.almost_tree_stats(inputs.structure(file))
        except Failure as failure:
            complain(str(failure))
            status = FAILED
            continue
        if request.json:
            say([json.dumps({"file": file, **measures._asdict()})], sys.stdout)
        else:
            say(report.stats_lines(file, measures), sys.stdout)
    return status


COMMANDS = {"solve": solve, "draw": solve, "stats": stats, "verify": verify}
