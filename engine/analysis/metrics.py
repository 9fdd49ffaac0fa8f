"""What a schedule achieves: throughput, work in progress and flow times."""

from collections.abc import Mapping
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


def cycles_for_demand(instance: Instance) -> Fraction:
    """How many part sets make every job's demand."""
    return max(Fraction(job.demand or 0, job.quantity * job.lot) for job in instance.jobs)


def finish_of(schedule: Schedule, cycles: int) -> Fraction:
    """When the last part of so many repetitions leaves."""
    return max(exit for _, exit in schedule.stays.values()) + (cycles - 1) * schedule.value


def counted_as(instance: Instance) -> tuple[str, str]:
    """What throughput counts, and what work in progress does."""
    return ("piece", "lot") if any(job.lot > 1 for job in instance.jobs) else ("part", "part")


def metrics_of(result: Result) -> Metrics:
    schedule = schedule_of(result)
    flow_times = {part: exit - entry for part, (entry, exit) in schedule.stays.items()}
    return Metrics(
        throughput=pieces_of(result.instance) / schedule.value if schedule.value else ZERO,
        average_wip=schedule.average_wip,
        peak_wip=peak_wip(result),
        flow_times=flow_times,
    )


def pieces_in_shop(result: Result) -> Fraction | None:
    """The average work in progress, with each lot counted as its pieces."""
    if not (result.schedule and result.value):
        return None
    lots, stays = {job.name: job.lot for job in result.instance.jobs}, result.schedule.stays
    return sum(lots[job] * (exit - entry) for (job, _), (entry, exit) in stays.items()) / result.value


def peak_wip(result: Result) -> int:
    schedule = schedule_of(result)
    return peak(schedule.stays.values(), schedule.value if result.variant.cyclic else ZERO)
