"""A plan at the cycle time of the busiest machine, in which parts are released at its pace and wait little.

Copies of the jobs are mixed evenly (heijunka), as far as changeovers leave room: those of one state are made as a
campaign, in as many rounds to a cycle as fit. Each machine serves first in, first out, within its campaigns.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network
from engine.graph.rules import GOALS, HEIGHTS, PLAIN, SETUPS, Rule, Support
from engine.model import Plan
from engine.solvers.core.copies import Copies, Ring
from engine.solvers.core.rounds import TourSearch, Workload
from engine.solvers.core.tours import best_tour, quick_tour

PACING = Support(HEIGHTS - {Rule.MAKESPAN} | PLAIN | GOALS | SETUPS | {Rule.STORAGE, Rule.ALTERNATIVES, Rule.UNITS})
"""Where its plans are worth a search. They take no heed of a height, but being lean they often keep it."""

PASSES, FREE_PASSES = 24, 6
"""Over all machines. After the free ones, an operation that was planned too early gets a growing allowance."""
MOST_TOURS = 4
"""So many of the busiest machines may get their best round, and the others a quick one."""


@dataclass
class Lane:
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


class Campaigns(NamedTuple):
    """A lane's uses, with the rising number of the campaign of each. `laps` are theirs too, if these are decided."""

    uses: Int64s
    numbers: Int64s
    laps: Int64s | None = None


class Dispatch(NamedTuple):
    """Each slot's start along its ring and its length, and how long all parts wait for them."""

    waiting: float
    rings: list[Ring]
    start: Int64s
    time: Int64s


class Pacer:
    """For the machines alone. A takt, or a cycle time of `at_least`, may leave room for more rounds.

    `time` is in ticks, and all other times in ticks x `scale`, which makes the `cycle` whole.
    """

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

    def plan(self, dispatch: Dispatch) -> Plan:
        return self.copies.plan(dispatch.rings, dispatch.start, dispatch.time, self.cycle)

    def release(self, rounds: int, random: np.random.Generator | None = None) -> tuple[Int64s, list[Campaigns | None]]:
        """When each operation is due, and each lane's campaigns. `random` moves each job's copies along in the mix."""
        ready, round_of = self._releases(rounds, random)
        return ready, [self._campaigns(lane, ready, round_of) for lane in self.lanes]

    def dispatch(self, ready: Int64s, campaigns: Sequence[Campaigns | None]) -> Dispatch:
        """The better of the laps that the campaigns have, and of laps that follow the parts' arrivals."""
        trials = [campaigns]
        if any(own and own.laps is not None for own in campaigns):
            trials.append([own and own._replace(laps=None) for own in campaigns])
        return min((self._passes(ready, trial) for trial in trials), key=lambda each: each.waiting)

    def _passes(self, ready: Int64s, campaigns: Sequence[Campaigns | None]) -> Dispatch:
        """Pass over the machines, each with the times at which the others hand its parts on, until these settle."""
        follows, time = np.append(self.copies.step[1:] > 0, False), self.time * self.scale
        ready, start, best = ready.copy(), np.zeros_like(ready), None
        for turn in range(PASSES):
            rings, allowance = [], int(time.mean() * (1.4 ** (turn - FREE_PASSES) - 1) / 4)
            for lane, own in zip(self.lanes, campaigns, strict=True):
                slots, laps = self.ordered(lane, own, ready)
                start[slots] = self._earliest(lane, slots, ready[slots] - laps * self.cycle)
                if self.network.resources[lane.machine].loaded:
                    time[slots] = np.diff(self._packed(lane, slots))
                rings.append(Ring(lane.machine, lane.height, slots))
                ends = (start[slots] + laps * self.cycle + time[slots])[follows[slots]]
                onward = slots[follows[slots]] + 1
                raised = np.where(ends > ready[onward], ends + allowance, ready[onward])
                ready[onward] = ends if turn < FREE_PASSES else raised
            waiting = self.copies.waiting(start, time, self.cycle)
            if best is None or waiting < best.waiting:
                best = Dispatch(waiting, rings, start.copy(), time.copy())
            elif waiting == best.waiting:
                break
        assert best
        return best

    def ordered(self, lane: Lane, campaigns: Campaigns | None, ready: Int64s) -> tuple[Int64s, Int64s]:
        """The uses of a lane in turn, and their laps."""
        if campaigns:
            uses, numbers, laps = campaigns
            order = np.lexsort((ready[uses] - (0 if laps is None else laps * self.cycle), numbers))
            uses = uses[order]
            if laps is None:
                return uses, self._laps(lane, uses, ready[uses], np.bincount(numbers))[numbers]
            return uses, laps[order]
        order, laps = first_come(ready[lane.uses], self.time[lane.uses] * self.scale, lane.height, self.cycle)
        return lane.uses[order], laps

    def _lanes(self, machine_of: Int64s) -> list[Lane]:
        """The rings of all machines. Only one that may set the cycle time needs its best round."""
        uses = [np.flatnonzero(machine_of == machine) for machine in range(self.network.problem.machine_count)]
        found = {at: self._rings(at, own, quick_tour) for at, own in enumerate(uses) if len(own)}
        improved = set[int]()
        for _ in range(MOST_TOURS):
            if (busiest := max(found, key=lambda at: max(lane.cycle for lane in found[at]))) not in improved:
                found[busiest] = self._rings(busiest, uses[busiest], best_tour)
            improved.add(busiest)
        return [lane for lanes in found.values() for lane in lanes]

    def _rings(self, machine: int, uses: Int64s, search: TourSearch) -> list[Lane]:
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
            lanes.append(Lane(machine, height, order, changes.cumsum(), work, setups))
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

    def _campaigns(self, lane: Lane, ready: Int64s, round_of: Int64s) -> Campaigns | None:
        """The uses of a lane, campaign by campaign: in the order of release if that fits, or else in its own round.

        There are none if no order takes more changeovers than the machine has room for.
        """
        resource, states = self.network.resources[lane.machine], np.unique(self.state[lane.uses])
        room = self.value * lane.height - lane.work
        if not resource.has_gaps or int(resource.gap_table[np.ix_(states, states)].max()) * len(lane.uses) <= room:
            return None
        rounds = round_of[lane.uses]
        _, which = np.unique(rounds * (states[-1] + 1) + self.state[lane.uses], return_inverse=True)
        mean = np.bincount(which, ready[lane.uses]) / np.bincount(which)
        keys = mean[which], rounds * len(lane.uses) + lane.runs, lane.runs
        for key in keys:
            order = np.argsort(key, kind="stable")
            if self._gaps(lane.machine, uses := lane.uses[order]).sum() <= room:
                break
        numbers = np.append(0, ((np.diff(key[order]) != 0) | (np.diff(self.state[uses]) != 0)).cumsum())
        return Campaigns(uses, numbers, np.zeros_like(uses) if key is keys[0] and lane.height == 1 else None)

    def _laps(self, lane: Lane, uses: Int64s, ready: Int64s, sizes: Int64s) -> Int64s:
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

    def _packed(self, lane: Lane, uses: Int64s) -> Int64s:
        """When the machine takes each part if it never idles, and the end of all."""
        gaps = np.roll(self._gaps(lane.machine, uses), int(self.network.resources[lane.machine].loaded))
        return np.append(0, (self.time[uses] + gaps).cumsum()) * self.scale

    def _earliest(self, lane: Lane, uses: Int64s, ready: Int64s) -> Int64s:
        """The starts along a ring, where the end of each round may hold up the next."""
        packed = self._packed(lane, uses)
        idle = np.maximum.accumulate(ready - packed[:-1])
        return packed[:-1] + np.maximum(idle, idle[-1] + packed[-1] - lane.height * self.cycle)


def first_come(ready: Int64s, time: Int64s, units: int, cycle: int) -> tuple[Int64s, Int64s]:
    """The order and laps of one ring of all units, in which each use goes to the unit that has been free longest."""
    order = np.argsort(ready % cycle, kind="stable")
    laps, phases = np.divmod(ready[order], cycle)
    if units == 1:
        return order, laps
    free, taken = [(0, unit) for unit in range(min(units, len(ready)))], []
    for begin, length in zip(phases.tolist(), time[order].tolist(), strict=True):
        since, unit = free[0]
        heapq.heapreplace(free, (max(since, begin) + length, unit))
        taken.append(unit)
    by_unit = np.argsort(taken, kind="stable")
    return order[by_unit], (laps - np.array(taken, np.int64))[by_unit]
