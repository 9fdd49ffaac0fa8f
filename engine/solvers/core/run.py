"""One solve in progress: its limits, its best plan and its bound. A solver talks to nothing else."""

import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Protocol

from engine.graph import Conflict, Network, Timing, time_plan
from engine.model import Instance, Job, Operation, Plan, Progress, Result, Robot, SolverError, Variant
from engine.model.problem import Problem
from engine.solvers.core.bounds import least_flow_time
from engine.solvers.core.shortcuts import CYCLES_APART

NO_SCHEDULE = "no schedule keeps all the rules"


class RetireError(Exception):
    """One of several searches that share a run has nothing more to give."""


class RenewError(Exception):
    """One of several searches that share a run is out of date, and is to be made anew."""


class StopSignal(Protocol):
    """A `threading.Event`, or anything like one."""

    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Settings:
    time_limit: float = 10.0
    workers: int = 1
    seed: int = 0
    iterations: int | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    on_progress: Callable[[Progress], None] | None = None
    stop: StopSignal | None = None

    @property
    def seeds(self) -> list[int]:
        """One for each worker."""
        return [self.seed * 1009 + number for number in range(self.workers)]


class Run:
    """Values and bounds are in the shop's ticks. All methods may be called from any thread.

    Under a takt, the search is for the least value that is not below it, and ends once the takt is met or ruled out.
    """

    def __init__(self, problem: Problem, settings: Settings, started: float | None = None) -> None:
        self.started = time.perf_counter() if started is None else started
        self.problem, self.network, self.settings = problem, Network(problem), settings
        self.whole = problem.variant.whole_times or CYCLES_APART.takes(self.network)
        """Whether the least value is a whole number of ticks."""
        self.warm_start: Result | None = None
        self.warm_value = Fraction(0)
        """Of a schedule from which the local searches should go on, instead of building their own."""
        self.best: Timing | None = None
        self.bound, self.improved_at = Fraction(0), 0.0
        self.flow_bound = self._least_flow_time = Fraction(least_flow_time(self.network))
        """No schedule with the value of `best` has less total flow time."""
        self.reserve = 0.0
        """Seconds that the search leaves for a later stage, once it has an answer."""
        self.infeasible: str | None = None
        self.history: list[Progress] = []
        self.statistics: dict[str, float] = {}
        self._cancelled, self._offered_at = False, 0.0
        self._lock = threading.RLock()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def remaining(self) -> float:
        """Seconds left for searching. Timing and checking the result takes about 50 microseconds an event."""
        closing = 5e-5 * len(self.network.events) + (self.reserve if self.answer else 0)
        return self.settings.time_limit - self.seconds - closing

    @property
    def proved(self) -> bool:
        met = self.best is not None and self.best.value <= self.bound
        return met or self.infeasible is not None or self.takt_ruled_out

    @property
    def takt_ruled_out(self) -> bool:
        return 0 < self.problem.takt < self.bound

    @property
    def answer(self) -> Timing | None:
        """The best schedule, unless it is only on the way down to the takt."""
        best = self.best
        return best if best and self.problem.takt in (0, best.value) else None

    @property
    def stopped(self) -> bool:
        """Whether someone asked the run to end."""
        return self._cancelled or (self.settings.stop is not None and self.settings.stop.is_set())

    @property
    def over(self) -> bool:
        """Whether the solver should return now: proved, stopped, or out of time."""
        return self.proved or self.stopped or self.remaining <= 0

    def cancel(self) -> None:
        self._cancelled = True

    def wants(self, value: Fraction | int) -> bool:
        """Whether a plan of about this value is worth offering now.

        Timing a large plan takes a while, so small gains wait until the search has had five times as long, and the
        smallest do not hold up a Stop.
        """
        if self.best is None or value >= self.best.value:
            return self.best is None
        if len(self.network.events) < 2000 or self.settings.iterations is not None:
            return True
        if self.stopped:
            return value <= max(self.bound, self.best.value * 99 / 100)
        rested = self.seconds - self._offered_at > 5e-5 * len(self.network.events)
        return rested or value <= max(self.bound, self.best.value * 9 / 10) or self.remaining < 0.1

    def offer(self, plan: Plan) -> Timing | Conflict:
        """Time a plan exactly, and keep it if it is the best so far."""
        timing = time_plan(self.network, plan)
        self._offered_at = self.seconds
        if isinstance(timing, Timing):
            with self._lock:
                if timing.value < self.bound or self.infeasible is not None:
                    raise SolverError("a schedule contradicts an earlier proof, which is a fault in Rondo")
                if self.best is None or timing.value < self.best.value:
                    self.best, self.flow_bound, self.improved_at = timing, self._least_flow_time, self._offered_at
                    self._report()
        return timing

    def keep_leaner(self, timing: Timing) -> None:
        """Take another schedule of the best value, which has no more flow time."""
        with self._lock:
            if self.best and timing.value == self.best.value:
                self.best = timing
                self._report(in_history=False)

    def raise_flow_bound(self, flow_time: Fraction, cycle: Fraction) -> None:
        """Record a proof that no schedule at `cycle` has less."""
        with self._lock:
            if self.best and cycle == self.best.value:
                self.flow_bound = max(self.flow_bound, flow_time)

    def raise_bound(self, bound: Fraction | int) -> None:
        """Record a proof that no schedule has a value below `bound`."""
        if self.whole:
            bound = math.ceil(bound)
        with self._lock:
            if self.best is not None and bound > self.best.value:
                raise SolverError("a lower bound contradicts a schedule, which is a fault in Rondo")
            if bound > self.bound:
                self.bound = Fraction(bound)
                self._report()

    def prove_best(self) -> None:
        """Record a proof that nothing is better than the best schedule, or that there is none."""
        with self._lock:
            if self.best is None:
                self.prove_infeasible()
            else:
                self.raise_bound(self.best.value)

    def prove_infeasible(self, reason: str = NO_SCHEDULE) -> None:
        with self._lock:
            if self.best is not None:
                raise SolverError("a proof of infeasibility contradicts a schedule, which is a fault in Rondo")
            self.infeasible = reason

    def _report(self, in_history: bool = True) -> None:
        best, units = self.answer, self.problem.units
        value = units(best.value) if best else None
        if in_history:
            self.history.append(Progress(self.seconds, value, units(self.bound)))
        if self.settings.on_progress:
            self.settings.on_progress(Progress(self.seconds, value, units(self.bound), best.plan if best else None))


def rehearsal(**settings: Any) -> Run:
    """A run of one iteration on a small shop, with which a solver loads or compiles its code."""
    jobs = tuple(
        Job(route, tuple(Operation({machine: Fraction(2 + job * step)}) for step, machine in enumerate(route)))
        for job, route in enumerate(["ABC", "BAC", "CBA"])
    )
    shop = Instance(("A", "B", "C"), jobs, robot=Robot(empty=Fraction(1)))
    return Run(Problem(shop, Variant(**settings)), Settings(time_limit=3600, iterations=1))
