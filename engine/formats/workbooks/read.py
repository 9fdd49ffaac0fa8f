"""Which reader takes which workbook, and what becomes of its sheets."""

import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import PurePath

from engine.formats.core.reading import Reading
from engine.formats.tables.cells.grid import Grid, Line, column_letters, filled_lines
from engine.formats.tables.delimited import split_single_column
from engine.formats.workbooks import ods, xls, xlsb, xlsx
from engine.formats.workbooks.merges import spread
from engine.formats.workbooks.number_formats import with_units
from engine.formats.workbooks.results import without_results
from engine.formats.workbooks.sheet import Sheet
from engine.model import InputError
from engine.model.wording import some_of


def sheets_in(data: bytes, parts: Mapping[str, bytes]) -> Iterator[Sheet] | None:
    """`parts` is `data` unpacked, if it is an archive. None if it is no workbook."""
    if data.startswith(xls.MARK):
        return xls.sheets(data)
    if "xl/workbook.bin" in parts:
        return xlsb.sheets(parts)
    if any(name.startswith("xl/") for name in parts):
        return xlsx.sheets(data, parts)
    return ods.sheets(parts) if b"opendocument.spreadsheet" in parts.get("mimetype", b"") else None


def read_workbook(name: str, sheets: Iterator[Sheet], reading: Reading) -> list[Grid]:
    """Empty and hidden sheets are left out."""
    try:
        with warnings.catch_warnings(action="ignore"):
            grids = [grid for sheet in sheets if (grid := _grid(name, sheet, reading))]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the libraries have no error of their own for a damaged part
        raise InputError("this workbook is damaged: open it in a spreadsheet, and save it again") from error
    if not grids:
        raise InputError("the workbook is empty")
    if len(grids) == 1 and re.fullmatch(r"(?i)(sheet|tabelle|feuil|feuille|hoja) ?\d*", grids[0].label):
        return [replace(grids[0], name=name, label=PurePath(name).stem)]
    return without_results(name, grids, reading)


def _grid(name: str, sheet: Sheet, reading: Reading) -> Grid | None:
    place = f"{name}, sheet {sheet.title}"
    if sheet.hidden:
        reading.notes.append(f"{place} is not used: it is hidden")
        return None
    if not (lines := filled_lines(map(_trimmed, sheet.rows))):
        return None
    reading.notes += [f"{place}: {note}" for note in _hidden(sheet, lines)]
    return split_single_column(Grid(place, sheet.title, with_units(spread(lines, sheet.merges)), is_sheet=True))


def _hidden(sheet: Sheet, lines: list[Line]) -> Iterator[str]:
    """A filter is a way of looking at a table, so what it hides still belongs to the shop."""
    used = {at for _, cells in lines for at, cell in enumerate(cells) if cell} if sheet.hidden_columns else set()
    rows = [str(number) for number, _ in lines if number - 1 in sheet.hidden_rows]
    columns = [column_letters(index) for index in sorted(used & sheet.hidden_columns)]
    for kind, names in (("row", rows), ("column", columns)):
        if len(names) == 1:
            yield f"the hidden {kind} {names[0]} is read like the others; to leave it out, delete it"
        elif names:
            yield f"the hidden {kind}s {some_of(names)} are read like the others; to leave them out, delete them"


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells
