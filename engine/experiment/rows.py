"""One run, and its row."""

from dataclasses import asdict, fields

from engine.background import Pool, Solve
from engine.experiment.grid import FIRST_SETTINGS, Trial
from engine.exports.tables import Cell
from engine.graph import Network
from engine.model import InputError, Result, Variant
from engine.solvers.registry import solver_named
from engine.solvers.solve import valid_problem

FORMAT = 1
COLUMNS = (
    *("format", "run", "shop", "group", "jobs", "machines", "operations", "seed", "variant", *FIRST_SETTINGS),
    *("solver", "options", "time_limit", "iterations", "workers"),
    *("status", "value", "value_exact", "lower_bound", "gap", "seconds", "message"),
    *(setting.name for setting in fields(Variant) if setting.name not in FIRST_SETTINGS),
)

Row = dict[str, Cell]


def perform(trial: Trial, pool: Pool) -> Row:
    """Solve in a worker process, so that a solver that crashes or overruns costs only its own row."""
    case = trial.case
    try:
        reason = solver_named(case.solver).declines(Network(valid_problem(case.instance, case.variant)))
    except InputError as error:
        reason = str(error)
    if reason:
        return row_of(trial, "declined", reason)
    ticket = pool.submit(Solve((case,)))
    ticket.wait()
    result = next(iter(ticket.results), None)
    if ticket.failure or result is None:
        return row_of(trial, "error", ticket.failure, result)
    return row_of(trial, result.status, result.message, result)


def row_of(trial: Trial, status: str, message: str, result: Result | None = None) -> Row:
    case, instance = trial.case, trial.case.instance
    row: Row = dict.fromkeys(COLUMNS)
    row |= {"format": FORMAT, "run": trial.key, "shop": trial.shop, "group": trial.group}
    row |= {"jobs": len(instance.jobs), "machines": len(instance.machines), "operations": instance.operation_count}
    row |= {"seed": case.seed, "variant": trial.variant, "solver": case.solver, "options": trial.options}
    row |= {name: str(on).lower() if isinstance(on, bool) else on for name, on in asdict(case.variant).items()}
    row |= {"time_limit": case.time_limit, "iterations": case.iterations, "workers": trial.workers}
    row |= {"status": status, "message": message}
    if result:
        row |= {"lower_bound": result.lower_bound, "seconds": round(result.seconds, 4)}
    if result and result.value is not None:
        row |= {"value": result.value, "value_exact": str(result.value), "gap": result.gap or 0.0}
    return row
