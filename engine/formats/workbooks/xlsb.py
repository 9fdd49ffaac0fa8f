"""Excel's binary workbooks: .xlsb. The numbers of the records are those of Microsoft's [MS-XLSB]."""

import struct
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from xml.etree import ElementTree

from engine.formats.workbooks.sheet import (
    ERRORS,
    TOO_MANY_CELLS,
    Budget,
    Merge,
    Sheet,
    cell_text,
    count_tags,
    serial_text,
)
from engine.model import InputError
from engine.model.limits import MAX_CELLS

_ROW, _BLANK, _SHORT_NUMBER, _SHARED_TEXT, _RICH_TEXT = 0, 1, 2, 7, 62
_ERRORS, _TRUTHS, _NUMBERS, _TEXTS = (3, 11), (4, 10), (5, 9), (6, 8)
"""Each as typed, and as the result of a formula."""
_NEXT_CELLS = range(12, 19)
"""The kinds 1 to 7 again, without a column: each follows the cell before it."""
_STRING, _FORMAT, _STYLE, _COLUMNS, _BOOK, _SHEET, _MERGE, _CELL_STYLES = 19, 44, 47, 60, 153, 156, 176, 617


@dataclass
class _Book:
    strings: list[str]
    shapes: list[str]
    from_1904: bool

    def text(self, kind: int, style: int, value: bytes) -> str:
        if kind == _SHARED_TEXT:
            return self.strings[_whole(value)]
        if kind in (*_TEXTS, _RICH_TEXT):
            return _string(value, int(kind == _RICH_TEXT))[0]
        if kind in _ERRORS:
            return ERRORS.get(value[0], "#N/A")
        if kind in _TRUTHS:
            return cell_text(bool(value[0]), "")
        number = struct.unpack_from("<d", value)[0] if kind in _NUMBERS else _short_number(value)
        return serial_text(number, self.shapes[style] if self.shapes else "General", self.from_1904)


def sheets(parts: Mapping[str, bytes]) -> Iterator[Sheet]:
    count_tags({name: part for name, part in parts.items() if name.endswith(".rels")})
    paths = {link.get("Id"): link.get("Target", "") for link in ElementTree.XML(parts["xl/_rels/workbook.bin.rels"])}
    listed = [(kind, record) for kind, record in _records(parts["xl/workbook.bin"]) if kind in (_BOOK, _SHEET)]
    book = _Book(
        [_string(record, 1)[0] for kind, record in _records(parts.get("xl/sharedStrings.bin", b"")) if kind == _STRING],
        _shapes(parts.get("xl/styles.bin", b"")),
        any(kind == _BOOK and record[0] & 1 for kind, record in listed),
    )
    budget = Budget()
    for record in (record for kind, record in listed if kind == _SHEET):
        budget.take_sheets(1)
        link, end = _string(record, 8)
        if "worksheets/" in (path := paths.get(link, "")):
            sheet = Sheet(_string(record, end)[0], hidden=bool(_whole(record)))
            _fill(sheet, parts[path[1:] if path.startswith("/") else f"xl/{path}"], book, budget)
            yield sheet


def _fill(sheet: Sheet, part: bytes, book: _Book, budget: Budget) -> None:
    cells: dict[int, dict[int, str]] = defaultdict(dict)
    row = column = 0
    for kind, record in _records(part):
        if kind in _NEXT_CELLS:
            kind, record = kind - _NEXT_CELLS.start + _BLANK, struct.pack("<I", column + 1) + record
        if kind == _ROW:
            row, column = _whole(record), -1
            sheet.hidden_rows.update([row] if record[11] & 0x10 else [])
        elif kind < _NEXT_CELLS.start or kind == _RICH_TEXT:
            budget.take_cells(1)
            column = _whole(record)
            if kind != _BLANK:
                cells[row][column] = book.text(kind, _whole(record, 4) & 0xFFFFFF, record[8:])
        elif kind == _COLUMNS and record[16] & 1:
            sheet.hide_columns(_whole(record), _whole(record, 4))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", record)
            sheet.merges.append(Merge(range(top, bottom + 1), range(left, right + 1)))
    sheet.rows = budget.rows(cells)


def _shapes(part: bytes) -> list[str]:
    """The number format of each style. Those of named styles come first, and are dropped."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS  # slow to import

    formats, keys = dict(BUILTIN_FORMATS), list[int]()
    for kind, record in _records(part):
        if kind == _FORMAT:
            formats[_whole(record) & 0xFFFF] = _string(record, 2)[0]
        elif kind == _CELL_STYLES:
            keys.clear()
        elif kind == _STYLE:
            keys.append(_whole(record) >> 16)
    return [formats.get(key, "General") for key in keys]


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    for _ in range(2 * MAX_CELLS):
        if at >= len(part):
            return
        kind, at = _varying(part, at)
        size, at = _varying(part, at)
        if at + size > len(part):
            raise ValueError("the part is cut off")
        yield kind, part[at : (at := at + size)]
    raise InputError(TOO_MANY_CELLS)


def _varying(part: bytes, at: int) -> tuple[int, int]:
    """A number of seven bits to the byte, and where it ends."""
    number = 0
    for length in range(4):
        number |= (part[at + length] & 0x7F) << 7 * length
        if part[at + length] < 0x80:
            break
    return number, at + length + 1


def _whole(record: bytes, at: int = 0) -> int:
    return struct.unpack_from("<I", record, at)[0]


def _string(record: bytes, at: int) -> tuple[str, int]:
    """The text, and where it ends."""
    end = at + 4 + (0 if (length := _whole(record, at)) == 0xFFFFFFFF else 2 * length)
    return record[at + 4 : end].decode("utf-16-le", "replace"), end


def _short_number(value: bytes) -> float:
    """Thirty bits of a whole number or of a float, perhaps in hundredths."""
    (bits,) = struct.unpack_from("<i", value)
    number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return number / 100 if bits & 1 else number
