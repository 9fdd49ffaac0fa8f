"""What each grid of a file is: a table, a matrix, or a sheet that has nothing to do with the shop."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial

from engine.formats.core.names import folded
from engine.formats.core.reading import Reading
from engine.formats.tables.cells.grid import Grid, cell_at, filled
from engine.formats.tables.meanings.titles import read_title
from engine.formats.tables.own.layouts import MACHINES, OPERATIONS
from engine.formats.tables.shapes.axes import is_about_setups
from engine.formats.tables.shapes.cards import with_card_columns
from engine.formats.tables.shapes.cross import find_cross
from engine.formats.tables.shapes.cross_columns import timed
from engine.formats.tables.shapes.cross_shop import has_routes
from engine.formats.tables.shapes.header import Header
from engine.formats.tables.shapes.matrix import Matrix, find_matrix
from engine.formats.tables.shapes.split import tables_on
from engine.formats.tables.shapes.stacked import is_numeric, with_one_header_row
from engine.formats.tables.shapes.wide import lengthened

_FOR_PEOPLE = re.compile(r"(?i)guide|read ?me|notes|help|instructions")


def recognise(grid: Grid, columns: Mapping[str, str]) -> list[Header | Matrix]:
    """Each table of the grid."""
    one = partial(_recognise, columns=columns)
    return [one(table) for table in tables_on(grid, one)]


def _recognise(grid: Grid, columns: Mapping[str, str]) -> Header | Matrix:
    header = Header(lengthened(with_one_header_row(grid)), columns)
    if card := with_card_columns(header):
        header = Header(card, columns)
    if not header.missing and header.layout != MACHINES and len(header.meanings - {""}) > 1:
        return header
    return find_matrix(grid) or header


def holds_jobs(part: Header | Matrix) -> bool:
    return isinstance(part, Header) and part.layout == OPERATIONS


def without_other_sheets(parts: Sequence[Header | Matrix], has_shop: bool, reading: Reading) -> list[Header | Matrix]:
    """A workbook may hold notes and sums too. Of the sheets that look like nothing else, the likeliest is kept."""
    unclear = [part for part in parts if isinstance(part, Header) and holds_jobs(part) and part.missing]
    dropped = [part for part in unclear if part.grid.is_sheet]
    if dropped and not has_shop and sum(map(holds_jobs, parts)) == len(dropped):
        dropped.remove(min(dropped, key=lambda part: (len(part.missing), -len(part.titles), -len(part.lines))))
    for part in (part for part in dropped if not _FOR_PEOPLE.fullmatch(part.grid.label)):
        if _looks_like_setups(part) and any(_share_a_name(part, other) for other in parts if has_routes(other)):
            reading.faults.append(
                f"{part.grid.name}: it looks like setups in a layout that is not read: give a column of setups beside "
                "the steps' times, a table with the columns machine, from, to and time, or a matrix from job to job"
            )
        reading.notes.append(f"{part.grid.name} is not used: it has no column for {' or '.join(part.missing)}")
    return [part for part in parts if part not in dropped]


def _looks_like_setups(part: Header) -> bool:
    """Without them, the shop would be another one."""
    cross = find_cross(part.grid)
    if cross and cross.holds_setups and len(timed(cross)) > 1:
        return True
    return bool(part.meanings & {"time", "setup"}) and any(map(is_about_setups, cross.captions if cross else ()))


def _share_a_name(one: Header, other: Header | Matrix) -> bool:
    cells = ({cell for _, row in part.grid.lines for cell in filled(row)} for part in (one, other))
    names, others = (
        {folded(cell) for cell in own if not is_numeric(cell) and not read_title(cell[:200]).meaning} for own in cells
    )
    return not names.isdisjoint(others)


def one_shop(parts: Sequence[Header | Matrix], reading: Reading) -> list[Header | Matrix]:
    """Sheets of operations with different jobs add up. Sheets that share a job are different shops."""
    tables = [part for part in parts if isinstance(part, Header) and has_routes(part) and part.grid.is_sheet]
    labels = Counter(part.grid.label for part in tables)
    sheets = {part.grid.label if labels[part.grid.label] == 1 else part.grid.name: part for part in tables}
    jobs = [job for part in sheets.values() for job in _jobs(part)]
    if len(sheets) < 2 or (len(set(jobs)) == len(jobs) and not reading.hints.instance):
        if len(sheets) > 1:
            reading.notes.append(f"the jobs of the sheets {', '.join(sheets)} make one shop")
        return list(parts)
    chosen = sheets.pop(reading.choose_shop({label: label for label in sheets}))
    return [part for part in parts if part is chosen or part not in sheets.values()]


def _jobs(header: Header) -> set[str]:
    index = next((i for i, title in header.read.items() if "job" in (title.meaning, *title.guesses)), -1)
    return {folded(text) for text in {cell_at(cells, index) for _, cells in header.lines} if text}
