"""What a schedule means for one period of demand. Times are in the shop's unit."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from engine.analysis.metrics import cycles_for_demand, schedule_of
from engine.analysis.shares import shares_of
from engine.graph import Resource
from engine.model import Job, Result
from engine.model.instance import ZERO


class Budget(NamedTuple):
    """How each unit or member of a resource spends the period, on average."""

    resource: Resource
    work: Fraction
    changeovers: Fraction
    held_up: Fraction
    spare: Fraction


@dataclass(frozen=True)
class Outcome:
    """The shop runs as many cycles as its demand needs, and then rests. Some job of `result` has a demand."""

    result: Result
    available: Fraction

    @property
    def cycle(self) -> Fraction:
        return schedule_of(self.result).value

    @cached_property
    def cycles(self) -> Fraction:
        """In a period."""
        return cycles_for_demand(self.result.instance)

    @property
    def needed(self) -> Fraction:
        """The working time that those cycles take."""
        return self.cycles * self.cycle

    @property
    def meets_demand(self) -> bool:
        return self.needed <= self.available

    def made(self, job: Job) -> Fraction:
        return self.cycles * job.quantity * job.lot

    @cached_property
    def budgets(self) -> list[Budget]:
        """Of machines, the robot and pools, the one with the least to spare first."""
        found = []
        for each in shares_of(self.result):
            if each.kind not in ("store", "cap"):
                used = [share * self.needed for share in (each.busy, each.setup, each.blocked + each.waiting)]
                found.append(Budget(each.resource, used[0], used[1], used[2], self.available - sum(used)))
        return sorted(found, key=lambda budget: budget.spare)

    @cached_property
    def flow_times(self) -> dict[str, Fraction]:
        """The mean of each job's parts."""
        quantities = {job.name: job.quantity for job in self.result.instance.jobs}
        times = dict.fromkeys(quantities, ZERO)
        for (job, _), (entry, exit) in schedule_of(self.result).stays.items():
            times[job] += (exit - entry) / quantities[job]
        return times
