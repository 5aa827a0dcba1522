"""The rules for a table with no heading that names the ends. `rules.RULES` orders them."""

import itertools
import re
from collections import Counter

from ..description import Description, Evidence
from ..messages import Advice, BadFile, count, listed, quote, use
from .cell_values import could_be_numbers, is_number, spells_missing
from .end_columns import NAME_THE_COLUMNS, known_ends
from .header_row import with_row_names
from .headings import has_key_heading
from .row_splitting import WHITE_SPACE, Row, are_numbered, column, lengths, quote_names

_SAMPLE_ROWS = 20_000
_SAMPLE_COLUMNS = 8
_KONECT = re.compile(r"\s*%\s*((?:bip|sym|asym)(?:[ \t,;]+[\w-]+)?)[ \t,;]*\n")
# Those that Cytoscape's manual lists.
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interacts_with"}
_AS_NEIGHBOURS = use("each row is a node and its neighbours", format="adjlist")


def konect(file: Evidence) -> Description | None:
    kind = _KONECT.match(file.text)
    return file.edges(None, file.grid.rows, 0, 1, konect=kind[1]) if kind else None


def pedigree(file: Evidence) -> Description | None:
    """A column of ids and two of parents, under headings in any language or, as in PLINK, none."""
    first, *rest = file.grid.rows[:_SAMPLE_ROWS]
    if not rest or known_ends(first, file.options) or file.asked == "edgelist":
        return None
    first = with_row_names(first, rest, file.source)
    for key in range(min(first.filled - 2, 3)):
        ids, parents = set(column(rest, key)), first.cells[key + 1 : key + 3]
        is_unlike = not any(name in ids or _is_no_parent(name) for name in parents)
        has_header = is_unlike if file.options.header is None else file.options.header
        if _are_parents(rest if has_header else [first, *rest], key, has_header):
            header, rows = first if has_header else None, file.grid.rows[has_header:]
            return file.edges(header, rows, key + 1, key + 2, key)
    return None


def _is_no_parent(name: str) -> bool:
    return name == "0" or spells_missing(name)


def _are_parents(rows: list[Row], key: int, may_be_empty: bool) -> bool:
    """Founders lack both, most others have both, and nobody is a father and also a mother."""
    ids, fathers, mothers = (column(rows, key + step) for step in range(3))
    none = set(filter(_is_no_parent, {*fathers, *mothers}))
    parents = {*fathers, *mothers} - none
    if not none or ("" in none and not may_be_empty) or not parents <= set(ids) or none & set(ids):
        return False
    known = Counter(
        (a not in none) + (b not in none) for a, b in zip(fathers, mothers, strict=True)
    )
    families = column(rows, key - 1) if key and len(set(ids)) < len(ids) else [""] * len(ids)
    people, men, women = (set(zip(families, c, strict=True)) for c in (ids, fathers, mothers))
    is_consistent = len(people) == len(rows) and all(name in none for _, name in men & women)
    return is_consistent and known[0] > 1 and known[2] > 2 * known[1]


def _data(file: Evidence) -> tuple[list[Row], int]:
    """The rows without the numbers that pandas and R give them, and how many columns that took."""
    if file.header and not file.header.cells[0]:
        return [Row(row.line, row.cells[1:] or ("",)) for row in file.rows], 1
    return file.rows, 0


def relations(file: Evidence) -> Description | None:
    """As in SIF, where the second column says how the first relates to the rest."""
    rows, skipped = _data(file)
    triples = [row for row in rows[:_SAMPLE_ROWS] if row.filled > 2]
    tails, words, heads = (set(column(triples, index)) for index in range(3))
    if not triples or any(map(is_number, words)) or not words.isdisjoint(tails | heads):
        return None
    widths = {row.filled for row in rows}
    is_known = all(word in _RELATIONS or not re.search(r"\w", word) for word in words)
    has_names, is_few = not could_be_numbers(heads), len(words) <= 2 < len(triples)
    is_likely = has_names and tails & heads and (is_few or 2 * len(words) <= len(triples))
    is_possible = is_few and (has_names or all(map(str.isdecimal, tails | heads)))
    if 2 in widths or file.asked == "edgelist" or not (is_known or is_likely or is_possible):
        return None
    further = {cell for row in triples for cell in row.cells[3:] if cell}
    are_attributes = could_be_numbers(further) if has_names else any("." in c for c in further)
    if (is_known or is_likely) and not (further and (are_attributes or len(widths) == 1)):
        if widths == {3} and not is_known and len({row.cells for row in rows}) < len(rows):
            return _edges(file, 0, 2)  # Only SIF itself ignores a repeated row.
        return file.table("sif", file.header, rows)
    advice = [_ends("it does not", 0, 2, skipped), _ends("it does", 0, 1, skipped)]
    if widths != {3}:
        advice.append(use("all cells after it are nodes", format="sif"))
    cause = f"its second column repeats {quote(min(words))}, so it may not hold nodes"
    raise BadFile(cause, triples[0].line, *advice)


def neighbours(file: Evidence) -> Description | None:
    rows, _ = _data(file)
    if file.asked == "edgelist" or not _has_distinct_tails(rows):
        return None
    widths, is_spaced = {row.filled for row in rows}, file.grid.delimiter == WHITE_SPACE
    tails, seconds = set(column(rows, 0)), set(column(rows, 1)) - {""}
    further = {cell for row in rows for cell in row.cells[2:] if cell}
    has_all_rows, are_names = tails >= further | seconds, not could_be_numbers(further)
    if len(widths) == 1:
        pairs = {(row.cells[0], cell) for row in rows for cell in row.cells[1:] if further and cell}
        is_mutual = all((head, tail) in pairs for tail, head in pairs)
        fits = has_all_rows and is_mutual and len(pairs) == len(rows) * (max(widths) - 1) > 0
    elif has_all_rows:  # networkx gives every node a row.
        fits = (1 in widths or len(widths) > 2 or are_names) if further else is_spaced
    else:
        fits = 2 * len(further & (tails | seconds)) > len(further) and are_names and not is_spaced
    return file.table("adjlist", file.header, rows) if fits else None


def _has_distinct_tails(rows: list[Row]) -> bool:
    return all(len(set(column(part, 0))) == len(part) for part in (rows[:_SAMPLE_ROWS], rows))


def first_two_columns(file: Evidence) -> Description:
    rows, skipped = _data(file)
    sample = rows[:_SAMPLE_ROWS]
    widths = {row.filled for row in rows} if max(lengths(rows)) > 2 else {2}
    if max(widths) > 2 and len(widths) > 1:
        _check_lengths(rows, file.grid.delimiter)
    if file.asked != "edgelist":
        _check_gaps(sample, skipped)
        _check_counting(sample, skipped)
        _check_other_columns(sample, skipped)
        check_not_node_table(sample, 0, 1)
    return _edges(file, 0, 1)


def _edges(file: Evidence, *ends: int) -> Description:
    rows, skipped = _data(file)
    return file.edges(None, rows, *ends, skipped_columns=file.grid.margin + skipped)


def _ends(condition: str, tail: int, head: int, skipped: int = 0) -> Advice:
    return use(condition, source=skipped + tail + 1, target=skipped + head + 1)


def _check_lengths(rows: list[Row], delimiter: str) -> None:
    """Rows may differ in length by a weight that some of them lack."""
    first, names = rows[0], {cell for row in rows for cell in row.cells[:2]}
    further = {cell for row in rows for cell in row.cells[2:] if cell}
    is_padded = len({len(row.cells) for row in rows}) == 1
    are_weights = all(map(is_number, further)) and names.isdisjoint(further)
    may_be_lists = _has_distinct_tails(rows)
    # Whole numbers beside numbered nodes may be more nodes.
    may_be_nodes = may_be_lists and all(map(str.isdecimal, (names | further) - {""}))
    if may_be_nodes or not (is_padded or are_weights):
        odd = next(row for row in rows if row.filled != first.filled)
        cause = f"has {count(odd.filled, 'cell')} where line {first.line} has {first.filled}"
        advice = [_AS_NEIGHBOURS] * may_be_lists + [NAME_THE_COLUMNS]
        cause += ", so it may not be one edge a row"
        raise BadFile(cause, odd.line, quote_names(delimiter), *advice)


def _check_gaps(rows: list[Row], skipped: int) -> None:
    """Names may lack their other end, but numbers with gaps are more likely a matrix."""
    gap = next((row for row in rows if not all(row.cells[:2])), None)
    if gap and len(gap.cells) > 2 and could_be_numbers(c for row in rows for c in row.cells[1:]):
        advice = use("it is a matrix", format="matrix"), _ends("they are the ends", 0, 1, skipped)
        raise BadFile("one of its first two cells is empty", gap.line, *advice)


def _check_counting(rows: list[Row], skipped: int) -> None:
    if len(rows) < 3 or not are_numbered(rows, from_any=True):
        return
    firsts, seconds, thirds = (column(rows, index) for index in range(3))
    if any(map(is_number, seconds)):
        are_nodes = all(map(str.isdecimal, thirds)) and len(set(thirds)) > 1
        if seconds[:-1] == firsts[1:] or not are_nodes or set(seconds).isdisjoint(thirds):
            return
    elif could_be_numbers(thirds) and len(set(seconds)) < len(rows):
        return  # Numbered things, and what each belongs to.
    has_ends = any(thirds) and (could_be_numbers(seconds) or not could_be_numbers(thirds))
    advice = _ends("it does", 1, 2, skipped) if has_ends else "a list of nodes is no graph"
    cause = "its first column seems to number the rows"
    raise BadFile(cause, rows[0].line, advice, _ends("it holds nodes", 0, 1, skipped))


def _check_other_columns(rows: list[Row], skipped: int) -> None:
    """The two ends of the edges have names in common. Other columns should not."""
    values = [set(column(rows, index)) - {""} for index in range(_SAMPLE_COLUMNS)]
    pairs = itertools.combinations(range(_SAMPLE_COLUMNS), 2)
    for tail, head in pairs if values[0].isdisjoint(values[1]) else ():
        shared = values[tail] & values[head]
        # Numbers recur by chance, so they count only beside what may be the edges' ids.
        has_ids = tail == 1 and len(values[0]) == len(rows)
        is_many = 2 * len(shared) > len(values[head]) > 2
        if tail < 2 and ((has_ids and is_many) or not could_be_numbers(shared)):
            cause = f"columns {tail + 1} and {head + 1} share names, and the first two do not"
            raise BadFile(cause, rows[0].line, _ends("they are the ends", tail, head, skipped))
    if len(values[0]) == 1 < len(rows) - 1 and values[3]:
        cause = f"every row starts with {listed(list(values[0]))}, which may not be a node"
        raise BadFile(cause, rows[0].line, NAME_THE_COLUMNS)
    is_known = 2 * len(values[2] & (values[0] | values[1])) > len(values[2]) > 1
    if len(rows) > 2 and is_known and not could_be_numbers(values[2]):
        cause = "its third column names nodes too, so it may not be one edge a row"
        raise BadFile(cause, rows[0].line, _AS_NEIGHBOURS, NAME_THE_COLUMNS)


def check_not_node_table(rows: list[Row], tail: int, head: int, heading: str = "") -> None:
    """Each name once, beside a measurement or one of two words, describes nodes and links none."""
    names, values = set(column(rows, tail)), Counter(column(rows, head))
    if len(names) < max(len(rows), 3) or not names.isdisjoint(values):
        return
    are_kinds = len(values) == 2 and min(values.values()) > 1 and all(map(str.isalpha, values))
    is_varied = has_key_heading([heading]) or any("." in value for value in values)
    are_measured = could_be_numbers(values) and not could_be_numbers(names) and is_varied
    if are_measured or (are_kinds and not heading):
        examples = listed(list(values)[:2])
        cause = f"may be a node table, with a value such as {examples} for each name"
        raise BadFile(cause, rows[0].line, _ends("the values are nodes too", tail, head))
