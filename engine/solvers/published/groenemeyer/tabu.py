"""`robot-tabu`: section 4.3."""

import numpy as np

from engine.solvers.published.groenemeyer import TABU
from engine.solvers.published.groenemeyer.cell import best_value, cell_of, new_tally, plan_of, rehearsal
from engine.solvers.published.groenemeyer.state import IDLE, ITERATIONS, RANDOM, Walk
from engine.solvers.published.groenemeyer.walk import advance
from engine.solvers.run import Run
from engine.solvers.serial import serial_plan

WORK_AT_A_TIME = 200_000
"""Iterations times the square of the moves between two looks at the clock."""


def search(run: Run) -> None:
    shop, options = run.shop, TABU.checked_options(run.settings.options)
    run.offer(serial_plan(shop))
    assert run.best is not None
    cell, moves, parts = cell_of(shop), len(shop.move_part), len(shop.parts)
    sizes = np.array([parts, len(shop.times), shop.machine_count * parts, len(shop.times)], np.int64)  # section 4.5.4
    walk = Walk(
        np.arange(moves, dtype=np.int64),
        np.arange(moves, dtype=np.int64),
        np.full((4, moves, moves), -(2**31), np.int64),
        np.zeros(4, np.int64),
        -(-sizes * options["tabu_percent"] // 100),
        new_tally(run.best.value),
    )
    tally, limit, going = walk.tally, run.settings.iterations or 2**62, True
    tally[RANDOM] = 1 + run.settings.seed % (2**31 - 2)
    while going and not run.over:
        left = min(limit - tally[ITERATIONS], options["patience"] - tally[IDLE])
        steps = min(left, 1 + WORK_AT_A_TIME // moves**2)
        going = steps > 0 and advance(cell, walk, steps, options["shake"], options["overtake"])
        if best_value(tally) < run.best.value:
            run.offer(plan_of(shop, walk.best.tolist()))
    run.statistics["iterations"] = int(tally[ITERATIONS])


def prepare() -> None:
    search(rehearsal())
