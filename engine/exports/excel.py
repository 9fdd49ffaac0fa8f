"""One Excel workbook with everything about a result."""

import re
from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction
from io import BytesIO
from typing import Any

from engine.exports import tables
from engine.exports.csv_text import PLAIN, CsvStyle
from engine.exports.dispatch import Dispatch, dispatch_of
from engine.exports.pauses import clock_sentences
from engine.exports.shop_tables import shop_tables
from engine.exports.tables import Cell, Table
from engine.model import InputError, Result

MOST_ROWS = 100_000
"""Of the schedule. A workbook takes some ten times as long to write as a CSV file."""
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
NOT_IN_TITLE = re.compile(r"[\\/*?:\[\]']")
WIDEST_COLUMN = 80


def workbook(
    result: Result,
    cycles: int = 1,
    style: CsvStyle = PLAIN,
    extra: Iterable[Table] = (),
    dispatch: Dispatch | None = None,
) -> bytes:
    """The figures, `cycles` repetitions of the schedule, the `extra` tables, and the routes and rules behind them.

    Of `style`, only the clock counts. The `dispatch` lists may have a period and a clock of their own.
    """
    from openpyxl import Workbook  # slow to import

    if cycles > (most := most_workbook_cycles(result)) and result.variant.cyclic:
        raise InputError(f"a workbook holds {most:,} cycles of this shop, not {cycles:,}: ask for fewer, or for CSV")
    timed = tables.timed_tables(result, cycles, style.clock(result))
    dispatch = dispatch or dispatch_of(result, cycles, style)
    summary, notes = tables.summary_table(result), dispatch.notes
    said = [
        *(("Dispatch lists", note) for note in notes),
        *(("Warning for the dispatch lists", warning) for warning in dispatch.warnings),
    ]
    said += [
        ("Clock times", it) for it in clock_sentences(result, cycles, style) if it not in notes + dispatch.warnings
    ]
    sheets = [
        summary._replace(rows=[*summary.rows, *said]),
        *timed,
        tables.machines_table(result),
        *tables.fill_tables(result),
        tables.parts_table(result),
        tables.circuit_table(result),
        *extra,
        *shop_tables(result),
        tables.rules_table(result),
        dispatch.table(),
    ]
    book, file = Workbook(write_only=True), BytesIO()
    book.properties.creator = "Rondo"
    for table in sheets:
        _fill(book.create_sheet(NOT_IN_TITLE.sub(" ", NOT_XML.sub(" ", table.title))[:28]), table)
    book.save(file)
    return file.getvalue()


def most_workbook_cycles(result: Result) -> int:
    holds = len(result.schedule.holds) if result.schedule else 0
    return max(MOST_ROWS // max(result.instance.operation_count, holds), 1)


def _fill(sheet: Any, table: Table) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def text(words: str) -> Any:
        cell = WriteOnlyCell(sheet, NOT_XML.sub(" ", words))
        cell.data_type = "s"  # openpyxl would take "=1+1" for a formula, and "#N/A" for an error
        if words.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # and it stays text when the cell is edited
        return cell

    def value(cell: Cell) -> Any:
        return text(cell) if isinstance(cell, str) else float(cell) if isinstance(cell, Fraction) else cell

    for number, column in enumerate(zip(table.header, *table.rows[:200], strict=True), 1):
        letters = max(len(str(cell)) if isinstance(cell, str | datetime) else 6 for cell in column)
        sheet.column_dimensions[get_column_letter(number)].width = min(letters + 5, WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.header))}{len(table.rows) + 1}"
    header = [text(name) for name in table.header]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(header)
    for row in table.rows:
        sheet.append([value(cell) for cell in row])
