"""How each resource spends the cycle."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.cycles import Activity, resources_of, spans_of
from engine.analysis.metrics import schedule_of
from engine.graph import Kind, Resource
from engine.model import Result
from engine.model.instance import ZERO

KINDS = {Kind.MACHINE: "machine", Kind.ROBOT: "robot", Kind.STORE: "store", Kind.POOL: "pool", Kind.WIP: "cap"}
"""What a resource is called, by the kind of its order."""


@dataclass(frozen=True)
class Shares:
    """Shares of the time of all units, places or members together, which add up to 1.

    `setup` is the gaps, which for the robot are empty travel. A pool has none: setting up is its work. A store or the
    cap is `busy` as far as it is filled.
    """

    resource: Resource
    busy: Fraction
    blocked: Fraction
    setup: Fraction
    waiting: Fraction

    @property
    def idle(self) -> Fraction:
        return 1 - self.busy - self.blocked - self.setup - self.waiting

    @property
    def kind(self) -> str:
        return KINDS[self.resource.order]


def shares_of(result: Result) -> list[Shares]:
    """A store without a limit has no shares."""
    schedule, found = schedule_of(result), []
    for resource in (resource for resource in resources_of(result) if resource.capacity):
        share = defaultdict[Activity, Fraction](Fraction)
        for span in spans_of(resource, schedule) if schedule.value else ():
            share[span.activity] += (span.end - span.begin) / (schedule.value * resource.capacity)
        busy = share[Activity.PROCESSING] + share[Activity.LOADED] + share[Activity.STORED] + share[Activity.CARRYING]
        gaps = share[Activity.SETUP] + share[Activity.EMPTY]
        if resource.order == Kind.POOL:
            busy, gaps = busy + gaps, ZERO
        found.append(Shares(resource, busy, share[Activity.BLOCKED], gaps, share[Activity.WAITING]))
    return found


def shares_title(result: Result) -> str:
    if result.instance.pools or result.variant.stores_of(result.instance) or result.variant.max_wip:
        return "Use of the resources"
    return "Use of the machines"
