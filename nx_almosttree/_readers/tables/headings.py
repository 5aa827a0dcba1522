"""The headings under which people and programs put the two ends of an edge."""

import re
from collections.abc import Sequence


def _pairs(text: str) -> list[tuple[str, str]]:
    return re.findall(r"(\w+)/(\w+)", text)


SURE_PAIRS = _pairs("source/target from/to")
# These could as well be the names of nodes, so they count only if no edge uses them.
LIKELY_PAIRS = _pairs(
    "src/dst src/dest source/destination origin/destination sourceid/targetid fromid/toid "
    "fromnode/tonode fromnodeid/tonodeid node1/node2 nodea/nodeb parent/child u/v"
)
_OTHER_PAIRS = _pairs(
    "src/tgt src/trg origin/dest orig/dest sender/receiver sender/recipient subject/object "
    "head/tail ego/alter bait/prey caller/callee citing/cited infector/infectee"
)
# What tells apart two headings that are otherwise the same, as in protein1 and protein2.
_DIRECTIONS = _pairs("source/target from/to src/dst orig/dest origin/dest origin/destination")
_MARKS = _pairs("0/1 1/2 a/b start/end i/j f/t") + _DIRECTIONS
# Beside a direction, as in from_date, these are about an edge and do not name its ends.
_NO_WORD_FOR_A_NODE = re.compile(
    r"valid|(?:[xyz]|age|port)$|.*(?:date|time|year|day|hour|lat|lon|lng|depth|type)(?:itude|gitude)?$"
)
_WORD_FOR_A_NODE = re.compile(
    r"(?:officialsymbol|preferred)?"
    r"(?:node|vertex|protein|gene|interactor|user|person|actor|author|item|"
    r"word|character|bus|junction|station|city|country)?(?:id|name)?"
)
_PARENT = re.compile(
    r"(?:parent|manager|boss|supervisor|reportsto|superior|ancestor|infector|infectedby|"
    r"sourcecase|contactof|pid|ppid)(?:id|name|node|key|code)?"
)
_FATHER = re.compile(r"(?:id)?(?:father|dad|sire|pat|paternal|parent1)(?:id|name)?")
_MOTHER = re.compile(r"(?:id)?(?:mother|mom|mum|dam|mat|maternal|parent2)(?:id|name)?")
_CHILD = re.compile(r"(?:i|individual|ind|person|animal|child|offspring|progeny)?(?:id|name)?")
_MOST_COLUMNS = 500  # Twins are looked for no further to the right.
KEY_HEADINGS = ("id", "node", "nodeid", "vertex", "key", "name", "nodename", "label")
_WEIGHTS = ("weight", "weights", "value", "count", "freq", "frequency", "score", "strength")


def plain_heading(cell: str) -> str:
    return re.sub(r"[\s_.:#%-]", "", cell.casefold())


def attribute_names(headings: Sequence[str], width: int) -> list[str]:
    """The headings, with the column's number for one that is missing or repeated."""
    names: dict[str, None] = {}
    for number, heading in enumerate([*headings, *[""] * width][:width], 1):
        name = " ".join(heading.split()) or f"column_{number}"
        while name in names:
            name += f"_{number}"
        names[name] = None
    return list(names)


def has_key_heading(cells: Sequence[str]) -> bool:
    return any(plain_heading(cell) in KEY_HEADINGS for cell in cells)


def is_parent_heading(cell: str) -> bool:
    return any(word.fullmatch(plain_heading(cell)) for word in (_PARENT, _FATHER, _MOTHER))


def is_child_heading(cell: str) -> bool:
    return _CHILD.fullmatch(plain_heading(cell)) is not None


def father_and_mother(cells: Sequence[str]) -> tuple[int, int] | None:
    return _first_matches(list(map(plain_heading, cells)), _FATHER.pattern, _MOTHER.pattern)


def is_weight_heading(cell: str) -> bool:
    return plain_heading(cell) in _WEIGHTS


def has_stock_headings(cells: Sequence[str]) -> bool:
    """Whether they only number the columns, as pandas' 0, 1 and R's V1, V2 do."""
    headings = [plain_heading(cell) for cell in cells if cell]
    stem = re.match(r"(?:var|v|x|column|col|field)?", "".join(headings[:1]))
    return len(headings) > 1 and any(
        headings == [f"{stem and stem[0]}{number + start}" for number in range(len(headings))]
        for start in (0, 1)
    )


def neo4j_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of APOC's export, or of a file for neo4j-admin."""
    return _first_matches(cells, r"_start|\w*:START_ID(\(.*\))?", r"_end|\w*:END_ID(\(.*\))?")


def _first_matches(cells: Sequence[str], *patterns: str) -> tuple[int, int] | None:
    tails, heads = ([i for i, c in enumerate(cells) if re.fullmatch(p, c, re.I)] for p in patterns)
    return (tails[0], heads[0]) if tails and heads else None


def twin_columns(
    cells: Sequence[str], marks: Sequence[tuple[str, str]] = _MARKS
) -> dict[str, tuple[int, int]]:
    """The pairs of headings that differ only in a mark, by what they have in common."""
    index = {plain_heading(cell): i for i, cell in reversed(list(enumerate(cells[:_MOST_COLUMNS])))}
    twins: dict[str, tuple[int, int]] = {}
    for heading in sorted(index, key=index.__getitem__):
        for first, second in marks:
            after, before = heading.removeprefix(first), heading.removesuffix(first)
            for stem, twin in (before, before + second), (after, second + after):
                if stem and stem != heading and twin in index:
                    twins.setdefault(stem, (index[heading], index[twin]))
    return twins


def customary_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """Columns whose headings say that they hold nodes, as STRING's and BioGRID's do."""
    headings = [plain_heading(cell) for cell in cells]
    for pair in _OTHER_PAIRS:
        if all(headings.count(heading) == 1 for heading in pair):
            return headings.index(pair[0]), headings.index(pair[1])
    twins = twin_columns(cells)
    of_nodes = [ends for stem, ends in twins.items() if _WORD_FOR_A_NODE.fullmatch(stem)]
    of_nodes += [twins[stem] for stem in ("id(s)interactor", "idinteractor") if stem in twins]
    directed = twin_columns(cells, _DIRECTIONS)
    of_nodes += [ends for stem, ends in directed.items() if not _NO_WORD_FOR_A_NODE.match(stem)]
    return of_nodes[0] if of_nodes else None
