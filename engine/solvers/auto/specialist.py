"""Simulated annealing with the searches that each take one kind of shop, and are far quicker than `reinsert`."""

import math
from bisect import bisect
from fractions import Fraction
from statistics import fmean
from typing import NoReturn, Protocol

from engine.graph import Timing, time_plan
from engine.model import Plan
from engine.solvers.auto.cell.aligner import Aligner
from engine.solvers.auto.rigid.nester import Nester
from engine.solvers.auto.tabu.breeder import TABU_SEARCH
from engine.solvers.auto.weave.weaver import Weaver
from engine.solvers.core.bounds import route_lengths
from engine.solvers.core.cooling import Cooling
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import RetireError, Run

STEP = 1_000_000
"""The work of one step: about 20 ms."""
FIRST_ROUND, GROWTH = 10_000, 4
"""The work of the first round for each event, and how many times longer each further round is."""
ROOM = 1.5
MEETINGS = 0.5, 0.6, 0.7, 0.8, 0.9
"""At these shares of a round, all go on from the best schedule, if that is of this round."""
FAR_BEHIND = Fraction(21, 20)


class Walk(Protocol):
    """Values are in `unit`s to a tick. `heat` is the first and last temperature of a round, in mean processing times.

    It finds no value below `floor`, and misses schedules unless their cycle is `ROOM` times `reach` longest routes.
    """

    unit: Fraction
    floor: int
    reach: float
    heat: tuple[float, float]

    def take_over(self, timing: Timing) -> bool:
        """Go on from a schedule, unless it is one of those that it misses."""

    def anneal(self, temperature: float, work: int, least: int) -> int:
        """Returns the best value so far, and does so at once when that is `least`."""

    def best_plan(self) -> Plan: ...


class Specialists:
    """Those of one run, if its shop is of a `kind` that one of the searches takes."""

    def __init__(self, run: Run) -> None:
        kinds: tuple[type[Weaver | Aligner | Nester], ...] = Weaver, Aligner, Nester
        self.run, self.kind = run, next((kind for kind in kinds if kind.takes(run.network)), None)
        self.kind = None if TABU_SEARCH.takes(run.network) else self.kind
        self.cramped_below = 0.0 if self.kind else math.inf

    @property
    def suffice(self) -> bool:
        """False if a more general search may find what they miss."""
        return self.cramped_below <= (self.run.best.value if self.run.best else 0)

    def make(self, seed: int) -> "Specialist":
        if self.kind is None:
            raise RetireError
        walk = self.kind(self.run.network, seed)
        self.cramped_below = max(self.cramped_below, ROOM * walk.reach * max(route_lengths(self.run.network)))
        return Specialist(self, walk)

    def give_up(self) -> NoReturn:
        self.cramped_below = math.inf
        raise RetireError


class Specialist:
    def __init__(self, group: Specialists, walk: Walk) -> None:
        self.group, self.walk, run = group, walk, group.run
        self.mean_time = fmean(use.least for use in run.network.operations) * float(walk.unit)
        self.cooling = Cooling(run, FIRST_ROUND * len(run.network.events), GROWTH)
        self.seen, self.offered, self.meeting = run.best, math.inf, 0
        if not (self.seen and walk.take_over(self.seen)):
            plain = time_plan(run.network, serial_plan(run.network))
            if not (isinstance(plain, Timing) and walk.take_over(plain)):
                group.give_up()

    def advance(self) -> None:
        run, walk, work = self.group.run, self.walk, min(STEP, self.cooling.length // 8)
        least = max(walk.floor, math.floor(run.bound * walk.unit))
        value = walk.anneal(self.mean_time * self.cooling.between(*walk.heat), work, least)
        if value < self.offered and run.wants(value / walk.unit):
            self.offered = value
            run.offer(walk.best_plan())
        elif value <= least:
            self.group.give_up()
        self.cooling.spend(work)
        self._catch_up(value)

    def _catch_up(self, value: int) -> None:
        best, before, self.meeting = self.group.run.best, self.meeting, bisect(MEETINGS, self.cooling.progress)
        if self.meeting < before:
            self.seen = best
        elif best and best is not self.seen:
            is_far_ahead = best.value * self.walk.unit * FAR_BEHIND < value
            if (is_far_ahead or self.meeting > before) and not self.walk.take_over(best):
                self.seen = best
