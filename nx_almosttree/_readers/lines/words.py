"""Lines as lists of words."""

from collections.abc import Iterator

from ..builder import Attributes
from ..messages import BadFile, quote
from ..source import Source

Line = tuple[int, list[str]]


def statements(source: Source, *comment_signs: str) -> Iterator[Line]:
    for number, line in source.lines():
        if not line.startswith(comment_signs):
            yield number, line.split()


def whole_numbers(words: list[str], line: int) -> list[int]:
    for word in words:
        if not (word.isdecimal() and len(word) < 100):
            raise BadFile(f"expected a whole number, found {quote(word)}", line)
    return list(map(int, words))


def weight_in(words: list[str], line: int) -> Attributes:
    """The attributes of an edge whose ends these words follow."""
    try:
        return {"weight": float(" ".join(words))} if words else {}
    except ValueError:
        raise BadFile(f"expected a weight, found {quote(' '.join(words))}", line) from None
