"""A table with several machine and time columns side by side, as one with a row for each."""

import re
from dataclasses import replace

from engine.formats.tables.cells.grid import HEAD, Grid, Line, cell_at
from engine.formats.tables.meanings.titles import read_title

_OF_A_STEP = ("machine", "time", "setup", "max_time")
_OTHER = re.compile(r"(?i)\balt(ernative|ernate)?\b")
_COUNTER = re.compile(r"(?i)\b(op(eration)?|step)?[ _]*\d+|\d+|\balt(ernative|ernate)?\b")


def lengthened(grid: Grid) -> Grid:
    """Without a step column the pairs are a job's route; with one, they are that step's alternatives."""
    for at, (number, header) in enumerate(grid.lines[:HEAD]):
        titles = [_COUNTER.sub("", cell[:200]) for cell in header]
        meanings = [read_title(title).meaning for title in titles]
        machines, times, *others = ([i for i, meaning in enumerate(meanings) if meaning == name] for name in _OF_A_STEP)
        if "job" not in meanings or not machines:
            continue
        groups = [times, *(group for group in others if len(group) == len(machines))]
        if not len(machines) == len(times) > 1 or any(len(_units(titles, group)) > 1 for group in groups):
            break
        if len({titles[i].strip(" _.").casefold() for i in machines}) > 1:
            break
        if any(_OTHER.search(header[i][:200]) for i in machines):
            break
        columns = list(zip(machines, *groups, strict=True))
        shared = sorted(set(range(len(header))).difference(*columns))
        lines: list[Line] = [(number, [*(header[i] for i in shared), "machine", *(titles[g[0]] for g in groups)])]
        for row, cells in grid.lines[at + 1 :]:
            steps = [[cell_at(cells, i) for i in step] for step in columns]
            start = [cell_at(cells, i) for i in shared]
            lines += [(row, [*start, *step]) for step in steps if "".join(step[:2]).strip(" -–")] or [(row, start)]
        return replace(grid, lines=lines)
    return grid


def _units(titles: list[str], columns: list[int]) -> set[str]:
    return {read_title(titles[index]).unit for index in columns} - {""}
