"""A table of text cells under named columns, and how delimited text becomes one."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from engine.model import InputError


@dataclass(frozen=True)
class Table:
    """Each row comes with the number that a spreadsheet shows for it. `name` says where the table is from."""

    name: str
    columns: tuple[str, ...]
    rows: tuple[tuple[int, tuple[str, ...]], ...]


def table_of_cells(name: str, cells: Iterable[Sequence[str]]) -> Table:
    """The first row that is not empty is the header."""
    numbered = ((number, tuple(cell.strip() for cell in row)) for number, row in enumerate(cells, 1))
    (_, header), *rows = [(number, row) for number, row in numbered if any(row)] or [(1, ())]
    return Table(name, tuple("_".join(title.lower().split()) for title in header), tuple(rows))


def read_delimited(name: str, text: str) -> Table:
    """Commas, tabs or semicolons: whichever the header has most of."""
    header = text.strip().partition("\n")[0]
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=max(",\t;", key=header.count), strict=True)
    try:
        return table_of_cells(name, reader)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} cannot be split into cells ({error}): check its quotes") from None
