"""How an attribute's values sort: as numbers or as dates if all of them are, and else as text."""

from __future__ import annotations

import contextlib
import re
import unicodedata
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from nx_almosttree._readers.messages import quote
from nx_almosttree._readers.tables.cell_values import spells_missing

_NUMBER = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,9})?|inf|infinity)", re.I)
_DATE_AND_TIME = re.compile(r"(.+?)(?:,? +(\d\d?):(\d\d)(?::(\d\d))? ?([ap]m)?)?", re.I | re.S)
_DAY_SUFFIX = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b")
_SHORT_MONTH = re.compile(r"(?<=[a-z]{3})(?:r?uary|ch|il|e|y|ust|t|t?ember|ober)\b", re.I)

# Once the separators are spaces and the months have three letters.
_PLAIN_FORMS = ["%Y %m %d", "%Y %m", "%Y", "%m %Y", "%d %b %Y", "%b %d %Y", "%Y %b %d", "%b %Y"]
_FORMS_BY_READING = {
    "day first": [*_PLAIN_FORMS, "%d %b %y", "%d %m %Y", "%d %m %y"],
    "month first": [*_PLAIN_FORMS, "%d %b %y", "%m %d %Y", "%m %d %y"],
}
_VERSION = re.compile(r"\d\.\d+\.\d\d|\d+\.\d\.\d\d")  # 1.2.10 is no date
_LONGEST_DATE = 40
_SAMPLE = 1000


class Ranking(NamedTuple):
    rank: dict[str, int]  # Equal values share a rank, and a missing one has none.
    kind: str  # such as "numbers"
    remark: str = ""


def rank_values(values: list[str]) -> Ranking:
    """Raises ValueError if the values are dates that could be sorted in two ways."""
    known = [value for value in values if not spells_missing(value)]
    numbers = _parse_leading(known, _number)
    if len(numbers) == len(known) > 0:
        return Ranking(_ranks(numbers), "numbers")
    readings = {}
    for reading, forms in _FORMS_BY_READING.items():
        dates = _parse_leading(known, partial(_date, forms=forms))
        if len(dates) == len(known) > 0:
            readings[reading] = _ranks(dates)
    if readings:
        return _one_reading(readings)
    return Ranking(_ranks({value: _text(value) for value in values}), "text", _why_text(known))


def _one_reading(readings: dict[str, dict[str, int]]) -> Ranking:
    (reading, rank), *others = readings.items()
    if not others:
        return Ranking(rank, f"dates, {reading}")
    if doubtful := [value for value in rank if rank[value] != others[0][1][value]]:
        if all("." in value for value in doubtful):  # Nobody writes the month first with dots.
            return Ranking(rank, f"dates, {reading}")
        raise ValueError(
            f"dates such as {quote(doubtful[0])} may have the day or the month first, and the "
            "order depends on it; write them with the year first, as 2024-03-31"
        )
    return Ranking(rank, "dates")


def _why_text(values: list[str]) -> str:
    """One slip in a column of numbers or dates changes its whole order, so point to it."""
    sample = values[:_SAMPLE]
    parsers: list[Callable[[str], object]] = [_number]
    parsers += [partial(_date, forms=forms) for forms in _FORMS_BY_READING.values()]
    for parse in parsers:
        if 2 * sum(parse(value) is not None for value in sample) >= len(sample) > 0:
            odd = next(value for value in values if parse(value) is None)
            return f"{quote(odd)} is not a {'number' if parse is _number else 'date'} like the rest"
    return ""


def _parse_leading(values: list[str], parse: Callable[[str], object]) -> dict[str, Any]:
    """Parse the values up to the first that does not."""
    parsed = {}
    for value in values:
        if (key := parse(value)) is None:
            break
        parsed[value] = key
    return parsed


def _ranks(keys: dict[str, Any]) -> dict[str, int]:
    rank = {key: place for place, key in enumerate(sorted(set(keys.values())))}
    return {value: rank[key] for value, key in keys.items()}


def _number(text: str) -> Decimal | None:
    return Decimal(text) if _NUMBER.fullmatch(text) else None


def _date(text: str, forms: list[str]) -> datetime | None:
    with contextlib.suppress(ValueError):
        moment = datetime.fromisoformat(text)
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    parts = len(text) <= _LONGEST_DATE and _DATE_AND_TIME.fullmatch(text)
    if not parts or _VERSION.fullmatch(text):
        return None
    day, hour, minute, second, half = parts.groups("0")
    hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half.lower() == "pm")
    words = " ".join(re.split(r"[-/., ]+", _SHORT_MONTH.sub("", _DAY_SUFFIX.sub("", day))))
    for form in forms:
        with contextlib.suppress(ValueError):
            date = datetime.strptime(words, form)
            return date.replace(hour=hours, minute=int(minute), second=int(second), tzinfo=UTC)
    return None


def _text(text: str) -> tuple[object, ...]:
    """As in a file manager: case and accents count last, and P2 comes before P10."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    pieces = re.split(r"(\d+)", plain)
    return tuple(Decimal(piece) if i % 2 else piece for i, piece in enumerate(pieces)), text
