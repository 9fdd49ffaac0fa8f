"""The changeovers that a machine cannot avoid, and a round that has no more: the travelling salesman with many visits.

Uses that no setup tells apart share a state. Giving each use a successor is then a transportation problem, whose
answer may stay in each state for ever. At its reduced costs, a round also has to pass through all states, and on the
way it may pass again through any that has several uses.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network
from engine.graph.paths import FAR
from engine.solvers.core.tours import Tour, Transport, best_tour, cheapest_transport, subset_tours, with_detours

MOST_STATES = 150
FEW_STATES, FEW_UNITS = 12, 6
"""Up to these, every way to dedicate units to states is tried."""

TourSearch = Callable[[Int64s], Tour]
Detours = Literal["none", "free", "timed"]
"""Whether a machine's other uses may lie between those of a workload, and whether their time is part of the gap."""


class Workload:
    """`uses[s]` are in state s and take `work[s]` in all. `gaps` are between states, and `units` serve them."""

    def __init__(self, uses: list[list[int]], work: list[int], gaps: Int64s, units: int) -> None:
        self.uses, self.work, self.gaps, self.units = uses, work, gaps, units
        self.counts = np.array([len(each) for each in uses], np.int64)

    @staticmethod
    def of(network: Network, machines: Sequence[int], uses: Sequence[int], detours: Detours) -> "Workload | None":
        """`uses` on a group of machines, with the least times and gaps. None if there are too many states."""
        problem, alike = network.problem, defaultdict[tuple[int, ...], list[int]](list)
        for use in uses:
            alike[tuple(problem.state(use, at) if at in problem.times[use] else -1 for at in machines)].append(use)
        if not 0 < len(alike) <= MOST_STATES or any(
            len(network.resources[at].gap_table) > 2 * MOST_STATES for at in machines
        ):
            return None
        tables, listed = [], set(uses)
        for machine, states in zip(machines, np.array(list(alike)).T, strict=True):
            table, others = network.resources[machine].gap_table, dict[int, int]()
            for use in (use for use in problem.candidates[machine] if detours != "none" and use not in listed):
                state, time = problem.state(use, machine), problem.times[use][machine] if detours == "timed" else 0
                others[state] = min(time, others.get(state, time))
            table = (with_detours(table, others)[0] if others else table)[np.ix_(states, states)]
            tables.append(np.where((states[:, None] < 0) | (states < 0), FAR, table))
        gaps = np.min(tables, axis=0)
        only = machines[0] if len(machines) == 1 else -1
        work = [sum(problem.times[use].get(only, network.uses[use].least) for use in each) for each in alike.values()]
        units = sum(problem.capacity[machine] for machine in machines)
        return Workload(list(alike.values()), work, np.minimum(gaps, gaps[gaps < FAR].max()), units)

    def least_gaps(self, cyclic: bool) -> int:
        """Of all units. Their chains, or their rounds cut open, are one round with a depot between each two."""
        if cyclic and self.units == 1:
            return int(self._transport.prices.sum()) + best_tour(self._ways[0]).bound
        depots = [[-1]] * self.units if self.units < len(self.uses) else [[-1] * self.units]
        chains = Workload(self.uses + depots, [], np.pad(self.gaps, (0, len(depots))), 1).least_gaps(True)
        return max(chains, int(self._transport.prices.sum())) if cyclic else chains

    def least_time(self, cyclic: bool) -> Fraction:
        """Over the cycles, units that have a state in common make one round together."""
        if cyclic and self._may_dedicate:
            return self._dedication[0]
        return Fraction(sum(self.work) + self.least_gaps(cyclic), self.units)

    def rings(self, search: TourSearch = best_tour) -> list[tuple[list[int], int]]:
        """The state of each use in turn, for each ring, and the units that follow each other round it."""
        shares = self._dedication[1] if self._may_dedicate and search is best_tour else []
        if len(shares) < 2:
            return [(self._round(search), self.units)]
        rings = []
        for states, units in shares:
            own = Workload([self.uses[state] for state in states], [], self.gaps[np.ix_(states, states)], 1)
            rings.append(([states[state] for state in own._round(search)], units))
        return min(rings, [(self._round(search), self.units)], key=self.cycle_of)

    def cycle_of(self, rings: list[tuple[list[int], int]]) -> Fraction:
        return max(
            Fraction(
                sum(self.work[state] for state in set(ring)) + int(self.gaps[ring, np.roll(ring, -1)].sum()), units
            )
            for ring, units in rings
        )

    @property
    def _may_dedicate(self) -> bool:
        return 1 < self.units <= FEW_UNITS and len(self.uses) <= FEW_STATES

    @cached_property
    def _direct(self) -> Int64s:
        """On one unit, a use follows itself only if there is no other."""
        lone = np.diag(self.counts == 1) & (self.units == 1) & (len(self.uses) > 1)
        return np.where(lone, 2 * self.gaps.max(), self.gaps)

    @cached_property
    def _transport(self) -> Transport:
        return cheapest_transport(self._direct, self.counts)

    @cached_property
    def _ways(self) -> tuple[Int64s, Int64s]:
        return with_detours(self._transport.reduced, dict.fromkeys(np.flatnonzero(self.counts > 1).tolist(), 0))

    @cached_property
    def _dedication(self) -> tuple[Fraction, list[tuple[list[int], int]]]:
        """The best way to share out the states, and the units with them, by dynamic programming over subsets."""
        size, unit = len(self.uses), math.lcm(*range(1, self.units + 1))
        members = np.arange(1 << size)[:, None] >> np.arange(size) & 1
        busy = (members @ (self._transport.prices + self.work) + subset_tours(self._ways[0])) * unit
        own = rest = np.zeros(1, np.int64)
        for bit in (1 << state for state in range(size)):  # the first of all the states is among one's own
            joins = own > 0
            own, rest = np.concatenate([own, own | bit, own[joins]]), np.concatenate([rest, rest, rest[joins] | bit])
        least = [np.where(np.arange(1 << size) > 0, FAR, 0)]

        def values(own: Int64s, rest: Int64s, units: int) -> Int64s:
            return np.array(
                [np.maximum(busy[own] // taken, least[units - taken][rest]) for taken in range(1, units + 1)]
            )

        for units in range(1, self.units):
            least.append(least[0].copy())
            np.minimum.at(least[units], own | rest, values(own, rest, units).min(axis=0))
        left, units, shares, longest = (1 << size) - 1, self.units, [], 0
        while left:
            fits = (own | rest) == left
            table = values(own[fits], rest[fits], units)
            taken, at = divmod(int(table.argmin()), table.shape[1])
            shares.append((np.flatnonzero(members[own[fits][at]]).tolist(), taken + 1))
            left, units, longest = int(rest[fits][at]), units - taken - 1, max(longest, int(table.min()))
        return Fraction(longest, unit), shares

    def _round(self, search: TourSearch) -> list[int]:
        """A tour with its detours, as far as there are uses for them, and the other uses where they cost least."""
        costs, onward = self._ways
        tour, spare, arcs = search(costs).nodes, self.counts - 1, Counter[tuple[int, int]]()
        for state, target in zip(tour, tour[1:] + tour[:1], strict=True) if len(tour) > 1 else ():
            way = [state]
            while (state := int(onward[state, target])) != target:
                way.append(state)
            way = way if spare[way[1:]].all() else way[:1]
            spare[way[1:]] -= 1
            arcs.update(zip(way, [*way[1:], target], strict=True))
        flow = cheapest_transport(self.gaps, spare if len(tour) > 1 else self.counts).flow
        for arc, count in arcs.items():
            flow[arc] += count
        return _euler_tour(flow)


def _euler_tour(flow: Int64s) -> list[int]:
    """A closed walk that takes each arc as often as its flow says, and a node's loops in one go (Hierholzer)."""
    loops, size = flow.diagonal().tolist(), len(flow)
    exits = np.where(np.eye(size, dtype=bool), 0, flow)
    targets, path, walk = [np.repeat(np.arange(size), row).tolist() for row in exits], [0], []
    while path:
        if targets[path[-1]]:
            path.append(targets[path[-1]].pop())
        else:
            walk.append(path.pop())
    states = []
    for state in walk[:0:-1]:
        states += [state] * (1 + loops[state])
        loops[state] = 0
    return states or [0] * loops[0]
