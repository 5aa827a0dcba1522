"""What a cell holds: a number, text or nothing. A whole column tells what its commas mean."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence

from ..messages import quote
from ..source import Source

Value = str | int | float

# The words that spell a missing cell, in any case. Among numbers and dates they always do. Among
# names they need evidence, since NA is also North America, and programs' words need less of it.
WRITTEN_BY_PROGRAMS = frozenset({"na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "\\n"})
MISSING_WORDS = WRITTEN_BY_PROGRAMS | {"", "-", "?", ".", "n.a.", "unknown", "missing"}
# What a spreadsheet shows for a formula that failed, such as #REF!, in any language.
ERROR_VALUE = re.compile(r"#(?:[¡¿]?[A-ZÀ-ÝА-Я]{3,9}(?:/0)?[!?]|N/[AD]\b|NV\b)")
_R_HEADER = re.compile(r'\s*"[^"\n,;\t]*"(?:[,;\t ]"|\n)')
_BATCH = 10_000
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


def spells_missing(cell: str) -> bool:
    return cell.lower() in MISSING_WORDS


def sure_missing_words(source: Source) -> frozenset[str]:
    """The user's, and R's: it puts quotes round all text, so that a bare NA is no text."""
    words = frozenset(["", *source.options.missing])
    is_from_r = _R_HEADER.match(source.text) and '"NA"' not in source.text
    return words | {"NA"} if is_from_r and source.options.infers_missing else words


def could_be_numbers(cells: Iterable[str]) -> bool:
    return all(
        _WITH_POINT.fullmatch(cell) or _WITH_COMMA.fullmatch(cell) or spells_missing(cell)
        for cell in cells
    )


def as_numbers(cells: Collection[str], delimiter: str) -> dict[str, float] | None:
    """The value of each cell that is not missing, or None if some cell is no number."""
    present = [cell for cell in cells if len(cell) > 7 or not spells_missing(cell)]
    if all(map(_WHOLE.fullmatch, present)):
        return dict(zip(present, map(int, present), strict=True))
    if all(map(_PLAIN.fullmatch, present)):
        return dict(zip(present, map(float, present), strict=True))
    with_point = all(map(_WITH_POINT.fullmatch, present))
    with_comma = all(map(_WITH_COMMA.fullmatch, present))
    if not with_point and not with_comma:
        return None
    if with_point and with_comma and any("," in cell for cell in present):
        with_point = delimiter != ";"  # Semicolons stand in where the comma is the decimal sign.
    marks = {"−": "-", ",": None} if with_point else {"−": "-", ".": None, ",": "."}
    plain = str.maketrans(marks | dict.fromkeys(_GAPS))
    return {cell: float(cell.translate(plain)) for cell in present}


def note_thousands(numbers: dict[str, float], source: Source) -> None:
    """If 1,234 is all that the numbers show of commas and points, it might have been 1.234."""
    marked = [cell for cell in numbers if "," in cell]
    if marked and all(map(_WITH_COMMA.fullmatch, numbers)) and abs(numbers[min(marked)]) >= 1000:
        if all(map(_WITH_POINT.fullmatch, numbers)):
            source.note(f"took the comma in {quote(min(marked))} to mark thousands")


def typed_column(cells: Sequence[str], delimiter: str, source: Source) -> list[Value | None]:
    """Numbers if all cells are, else text in one Unicode form. None is a missing value."""
    distinct = set(cells) - sure_missing_words(source)
    errors = {cell for cell in distinct if cell[0] == "#" and ERROR_VALUE.fullmatch(cell)}
    if errors:
        source.note(f"took the spreadsheet's error {quote(min(errors))} for an empty cell")
    distinct -= errors
    if not any(map(_CODE.fullmatch, distinct)) and (numbers := as_numbers(distinct, delimiter)):
        note_thousands(numbers, source)
        return list(map(numbers.get, cells))
    return list(map({cell: unicodedata.normalize("NFC", cell) for cell in distinct}.get, cells))


def near_twins(names: Sequence[str]) -> tuple[str, str] | None:
    """Two names that differ only in case, spacing, a trailing .0 or how a letter is encoded."""

    def plain(name: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".0")

    batches = (",".join(names[start : start + _BATCH]) for start in range(0, len(names), _BATCH))
    if all(plain(batch) == batch and ".0," not in batch for batch in batches):
        return None
    first: dict[str, str] = {}
    for name in names:
        if (twin := first.setdefault(key := plain(name), name)) != name:
            if len(key) > 1 or key.isdigit():  # As variables, x and X are two.
                return twin, name
    return None
