"""How messages show pieces of a file, and numbers of things."""

from collections.abc import Sequence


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
