"""A schedule unrolled over several cycles, as spans of time."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from engine.analysis.metrics import schedule_of
from engine.graph import Kind, Network, Resource
from engine.graph.holders import Holder
from engine.model import Hold, Move, Result, Rotation, Schedule, ScheduledOperation
from engine.model.problem import Problem


class Activity(StrEnum):
    """A pool's member is `PROCESSING` or in `SETUP` as its machine is. A part is `WAITING` for one on its machine."""

    PROCESSING = "Processing"
    SETUP = "Setup"
    BLOCKED = "Blocked"
    LOADED = "Loaded move"
    EMPTY = "Empty move"
    WAITING = "Waiting to start"
    STORED = "In a store"
    CARRYING = "Carrying"


OF_PURPOSE = {
    "runs": Activity.PROCESSING,
    "sets_up": Activity.SETUP,
    "waits": Activity.STORED,
    "carries": Activity.CARRYING,
}


class Span(NamedTuple):
    """One activity of one repetition of the operation, move or hold `of`."""

    activity: Activity
    resource: Resource
    of: ScheduledOperation | Move | Hold
    repetition: int
    begin: Fraction
    end: Fraction

    @property
    def turns(self) -> Rotation:
        """Of the resource's units, places or members."""
        if isinstance(self.of, ScheduledOperation):
            return self.of.unit
        return (self.of.member if isinstance(self.of, Hold) else None) or Rotation()


@dataclass(frozen=True)
class Unrolled:
    """Every span that reaches into the time from 0 to `horizon`."""

    spans: list[Span]
    cycles: int
    horizon: Fraction

    @property
    def repetitions(self) -> list[int]:
        return sorted({span.repetition for span in self.spans})


def unroll(
    result: Result, cycles: int, start_up: bool = False, resources: Sequence[Resource] | None = None
) -> Unrolled:
    """In the steady state, repetitions before 0 are still in the shop at time 0. A start-up leaves them out."""
    schedule, resources = schedule_of(result), resources_of(result) if resources is None else resources
    period, once = schedule.value, [span for resource in resources for span in spans_of(resource, schedule)]
    if not result.variant.cyclic or not period:
        return Unrolled(once, 1, period)
    spans, shift_of = [], cache(period.__mul__)
    for activity, resource, of, _, begin, end in once:
        first = math.floor(-end / period) + 1 if end > begin else math.ceil(-end / period)
        for repetition in range(max(first, 0) if start_up else first, math.ceil(cycles - begin / period)):
            shift = shift_of(repetition)
            spans.append(Span(activity, resource, of, repetition, begin + shift, end + shift))
    return Unrolled(spans, cycles, cycles * period)


def resources_of(result: Result) -> list[Resource]:
    """The machines, the robot, and the stores, pools and cap that a part may need.

    A store without a limit is no resource of the graph. If a part waits in it, it comes last, with a capacity of 0.
    """
    network = Network(problem := Problem(result.instance, result.variant))
    entered = {hold.resource for hold in schedule_of(result).holds if hold.member is None}
    endless = [store.name for store in problem.stores if store.name in entered]
    return [
        *(resource for resource in network.resources if resource.capacity),
        *(Holder(problem, number, name, 0, Kind.STORE) for number, name in enumerate(endless, len(network.resources))),
    ]


def spans_of(resource: Resource, schedule: Schedule) -> Iterator[Span]:
    """What a resource does for repetition 0."""
    for row in _under_cap(resource, schedule) if resource.order == Kind.WIP else resource.rows(schedule):
        yield from (Span(activity, resource, row, 0, begin, end) for activity, begin, end in _stretches(row))


def _under_cap(cap: Resource, schedule: Schedule) -> list[Hold]:
    return [Hold(*part, 1, cap.name, "carries", *stay) for part, stay in schedule.stays.items()]


def _stretches(row: ScheduledOperation | Move | Hold) -> Iterator[tuple[Activity, Fraction, Fraction]]:
    if isinstance(row, Hold):
        yield OF_PURPOSE[row.purpose], row.start, row.end
    elif isinstance(row, Move):
        if row.approach:
            yield Activity.EMPTY, row.start - row.approach, row.start
        yield Activity.LOADED, row.start, row.end
    else:
        ready = row.arrive
        if row.setup:
            begin = row.start - row.setup if row.setup_start is None else row.setup_start
            if begin > ready:
                yield Activity.WAITING, ready, begin
            yield Activity.SETUP, begin, begin + row.setup
            ready = max(ready, begin + row.setup)
        if row.start > ready:
            yield Activity.WAITING, ready, row.start
        yield Activity.PROCESSING, row.start, row.end
        if row.blocked:
            yield Activity.BLOCKED, row.end, row.leave
