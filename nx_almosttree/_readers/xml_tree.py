"""XML with no entity expansion and no absurd nesting, whose elements know their lines."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from . import limits
from .builder import Attributes
from .messages import BadFile, holds_several, quote
from .source import Source

_CUT_OFF = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)


class Tag(Element):
    __slots__ = ("line",)
    line: int

    def required(self, attribute: str) -> str:
        value = self.get(attribute)
        if value is None:
            raise BadFile(f"a <{self.tag}> has no {attribute}", self.line)
        return value

    def descendants(self, name: str) -> list["Tag"]:
        return [tag for tag in self.iter(name) if isinstance(tag, Tag)]


def parse(text: str, root_name: str) -> Tag:
    """The document's root, with tags stripped of their namespaces.

    Real files give the namespace in several versions, or leave it out.
    """
    limits.check_openings(text, r"<(?:\w++:)?node\s", r"<(?:\w++:)?edge\s")
    limits.check_count("elements", text.count("<") - text.count("</"), limits.MAX_EDGES)
    parser = expat.ParserCreate()
    tree = TreeBuilder(element_factory=Tag)
    depth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        limits.check_depth(depth, parser.CurrentLineNumber)
        name = name.rpartition(":")[2]
        if depth == 1 and name != root_name:
            raise BadFile(f"is not {root_name}: its outermost tag is {quote(name)}")
        tag = tree.start(name, attributes)
        assert isinstance(tag, Tag)
        tag.line = parser.CurrentLineNumber

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        tree.end(name.rpartition(":")[2])

    def refuse_entities(*_: object) -> None:
        cause = "uses XML entities or defaults of its own, refused as they can expand without bound"
        raise BadFile(cause, parser.CurrentLineNumber)

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = tree.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entities
    parser.AttlistDeclHandler = refuse_entities
    parser.buffer_text = True
    try:
        # XML allows nothing before its declaration, but editors put blank lines there.
        opening = re.match(r"\s*<\?xml\s[^>]*\?>", text)
        declaration = opening.end() if opening else 0
        parser.Parse("\n" * text.count("\n", 0, declaration) + text[declaration:], True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        cause = "is cut off" if reason in _CUT_OFF else f"is not valid XML: {reason}"
        raise BadFile(cause, error.lineno) from None
    root = tree.close()
    assert isinstance(root, Tag)
    return root


def only_graph(root: Tag) -> Tag:
    graphs = [tag for tag in root if tag.tag == "graph" and isinstance(tag, Tag)]
    if not graphs:
        raise BadFile("has no <graph>")
    if len(graphs) > 1:
        raise holds_several("graph", graphs[1].line)
    return graphs[0]


def defaults_to_copy(defaults: Attributes, members: int, kind: str, source: Source) -> Attributes:
    if len(defaults) * members <= limits.MAX_COPIES:
        return defaults
    reason = f"too many to copy to every {kind}"
    source.note(f"left out the defaults of {len(defaults):,} attributes, {reason}")
    return {}


def hex_color(channels: Sequence[object]) -> str | None:
    levels = [level for level in channels if isinstance(level, int) and 0 <= level < 256]
    return "#" + bytes(levels).hex() if len(levels) == 3 else None


def typed(text: str, kind: str | None) -> str | float | bool:
    """An attribute's value. One that is not of its declared type, such as NA, stays text."""
    try:
        if kind in ("int", "integer", "long"):
            return int(text)
        if kind in ("float", "double"):
            return float(text)
    except ValueError:
        return text
    truths = {"true": True, "1": True, "false": False, "0": False} if kind == "boolean" else {}
    return truths.get(text.strip().lower(), text)
