"""The choice of machines that loads the busiest one least, changeovers included: a small integer program for CP-SAT.

It asks nothing of the orders, so its bound holds under all rules, and for all larger sizes.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from engine.graph import Use
from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.model import Instance, Operation
from engine.planning.steps import Steps
from engine.solvers.core.threaded import findings

SHARING_OUT = Support(CLASSIC | REAL | GOALS)
FINEST = 10**9
"""Times are rounded down so that the cycle has about this many ticks at most."""


class Loading:
    """For `shop`, which is that of the `steps` at other sizes, and whose cycle is known to be `least` or more.

    `counts` are the copies of each step on each machine, and `takes` says whether a machine takes a state.
    """

    def __init__(self, steps: Steps, shop: Instance, least: Fraction) -> None:
        from ortools.sat.python import cp_model  # slow to import

        self.steps, self.problem, self.shop, self.least = steps, steps.problem, shop, least
        self.cp_model, self.model = cp_model, cp_model.CpModel()
        ways = (steps.with_setup(use, at) for use in steps.uses for at in self.problem.times[use.number])
        exact = math.lcm(self.problem.scale, *{time.denominator for way in ways for time in way[:2]})
        self.exact_scale = exact * math.lcm(*self.problem.capacity)
        self.scale = min(Fraction(self.exact_scale), FINEST / max(least, Fraction(1)))
        self.counts, self.takes = defaultdict[int, dict[int, Any]](dict), defaultdict[int, dict[int, Any]](dict)
        self.work = defaultdict[int, Any](int)
        for use in steps.uses:
            self._share_out(use)
        cycle = self.model.new_int_var(self._ticks(least), 1000 * FINEST, "")
        for machine, work in self.work.items():
            self.model.add(work + self._changeovers(machine) <= self.problem.capacity[machine] * cycle)
        self.model.minimize(cycle)

    def best(self, seconds: float, over: Callable[[], bool]) -> tuple[Fraction, Instance | None]:
        """A bound on the cycle, and the shop with only the machines of the best choice that was found."""
        solver = self.cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, max(seconds, 0.01)
        solver.parameters.catch_sigint_signal = False

        def work(post: Callable[[bool], None]) -> None:
            post(solver.solve(self.model) in (self.cp_model.OPTIMAL, self.cp_model.FEASIBLE))

        if not any(list(findings(work, over, solver.stop_search))):
            return self.least, None

        def chosen(step: Operation, use: int) -> Operation:
            return _only_on(step, {self.problem.places[at] for at, n in self.counts[use].items() if solver.value(n)})

        routes = zip(self.shop.jobs, self.steps.first, strict=True)
        jobs = tuple(replace(job, operations=tuple(map(chosen, job.operations, own.operations))) for job, own in routes)
        ticks = round(solver.best_objective_bound) - (self.scale != self.exact_scale)
        return max(ticks / self.scale, self.least), replace(self.shop, jobs=jobs)

    def _share_out(self, use: Use) -> None:
        job, counts = self.shop.jobs[self.problem.job_of[use.number]], self.counts[use.number]
        for machine in self.problem.times[use.number]:
            counts[machine] = self.model.new_int_var(0, job.quantity, "")
            self.work[machine] += self._ticks(self.steps.with_setup(use, machine).time(job.lot)) * counts[machine]
            if (state := self.problem.state(use.number, machine)) not in self.takes[machine]:
                self.takes[machine][state] = self.model.new_bool_var("")
            self.model.add(counts[machine] <= job.quantity * self.takes[machine][state])
        self.model.add(sum(counts.values()) == job.quantity)

    def _changeovers(self, machine: int) -> Any:
        """Each state is entered once, unless it has a unit to itself. All can have one only if they are `few`."""
        model, units, takes = self.model, self.problem.capacity[machine], self.takes[machine]
        costs = {state: self._ticks(self.problem.units(time)) for state, time in self.steps.entries(machine).items()}
        dearest, few = sorted(costs.values(), reverse=True)[:units], model.new_bool_var("")
        model.add(sum(takes.values()) <= units).only_enforce_if(few)
        spared = sum(dearest[: units - 1]) + sum(dearest[units - 1 :]) * few
        least = self._ticks(self.steps.changeovers[machine])
        total = model.new_int_var(least, least + sum(costs.values()), "")
        model.add(total >= sum(costs[state] * taken for state, taken in takes.items()) - spared)
        return total

    def _ticks(self, time: Fraction) -> int:
        return math.floor(time * self.scale)


def _only_on(step: Operation, machines: set[str]) -> Operation:
    tables = {name: getattr(step, name) for name in ("times", "optimistic", "pessimistic", "per_piece", "setup")}
    kept: dict[str, Any] = {name: {at: table[at] for at in table if at in machines} for name, table in tables.items()}
    return replace(step, **kept)
