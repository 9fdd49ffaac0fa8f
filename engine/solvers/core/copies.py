"""Which copy of a job takes which of the times that the machines keep for its steps.

With buffers, copies may trade places between any two steps. They wait least if they are served first in, first out,
and a time that comes just too early then costs one part in stock, however many copies there are.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.model import Plan, Sequencing
from engine.model.problem import Problem


class Ring(NamedTuple):
    """`height` units of a machine serve the `slots` in turn. A slot is named after the operation that has it so far."""

    machine: int
    height: int
    slots: Int64s


class Copies:
    """Operations are of one `kind` if they are the same step of the same job."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.part = problem, np.array(problem.part_of)
        firsts = np.array([part.operations[0] for part in problem.parts])
        self.step = np.arange(len(self.part)) - firsts[self.part]
        routes = np.array([len(job.operations) for job in problem.instance.jobs])
        self.kind = (routes.cumsum() - routes)[problem.job_of] + self.step
        self.later = np.flatnonzero(self.step)
        """The operations that follow another."""
        self._kinds = np.sort(self.kind[self.later])
        _, self._begins, self._counts = np.unique(self._kinds, return_index=True, return_counts=True)

    def waiting(self, start: Int64s, time: Int64s, cycle: int) -> float:
        """Of all parts together, if the slots start at these times in every cycle and last so long."""
        return float(self._matched(start, time, cycle)[2].sum(dtype=float))

    def plan(self, rings: Sequence[Ring], start: Int64s, time: Int64s, cycle: int) -> Plan:
        """The plan with that waiting. `start` rises along each ring."""
        holder, laps = self.dealt(start, time, cycle)
        own: list[list[Ring]] = [[] for _ in range(self.problem.machine_count)]
        for ring in rings:
            own[ring.machine].append(ring)
        orders = []
        for each in own:
            slots = np.concatenate([ring.slots for ring in each] or [holder[:0]])
            listed = tuple((len(ring.slots), ring.height) for ring in each)
            plain = listed == ((len(slots), 1),)
            orders.append(
                Sequencing(tuple(holder[slots].tolist()), tuple(laps[slots].tolist()), () if plain else listed)
            )
        return Plan(tuple(orders))

    def dealt(self, start: Int64s, time: Int64s, cycle: int) -> tuple[Int64s, Int64s]:
        """The operation that gets each slot, and how many cycles after `start` it is served."""
        onward, wait = np.zeros((2, len(start)), np.int64)
        befores, afters, waits = self._matched(start, time, cycle)
        onward[befores], wait[befores] = afters, waits
        slot, begin = np.arange(len(start)), start % cycle
        by_step = np.argsort(self.step, kind="stable")
        for uses in np.split(by_step, np.bincount(self.step).cumsum()[:-1])[1:]:
            last = slot[uses - 1]
            slot[uses], begin[uses] = onward[last], begin[uses - 1] + time[last] + wait[last]
        holder = np.argsort(slot)
        return holder, (begin[holder] - start) // cycle

    def _matched(self, start: Int64s, time: Int64s, cycle: int) -> tuple[Int64s, Int64s, Int64s]:
        """Each slot but those of last steps, the slot to which its part goes on, and the wait between them."""
        later = self.later
        if not len(later):
            return later, later, later
        ends, begins = (
            (times % cycle) + self.kind[later] * cycle for times in ((start + time)[later - 1], start[later])
        )
        arrivals, slots = np.argsort(ends, kind="stable"), np.argsort(begins, kind="stable")
        ends, begins, places = ends[arrivals], begins[slots], np.arange(len(later))
        behind = np.maximum.reduceat(np.searchsorted(begins, ends) - places, self._begins)
        behind, first, count = (np.repeat(each, self._counts) for each in (behind, self._begins, self._counts))
        laps, taken = np.divmod(places - first + behind, count)
        return later[arrivals] - 1, later[slots[first + taken]], begins[first + taken] + laps * cycle - ends
