"""What solve, draw and stats do. Each returns the exit status."""

import contextlib
import json
import sys
from argparse import Namespace
from collections.abc import Generator
from functools import partial

import nx_almosttree as nxa

from . import cluster, report
from .job import Answer, read_file, solve_here
from .render import STANDARD_OUTPUT, check_can_write, write_picture
from .terminal import FAILED, INTERRUPTED, Failure, complain, say


def solve(arguments: Namespace) -> int:
    status = 0
    left = len(arguments.files)
    with contextlib.closing(_answers(arguments)) as answers:
        try:
            for answer in answers:
                left -= 1
                if isinstance(answer, Failure):
                    complain(str(answer))
                    status = FAILED
                    continue
                lines = _described(answer, arguments)
                if len(arguments.files) == 1 and not arguments.json:
                    lines += report.order_lines(answer)
                say(lines, sys.stdout)
                if answer.interrupted:
                    raise KeyboardInterrupt
        except KeyboardInterrupt:
            if left:
                complain(f"interrupted, with {left} of {len(arguments.files)} files not solved")
            return INTERRUPTED
    return status


def draw(arguments: Namespace) -> int:
    check_can_write(arguments.output)
    (answer,) = _answers(arguments)
    if isinstance(answer, Failure):
        raise answer
    lines = _described(answer, arguments)
    stream = sys.stderr if arguments.output in STANDARD_OUTPUT else sys.stdout
    try:
        picture = nxa.to_graphviz(
            answer.graph, answer.drawing, style=arguments.style, highlight=arguments.highlight
        )
        write_picture(picture.source, arguments.output)
        if stream is sys.stdout and not arguments.json:
            lines.append(f"  Wrote {arguments.output}")
    finally:
        say(lines, stream)  # The search may have been long, so its result outlives the picture.
    return INTERRUPTED if answer.interrupted else 0


def stats(arguments: Namespace) -> int:
    status = 0
    for file in arguments.files:
        try:
            measures = nxa.almost_tree_stats(read_file(file, arguments))
        except Failure as failure:
            complain(str(failure))
            status = FAILED
            continue
        if arguments.json:
            say([json.dumps({"file": file, **measures._asdict()})], sys.stdout)
        else:
            say(report.stats_lines(file, measures), sys.stdout)
    return status


def _answers(arguments: Namespace) -> Generator[Answer | Failure, None, None]:
    """An answer or a failure for each file, in the order given."""
    with contextlib.ExitStack() as stack:
        client = arguments.scheduler and stack.enter_context(cluster.connect(arguments.scheduler))
        if client and len(arguments.files) > 1:
            yield from cluster.solve_batch(client, arguments)
            return
        solve_one = partial(cluster.solve_spread, client) if client else solve_here
        for file in arguments.files:
            try:
                yield solve_one(file, read_file(file, arguments), arguments)
            except Failure as failure:
                yield failure


def _described(answer: Answer, arguments: Namespace) -> list[str]:
    if arguments.json:
        return [json.dumps(report.as_record(answer))]
    return report.answer_lines(answer, arguments)


COMMANDS = {"solve": solve, "draw": draw, "stats": stats}
