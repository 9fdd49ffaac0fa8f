"""The `milp` solver: Hanen's model, solved by HiGHS or CBC."""

import math
from contextlib import suppress
from fractions import Fraction

from engine.model import InputError
from engine.solvers.background import Interrupted
from engine.solvers.milp.hanen import FULL_RATE, HanenModel
from engine.solvers.milp.program import BACKENDS, Program
from engine.solvers.run import Run
from engine.solvers.serial import serial_plan

TOLERANCE = 1e-6
"""How far a back end's bound on the rate is distrusted, as a share of the full rate."""

_MOST_HEIGHTS = 1000


def search(run: Run) -> None:
    backend = run.settings.options.get("backend", BACKENDS[0])
    if backend not in BACKENDS:
        raise InputError(f"the back end is {backend!r}; it must be one of {', '.join(BACKENDS)}")
    run.offer(serial_plan(run.shop))
    # The model knows no whole times. Where its best orders fail at the next whole time, it starts again from there.
    tried = None
    with suppress(Interrupted):
        while not run.over and run.bound != tried:
            tried = run.bound
            _solve_from_bound(run, backend)
            if not run.shop.variant.whole_times:
                break


def round_up(bound: Fraction, horizon: int) -> Fraction:
    """The least value from `bound` on that a circuit can have: a whole delay up to `horizon`, over a whole height."""
    heights = max(math.floor(horizon / bound), 1)
    if heights > _MOST_HEIGHTS:
        return bound
    return min(Fraction(math.ceil(bound * height), height) for height in range(1, heights + 1))


def _solve_from_bound(run: Run, backend: str) -> None:
    least, horizon = run.bound, run.shop.horizon
    if least > horizon:
        run.prove_infeasible()
        return
    program = Program(lambda: run.over)
    model = HanenModel(program, run.network, least, run.best.value if run.best else Fraction(horizon))
    run.statistics.update(program.size)
    for finding in program.solve(backend, run.remaining, run.settings.seed):
        if finding.values is not None:
            run.offer(model.plan(finding))
        if finding.floor == math.inf:
            if run.best is None:
                run.prove_infeasible()
        elif -FULL_RATE < finding.floor < 0:
            bound = least / Fraction(-finding.floor / FULL_RATE + TOLERANCE)
            run.raise_bound(round_up(bound, horizon))
