"""The steps of a shop's jobs, with the times and changeovers that they cannot avoid at any size."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network, Use
from engine.model.instance import ZERO
from engine.solvers.core.rounds import MOST_STATES, Workload
from engine.solvers.core.tours import with_detours


class Way(NamedTuple):
    """One way to do a step: its time for each part, and for each `batch` of the part's pieces."""

    fixed: Fraction
    per_batch: Fraction = ZERO
    batch: int = 1

    def time(self, lot: int) -> Fraction:
        return self.fixed + self.per_batch * -(-lot // self.batch)

    def longer(self, time: Fraction) -> "Way":
        return self._replace(fixed=self.fixed + time)

    def scaled(self, factor: Fraction | int) -> "Way":
        return Way(self.fixed * factor, self.per_batch * factor, self.batch)


class Steps:
    """The `uses` of each job's first copy stand for all copies."""

    def __init__(self, network: Network) -> None:
        self.network, self.problem = network, network.problem
        self.first = [part for part in self.problem.parts if part.copy == 1]
        self.uses = [network.operations[use] for part in self.first for use in part.operations]
        self.machines = range(self.problem.machine_count)

    def confined_to(self, machines: Iterable[int]) -> list[Use]:
        group = set(machines)
        return [use for use in self.uses if group.issuperset(self.problem.times[use.number])]

    def run(self, use: Use, machine: int) -> Way:
        step, name = self.problem.step(use.number), self.problem.places[machine]
        time = Fraction(step.time_on(name, self.problem.variant.estimate))
        return Way(time, Fraction(step.per_piece.get(name, 0)), step.batch)

    def setup(self, use: Use, machine: int) -> Fraction:
        """What every part pays, whichever comes before it."""
        return self.problem.units(int(self._least_setups[machine][self.problem.state(use.number, machine)]))

    def with_setup(self, use: Use, machine: int) -> Way:
        return self.run(use, machine).longer(self.setup(use, machine))

    def entries(self, machine: int) -> dict[int, int]:
        """For each state of the machine, the least that a change from another costs beyond `setup`, in ticks."""
        states = self._states(machine)
        gaps = self._further_gaps(machine)[np.ix_(states, states)]
        return dict(zip(states, (gaps + np.diag(gaps.max(axis=0))).min(axis=0).tolist(), strict=True)) if states else {}

    @cached_property
    def changeovers(self) -> list[Fraction]:
        """Of each machine in a cycle, beyond `setup`."""
        return [self.problem.units(self._least_round(machine)) for machine in self.machines]

    @cached_property
    def _least_setups(self) -> list[Int64s]:
        return [self.network.resources[at].gap_table[self._states(at) or [0]].min(axis=0) for at in self.machines]

    def _further_gaps(self, machine: int) -> Int64s:
        return np.maximum(self.network.resources[machine].gap_table - self._least_setups[machine], 0)

    def _states(self, machine: int) -> list[int]:
        return sorted({self.problem.state(use, machine) for use in self.problem.candidates[machine]})

    def _least_round(self, machine: int) -> int:
        """Through the states that the machine must take. With more copies, it may pass through any other on the way."""
        states = sorted({self.problem.state(use.number, machine) for use in self.confined_to({machine})})
        resource, passed = self.network.resources[machine], self._states(machine)
        if len(states) < 2 or not resource.has_gaps:
            return 0
        if len(passed) > MOST_STATES:
            entries = self.entries(machine)
            entered = len(states) - resource.capacity + 1 if len(states) > resource.capacity else 0
            return sum(sorted(entries[state] for state in states)[:entered])
        ways = with_detours(self._further_gaps(machine), dict.fromkeys(passed, 0))[0][np.ix_(states, states)]
        np.fill_diagonal(ways, 0)
        return Workload([[state] for state in states], [], ways, resource.capacity).least_gaps(cyclic=True)
