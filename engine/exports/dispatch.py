"""Dispatch lists: what each machine, each member of a pool and the robot do, in time order."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import median
from typing import NamedTuple

from engine.analysis.metrics import counted_as, finish_of, pieces_of, schedule_of
from engine.analysis.tasks import Remark, Station, Task, lot_numbers, task_lists
from engine.exports.clock import Clock
from engine.exports.csv_text import PLAIN, CsvStyle, check_export, table_csv
from engine.exports.dispatch_periods import Window
from engine.exports.dispatch_rows import Entry, Wording
from engine.exports.moments import Moments, day_words, week_words
from engine.exports.pauses import breaches, pause_warnings
from engine.exports.tables import Cell, Table
from engine.model import Move, Result, ScheduledOperation
from engine.model.instance import ZERO
from engine.model.shifts import HOUR
from engine.model.wording import counted, number, some_of


class DispatchList(NamedTuple):
    title: str
    station: Station
    entries: list[Entry]


@dataclass(frozen=True)
class Dispatch:
    """The lists for the time from `begin` to `finish`, with what all who read them must know."""

    result: Result
    begin: Fraction
    finish: Fraction
    moments: Moments
    lists: list[DispatchList]
    notes: list[str]
    warnings: list[str]
    pause_breaks_a_rule: bool

    @property
    def period(self) -> str:
        if (clock := self.moments.clock) is None:
            return f"Time 0 to {self.moments.length(self.finish)}"
        days = (day_words(moment) for moment in (clock.at(self.begin), clock.at(self.finish, self.begin)))
        return " to ".join(dict.fromkeys(days))

    def table(self) -> Table:
        """All lists, one after another."""
        clock = self.moments.clock
        rows: list[Sequence[Cell]] = [
            (title, station.kind, str(entry.task), *map(_or_none, entry[1:]), *(_stamps(entry, clock) if clock else ()))
            for title, station, entries in self.lists
            for entry in entries
        ]
        return Table("Dispatch", ("list", "kind", *Entry._fields, *(("start_at", "end_at") if clock else ())), rows)

    def csv(self, style: CsvStyle) -> str:
        table = self.table()
        return table_csv(table.header, table.rows, style)


def dispatch_csv(result: Result, cycles: int = 1, style: CsvStyle = PLAIN) -> str:
    """The lists of all machines, members of pools and the robot, for an empty shop that runs `cycles` cycles."""
    return dispatch_of(result, cycles, style).csv(style)


def dispatch_of(result: Result, cycles: int = 1, style: CsvStyle = PLAIN, window: Window | None = None) -> Dispatch:
    """All work of the `cycles`, or what lies in a `window`, which needs a clock."""
    check_export(result, cycles, style)
    schedule, clock, cycles = schedule_of(result), style.clock(result), cycles if result.variant.cyclic else 1
    tasks, numbers, found = task_lists(result, cycles), lot_numbers(result, cycles), breaches(result, cycles, clock)
    moments = Moments(clock, style.unit or result.instance.time_unit, _is_brisk(result, clock))
    wording = Wording(result, numbers, moments, found)
    if window and clock:
        inside = {
            each: [task for task in listed if window.holds(task.start, task.end)] for each, listed in tasks.items()
        }
        tasks = {each: listed for each, listed in inside.items() if listed}
        found = [breach for breach in found if window.begin <= breach.pause <= window.end]
        begin, finish, run = window.begin, window.end, window.in_words(result, clock)
    else:
        begin, finish = ZERO, finish_of(schedule, cycles)
        run = _run_words(result, cycles, moments, finish)
    lists = [DispatchList(wording.name(each), each, wording.entries(each, listed)) for each, listed in tasks.items()]
    notes = [run, week_words(clock) if clock else _time_words(moments.unit)]
    warnings = [*pause_warnings(result, found, numbers, style), *_late_starts(result, tasks, wording)]
    return Dispatch(result, begin, finish, moments, lists, notes, warnings, bool(found))


def _or_none(cell: Cell) -> Cell:
    return None if isinstance(cell, str) and not cell else cell


def _stamps(entry: Entry, clock: Clock) -> tuple[Cell, Cell]:
    return clock.at(entry.start), clock.at(entry.end, entry.start)


def _is_brisk(result: Result, clock: Clock | None) -> bool:
    """Whether minutes are too coarse: most work is shorter than one, or parts cannot wait and seconds count."""
    if clock is None:
        return False
    schedule, rigid = schedule_of(result), result.variant.robot or not result.variant.buffered
    rows: list[ScheduledOperation | Move] = [*schedule.operations, *schedule.moves]
    seconds = [float((row.end - row.start) * clock.seconds_per_unit) for row in rows]
    return median(seconds) < 60 or (rigid and any(each < 300 and each % 60 for each in seconds))


def _run_words(result: Result, cycles: int, moments: Moments, finish: Fraction) -> str:
    schedule, (piece, part) = schedule_of(result), counted_as(result.instance)
    made = counted(cycles * pieces_of(result.instance), piece)
    made += f" in {counted(cycles * len(schedule.stays), part)}" if part != piece else ""
    made += f" ({counted(cycles, 'cycle')})" if result.variant.cyclic else ""
    last = max(entry for entry, _ in schedule.stays.values()) + (cycles - 1) * schedule.value
    pace, clock = cycles * schedule.value, moments.clock
    running = f"{number(pace * clock.seconds_per_unit / HOUR)} working hours" if clock else moments.length(pace)
    return (
        f"The shop starts empty, makes {made}, and runs empty again. The last {part} enters {moments.dated(last)}, "
        f"and all is finished {moments.dated(finish, ZERO)}."
    ) + f" A shop that stays full makes as much every {running}." * (finish > pace)


def _time_words(unit: str) -> str:
    return f"Times are working time{f' in {unit}' if unit else ''}, counted from the start."


def _late_starts(result: Result, tasks: Mapping[Station, list[Task]], wording: Wording) -> Iterator[str]:
    """A changeover that needs its part cannot move to the time of a part that is not made."""
    early = [
        f"{wording.name(station)}, {wording.moments.dated(task.start)}"
        for station, listed in tasks.items()
        for task in listed
        if station.kind == "machine" and task.remark in (Remark.UNLOADED, Remark.ON_THE_WAY)
    ]
    if early and result.variant.setups == "non-anticipatory":
        yield (
            "While the shop fills or empties, these changeovers have time only before their part arrives: "
            f"{some_of(early, '; ', 3)}. If they need the part, the work after them starts late."
        )
