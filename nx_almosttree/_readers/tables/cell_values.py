"""Numbers as spreadsheets write them. A whole column tells what its points and commas mean."""

import re
from collections.abc import Collection, Iterable, Sequence

from ..wording import quote

Value = str | int | float

_MISSING = frozenset({"", "-", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n"})
_GAPS = " \xa0\u202f\u2009'’"
_NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d++)?")
_CODE = re.compile(r"0\d++|\d{19,}")  # Such as 007, or an id that no float can hold.
_PLAIN = re.compile(r"-?\d++(?:\.\d++)?(?:e[-+]?\d++)?", re.ASCII)
_WHOLE = re.compile(r"[-+]?\d{1,18}")


def _style(point: str, comma: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{comma}{_GAPS}]\d{{3}})++|\d++"
    digits = rf"(?:(?:{whole})(?:[{point}]\d*+)?|[{point}]\d++)(?:[eE][-+]?\d++)?"
    return re.compile(rf"[-+−]?(?:{digits}|(?i:inf|infinity))", re.ASCII)


_WITH_POINT, _WITH_COMMA = _style(".", ","), _style(",", ".")


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def could_be_numbers(cells: Iterable[str]) -> bool:
    return all(
        _WITH_POINT.fullmatch(cell) or _WITH_COMMA.fullmatch(cell) or is_missing(cell)
        for cell in cells
    )


def as_numbers(cells: Collection[str], delimiter: str, notes: list[str]) -> dict[str, float] | None:
    """The value of each cell that is not missing, or None if some cell is no number."""
    present = [cell for cell in cells if len(cell) > 4 or not is_missing(cell)]
    if all(map(_WHOLE.fullmatch, present)):
        return dict(zip(present, map(int, present), strict=True))
    if all(map(_PLAIN.fullmatch, present)):
        return dict(zip(present, map(float, present), strict=True))
    with_point = all(map(_WITH_POINT.fullmatch, present))
    with_comma = all(map(_WITH_COMMA.fullmatch, present))
    if not with_point and not with_comma:
        return None
    if with_point and with_comma and (doubtful := [cell for cell in present if "," in cell]):
        with_point = delimiter != ";"  # Semicolons stand in where the comma is the decimal sign.
        if with_point:
            notes.append(f"took the comma in {quote(min(doubtful))} to mark thousands")
    marks = {"−": "-", ",": None} if with_point else {"−": "-", ".": None, ",": "."}
    plain = str.maketrans(marks | dict.fromkeys(_GAPS))
    return {cell: float(cell.translate(plain)) for cell in present}


def typed_column(cells: Sequence[str], delimiter: str, notes: list[str]) -> list[Value | None]:
    """Numbers if all cells are, else text. None is a missing value; among text, NA is text."""
    distinct = set(cells)
    numbers = (
        None if any(map(_CODE.fullmatch, distinct)) else as_numbers(distinct, delimiter, notes)
    )
    return list(map(numbers.get, cells)) if numbers else [cell or None for cell in cells]
