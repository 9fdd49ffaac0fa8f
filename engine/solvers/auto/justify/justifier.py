"""The list search as a whole: its tables, and rounds of cooling."""

from fractions import Fraction
from itertools import accumulate
from statistics import fmean

import numpy as np

from engine.graph import Network
from engine.graph.rules import APART, GOALS, PLAIN, Rule, Support
from engine.graph.turns import plan_in_turns
from engine.model import Plan
from engine.solvers.auto.justify import state as s
from engine.solvers.auto.justify.decode import NEVER, anneal, begin
from engine.solvers.core.cooling import Cooling
from engine.solvers.core.run import Run

LIST_SEARCH = Support(PLAIN | GOALS | APART | {Rule.STORAGE, Rule.ALTERNATIVES, Rule.UNITS, Rule.OPERATORS})

STEP = 300_000
"""The work of one step, in operations timed: about 20 ms."""
FIRST_ROUND = 2_000
"""The work of the first round, for each operation."""
HEAT = (0.2, 0.025)
"""The temperature at the start and the end of a round, in mean processing times."""


def takes(network: Network) -> bool:
    """An operation of no time would need its machine for an instant, which a profile cannot show."""
    shares = not network.rules.isdisjoint({Rule.UNITS, Rule.OPERATORS})
    return shares and LIST_SEARCH.takes(network) and all(use.least for use in network.operations)


class Justifier:
    def __init__(self, run: Run, seed: int) -> None:
        self.run, self.state = run, _allocate(run.network, seed)
        self.mean_time = fmean(use.least for use in run.network.operations)
        self.cooling = Cooling(run, FIRST_ROUND * len(run.network.operations))
        self.offered = NEVER
        begin(self.state)

    def advance(self) -> None:
        number, work = self.state.number, min(STEP, self.cooling.length // 8)
        number[s.LEAST] = int(self.run.bound)
        anneal(self.state, self.mean_time * self.cooling.between(*HEAT), work)
        self.cooling.spend(work)
        if (best := int(number[s.BEST])) < self.offered and self.run.wants(Fraction(best)):
            self.offered = best
            self.run.offer(self._best_plan())

    def _best_plan(self) -> Plan:
        network, best = self.run.network, self.state.best
        modes = self.state.modes[best[s.MODE]]
        times = np.zeros(len(network.events), np.int64)
        times[[use.take for use in network.operations]] = best[s.END] - modes[:, s.TIME]
        times[[use.give for use in network.operations]] = best[s.END]
        machine_of = self.state.needs[modes[:, s.FIRST_NEED]].tolist()
        return plan_in_turns(network, machine_of, times.tolist(), int(times.max()), {})


def _allocate(network: Network, seed: int) -> s.State:
    """The first list takes the parts by how far they have come, and each operation its fastest machine."""
    problem, random = network.problem, np.random.default_rng(seed)
    operations, modes, needs, progress = [], list[tuple[int, int, int]](), list[int](), []
    for part in problem.parts:
        reached, pace = [0, *accumulate(network.operations[use].least for use in part.operations)], random.random()
        for step, use in enumerate(part.operations):
            neighbours = (other if other in part.operations else -1 for other in (use - 1, use + 1))
            operations.append(
                (*neighbours, reached[-1] - reached[step + 1], reached[step], len(modes), len(problem.times[use]))
            )
            progress.append((step + pace) / len(part.operations))
            for machine, time in problem.times[use].items():
                first = len(needs)
                needs += [machine, *(problem.machine_count + pool for pool in problem.hands(use, machine))]
                modes.append((time, first, len(needs)))
    capacities = [*problem.capacity, *(pool.count for pool in problem.instance.pools)]
    ends = np.cumsum(2 * np.bincount(needs, minlength=len(capacities)) + 2)
    resources = np.column_stack([capacities, [0, *ends[:-1]], np.zeros_like(ends)]).astype(np.int64)
    table, (current, trial, best) = np.array(operations, np.int64), np.zeros((3, 3, len(operations)), np.int64)
    trial[s.ORDER], trial[s.MODE] = np.argsort(progress), table[:, s.FIRST_MODE]
    number = np.array([0, NEVER, NEVER, 0, random.integers(2**62), 0], np.int64)
    steps = np.zeros((ends[-1], 2), np.int64)
    return s.State(
        number, table, np.array(modes, np.int64), np.array(needs, np.int64), resources, steps, current, trial, best
    )
