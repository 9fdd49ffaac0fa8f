"""The reinsertion search for less work in progress: rounds of cooling at the best cycle time."""

import math
from fractions import Fraction
from statistics import fmean

import numpy as np

from engine.graph import Network
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.annealer import STEP, Inserter
from engine.solvers.auto.reinsert.trim import begin, trim
from engine.solvers.core.run import RetireError
from engine.solvers.core.wip import WipRun

STAGES = 10
"""A round has at least so many temperatures."""
HOT, COLD = 3.0, 0.5
"""In mean processing times."""


class Trimmer:
    """Its first round of cooling takes `work`, and each further one starts from the best schedule and takes twice as
    much. A round that the time would cut short cools faster."""

    def __init__(self, wip: WipRun, seed: int, work: int, rounds: float = math.inf) -> None:
        self.wip, self.inserter, self.rounds = wip, Inserter(wip.network, seed), rounds
        self.flows = _flows(wip.network, self.inserter.state)
        self.mean_time = fmean(use.least for use in wip.network.uses) * self.inserter.unit
        self.offered, self.rest = wip.run.seconds, 0.25 + 2e-4 * len(wip.network.events)
        """Timing a plan takes a while, so small gains wait for so many seconds."""
        self._begin_round(work)

    def advance(self) -> None:
        wip, inserter, number = self.wip, self.inserter, self.inserter.number
        number[s.LEAST] = math.floor(wip.run.flow_bound * inserter.unit)
        work, before = min(STEP, self.length // STAGES + 1), int(number[s.WORK])
        heat = HOT * (COLD / HOT) ** self._progress()
        trim(inserter.state, self.flows, heat * self.mean_time, self.mean_time, work, inserter.effort)
        self.done += max(work, int(number[s.WORK]) - before)
        finished = self._progress() >= 1 or number[s.BEST] <= number[s.LEAST]
        if finished or wip.over or wip.settings.iterations or wip.run.seconds - self.offered > self.rest:
            self._offer()
        if finished:
            self.rounds -= 1
            if self.rounds <= 0:
                raise RetireError
            self._begin_round(2 * self.length)

    def _progress(self) -> float:
        spent = self.wip.run.seconds - self.began
        timed = spent / (spent + max(self.wip.remaining, 0) + 1e-9) if self.wip.settings.iterations is None else 0
        return max(self.done / self.length, timed)

    def _offer(self) -> None:
        self.offered = self.wip.run.seconds
        if Fraction(int(self.inserter.number[s.BEST]), self.inserter.unit) < self.wip.best.flow_time:
            self.wip.offer(self.inserter.best_plan())

    def _begin_round(self, work: int) -> None:
        self.length, self.done, self.began = work, 0, self.wip.run.seconds
        inserter, state, timing = self.inserter, self.inserter.state, self.wip.best
        inserter.begin(timing.plan, [], timing.value)
        state.graph.label[: len(timing.times)] = timing.times * (inserter.unit / timing.value.denominator)
        if not begin(state, self.flows, inserter.period):
            raise RetireError


def _flows(network: Network, state: s.State) -> s.Flows:
    events, slots, problem = len(network.events), len(state.graph.to), network.problem
    number, supply = np.zeros(s.FLOW_NUMBERS, np.int64), np.zeros(events, np.int64)
    number[s.SEPARABLE] = not (problem.flexible and (problem.stores or network.moves))
    supply[network.first], supply[network.last] = 1, -1
    return s.Flows(
        number,
        supply,
        first=np.array(network.first, np.int64),
        last=np.array(network.last, np.int64),
        stage_of=np.argsort(state.search.stages),
        moved=np.zeros((len(state.search.taken), 2), np.int64),
        excess=np.zeros(events, np.int64),
        amount=np.zeros(slots, np.int64),
        first_in=np.zeros(events, np.int64),
        next_in=np.full(slots, s.UNLISTED, np.int64),
        listed=np.zeros(slots, np.int64),
        kept=np.zeros((slots, 3), np.int64),
        slack=np.full(events, -s.UNBOUNDED, np.int64),
        via=np.zeros(events, np.int64),
        seen=np.zeros(events, np.int64),
        queue=np.zeros(events, np.int64),
        heap=np.zeros((slots, 2), np.int64),
    )
