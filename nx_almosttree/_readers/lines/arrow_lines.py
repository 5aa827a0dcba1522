"""Lines such as ``A -> B``, as people type them."""

import itertools
import re
from collections.abc import Iterator

import networkx as nx

from ..builder import Attributes, Builder
from ..messages import BadFile, quote
from ..source import Source
from ..tables.cell_values import is_number
from ..tables.headings import SURE_PAIRS
from ..tables.row_splitting import COMMENT_SIGNS, Row, without_title

# A lone dash or angle is an arrow only between spaces.
_ARROW = re.compile(r'"[^"]*+"|(<[-=]{1,9}>|[-=]{1,9}>|<-{1,9}|-{2,9}|[→←↔⇒⟶]|(?<=\s)[-–—>](?=\s))')
# A bullet before a line, or a comment after it.
_ASIDE = re.compile(r'("[^"]*+")|^(?:[-*•]|\d+[.)]) ++(?![-=<>→←])|\s(?:#|//)\s.*')
_SEPARATORS = ",;\t|"
_SAMPLE_LINES = 200
_ONE_NAME = 'write one edge a line, and put "quotes" round it if it is one name'


def has_arrows(source: Source) -> bool:
    """Whether most lines have an arrow, and not merely in some cell of a table."""
    lines = [row.cells[0] for row in itertools.islice(_lines(source), _SAMPLE_LINES)]
    split = [parts for parts in map(_split, lines) if len(parts) > 1]
    arrows = {parts[1] for parts in split if _joins_names(parts)}
    if {parts[0] for parts in split} & {parts[-1] for parts in split}:
        arrows |= {parts[1] for parts in split}
    # Once one line has shown it to be an arrow, it is one between names with spaces too.
    edges = sum(
        _joins_names(parts) or (parts[1] in arrows and set("".join(parts)).isdisjoint(_SEPARATORS))
        for parts in split
    )
    wordy = sum(len(re.split(r"[\s,;|]+", line)) > 1 for line in lines)
    return edges > 0 and 2 * edges >= max(wordy, len(lines) / 4)


def _joins_names(parts: list[str]) -> bool:
    before, arrow, after = parts[:3]
    name = re.sub(r'"[^"]*"', "q", before).rstrip(_SEPARATORS + " ")
    if not name or not after.strip():
        return False
    has_cells = any(sign in name + after.strip(_SEPARATORS + " ") for sign in _SEPARATORS)
    stands_apart = before[-1] in _SEPARATORS + " "
    if (len(arrow) == 1 and arrow in "-–—>") or set(arrow) == {"-"}:  # These occur in names.
        return not has_cells and (stands_apart or " " not in name + after)
    if stands_apart:
        return sum(map(name.count, _SEPARATORS)) < 2 and "\t" not in name
    return not has_cells and name.count(" ") < 2


def _lines(source: Source) -> Iterator[Row]:
    for number, line in source.lines():
        text = line.strip(_SEPARATORS + " ")
        if text and not text.startswith((*COMMENT_SIGNS, "sep=")):
            yield Row(number, (_ASIDE.sub(lambda match: match[1] or "", text),))


def _split(line: str) -> list[str]:
    """Names and arrows by turns."""
    parts: list[str] = []
    position = 0
    for match in _ARROW.finditer(line):
        if match[1]:
            parts += line[position : match.start()], match[1]
            position = match.end()
    return [*parts, line[position:]]


def read(source: Source) -> nx.Graph:
    rows = _statements(source)
    edges = [row.cells for row in rows if len(row.cells) > 1]
    tails = {name for cells in edges for name in cells[:-1:2]}
    has_weights = _have_weights(edges, tails)
    outer = {name for row in rows for name in (row.cells[0], row.cells[-1])}
    builder = Builder()
    for line, cells, _ in rows:
        last, data = _attributes(cells[-1], has_weights, tails) if cells[1:] else (cells[0], {})
        names = [_name(name, line, tails) for name in (*cells[:-1:2], last)]
        steps = list(_steps(names, cells[1::2], outer))
        builder.mention(names[0], *(head for _, _, head, _ in steps))
        for tail, arrow, head, label in steps:
            back, forth = arrow[0] in "<←↔", arrow[-1] in ">→↔⇒⟶"
            ends = (head, tail) if back and not forth else (tail, head)
            both = {"dir": "both"} if back and forth else {}
            builder.add_edge(*ends, data | label | both, back or forth, line)
    return builder.build()


def _statements(source: Source) -> list[Row]:
    rows = [
        Row(row.line, tuple(part.strip(_SEPARATORS + " \xa0") for part in _split(row.cells[0])))
        for row in _lines(source)
    ]
    rows = without_title(rows, source)
    first = next((row for row in rows if len(row.cells) > 1), None)
    is_header = first and tuple(name.lower() for name in first.cells[::2]) in SURE_PAIRS
    return [row for row in rows if not (is_header and row is first)]


def _steps(
    names: list[str], arrows: tuple[str, ...], outer: set[str]
) -> Iterator[tuple[str, str, str, Attributes]]:
    """In ``A -- yes --> B`` the word is a label, unless some line starts or ends with it."""
    tail = names[0]
    label: Attributes = {}
    for arrow, head, following in itertools.zip_longest(arrows, names[1:], arrows[1:]):
        if arrow in ("-", "--") and following in ("->", "-->", "---") and head not in outer:
            label = {"label": head}
        else:
            yield tail, arrow, head, label
            tail, label = head, {}


def _have_weights(edges: list[tuple[str, ...]], tails: set[str]) -> bool:
    """In ``A -> B 3`` the number is a weight, unless it may be part of a name such as Room 3."""
    heads = [_weighted(cells[-1]) for cells in edges]
    is_in_names = any(_weighted(name) for cells in edges for name in cells[:-1])
    return all(heads) and not is_in_names and any(head and head[0] in tails for head in heads)


def _weighted(text: str) -> tuple[str, float] | None:
    *name, number = re.split(r"[\s,;]+(?=[^\s,;]*+\Z)", text[-1000:], maxsplit=1)
    value = number[1:-1] if number[:1] + number[-1:] == "()" else number
    if not name or not is_number(value):
        return None
    return text[: -len(number)].rstrip(_SEPARATORS + " :"), float(value.replace(",", "."))


def _attributes(text: str, has_weights: bool, tails: set[str]) -> tuple[str, Attributes]:
    if has_weights and (weighted := _weighted(text)):
        return weighted[0], {"weight": weighted[1]}
    labelled = re.fullmatch(r'("[^"]*+"|[^":]++)\s*+:\s++(.+)', text)
    if labelled and text not in tails:
        return labelled[1].strip(), {"label": labelled[2]}
    return text, {}


def _name(text: str, line: int, tails: set[str]) -> str:
    if re.fullmatch(r'"[^"]+"', text):
        return text[1:-1]
    if not text:
        raise BadFile("an arrow lacks a name at one end", line)
    if re.search(r'[\]{}|"]| == | -\. ', text):
        fix = "leave out shapes and attributes, or put digraph { } round statements of DOT"
        raise BadFile(f"{quote(text)} is more than a name", line, fix)
    is_list = re.search(r"[,;\t]", text) and not any("," in name for name in tails)
    if text not in tails and (is_list or (" " in text and tails.issuperset(text.split()))):
        raise BadFile(f"{quote(text)} may be several names", line, _ONE_NAME)
    return text
