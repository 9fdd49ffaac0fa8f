"""CSV, TSV and their kin."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import PurePath

from engine.formats.core.formulas import unguarded
from engine.formats.tables.cells.grid import HEAD, Grid, filled, filled_lines
from engine.formats.tables.meanings.titles import header_score
from engine.formats.tables.shapes.axes import axes_in
from engine.formats.tables.shapes.stacked import could_be_titles
from engine.model import InputError
from engine.model.limits import MAX_CELLS

SPACES = " "
_SEP_LINE = re.compile(r'\s*"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.I)
_MOST_LINES = 1_048_576
"""As many as a spreadsheet has, empty ones included."""


def read_delimited(name: str, text: str) -> Grid:
    if stated := _SEP_LINE.match(text):
        separator, text = stated[1], text[stated.end() :]
    else:
        separator = _likeliest_separator(text)[1]
    if max(text.count("\n"), text.count("\r")) > _MOST_LINES:
        raise InputError(f"it has more than {_MOST_LINES:,} lines")
    if separator != SPACES and text.count(separator) > 4 * MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells")
    lines = filled_lines(_rows(text, separator))
    if "'" in text:
        lines = [(number, [unguarded(cell) for cell in cells]) for number, cells in lines]
    return split_single_column(Grid(name, PurePath(name).stem, lines, separator))


def has_header(text: str) -> bool:
    return _likeliest_separator(text)[0] >= 2


def split_single_column(grid: Grid) -> Grid:
    """A CSV file that a spreadsheet opened with the wrong separator has whole lines in its first column."""
    if any(len(filled(cells)) > 1 for _, cells in grid.lines):
        return grid
    texts = [filled(cells)[0] for _, cells in grid.lines]
    score, separator = _likeliest_separator("\n".join(texts[:HEAD]))
    if score < 3 or separator == SPACES or any(len(text) > 10_000 for text in texts):
        return grid
    numbers = [number for number, _ in grid.lines]
    rows = filled_lines(next(_rows(" ".join(text.splitlines()), separator), []) for text in texts)
    return replace(grid, lines=[(numbers[place - 1], cells) for place, cells in rows], separator=separator)


def _likeliest_separator(text: str) -> tuple[int, str]:
    """The one that gives the best header, or else the most regular rows; and that header's score."""
    head = [line for line in re.split("[\r\n]+", text.lstrip()[:100_000]) if line.strip()]
    head = list(islice((line for line in head if not line.lstrip().startswith("# ")), HEAD))

    def merit(separator: str) -> tuple[int, int]:
        rows = [_loosely_split(line.strip() if separator == SPACES else line, separator) for line in head]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max([*map(header_score, rows), 3 * _is_matrix(rows)]), max(widths.values(), default=0)

    # On a tie the comma loses, as it may be a decimal mark.
    merits = {separator: merit(separator) for separator in "\t;,|"}
    best = max(merits, key=merits.__getitem__)
    if not merits[best][1]:
        score = merit(SPACES)[0]
        return (score, SPACES) if score >= 3 else (0, ",")
    return merits[best][0], best


def _is_matrix(rows: Sequence[Sequence[str]]) -> bool:
    """Whether these are the rows of jobs by machines, whose header has a known title only in its corner."""
    if len(rows) < 2 or len({len(row) for row in rows}) > 1 or len(rows[0]) < 3 or header_score(rows[0][1:]):
        return False
    return bool(axes_in(rows[0][0])) and could_be_titles(rows[0]) and not could_be_titles(rows[1])


def _loosely_split(line: str, separator: str) -> Sequence[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    """A stray quote is kept as text, unless it would swallow the rows after it."""
    if separator == SPACES:
        text = "\n".join(line.strip() for line in text.splitlines())
    source = io.StringIO(text, newline="")
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        start, line = source.tell(), reader.line_num + 1
        try:
            yield next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            row = text[start : source.tell()].rstrip("\r\n")
            if reader.line_num > line or row.count('"') % 2 or not (cells := _loosely_split(row, separator)):
                raise InputError(f"line {line} cannot be split into cells ({error}): check its quotes") from None
            yield list(cells)
