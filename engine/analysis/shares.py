"""How each resource spends the cycle."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.cycles import Activity, resources_of, spans_of
from engine.analysis.metrics import schedule_of
from engine.graph import Resource
from engine.model import Result


@dataclass(frozen=True)
class Shares:
    """Shares of the cycle, which add up to 1. `setup` is the gaps, which for the robot are empty travel."""

    resource: Resource
    busy: Fraction
    blocked: Fraction
    setup: Fraction

    @property
    def idle(self) -> Fraction:
        return 1 - self.busy - self.blocked - self.setup


def shares_of(result: Result) -> list[Shares]:
    schedule, found = schedule_of(result), []
    for resource in resources_of(result):
        share = defaultdict[Activity, Fraction](Fraction)
        for span in spans_of(resource, schedule) if schedule.value else ():
            share[span.activity] += (span.end - span.begin) / (schedule.value * resource.capacity)
        work, gap = Activity.of(resource)
        found.append(Shares(resource, share[work], share[Activity.BLOCKED], share[gap]))
    return found
