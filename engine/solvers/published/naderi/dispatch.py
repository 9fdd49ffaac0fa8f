"""One pass that schedules the next operation of some part, again and again."""

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled
from engine.solvers.core.run import Run
from engine.solvers.published.naderi.sequences import Routes, plan_of, sample_routes

_WORK_PER_CALL = 20_000_000


def dispatch(run: Run, routes: Routes, rank: Int64s, earliest_first: bool) -> None:
    """Take the operation of the lowest `rank`: among all that are next, or among those that can start earliest."""
    sequence = routes.part.copy()
    routes.upcoming[:], routes.part_free[:], routes.machine_free[:] = routes.first, 0, 0
    stride = max(_WORK_PER_CALL // len(routes.first), 1)
    for start in range(0, len(sequence), stride):
        if start and run.over:  # the rest goes part by part
            sequence[start:] = routes.part[np.arange(len(sequence)) >= routes.upcoming[routes.part]]
            break
        _fill(routes, rank, earliest_first, sequence[start : start + stride])
    run.offer(plan_of(routes, sequence))


def prepare() -> None:
    routes = sample_routes()
    _fill(routes, routes.time, True, routes.part[:0])


@compiled
def _fill(routes: Routes, rank: Int64s, earliest_first: bool, sequence: Int64s) -> None:
    upcoming, part_free, machine_free = routes.upcoming, routes.part_free, routes.machine_free
    for place in range(len(sequence)):
        chosen, chosen_start = -1, 0
        for part in range(len(upcoming)):
            operation = upcoming[part]
            if operation == len(rank) or routes.part[operation] != part:
                continue
            start = max(part_free[part], machine_free[routes.machine[operation]]) if earliest_first else 0
            if chosen < 0 or start < chosen_start or (start == chosen_start and rank[operation] < rank[chosen]):
                chosen, chosen_start = operation, start
        part = sequence[place] = routes.part[chosen]
        upcoming[part] += 1
        part_free[part] = machine_free[routes.machine[chosen]] = chosen_start + routes.time[chosen]
