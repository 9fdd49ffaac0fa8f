"""`two-phase`: section 8. Phase one finds an order by its makespan; phase two is the exact timing of that order."""

import heapq

import numpy as np

from engine.arrays import Int64s
from engine.model import Plan, Sequencing
from engine.model.problem import Problem
from engine.solvers.core.run import Run, rehearsal
from engine.solvers.published.smutnicki import TWO_PHASE
from engine.solvers.published.smutnicki.state import BEST, FRESH, ITERATIONS, RANDOM, Routes, Search
from engine.solvers.published.smutnicki.tsab import advance, makespan

WORK_AT_A_TIME = 50_000
"""Iterations times operations between two looks at the clock."""


def search(run: Run) -> None:
    problem, options = run.problem, TWO_PHASE.checked_options(run.settings.options)
    machine_of = [next(iter(times)) for times in problem.times]
    routes, count = _pert_routes(problem, machine_of), len(machine_of)
    order, elite, length = _most_work_first(problem, routes, machine_of), options["elite"], options["tabu_length"]
    state = Search(
        order,
        order.copy(),
        np.full((length, 2), -1, np.int64),
        np.zeros((elite, 2, count), np.int64),
        np.zeros((elite, length, 2), np.int64),
        np.zeros((elite, count), np.int64),
        np.zeros(RANDOM + 1, np.int64),
    )
    counters, limit = state.counters, run.settings.iterations or 2**62
    counters[BEST], counters[FRESH] = makespan(routes, order, np.empty(count, np.int64)), 1
    counters[RANDOM] = 1 + run.settings.seed % (2**31 - 2)
    run.offer(_plan(problem, order, machine_of))
    going, offered, due = True, counters[BEST], 0
    while going:
        left = min(limit - counters[ITERATIONS], 1 + WORK_AT_A_TIME // count)
        going = left > 0 and not run.over and advance(routes, state, left, options["patience"])
        # The paper times only its last order. Earlier ones are timed too, so that progress shows and Stop has one.
        if counters[BEST] < offered and (counters[ITERATIONS] >= due or not going):
            offered, due = counters[BEST], counters[ITERATIONS] + 200
            run.offer(_plan(problem, state.best, machine_of))
    run.statistics.update(
        iterations=int(counters[ITERATIONS]), pert_makespan=float(problem.units(int(counters[BEST])) / 6)
    )


def prepare() -> None:
    search(rehearsal())


def _pert_routes(problem: Problem, machine_of: list[int]) -> Routes:
    """Times by (21), in sixths of a tick, whichever estimate the variant asks for."""
    jobs = [problem.instance.jobs[part.job] for part in problem.parts]
    steps = [(job, step) for job in jobs for step in job.operations]
    pert = (job.time_of(step, problem.places[at], "pert") for (job, step), at in zip(steps, machine_of, strict=True))
    times = [min(problem.ticks(6 * time), 2**60 // len(steps)) for time in pert]
    before, after = np.arange(len(steps), dtype=np.int64) - 1, np.arange(len(steps), dtype=np.int64) + 1
    for part in problem.parts:
        before[part.operations[0]] = after[part.operations[-1]] = -1
    return Routes(np.array(times, np.int64), before, after)


def _most_work_first(problem: Problem, routes: Routes, machine_of: list[int]) -> Int64s:
    """The first order: a machine that falls free takes the waiting part with the most work left."""
    time, after = routes.time.tolist(), routes.after.tolist()
    left = time.copy()
    for use in reversed(range(len(time))):
        left[use] += left[after[use]] if after[use] >= 0 else 0
    order, last, free = np.full((2, len(time)), -1, np.int64), [-1] * problem.machine_count, [0] * problem.machine_count
    queues: list[list[tuple[int, int]]] = [[] for _ in free]
    # An event is a time, 0 for an operation that becomes ready or 1 for a machine that may choose, and its number.
    events = [(0, 0, part.operations[0]) for part in problem.parts]
    while events:
        now, choosing, number = heapq.heappop(events)
        if not choosing:
            heapq.heappush(queues[machine_of[number]], (-left[number], number))
            heapq.heappush(events, (now, 1, machine_of[number]))
        elif queues[number] and free[number] <= now:
            _, use = heapq.heappop(queues[number])
            if (before := last[number]) >= 0:
                order[0, use], order[1, before] = before, use
            last[number], free[number] = use, now + time[use]
            heapq.heappush(events, (free[number], 1, number))
            if after[use] >= 0:
                heapq.heappush(events, (free[number], 0, after[use]))
    return order


def _plan(problem: Problem, order: Int64s, machine_of: list[int]) -> Plan:
    uses: list[list[int]] = [[] for _ in range(problem.machine_count)]
    after = order[1].tolist()
    for use in np.flatnonzero(order[0] < 0).tolist():
        while use >= 0:
            uses[machine_of[use]].append(use)
            use = after[use]
    return Plan(tuple(map(Sequencing.in_one_lap, uses)))
