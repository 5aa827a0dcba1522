"""The limits that keep a hostile file from using up time and memory."""

import itertools
import re

from .messages import BadFile

MAX_BYTES = 256 * 2**20
MAX_NODES = 5_000_000
MAX_EDGES = 10_000_000
MAX_DEPTH = 100
# Values that a file gives once and every node or edge gets: defaults, and the names of clusters.
MAX_COPIES = 10_000_000


def check_count(things: str, number: int, limit: int, line: int | None = None) -> None:
    if number > limit:
        raise BadFile(f"has more {things} than the limit of {limit:,}", line)


def check_size(nodes: int = 0, edges: int = 0, line: int | None = None) -> None:
    check_count("nodes", nodes, MAX_NODES, line)
    check_count("edges", edges, MAX_EDGES, line)


def check_openings(text: str, node: str, edge: str) -> None:
    """Keep to the limits before parsing, by counting the patterns that open a node or an edge."""
    for pattern, kind, limit in (node, "nodes", MAX_NODES), (edge, "edges", MAX_EDGES):
        beyond = itertools.islice(re.finditer(pattern, text), limit, None)
        if len(text) > limit and next(beyond, None):
            check_count(kind, limit + 1, limit)


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise BadFile(f"is larger than the limit of {MAX_BYTES // 2**20} MiB, unzipped")


def check_depth(depth: int, line: int | None = None) -> None:
    if depth > MAX_DEPTH:
        raise BadFile(f"is nested more than {MAX_DEPTH} levels deep", line)
