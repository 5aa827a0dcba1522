"""Excel workbooks, read by openpyxl. Each sheet becomes text, and is then read as any table is."""

import contextlib
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence

from .. import limits
from ..messages import BadFile, listed, quote

_SAVE_AS_CSV = "save the sheet as CSV"
# A cell with a formula: its attributes, and the value that was saved with it.
_FORMULA = re.compile(
    rb"<(?:\w++:)?c((?:\s[^<>]*+)?)>\s*+<(?:\w++:)?f\b[^<]*+(?:</(?:\w++:)?f>\s*+)?"
    rb"(?:<(?:\w++:)?v(?:\s[^<>/]*+)?>([^<]*+))?"
)
_MERGED = re.compile(rb"""mergeCell\s++ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})["']""")


def sheet_texts(data: bytes, wanted: str | None) -> list[tuple[str, str, bool]]:
    """The wanted sheet, or all that show something: name, text, and whether it has columns."""
    archive, main_part = _open_archive(data)
    limits.check_bytes(sum(member.file_size for member in archive.infolist()))
    try:
        import openpyxl
    except ImportError:
        fix = f"install it with pip install 'nx-almosttree[xlsx]', or {_SAVE_AS_CSV}"
        raise BadFile("reading a workbook needs openpyxl", None, fix) from None
    try:
        with warnings.catch_warnings(action="ignore"):  # They are about styles and extensions.
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            sheets = {sheet.title: sheet for sheet in book.worksheets}
            names = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
            is_stale = re.search(rb"fullCalcOnLoad=.(?:1|true)", archive.read(main_part))
            texts = []
            for name in names if wanted is None else [_sheet_called(wanted, list(sheets))]:
                xml = archive.read(sheets[name]._worksheet_path)
                _check_formulas(xml, name, bool(is_stale))
                sheets[name].reset_dimensions()  # Some programs declare too small a range.
                rows = _cell_texts(sheets[name].iter_rows(values_only=True))
                merged = (openpyxl.utils.range_boundaries(r.decode()) for r in _MERGED.findall(xml))
                texts.append((name, *_as_text(_with_merged_cells(rows, merged))))
    except (BadFile, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one class for a damaged file.
        raise BadFile(f"is a damaged workbook: {quote(str(error))}", None, _SAVE_AS_CSV) from None
    if not (shown := [sheet for sheet in texts if sheet[1].strip()]):
        raise BadFile("is empty")
    return shown


def _open_archive(data: bytes) -> tuple[zipfile.ZipFile, str]:
    with contextlib.suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        archive = zipfile.ZipFile(io.BytesIO(data))
        for name in filter(re.compile(r"xl/workbook\d*\.xml").fullmatch, archive.namelist()):
            return archive, name
    raise BadFile(f"is a zip archive but no whole .xlsx workbook; unpack it, or {_SAVE_AS_CSV}")


def _check_formulas(xml: bytes, sheet: str, is_stale: bool) -> None:
    """A script saves a formula with no value, or with a 0 and the request to compute it later."""
    formulas = _FORMULA.findall(xml)
    are_placeholders = is_stale and all(value in (b"", b"0") for _, value in formulas)
    for attributes, value in formulas:
        if are_placeholders or not (value or b'"str"' in attributes):  # Text may be empty.
            place = b"".join(re.findall(rb"\sr=.(\w{1,10})", attributes)).decode()
            cause = f"cell {place} of sheet {quote(sheet)} has a formula with no saved value"
            raise BadFile(cause, None, "open the workbook in a spreadsheet program and save it")


def _sheet_called(wanted: str, names: list[str]) -> str:
    alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    numbered = [name for number, name in enumerate(names, 1) if str(number) == wanted]
    if not alike + numbered:
        raise BadFile(f"has no sheet {quote(wanted)}, only {listed(names)}")
    return (alike + numbered)[0]


def _cell_texts(values: Iterable[Sequence[object]]) -> list[list[str]]:
    """Rows of one width."""
    rows = []
    cells = letters = width = 0
    for row in values:
        texts = ["" if value is None else _cell_text(value) for value in row]
        cells, letters = cells + len(texts) + 1, letters + sum(map(len, texts))
        while texts and not texts[-1]:
            texts.pop()
        rows.append(texts)
        width = max(width, len(texts))
        # One far cell, or one long string that many cells share, makes a small file large.
        limits.check_bytes(letters + 8 * max(cells, width * len(rows)))
    return [row + [""] * (width - len(row)) for row in rows]


def _with_merged_cells(rows: list[list[str]], ranges: Iterable[Sequence[int]]) -> list[list[str]]:
    """Each cell of a merged range gets its value. One that stands alone in its row is a title."""
    filled = [sum(map(bool, row)) for row in rows]
    size = 0
    for left, top, right, bottom in ranges:
        value = "".join(cell for row in rows[top - 1 : top] for cell in row[left - 1 : left])
        for index in range(top - 1, min(bottom, len(rows))) if value else ():
            span = len(rows[index][left - 1 : right])
            limits.check_bytes(size := size + (8 + len(value)) * (span + 1))
            if filled[index] > (index == top - 1):
                rows[index][left - 1 : right] = [value] * span
    return rows


def _as_text(rows: list[list[str]]) -> tuple[str, bool]:
    if not rows or len(rows[0]) < 2:  # Whole lines of text, pasted into the first column.
        return "".join("".join(row) + "\n" for row in rows), False
    return "".join("\t".join(map(_quoted, row)) + "\n" for row in rows), True


def _cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).upper() if isinstance(value, bool) else str(value)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if re.search('["\t\n\r]', text) else text
