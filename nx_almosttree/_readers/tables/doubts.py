"""Where no heading names the ends, the first two columns are a guess. These are its tests."""

import itertools
import re
from collections import Counter

from ..bad_file import BadFile
from ..builder import Builder
from ..source import Source
from ..wording import count, listed, quote
from .adjacency_lists import from_adjacency_list, from_sif
from .cell_values import could_be_numbers, is_number
from .columns import NAME_THE_COLUMNS, Layout, are_numbered
from .row_splitting import WHITE_SPACE, Row, column, quote_names

_SAMPLE_ROWS = 20_000
_SAMPLE_COLUMNS = 8
# Those that Cytoscape's manual lists.
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interacts_with"}
AS_NEIGHBOURS = "if each row is a node and its neighbours, use --format adjlist"


def _ends(tail: int, head: int) -> str:
    return f"--source {tail + 1} --target {head + 1}"


def other_reading(layout: Layout, delimiter: str, source: Source) -> Builder | None:
    """The graph if the table is plainly of another kind, and None if the guess stands."""
    rows, sample = layout.data, layout.data[:_SAMPLE_ROWS]
    widths = {row.filled for row in rows}
    if widths != {2}:
        if _has_relations(sample, widths):
            source.notes.append(
                f"took the second column, as in {quote(_relation(rows))}, for a relation"
            )
            return from_sif(rows, source)
        if _is_adjacency_list(rows, widths, delimiter):
            source.notes.append("read each row as a node and its neighbours")
            return from_adjacency_list(rows, source)
    if max(widths) > 2:
        _check_lengths(rows, widths, delimiter)
    _check_counting(sample)
    if max(widths) > 2:
        _check_other_columns(sample)
    _check_kinds(sample)
    _note_the_guess(sample, source)
    return None


def _relation(rows: list[Row]) -> str:
    return next(" ".join(row.cells[:3]) for row in rows if row.filled > 2)


def _has_relations(rows: list[Row], widths: set[int]) -> bool:
    """Whether the second column says how the first relates to the rest, as in SIF."""
    triples = [row for row in rows if row.filled > 2]
    if 2 in widths or not triples:
        return False
    tails, relations, heads = (set(column(triples, index)) for index in range(3))
    if any(map(is_number, relations)) or not relations.isdisjoint(tails | heads):
        return False
    is_known = all(word in _RELATIONS or not re.search(r"\w", word) for word in relations)
    has_names = not could_be_numbers(heads)
    is_shared = not tails.isdisjoint(heads)
    is_few = len(relations) <= 2 < len(triples)
    if is_known or (has_names and is_shared and (is_few or 2 * len(relations) <= len(triples))):
        further = {cell for row in triples for cell in row.cells[3:] if cell}
        are_attributes = could_be_numbers(further) if has_names else any("." in c for c in further)
        if not further or not (are_attributes or len(widths) == 1):
            return True
    elif not (is_few and (has_names or all(map(str.isdecimal, tails | heads)))):
        return False
    cause = f"its second column repeats {quote(min(relations))}, so it may not hold nodes"
    fix = f"say which columns are the ends, as with {_ends(0, 2)} or {_ends(0, 1)}"
    if max(widths) > 3 or 1 in widths:
        fix = f"if all cells after it are nodes, use --format sif; else {fix}"
    raise BadFile(cause, triples[0].line, fix)


def _is_adjacency_list(rows: list[Row], widths: set[int], delimiter: str) -> bool:
    if not _has_distinct_tails(rows):
        return False
    tails = set(column(rows, 0))
    further = {cell for row in rows for cell in row.cells[2:] if cell}
    seconds = set(column(rows, 1)) - {""}
    if len(widths) == 1:
        if not further or not tails >= further | seconds:
            return False
        pairs = {(row.cells[0], cell) for row in rows for cell in row.cells[1:] if cell}
        is_mutual = all((head, tail) in pairs for tail, head in pairs)
        return is_mutual and len(pairs) == len(rows) * (max(widths) - 1)
    if tails >= further | seconds:  # networkx gives every node a row.
        return (1 in widths and bool(further or delimiter == WHITE_SPACE)) or (
            bool(further) and (len(widths) > 2 or not could_be_numbers(further))
        )
    is_known = 2 * len(further & (tails | seconds)) > len(further)
    return is_known and delimiter != WHITE_SPACE and not could_be_numbers(further)


def _has_distinct_tails(rows: list[Row]) -> bool:
    return all(len(set(column(part, 0))) == len(part) for part in (rows[:_SAMPLE_ROWS], rows))


def _check_lengths(rows: list[Row], widths: set[int], delimiter: str) -> None:
    """Rows may differ in length by a weight that some of them lack."""
    if len(widths) == 1:
        return
    first = rows[0]
    names = {cell for row in rows for cell in row.cells[:2]}
    further = {cell for row in rows for cell in row.cells[2:] if cell}
    is_padded = len({len(row.cells) for row in rows}) == 1
    if _has_distinct_tails(rows) and all(map(str.isdecimal, (names | further) - {""})):
        pass  # Whole numbers beside numbered nodes may be more nodes.
    elif is_padded or (all(map(is_number, further)) and names.isdisjoint(further)):
        return
    uneven = next(row for row in rows if row.filled != first.filled)
    cause = (
        f"has {count(uneven.filled, 'cell')} where line {first.line} has {first.filled}, "
        "so it may not be one edge a row"
    )
    fix = f"{AS_NEIGHBOURS}; if it is one edge, {quote_names(delimiter)}, or {NAME_THE_COLUMNS}"
    raise BadFile(cause, uneven.line, fix)


def _check_other_columns(rows: list[Row]) -> None:
    """The two ends of the edges have names in common. Other columns should not."""
    width = min(max(row.filled for row in rows), _SAMPLE_COLUMNS)
    values = [set(column(rows, index)) - {""} for index in range(width)]
    if values[0].isdisjoint(values[1]):
        for tail, head in itertools.combinations(range(width), 2):
            shared = values[tail] & values[head]
            # Numbers recur by chance, so they count only beside what may be the edges' ids.
            has_ids = (
                tail == 1
                and len(values[0]) == len(rows)
                and 2 * len(shared) > len(values[head]) > 2
            )
            if tail < 2 and shared and (has_ids or not could_be_numbers(shared)):
                cause = f"columns {tail + 1} and {head + 1} share names, and the first two do not"
                fix = f"name the two ends, as with {_ends(tail, head)}"
                raise BadFile(cause, rows[0].line, fix)
    names = values[0] | values[1]
    if len(rows) > 2 and 2 * len(values[2] & names) > len(values[2]) > 1:
        if not could_be_numbers(values[2]):
            cause = "its third column names nodes too, so it may not be one edge a row"
            raise BadFile(cause, rows[0].line, f"{AS_NEIGHBOURS}; else {NAME_THE_COLUMNS}")


def _check_counting(rows: list[Row]) -> None:
    if len(rows) < 3 or not are_numbered(rows, from_any=True):
        return
    firsts, seconds, thirds = (column(rows, index) for index in range(3))
    if not any(map(is_number, seconds)):
        if could_be_numbers(thirds) and len(set(seconds)) < len(rows):
            return  # Numbered things, and what each belongs to.
    else:
        is_path = seconds[:-1] == firsts[1:]
        are_nodes = all(map(str.isdecimal, thirds)) and len(set(thirds)) > 1
        if is_path or not are_nodes or set(seconds).isdisjoint(thirds):
            return
    fix = f"if it does, use {_ends(1, 2)}; if it holds nodes, {_ends(0, 1)}"
    if not any(thirds) or (could_be_numbers(thirds) and not could_be_numbers(seconds)):
        fix = f"if it is a list of nodes, give the edges instead; else use {_ends(0, 1)}"
    raise BadFile("its first column seems to number the rows", rows[0].line, fix)


def _check_kinds(rows: list[Row]) -> None:
    """Each name once, beside one of two words, is more often a table of nodes than two stars."""
    kinds, firsts = Counter(column(rows, 1)), set(column(rows, 0))
    is_split = len(kinds) == 2 and min(kinds.values()) > 1 and firsts.isdisjoint(kinds)
    if is_split and len(firsts) == len(rows) and all(map(str.isalpha, kinds)):
        cause = f"its second column has only {listed(list(kinds))}, so it may list nodes, not edges"
        raise BadFile(cause, rows[0].line, f"if those are nodes too, use {_ends(0, 1)}")


def _note_the_guess(rows: list[Row], source: Source) -> None:
    first = rows[0]
    further = {cell for row in rows for cell in row.cells[2:] if cell}
    is_square = first.filled == len(rows) > 2 and could_be_numbers(first.cells)
    if is_square or first.filled > 3 or not all(map(is_number, further)):
        source.notes.append(
            f"no heading names the ends, so the first two columns were taken: "
            f"{quote(first.cells[0])} and {quote(''.join(first.cells[1:2]))} on line {first.line}"
        )
