"""How much of a schedule is drawn: what was asked for, or as much of it as a browser draws quickly."""

import math
from dataclasses import dataclass

from engine.analysis.cycles import Span, unroll
from engine.analysis.metrics import schedule_of
from engine.model import InputError, Result
from engine.model.limits import MAX_CYCLES_DRAWN
from engine.model.wording import counted, duration

MOST_BARS = 6000


@dataclass(frozen=True)
class Window:
    """The spans that reach into the time from 0 to `end`. `note` says what was left out, if anything."""

    spans: list[Span]
    end: float
    note: str = ""


def window_of(result: Result, cycles: int, start_up: bool = False, until: float | None = None) -> Window:
    """`until` is a time to end at, in place of a number of `cycles`."""
    period = float(schedule_of(result).value)
    if not result.variant.cyclic or not period:
        cycles = 1
    elif until:
        cycles = math.ceil(until / period - 1e-9) or 1
    elif cycles < 1:
        raise InputError(f"cycles is {cycles}; it must be at least 1")
    drawn = min(cycles, most_cycles(result))
    spans, end = unroll(result, drawn, start_up).spans, drawn * period
    if until and until < end:
        spans, end = [span for span in spans if span.begin < until], until
    if drawn == 1 and len(spans) > MOST_BARS:
        spans = sorted(spans, key=lambda span: float(span.begin))
        spans, end = spans[:MOST_BARS], max(float(spans[MOST_BARS].begin), 0)
        last = duration(end, result.instance.time_unit)
        return Window(spans, end, f"Drawn: up to time {last}. More bars would be slow.")
    if drawn < cycles:
        return Window(spans, end, f"Drawn: {drawn} of {counted(cycles, 'cycle')}. More bars would be slow.")
    return Window(spans, end)


def most_cycles(result: Result) -> int:
    """How many cycles of this schedule are drawn at most."""
    schedule = schedule_of(result)
    bars = sum(1 + bool(row.gap) + bool(row.blocked) for rows in (schedule.operations, schedule.moves) for row in rows)
    return max(1, min(MOST_BARS // bars, MAX_CYCLES_DRAWN))
