"""The workbooks of Excel 97 to 2003: .xls."""

import io
import struct
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from engine.formats.tables.cells.grid import UnsavedFormula
from engine.formats.workbooks.sheet import ERRORS, Budget, Merge, Sheet, cell_text, serial_text
from engine.model import InputError

MARK = b"\xd0\xcf\x11\xe0"
_FORMULA, _END, _CALCULATED_BY = 0x06, 0x0A, 0x1C1
_NO_RESULTS = (bytes(8), b"\3\0\0\0\0\0\xff\xff")
"""0 and empty text."""


def sheets(data: bytes) -> Iterator[Sheet]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=_stream(data), formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:  # a locked .xlsx and a Word document begin in the same way
        raise InputError("this workbook has a password, or is damaged: save it as a plain .xlsx or as CSV") from error
    budget = Budget()
    budget.take_sheets(book.nsheets)
    unsaved = _unsaved_formulas(book)
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        yield Sheet(
            source.name,
            bool(source.visibility),
            _rows(book, source, unsaved[index], budget),
            [Merge(range(top, bottom), range(left, right)) for top, bottom, left, right in source.merged_cells],
            {row for row, about in source.rowinfo_map.items() if about.hidden},
            {column for column, about in source.colinfo_map.items() if about.hidden},
        )
        book.unload_sheet(index)


def _stream(data: bytes) -> bytes:
    """The workbook inside its container. xlrd alone would follow a ring of sectors until memory runs out."""
    from xlrd.compdoc import CompDoc

    class Container(CompDoc):
        def _get_stream(
            self, memory: bytes, base: int, following: Any, size: int, sector: int, *a: Any, **k: Any
        ) -> Any:
            seen, at = set(), sector
            while at >= 0:
                if at in seen:
                    raise ValueError("its sectors form a ring")
                seen.add(at)
                at = following[at]
            return super()._get_stream(memory, base, following, size, sector, *a, **k)

    container = Container(data, logfile=io.StringIO())
    memory, base, length = next(found for found in map(container.locate_named_stream, ("Workbook", "Book")) if found[0])
    if (stream := memory[base : base + length]).startswith(MARK):
        raise ValueError("it holds another container")
    return bytes(stream)


def _rows(book: Any, source: Any, unsaved: set[tuple[int, int]], budget: Budget) -> Iterator[list[str]]:
    for row in range(source.nrows):
        budget.take_row(row, source.row_len(row))
        texts = [
            UnsavedFormula("=") if (row, at) in unsaved else _text(book, c) for at, c in enumerate(source.row(row))
        ]
        budget.take_cells(sum(map(bool, texts)))
        yield texts


def _text(book: Any, cell: Any) -> str:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ERRORS.get(cell.value, "#N/A")
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        shape = getattr(book.format_map.get(book.xf_list[cell.xf_index].format_key), "format_str", None)
        return serial_text(
            cell.value, shape or ("yyyy" if cell.ctype == xlrd.XL_CELL_DATE else "General"), book.datemode
        )
    return cell_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, "")


def _unsaved_formulas(book: Any) -> dict[int, set[tuple[int, int]]]:
    """By sheet. xlrd gives only results; they are none if Excel has left no mark, and all are 0 or empty."""
    places: dict[int, set[tuple[int, int]]] = defaultdict(set)
    if any(kind == _CALCULATED_BY for kind, _ in _records(book.mem, book.base)):
        return places
    for index, start in enumerate(book._sh_abs_posn):
        for kind, record in _records(book.mem, start):
            if kind == _FORMULA and record[6:14] not in _NO_RESULTS:
                return defaultdict(set)
            if kind == _FORMULA:
                places[index].add(struct.unpack_from("<HH", record))
    return places


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : (at := at + 4 + size)]
