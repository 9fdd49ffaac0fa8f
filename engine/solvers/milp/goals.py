"""`milp`: Hanen's model for the cycle time, and then at that cycle time for the least work in progress."""

import math
from contextlib import suppress
from fractions import Fraction

from engine.solvers.core.periods import Periods
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run
from engine.solvers.core.threaded import Interrupted
from engine.solvers.core.wip import WipRun
from engine.solvers.milp.drive import backend_of, ceiling, solve_exactly
from engine.solvers.milp.hanen import HanenModel
from engine.solvers.milp.highs import prepare as prepare
from engine.solvers.milp.program import Program

CYCLE_SHARE = 0.6
"""Of the time that is left, under `least_wip`: what the search for the cycle time may take once it has a schedule."""


def search(run: Run) -> None:
    if run.problem.takt:
        _meet_takt(run)
        _lower_wip(run)
    elif not run.problem.variant.least_wip:
        solve_exactly(run, _shortest_cycle)
    else:
        for _ in range(2):  # time that the second aim leaves goes back to the first
            solve_exactly(run, _shortest_cycle, pause=run.seconds + CYCLE_SHARE * run.remaining)
            _lower_wip(run)
            if run.over:
                return


def model(run: Run) -> Program:
    run.offer(serial_plan(run.network))
    program, variant = Program(), run.problem.variant
    if variant.takt:
        _at_takt(program, run)
        return program
    _shortest_cycle(program, run)
    if variant.least_wip:
        program.notes.append(
            "It leaves out least_wip. For that, write the model again with its cycle time as the takt."
        )
    return program


def _shortest_cycle(program: Program, run: Run) -> HanenModel:
    hanen = HanenModel(program, run.network, run.bound, ceiling(run))
    hanen.aim_at_rate()
    return hanen


def _at_takt(program: Program, run: Run) -> HanenModel:
    takt = Fraction(run.problem.takt)
    hanen = HanenModel(program, run.network, takt, takt)
    (hanen.aim_at_wip if run.problem.variant.least_wip else hanen.aim_at_rate)()
    return hanen


def _meet_takt(run: Run) -> None:
    run.offer(serial_plan(run.network))
    if run.over:
        return
    takt = Fraction(run.problem.takt)
    with suppress(Interrupted):
        hanen = HanenModel(program := Program(lambda: run.over), run.network, takt, takt)
        hanen.aim_at_rate()
        run.statistics.update(program.size)
        for finding in program.solve(backend_of(run), run.remaining, run.settings.seed):
            if finding.values is not None:
                run.offer(hanen.plan(finding))
            if finding.floor == math.inf:
                run.raise_bound(Periods(run, takt).above(takt))


def _lower_wip(run: Run) -> None:
    """It starts again whenever it comes upon a shorter cycle."""
    with suppress(Interrupted):
        while run.answer and run.problem.variant.least_wip:
            if not (wip := WipRun(run)).over:
                _solve_for_wip(wip)
            if not wip.outdated:
                return


def _solve_for_wip(wip: WipRun) -> None:
    hanen = HanenModel(program := Program(lambda: wip.over), wip.network, wip.cycle, wip.cycle)
    hanen.aim_at_wip()
    wip.statistics.update(program.size)
    for finding in program.solve(backend_of(wip.run), wip.remaining, wip.settings.seed):
        if finding.values is not None:
            wip.offer(hanen.plan(finding))
        if math.isfinite(finding.floor):
            wip.raise_bound(hanen.flow_bound(finding.floor))
