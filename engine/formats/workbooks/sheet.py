"""What the reader of each kind of workbook gives, and the limits that they share."""

import datetime
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from engine.formats.workbooks.number_formats import number_text
from engine.model import InputError
from engine.model.limits import MAX_CELLS, MAX_COLUMNS, MAX_TABLES

TOO_MANY_CELLS = f"it has more than the limit of {MAX_CELLS:,} cells, or too many formats: copy the tables out"
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""By their codes in binary workbooks."""

_MOST_TAGS = 3 * MAX_CELLS + 500_000
_LAST_ROW = 1_048_576
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class Merge(NamedTuple):
    rows: range
    columns: range


@dataclass
class Sheet:
    """Rows and columns count from 0."""

    title: str
    hidden: bool = False
    rows: Iterable[list[str]] = ()
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(first, min(last + 1, MAX_COLUMNS)))


class Budget:
    """A single far-off cell makes a reader fill in all the empty ones before it, so those count too."""

    def __init__(self) -> None:
        self._places, self._cells, self._sheets = 10 * MAX_CELLS, MAX_CELLS, MAX_TABLES

    def take_row(self, index: int, width: int) -> None:
        self._places -= width + 1
        if self._places < 0 or index >= _LAST_ROW:
            raise InputError(f"its sheets spread over more than {10 * MAX_CELLS:,} cells: copy the tables out")

    def take_cells(self, count: int) -> None:
        self._cells -= count
        if self._cells < 0:
            raise InputError(TOO_MANY_CELLS)

    def take_sheets(self, count: int) -> None:
        self._sheets -= count
        if self._sheets < 0:
            raise InputError(f"it has more than the limit of {MAX_TABLES:,} sheets")

    def rows(self, cells: Mapping[int, Mapping[int, str]]) -> Iterator[list[str]]:
        """Whole rows, from the filled cells by row and column."""
        for index in range(max(cells, default=-1) + 1):
            row = cells.get(index, {})
            self.take_row(index, width := max(row, default=-1) + 1)
            yield [row.get(column, "") for column in range(width)]


def count_tags(parts: Mapping[str, bytes]) -> dict[str, int]:
    """For each part that is XML. Refuses what no parser should be given."""
    xml = {name: part for name, part in parts.items() if name.endswith((".xml", ".rels")) or part.startswith(b"<")}
    if any(b"<!DOCTYPE" in part or b"\0" in part[:100] for part in xml.values()):
        raise InputError("this workbook is not as spreadsheets write it: open it in one, and save it again")
    tags = {name: part.count(b"<") - part.count(b"</") for name, part in xml.items()}
    if sum(tags.values()) > _MOST_TAGS:
        raise InputError(TOO_MANY_CELLS)
    return tags


def cell_text(value: object, shape: str) -> str:
    """What a cell with this number format shows, as far as that matters."""
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(_unescaped, value) if "_x" in value else value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_text(value, shape)
    if isinstance(value, datetime.datetime) and value.year > 1904:
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.datetime):
        value -= datetime.datetime(1904, 1, 1) if value.year == 1904 else datetime.datetime(1899, 12, 31)
    elif isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    return _clock(value, shape) if isinstance(value, datetime.timedelta) else str(value)


def serial_text(number: float, shape: str, from_1904: bool) -> str:
    """Binary workbooks hold dates and durations as numbers of days, which only their format tells from others."""
    from openpyxl.styles.numbers import is_date_format, is_timedelta_format  # slow to import
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    if shape == "General" or not is_date_format(shape):
        return cell_text(number, shape)
    try:
        return cell_text(
            from_excel(number, MAC_EPOCH if from_1904 else WINDOWS_EPOCH, is_timedelta_format(shape)), shape
        )
    except (OverflowError, ValueError):
        return "#VALUE!"


def _unescaped(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return escape[0] if 0xD800 <= code <= 0xDFFF else chr(code)


def _clock(time: datetime.timedelta, shape: str) -> str:
    minutes, seconds = divmod(Fraction(round(abs(time.total_seconds()) * 1000), 1000), 60)
    text = f"{'-' if time.days < 0 else ''}{minutes // 60}:{minutes % 60:02}"
    return f"{text}:{float(seconds):06.3f}".removesuffix(".000") if seconds or "s" in shape.lower() else text
