"""Simulated annealing with the searches that each take one kind of shop, and are far quicker than `reinsert`."""

import math
from fractions import Fraction
from statistics import fmean
from typing import Protocol

from engine.graph import Network, Timing, time_plan
from engine.model import Plan
from engine.solvers.auto.cell.aligner import Aligner
from engine.solvers.auto.rigid.nester import Nester
from engine.solvers.auto.weave.weaver import Weaver
from engine.solvers.core.cooling import Cooling
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import RetireError, Run

STEP = 1_000_000
"""The work of one step: about 20 ms."""
FIRST_ROUND, GROWTH = 10_000, 4
"""The work of the first round for each event, and how many times longer each further round is."""
FAR_BEHIND = Fraction(21, 20)


class Walk(Protocol):
    """Values are in `unit`s to a tick. `heat` is the first and last temperature of a round, in mean processing times.

    It misses schedules whose cycle is not well above `reach` times the longest route.
    """

    unit: Fraction
    reach: Fraction
    heat: tuple[float, float]

    def take_over(self, timing: Timing) -> bool:
        """Go on from a schedule, unless it is one of those that it misses."""

    def anneal(self, temperature: float, work: int, least: int) -> int:
        """Returns the best value so far, and does so at once when that is `least`."""

    def best_plan(self) -> Plan: ...


def kind_for(network: Network) -> type[Weaver | Aligner | Nester] | None:
    return next((kind for kind in (Weaver, Aligner, Nester) if kind.takes(network)), None)


class Specialist:
    def __init__(self, run: Run, walk: Walk) -> None:
        self.run, self.walk = run, walk
        self.mean_time = fmean(use.least for use in run.network.operations) * float(walk.unit)
        self.cooling = Cooling(run, FIRST_ROUND * len(run.network.events), GROWTH)
        self.seen, self.offered = run.best, math.inf
        if not (self.seen and walk.take_over(self.seen)):
            plain = time_plan(run.network, serial_plan(run.network))
            if not (isinstance(plain, Timing) and walk.take_over(plain)):
                raise RetireError

    def advance(self) -> None:
        run, walk, work = self.run, self.walk, min(STEP, self.cooling.length // 8)
        value = walk.anneal(self.mean_time * self.cooling.between(*walk.heat), work, math.floor(run.bound * walk.unit))
        if value < self.offered and run.wants(value / walk.unit):
            self.offered = value
            run.offer(walk.best_plan())
        elif (best := run.best) and best is not self.seen and best.value * walk.unit * FAR_BEHIND < value:
            self.seen = best
            walk.take_over(best)
        self.cooling.spend(work)
