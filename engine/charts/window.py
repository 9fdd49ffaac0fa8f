"""How much of a schedule is drawn: what was asked for, or as much of it as a browser draws quickly."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.analysis.cycles import Span, spans_of, unroll
from engine.analysis.metrics import schedule_of
from engine.graph import Resource
from engine.model import InputError, Result
from engine.model.limits import MAX_CYCLES_DRAWN
from engine.model.wording import counted, duration

MOST_BARS = 6000


@dataclass(frozen=True)
class Window:
    """The spans that reach into the time from 0 to `end`. `note` says what was left out, if anything."""

    spans: list[Span]
    end: float
    cycles: int
    start_up: bool
    note: str = ""


def window_of(
    result: Result, resources: Sequence[Resource], cycles: int, start_up: bool = False, until: float | None = None
) -> Window:
    """Of the `resources` that get bars. `until` is a time to end at, in place of a number of `cycles`."""
    period = float(schedule_of(result).value)
    if not start_up and result.variant.cyclic and period and _at_once(result, resources) > MOST_BARS / 2:
        window = window_of(result, resources, cycles, True, until)
        return replace(
            window, note=f"Drawn: the start-up, as so many parts at once would be slow. {window.note}".strip()
        )
    if not result.variant.cyclic or not period:
        cycles = 1
    elif until:
        cycles = math.ceil(until / period - 1e-9) or 1
    elif cycles < 1:
        raise InputError(f"cycles is {cycles}; it must be at least 1")
    drawn = min(cycles, most_cycles(result))
    spans, end = unroll(result, drawn, start_up, resources).spans, drawn * period
    if until and until < end:
        spans, end = [span for span in spans if span.begin < until], until
    if drawn == 1 and len(spans) > MOST_BARS:
        spans = sorted(spans, key=lambda span: float(span.begin))
        spans, end = spans[:MOST_BARS], max(float(spans[MOST_BARS].begin), 0)
        last = duration(end, result.instance.time_unit)
        return Window(spans, end, drawn, start_up, f"Drawn: up to time {last}. More bars would be slow.")
    if drawn < cycles:
        note = f"Drawn: {drawn} of {counted(cycles, 'cycle')}. More bars would be slow."
        return Window(spans, end, drawn, start_up, note)
    return Window(spans, end, drawn, start_up)


def most_cycles(result: Result) -> int:
    """How many cycles of this schedule are drawn at most."""
    schedule = schedule_of(result)
    bars = sum(1 + bool(row.gap) + bool(row.blocked) for rows in (schedule.operations, schedule.moves) for row in rows)
    return max(1, min(MOST_BARS // (bars + len(schedule.holds)), MAX_CYCLES_DRAWN))


def _at_once(result: Result, resources: Sequence[Resource]) -> int:
    """The bars that run through a whole cycle."""
    schedule = schedule_of(result)
    spans = (span for resource in resources if resource.capacity != 1 for span in spans_of(resource, schedule))
    return sum((span.end - span.begin) // schedule.value for span in spans)
