"""What each grid of a file is: a table, a matrix, or a sheet that has nothing to do with the shop."""

import re
from collections.abc import Mapping, Sequence

from engine.formats.core.names import folded
from engine.formats.core.reading import Reading
from engine.formats.tables.grid import Grid, cell_at
from engine.formats.tables.header import Header
from engine.formats.tables.layouts import MACHINES, OPERATIONS
from engine.formats.tables.matrix import Matrix, find_matrix
from engine.formats.tables.wide import lengthened

_FOR_PEOPLE = re.compile(r"(?i)guide|read ?me|notes|help|instructions")


def recognise(grid: Grid, columns: Mapping[str, str]) -> Header | Matrix:
    header = Header(lengthened(grid), columns)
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
        reading.notes.append(f"{part.grid.name} is not used: it has no column for {' or '.join(part.missing)}")
    return [part for part in parts if part not in dropped]


def one_shop(parts: Sequence[Header | Matrix], reading: Reading) -> list[Header | Matrix]:
    """Sheets of operations with different jobs add up. Sheets that share a job are different shops."""
    sheets = {part.grid.label: part for part in parts if isinstance(part, Header) and holds_jobs(part)}
    sheets = {label: part for label, part in sheets.items() if part.grid.is_sheet and not part.missing}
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
