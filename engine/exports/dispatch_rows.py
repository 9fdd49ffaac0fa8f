"""The rows of a dispatch list: tasks in words, with a run of equal parts as one row."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple

from engine.analysis.tasks import Action, Lot, Remark, Station, Task
from engine.exports.moments import Moments
from engine.exports.pauses import Breach
from engine.model import Result
from engine.model.instance import ZERO
from engine.model.wording import numbered, some_of


class Entry(NamedTuple):
    """A row, with the names of its columns in a file. Its `lots` start one after another, `every` so long."""

    task: Action
    job: str
    step: int | None
    lot_numbers: str
    lots: int | None
    pieces: int | None
    start: Fraction
    end: Fraction
    every: Fraction | None
    machine: str
    changed_from: str
    comes_from: str
    goes_to: str
    by: str
    note: str


class Wording:
    """What the rows of all lists share."""

    def __init__(self, result: Result, numbers: Mapping[Lot, int], moments: Moments, found: Iterable[Breach]) -> None:
        self.jobs = {job.name: job for job in result.instance.jobs}
        self.numbers, self.moments, self.blocking = numbers, moments, result.variant.blocking
        self.broken = {(breach.lot, breach.row.step): breach.rule for breach in found}

    def name(self, station: Station) -> str:
        return numbered(station.name, station.unit, station.units)

    def entries(self, station: Station, tasks: Sequence[Task]) -> list[Entry]:
        return [self._entry(station, run) for _, equal in groupby(tasks, self._likeness) for run in self._runs(equal)]

    def _likeness(self, task: Task) -> object:
        """Tasks that agree in this may share a row. A day's work does not share one with the next day's."""
        if task.lot is None or (task.lot, task.step) in self.broken:
            return id(task)
        clock, ways = self.moments.clock, [[stop.name for stop in way] for way in (task.source, task.target)]
        what = task.action, task.job, task.step, task.machine, ways, task.end - task.start, _held(task)
        return what, clock and clock.day_of(task.start)

    def _runs(self, equal: Iterable[Task]) -> Iterator[list[Task]]:
        """Parts that follow back to back; or three or more single pieces at an even pace."""
        tasks, first = list(equal), 0
        steps = [after.start - before.start for before, after in pairwise(tasks)]
        while first < len(tasks):
            last, task = first, tasks[first]
            while last < len(steps) and steps[last] == steps[first]:
                last += 1
            paced = last > first + 1 and self.jobs[task.job].lot == 1
            if last > first and not paced and steps[first] != task.end - task.start + sum(_held(task)):
                last = first
            yield tasks[first : last + 1]
            first = last + 1

    def _entry(self, station: Station, run: Sequence[Task]) -> Entry:
        task, lots = run[0], [self.numbers[each.lot] for each in run if each.lot]
        others = (member for each in run for member in each.by if member != station)
        return Entry(
            *(task.action, task.job, task.step or None, numbers_in_words(lots)),
            lots=len(lots) or None,
            pieces=len(lots) * self.jobs[task.job].lot if lots else None,
            start=task.start,
            end=run[-1].end,
            every=run[1].start - task.start if len(run) > 1 else None,
            machine=self.name(task.machine) if task.machine else "",
            changed_from=self._former(task),
            comes_from=self._way([each.source for each in run]),
            goes_to=self._way([each.target for each in run]),
            by=", ".join(self._names(others)),
            note=" ".join(self._notes(station, run)),
        )

    def _names(self, stations: Iterable[Station]) -> list[str]:
        """Units or members that take turns in a run stand together: CNC 1 / CNC 2."""
        groups = groupby(sorted(set(stations)), lambda station: station.name)
        return [some_of([self.name(station) for station in group], " / ", 4) for _, group in groups]

    def _way(self, ways: Sequence[tuple[Station, ...]]) -> str:
        return " via ".join(name for stops in zip(*ways, strict=True) for name in self._names(stops))

    def _former(self, task: Task) -> str:
        if task.former is None:
            return ""
        job, step = task.former
        return f"{job} step {step}" if job == task.job else job

    def _notes(self, station: Station, run: Sequence[Task]) -> Iterator[str]:
        task, moments = run[0], self.moments
        if task.remark != Remark.NONE:
            yield task.remark
        if len(run) > 1 and (pace := run[1].start - task.start) > task.end - task.start:
            yield f"{moments.length(task.end - task.start)} each, one every {moments.length(pace)}."
        if task.action != Action.WORK:
            return
        before, after = _held(task) if station == task.machine else (ZERO, ZERO)
        if before:
            early = moments.length(before)
            yield f"Load each {early} before." if len(run) > 1 else f"Load at {moments.short(task.start - before)}."
        if after:
            late, until = moments.length(after), moments.until(task.end + after, task.start)
            yield f"Each stays {late} longer." if len(run) > 1 else f"Stays until {until}."
        if self.blocking and (limit := self.jobs[task.job].operations[task.step - 1].max_time) is not None:
            yield f"At most {moments.length(limit)} in all."
        if task.lot and (rule := self.broken.get((task.lot, task.step))):
            yield f"Warning: the next pause breaks {rule}."


def numbers_in_words(numbers: Sequence[int]) -> str:
    """1 to 5, 8; or for every other one: 1, 3 ... 9. No spreadsheet takes this for a date."""
    words, first = [], 0
    while first < len(numbers):
        last = min(first + 1, len(numbers) - 1)
        stride = numbers[last] - numbers[first]
        while last + 1 < len(numbers) and numbers[last + 1] - numbers[last] == stride:
            last += 1
        if stride == 1:
            words.append(f"{numbers[first]} to {numbers[last]}")
        elif last - first > 3:
            words.append(f"{numbers[first]}, {numbers[first + 1]} ... {numbers[last]}")
        else:
            last = first
            words.append(str(numbers[first]))
        first = last + 1
    return ", ".join(words)


def _held(task: Task) -> tuple[Fraction, Fraction]:
    """How long the part is on its machine before the work, and after it."""
    if task.arrive is None or task.leave is None:
        return ZERO, ZERO
    return task.start - task.arrive, task.leave - task.end
