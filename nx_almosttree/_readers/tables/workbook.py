"""Excel workbooks, read by openpyxl. Each sheet becomes text, and is then read as any table is."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence

from .. import limits
from ..bad_file import BadFile
from ..wording import listed, quote

_SAVE_AS_CSV = "save the sheet as CSV"
# A formula that a script wrote and nothing has computed. An empty text result has t="str".
_UNCOMPUTED = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)


def sheet_texts(data: bytes, wanted: str | None) -> dict[str, tuple[str, str | None]]:
    """The text and delimiter of the sheet that is wanted, or of all that show something."""
    _check_archive(data)
    try:
        import openpyxl
    except ImportError:
        fix = f"install it with pip install 'nx-almosttree[xlsx]', or {_SAVE_AS_CSV}"
        raise BadFile("reading a workbook needs openpyxl", fix=fix) from None
    try:
        with warnings.catch_warnings(action="ignore"):  # They are about styles and extensions.
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            sheets = {sheet.title: sheet for sheet in book.worksheets}
            names = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
            texts = {}
            for name in names if wanted is None else [_sheet_called(wanted, list(sheets))]:
                _check_formulas(data, name, sheets[name]._worksheet_path)
                sheets[name].reset_dimensions()  # Some programs declare too small a range.
                texts[name] = _as_text(sheets[name].iter_rows(values_only=True))
    except (BadFile, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one class for a damaged file.
        raise BadFile(f"is a damaged workbook: {quote(str(error))}", fix=_SAVE_AS_CSV) from None
    return {name: text for name, text in texts.items() if text[0].strip()}


def _check_archive(data: bytes) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        members = []
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", member.filename) for member in members):
        raise BadFile(f"is a zip archive but no whole .xlsx workbook; unpack it, or {_SAVE_AS_CSV}")
    limits.check_bytes(sum(member.file_size for member in members))


def _check_formulas(data: bytes, name: str, path: str) -> None:
    """openpyxl reads such a cell as empty, which in a matrix would mean no edge."""
    if found := _UNCOMPUTED.search(zipfile.ZipFile(io.BytesIO(data)).read(path)):
        raise BadFile(
            f"cell {found[1].decode()} of sheet {quote(name)} has a formula with no saved value",
            fix="open the workbook in a spreadsheet program and save it",
        )


def _sheet_called(wanted: str, names: list[str]) -> str:
    alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    numbered = [name for number, name in enumerate(names, 1) if str(number) == wanted]
    if not alike + numbered:
        raise BadFile(f"has no sheet {quote(wanted)}, only {listed(names)}")
    return (alike + numbered)[0]


def _as_text(values: Iterable[Sequence[object]]) -> tuple[str, str | None]:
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
    if width < 2:  # Whole lines of text, pasted into the first column.
        return "".join("".join(row) + "\n" for row in rows), None
    lines = ("\t".join(map(_quoted, row)) + "\t" * (width - len(row)) for row in rows)
    return "\n".join(lines) + "\n", "\t"


def _cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).upper() if isinstance(value, bool) else str(value)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if re.search('["\t\n\r]', text) else text
