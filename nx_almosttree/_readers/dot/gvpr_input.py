"""What Graphviz's gvpr would lose of a DOT text, marked beforehand.

It renames a node whose name starts with %, and tells neither an empty label from none nor HTML
from text. The marks go inside strings, so the syntax stays as it is. Some versions also pass
over what follows a graph in silence, so that is checked here.
"""

import re

from ..messages import BadFile, holds_several, line_at, never_closed

MARK = "\x1d"
HTML_MARK = 2 * MARK

_COMMENT = r"/\*.*?\*/|//[^\n]*|#[^\n]*"
_TOKEN = re.compile(
    rf'(?P<value>=\s*+)?(?P<string>"(?:[^"\\]++|\\.)*+"|<)|{_COMMENT}|[{{}}"]|/\*', re.S
)
_NOTHING = re.compile(rf"(?:[\s;]|{_COMMENT})*+", re.S)
_ANGLE = re.compile("[<>]")


def marked(text: str) -> str:
    pieces: list[str] = []
    depth = copied = position = 0
    while token := _TOKEN.search(text, position):
        position, string = token.end(), token["string"]
        if string:
            inside = token.start("string") + 1
            if string == "<":
                position = _end_of_html(text, inside)
            if token["value"] and string == "<":
                mark = HTML_MARK
            else:
                mark = MARK if text[inside] == "%" or (token["value"] and string == '""') else ""
            pieces += text[copied:inside], mark
            copied = inside
        elif token[0] in ('"', "/*"):
            raise never_closed(token[0], text, position)
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if token[0] == "}" and depth == 0:
            _check_nothing_follows(text, position)
            return "".join(pieces) + text[copied:position]
    if depth > 0:
        raise never_closed("{", text)
    return text


def _end_of_html(text: str, position: int) -> int:
    depth = 1
    for angle in _ANGLE.finditer(text, position):
        depth += 1 if angle[0] == "<" else -1
        if depth == 0:
            return angle.end()
    raise never_closed("<", text, position)


def _check_nothing_follows(text: str, position: int) -> None:
    if nothing := _NOTHING.match(text, position):
        position = nothing.end()
    if re.match(r"(?i)(strict|graph|digraph)\b", text[position : position + 8]):
        raise holds_several("graph", line_at(text, position))
    if position < len(text):
        raise BadFile("is not valid DOT: there is text after the graph", line_at(text, position))
