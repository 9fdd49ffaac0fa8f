"""Machine loading for copies: how many copies of each step go to each of its machines.

A step that is split pays a changeover on each machine, so copies stay together unless a split evens out more than that.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from engine.graph import Network
from engine.solvers.core.tours import quick_tour

MOVES, MOST_MOVES = 60, 1500
"""For each step that has a choice, and in all."""
MOST_WORK = 100_000
"""Moves times steps, as a move takes longer where the machines have more states."""
POWER, NORM_SHARE = 8, 0.1
"""The search lowers the largest load plus this share of this norm of all loads, which feels every move."""
TOLERANCE = 0.01
"""At first, a move may raise that by this share."""
MOST_TOUR_STATES = 40

_Move = tuple[int, int, int, int]
"""So many copies of a step go from one machine to another: step, source, target, count."""


def copies_together(network: Network, machine_of: Sequence[int]) -> list[int]:
    """Improve on a machine for each operation, by threshold accepting. Each machine's copies are spread evenly."""
    loading, draw = _Loading(network, machine_of), random.Random(0)
    moves = min(MOVES * len(loading.choices), MOST_MOVES, MOST_WORK // len(loading.uses))
    if network.problem.has_setups:
        loading.gather()
    _improve(loading, draw, moves)
    if network.problem.has_setups:
        loading.use_real_rounds()
        _improve(loading, draw, moves // 4)
    return loading.assignment(machine_of)


def _improve(loading: "_Loading", draw: random.Random, moves: int) -> None:
    loading.level_splits(set(loading.choices))
    score = least = loading.score()
    best = loading.snapshot()
    for turn in range(moves):
        made = loading.disturb(draw)
        if (changed := loading.score()) > score * (1 + TOLERANCE * (1 - turn / moves) ** 2):
            for step, source, target, count in reversed(made):
                loading.move(step, target, source, count)
        elif (score := changed) < least:
            least, best = score, loading.snapshot()
    loading.restore(best)


class _Loading:
    """A *step* stands for all its copies, and `shares[step]` has how many of them each machine does."""

    def __init__(self, network: Network, machine_of: Sequence[int]) -> None:
        problem, steps = network.problem, defaultdict[tuple[int, int], list[int]](list)
        for part in problem.parts:
            for at, use in enumerate(part.operations):
                steps[part.job, at].append(use)
        self.network, self.uses, self.units = network, list(steps.values()), problem.capacity
        self.states = [{at: problem.state(uses[0], at) for at in problem.times[uses[0]]} for uses in self.uses]
        self.times = [
            {at: problem.times[uses[0]][at] + self._least_entry(at, state) for at, state in states.items()}
            for uses, states in zip(self.uses, self.states, strict=True)
        ]
        self.choices = [step for step, times in enumerate(self.times) if len(times) > 1]
        self.open_to = [[step for step in self.choices if at in self.times[step]] for at in range(len(self.units))]
        self.shares = [dict.fromkeys(times, 0) for times in self.times]
        self.work, self.setups = [0] * len(self.units), [0] * len(self.units)
        self.present = [Counter[int]() for _ in self.units]
        self.exact, self._round = False, cache(self._round_of)
        for step, uses in enumerate(self.uses):
            for machine, count in Counter(machine_of[use] for use in uses).items():
                self._add(step, machine, count, recount=False)
        self._recount()

    def load(self, machine: int) -> float:
        return (self.work[machine] + self.setups[machine]) / self.units[machine]

    def score(self) -> float:
        loads = [self.load(machine) for machine, steps in enumerate(self.open_to) if steps]
        top = max(loads) or 1
        return float(top + NORM_SHARE * top * sum((load / top) ** POWER for load in loads) ** (1 / POWER))

    def snapshot(self) -> list[dict[int, int]]:
        return [dict(self.shares[step]) for step in self.choices]

    def restore(self, snapshot: list[dict[int, int]]) -> None:
        for step, shares in zip(self.choices, snapshot, strict=True):
            for machine, count in shares.items():
                self._add(step, machine, count - self.shares[step][machine], recount=False)
        self._recount()

    def gather(self) -> None:
        """Put all copies of each step on one machine, the longest steps first."""
        self.restore([dict.fromkeys(self.times[step], 0) for step in self.choices])
        for step in sorted(self.choices, key=lambda step: -len(self.uses[step]) * min(self.times[step].values())):
            count, times = len(self.uses[step]), self.times[step]
            costs = {at: (self.load(at) + count * times[at] / self.units[at]) ** 3 - self.load(at) ** 3 for at in times}
            self._add(step, min(costs, key=lambda at: costs[at] * self.units[at]), count, recount=False)
        self._recount()

    def move(self, step: int, source: int, target: int, count: int) -> _Move:
        self._add(step, source, -count)
        self._add(step, target, count)
        return step, source, target, count

    def disturb(self, draw: random.Random) -> list[_Move]:
        """Move a step's share to another machine, perhaps one in return, and even the two machines out."""
        step, source = draw.choice(self.choices), max(range(len(self.units)), key=self.load)
        if draw.random() < 0.5 and (own := [each for each in self.open_to[source] if self.shares[each][source]]):
            step = draw.choice(own)
        else:
            source = draw.choice([machine for machine, count in self.shares[step].items() if count])
        target = draw.choice([machine for machine in self.times[step] if machine != source])
        if draw.random() < 0.25:
            return self._level(step, source, target)
        made = [self.move(step, source, target, self.shares[step][source])]
        back = [other for other in self.open_to[source] if self.shares[other].get(target) and other != step]
        if back and (kind := draw.random()) < 0.7:
            other = draw.choice(back)
            whole = kind < 0.35
            made += (
                [self.move(other, target, source, self.shares[other][target])]
                if whole
                else self._level(other, target, source)
            )
        return made + self.level_splits({*self.open_to[source], *self.open_to[target]})

    def use_real_rounds(self) -> None:
        self.exact, self._round = True, cache(self._round_of)
        self._recount()

    def assignment(self, machine_of: Sequence[int]) -> list[int]:
        chosen = list(machine_of)
        for step in self.choices:
            turns = sorted(((at + 0.5) / count, m) for m, count in self.shares[step].items() for at in range(count))
            for use, (_, machine) in zip(self.uses[step], turns, strict=True):
                chosen[use] = machine
        return chosen

    def level_splits(self, steps: set[int]) -> list[_Move]:
        made = []
        for step in sorted(steps):
            if len(machines := [machine for machine, count in self.shares[step].items() if count]) > 1:
                made += self._level(step, max(machines, key=self.load), min(machines, key=self.load))
        return made

    def _level(self, step: int, source: int, target: int) -> list[_Move]:
        """Move the copies that bring the higher of two loads down furthest."""
        opening = [] if self.shares[step][target] else [self.move(step, source, target, 1)]
        relief, burden = (self.times[step][machine] / self.units[machine] for machine in (source, target))
        excess = self.load(source) - self.load(target)
        count = min(-int((burden - excess) // (relief + burden or 1)), self.shares[step][source])
        return [*opening, self.move(step, source, target, count)] if count > 0 else opening

    def _add(self, step: int, machine: int, count: int, recount: bool = True) -> None:
        present, state = self.present[machine], self.states[step][machine]
        self.shares[step][machine] += count
        self.work[machine] += count * self.times[step][machine]
        present[state] += count
        if recount and present[state] in (0, count):
            self.setups[machine] = self._round(machine, frozenset(+present))

    def _recount(self) -> None:
        self.setups = [self._round(machine, frozenset(+present)) for machine, present in enumerate(self.present)]

    def _least_entry(self, machine: int, state: int) -> int:
        """The setup that every copy pays."""
        resource = self.network.resources[machine]
        return int(resource.gap_table[:, state].min()) if resource.has_gaps else 0

    def _round_of(self, machine: int, states: frozenset[int]) -> int:
        """The changeovers beyond those that every copy pays. Until `exact`, each state is entered at its cheapest."""
        resource, listed = self.network.resources[machine], sorted(states)
        if len(states) < 2 or not resource.has_gaps:
            return 0
        columns = resource.gap_table[:, listed]
        gaps = columns[listed] - columns.min(axis=0)
        if self.exact and len(states) <= MOST_TOUR_STATES:
            return quick_tour(gaps).cost
        np.fill_diagonal(gaps, gaps.max())
        return int(gaps.min(axis=0).sum())
