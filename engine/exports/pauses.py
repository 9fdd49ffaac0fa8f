"""Where a pause of the whole shop breaks a rule that counts real time: a `max_time`, no-wait, or a maximum lag."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from engine.analysis.metrics import counted_as, schedule_of
from engine.analysis.tasks import Lot, lot_numbers
from engine.exports.clock import Clock
from engine.exports.csv_text import PLAIN, CsvStyle, check_export
from engine.exports.moments import Moments, week_words
from engine.model import Result, ScheduledOperation
from engine.model.wording import counted, some_of

MOST_NAMED = 3
MAX_TIME, NO_WAIT, MAX_LAG = "a maximum time", "the no-wait rule", "a link's maximum lag"


class Breach(NamedTuple):
    """The pause at the time `pause` catches a lot at or after the step `row`. The rule allows `limit`."""

    rule: str
    pause: Fraction
    lot: Lot
    row: ScheduledOperation
    limit: Fraction | None = None


def clock_sentences(result: Result, cycles: int = 1, style: CsvStyle = PLAIN) -> list[str]:
    """What a reader of clock times must know: the working week, and then a warning for each rule that its pauses break.

    There is nothing to say of a clock that never stops.
    """
    clock = style.clock(result)
    if clock is None or not clock.pauses:
        return []
    check_export(result, cycles, style)
    cycles = cycles if result.variant.cyclic else 1
    found = breaches(result, cycles, clock)
    return [week_words(clock), *pause_warnings(result, found, lot_numbers(result, cycles) if found else {}, style)]


def breaches(result: Result, cycles: int, clock: Clock | None) -> list[Breach]:
    """Rule by rule, in time order."""
    if clock is None or not clock.pauses:
        return []
    finders = (_overstays, _waits, _lags)
    return [each for find in finders for each in sorted(find(result, cycles, clock), key=lambda each: each.pause)]


def pause_warnings(result: Result, found: Sequence[Breach], numbers: Mapping[Lot, int], style: CsvStyle) -> list[str]:
    moments = Moments(style.clock(result), style.unit or result.instance.time_unit)
    noun, warnings = counted_as(result.instance)[1], []

    def case(breach: Breach) -> str:
        row, limit = breach.row, "" if breach.limit is None else f" (at most {moments.length(breach.limit)})"
        stop, again = moments.dated(breach.pause, breach.pause - 1), moments.dated(breach.pause)
        return f"{row.job} no. {numbers[breach.lot]}, step {row.step} on {row.machine}{limit}, {stop} to {again}"

    for rule, group in groupby(found, lambda breach: breach.rule):
        listed = list(group)
        named = [*map(case, listed[:MOST_NAMED]), *[""] * (len(listed) - MOST_NAMED)]
        warnings.append(
            f"A pause breaks {rule} in {counted(len(listed), 'case')}: {some_of(named, '; ', MOST_NAMED)}. "
            f"Finish these {noun}s before the shop stops, hold them back, or work round the clock."
        )
    return warnings


def _overstays(result: Result, cycles: int, clock: Clock) -> Iterator[Breach]:
    """A part that is due to leave at the close stays overnight if it needs the robot, or goes to another such step."""
    schedule, variant = schedule_of(result), result.variant
    limits = {
        (job.name, at): step.max_time for job in result.instance.jobs for at, step in enumerate(job.operations, 1)
    }
    stored = {hold.key for hold in schedule.holds if hold.purpose == "waits"}
    for row in schedule.operations if variant.blocking else ():
        if (limit := limits[row.job, row.step]) is None:
            continue
        onward = limits.get((row.job, row.step + 1)) is not None and (row.job, row.copy, row.step + 1) not in stored
        spare = limit - (row.leave - row.start)
        for repetition in range(cycles):
            start, leave = (time + repetition * schedule.value for time in (row.start, row.leave))
            if clock.paused(start, leave, not (variant.robot or onward)) > spare:
                yield Breach(MAX_TIME, clock.next_pause(start), (row.job, row.copy, repetition), row, limit)


def _waits(result: Result, cycles: int, clock: Clock) -> Iterator[Breach]:
    """Every part that is on its way when the shop stops."""
    schedule = schedule_of(result)
    routes = (
        groupby(schedule.operations, lambda row: (row.job, row.copy)) if result.variant.buffers == "no-wait" else ()
    )
    for part, rows in routes:
        route = list(rows)
        for repetition in range(cycles) if len(route) > 1 or result.variant.robot else ():
            later = repetition * schedule.value
            entry, exit = (time + later for time in schedule.stays[part])
            if clock.paused(entry, exit):
                pause = clock.next_pause(entry)
                row = next((row for row in reversed(route) if row.arrive + later < pause), route[0])
                yield Breach(NO_WAIT, pause, (*part, repetition), row)


def _lags(result: Result, cycles: int, clock: Clock) -> Iterator[Breach]:
    """A link with a negative lag lets its source start at most so long after its target."""
    schedule = schedule_of(result)
    rows = {(row.job, row.step): row for row in schedule.operations if row.copy == 1}
    for link in (link for link in result.instance.links if link.lag < 0):
        first, second = rows[link.target], rows[link.source]
        for repetition in range(max(link.height, 0), cycles + min(link.height, 0)):
            begin = first.start + repetition * schedule.value
            end = second.start + (repetition - link.height) * schedule.value
            if end - begin + clock.paused(begin, end, ends_then=False) > -link.lag:
                yield Breach(MAX_LAG, clock.next_pause(begin), (first.job, 1, repetition), first, -link.lag)
