"""Cells that show no value: a spreadsheet's errors, and formulas that were never calculated."""

import re
from collections.abc import Iterator, Mapping, Sequence

from engine.formats.core.names import tidy
from engine.formats.tables.cells.grid import Line, Table, UnsavedFormula, cell_at, filled
from engine.formats.tables.cells.rows import TOTAL
from engine.formats.tables.meanings.titles import read_title
from engine.formats.tables.own.layouts import SETTINGS
from engine.formats.tables.shapes.header import Header
from engine.formats.tables.shapes.matrix import Matrix, is_aside

_ERROR = re.compile(
    r"#(N/?A|N/?V|N/D|(DIV/0|REF|VALUE|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|PYTHON|ERROR|BEZUG|WERT|"
    r"ZAHL|ÜBERLAUF|VALEUR|NOMBRE|NUL|VALOR|VALORE|RIF)!|¡\w+(/0)?!|¿?(NAME|NOM|NOMBRE|NOME)\?|GETTING_DATA|#{3,})|"
    r"(Err|Fehler):\s?\d{3}"
)


def shows_no_value(cell: str) -> bool:
    return isinstance(cell, UnsavedFormula) or bool(_ERROR.fullmatch(cell.strip()))


def are_rondos_own(parts: Sequence[Header | Matrix]) -> bool:
    """In those tables, a name may look like an error."""
    settings = (part for part in parts if isinstance(part, Header) and part.layout == SETTINGS)
    return any(cells[0] == "format" for part in settings for _, cells in part.lines)


def unshown_fault(table: Table | Header | Matrix, given: Mapping[str, str], own: bool) -> str:
    """The first such cell that the table needs, if there is one."""
    if isinstance(table, Header):
        table = Table(table.grid, table.layout, table.lines, header=table.cells)
    is_broken = (lambda cell: isinstance(cell, UnsavedFormula)) if own else shows_no_value
    if not (found := [(number, what, cell) for number, what, cell in _needed(table, given) if is_broken(cell)]):
        return ""
    more = f" ({len(found) - 1:,} more like it)" if len(found) > 1 else ""
    return f"{table.grid.name} row {found[0][0]}: {found[0][1]} is {why_unshown(found[0][2])}{more}"


def why_unshown(cell: str) -> str:
    if not isinstance(cell, UnsavedFormula):
        return f"{cell.strip()!r}, a spreadsheet's error value: correct the cell, or what its formula refers to"
    formula = f"{tidy(cell)[:60]!r}, a formula" if len(cell) > 1 else "a formula"
    return f"{formula} with no saved result: open the file in a spreadsheet, let it recalculate, and save it"


def _needed(table: Table | Matrix, given: Mapping[str, str]) -> Iterator[tuple[int, str, str]]:
    lines: Sequence[Line]
    if isinstance(table, Matrix):
        (_, header), lines = table.grid.lines[table.top], table.grid.lines[table.top :]
        columns = {at: "a cell" for at, title in enumerate(header) if at <= table.left or not is_aside(title)}
    else:
        lines = table.lines
        # Without a number in it, a column may have been left out that would otherwise count.
        meant = {at: read_title(title[:200]).meaning for at, title in enumerate(table.header) if title not in given}
        columns = {at: name for at, name in meant.items() if name in table.layout.named and name not in table.places}
        columns |= {index: name for name, index in table.places.items()}
    for number, cells in lines:
        if any(cell.lstrip().startswith(("#", "=", "Err", "Fehler")) for cell in cells) and not _is_total(table, cells):
            yield from ((number, what, cell_at(cells, index)) for index, what in columns.items())


def _is_total(table: Table | Matrix, cells: Sequence[str]) -> bool:
    needed = [] if isinstance(table, Matrix) else [table.places.get(name, -1) for name in table.layout.required]
    return bool(TOTAL.search(filled(cells)[0])) and not (needed and all(cell_at(cells, index) for index in needed))
