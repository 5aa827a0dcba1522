"""Messages about a file. They name options as flags for the command, and as keywords for Python."""

import shlex
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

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
