"""How much of a schedule is drawn, and how finely: at least one whole cycle, in no more bars than draw quickly."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.analysis.cycles import spans_of, unroll
from engine.analysis.metrics import schedule_of
from engine.charts.gantt_runs import Bar, in_mixes, in_runs
from engine.charts.gantt_view import GanttView, Rows
from engine.graph import Resource
from engine.model import InputError, Result
from engine.model.limits import MAX_CYCLES_DRAWN
from engine.model.wording import counted

MOST_SINGLE = 800
"""Of more bars than this, runs of equal parts are drawn as one."""
MOST_BARS = 6000
MOST_UNROLLED = 40_000
"""Bars of all cycles together, before they are joined."""
PIXELS = 1200
"""About how wide the time axis is on a laptop."""
SINGLE_PIXELS = 4
"""A part this wide has its own bar in a chart that is zoomed in."""


@dataclass(frozen=True)
class Window:
    """The bars from `begin` to `end`, cut there. `pixel` is the time that one covers. `note` says what was left out."""

    bars: list[Bar]
    begin: float
    end: float
    pixel: float
    cycles: int
    start_up: bool
    note: str = ""


def window_of(result: Result, rows: Rows, view: GanttView) -> Window:
    period = float(schedule_of(result).value) if result.variant.cyclic else 0
    if not view.start_up and period and _at_once(result, rows.with_bars) > MOST_BARS / 2:
        window = window_of(result, rows, replace(view, start_up=True))
        return _noted(window, "Drawn: the start-up, as so many parts at once would be slow.")
    if not period:
        asked = 1
    elif view.until:
        asked = math.ceil(view.until / period - 1e-9) or 1
    elif (asked := view.cycles) < 1:
        raise InputError(f"cycles is {asked}; it must be at least 1")
    cycles = min(asked, cycles_in_reach(result), asked if view.until else MAX_CYCLES_DRAWN)
    window = _in_runs(result, rows, view, cycles)
    if len(window.bars) > MOST_BARS and cycles > 1 and not view.until:
        window = _in_runs(result, rows, view, max(1, cycles * MOST_BARS // len(window.bars)))
    if len(window.bars) > MOST_BARS:
        window = _in_mixes(window)
    cut = f"Drawn: {window.cycles} of {counted(asked, 'cycle')}. More bars would be slow."
    return _noted(window, cut) if window.cycles < asked else window


def shared_end(results: Sequence[Result], cycles: int) -> float:
    """Of one time axis for all: so many of the longest cycle, or as many of them as every chart can fill."""
    longest = max(float(schedule_of(result).value) for result in results)
    if not longest or not all(result.variant.cyclic for result in results):
        return longest
    reach = min(cycles_in_reach(result) * float(result.value) for result in results if result.value)
    return longest * max(1, min(cycles, int(reach / longest)))


def cycles_in_reach(result: Result) -> int:
    """How many cycles of this schedule a Gantt chart unrolls at most. Two cover a cycle that is a little longer."""
    return max(2, MOST_UNROLLED // _bars_in_a_cycle(result))


def is_crowded(result: Result, cycles: int) -> bool:
    """Whether parts may share a bar."""
    return cycles * _bars_in_a_cycle(result) > MOST_SINGLE


def most_cycles(result: Result) -> int:
    """How many cycles of this schedule can be drawn part by part."""
    return max(1, min(MOST_BARS // _bars_in_a_cycle(result), MAX_CYCLES_DRAWN))


def _bars_in_a_cycle(result: Result) -> int:
    schedule = schedule_of(result)
    bars = sum(1 + bool(row.gap) + bool(row.blocked) for rows in (schedule.operations, schedule.moves) for row in rows)
    return bars + len(schedule.holds)


def _in_runs(result: Result, rows: Rows, view: GanttView, cycles: int) -> Window:
    unrolled = unroll(result, cycles, view.start_up, rows.with_bars)
    begin, end, bars = view.since or 0, min(float(unrolled.horizon), view.until or math.inf), []
    for span in unrolled.spans:
        first, last = float(span.begin), float(span.end)
        is_within = (first < end or end != view.until) and (last > begin or not begin)
        if is_within and (row := rows.row(span)) is not None:
            bars.append(Bar(span, row, min(max(first, begin), end), max(min(last, end), begin)))
    pixel = ((view.until or end) - begin) / (PIXELS * view.width)
    if len(bars) > MOST_SINGLE:
        bars = in_runs(bars, pixel, math.inf if view.since is None else SINGLE_PIXELS * pixel, view.critical)
    return Window(bars, begin, end, pixel, cycles, view.start_up)


def _in_mixes(window: Window) -> Window:
    """As finely as the number of bars allows. A row has at least one."""
    grain, most = 2 * window.pixel, max(MOST_BARS, len({bar.row for bar in window.bars}))
    while len(bars := in_mixes(window.bars, grain)) > most and grain < window.end - window.begin:
        grain *= 2
    note = "Stripes are the shares of many short bars."
    return _noted(replace(window, bars=bars), note) if any(bar.is_mix for bar in bars) else window


def _noted(window: Window, note: str) -> Window:
    return replace(window, note=f"{note} {window.note}".strip())


def _at_once(result: Result, resources: Sequence[Resource]) -> int:
    """The bars that run through a whole cycle."""
    schedule = schedule_of(result)
    spans = (span for resource in resources if resource.capacity != 1 for span in spans_of(resource, schedule))
    return sum((span.end - span.begin) // schedule.value for span in spans)
