"""Solves of the shop at chosen sizes, within one time limit, and the best plan that they have found."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from engine.analysis.carried_orders import as_result, carried_over, value_of
from engine.analysis.handover import best_of_same_rules
from engine.graph import timing_of
from engine.model import InputError, Instance, Progress, Result, Variant
from engine.planning.sizes import Demand, Sizes
from engine.solvers.core.run import StopSignal
from engine.solvers.solve import solve

MOST_RETIMINGS = 60
SECONDS_PER_OPERATION = 3e-4
"""To time and check a schedule, which the end of the time limit must leave room for."""


@dataclass
class _Verdict:
    """Ends a solve once its value is proved or good `enough`, or its bound is above `too_long`. It leaves the WIP."""

    stop: StopSignal | None
    enough: Fraction
    too_long: Fraction | None
    reached: bool = False

    def hear(self, progress: Progress) -> None:
        met = progress.value is not None and progress.value <= max(self.enough, progress.lower_bound)
        self.reached |= met or (self.too_long is not None and progress.lower_bound > self.too_long)

    def is_set(self) -> bool:
        return self.reached or (self.stop is not None and self.stop.is_set())


@dataclass
class Trials:
    """`arguments` are for `solve`. `on_best` is called when `best` has become shorter."""

    demand: Demand
    variant: Variant
    deadline: float
    arguments: dict[str, Any]
    stop: StopSignal | None
    on_best: Callable[[], None]
    best: Result | None = None
    results: dict[Sizes, Result] = field(default_factory=dict)

    @property
    def remaining(self) -> float:
        return 0 if self.stop and self.stop.is_set() else self.deadline - time.perf_counter()

    @property
    def nearest(self) -> tuple[Sizes, Result] | None:
        """The trial that needs the least working time."""
        scheduled = (pair for pair in self.results.items() if pair[1].schedule)
        return min(scheduled, key=lambda pair: (pair[1].value or 0) / self.demand.covered(pair[0]), default=None)

    def attempt(self, sizes: Sizes, seconds: float, enough: Fraction = Fraction(0)) -> Result:
        """What is known of these sizes after a search of `seconds`, or until a cycle is short `enough`."""
        known, shop = self.results.get(sizes), self.demand.sized(sizes)
        if known and (known.value_proved or known.status == "infeasible"):
            return known
        start = known if known and known.schedule else None
        if self.demand.only_lots:
            start = self.best or start or (nearest[1] if (nearest := self.nearest) else None)
        result = self._solve(shop, self.variant, seconds, _Verdict(self.stop, enough, None), start)
        return self._keep(sizes, result)

    def decide(
        self, shop: Instance, variant: Variant, seconds: float, enough: Fraction, too_long: Fraction | None
    ) -> Result:
        """Search another shop, until its cycle is short `enough` or its bound is above `too_long`."""
        return self._solve(shop, variant, seconds, _Verdict(self.stop, enough, too_long), None)

    def finish(self, shop: Instance, variant: Variant, start: Result | None) -> Result:
        """A whole solve, work in progress included, in the time that is left."""
        seconds = self._seconds_for(shop, self.remaining)
        return solve(shop, variant, time_limit=seconds, warm_start=start, stop=self.stop, **self.arguments)

    def take_over(self, result: Result, sizes: Sizes) -> Result | None:
        """The orders of a schedule from elsewhere, if they run at these sizes."""
        timing = carried_over(timing_of(result), (self.demand.sized(sizes), self.variant)) if result.schedule else None
        return self._keep(sizes, replace(as_result(timing), solver=result.solver)) if timing else None

    def fit_lots(self, result: Result, cycle: Fraction) -> None:
        """Look for the smallest lots, from those for `cycle` on, with which the orders of `result` meet the demand."""
        if not (self.demand.only_lots and result.schedule):
            return
        orders = timing_of(result)
        for turn in range(MOST_RETIMINGS):
            sizes = self.demand.sizes_for(cycle)
            if self.remaining <= 0 or not self.demand.within_limits(sizes) or not self._beats_best(cycle):
                return
            if (timing := carried_over(orders, (self.demand.sized(sizes), self.variant))) is None:
                return
            if value_of(timing) <= self.demand.covered(sizes):
                if self._beats_best(value_of(timing)):
                    self._keep(sizes, replace(as_result(timing), solver=result.solver))
                return
            cycle = value_of(timing) * (1 + Fraction(max(turn - MOST_RETIMINGS // 3, 0), 200))

    def _solve(self, shop: Instance, variant: Variant, seconds: float, end: _Verdict, start: Result | None) -> Result:
        """Each has a seed of its own, or a second search would repeat the first."""
        limit, arguments = self._seconds_for(shop, seconds), dict(self.arguments)
        self.arguments["seed"] += 1
        try:
            return solve(shop, variant, time_limit=limit, warm_start=start, on_progress=end.hear, stop=end, **arguments)
        except InputError as error:  # the shop is one that the search made up, so this must not cost the best plan
            return Result("unknown", shop, variant, arguments["solver"], lower_bound=Fraction(0), message=str(error))

    def _seconds_for(self, shop: Instance, search: float) -> float:
        closing = SECONDS_PER_OPERATION * shop.operation_count
        return max(min(search + 2 * closing, self.remaining - closing), 0.01)

    def _beats_best(self, cycle: Fraction) -> bool:
        return self.best is None or cycle < (self.best.value or 0)

    def _keep(self, sizes: Sizes, result: Result) -> Result:
        known = self.results.get(sizes)
        self.results[sizes] = result = best_of_same_rules(result, [known]) if known else result
        if result.value is not None and result.value <= self.demand.covered(sizes) and self._beats_best(result.value):
            self.best = result
            self.on_best()
        return result
