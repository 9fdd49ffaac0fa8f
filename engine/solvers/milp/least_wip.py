"""The least work in progress at a run's cycle time, by Hanen's model."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count

from engine.solvers.core.run import Run
from engine.solvers.core.threaded import Interrupted
from engine.solvers.core.wip import WipRun
from engine.solvers.milp.drive import backend_of
from engine.solvers.milp.hanen import HanenModel
from engine.solvers.milp.program import Program

CYCLE_SHARE = 0.6


def turns(run: Run) -> Iterator[Callable[[], float]]:
    """Under `least_wip`, the two aims take turns. Each turn tells how many seconds the cycle time still has in it.

    That is a share of the run's time, or all of it while there is no schedule whose work in progress could be lowered.
    """
    for turn in count():
        before = run.best and run.best.value
        yield partial(_seconds_left, run, run.seconds + CYCLE_SHARE * run.remaining)
        if run.over or (turn and before == (run.best and run.best.value)):
            return


def _seconds_left(run: Run, pause: float) -> float:
    return pause - run.seconds if run.answer and run.answer.flow_time > run.flow_bound else math.inf


def lower_wip(run: Run, narrow: Callable[[HanenModel], None] | None = None) -> None:
    """Among the schedules that `narrow` leaves in the model. It starts again whenever it comes upon a shorter cycle."""
    with suppress(Interrupted):
        while run.answer:
            if not (wip := WipRun(run)).over:
                _solve(wip, narrow)
            if not wip.outdated:
                return


def _solve(wip: WipRun, narrow: Callable[[HanenModel], None] | None) -> None:
    hanen = HanenModel(program := Program(lambda: wip.over), wip.network, wip.cycle, wip.cycle)
    hanen.aim_at_wip()
    if narrow:
        narrow(hanen)
    wip.statistics.update(program.size)
    for finding in program.solve(backend_of(wip.run), wip.remaining, wip.settings.seed):
        if finding.values is not None:
            wip.offer(hanen.plan(finding))
        if math.isfinite(finding.floor):
            wip.raise_bound(hanen.flow_bound(finding.floor))
