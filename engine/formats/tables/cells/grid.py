"""Cells as they stand in a file, before and after their columns are known."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from engine.formats.tables.cells.columns import Layout
from engine.model import InputError
from engine.model.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS

Line = tuple[int, Sequence[str]]
"""A row's number, as a spreadsheet shows it, and its cells."""

HEAD = 50
"""A header is looked for in this many rows."""


class StoredNumber(str):
    """A cell that a workbook holds as a number, so that its point is a decimal point in any country."""


class UnsavedFormula(str):
    """A formula whose result the workbook does not hold."""


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty. `name` is for messages; `label` is the sheet's name or the file's stem."""

    name: str
    label: str
    lines: Sequence[Line]
    separator: str = ""
    is_sheet: bool = False


@dataclass
class Table:
    """The lines under a header. `places` has the column of each meaning, and `units` the unit of some."""

    grid: Grid
    layout: Layout
    lines: Sequence[Line]
    places: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    header: Sequence[str] = ()

    def column(self, index: int) -> list[str]:
        return [cell_at(cells, index) for _, cells in self.lines]


def filled_lines(rows: Iterable[Sequence[str]]) -> list[Line]:
    lines: list[Line] = []
    cells = widest = 0
    for number, row in enumerate(rows, 1):
        if not "".join(row).strip():
            continue
        lines.append((number, row))
        cells, widest = cells + len(row), max(widest, len(row))
        if len(row) > MAX_COLUMNS:
            raise InputError(f"row {number} has more than the limit of {MAX_COLUMNS:,} columns")
        if len(lines) > MAX_ROWS or cells > MAX_CELLS or widest * len(lines) > 4 * MAX_CELLS:
            raise InputError(f"it has more than the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
    return lines


def cell_at(cells: Sequence[str], index: int) -> str:
    return cells[index] if 0 <= index < len(cells) and cells[index].strip() else ""


def filled(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if cell.strip()]


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
