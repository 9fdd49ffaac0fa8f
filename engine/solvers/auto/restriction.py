"""Schedules for a cyclic shop from the same shop made once.

Orders for a makespan also work as a cycle, and they are searched many times faster. The more parts a cycle holds,
the less it gains by overlapping with the next.
"""

import threading
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from engine.graph import Timing
from engine.graph.rules import CLASSIC, GOALS, Rule, Support
from engine.model.problem import Problem
from engine.solvers.auto.portfolio import Searcher
from engine.solvers.core.bounds import plain_bound
from engine.solvers.core.run import RetireError, Run

MADE_ONCE = Support(CLASSIC - {Rule.MAKESPAN} | GOALS)

WITHIN = Fraction(9, 8)
"""The makespan is searched until the cycle time is this much better."""
CLOSE = Fraction(101, 100)


class MakespanRun:
    """The run for the makespan, which all its searchers share."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.passed_on: Timing | None = None
        self.cycle: Fraction | None = None
        self.started = self.is_quick = False
        self._inner: Run | None = None
        self._lock = threading.Lock()

    @property
    def inner(self) -> Run:
        with self._lock:
            if self._inner is None:
                once = replace(self.run.problem.variant.without_goals(), objective="makespan")
                problem = Problem(self.run.problem.instance, once)
                self._inner = Run(problem, replace(self.run.settings, on_progress=None), self.run.started)
                self._inner.raise_bound(plain_bound(self._inner.network))
            return self._inner

    @property
    def keeps_up(self) -> bool:
        return self.cycle is None or self.run.best is None or self.cycle <= CLOSE * self.run.best.value

    @property
    def outdone(self) -> bool:
        if not (self.run.best and self.passed_on):
            return False
        return self.inner.problem.units(self.passed_on.value) > WITHIN * self.run.problem.units(self.run.best.value)


class Restriction:
    def __init__(self, makespan: MakespanRun, make: Callable[[Run], Searcher]) -> None:
        self.makespan, self.make = makespan, make
        self.searcher: Searcher | None = None
        self.steps = 0

    def advance(self) -> None:
        makespan, inner = self.makespan, self.makespan.inner
        if self.searcher is None:
            self.searcher = self.make(inner)
        elif not inner.over:
            self.searcher.advance()
        if (best := inner.best) is not makespan.passed_on and best and not makespan.run.over:
            makespan.passed_on = best
            if isinstance(timing := makespan.run.offer(best.plan), Timing):
                makespan.cycle = timing.value
        self.steps += 1
        makespan.started |= best is not None or (self.steps > 2 and bool(inner.problem.links))
        if inner.proved or makespan.outdone:
            raise RetireError
