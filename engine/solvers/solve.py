"""`solve`: validate, run a solver, time its best plan exactly and check the schedule."""

import math
import os
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from typing import Any

from engine.graph import Network
from engine.graph.finish import checked_schedule, settle
from engine.graph.timing import flow_time_is_least
from engine.jit_locks import LOCK
from engine.model import (
    InputError,
    Instance,
    Plan,
    Progress,
    Result,
    Variant,
    variant_of,
)
from engine.model.problem import Problem
from engine.model.result import Status
from engine.model.validate import instance_faults, unused_data, variant_faults
from engine.solvers.core.bounds import plain_bound
from engine.solvers.core.infeasibility import conflicting_rules, evident_conflict, missed_takt
from engine.solvers.core.numbering import numbered_by_entry
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import NO_SCHEDULE, Run, Settings, StopSignal, rehearsal
from engine.solvers.registry import SOLVERS, solver_named

EXPLAINING_SECONDS = 2.0
"""The most that is spent on finding which rules conflict."""


@dataclass(frozen=True)
class SolverInfo:
    """`reason` says why the solver does not apply, and is None if it does."""

    name: str
    exact: bool
    applies: bool
    reason: str | None
    summary: str


def solve(
    instance: Instance,
    variant: Variant | None = None,
    *,
    solver: str = "auto",
    time_limit: float = 10.0,
    workers: int | None = None,
    seed: int = 0,
    iterations: int | None = None,
    warm_start: Result | None = None,
    options: Mapping[str, Any] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: StopSignal | None = None,
) -> Result:
    """Find the shortest cycle of `instance`, under `variant` or else under the shop's own.

    `workers` defaults to all cores. With one worker, a `seed` and an `iterations` limit, a run is reproducible.
    `warm_start` is a result of this or a similar shop to begin from. `options` are those of the chosen solver.
    `on_progress` is called, from any thread, with each better value or bound; setting `stop` ends the search and
    keeps the best schedule. Raises `InputError` for a faulty shop, and `SolverError` if the solver declines.
    The copies of a job are numbered as they enter the shop, but for a first copy that a link names.
    """
    entry = solver_named(solver)
    options = entry.checked_options(options)
    if workers is not None and workers < 1:
        raise InputError(f"workers is {workers}; it must be at least 1")
    workers = min(workers or core_count(), core_count())
    run = start_run(instance, variant, Settings(time_limit, workers, seed, iterations, options, on_progress, stop))
    entry.require(run.network)
    prepare_off_the_clock(run, solver)
    if conflict := evident_conflict(run.network):
        run.prove_infeasible(conflict)
    else:
        run.raise_bound(plain_bound(run.network))
        run.warm_start = warm_start
        entry.load().search(run)
        if run.infeasible == NO_SCHEDULE and solver == "auto":
            run.infeasible = conflicting_rules(
                run.problem, partial(_has_schedule, run, run.seconds + EXPLAINING_SECONDS)
            )
    return result_of(run, solver, renumber=True)


def list_solvers(instance: Instance, variant: Variant | None = None) -> list[SolverInfo]:
    """Every solver, and whether it takes this shop and variant."""
    network = Network(valid_problem(instance, variant))
    reasons = [(entry, entry.declines(network)) for entry in SOLVERS.values()]
    return [SolverInfo(entry.name, entry.exact, reason is None, reason, entry.summary) for entry, reason in reasons]


def result_of_plan(
    instance: Instance, variant: Variant, plan: Plan, solver: str, lower_bound: Fraction = Fraction(0)
) -> Result:
    """Time and check a plan that was kept from a `Progress` or a `Result`, with the bound that was proved then."""
    run = Run(valid_problem(instance, variant), Settings())
    run.offer(plan)
    run.raise_bound(lower_bound * run.problem.scale)
    return replace(result_of(run, solver), history=())


def check_time_limit(seconds: float) -> None:
    if not 0 < seconds < math.inf:
        raise InputError(f"the time limit is {seconds}; it must be a positive number of seconds")


def start_run(instance: Instance, variant: Variant | None, settings: Settings) -> Run:
    check_time_limit(settings.time_limit)
    started = time.perf_counter()
    return Run(valid_problem(instance, variant), settings, started)


def prepare_off_the_clock(run: Run, solver: str = "auto") -> None:
    loading = time.perf_counter()
    prepare(solver)
    run.started += time.perf_counter() - loading


def valid_problem(instance: Instance, variant: Variant | None = None) -> Problem:
    if faults := instance_faults(instance):
        raise InputError(faults)
    variant = variant or variant_of(instance)
    if faults := variant_faults(instance, variant):
        raise InputError(faults)
    return Problem(instance, variant)


@cache
def prepare(solver: str = "auto") -> None:
    """Load the solver's libraries and compiled code. The first call on a machine compiles, which takes a while."""
    run = rehearsal()
    with LOCK.kept():
        run.offer(serial_plan(run.network))
        result_of(run, solver)
        if hook := getattr(solver_named(solver).load(), "prepare", None):
            hook()


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _has_schedule(run: Run, deadline: float, instance: Instance, variant: Variant) -> bool | None:
    """Whether another shop has a schedule, if `auto` can tell in a moment of the time that `run` has left."""
    seconds = min(deadline - run.seconds, run.remaining, EXPLAINING_SECONDS / 4)
    if seconds <= 0 or run.stopped:
        return None

    def end_at_a_schedule(progress: Progress) -> None:
        if progress.value is not None:
            trial.cancel()

    trial: Run = Run(Problem(instance, variant), Settings(seconds, on_progress=end_at_a_schedule))
    if evident_conflict(trial.network):
        return False
    trial.raise_bound(plain_bound(trial.network))
    solver_named("auto").load().search(trial)
    return True if trial.answer else False if trial.proved else None


def result_of(run: Run, solver: str, renumber: bool = False) -> Result:
    """Copies keep their numbers, as a given order and a saved plan name them, unless asked to `renumber` by entry."""
    problem = run.problem
    status: Status
    schedule = plan = least_wip = None
    bound, message = problem.units(run.bound), ""
    notes = list(unused_data(problem.instance, problem.variant))
    if run.answer is not None:
        if not flow_time_is_least(run.network):
            notes.append(
                "in a shop this large the flow times are short, but not always the least that the orders allow"
            )
        timing = settle(run.answer)
        timing = numbered_by_entry(timing, run.flow_bound) if renumber else timing
        schedule, plan = checked_schedule(timing), timing.plan
        status, least_wip = "feasible", run.flow_bound / timing.value if problem.variant.cyclic else None
    elif run.infeasible is not None:
        status, message = "infeasible", run.infeasible
    elif run.takt_ruled_out:
        status, message = "infeasible", missed_takt(run.network, run.bound)
    else:
        status = "unknown"
        ending = "before the search was stopped" if run.stopped else "within the limit"
        message = f"no schedule was found {ending}, and none was ruled out"
    return Result(
        status,
        problem.instance,
        problem.variant,
        solver,
        run.seconds,
        schedule,
        None if status == "infeasible" else bound,
        message,
        tuple(notes),
        tuple(run.history),
        dict(run.statistics),
        plan,
        least_wip,
    ).judged()
