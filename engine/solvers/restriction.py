"""Schedules for a cyclic shop from the same shop made once.

Orders for a makespan also work as a cycle, and they are searched many times faster. The more parts a cycle holds,
the less it gains by overlapping with the next.
"""

import threading
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from engine.graph import Timing
from engine.model.shop import Shop
from engine.solvers.bounds import plain_bound
from engine.solvers.portfolio import RetireError, Searcher
from engine.solvers.run import Run

WITHIN = Fraction(9, 8)
"""The makespan is searched until the cycle time is this much better."""


class Once:
    """The run for the makespan, which all its searchers share."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.passed_on: Timing | None = None
        self.started = False
        self._inner: Run | None = None
        self._lock = threading.Lock()

    @property
    def inner(self) -> Run:
        with self._lock:
            if self._inner is None:
                shop = Shop(self.run.shop.instance, replace(self.run.shop.variant, objective="makespan"))
                self._inner = Run(shop, replace(self.run.settings, on_progress=None), self.run.started)
                self._inner.raise_bound(plain_bound(shop))
            return self._inner

    @property
    def outdone(self) -> bool:
        if not (self.run.best and self.passed_on):
            return False
        return self.inner.shop.units(self.passed_on.value) > WITHIN * self.run.shop.units(self.run.best.value)


class Restriction:
    def __init__(self, once: Once, make: Callable[[Run], Searcher]) -> None:
        self.once, self.make = once, make
        self.searcher: Searcher | None = None
        self.steps = 0

    def advance(self) -> None:
        once, inner = self.once, self.once.inner
        if self.searcher is None:
            self.searcher = self.make(inner)
        elif not inner.over:
            self.searcher.advance()
        if (best := inner.best) is not once.passed_on and best and not once.run.over:
            once.passed_on = best
            once.run.offer(best.plan)
        self.steps += 1
        once.started |= best is not None or (self.steps > 2 and bool(inner.shop.links))
        if inner.proved or once.outdone:
            raise RetireError
