"""The rules that find the ends of the edges by a table's header. `rules.RULES` orders them."""

import itertools
import re
from collections import Counter

from ..description import Description, Evidence
from ..messages import BadFile, count, use
from . import headings
from .cell_values import could_be_numbers, spells_missing
from .end_columns import NAME_THE_COLUMNS, find_pair, named_ends, numbered_ends
from .headings import is_child_heading, is_parent_heading, is_weight_heading, plain_heading
from .position_rules import check_not_node_table
from .row_splitting import TOP_ROWS, Row, are_numbered, check_area, column

_INDEX_HEADINGS = ("", "id", "edge", "edgeid", "index", "no", "row", "unnamed0")
_MOST_COLUMNS = 50  # Names are looked for no further to the right.


def named_by_user(file: Evidence) -> Description | None:
    if not file.options.source:
        return None
    first = file.header or file.rows[0]
    ends = numbered_ends(file.options) or named_ends(first, file.options) or (-1,)
    if ends != (0, 1) and not all(0 <= end < len(first.cells) for end in ends):
        cause = f"has {count(len(first.cells), 'column')}, numbered from 1"
        raise BadFile(cause, first.line, NAME_THE_COLUMNS)
    is_inferred = numbered_ends(file.options) and file.options.header is None
    evidence = f"line {first.line} looks like {'a header' if file.header else 'an edge'}"
    return file.edges(file.header, file.rows, *ends, evidence=evidence if is_inferred else "")


def source_and_target(file: Evidence) -> Description | None:
    return _with_ends(file, named_ends(file.header, file.options) if file.header else None)


def father_and_mother(file: Evidence) -> Description | None:
    parents = headings.father_and_mother(_headings(file))
    return _with_ends(file, (*parents, *key) if parents and (key := _key(file, parents)) else None)


def customary_pair(file: Evidence) -> Description | None:
    cells = _headings(file)
    ends = find_pair(Row(0, cells), headings.LIKELY_PAIRS) or headings.customary_ends(cells)
    twins = headings.twin_columns(cells)
    # In BioGRID, genes of two species may have one symbol.
    if ends and (ids := twins.get("biogrididinteractor") or twins.get("entrezgeneinteractor")):
        ends = max(ends, ids, key=lambda pair: len({c for i in pair for c in column(file.rows, i)}))
    return _with_ends(file, ends)


def only_two_columns(file: Evidence) -> Description | None:
    """The two that are left without the weights and the numbers of the rows."""
    cells, rows = _headings(file), file.rows
    left = {i: plain_heading(cell) for i, cell in enumerate(cells) if cell}
    # A lone "target" has lost its partner, and whatever stands beside it is something else.
    if len(left) > 2 and set(left.values()).isdisjoint(sum(headings.SURE_PAIRS, ())):
        is_weight = is_weight_heading if "weight" not in left.values() else "weight".__eq__
        left = {i: heading for i, heading in left.items() if not is_weight(heading)}
        if len(left) == 3 and left.get(0) in _INDEX_HEADINGS and are_numbered(rows):
            _, tails, heads = (set(column(rows, index)) for index in left)
            if not tails.isdisjoint(heads) and not any(map(is_parent_heading, cells)):
                del left[0]
    if len(left) != 2:
        return None
    if not any(map(is_parent_heading, cells)):
        check_not_node_table(rows, min(left), max(left), cells[min(left)])
    return _with_ends(file, tuple(left))


def parent_and_key(file: Evidence) -> Description | None:
    parents = tuple(i for i, cell in enumerate(_headings(file)) if is_parent_heading(cell))
    key = _key(file, parents) if len(parents) == 1 else ()
    return _with_ends(file, (*key, *parents) if key else None)


def _key(file: Evidence, parents: tuple[int, ...]) -> tuple[int, ...]:
    """The column that the parents refer to, if there is one."""
    cells, rows = _headings(file)[:_MOST_COLUMNS], file.rows
    wanted = {c.removesuffix(".0") for i in parents for c in column(rows, i)}
    wanted = {name for name in wanted if not spells_missing(name)}
    others = {i: set(column(rows, i)) for i, cell in enumerate(cells) if cell and i not in parents}
    found = {i: len(wanted & names) for i, names in others.items()}
    if len(parents) == 1:
        # Beside an id, most parents may lack a row: an outbreak's list has only the known cases.
        least = {i: 1 if plain_heading(cells[i]).endswith("id") else len(wanted) / 2 for i in found}
        keys = [i for i in found if len(others[i]) == len(rows) and found[i] >= least[i] > 0]
    else:  # The founders need no rows, and each family may number its members anew.
        keys = [i for i in found if 2 * found[i] >= max(found.values())]
        is_last = [len(names) for names in others.values()] == [len(rows)]
        keys = [i for i in keys if found[i] or is_child_heading(cells[i]) or is_last]
    rank = {i: (len(parents) > 1 and is_child_heading(cells[i]), found[i]) for i in keys}
    return (max(keys, key=rank.__getitem__),) if keys else ()


def shared_names(file: Evidence) -> Description | None:
    """The first two columns, or the only two that share half their names: neighbours, or a key."""
    indices = [index for index, cell in enumerate(_headings(file)[:_MOST_COLUMNS]) if cell]
    names = {index: set(column(file.rows, index)) - {""} for index in indices}
    uses = Counter(name for own in names.values() for name in own)
    recurring = {index: {name for name in names[index] if uses[name] > 1} for index in indices}
    pairs = []
    for tail, head in itertools.combinations(indices, 2):
        shared, sizes = recurring[tail], (len(names[tail]), len(names[head]))
        is_theirs_alone = shared == recurring[head] and all(uses[name] == 2 for name in shared)
        if not is_theirs_alone or could_be_numbers(shared):
            continue
        if [tail, head] == indices[:2]:
            return _with_ends(file, (tail, head))
        are_words = any(re.search(r"^\D|[^\W\d_]{2}", name) for name in shared)  # And no dates.
        is_placed = head == tail + 1 or len(file.rows) in sizes
        if are_words and is_placed and 2 * len(shared) >= max(min(sizes), 4):
            pairs.append((tail, head))
    return _with_ends(file, pairs[0] if len(pairs) == 1 else None)


def refuse_other_header(file: Evidence) -> None:
    if file.header and _headings(file):
        advice = [NAME_THE_COLUMNS]
        numbers = (cell for row in file.rows[:TOP_ROWS] for cell in row.cells[1:])
        if len(file.rows) > 1 and could_be_numbers(numbers):
            advice.append(use("each number is an edge", format="matrix"))
        cause = f"cannot tell which of the columns {file.header} hold the ends of the edges"
        raise BadFile(cause, file.header.line, *advice)


def _headings(file: Evidence) -> tuple[str, ...]:
    """Those that only number the columns tell no more than no header does."""
    if not file.header or headings.has_stock_headings(file.header.cells):
        return ()
    check_area(file.rows, len(file.header.cells))
    return file.header.cells


def _with_ends(file: Evidence, ends: tuple[int, ...] | None) -> Description | None:
    return file.edges(file.header, file.rows, *ends) if ends else None
