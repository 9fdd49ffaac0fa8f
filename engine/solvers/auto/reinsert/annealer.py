"""The reinsertion search as a whole: a first schedule, then rounds of cooling, each twice as long as the last."""

import math
from fractions import Fraction
from statistics import fmean

import numpy as np

from engine.graph import Kind, Network, Timing
from engine.graph.rules import Rule
from engine.model import Plan
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.anneal import anneal, build
from engine.solvers.auto.reinsert.plans import plan_of, rings_of
from engine.solvers.auto.reinsert.rings import load
from engine.solvers.auto.reinsert.tables import allocate, fine_ticks
from engine.solvers.core.cooling import Cooling
from engine.solvers.core.plain_plans import sources_first
from engine.solvers.core.run import RetireError, Run

STEP = 1_000_000
"""The work of one step, in labels pushed: about 20 ms."""
FIRST_ROUND = 2_000
"""The work of the first round, for each event."""
SPRINT, SPRINT_STAGES = 4_000, 4
"""The work of a sprint, for each event, and its number of temperatures."""
STRETCH = 32
"""With units, stores or pools, a part that finds no place lengthens the period by one in so many, and tries again."""
HEAT = {"buffered": (0.12, 0.01), "stores": (0.22, 0.05), "blocking": (0.35, 0.06), "blocking on units": (0.3, 0.1)}
"""The temperature at the start and the end of a round, in mean processing times."""


class Inserter:
    """The search's arrays for one shop, and the way to a complete schedule in them."""

    def __init__(self, network: Network, seed: int) -> None:
        self.network, self.state, self.unit = network, allocate(network, seed), fine_ticks(network.problem)
        self.number = self.state.graph.number
        self.effort = len(network.events) * (300 if network.moves else 50 if self.number[s.SHARED] else 25)
        self.missing, self.period = np.zeros(0, np.int64), 0

    def begin(self, plan: Plan, missing: list[int], period: Fraction) -> None:
        """Start from a plan that lacks the parts `missing`, and that runs at `period`."""
        load(self.state.graph, self.state.rings, rings_of(self.network, self.state, plan))
        self.missing = np.array(missing, np.int64)
        self.period = math.ceil(period * self.unit) + int(self.number[s.STRICT] * self.number[s.EVENTS])

    def fill(self) -> bool | None:
        """Add missing parts for about a step. True once the schedule is complete, and False if it cannot be."""
        end = self.number[s.WORK] + STEP
        while self.number[s.WORK] < end:
            part = self.missing[:1]
            if (placed := build(self.state, part, self.period, self.effort, len(self.missing) < 2)) == len(part):
                self.missing = self.missing[1:]
                if not len(self.missing):
                    return True
            elif placed < 0 or not self.number[s.SHARED] or self.period > self.network.problem.horizon * self.unit:
                return False
            else:
                self.period += self.period // STRETCH + self.unit
        return None

    def best_plan(self) -> Plan:
        return plan_of(self.network, self.state)


def _heat(network: Network) -> tuple[float, float]:
    if any(holder.order == Kind.STORE and holder.capacity for holder in network.holders):
        return HEAT["stores"]
    if network.problem.variant.buffered:
        return HEAT["buffered"]
    return HEAT["blocking on units" if Rule.UNITS in network.rules else "blocking"]


class Annealer:
    def __init__(self, run: Run, seed: int) -> None:
        self.run, self.random = run, np.random.default_rng(seed)
        self.inserter = Inserter(run.network, seed)
        self.mean_time = fmean(use.least for use in run.network.operations) * self.inserter.unit
        self.ready, self.building, self.attempts = False, False, 0
        self.tried: Timing | None = None
        self.offered = -s.UNBOUNDED
        self.steps, self.cooling = 0, Cooling(run, FIRST_ROUND * len(run.network.events))
        self.heat = _heat(run.network)

    def advance(self) -> None:
        run, number = self.run, self.inserter.number
        number[s.LEAST] = max(1, math.floor(run.bound * self.inserter.unit))
        if not self.building and (self.attempts or run.warm_value or not (number[s.OPEN_RINGS] or number[s.SHARED])):
            self._catch_up()
        if self.ready:
            self._cool()
        else:
            self._build()

    def _build(self) -> None:
        """Put the parts in, the longest first. Where cycles overlap this can fail, and is tried at a random period."""
        run, problem, inserter = self.run, self.run.problem, self.inserter
        if not self.building:
            period = Fraction(problem.horizon)
            if not inserter.number[s.OPEN_RINGS]:
                stretches = inserter.number[s.SHARED] and not self.attempts
                period = run.bound + (period - run.bound) * Fraction(0 if stretches else self.random.random()) ** 2
            work = np.bincount(problem.part_of, [use.least for use in run.network.operations])
            longest_first = np.argsort(-work * self.random.uniform(1, 1.3 + self.attempts, len(work)))
            inserter.begin(Plan(()), sources_first(problem, longest_first.tolist()), period)
        complete = inserter.fill()
        self.building, self.ready = complete is None, bool(complete)
        self.attempts += not self.building
        if complete:
            self._offer()

    def _cool(self) -> None:
        inserter, number = self.inserter, self.inserter.number
        self.steps += 1
        work, before = min(STEP, self.cooling.length // 8, 20_000 * self.steps), int(number[s.WORK])
        anneal(inserter.state, self.mean_time * self.cooling.between(*self.heat), work, inserter.effort)
        self._offer()
        self.cooling.spend(max(work, int(number[s.WORK]) - before))

    def _offer(self) -> None:
        best = int(self.inserter.number[s.BEST])
        if best < self.offered and self.run.wants(Fraction(best, self.inserter.unit)):
            self.offered = best
            self.run.offer(self.inserter.best_plan())

    def _catch_up(self) -> None:
        """Go on from the run's best schedule if it is far ahead, or if there is no other."""
        best, number = self.run.best, self.inserter.number
        behind = not self.ready or (best and best.value * self.inserter.unit < 0.95 * number[s.BEST])
        if best and best is not self.tried and behind:
            self._adopt(best)

    def _adopt(self, timing: Timing) -> None:
        inserter, self.tried = self.inserter, timing
        inserter.begin(timing.plan, [], timing.value)
        inserter.state.sweep.times[:] = timing.times * (inserter.unit / timing.value.denominator)
        self.ready = bool(inserter.fill())


class QuickAnnealer(Annealer):
    """One short round in a single turn. The exact search then starts with a smaller formula, close to the optimum."""

    def advance(self) -> None:
        super().advance()
        if self.ready and not self.run.over:
            work = SPRINT * len(self.run.network.events) // SPRINT_STAGES
            for heat in np.geomspace(*self.heat, SPRINT_STAGES + 1)[:-1].tolist():
                anneal(self.inserter.state, self.mean_time * heat, work, self.inserter.effort)
            self._offer()
        raise RetireError
