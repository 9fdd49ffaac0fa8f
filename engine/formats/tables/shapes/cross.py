"""Finding a cross table: names down the side, names along the top, and a cell for each pair."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import NamedTuple

from engine.formats.core.lists import BLANKS
from engine.formats.core.names import folded, tidy
from engine.formats.core.numbers import parse_whole
from engine.formats.tables.cells.grid import HEAD, Grid, Line, cell_at, filled
from engine.formats.tables.meanings.titles import read_title, words_of
from engine.formats.tables.shapes.axes import are_steps, axes_in, is_about_setups, like_a_machine
from engine.formats.tables.shapes.stacked import could_be_titles, is_measure, is_numeric, spanning
from engine.formats.tables.shapes.unshown import shows_no_value

_GAPS = (*BLANKS, "", "x", "×", "--", "---", "/", ".", "*", "nan", "inf", "∞", "n.a.")
_MOST_TRIES = 6
_SERIAL = re.compile(r"(no|nr|n|pos|id|index|unnamed 0|lfd nr|s no)?")


class Entry(NamedTuple):
    row: int
    text: str

    @property
    def is_gap(self) -> bool:
        return self.text.strip().casefold() in _GAPS

    @property
    def is_value(self) -> bool:
        return is_numeric(self.text) or shows_no_value(self.text)


@dataclass(frozen=True, eq=False)
class Cross:
    """`rows` has an entry for each of the `titles`. `over` is what spans the titles, and `above` the captions.

    A `bare` one is only numbers, and has been given names.
    """

    grid: Grid
    corner: str
    names: Sequence[str]
    titles: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    over: str = ""
    above: Sequence[str] = ()
    bare: bool = False

    @property
    def captions(self) -> list[str]:
        """The nearest first."""
        return filled([self.corner, self.over, *reversed(self.above), self.grid.label])

    @property
    def is_square(self) -> bool:
        """With the same names both ways, as setups and travel have. Jobs and machines may both be numbers."""
        names, titles = ({folded(name) for name in filled(side)} for side in (self.names, self.titles))
        if all(name.isdecimal() for name in names):
            return names == {title for title in titles if title.isdecimal()}
        return 2 * len(names & titles) >= min(len(names), len(titles)) > 0

    @property
    def holds_setups(self) -> bool:
        return any(map(is_about_setups, self.captions)) and not any(map(is_about_setups, self.titles))

    def column(self, index: int) -> list[Entry]:
        return [row[index] for row in self.rows]

    def keeping(self, rows: Sequence[int], columns: Sequence[int]) -> "Cross":
        names, titles = [self.names[at] for at in rows], [self.titles[at] for at in columns]
        return replace(self, names=names, titles=titles, rows=[[self.rows[r][c] for c in columns] for r in rows])

    def turned(self) -> "Cross":
        return replace(self, names=self.titles, titles=self.names, rows=list(zip(*self.rows, strict=True)))


def find_cross(grid: Grid) -> Cross | None:
    body = [line for line in grid.lines if len(filled(line[1])) > 1]
    crosses = (_under(grid, top) for top in islice(_tops(grid.lines), _MOST_TRIES))
    return next(filter(None, crosses), None) or (_bare(grid, body) if body else None)


def is_counting(cells: Sequence[str]) -> bool:
    """Whether the row is a corner and then 1, 2, 3, as the numbers of machines or steps are."""
    texts = filled(cells)
    if texts and not is_numeric(texts[0]):
        if re.search(r"\d", texts[0]) or not (axes_in(texts[0]) or read_title(texts[0]).meaning == "time"):
            return False
    elif not cells or cells[0].strip():
        return False
    numbers = [parse_whole(text) for text in texts if is_numeric(text)]
    return len(numbers) > 1 and all(a is not None and b is not None and a < b for a, b in pairwise(numbers))


def _tops(lines: Sequence[Line]) -> Iterator[int]:
    """Rows that may be the header: the last of titles before one of numbers, or else the first of the widest."""
    head = [(at, cells) for at, (_, cells) in enumerate(lines[:HEAD]) if len(filled(cells)) > 1]
    top = None
    for at, cells in head:
        if could_be_titles(cells) and not any(map(shows_no_value, cells)):
            follows = _is_units(cells) or any(Entry(at, text).is_gap for text in filled(cells)[1:])
            top = top if top is not None and follows else at
            continue
        if is_counting(cells) and (top is None or len(filled(lines[top][1])) < len(filled(cells)) or not cells[0]):
            yield at
        if top is not None:
            yield top
        top = None
    widest = max((len(filled(cells)) for _, cells in head), default=0)
    for at, cells in head:
        if len(filled(cells)) >= widest - 1 and (could_be_titles(cells) or is_counting(cells)):
            yield at


def _is_units(cells: Sequence[str]) -> bool:
    return all(is_measure(cell) or cell.strip() in BLANKS for cell in filled(cells)[1:])


def _under(grid: Grid, top: int) -> Cross | None:
    (number, header), body = grid.lines[top], list(grid.lines[top + 1 :])
    header = [tidy(cell)[:200] for cell in header]
    if body and len(filled(body[0][1])) > 1 and could_be_titles(body[0][1]) and _is_units(body[0][1]):
        units = body.pop(0)[1]
        header = [
            f"{title} ({unit.strip(' ()[]')})" if is_measure(unit := cell_at(units, at)) and title else title
            for at, title in enumerate(header)
        ]
    body = [line for line in body if [tidy(cell) for cell in filled(line[1])] != filled(header)]
    used = sorted({at for _, cells in body if len(filled(cells)) > 1 for at, cell in enumerate(cells) if cell.strip()})
    if len(used) < 2:
        return None
    above, over = [cells for _, cells in grid.lines[:top]], ""
    if above and grid.lines[top - 1][0] == number - 1 and could_be_titles(above[-1]):
        header, over = _with_upper(above[-1], header, used[0])
    left = _name_column(header, used)
    if _holds_figures(corner := cell_at(header, left), [cell_at(cells, left) for _, cells in body]):
        if not (like_a_machine(corner) or are_steps([corner])):
            return None
        left = -1
    columns = sorted({*used, *(at for at, title in enumerate(header) if title and at > left)} - {left})
    columns = [at for at in columns if at > left or not _SERIAL.fullmatch(words_of(cell_at(header, at)))]
    titles, corner = [cell_at(header, at) for at in columns], cell_at(header, left)
    if is_numeric(corner) or not 2 <= len(set(filled(titles))) == len(filled(titles)) >= len(titles) - 1:
        return None
    rows = [[Entry(row, cell_at(cells, at)) for at in columns] for row, cells in body]
    names = [cell_at(cells, left) if left >= 0 else f"J{at}" for at, (_, cells) in enumerate(body, 1)]
    return Cross(grid, corner, names, titles, rows, over, [" ".join(filled(cells)) for cells in above])


def _with_upper(upper: Sequence[str], header: list[str], left: int) -> tuple[list[str], str]:
    """The titles with what the row above adds: the corner, further titles, or the machine of each Setup and Run."""
    if len(filled(upper)) == 1 and cell_at(upper, left) and cell_at(header, left):
        return header, ""
    groups, titles = spanning(upper, header), []
    for at, group in enumerate(groups):
        title = cell_at(header, at)
        titles.append(f"{group} {title}".strip() if not title or header.count(title) > 1 else title)
    spans = [group for at, group in enumerate(groups) if at > left and titles[at] == cell_at(header, at)]
    return titles, next((group for group in filled(spans) if spans.count(group) > 1), "")


def _name_column(header: Sequence[str], used: Sequence[int]) -> int:
    """The first, unless a column of running numbers, families or the like stands before the one that says so."""
    titles = {at: title for at in used if not re.search(r"\d", title := cell_at(header, at))}
    axes = {at: axes_in(title)[:1] for at, title in titles.items()}
    telling = [at for at, axis in axes.items() if axis == ["job"] or (axis == ["machine"] and at in used[:3])]
    return min(telling, key=lambda at: bool(read_title(titles[at]).guesses), default=used[0])


def _holds_figures(title: str, cells: Sequence[str]) -> bool:
    """Whether the first column holds times or counts, and so the rows have no names."""
    if not title or axes_in(title) or _SERIAL.fullmatch(words_of(title)) or not all(map(is_numeric, filled(cells))):
        return False
    numbers = [parse_whole(cell) or 0 for cell in filled(cells)]
    in_order = len(numbers) > 1 and all(a < b for a, b in pairwise(numbers))
    return like_a_machine(title) or are_steps([title]) or read_title(title).meaning == "quantity" or not in_order


def _bare(grid: Grid, body: Sequence[Line]) -> Cross | None:
    if len({len(filled(cells)) for _, cells in body}) > 1 or not all(
        is_numeric(c) for _, row in body for c in filled(row)
    ):
        return None
    rows = [[Entry(number, cell) for cell in filled(cells)] for number, cells in body]
    above = [filled(cells)[0] for number, cells in grid.lines[:HEAD] if number < body[0][0]]
    names, titles = [f"J{n + 1}" for n in range(len(rows))], [f"O{n + 1}" for n in range(len(rows[0]))]
    return Cross(grid, "", names, titles, rows, above=above, bare=True)
