"""`milp`: Hanen's model for the shortest cycle or the takt, and then for the least work in progress."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import partial

from engine.solvers.core.periods import Periods
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run
from engine.solvers.core.threaded import Interrupted
from engine.solvers.milp.drive import backend_of, ceiling, solve_exactly
from engine.solvers.milp.hanen import HanenModel
from engine.solvers.milp.highs import prepare as prepare
from engine.solvers.milp.least_wip import by_turns, lower_wip
from engine.solvers.milp.program import Program


def search(run: Run) -> None:
    for_cycle = partial(_meet_takt, run) if run.problem.takt else partial(solve_exactly, run, _for_rate)
    if run.problem.variant.least_wip:
        by_turns(run, for_cycle, partial(lower_wip, run))
    else:
        for_cycle()


def model(run: Run) -> Program:
    """One model has one aim. That is the least work in progress only where a takt gives the cycle time."""
    run.offer(serial_plan(run.network))
    program, variant = Program(), run.problem.variant
    if variant.takt and variant.least_wip:
        _model(program, run).aim_at_wip()
    else:
        _for_rate(program, run)
    if variant.whole_times and not variant.takt:
        program.notes.append("It leaves out whole times, with which the cycle may be longer.")
    if variant.least_wip and not variant.takt:
        program.notes.append("It leaves out least_wip. For that, write it again with its cycle time as the takt.")
    return program


def _model(program: Program, run: Run) -> HanenModel:
    takt = Fraction(run.problem.takt)
    return HanenModel(program, run.network, takt or run.bound, takt or ceiling(run))


def _for_rate(program: Program, run: Run) -> HanenModel:
    (hanen := _model(program, run)).aim_at_rate()
    return hanen


def _meet_takt(run: Run) -> None:
    run.offer(serial_plan(run.network))
    with suppress(Interrupted):
        hanen = _for_rate(program := Program(lambda: run.over), run)
        run.statistics.update(program.size)
        for finding in program.solve(backend_of(run), run.remaining, run.settings.seed):
            if finding.values is not None:
                run.offer(hanen.plan(finding))
            if finding.floor == math.inf:
                run.raise_bound(Periods(run).above(Fraction(run.problem.takt)))
