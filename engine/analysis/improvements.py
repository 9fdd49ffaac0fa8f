"""What each idea gains with the present orders, and once its shop is solved. Ideas are tried in rounds."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from engine.analysis.carried_orders import as_result, carried_over, value_of
from engine.analysis.metrics import schedule_of
from engine.graph import Timing, timing_of
from engine.model import InputError, Instance, Plan, Result, Variant
from engine.model.instance import ZERO
from engine.model.problem import Problem
from engine.scenarios import Change, Scenario, ShortenOperation
from engine.solvers.case import Case
from engine.solvers.solve import result_of_plan

ROUND = 12
"""Ideas that are handed to the solver together."""
UNASKED = 20
"""Rounds follow each other unasked until they have taken so many time limits."""
QUICKEST = 0.2
"""The share of its time limit that an idea counts for, however soon it is proved."""
BROKEN_TIME = "a step would end at a time that is not whole, which the rules forbid; another cut may avoid that"


@dataclass
class Improvement:
    """An idea that was tried. `kept` is the value of the present orders in its shop, or None if they cannot run there.

    `value` is the best known, which is that of `plan`. `base` is the best known without any change, and no search can
    take that below `bound`.
    """

    change: Change
    solved: Result
    kept: Fraction | None
    base: Fraction
    bound: Fraction
    value: Fraction | None = None
    plan: Plan | None = field(default=None, repr=False)
    deep: bool = False

    @property
    def name(self) -> str:
        return name_of(self.change, self.solved.instance)

    @property
    def gain(self) -> Fraction | None:
        return None if self.value is None else self.base - self.value

    @property
    def sure_gain(self) -> Fraction:
        """What is left of the gain, whatever more search may find without the change."""
        return ZERO if self.value is None else max(self.bound - self.value, ZERO)

    @property
    def proved(self) -> bool:
        """Whether no schedule of the changed shop is shorter than `value`, or it has none at all."""
        return self.solved.status == "infeasible" or (self.value is not None and self.value == self.solved.lower_bound)

    def result(self) -> Result:
        """The checked schedule of `value`."""
        if self.plan is None or self.plan is self.solved.plan:
            return self.solved
        solved = self.solved
        return result_of_plan(solved.instance, solved.variant, self.plan, solved.solver, solved.lower_bound or ZERO)

    def offer(self, timing: Timing | None) -> None:
        if timing and (self.value is None or value_of(timing) < self.value):
            self.value, self.plan = value_of(timing), timing.plan


class Trials:
    """The ideas for a result, and what has become of each: `tried`, `left_out` with the reason, or `untried`.

    Nothing is worked out for an idea before its round. `best` is the best result of the unchanged shop: it is solved
    again if it is not proved, and given the orders of each idea. Gains count from it, so that search is not taken for a
    gain.
    """

    def __init__(self, present: Result, ideas: Sequence[Change], seconds: float, deep: Sequence[Change] = ()) -> None:
        self.present, self.best, self.seconds = present, present, seconds
        self.ideas, self._deep = list(dict.fromkeys([*ideas, *deep])), set(deep) - set(ideas)
        self.tried: dict[Change, Improvement] = {}
        self.left_out: dict[Change, str] = {}
        self._round: list[tuple[Change | None, Case]] = []
        self._taken, self._spent, self._searched = 0, 0.0, present.status == "optimal"
        self._timing: Timing | None = None
        self._behind: list[Improvement] = []

    @property
    def untried(self) -> list[Change]:
        return [idea for idea in self.ideas if idea not in self.tried and idea not in self.left_out]

    @property
    def goes_on_unasked(self) -> bool:
        return self._spent < UNASKED * self.seconds

    def next_round(self) -> tuple[Case, ...]:
        """The solves to do next, which are none once every idea is dealt with."""
        shops: dict[Change | None, tuple[Instance, Variant]] = {}
        for idea in self.untried:
            if len(shops) == ROUND:
                break
            try:
                shops[idea] = _changed(self.present, idea)
            except InputError as error:
                self.left_out[idea] = error.faults[0]
        if shops and not self._searched:
            shops = {None: (self.present.instance, self.present.variant), **shops}
        self._round = [(idea, Case(*s, time_limit=self.seconds, warm_start=self.best)) for idea, s in shops.items()]
        self._taken = 0
        return tuple(case for _, case in self._round)

    def take(self, results: Sequence[Result]) -> None:
        """The results that the round has so far. Those of an earlier call are passed over."""
        while self._taken < len(results):
            idea, result = self._round[self._taken][0], results[self._taken]
            if idea is None:
                self._searched = True
                self._lower_base(result)
            else:
                self._add(idea, result)
            self._taken += 1
            self._spent += max(result.seconds, QUICKEST * self.seconds)

    def level(self) -> None:
        """Give each idea the best orders of the unchanged shop, if these have become better since it was tried."""
        timing = timing_of(self.best) if self._behind else None
        while timing and self._behind:
            if not (row := self._behind[-1]).proved:
                row.offer(carried_over(timing, (row.solved.instance, row.solved.variant)))
            self._behind.pop()

    def ranked(self) -> list[Improvement]:
        """The greatest gain first."""
        return by_gain(self.tried.values())

    def _add(self, idea: Change, solved: Result) -> None:
        present, self._timing = self.present, self._timing or timing_of(self.present)
        if self.best.status != "optimal" and solved.plan:
            back = carried_over(timing_of(solved), (present.instance, present.variant))
            if back and value_of(back) < schedule_of(self.best).value:
                self._lower_base(as_result(back, self.best))
        kept, base = carried_over(self._timing, (solved.instance, solved.variant)), schedule_of(self.best).value
        bound = self.best.lower_bound or ZERO
        row = Improvement(idea, solved, value_of(kept) if kept else None, base, bound, solved.value, solved.plan)
        row.deep = idea in self._deep
        row.offer(kept)
        self.tried[idea] = row
        if self.best.plan is not present.plan:
            self._behind.append(row)

    def _lower_base(self, other: Result) -> None:
        """Keep the better schedule and the higher bound."""
        bound = max(self.best.lower_bound or ZERO, other.lower_bound or ZERO)
        if other.value is not None and other.value < schedule_of(self.best).value:
            self.best, self._behind = other, list(self.tried.values())
        base = schedule_of(self.best).value
        if bound != self.best.lower_bound:
            self.best = replace(self.best, lower_bound=bound).judged()
        for row in self.tried.values():
            row.base, row.bound = base, bound


def by_gain(rows: Iterable[Improvement]) -> list[Improvement]:
    """Deep cuts come after the others, with which they do not compare."""
    return sorted(rows, key=lambda row: (row.deep, math.inf if row.value is None else row.value))


def name_of(idea: Change, shop: Instance) -> str:
    """The change in words. One that ends in a time gets the shop's unit."""
    return f"{idea.describe()} {shop.time_unit if isinstance(idea, ShortenOperation) else ''}".rstrip()


def _changed(present: Result, idea: Change) -> tuple[Instance, Variant]:
    """Refuses what changes nothing, and what would take a step off a machine as its time is not whole."""
    before, shop = (present.instance, present.variant), Scenario("", (idea,)).apply(present.instance, present.variant)
    if shop == before:
        raise InputError("it changes nothing")
    if present.variant.whole_times:
        usable = zip(Problem(*before).times, Problem(*shop).times, strict=True)
        if any(old.keys() - new.keys() for old, new in usable):
            raise InputError(BROKEN_TIME)
    return shop
