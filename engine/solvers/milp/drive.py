"""Solving a MILP for a run: its solutions become plans, and its floors become bounds."""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Protocol

from engine.model import Plan
from engine.solvers.core.periods import Periods
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run
from engine.solvers.core.threaded import Interrupted
from engine.solvers.milp.highs import prepare
from engine.solvers.milp.program import BACKENDS, Finding, Program

TOLERANCE = 1e-6
"""How far a back end's floor is distrusted, as a share of the objective's size."""


class Model(Protocol):
    def plan(self, solution: Finding) -> Plan: ...

    def bound(self, floor: float) -> Fraction:
        """The value in ticks that a finite floor under the objective proves, less the `TOLERANCE`."""


Builder = Callable[[Program, Run], Model]
"""Writes into a program the schedules of a run from its `bound` to its `ceiling`."""


def ceiling(run: Run) -> Fraction:
    """If there is a schedule, there is one of at most this value."""
    return run.best.value if run.best else Fraction(run.problem.horizon)


def solver_of(build: Builder) -> tuple[Callable[[Run], None], Callable[[Run], Program], Callable[[], None]]:
    """The `search`, `model` and `prepare` of a solver that is one model of every schedule."""

    def model(run: Run) -> Program:
        run.offer(serial_plan(run.network))
        build(program := Program(), run)
        return program

    return partial(solve_exactly, build=build), model, prepare


def solve_exactly(run: Run, build: Builder) -> None:
    """Solve a model that holds every schedule. The serial plan gives it a ceiling, and is there to fall back on."""
    run.offer(serial_plan(run.network))
    # The models know no whole times. Where the best orders fail at the next whole time, it starts again from there.
    tried = None
    with suppress(Interrupted):
        while not run.over and run.bound != tried:
            tried = run.bound
            if tried > run.problem.horizon:
                run.prove_infeasible()
                return
            model = build(program := Program(lambda: run.over), run)
            solve_model(run, program, model.plan, model.bound)
            if not run.problem.variant.whole_times:
                return


def solve_model(
    run: Run, program: Program, plan_of: Callable[[Finding], Plan], bound_of: Callable[[float], Fraction] | None
) -> None:
    """Offer each solution and record each bound. `bound_of` is None for a program that leaves schedules out."""
    run.statistics.update(program.size)
    for finding in program.solve(backend_of(run), run.remaining, run.settings.seed):
        if finding.values is not None:
            run.offer(plan_of(finding))
        if bound_of is None or finding.floor == -math.inf:
            continue
        if finding.floor == math.inf:
            if run.best is None:
                run.prove_infeasible()
        elif (bound := bound_of(finding.floor)) > run.bound:
            run.raise_bound(Periods(run, bound).at_least(bound))


def backend_of(run: Run) -> str:
    return str(run.settings.options.get("backend", BACKENDS[0]))
