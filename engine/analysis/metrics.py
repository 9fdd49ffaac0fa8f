"""What a schedule achieves: throughput, work in progress and flow times."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from engine.model import Result, Schedule
from engine.model.instance import ZERO

PartKey = tuple[str, int]
"""Job and copy."""


@dataclass(frozen=True)
class Metrics:
    """`throughput` is in parts per time unit. It and `average_wip` are 0 for a schedule that takes no time."""

    throughput: Fraction
    average_wip: Fraction
    peak_wip: int
    flow_times: Mapping[PartKey, Fraction]

    @property
    def mean_flow_time(self) -> Fraction:
        return sum(self.flow_times.values(), ZERO) / len(self.flow_times)


def schedule_of(result: Result) -> Schedule:
    if result.schedule is None:
        raise ValueError("the result has no schedule")
    return result.schedule


def metrics_of(result: Result) -> Metrics:
    schedule = schedule_of(result)

    def per_cycle(amounts: Iterable[Fraction]) -> Fraction:
        return sum(amounts, ZERO) / schedule.value if schedule.value else ZERO

    stays = stays_of(schedule)
    flow_times = {part: exit - entry for part, (entry, exit) in stays.items()}
    return Metrics(
        throughput=per_cycle([Fraction(len(stays))]),
        average_wip=per_cycle(flow_times.values()),
        peak_wip=_peak(stays.values(), schedule.value if result.variant.cyclic else ZERO),
        flow_times=flow_times,
    )


def stays_of(schedule: Schedule) -> dict[PartKey, tuple[Fraction, Fraction]]:
    """When repetition 0 of each part enters the shop, and when it has left."""
    spans = [((use.job, use.copy), use.arrive, use.leave) for use in schedule.operations]
    spans += [((move.job, move.copy), move.start, move.end) for move in schedule.moves]
    stays: dict[PartKey, tuple[Fraction, Fraction]] = {}
    for part, begin, end in spans:
        first, last = stays.get(part, (begin, end))
        stays[part] = min(first, begin), max(last, end)
    return stays


def _peak(stays: Iterable[tuple[Fraction, Fraction]], cycle: Fraction) -> int:
    """The most parts at once, if each stay repeats every `cycle` (or never, for 0). One leaving makes room at once."""
    at_start = 0
    changes: Counter[Fraction] = Counter()
    for begin, end in stays:
        if cycle:
            at_start += math.floor(end / cycle) - math.floor(begin / cycle)
            begin, end = begin % cycle, end % cycle
        changes[begin] += 1
        changes[end] -= 1
    return at_start + max(accumulate(changes[time] for time in sorted(changes)))
