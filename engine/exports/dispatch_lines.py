"""A dispatch list as it is read at the machine, on screen and on paper."""

from itertools import groupby
from typing import NamedTuple

from engine.analysis.metrics import counted_as
from engine.analysis.tasks import Action, Remark
from engine.exports.dispatch import Dispatch, DispatchList
from engine.exports.dispatch_rows import Entry
from engine.exports.moments import date_words, day_words

BEFORE = "Before the start"


class Line(NamedTuple):
    """`day` is empty in a list without clock times. The `cells` go by their headings."""

    day: str
    entry: Entry
    cells: dict[str, str]


def lines_of(dispatch: Dispatch, listed: DispatchList) -> tuple[list[str], list[Line]]:
    """The headings and the lines. A column that would be empty is left out."""
    numbered = "Lot no." if counted_as(dispatch.result.instance)[1] == "lot" else "Piece no."
    cells = [_cells(dispatch, listed, entry, numbered) for entry in listed.entries]
    headings = [heading for heading in cells[0] if any(row[heading] for row in cells)]
    rows = zip(listed.entries, cells, strict=True)
    return headings, [Line(_day(dispatch, entry), entry, row) for entry, row in rows]


def screen_rows(dispatch: Dispatch, listed: DispatchList) -> tuple[list[str], list[list[str]]]:
    """The headings and the rows of a plain table. Every row names its weekday, so only a day's first has the date."""
    headings, lines = lines_of(dispatch, listed)
    rows = [[line.cells[each] for each in headings] for line in lines]
    if (clock := dispatch.moments.clock) is None:
        return headings, rows
    dates = (
        "" if at else "Before" if day == BEFORE else date_words(clock.day_of(line.entry.start))
        for day, group in groupby(lines, lambda line: line.day)
        for at, line in enumerate(group)
    )
    return ["Date", *headings], [[date, *row] for date, row in zip(dates, rows, strict=True)]


def _day(dispatch: Dispatch, entry: Entry) -> str:
    if (clock := dispatch.moments.clock) is None:
        return ""
    return BEFORE if entry.start < 0 or _is_untimed(entry) else day_words(clock.day_of(entry.start))


def _is_untimed(entry: Entry) -> bool:
    return entry.note == Remark.BEFOREHAND


def _cells(dispatch: Dispatch, listed: DispatchList, entry: Entry, numbered: str) -> dict[str, str]:
    moments, kind = dispatch.moments, listed.station.kind
    is_work = entry.task == Action.WORK
    return {
        "From": "" if _is_untimed(entry) else moments.short(entry.start),
        "To": moments.short(entry.end) if _is_untimed(entry) else moments.until(entry.end, entry.start),
        "Machine": entry.machine if kind == "pool" else "",
        "Task": _task_words(entry),
        "Product": entry.job,
        "Step": str(entry.step) if entry.step and kind != "robot" else "",
        "Pieces": f"{entry.pieces:,}" if entry.pieces else "",
        numbered: entry.lot_numbers,
        "Comes from": entry.comes_from or ("new" if is_work else ""),
        "Goes to": entry.goes_to or ("finished" if is_work else ""),
        "With" if kind == "pool" else "By": entry.by,
        "Note": entry.note,
    }


def _task_words(entry: Entry) -> str:
    if entry.task == Action.CHANGEOVER:
        return f"Change from {entry.changed_from} to" if entry.changed_from else "Set up for"
    return {Action.WORK: "Run", Action.MOVE: "Move", Action.EMPTY_TRIP: "Go empty", Action.CARRY: "Stay with"}[
        entry.task
    ]
