"""GEDCOM genealogies. Edges lead from each partner to a family, and from there to each child."""

import re
from collections.abc import Iterator

import networkx as nx

from ..builder import Attributes, Builder
from ..messages import BadFile, count, listed, quote
from ..source import Source

_LINE = re.compile(r"(\d\d?)\s++(?:@([^@]++)@\s++)?(\w++)\s*+(.*)")
_KINDS = {"INDI": "person", "FAM": "family"}
# A link may stand in the records at both its ends. True where it leads away from the record.
_LINKS = {"HUSB": False, "WIFE": False, "CHIL": True, "FAMS": True, "FAMC": False}
_FACTS = {"SEX": "sex", "BIRT DATE": "birth", "DEAT DATE": "death", "MARR DATE": "marriage"}


def read(source: Source) -> nx.Graph:
    builder = Builder(directed=True)
    links: dict[tuple[str, str], int] = {}
    for number, record, tags, value in _facts(source):
        if len(tags) == 1:
            builder.add_node(record, {"kind": _KINDS[tags[0]]}, number)
        elif len(tags) > 2 or tags[1] not in _LINKS:
            _add_fact(builder.nodes[record], " ".join(tags[1:]), value)
        elif (other := value.strip("@")) not in ("", "VOID"):
            links.setdefault((record, other) if _LINKS[tags[1]] else (other, record), number)
    if absent := sorted({end for link in links for end in link} - builder.nodes.keys()):
        source.note(f"has no record for {count(len(absent), 'node')}: {listed(absent)}")
    builder.mention(*absent)
    for (tail, head), number in links.items():
        builder.add_edge(tail, head, {}, line=number)
    return builder.build()


def _facts(source: Source) -> Iterator[tuple[int, str, list[str], str]]:
    """Each line about a person or family: its number, their id, the tags above it, its value."""
    record, tags = "", [""]
    for number, line in source.lines():
        if not (parts := _LINE.fullmatch(line)):
            raise BadFile(f"expected a level and a tag of GEDCOM, found {quote(line)}", number)
        level, key, tag, value = parts.groups("")
        tags = [*tags[: int(level)], tag]
        record = key if len(tags) == 1 else record
        if record and tags[0] in _KINDS:
            yield number, record, tags, value
    if tags != ["TRLR"]:
        raise BadFile("is cut off: GEDCOM ends with the line 0 TRLR")


def _add_fact(node: Attributes, tags: str, value: str) -> None:
    """Of several names or dates, the first is the preferred one."""
    if tags == "NAME" and "label" not in node and value.strip("/ "):
        node["label"] = " ".join(value.replace("/", " ").split())
        if surname := "".join(value.split("/")[1:2]).strip():
            node["surname"] = surname
    elif tags in _FACTS and value:
        node.setdefault(_FACTS[tags], value)
