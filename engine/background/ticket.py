"""A submitted task as its owner sees it. The pool fills it in; any thread may read it."""

import math
import threading
import time
from dataclasses import replace
from enum import Enum, auto

from engine.analysis.tradeoff import no_worse_than
from engine.background.tasks import Case, Task
from engine.model import Progress, Result
from engine.solvers.solve import result_of_plan


class Phase(Enum):
    WAITING = auto()  # for a worker, or for its solver to load
    RUNNING = auto()
    DONE = auto()


class Ticket:
    """`results` grows in the order of the task's cases, and `progress` is about the case being solved."""

    def __init__(self, task: Task) -> None:
        self.task, self.cases = task, task.cases
        self.results: tuple[Result, ...] = ()
        self.progress: Progress | None = None
        self.failure = ""
        self.stopped_at = math.inf
        self._case_started: float | None = None
        self._done = threading.Event()

    @property
    def phase(self) -> Phase:
        if self._done.is_set():
            return Phase.DONE
        return Phase.WAITING if self._case_started is None else Phase.RUNNING

    @property
    def done(self) -> bool:
        return self.phase is Phase.DONE

    @property
    def stopped(self) -> bool:
        return self.stopped_at < math.inf

    @property
    def case(self) -> Case:
        """The case being solved, or the last one."""
        return self.cases[min(len(self.results), len(self.cases) - 1)]

    @property
    def seconds(self) -> float:
        """Time spent on that case."""
        return 0.0 if self._case_started is None else time.monotonic() - self._case_started

    def stop(self) -> None:
        """End the task soon, and keep the best schedule so far."""
        if not self.done:
            self.stopped_at = min(self.stopped_at, time.monotonic())

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the task is done, after at most `seconds`."""
        return self._done.wait(seconds)

    def start_case(self) -> None:
        self.progress, self._case_started = None, time.monotonic()

    def add(self, result: Result) -> None:
        self.results += (result,)
        self.start_case()

    def keep_best(self) -> None:
        """Make a result of the last plan reported by a solve that did not end by itself."""
        case, best = self.case, self.progress
        if best is None or best.plan is None:
            return
        result = result_of_plan(case.instance, case.variant, best.plan, case.solver, best.lower_bound)
        for earlier in self.results:
            if case.loosens(earlier):
                result = no_worse_than(earlier, result)
        self.add(replace(result, seconds=self.seconds))

    def finish(self) -> None:
        self._done.set()
