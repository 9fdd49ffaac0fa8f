"""A table with several machine and time columns side by side, as one with a row for each."""

import re
from collections.abc import Sequence
from dataclasses import replace

from engine.formats.tables.cells.grid import HEAD, Grid, Line, cell_at, filled
from engine.formats.tables.meanings.titles import read_title, words_of
from engine.formats.tables.shapes.axes import ORDERS, TIMES, TURNS, are_steps
from engine.formats.tables.shapes.stacked import spanning

_OF_A_STEP = ("machine", "time", "setup", "max_time")
_OTHER = re.compile(r"(?i)\balt(ernative|ernate)?\b")
_SHORT = re.compile(r"(?i)([a-z])[ _]?\d+")
_COUNTER = re.compile(r"(?i)\b(op(eration)?|step)?[ _]*\d+|\d+|\balt(ernative|ernate)?\b")


def lengthened(grid: Grid) -> Grid:
    """Without a step column the pairs are a job's route; with one, they are that step's alternatives."""
    for at, (number, header) in enumerate(grid.lines[:HEAD]):
        header = _spelt_out(_by_group(grid.lines[at - 1][1], header) if at else header)
        titles = [_COUNTER.sub("", cell[:200]) for cell in header]
        meanings = [read_title(title).meaning for title in titles]
        machines, times, *others = ([i for i, meaning in enumerate(meanings) if meaning == name] for name in _OF_A_STEP)
        if "job" not in meanings or not machines:
            continue
        groups = [times, *(group for group in others if len(group) == len(machines))]
        if not len(machines) == len(times) > 1 or any(len(_units(titles, group)) > 1 for group in groups):
            break
        if any(_OTHER.search(header[i][:200]) for i in machines):
            return _with_alternative_times(grid, at, machines, times)
        if len({titles[i].strip(" _.").casefold() for i in machines}) > 1:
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


def _with_alternative_times(grid: Grid, at: int, machines: Sequence[int], times: Sequence[int]) -> Grid:
    """A second `Time`, after an alternative machine, is that machine's."""
    number, header = grid.lines[at]
    own = [t for m, t in zip(machines, times, strict=True) if t == m + 1 and _OTHER.search(cell_at(header, m)[:200])]
    titles = [f"Alternative {cell}" if i in own and header.count(cell) > 1 else cell for i, cell in enumerate(header)]
    return replace(grid, lines=[*grid.lines[:at], (number, titles), *grid.lines[at + 1 :]])


def _by_group(upper: Sequence[str], lower: Sequence[str]) -> Sequence[str]:
    """`Machine sequence` and `Processing time`, each over the same steps, are a title for each of their columns."""
    steps = [at for at, title in enumerate(lower) if title and lower.count(title) == 2] if len(lower) < 200 else []
    names = [lower[at] for at in steps]
    if len(steps) < 4 or not (are_steps(names) or all(map(str.isdecimal, names))):
        return lower
    groups, half = spanning(upper, lower), len(steps) // 2
    both = [group[:200] for group in dict.fromkeys(groups[at] for at in steps)]
    times = [group for group in both if TIMES.search(words_of(group)) and not TURNS.search(words_of(group))]
    orders = [group for group in both if group not in times and ORDERS.search(words_of(group))]
    if names[:half] != names[half:] or (len(both), len(times), len(orders)) != (2, 1, 1):
        return lower
    titles = [cell_at(lower, at) or group for at, group in enumerate(groups)]
    return [("machine" if groups[at] in orders else groups[at]) if at in steps else t for at, t in enumerate(titles)]


def _spelt_out(header: Sequence[str]) -> Sequence[str]:
    """`M1, T1, M2, T2` are each step's machine and time, and no four machines."""
    short = "".join(found[1] for cell in filled(header) if (found := _SHORT.fullmatch(cell)))
    if not re.fullmatch(r"(?i)(m[tpd]){2,}", short):
        return header
    return [("machine" if cell[0] in "Mm" else "time") if _SHORT.fullmatch(cell) else cell for cell in header]


def _units(titles: list[str], columns: list[int]) -> set[str]:
    return {read_title(titles[index]).unit for index in columns} - {""}
