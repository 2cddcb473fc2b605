"""The rows of delimited text or of a workbook, as text."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from string import ascii_letters, digits
from typing import Any, NamedTuple

from stowcore.errors import InputError
from stowcore.files.limits import LIMITS
from stowcore.files.source import Source

DELIMITERS = ",;\t|"
_MOST_ROWS = LIMITS.containers + 1000
_MOST_LINES = 1_100_000  # a spreadsheet may save all its 1,048,576 rows, though they are blank
_LONGEST_LINE = 100_000
# Invisible characters go, and the full-width letters and digits of East Asian keyboards become plain ones.
_PLAIN = dict.fromkeys(map(ord, "\0\u200b\u200e\u200f\u2060\ufeff")) | {
    ord(character) + 0xFEE0: character for character in ascii_letters + digits + ".-"
}
_GUARDED = re.compile(r"'+[=+\-@\t\r]")
_FILLED_ROW = re.compile(rb"<(?:\w+:)?(?:v|is)>.*?(?:row>|\Z)", re.S)


class Exact(str):
    """The text of a cell that a workbook holds as a number, so that its point is surely a decimal point."""


class Sheet(NamedTuple):
    title: str
    """Empty for delimited text."""
    rows: list[tuple[int, list[str]]]
    """Those that are not blank, each with its line number."""
    delimiter: str = ""


def is_workbook(source: Source) -> bool:
    return source.data.startswith(b"PK\x03\x04")


def text_head(source: Source, delimiter: str) -> Sheet:
    """The first lines, each taken alone, which is enough to tell whether this is the delimiter."""
    lines = source.text[:_LONGEST_LINE].split("\n")[:200]
    rows = (next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []) for line in lines)
    return Sheet("", [(number, row[: LIMITS.columns]) for number, row in enumerate(rows, 1)], delimiter)


def text_sheet(source: Source, delimiter: str) -> Sheet:
    if source.text.count("\n") > _MOST_LINES:
        raise _too_many_rows(source)
    lines = source.text.split("\n")
    if sum(1 for line in lines if line.strip(f' "{delimiter}')) > _MOST_ROWS:
        raise _too_many_rows(source)
    if max(map(len, lines)) > _LONGEST_LINE:
        raise InputError(f"{source.name}: a line is longer than the limit of {_LONGEST_LINE:,} characters")
    # One more line follows the last, so that a quote left open anywhere takes in a line that is not its own.
    ending = delimiter * LIMITS.columns
    reader = csv.reader((f"{line}\n" for line in (*lines, ending)), delimiter=delimiter, skipinitialspace=True)
    rows: list[tuple[int, list[str]]] = []
    first = 1
    is_plain = source.text.isascii() and not any(sign in source.text for sign in " \t\0'\"=")
    try:
        for cells in reader:
            if reader.line_num > first and _has_swallowed_a_row(cells, delimiter, len(rows[-1][1]) if rows else 0):
                raise csv.Error
            if any(cells) and any(cells := cells if is_plain else _cleaned(cells)):
                rows.append((first, _within_width(cells, f"{source.name}, line {first}")))
            first = reader.line_num + 1
    except csv.Error:
        raise InputError(f'{source.name}, line {first}: a quote (") is opened and not closed; remove it') from None
    return Sheet("", rows, delimiter)


def _has_swallowed_a_row(cells: list[str], delimiter: str, width: int) -> bool:
    return any(line.count(delimiter) >= max(width - 2, 4) for cell in cells for line in cell.split("\n")[1:])


def _cleaned(cells: list[str]) -> list[str]:
    """Undo what only serves a spreadsheet: padding, the apostrophe before a formula, and ="007" for text."""
    whole = "".join(cells)
    if not whole.isascii() or "\0" in whole:
        cells = [cell if isinstance(cell, Exact) else cell.translate(_PLAIN) for cell in cells]
    cells = [cell if isinstance(cell, Exact) else cell.strip() for cell in cells]
    if "'" in whole or "=" in whole:
        cells = [cell[2:-1] if re.fullmatch(r'="[^"]*"', cell) else cell for cell in cells]
        cells = [cell[1:] if _GUARDED.match(cell) else cell for cell in cells]
    return cells


def _within_width(cells: list[str], place: str) -> list[str]:
    if len(cells) <= LIMITS.columns:
        return cells
    if any(cells[LIMITS.columns :]):
        raise InputError(f"{place}: the row is wider than the limit of {LIMITS.columns} columns")
    return cells[: LIMITS.columns]


def _too_many_rows(source: Source) -> InputError:
    return InputError(f"{source.name}: it has more rows than the limit of {LIMITS.containers:,}; split it")


def workbook_sheets(source: Source) -> list[Sheet]:
    import openpyxl

    try:
        _require_modest_workbook(source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False)
            return [Sheet(sheet.title, list(_workbook_rows(source, sheet))) for sheet in book.worksheets]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in the zip, XML or cell layer, each in its own way
        raise InputError(f"{source.name}: cannot be read as an .xlsx workbook ({error}); save it again") from None


def _require_modest_workbook(source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if (size := sum(part.file_size for part in archive.infolist())) > LIMITS.workbook_bytes:
            raise InputError(f"{source.name}: it unpacks to {size:,} bytes, and the limit is {LIMITS.workbook_bytes:,}")
        rows = 0
        for part in archive.infolist():
            with archive.open(part) as file:
                xml = file.read(part.file_size)
            if b"<!ENTITY" in xml:
                raise InputError(f"{source.name}: it declares XML entities, which no workbook needs; save it again")
            if xml.count(b"row>") > _MOST_ROWS - rows:
                rows += sum(1 for _ in islice(_FILLED_ROW.finditer(xml), _MOST_ROWS + 1))
            else:
                rows += xml.count(b"row>")
            if rows > _MOST_ROWS:
                raise _too_many_rows(source)
            if re.search(
                rb"<c (?![^>]*t=\"str\")[^>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>", xml if b"</f>" in xml else b""
            ):
                source.warnings.append(
                    f"{source.name}: some formulas have no saved value and are read as blank; "
                    "open the workbook in a spreadsheet and save it"
                )


def _workbook_rows(source: Source, sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # some programs state too small a size, which would drop rows
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > _MOST_LINES:
            raise _too_many_rows(source)
        if values.count(None) < len(values) and any(cells := _cleaned(list(map(_cell_text, values)))):
            yield number, _within_width(cells, f"{source.name}, sheet {sheet.title!r}, row {number}")


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return Exact(f"{value:.15g}")
    return "" if value is None else str(value).removesuffix(" 00:00:00")
