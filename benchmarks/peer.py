"""PyJobShop's model of a shop, for the variants that it can state."""

from itertools import pairwise

import pyjobshop

from engine.graph import Network
from engine.graph.rules import APART, PLAIN, Rule, Support
from engine.model.problem import Part, Problem

_ALWAYS = APART | PLAIN | {Rule.UNITS, Rule.MAX_WIP}
STATED = Support(
    _ALWAYS | {Rule.STORAGE, Rule.ALTERNATIVES, Rule.OPERATORS},
    _ALWAYS | {Rule.BLOCKING, Rule.ALTERNATIVES},
    _ALWAYS | {Rule.STORES},
)
"""A makespan, or a shop height of 1 that comes to the same."""


def takes(shop: Problem) -> bool:
    return STATED.takes(Network(shop))


def solve(shop: Problem, seconds: float, workers: int) -> tuple[float | None, bool, float]:
    """The value, whether it is proved, and the seconds that the solver took."""
    result = _Statement(shop).model.solve(time_limit=seconds, num_workers=workers, display=False)
    proved = result.status == pyjobshop.SolveStatus.OPTIMAL
    found = proved or result.status == pyjobshop.SolveStatus.FEASIBLE
    return result.objective / shop.scale if found else None, proved, result.runtime


class _Statement:
    """Units, stores, pools and the cap are renewable resources. A wait is a task of no time that may stretch."""

    def __init__(self, shop: Problem) -> None:
        self.shop, self.model = shop, pyjobshop.Model()
        renewable = self.model.add_renewable
        self.machines = [renewable(units) if units > 1 else self.model.add_machine() for units in shop.capacity]
        self.pools = [renewable(pool.count) for pool in shop.instance.pools]
        self.stores = [renewable(store.places or len(shop.parts)) for store in shop.stores]
        self.cap = renewable(shop.variant.max_wip) if shop.variant.max_wip else None
        for part in shop.parts:
            self._add_part(part)

    def _add_part(self, part: Part) -> None:
        shop, model, job = self.shop, self.model, self.model.add_job()
        tasks = []
        for use in part.operations:
            tasks.append(model.add_task(job, allow_idle=shop.variant.blocking and use != part.operations[-1]))
            for machine, time in shop.times[use].items():
                held = [self.machines[machine], *(self.pools[pool] for pool in shop.hands(use, machine))]
                model.add_mode(tasks[-1], held, time, [int(isinstance(each, pyjobshop.Renewable)) for each in held])
            if shop.stores and use != part.operations[-1]:
                (source,), (target,) = shop.times[use], shop.times[use + 1]
                if (store := shop.store_between(source, target)) >= 0:
                    tasks.append(self._wait(job, self.stores[store]))
        for before, after in pairwise(tasks):
            (model.add_end_at_start if shop.variant.blocking else model.add_end_before_start)(before, after)
        if self.cap:
            stay = self._wait(job, self.cap)
            model.add_start_at_start(stay, tasks[0])
            model.add_end_at_end(stay, tasks[-1])

    def _wait(self, job: pyjobshop.Job, resource: pyjobshop.Renewable) -> pyjobshop.Task:
        task = self.model.add_task(job, allow_idle=True)
        self.model.add_mode(task, resource, 0, 1)
        return task
