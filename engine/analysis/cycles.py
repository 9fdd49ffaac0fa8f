"""A schedule unrolled over several cycles, as spans of time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from engine.analysis.metrics import schedule_of
from engine.model import Move, Result, ScheduledOperation


class Activity(StrEnum):
    PROCESSING = "Processing"
    SETUP = "Setup"
    BLOCKED = "Blocked"
    LOADED = "Loaded move"
    EMPTY = "Empty move"


class Span(NamedTuple):
    """One activity of one repetition of the operation or move `of`."""

    activity: Activity
    of: ScheduledOperation | Move
    repetition: int
    begin: Fraction
    end: Fraction


@dataclass(frozen=True)
class Unrolled:
    """Every span that reaches into the time from 0 to `horizon`."""

    spans: list[Span]
    cycles: int
    horizon: Fraction

    @property
    def repetitions(self) -> list[int]:
        return sorted({span.repetition for span in self.spans})


def unroll(result: Result, cycles: int, start_up: bool = False) -> Unrolled:
    """In the steady state, repetitions before 0 are still in the shop at time 0. A start-up leaves them out."""
    period = schedule_of(result).value
    if not result.variant.cyclic or not period:
        return Unrolled(list(_first_spans(result)), 1, period)
    spans = []
    for activity, of, _, begin, end in _first_spans(result):
        first = math.floor(-end / period) + 1 if end > begin else math.ceil(-end / period)
        for repetition in range(max(first, 0) if start_up else first, math.ceil(cycles - begin / period)):
            shift = repetition * period
            spans.append(Span(activity, of, repetition, begin + shift, end + shift))
    return Unrolled(spans, cycles, cycles * period)


def _first_spans(result: Result) -> Iterator[Span]:
    schedule = schedule_of(result)
    for use in schedule.operations:
        if use.setup:
            ready = use.arrive if result.variant.setups == "anticipatory" else use.start
            yield Span(Activity.SETUP, use, 0, ready - use.setup, ready)
        yield Span(Activity.PROCESSING, use, 0, use.start, use.end)
        if use.blocked:
            yield Span(Activity.BLOCKED, use, 0, use.end, use.leave)
    for move in schedule.moves:
        if move.approach:
            yield Span(Activity.EMPTY, move, 0, move.start - move.approach, move.start)
        yield Span(Activity.LOADED, move, 0, move.start, move.end)
