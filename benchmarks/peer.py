"""PyJobShop's model of a shop, for the variants that it can state."""

from itertools import pairwise

import pyjobshop

from engine.graph import Network
from engine.model.problem import Problem
from engine.solvers.core.shortcuts import CYCLES_APART


def takes(shop: Problem) -> bool:
    """A makespan, or a shop height of 1 that comes to the same, with unlimited buffers or plain blocking."""
    variant, windows = shop.variant, any(stay is not None for stay in shop.max_stay)
    extras = shop.has_setups or variant.robot or shop.links or windows
    return CYCLES_APART.takes(Network(shop)) and variant.buffers in ("unlimited", "blocking") and not extras


def solve(shop: Problem, seconds: float, workers: int) -> tuple[float | None, bool, float]:
    """The value, whether it is proved, and the seconds that the solver took."""
    model, blocking = pyjobshop.Model(), shop.variant.blocking
    machines = [model.add_machine() for _ in range(shop.machine_count)]
    for part in shop.parts:
        job = model.add_job()
        tasks = [model.add_task(job, allow_idle=blocking and use != part.operations[-1]) for use in part.operations]
        for task, use in zip(tasks, part.operations, strict=True):
            for machine, time in shop.times[use].items():
                model.add_mode(task, machines[machine], time)
        for before, after in pairwise(tasks):
            (model.add_end_at_start if blocking else model.add_end_before_start)(before, after)
    result = model.solve(time_limit=seconds, num_workers=workers, display=False)
    proved = result.status == pyjobshop.SolveStatus.OPTIMAL
    found = proved or result.status == pyjobshop.SolveStatus.FEASIBLE
    return result.objective / shop.scale if found else None, proved, result.runtime
