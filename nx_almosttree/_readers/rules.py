"""Deciding how a file is read. The first rule whose evidence the file shows describes it.

A rule returns None where its evidence is lacking. Where the evidence points two ways, it refuses
the file, and gives the options for each.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from .description import Description, Evidence
from .formats import (
    EDGE_TABLE,
    FORMATS,
    NOT_READ,
    TABLE_LIKE,
    format_by_content,
    is_table,
    starts_with,
)
from .lines.arrow_lines import has_arrows
from .lines.dimacs_metis import is_metis
from .lines.graph6 import is_graph6
from .lines.tgf_lgl import is_lgl, is_tgf
from .messages import BadFile, use
from .tables import adjacency_lists, heading_rules, matrix_rules, other_text, position_rules
from .tables.delimiter import NoDelimiter
from .tables.missing_ends import missing_ends


def _named_format(file: Evidence) -> Description | None:
    return None if is_table(file.stated) else Description(str(file.stated))


def _signature(file: Evidence) -> Description | None:
    # Of 28 or 60 nodes, graph6 starts with a bracket.
    seen = "graph6" if not file.stated and is_graph6(file.text) else format_by_content(file.text)
    # Any text can be a cell, so the user has the last word on a table that resembles more.
    if not seen or (file.asked and seen != "mtx"):
        return None
    if seen == "adjlist":
        return adjacency_lists.describe(file.source)
    if file.stated and seen not in TABLE_LIKE:
        raise _looks_like(seen, file.stated)
    return Description(seen)


def _format_not_read(file: Evidence) -> None:
    for signature, (kind, way_out) in () if file.asked else NOT_READ.items():
        if starts_with(signature, file.text):
            raise BadFile(f"is {kind}, which is not read", None, way_out)


def _named_table(file: Evidence) -> Description | None:
    if file.stated == "matrix":
        return matrix_rules.asked_for(file)
    return adjacency_lists.describe(file.source) if file.stated in ("adjlist", "sif") else None


def _line_format(file: Evidence) -> Description | None:
    if file.asked:
        return None
    for format, fits in ("tgf", is_tgf), ("lgl", is_lgl), ("metis", is_metis):
        if file.stated not in ("csv", "tsv") and fits(file.text):
            return Description(format)
    return Description("arrows") if has_arrows(file.source) else None


class Rule(NamedTuple):
    describe: Callable[[Evidence], Description | None]
    evidence: str
    is_inference: bool = True  # False where the user or the file says it in so many words.


RULES = (
    Rule(_named_format, "the user or the extension names the format", False),
    Rule(_signature, "it starts with the signature of a format", False),
    Rule(_format_not_read, "it starts with the signature of a format that is not read"),
    Rule(_named_table, "the user or the extension names a kind of table", False),
    Rule(heading_rules.named_by_user, "the user names the columns", False),
    Rule(_line_format, "its lines keep the rules of that format"),
    Rule(adjacency_lists.with_colons, "its lines are like A: B, C"),
    Rule(other_text.refuse_program_text, "it has a program's sections, blocks or branches"),
    Rule(position_rules.konect, "its first line is KONECT's", False),
    Rule(matrix_rules.same_labels, "its rows and columns have the same labels"),
    Rule(position_rules.pedigree, "two columns name each row's parents among the other rows"),
    Rule(matrix_rules.block_of_numbers, "it is a block of numbers"),
    Rule(heading_rules.source_and_target, "its header says source and target", False),
    Rule(heading_rules.father_and_mother, "its header has a father and a mother"),
    Rule(heading_rules.customary_pair, "these headings are customary for the ends"),
    Rule(heading_rules.only_two_columns, "only these two columns can hold names"),
    Rule(heading_rules.parent_and_key, "a column of parents refers to another column"),
    Rule(heading_rules.shared_names, "these two columns share names, and no other does"),
    Rule(heading_rules.refuse_other_header, "it has a header that tells nothing"),
    Rule(position_rules.relations, "its second column repeats a few words for relations"),
    Rule(position_rules.neighbours, "each row has a node of its own, and then others"),
    Rule(position_rules.first_two_columns, "nothing speaks against the first two columns"),
)


def describe(file: Evidence) -> Description:
    rule, found = next((rule, found) for rule in RULES if (found := rule.describe(file)))
    # By its specification, an edge list is two names a line.
    is_specified = file.stated == "edgelist" and found.starts_with_data and found.ends == (0, 1)
    evidence = rule.evidence if rule.is_inference and not is_specified else found.evidence
    found = replace(found, evidence=evidence, encoding=file.source.guessed_encoding)
    if FORMATS[found.format].parser != EDGE_TABLE:
        return found
    if not file.options.source and adjacency_lists.has_lists_in_cells(found):
        return replace(found, format="adjlist", ends=(), evidence="its second column lists nodes")
    missing = missing_ends(found, file.source)
    if not evidence and missing - {"", *file.options.missing}:
        evidence = "some cells stand for no node"
    return replace(found, missing=missing, evidence=evidence)


def explained(error: BadFile, file: Evidence) -> BadFile:
    """The better error, if the file is not what it was taken for at all."""
    if not is_table(file.stated):
        seen = format_by_content(file.text)
        is_other = seen and FORMATS[seen].parser != FORMATS[str(file.stated)].parser
        return _looks_like(str(seen), str(file.stated)) if is_other else error
    if isinstance(error, NoDelimiter) or file.has_grid:
        return other_text.unknown_format(file) or error
    return error


def _looks_like(seen: str, stated: str) -> BadFile:
    return BadFile(f"looks like {seen}, not {stated}", None, use(format=seen))
