"""Setups or travel as a matrix: from the name on the left to the name on top."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from engine.formats.core.lists import BLANKS
from engine.formats.core.names import Names, folded, tidy
from engine.formats.tables.cells.grid import HEAD, Grid, Line, Table, cell_at, filled
from engine.formats.tables.cells.rows import TOTAL
from engine.formats.tables.cells.units import stated_unit
from engine.formats.tables.meanings.titles import REMARK, read_title, words_of
from engine.formats.tables.own.layouts import SETUPS, TRAVEL
from engine.model import InputError
from engine.model.limits import MAX_COLUMNS

_SETUP_WORDS = re.compile(r"set ?up|change ?over|rust")
_TRAVEL_WORDS = re.compile(r"travel|transport|robot|move|hoist")
_PLAIN_WORDS = re.compile(
    r"\b(set ?ups?|change ?overs?|times?|matrix|table|sheet ?\d*|from|to|jobs?|parts?|products?|on|for|in|of|all|"
    r"machines?|min|minutes|s|seconds|h|hours)\b"
)


@dataclass(frozen=True, eq=False)
class Matrix:
    """`top` is the place of the first header among the grid's lines, and `left` the column of the rows' names."""

    grid: Grid
    top: int
    left: int

    @property
    def names(self) -> list[str]:
        return filled(self.grid.lines[self.top][1][self.left + 1 :])

    def table(self, jobs: Names, machines: Names) -> Table:
        """The same as a list, with a line for each filled cell. Matrices may stand one below the other."""
        grid, left = self.grid, self.left
        above = [cell for _, cells in grid.lines[: self.top] for cell in filled(cells)]
        corner = filled(grid.lines[self.top][1][: left + 1])
        captions = [*corner, *reversed(above), grid.label]
        setups = about_jobs(self.names, " ".join(captions), jobs, machines)
        known = jobs if setups else Names([*machines, *(name for name in self.names if not is_aside(name))])
        turned = bool(corner) and words_of(corner[-1]).startswith("to from")
        lines: list[Line] = []
        header: Sequence[str] = ()
        titles, machine = above, ""
        by_words = {words_of(name): name for name in machines}
        machines_beside = any(cell_at(cells, left - 1) for _, cells in grid.lines[self.top + 1 :])
        for at, (number, cells) in enumerate(grid.lines[self.top :]):
            texts, name = filled(cells), cell_at(cells, left)
            is_row = at > 0 and known.find(name) is not None
            if at and len(texts) == 1 and not is_row:
                titles.append(texts[0])
            elif not at or (not is_row and self._is_header(cells, known)):
                header, own = cells, [*filled(cells[: left + 1]), *reversed(titles)]
                machine = machine_named(own if at else [*own, grid.label], machines, by_words)
                if setups and not machine and not machines_beside:
                    self._require_no_machine_meant(number, own, bool(at))
                aside = {index for index, cell in enumerate(cells) if is_aside(cell) and not known.find(cell)}
                titles = []
            elif is_row or not is_aside(name):
                beside = cell_at(cells, left - 1)
                machine = beside if beside and words_of(beside) != "from" else machine
                for index in range(left + 1, len(cells)):
                    time, other = cell_at(cells, index), cell_at(header, index)
                    if time and index not in aside and time.strip().casefold() not in (*BLANKS, "x"):
                        lines.append((number, (machine, other, name, time) if turned else (machine, name, other, time)))
        named = setups and any(cells[0] for _, cells in lines)
        places = ({"machine": 0} if named else {}) | {"from": 1, "to": 2, "time": 3}
        unit = next(filter(None, map(stated_unit, captions)), "")
        label = "setups" if setups else "travel"
        plain = Grid(grid.name, label, lines, grid.separator if grid.separator != "," else "")
        return Table(plain, SETUPS if named else TRAVEL, lines, places, {"time": unit})

    def _is_header(self, cells: Sequence[str], known: Names) -> bool:
        names = [name for name in filled(cells[self.left + 1 :]) if not is_aside(name)]
        return bool(names) and all(known.find(name) for name in names)

    def _require_no_machine_meant(self, number: int, captions: list[str], later: bool) -> None:
        """A matrix without a machine holds for all, so a mistyped machine must not pass for none."""
        corner = filled(self.grid.lines[self.top][1][: self.left + 1])
        if later or any(_PLAIN_WORDS.sub("", words_of(text)).strip() for text in corner):
            said = (
                f"{tidy(captions[0])[:60]!r} is not one of the shop's machines" if captions else "it names no machine"
            )
            raise InputError(f"row {number}: {said}; put the matrix's machine in its top left cell")


def find_matrix(grid: Grid) -> Matrix | None:
    """The rows' names may stand on the left or on the right."""
    if matrix := _named_on_the_left(grid):
        return matrix
    width = max(len(cells) for _, cells in grid.lines)
    mirrored = [(number, [""] * (width - len(cells)) + list(reversed(cells))) for number, cells in grid.lines]
    return _named_on_the_left(replace(grid, lines=mirrored))


def _named_on_the_left(grid: Grid) -> Matrix | None:
    """A matrix has a row of different names, of which half or more come again down a column to their left."""
    widest = 1
    for top, (_, cells) in enumerate(grid.lines[:HEAD]):
        if len(filled(cells)) <= widest:
            continue
        widest = len(filled(cells))
        first = next(index for index, cell in enumerate(cells) if cell.strip())
        for left in range(max(first - 1, 0), first + 2):
            names = [folded(cell) for cell in filled(cells[left + 1 :])]
            below = {folded(cell) for cell in {cell_at(row, left) for _, row in grid.lines[top + 1 : MAX_COLUMNS]}}
            if 2 <= len(set(names)) == len(names) <= 2 * len(below.intersection(names)):
                return Matrix(grid, top, left)
    return None


def about_jobs(names: Sequence[str], captions: str, jobs: Names, machines: Names) -> bool:
    """Whether times between these names are setups, and not the robot's travel."""
    as_jobs, as_machines = (sum(known.find(name) is not None for name in names) for known in (jobs, machines))
    setups, travel = (bool(words.search(words_of(captions))) for words in (_SETUP_WORDS, _TRAVEL_WORDS))
    if as_jobs and as_machines and setups != travel:
        return setups
    if as_jobs and as_jobs == as_machines:
        raise InputError("its names are both jobs and machines: put 'setups' or 'travel' in the file's or sheet's name")
    return as_jobs > as_machines or (not as_machines and setups)


def is_aside(title: str) -> bool:
    return bool(TOTAL.fullmatch(title.strip())) or read_title(title).meaning == REMARK


def machine_named(captions: Sequence[str], machines: Names, by_words: Mapping[str, str]) -> str:
    """The machine that the first telling caption names: all of it, or the longest run of its words."""
    for caption in captions:
        if machine := machines.find(caption):
            return machine
        words = words_of(caption).split()
        for length in range(min(len(words), 8), 0, -1):
            runs = (" ".join(words[start : start + length]) for start in range(len(words) - length + 1))
            if found := list(dict.fromkeys(by_words[run] for run in runs if run in by_words)):
                if len(found) > 1:
                    raise InputError(f"{tidy(caption)[:60]!r} names several machines; give each its own matrix")
                return found[0]
    return ""
