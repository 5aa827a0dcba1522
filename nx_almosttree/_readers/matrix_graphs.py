"""The graph of a matrix's entries, whatever kind of file they came from."""

import math
from collections.abc import Hashable, Sequence

from .builder import Builder
from .limits import check_size
from .messages import use
from .source import Source

# By row and column from 0. What is not listed is zero.
Entries = dict[tuple[int, int], float]

# A matrix that was computed is symmetric, and has ones, only up to rounding.
_ROUNDING = 1e-6
_FEWEST_NODES_TO_ADVISE = 5


def is_symmetric(entries: Entries) -> bool:
    return all(
        math.isclose(value, entries.get((j, i), 0), rel_tol=_ROUNDING, abs_tol=_ROUNDING**2)
        for (i, j), value in entries.items()
    )


def has_unit_diagonal(entries: Entries, size: int) -> bool:
    return all(math.isclose(entries.get((i, i), 0), 1, rel_tol=_ROUNDING) for i in range(size))


def one_set(
    names: Sequence[Hashable], entries: Entries, source: Source, is_half: bool = False
) -> Builder:
    """`is_half` says that the entries are one triangle of a symmetric matrix."""
    size = len(names)
    if is_half and source.options.directed:
        entries, is_half = {(j, i): value for (i, j), value in entries.items()} | entries, False
    builder = Builder(not is_half and (source.options.directed or not is_symmetric(entries)))
    builder.mention(*names)
    has_loops = not has_unit_diagonal(entries, size)
    for (i, j), value in _strong(entries, source):
        if (i < j or is_half or builder.directed) if i != j else has_loops:
            builder.add_edge(names[i], names[j], {"weight": value})
    is_full = len(builder.edges) >= size * (size - 1) // (1 if builder.directed else 2)
    if is_full and size >= _FEWEST_NODES_TO_ADVISE and not source.options.is_thinned:
        source.note("joins every two nodes", use("only the strong entries count", threshold=...))
    return builder


def two_sets(
    rows: Sequence[Hashable], columns: Sequence[Hashable], entries: Entries, source: Source
) -> Builder:
    check_size(nodes=len(rows) + len(columns))
    if not set(rows).isdisjoint(columns):
        rows, columns = [f"row {row}" for row in rows], [f"column {name}" for name in columns]
    builder = Builder(source.options.directed)
    for side, names in enumerate([rows, columns]):
        for name in names:
            builder.add_node(name, {"bipartite": side})
    for (i, j), value in _strong(entries, source):
        builder.add_edge(rows[i], columns[j], {"weight": value})
    return builder


def numbered(rows: int, columns: int, entries: Entries, source: Source) -> Builder:
    if rows == columns:
        return one_set(range(1, rows + 1), entries, source)
    return two_sets(range(1, rows + 1), range(1, columns + 1), entries, source)


def _strong(entries: Entries, source: Source) -> list[tuple[tuple[int, int], float]]:
    least = source.options.threshold or 0  # Applied so early, it spares a dense matrix's edges.
    # In a matrix of distances, infinity says that there is no edge.
    return [item for item in entries.items() if item[1] and least <= abs(item[1]) < math.inf]
