"""`plan`: the shortest cycle that makes the demand, with its lots and quantities.

The needs of the resources give a first cycle and its sizes, which in a shop with room to wait is mostly the answer.
Otherwise two searches take turns, with ever longer solves: one raises the bound, and one looks for plans above it.

The bound comes from solving the least sizes that are still open, and from the best choice of machines (`loading`).
Plans come from solving larger lots, and fitting smaller ones to their best orders. Where a bound does not carry over to
larger sizes (`monotone`), each choice of sizes is tried by itself, which proves only small shops.

A demand is called infeasible only with a proof: the pieces alone overload a resource, the shop is too slow even with
endless lots (`long_run`), or the sizes that are needed have no schedule.
"""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from engine.analysis.carried_orders import as_result, carried_over
from engine.graph import Network, timing_of
from engine.model import InputError, Instance, Progress, Result, Variant, variant_of
from engine.model.instance import ZERO
from engine.model.result import Status
from engine.model.time_units import in_hours
from engine.model.validate import instance_faults
from engine.planning import reasons
from engine.planning.frontier import Frontier
from engine.planning.loading import SHARING_OUT, Loading
from engine.planning.long_run import LONG_RUN, TICKS, long_run_shop
from engine.planning.monotone import is_monotone, overstays
from engine.planning.needs import loose_network, needs_of
from engine.planning.sizes import Demand, Sizes
from engine.planning.steps import Steps
from engine.planning.trials import Trials
from engine.solvers.auto.lean import GOAL_SHARE
from engine.solvers.core.infeasibility import evident_conflict
from engine.solvers.core.run import StopSignal
from engine.solvers.solve import check_time_limit, prepare, valid_problem

FIRST_SHARE, LEAN_SHARE = 0.03, 0.12
"""Of the time limit: for each of the first solves, and for lowering the work in progress at the end."""
CLOSE = Fraction(103, 100)
"""Halving ends when two cycles are within this factor."""
MOST_GROWTH, FEW_OPERATIONS = 4, 3000
"""A plan is looked for up to so many times the operations that it must have, or up to so many."""


def plan(
    instance: Instance,
    available: Fraction | float,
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
    """Find the shortest cycle that makes each job's `demand` in the working time `available`, in the shop's unit.

    The result's `instance` has the chosen lot of each job with times per piece, and the chosen quantity of each
    other job. Its status and bound are about all lots and quantities. With a `takt`, the cycle is that.
    The keywords are those of `solve`; `time_limit` is for the whole plan, and `iterations` for each of its solves.
    """
    check_time_limit(time_limit)
    if faults := instance_faults(instance):
        raise InputError(faults)
    variant = variant or variant_of(instance)
    if not variant.cyclic:
        raise InputError("a plan is a cycle that repeats, so its objective must be cycle-time and not makespan")
    try:
        demand = Demand(instance, Fraction(str(available)))
    except (ValueError, ZeroDivisionError):
        raise InputError(f"the working time is {available!r}; it must be a number") from None
    prepare(solver)
    arguments = {"solver": solver, "workers": workers, "seed": seed, "iterations": iterations, "options": options}
    search = _Search(demand, variant, time_limit, arguments, on_progress, stop)
    result = search.result(warm_start)
    notes, seconds = (*result.notes, *demand.notes()), time.perf_counter() - search.started
    return replace(result, notes=notes, seconds=seconds, history=tuple(search.history))


class _Search:
    def __init__(
        self,
        demand: Demand,
        variant: Variant,
        time_limit: float,
        arguments: dict[str, Any],
        on_progress: Callable[[Progress], None] | None,
        stop: StopSignal | None,
    ) -> None:
        self.started = time.perf_counter()
        self.demand, self.variant, self.time_limit, self.on_progress = demand, variant, time_limit, on_progress
        self.monotone = is_monotone(demand, Network(valid_problem(demand.shop, variant)))
        self.network = loose_network(demand, variant)
        self.trials = Trials(demand, variant.without_goals(), self.started + time_limit, arguments, stop, self._report)
        self.history: list[Progress] = []
        self.bound, self.refusal = ZERO, ""

    def result(self, warm_start: Result | None) -> Result:
        for_all_sizes = self.monotone or overstays(self.demand.shop, self.variant)
        if for_all_sizes and (conflict := evident_conflict(self.network)):
            return self._without_plan("infeasible", conflict)
        self.needs = needs_of(self.demand, self.network)
        if reason := reasons.overloaded(self.needs):
            return self._without_plan("infeasible", reason)
        return self._at_takt(self.variant.takt) if self.variant.takt else self._shortest(warm_start)

    def _at_takt(self, takt: Fraction) -> Result:
        sizes, trials = self.demand.sizes_for(takt), self.trials
        if reason := reasons.too_short(self.needs, sizes, takt):
            return self._without_plan("infeasible", reason)
        result = trials.finish(self.demand.sized(sizes), self.variant, None)
        if result.status == "infeasible" and not self._holds_for_larger(result):
            return self._without_plan("unknown", f"with the least lots and quantities, {result.message}")
        return result

    def _shortest(self, warm_start: Result | None) -> Result:
        trials, limit = self.trials, self.time_limit
        whole = self.variant.whole_times
        self.frontier = Frontier(self.demand, self.needs, whole, patient=lambda: trials.remaining > limit / 2)
        self._report()
        if not self.demand.within_limits(self.frontier.sizes):
            cycle = in_hours(self.bound, self.demand.shop.time_unit)
            return self._without_plan("unknown", reasons.TOO_LARGE.format(cycle))
        kept = limit * (GOAL_SHARE if self.variant.least_wip else LEAN_SHARE)
        trials.deadline -= kept
        seconds = FIRST_SHARE * limit
        if warm_start and (sizes := self.demand.sizes_of(warm_start.instance)):
            trials.take_over(replace(warm_start, solver=trials.arguments["solver"]), sizes)
        while not self._over and self.demand.within_limits(self.frontier.sizes):
            self._raise_bound(seconds)
            if not self._over and self.network.problem.flexible and SHARING_OUT.takes(self.network):
                self._share_out(seconds)
            if not (self._over or trials.best):
                self._try_long_run(seconds)
            self._look_for_plans(seconds)
            seconds *= 2
        trials.deadline += kept
        if trials.best:
            return self._leaner(trials.best)
        if self.refusal:
            return self._without_plan("infeasible", self.refusal)
        return self._without_plan("unknown", reasons.not_found(trials))

    @property
    def _over(self) -> bool:
        proved = self._best_value is not None and self._best_value <= self.bound
        return proved or bool(self.refusal) or not self.frontier or self.trials.remaining <= 0

    def _raise_bound(self, seconds: float) -> None:
        """Solve the least sizes that are still open, for as long as that rules them out."""
        frontier, trials, until = self.frontier, self.trials, self.trials.remaining - 2 * seconds
        while not self._over and trials.remaining > until and self.demand.within_limits(sizes := frontier.sizes):
            cycle, result = frontier.cycle, trials.attempt(sizes, seconds, frontier.cycle)
            if trials.best is None:
                trials.fit_lots(result, cycle)
            bound = result.lower_bound
            if self._holds_for_larger(result):
                frontier.lift(bound)
            elif bound is None or bound > self.demand.covered(sizes) or bound >= (self._best_value or bound + 1):
                frontier.branch()
            if not frontier:
                self.refusal = reasons.no_schedule(self.demand, self.needs, cycle, result.message)
            self._report()
            if not frontier or frontier.sizes == sizes:
                return

    def _share_out(self, seconds: float) -> None:
        """Raise the bound by the best choice of machines, and schedule that choice."""
        frontier, trials, steps = self.frontier, self.trials, Steps(self.network)
        until, chosen = trials.remaining - 4 * seconds, None
        while not self._over and trials.remaining > until and self.demand.within_limits(sizes := frontier.sizes):
            loading = Loading(steps, self.demand.sized(sizes), frontier.cycle)
            bound, shop = loading.best(min(seconds, trials.remaining), lambda: trials.remaining <= 0)
            frontier.lift(bound)
            self._report()
            chosen = (shop, sizes) if shop else chosen
            if not frontier or frontier.sizes == sizes:
                break
        if chosen and not self._over:
            result = trials.decide(chosen[0], trials.variant, seconds, self.bound, None)
            if kept := trials.take_over(result, chosen[1]):
                trials.fit_lots(kept, self.bound)

    def _try_long_run(self, seconds: float) -> None:
        if LONG_RUN.takes(self.network) and (endless := long_run_shop(self.demand, self.variant)):
            result = self.trials.decide(*endless, seconds, Fraction(TICKS), Fraction(TICKS))
            if (result.lower_bound or 0) > TICKS:
                self.refusal = reasons.held_up(self.demand, result)

    def _look_for_plans(self, seconds: float) -> None:
        """Try ever longer cycles until one works, and then halve the way back to the bound."""
        demand, trials = self.demand, self.trials
        failed, works, growth = self.bound, self._best_value, Fraction(1, 10)
        most = max(MOST_GROWTH * demand.operations(demand.sizes_for(failed)), FEW_OPERATIONS)
        tried: set[Sizes] = set()
        while not self._over and (works is None or works > CLOSE * failed):
            sizes = demand.sizes_for(cycle := failed * (1 + growth) if works is None else (failed + works) / 2)
            if sizes in tried or not demand.within_limits(sizes) or demand.operations(sizes) > most:
                break
            tried.add(sizes)
            result = trials.attempt(sizes, seconds, ZERO if demand.only_lots else demand.covered(sizes))
            trials.fit_lots(result, self.bound)
            meets = result.value is not None and result.value <= demand.covered(sizes)
            if meets or (result.status == "infeasible" and self._holds_for_larger(result)):
                works = cycle
            else:
                failed, growth = demand.covered(sizes), 3 * growth
            works = min(filter(None, [works, self._best_value]), default=None)
        if not self._over and (best := self._best_value):
            trials.fit_lots(trials.attempt(demand.sizes_for(best), 2 * seconds), self.bound)

    def _leaner(self, best: Result) -> Result:
        """With less work in progress at the same cycle, and with the bound that holds for all sizes."""
        trials, best = self.trials, replace(best, variant=self.variant)
        if best.value and trials.remaining > 0 and not best.wip_proved and best.solver == "auto":
            lean = trials.finish(best.instance, replace(self.variant, takt=best.value), best)
            if lean.schedule and (timing := carried_over(timing_of(lean), (best.instance, self.variant))):
                best = as_result(timing, replace(lean, lower_bound=self.bound))
        return replace(best, lower_bound=self.bound).judged()

    def _holds_for_larger(self, result: Result) -> bool:
        return self.monotone or (result.status == "infeasible" and overstays(result.instance, self.variant))

    @property
    def _best_value(self) -> Fraction | None:
        return self.trials.best.value if self.trials.best else None

    def _report(self) -> None:
        best = self._best_value
        cycles = (best, self.frontier.cycle if self.frontier else None)
        self.bound = min((cycle for cycle in cycles if cycle is not None), default=self.bound)
        if not self.history or (self.history[-1].value, self.history[-1].lower_bound) != (best, self.bound):
            self.history.append(Progress(time.perf_counter() - self.started, best, self.bound))
            if self.on_progress:
                self.on_progress(self.history[-1])

    def _without_plan(self, status: Status, message: str) -> Result:
        bound, solver = None if status == "infeasible" else self.bound, self.trials.arguments["solver"]
        return Result(status, self.demand.instance, self.variant, solver, lower_bound=bound, message=message)
