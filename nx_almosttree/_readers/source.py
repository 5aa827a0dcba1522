"""From bytes to text: the one place that unzips, decodes and evens out line ends."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import BinaryIO

from .limits import check_bytes
from .messages import Advice, BadFile, Message, line_at, quote
from .options import ReadOptions
from .tables.workbook import sheet_texts

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_GRAPHS = {
    b"\xd0\xcf\x11\xe0": "is an old or encrypted Office document; save the sheet as CSV or .xlsx",
    b"BZh91AY": "is compressed with bzip2; unpack it first",
    b"\xfd7zXZ": "is compressed with xz; unpack it first",
    b"%PDF-": "is a PDF, not a graph file",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.:-]+)""")
_DOT_ENCODING = re.compile(rb'\bcharset"?\s*=\s*"?([\w-]+)')
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_NAME_THE_ENCODING = Advice("save it as UTF-8, or name its encoding with", {"encoding": ...})


@dataclass(frozen=True)
class Source:
    """A file's text and what the user says about it. Notes tell the user what was assumed."""

    text: str
    options: ReadOptions
    notes: list[Message] = field(default_factory=list)
    guessed_encoding: str | None = None
    sheet: str | None = None  # Its name, if it is a sheet of a workbook.

    def note(self, fact: str, *advice: str | Advice) -> None:
        self.notes.append(Message(fact, *advice))

    def lines(self) -> Iterator[tuple[int, str]]:
        """The numbered lines that are not blank, stripped."""
        number, position = 1, 0
        for match in re.finditer(r"\S.*", self.text):
            number += self.text.count("\n", position, match.start())
            position = match.end()
            yield number, match[0].rstrip()


def load(stream: BinaryIO, options: ReadOptions, prefer_utf8: bool = False) -> list[Source]:
    """The sheets of a workbook. Any other file is one source."""
    data = _read_to_limit(stream)
    if data.startswith(b"\x1f\x8b"):
        try:
            data = _read_to_limit(gzip.GzipFile(fileobj=io.BytesIO(data)))
        except (OSError, EOFError, zlib.error):
            raise BadFile("its gzip data is cut off or damaged") from None
    for magic, cause in _NOT_GRAPHS.items():
        if data.startswith(magic):
            raise BadFile(cause)
    if data.startswith(b"PK\x03\x04"):
        tabbed = replace(options, delimiter="\t")
        return [
            Source(_evened_out(text), tabbed if has_columns else options, sheet=name)
            for name, text, has_columns in sheet_texts(data, options.sheet)
        ]
    is_utf8 = prefer_utf8 and b"\0" not in data and data.decode(errors="ignore").encode() == data
    text, notes = _decode(data, None if is_utf8 else options.encoding)
    return [Source(_evened_out(text), options, notes, "windows-1252" if notes else None)]


def _evened_out(text: str) -> str:
    # Ctrl-Z is how DOS ends a file.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    text = re.sub(r"\r\r?\n|\r", "\n", text) if "\r" in text else text
    if text.startswith("```"):  # Copied from Markdown with its fence.
        text = re.sub(r"\A.*", "", text).rstrip().removesuffix("```")
    if "\0" in text:
        raise BadFile("is a binary file, not a graph file")
    if not text or text.isspace():
        raise BadFile("is empty")
    return text


def _read_to_limit(stream: BinaryIO | gzip.GzipFile) -> bytes:
    data = io.BytesIO()
    while chunk := stream.read(2**20):
        data.write(chunk)
        check_bytes(data.tell())
    return data.getvalue()


def _decode(data: bytes, asked: str | None) -> tuple[str, list[Message]]:
    """The text, and a note if its encoding is a guess."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    # A mark outranks the option, which covers a whole batch.
    if encoding := marked or asked or _unmarked_utf16(data):
        return _decode_as(data, encoding), []
    declared = _XML_ENCODING.match(data)
    if declared and not declared[1].upper().startswith(b"UTF"):
        return _decode_as(data, declared[1].decode()), []
    try:
        return data.decode("utf-8"), []
    except UnicodeDecodeError as error:
        first_bad = error.start
    if re.search(rb"[\0-\x08\x0e-\x19]", data):
        raise BadFile("is a binary file, not a graph file")
    declared = _DOT_ENCODING.search(data)
    if declared and not declared[1].upper().startswith(b"UTF"):
        return _decode_as(data, declared[1].decode()), []
    # Western names have an accent here and there. Whole words of them are another alphabet,
    # and valid UTF-8 beside them would turn one name into two.
    if _UTF8_LETTER.search(data) or re.search(rb"[\xc0-\xff]{4}", data):
        line = line_at(data[:first_bad].decode("utf-8").replace("\r\n", "\n"), first_bad)
        raise BadFile("is neither UTF-8 nor Windows-1252 throughout", line, _NAME_THE_ENCODING)
    text = _decode_as(data, "windows-1252")
    sample = text[max(first_bad - 20, 0) : first_bad].rpartition("\n")[2]
    sample += text[first_bad : first_bad + 10].splitlines()[0]
    return text, [Message(f"is not UTF-8, so it was read as Windows-1252, as in {quote(sample)}")]


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 4 and min(even, odd) == 0:
        return "utf-16-be" if even else "utf-16-le"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        cause = f"declares the unknown encoding {quote(encoding)}"
        raise BadFile(cause, None, _NAME_THE_ENCODING) from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadFile(f"is cut off, or not valid {encoding}", line, _NAME_THE_ENCODING) from None
    except UnicodeError:
        raise BadFile(f"is not valid {encoding}", None, _NAME_THE_ENCODING) from None
