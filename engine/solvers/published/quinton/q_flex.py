"""`q-flex`: program (12) keeps q machines for each task, and model (6) is solved with these.

The bounds of that smaller model prove nothing about the shop, and are not reported.
"""

from collections.abc import Mapping
from contextlib import suppress

from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run
from engine.solvers.core.threaded import Interrupted
from engine.solvers.milp.drive import backend_of, ceiling, solve_exactly, solve_model
from engine.solvers.milp.highs import prepare
from engine.solvers.milp.program import Program, total
from engine.solvers.milp.scales import TimeScale
from engine.solvers.published.quinton import Q_FLEX
from engine.solvers.published.quinton.formulation import Formulation
from engine.solvers.published.quinton.whole import WholeModel

__all__ = ["kept_machines", "model", "prepare", "search"]

_BALANCING_SHARE = 0.25
"""The most of the time left that program (12) may take."""


def search(run: Run) -> None:
    if all(len(times) <= Q_FLEX.checked_options(run.settings.options)["q"] for times in run.problem.times):
        solve_exactly(run, _build)
        return
    run.offer(serial_plan(run.network))
    with suppress(Interrupted):
        reduced = _build(program := Program(lambda: run.over), run)
        solve_model(run, program, reduced.plan, None)


def model(run: Run) -> Program:
    _build(program := Program(), run)
    return program


def kept_machines(run: Run, q: int) -> list[Mapping[int, int]]:
    """Each task's times on q of its machines, or on all if it has no more, such that the largest load is least."""
    problem, time = run.problem, TimeScale(run.problem, run.bound)
    fastest = [sorted(times, key=times.__getitem__)[:q] for times in problem.times]
    kept: list[Mapping[int, int]] = [
        {r: times[r] for r in rs} for times, rs in zip(problem.times, fastest, strict=True)
    ]
    if kept == problem.times:
        return kept
    program = Program(lambda: run.over)
    keeps = [{r: program.binary("m") for r in times} for times in problem.times]
    largest = program.real("P_max", 0, None)
    program.minimise(largest)
    for r, tasks in enumerate(problem.candidates):
        program.at_least(largest, total(time(problem.times[i][r]) * keeps[i][r] for i in tasks))  # (12a)
    for machines in keeps:
        program.equal(total(machines.values()), min(q, len(machines)))  # (12b)
    for finding in program.solve(backend_of(run), run.remaining * _BALANCING_SHARE, run.settings.seed):
        if finding.values is not None:
            kept = [{r: problem.times[i][r] for r in on if finding.whole(on[r])} for i, on in enumerate(keeps)]
    return kept


def _build(program: Program, run: Run) -> WholeModel:
    options = Q_FLEX.checked_options(run.settings.options)
    program.notes.append(f"Each step keeps at most {options['q']} of its machines, chosen by program (12).")
    return WholeModel(program, Formulation(run, options["load_cuts"], kept_machines(run, options["q"])), ceiling(run))
