"""What the user says about a file."""

import math
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

from .formats import FORMATS


@dataclass(frozen=True)
class ReadOptions:
    """The arguments of `read_graph`, where None leaves it to the reader, and the command's own."""

    format: str | None = None
    source: tuple[str, ...] = ()
    target: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    simple: bool = False
    directed: bool = False
    threshold: float | None = None
    sheet: str | None = None
    missing: tuple[str, ...] = ()
    drop: tuple[str, ...] = ()
    strongest: int | None = None
    weight: str | None = None
    key: str | None = None  # The column of a node table that names the nodes.
    visible_only: bool = False  # Leaves out DOT's edges with style=invis.
    explain: bool | None = None  # Whether to say how it was read. By default, if that was inferred.

    @property
    def end_columns(self) -> tuple[str, ...]:
        return () if self.target is None else (*self.source, self.target)

    @property
    def infers_missing(self) -> bool:
        """With the empty word among them, the user's missing words are all that there are."""
        return "" not in self.missing

    @property
    def is_thinned(self) -> bool:
        return self.threshold is not None or self.strongest is not None


def checked(given: ReadOptions) -> ReadOptions:
    """The options in their standard spelling, or a ValueError that says what is wrong."""
    options = replace(
        given,
        format=given.format and given.format.lower(),
        source=_texts(given.source),
        target=None if given.target is None else str(given.target),
        delimiter=_delimiter(given.delimiter),
        sheet=None if given.sheet is None else str(given.sheet),
        missing=_texts(given.missing),
        drop=_texts(given.drop),
    )
    if options.format is not None and options.format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {given.format!r}")
    if bool(options.source) != (options.target is not None):
        raise ValueError("name both the source and the target column, or neither")
    if len(set(options.end_columns)) < len(options.end_columns):
        raise ValueError("the source and the target must be different columns")
    try:
        "a".encode("utf-8" if options.encoding is None else options.encoding)
    except (LookupError, UnicodeError):
        raise ValueError(f"unknown encoding {options.encoding!r}") from None
    threshold, strongest = options.threshold, options.strongest
    if threshold is not None and not (isinstance(threshold, Real) and 0 <= threshold < math.inf):
        raise ValueError(f"the threshold must be a number, 0 or more, not {threshold!r}")
    if strongest is not None and not (isinstance(strongest, Integral) and strongest >= 0):
        raise ValueError(f"strongest must be a whole number, 0 or more, not {strongest!r}")
    return options


def _texts(values: Any) -> tuple[str, ...]:
    if values is None:
        return ()
    return tuple(map(str, [values] if isinstance(values, str | Real) else values))


def _delimiter(word: str | None) -> str | None:
    sign = word and {"tab": "\t", r"\t": "\t", "space": " "}.get(word, word)
    if sign is not None and (len(sign) != 1 or sign in '"\r\n'):
        raise ValueError(f"the delimiter must be a character, tab or space, not {word!r}")
    return sign
