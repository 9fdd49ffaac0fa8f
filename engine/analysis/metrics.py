"""What a schedule achieves: throughput, work in progress and flow times."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.levels import peak
from engine.model import Instance, Result, Schedule
from engine.model.instance import ZERO

PartKey = tuple[str, int]
"""Job and copy."""


@dataclass(frozen=True)
class Metrics:
    """`throughput` is in pieces per time unit, and work in progress counts a lot as one part.

    `throughput` and `average_wip` are 0 for a schedule that takes no time.
    """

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


def pieces_of(instance: Instance) -> int:
    """In one part set."""
    return sum(job.quantity * job.lot for job in instance.jobs)


def counted_as(instance: Instance) -> tuple[str, str]:
    """What throughput counts, and what work in progress does."""
    return ("piece", "lot") if any(job.lot > 1 for job in instance.jobs) else ("part", "part")


def metrics_of(result: Result) -> Metrics:
    schedule = schedule_of(result)

    def per_cycle(amounts: Iterable[Fraction]) -> Fraction:
        return sum(amounts, ZERO) / schedule.value if schedule.value else ZERO

    stays = stays_of(schedule)
    flow_times = {part: exit - entry for part, (entry, exit) in stays.items()}
    return Metrics(
        throughput=per_cycle([Fraction(pieces_of(result.instance))]),
        average_wip=per_cycle(flow_times.values()),
        peak_wip=peak(stays.values(), schedule.value if result.variant.cyclic else ZERO),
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
