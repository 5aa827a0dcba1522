"""Notes and errors. They name options as flags for the command, and as keywords for Python."""

import shlex
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import networkx as nx

Spelling = Callable[[Mapping[str, Any]], str]


class Advice(NamedTuple):
    """What to do: `words`, and then the options. The value ``...`` is left to the user."""

    words: str
    options: Mapping[str, Any]


def use(condition: str = "", **options: Any) -> Advice:
    return Advice(f"if {condition}, use" if condition else "use", options)


class Message:
    def __init__(self, *parts: str | Advice) -> None:
        self.parts = parts

    def spelled(self, spelling: Spelling) -> str:
        words = (
            p if isinstance(p, str) else f"{p.words} {spelling(p.options)}" for p in self.parts
        )
        return "; ".join(words)


class BadFile(nx.NetworkXError, ValueError):
    """A file that cannot be read, or not in just one way."""

    def __init__(self, cause: str, line: int | None = None, *advice: str | Advice) -> None:
        super().__init__(cause, line, *advice)
        self.cause, self.line, self.advice, self.file = cause, line, advice, ""

    def __str__(self) -> str:
        return self.spelled(as_keywords)

    def spelled(self, spelling: Spelling) -> str:
        place = f"{self.file}, line {self.line}" if self.line else self.file
        return Message(f"{place}: {self.cause}", *self.advice).spelled(spelling)


def holds_several(kind: str, line: int | None = None) -> BadFile:
    return BadFile(f"holds more than one {kind}; put each in a file of its own", line)


def never_closed(sign: str, text: str, position: int | None = None) -> BadFile:
    """By default it points to the last line."""
    line = line_at(text, len(text.rstrip()) if position is None else position)
    return BadFile(f"is cut off: a {sign} is never closed", line)


def as_keywords(options: Mapping[str, Any]) -> str:
    return ", ".join(f"{k}={'...' if v is ... else repr(v)}" for k, v in options.items())


def as_flags(options: Mapping[str, Any]) -> str:
    flags = []
    for name, values in options.items():
        for value in values if isinstance(values, list) else [values]:
            if value is ... or isinstance(value, bool):
                flags.append(f"--{name}" if value else f"--no-{name}")
            else:
                word = {" ": "space", "\t": "tab"}.get(value, str(value))
                flags.append(f"--{name}{'=' if word.startswith('-') else ' '}{shlex.quote(word)}")
    return (" and " if ... in options.values() else " ").join(flags)


def quote(value: object) -> str:
    """A piece of the file as a message shows it: short, on one line, with no control codes."""
    text = repr(value[:41] if isinstance(value, str) else value)
    return text if len(text) <= 42 else text[:39] + "..."


def listed(values: Sequence[object]) -> str:
    return ", ".join(map(quote, values[:8])) + (", ..." if values[8:] else "")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
