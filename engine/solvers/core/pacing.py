"""A plan at the cycle time of the busiest machine, in which parts are released at its pace and wait little.

Copies of the jobs are mixed evenly (heijunka), as far as changeovers leave room: those of one state are made as a
campaign, in as many rounds to a cycle as fit. Each machine serves first in, first out, within its campaigns.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network
from engine.model import Plan
from engine.solvers.core.copies import Copies, Ring
from engine.solvers.core.rounds import TourSearch, Workload
from engine.solvers.core.tours import best_tour, quick_tour

PASSES, FREE_PASSES = 24, 6
"""Over all machines. After the free ones, an operation that was planned too early gets a growing allowance."""
MOST_TOURS = 4
"""So many of the busiest machines may get their best round, and the others a quick one."""


@dataclass
class _Lane:
    """A ring of a machine. With changeovers, `runs` numbers the stretches of its round in which the state stays."""

    machine: int
    height: int
    uses: Int64s
    runs: Int64s
    work: int
    setups: int

    @property
    def cycle(self) -> Fraction:
        return Fraction(self.work + self.setups, self.height)


def paced_plan(network: Network, machine_of: Sequence[int], at_least: Fraction = Fraction(0)) -> Plan:
    """For the machines alone. A takt, or a cycle time of `at_least`, may leave room for more rounds."""
    return Pacer(network, machine_of, at_least).plan()


class Pacer:
    """Times are in ticks x the denominator of the cycle time."""

    def __init__(self, network: Network, machine_of: Sequence[int], at_least: Fraction = Fraction(0)) -> None:
        problem = network.problem
        self.network, self.copies = network, Copies(problem)
        self.time = np.array([times[machine] for times, machine in zip(problem.times, machine_of, strict=True)])
        self.state = np.array([problem.state(*each) for each in enumerate(machine_of)])
        self.lanes = self._lanes(np.array(machine_of))
        cycle = max(at_least, Fraction(problem.takt or 1), *(lane.cycle for lane in self.lanes))
        self.value = Fraction(math.ceil(cycle)) if problem.variant.whole_times else cycle
        self.cycle, self.scale = self.value.numerator, self.value.denominator
        fits = [(self.value * lane.height - lane.work) // lane.setups for lane in self.lanes if lane.setups]
        self.most_rounds = min([*fits, max(job.quantity for job in problem.instance.jobs)]) if fits else 1
        self.lanes.sort(key=lambda lane: self.copies.step[lane.uses].mean())

    def plan(self, rounds: int | None = None, random: np.random.Generator | None = None) -> Plan:
        """`random` moves each job's copies along in the mix."""
        copies, time, later = self.copies, self.time * self.scale, self.copies.later
        ready, round_of = self._releases(rounds or self.most_rounds, random)
        campaigns = [self._campaigns(lane, ready, round_of) for lane in self.lanes]
        follows = np.append(copies.step[1:] > 0, False)
        start, best = np.zeros_like(ready), None
        for turn in range(PASSES):
            rings, allowance = [], int(time.mean() * (1.4 ** (turn - FREE_PASSES) - 1) / 4)
            for lane, own in zip(self.lanes, campaigns, strict=True):
                slots, phases, laps = self._ordered(lane, own, ready)
                start[slots] = self._earliest(lane, slots, phases)
                rings.append(Ring(lane.machine, lane.height, slots))
                ends, onward = (
                    (start[slots] + laps * self.cycle + time[slots])[follows[slots]],
                    slots[follows[slots]] + 1,
                )
                late = ends > ready[onward]
                ready[onward] = ends if turn < FREE_PASSES else np.where(late, ends + allowance, ready[onward])
            waiting = copies.waiting(start, time, self.cycle)
            if best and (waiting == best[0] or not len(later)):
                break
            if best is None or waiting < best[0]:
                best = waiting, rings, start.copy()
        assert best
        return copies.plan(best[1], best[2], time, self.cycle)

    def _lanes(self, machine_of: Int64s) -> list[_Lane]:
        """The rings of all machines. Only one that may set the cycle time needs its best round."""
        uses = [np.flatnonzero(machine_of == machine) for machine in range(self.network.problem.machine_count)]
        found = {at: self._rings(at, own, quick_tour) for at, own in enumerate(uses) if len(own)}
        improved = set[int]()
        for _ in range(MOST_TOURS):
            if (busiest := max(found, key=lambda at: max(lane.cycle for lane in found[at]))) not in improved:
                found[busiest] = self._rings(busiest, uses[busiest], best_tour)
            improved.add(busiest)
        return [lane for lanes in found.values() for lane in lanes]

    def _rings(self, machine: int, uses: Int64s, search: TourSearch) -> list[_Lane]:
        resource = self.network.resources[machine]
        rings = [(uses, resource.capacity)]
        if resource.has_gaps and (workload := Workload.of(self.network, [machine], uses.tolist(), "none")):
            left = [iter(each) for each in workload.uses]
            rings = [(np.array([next(left[state]) for state in ring]), units) for ring, units in workload.rings(search)]
        elif resource.has_gaps:
            rings = [(self._nearest_first(resource.gap_table, uses), resource.capacity)]
        lanes = []
        for order, height in rings:
            changes = self.state[order] != np.roll(self.state[order], 1)
            order, changes = (np.roll(each, -changes.argmax()) for each in (order, changes))
            work, setups = int(self.time[order].sum()), int(self._gaps(machine, order).sum())
            lanes.append(_Lane(machine, height, order, changes.cumsum(), work, setups))
        return lanes

    def _nearest_first(self, gaps: Int64s, uses: Int64s) -> Int64s:
        """A round in which each state is followed by the one with the shortest setup."""
        left, rank = np.unique(self.state[uses]), np.zeros(len(gaps), np.int64)
        state = left[0]
        while len(left := left[left != state]):
            state = left[gaps[state, left].argmin()]
            rank[state] = len(gaps) - len(left)
        return uses[np.argsort(rank[self.state[uses]], kind="stable")]

    def _gaps(self, machine: int, order: Int64s) -> Int64s:
        """After each use of a ring, in ticks."""
        if not (resource := self.network.resources[machine]).has_gaps:
            return np.zeros(len(order), np.int64)
        return resource.gap_table[self.state[order], np.roll(self.state[order], -1)]

    def _releases(self, rounds: int, random: np.random.Generator | None) -> tuple[Int64s, Int64s]:
        """When each operation could start if its part never waited, and the round to which it belongs.

        The busiest machine that has changeovers gives the order of the campaigns, and the busiest of all the pace.
        """
        problem, part, time = self.network.problem, self.copies.part, self.time * self.scale
        job, copy = np.array([(each.job, each.copy) for each in problem.parts]).T
        quantity = np.bincount(job)
        offsets = np.full(len(quantity), 0.5) if random is None else random.random(len(quantity))
        round_of, place = np.divmod((copy - 1 + offsets[job]) / quantity[job] * rounds, 1)
        leader = max(self.lanes, key=lambda lane: (lane.setups > 0, lane.cycle))
        if leader.setups:
            campaign = (job + 0.5) / len(quantity) * leader.runs[-1] + 0.5
            campaign[part[leader.uses[::-1]]] = leader.runs[::-1]
            place += 2 * np.unique(campaign, return_inverse=True)[1]
        sequence, pacemaker = np.lexsort((place, round_of)), max(self.lanes, key=lambda lane: lane.cycle)
        work = np.bincount(part[pacemaker.uses], time[pacemaker.uses] + 1e-6, len(job))[sequence]
        due, heads = np.zeros(len(job), np.int64), time.cumsum() - time
        due[sequence] = (work.cumsum() - work) / work.sum() * self.cycle
        anchor = np.flatnonzero(self.copies.step == 0)
        latest_first = np.sort(pacemaker.uses)[::-1]
        anchor[part[latest_first]] = latest_first
        return due[part] + heads - heads[anchor[part]], round_of.astype(np.int64)[part]

    def _campaigns(self, lane: _Lane, ready: Int64s, round_of: Int64s) -> list[Int64s]:
        """The uses of a lane, campaign by campaign: in the order of release if that fits, or else in its own round.

        There are none if no order takes more changeovers than the machine has room for.
        """
        resource, states = self.network.resources[lane.machine], np.unique(self.state[lane.uses])
        room = self.value * lane.height - lane.work
        if not resource.has_gaps or int(resource.gap_table[np.ix_(states, states)].max()) * len(lane.uses) <= room:
            return []
        rounds = round_of[lane.uses]
        _, which = np.unique(rounds * (states[-1] + 1) + self.state[lane.uses], return_inverse=True)
        mean = np.bincount(which, ready[lane.uses]) / np.bincount(which)
        for key in (mean[which], rounds * len(lane.uses) + lane.runs, lane.runs):
            order = np.argsort(key, kind="stable")
            if self._gaps(lane.machine, lane.uses[order]).sum() <= room:
                break
        uses = lane.uses[order]
        return np.split(
            uses, np.flatnonzero(np.diff(key[order]).astype(bool) | np.diff(self.state[uses]).astype(bool)) + 1
        )

    def _ordered(self, lane: _Lane, campaigns: list[Int64s], ready: Int64s) -> tuple[Int64s, Int64s, Int64s]:
        """The uses in turn, and when each is ready, as a time along the ring and the cycles to add to that."""
        if campaigns:
            sizes = [len(each) for each in campaigns]
            uses, which = np.concatenate(campaigns), np.repeat(np.arange(len(sizes)), sizes)
            uses = uses[np.lexsort((ready[uses], which))]
            laps = self._laps(lane, uses, ready[uses], np.array(sizes))[which]
            return uses, ready[uses] - laps * self.cycle, laps
        uses = lane.uses[np.argsort(ready[lane.uses] % self.cycle, kind="stable")]
        laps = ready[uses] // self.cycle
        if lane.height > 1:
            unit = _first_free(
                (ready[uses] % self.cycle).tolist(), (self.time[uses] * self.scale).tolist(), lane.height
            )
            order = np.argsort(unit, kind="stable")
            uses, laps = uses[order], (laps - unit)[order]
        return uses, ready[uses] - laps * self.cycle, laps

    def _laps(self, lane: _Lane, uses: Int64s, ready: Int64s, sizes: Int64s) -> Int64s:
        """For each campaign, such that parts wait least. Campaigns that are in the order of their times need none."""
        begins = sizes.cumsum() - sizes
        means = np.add.reduceat(ready, begins) // sizes
        if lane.height == 1 and np.diff(means).min(initial=0) >= 0 and means[-1] - means[0] <= self.cycle:
            return np.zeros_like(sizes)
        packed = self._packed(lane, uses)[:-1]
        lags = np.maximum.reduceat(ready - packed, begins)
        origins = lags[:: len(lags) // 50 + 1]
        origin = origins[((origins[:, None] - lags) % self.cycle @ sizes.astype(float)).argmin()]
        return -((origin - lags) // self.cycle)

    def _packed(self, lane: _Lane, uses: Int64s) -> Int64s:
        """The start of each use if the ring never idles, and the end of all."""
        return np.append(0, (self.time[uses] + self._gaps(lane.machine, uses)).cumsum()) * self.scale

    def _earliest(self, lane: _Lane, uses: Int64s, ready: Int64s) -> Int64s:
        """The starts along a ring, where the end of each round may hold up the next."""
        packed = self._packed(lane, uses)
        idle = np.maximum.accumulate(ready - packed[:-1])
        return packed[:-1] + np.maximum(idle, idle[-1] + packed[-1] - lane.height * self.cycle)


def _first_free(ready: list[int], times: list[int], units: int) -> Int64s:
    """The unit that takes each use, if that is always the one which has been free longest."""
    free, taken = [(0, unit) for unit in range(min(units, len(ready)))], []
    for begin, time in zip(ready, times, strict=True):
        since, unit = free[0]
        heapq.heapreplace(free, (max(since, begin) + time, unit))
        taken.append(unit)
    return np.array(taken)
