"""The least work in progress at a run's cycle time, by Hanen's model."""

import math
from collections.abc import Callable
from contextlib import suppress

from engine.solvers.core.run import Run
from engine.solvers.core.threaded import Interrupted
from engine.solvers.core.wip import WipRun
from engine.solvers.milp.drive import backend_of
from engine.solvers.milp.hanen import HanenModel
from engine.solvers.milp.program import Program

RESERVES = (0.4, 0.2)
"""Of the time that is left, what each search for the cycle time leaves for the work in progress."""


def by_turns(run: Run, for_cycle: Callable[[], object], for_wip: Callable[[], object]) -> None:
    """Pursue both aims of `least_wip`. Time that the second leaves goes back to the first."""
    for share in RESERVES:
        run.reserve = share * run.remaining
        for_cycle()
        run.reserve = 0
        for_wip()
        if run.over:
            return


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
    wip.run.statistics.update(program.size)
    for finding in program.solve(backend_of(wip.run), wip.remaining, wip.settings.seed):
        if finding.values is not None:
            wip.offer(hanen.plan(finding))
        if math.isfinite(finding.floor):
            wip.raise_bound(hanen.flow_bound(finding.floor))
