"""A table with several machine and time columns side by side, as one with a row for each."""

import re
from dataclasses import replace

from engine.formats.tables.grid import HEAD, Grid, Line, cell_at
from engine.formats.tables.titles import read_title

_COUNTER = re.compile(r"(?i)\b(op(eration)?|step)?[ _]*\d+|\d+|\balt(ernative|ernate)?\b")


def lengthened(grid: Grid) -> Grid:
    """Without a step column the pairs are a job's route; with one, they are that step's alternatives."""
    for at, (number, header) in enumerate(grid.lines[:HEAD]):
        titles = [_COUNTER.sub("", cell[:200]) for cell in header]
        meanings = [read_title(title).meaning for title in titles]
        machines, times = ([i for i, meaning in enumerate(meanings) if meaning == name] for name in ("machine", "time"))
        if "job" not in meanings or not machines:
            continue
        if not len(machines) == len(times) > 1 or len({read_title(titles[i]).unit for i in times} - {""}) > 1:
            break
        if len({titles[i].strip(" _.").casefold() for i in machines}) > 1:
            break
        shared = [i for i in range(len(header)) if i not in machines and i not in times]
        lines: list[Line] = [(number, [*(header[i] for i in shared), "machine", titles[times[0]]])]
        for row, cells in grid.lines[at + 1 :]:
            pairs = [(cell_at(cells, m), cell_at(cells, t)) for m, t in zip(machines, times, strict=True)]
            start = [cell_at(cells, i) for i in shared]
            lines += [(row, [*start, *pair]) for pair in pairs if "".join(pair).strip(" -–")] or [(row, start)]
        return replace(grid, lines=lines)
    return grid
