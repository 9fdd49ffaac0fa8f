"""A schedule unrolled over several cycles, as spans of time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from engine.analysis.metrics import schedule_of
from engine.graph import Kind, Network, Resource
from engine.model import Hold, Move, Result, Schedule, ScheduledOperation
from engine.model.problem import Problem


class Activity(StrEnum):
    PROCESSING = "Processing"
    SETUP = "Setup"
    BLOCKED = "Blocked"
    LOADED = "Loaded move"
    EMPTY = "Empty move"

    @staticmethod
    def of(resource: Resource) -> "tuple[Activity, Activity]":
        """What its work is called, and its gaps."""
        return (
            (Activity.LOADED, Activity.EMPTY) if resource.work == Kind.CARRY else (Activity.PROCESSING, Activity.SETUP)
        )


class Span(NamedTuple):
    """One activity of one repetition of the operation or move `of`."""

    activity: Activity
    resource: Resource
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
    schedule = schedule_of(result)
    period, once = schedule.value, [span for resource in resources_of(result) for span in spans_of(resource, schedule)]
    if not result.variant.cyclic or not period:
        return Unrolled(once, 1, period)
    spans = []
    for activity, resource, of, _, begin, end in once:
        first = math.floor(-end / period) + 1 if end > begin else math.ceil(-end / period)
        for repetition in range(max(first, 0) if start_up else first, math.ceil(cycles - begin / period)):
            shift = repetition * period
            spans.append(Span(activity, resource, of, repetition, begin + shift, end + shift))
    return Unrolled(spans, cycles, cycles * period)


def resources_of(result: Result) -> list[Resource]:
    return Network(Problem(result.instance, result.variant)).workers


def spans_of(resource: Resource, schedule: Schedule) -> Iterator[Span]:
    """What a resource does for repetition 0."""
    work, gap = Activity.of(resource)
    for row in resource.rows(schedule):
        assert not isinstance(row, Hold)
        if row.gap:
            yield Span(gap, resource, row, 0, row.start - row.gap, row.start)
        yield Span(work, resource, row, 0, row.start, row.end)
        if row.blocked:
            yield Span(Activity.BLOCKED, resource, row, 0, row.end, row.end + row.blocked)
