"""Run CP-SAT on the makespan model, and pass on each schedule and bound that it finds."""

import math
from collections.abc import Callable

from ortools.sat.python import cp_model

from engine.model import SolverError
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run
from engine.solvers.core.threaded import Interrupted, findings
from engine.solvers.cpsat.model import MakespanModel

_Post = Callable[[list[int] | float], None]
"""Takes the values of a solution, or a lower bound, which is infinite if there is no solution."""


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, post: _Post) -> None:
        super().__init__()
        self.post = post

    def on_solution_callback(self) -> None:
        self.post(list(self.response_proto.solution))


def search(run: Run) -> None:
    search_with(run, run.settings.workers, run.remaining)
    if run.best is None and not run.proved:
        run.offer(serial_plan(run.network))


def search_with(run: Run, workers: int, seconds: float) -> None:
    """Search from the run's best plan and bound, for at most `seconds`. The shop must be one that `cp-sat` takes.

    The run's `iterations` limit counts conflicts.
    """
    deadline, best = run.seconds + min(seconds, run.remaining), run.best

    def over() -> bool:
        return run.over or run.seconds >= deadline

    try:
        model = MakespanModel(run.network, math.ceil(run.bound), int(best.value) if best else run.problem.horizon, over)
    except Interrupted:
        return
    if best:
        model.hint(best)
    proto = model.model.proto
    run.statistics.update(variables=len(proto.variables), constraints=len(proto.constraints))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = run.settings.seed % 2**31
    solver.parameters.max_time_in_seconds = max(deadline - run.seconds, 0)
    solver.parameters.catch_sigint_signal = False
    if not run.problem.flexible:  # the linear relaxation pays only for the choice of machines
        solver.parameters.linearization_level = 0
    if run.settings.iterations is not None:
        solver.parameters.max_number_of_conflicts = run.settings.iterations

    def work(post: _Post) -> None:
        solver.best_bound_callback = post
        status = solver.solve(model.model, _Listener(post))
        if status == cp_model.MODEL_INVALID:
            raise SolverError(f"CP-SAT refused the model: {solver.solution_info()}")
        if status != cp_model.UNKNOWN:
            post(math.inf if status == cp_model.INFEASIBLE else solver.best_objective_bound)

    for finding in findings(work, over, solver.stop_search):
        if isinstance(finding, list):
            run.offer(model.plan(finding))
        elif finding == math.inf:
            run.prove_infeasible()
        else:
            run.raise_bound(round(finding))
