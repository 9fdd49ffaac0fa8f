"""A sweep of one lever: which values to try, and which solve comes next."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.analysis.front import bound_of, front_of, is_open
from engine.analysis.handover import keeps_cap, rank
from engine.analysis.levers import CAP, Lever
from engine.analysis.metrics import peak_wip
from engine.graph import Network
from engine.model import Instance, Result, Variant
from engine.model.problem import Problem
from engine.solvers.case import Case
from engine.solvers.core.bounds import strong_bound

MOST_VALUES = 12


@dataclass(frozen=True)
class Sweep:
    """The shop of `base` without the limit, if it can be lifted, and then at the rising `values`.

    It ends early once a greater value can gain nothing, but not before the shop's own. A cap bounds the peak, and a
    higher peak may allow a lower average. So a sweep of the cap ends by solving its cycle times without one.
    """

    base: Case
    lever: Lever
    values: tuple[int, ...]

    @property
    def planned(self) -> tuple[int | None, ...]:
        return (None, *self.values) if self.lever.can_be_lifted else self.values

    @property
    def present(self) -> int | None:
        return self.lever.value_in(self.base.instance, self.base.variant)

    def case_at(self, value: int | None) -> Case:
        instance, variant = self.lever.set(self.base.instance, self.base.variant, value)
        variant = replace(variant, least_wip=True) if self.lever == CAP else variant
        return replace(self.base, instance=instance, variant=variant, warm_start=None)

    def next_case(self, done: Sequence[Result]) -> Case | None:
        """The solve that follows the results `done`, with the best of them to start from. None at the end."""
        if not self.is_complete(done):
            value = self.planned[len(done)]
            return replace(self.case_at(value), warm_start=self._start(value, done))
        return self._without_cap(done) if self.lever == CAP else None

    def is_complete(self, done: Sequence[Result]) -> bool:
        """Whether no value is left that could gain anything."""
        at_takt = any(point.variant.takt for point in done)
        return at_takt or len(done) >= len(self.planned) or self._bound_is_met(done)

    def _start(self, value: int | None, done: Sequence[Result]) -> Result | None:
        """The best schedule that is known to keep this value, and else a similar one."""
        now = [result for result in [self.base.warm_start] if result and result.schedule]
        known = [*(point for point in done if point.schedule), *now]
        if not self.lever.loosens:
            return next(iter(now if value == self.present and now else reversed(known)), None)
        limit = math.inf if value is None else value
        fitting = [point for point in known if self._keeps(point, limit)]
        return min(fitting, key=rank, default=None)

    def _keeps(self, point: Result, limit: float) -> bool:
        if not self.lever.reaches(self.base.instance, self.base.variant, point):
            return limit == (math.inf if self.present is None else self.present)  # the shop's own last schedule
        if self.lever == CAP:
            return keeps_cap(point, limit)
        return (math.inf if (value := self.lever.value_of(point)) is None else value) <= limit

    def _bound_is_met(self, done: Sequence[Result]) -> bool:
        last = self.planned[len(done) - 1] if done else None
        if last is None or not self.lever.loosens or (cycle := done[-1].value) is None:
            return bool(done) and self.lever.can_be_lifted and done[0].status == "infeasible"
        if self.present in self.values and last < (self.present or 0):
            return False
        if self.lever.can_be_lifted:
            return cycle == done[0].value or cycle <= (done[0].lower_bound or 0)
        return len(done) > 1 and more_gains_nothing(self.lever, done[-1])

    def _without_cap(self, done: Sequence[Result]) -> Case | None:
        """The next point of the front that might do with less. It needs less time, as its cycle time is given."""
        tried = {point.value for point in done if point.variant.max_wip is None} | {each.variant.takt for each in done}
        case = self.case_at(None)
        for point in front_of(done, bound_of(case.instance, case.variant, done)):
            if not point.wip_proved and point.cycle not in tried:
                at_takt = replace(case.variant, takt=point.cycle)
                return replace(case, variant=at_takt, time_limit=case.time_limit / 2, warm_start=done[point.index])
        return None


def more_gains_nothing(lever: Lever, point: Result) -> bool:
    """Whether its cycle meets a bound that holds however many units or members there are."""
    problem = Problem(*lever.set(point.instance, point.variant, lever.most))
    return point.value is not None and point.value <= problem.units(strong_bound(Network(problem)))


def usual_range(lever: Lever, instance: Instance, variant: Variant, result: Result | None = None) -> tuple[int, int]:
    """The first and last value that are worth a look. `result` is the shop's present schedule."""
    present = lever.value_in(instance, variant) or 0
    if lever == CAP:
        enough = peak_wip(result) if result and result.schedule else 0
        if not (enough and result and is_open(result) and lever.reaches(instance, variant, result)):
            enough = max(enough, 2 * math.ceil(bound_of(instance, variant).critical_wip))
        first, last = 1, max(enough + 2, present)
    elif lever.kind == "lot":
        first, last = max(present // 4, 1), max(2 * present, 10)
    elif lever.kind in ("places", "store"):
        first, last = 0, max(2 * present, 6)
    else:
        first, last = max(present // 3, 1), max(present + 3, present * 3 // 2)
    return first, min(last, lever.most)


def ladder(first: int, last: int, present: int | None = None) -> tuple[int, ...]:
    """Every whole number, or about `MOST_VALUES` in steps that grow, as the first ones gain most. With `present`."""
    first, last = sorted((first, last))
    if last - first < MOST_VALUES:
        return tuple(range(first, last + 1))
    values = [first]
    for left in range(MOST_VALUES - 1, 1, -1):
        above = values[-1] + 1
        values.append(max(_round(above * ((last + 1) / above) ** (1 / left) - 1), above))
    wanted = {*values, last, first if present is None else present}
    return tuple(sorted(value for value in wanted if first <= value <= last))


def _round(value: float) -> int:
    """To a number that a planner would try: 7, 25, 60, 350."""
    step = 1 if value < 15 else 5 * 10 ** max(int(math.log10(value / 15)), 0)
    return round(value / step) * step
