"""How far the cycles of a schedule overlap (Groenemeyer 2012, section 3.1)."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.metrics import schedule_of
from engine.model import Result, StepKey


@dataclass(frozen=True)
class OrderFacts:
    """The actual heights are the least that the schedule keeps: for the shop, for each job and for each machine.

    An `overlapping` operation, as (job, copy, step), holds its machine from one cycle into the next. Cycles are
    counted from time 0, when the first part enters the shop.
    """

    shop_height: int
    job_heights: Mapping[str, int]
    machine_heights: Mapping[str, int]
    overlapping: tuple[StepKey, ...]


def order_facts(result: Result) -> OrderFacts:
    """Raises `ValueError` for a result without a schedule. Under makespan all heights are 1."""
    schedule = schedule_of(result)
    cycle = schedule.value

    def height(spans: Iterable[tuple[Fraction, Fraction]]) -> int:
        times = [time for span in spans for time in span]
        return max(1, math.ceil((max(times) - min(times)) / cycle)) if times and cycle else 1

    stays = schedule.stays
    jobs = {job.name: 1 for job in result.instance.jobs}
    for (job, _), stay in stays.items():
        jobs[job] = max(jobs[job], height([stay]))
    held: dict[str, list[tuple[Fraction, Fraction]]] = {machine: [] for machine in result.instance.machines}
    for use in schedule.operations:
        held[use.machine].append((use.arrive, use.leave))
    overlapping = (use.key for use in schedule.operations if cycle and (use.arrive // cycle + 1) * cycle < use.leave)
    machines = {machine: height(spans) for machine, spans in held.items()}
    return OrderFacts(height(stays.values()), jobs, machines, tuple(overlapping))
