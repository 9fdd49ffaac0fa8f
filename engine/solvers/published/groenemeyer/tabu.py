"""`robot-tabu`: section 4.3.

The thesis has three neighbours. The job shift and the machine swap run a job's whole route at once, so all machines on
that route must first be emptied, and the robot swap changes no machine's order. Where every job visits every machine,
they reach only cycles in which all machines take the jobs in the same order. So `overtake` adds a neighbour in which
one part passes another on one machine, and `shake` adds random steps when the search is stuck.
"""

import numpy as np

from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run, rehearsal
from engine.solvers.published.groenemeyer import TABU
from engine.solvers.published.groenemeyer.cell import best_value, cell_of, new_counters, plan_of
from engine.solvers.published.groenemeyer.state import IDLE, ITERATIONS, RANDOM, Walk
from engine.solvers.published.groenemeyer.walk import advance

WORK_AT_A_TIME = 200_000
"""Iterations times the square of the moves between two looks at the clock."""


def search(run: Run) -> None:
    problem, options = run.problem, TABU.checked_options(run.settings.options)
    run.offer(serial_plan(run.network))
    assert run.best is not None
    cell, moves, parts = cell_of(problem), len(problem.move_part), len(problem.parts)
    sizes = np.array(
        [parts, len(problem.times), problem.machine_count * parts, len(problem.times)], np.int64
    )  # section 4.5.4
    walk = Walk(
        np.arange(moves, dtype=np.int64),
        np.arange(moves, dtype=np.int64),
        np.full((4, moves, moves), -(2**31), np.int64),
        np.zeros(4, np.int64),
        -(-sizes * options["tabu_percent"] // 100),
        new_counters(run.best.value),
    )
    counters, limit, going = walk.counters, run.settings.iterations or 2**62, True
    counters[RANDOM] = 1 + run.settings.seed % (2**31 - 2)
    while going and not run.over:
        left = min(limit - counters[ITERATIONS], options["patience"] - counters[IDLE])
        steps = min(left, 1 + WORK_AT_A_TIME // moves**2)
        going = steps > 0 and advance(cell, walk, steps, options["shake"], options["overtake"])
        if best_value(counters) < run.best.value:
            run.offer(plan_of(problem, walk.best.tolist()))
    run.statistics["iterations"] = int(counters[ITERATIONS])


def prepare() -> None:
    search(rehearsal(buffers="blocking", robot=True))
