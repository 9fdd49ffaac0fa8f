"""A shop as tables, in a workbook or as CSV files."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from engine.formats.core.archive import pack
from engine.formats.core.formulas import guarded
from engine.formats.core.names import Names
from engine.formats.tables.cells.columns import Cell
from engine.formats.tables.cells.durations import DECIMALS_KEPT
from engine.formats.tables.own.layouts import JOBS, SETTINGS, SHEETS
from engine.formats.tables.settings import FORMAT, PREFIXES
from engine.model import InputError, Instance
from engine.model.limits import MAX_CELLS, MAX_ROWS
from engine.model.validate import instance_faults

Sheets = Mapping[str, Sequence[Sequence[Cell]]]
"""Each table by its name, with the header as its first row."""

_NOT_XML = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def instance_to_workbook(instance: Instance) -> bytes:
    """An Excel workbook that reads back as an equal shop."""
    return workbook_of(shop_sheets(instance))


def instance_to_csv_zip(instance: Instance) -> bytes:
    """The same tables as CSV files in a ZIP archive, which reads back as an equal shop too."""
    return pack({f"{name.lower()}.csv": csv_of(rows) for name, rows in shop_sheets(instance).items()})


def fits_in_tables(shop: Instance) -> bool:
    """Whether its tables stay within the limits of what Rondo reads."""
    return _fit(_sheets(shop))


def shop_sheets(shop: Instance) -> Sheets:
    if faults := instance_faults(shop):
        raise InputError(faults)
    if not _fit(sheets := _sheets(shop)):
        raise InputError(f"this shop may need more than the {MAX_CELLS:,} cells that Rondo reads back: use JSON")
    return sheets


def workbook_of(sheets: Sheets) -> bytes:
    from openpyxl import Workbook  # slow to import
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Cell, bold: bool) -> Any:
        if not isinstance(plain := _plain(value), str):
            return plain
        made = WriteOnlyCell(sheet, _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", plain))
        made.data_type = "s"  # never a formula
        if bold:
            made.font = Font(bold=True)
        if guarded(plain) != plain:
            made.quotePrefix = True  # nor once it is edited
        return made

    book = Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for index in range(len(rows[0])):
            longest = max(len(str(row[index])) for row in rows[:200] if index < len(row))
            sheet.column_dimensions[get_column_letter(index + 1)].width = min(max(longest + 3, 12), 100)
        for number, row in enumerate(rows):
            sheet.append([cell(sheet, value, number == 0) for value in row])
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def csv_of(rows: Sequence[Sequence[Cell]]) -> bytes:
    """UTF-8 with the mark that Excel needs. Optional columns without any value are kept only in a blank table."""
    used = [i for i in range(len(rows[0])) if len(rows) == 1 or any(row[i] is not None for row in rows[1:])]
    text = io.StringIO()
    csv.writer(text).writerow(rows[0][i] for i in used)
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    for row in rows[1:]:
        writer.writerow(guarded(cell) if isinstance(cell := row[i], str) else _plain(cell) for i in used)
    return text.getvalue().encode("utf-8-sig")


def _plain(value: Cell) -> str | int | float | None:
    """A time that a spreadsheet's number would not hold exactly is written as text, like 1/3."""
    if not isinstance(value, Fraction):
        return value
    if value.denominator == 1:
        return value.numerator
    short = 10**DECIMALS_KEPT % value.denominator == 0 and abs(value) < 10**9
    return float(value) if short else str(value)


def _sheets(shop: Instance) -> Sheets:
    sheets: dict[str, list[Sequence[Cell]]] = {}
    spelt = Names()
    for layout in SHEETS:
        columns = layout.titled[: 1 if layout == JOBS else None]  # the operations say the rest about each job
        # Only names that the reader would tidy or merge need a list of their own.
        if layout != JOBS or any(spelt.add(job.name) != job.name for job in shop.jobs):
            sheets[layout.sheet] = [[column.name for column in columns], *layout.write(shop, columns)]
    settings = sheets[SETTINGS.sheet]
    settings.append(("format", FORMAT))
    for layout, prefix in PREFIXES.items():
        (row,) = layout.write(shop, layout.columns)
        settings += [(prefix + name, cell) for name, cell in zip(layout.named, row, strict=True) if any(row)]
    settings += [(name, value if type(value) is int else str(value).lower()) for name, value in shop.settings.items()]
    return sheets


def _fit(sheets: Sheets) -> bool:
    """A row counts as far as its table's last column in use."""
    cells = 0
    for header, *rows in sheets.values():
        used = (index + 1 for index in reversed(range(len(header))) if any(row[index] is not None for row in rows))
        cells += len(header) + len(rows) * next(used, 0)
    return cells <= MAX_CELLS and max(map(len, sheets.values())) <= MAX_ROWS
