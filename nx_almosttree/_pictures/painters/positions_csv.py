"""The nodes in order, with their groups and positions, as a table for other programs."""

from __future__ import annotations

import csv
import io
import re

from nx_almosttree._core.drawing import GroupRun, group_runs

from ..scene.subject import Subject
from ..scene.text import as_text
from ..scene.visual_encoding import group_labels
from ..styles import unit_positions

_MOST_LEVELS = 20
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"-\d+(\.\d+)?", re.ASCII)


def positions_csv(subject: Subject) -> str:
    book, options, labels = subject.book, subject.options, subject.attributes.node_labels()
    flows = subject.flows()
    xy = unit_positions(book, options.style, options.start_angle, options.clockwise, flows)
    points = (xy.round(9) + 0.0).tolist()  # the sum turns -0.0 into 0.0
    groups = _group_columns(group_runs(subject.drawing), len(book.order))
    stream = io.StringIO()
    table = csv.writer(stream)
    table.writerow(["node", "label", "position", "x", "y", *groups])
    for position, node in enumerate(book.order.tolist()):
        name, label = _cell(as_text(book.graph.nodes[node])), _cell(labels[node])
        within = (column[position] for column in groups.values())
        table.writerow([name, label, position, *points[node], *within])
    return stream.getvalue()


def _group_columns(runs: list[GroupRun], count: int) -> dict[str, list[str]]:
    """Return a column for each level. Of a deep tree, the last holds the innermost groups."""
    columns: dict[str, list[str]] = {}
    for run, label in zip(runs, group_labels(runs), strict=True):
        level = min(run.depth + 1, _MOST_LEVELS)
        heading = "group" if level == 1 else f"group_{level}"
        if heading not in columns:
            columns[heading] = [""] * count
        columns[heading][run.start : run.stop] = [_cell(label)] * (run.stop - run.start)
    return columns


def _cell(text: str) -> str:
    """A spreadsheet would run text that starts like a formula. An apostrophe keeps it text."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text
