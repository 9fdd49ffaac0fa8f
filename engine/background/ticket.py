"""A submitted task as its owner sees it. The pool fills it in; any thread may read it."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto

from engine.analysis.tradeoff import no_worse_than
from engine.background.resuming import joined, joined_progress
from engine.background.tasks import Resumable, Task
from engine.jit_progress import Compiling
from engine.model import Progress, Result
from engine.solvers.case import Case
from engine.solvers.solve import result_of_plan


class Phase(Enum):
    WAITING = auto()  # for a core, or for its solver to load
    RUNNING = auto()
    DONE = auto()


class Ticket:
    """`results` grows in the order of the task's cases, and `progress` and `history` are about the case being solved.

    The pool stops a task some time after `wanted()` has turned false, and marks it as `abandoned`.
    """

    def __init__(self, task: Task, wanted: Callable[[], bool] = lambda: True) -> None:
        self.task, self.cases, self.wanted = task, task.cases, wanted
        self.results: tuple[Result, ...] = ()
        self.progress: Progress | None = None
        self.history: list[Progress] = []
        self.compiling: Compiling | None = None
        """While its worker compiles the solver of the next case."""
        self.failure = ""
        self.abandoned = False
        self.place: int | None = None
        """1 for the next to get a core, and None for a task that does not wait for one."""
        self.threads = 0
        self.turns = 0
        """How often it has given way."""
        self.giving_way = False
        self.resumable = isinstance(task, Resumable)
        self.wanted_at, self.stopped_at = time.monotonic(), math.inf
        self._carried: Result | None = None
        self._turn_started: float | None = None
        self._case_started: float | None = None
        self._done = threading.Event()

    @property
    def phase(self) -> Phase:
        if self._done.is_set():
            return Phase.DONE
        return Phase.WAITING if self._turn_started is None else Phase.RUNNING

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
        """Time spent on that case. Waiting does not count."""
        carried = self._carried
        return (carried.seconds if carried else 0.0) + _since(self._case_started)

    @property
    def turn_seconds(self) -> float:
        return _since(self._turn_started)

    def stop(self) -> None:
        """End the task soon, and keep the best schedule so far."""
        if not self.done:
            self.stopped_at = min(self.stopped_at, time.monotonic())

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the task is done, after at most `seconds`."""
        return self._done.wait(seconds)

    def remaining_task(self) -> Task:
        if not self.turns:
            return self.task
        assert isinstance(self.task, Resumable)
        case, *later = self.cases[len(self.results) :]
        if carried := self._carried:
            start = carried if carried.schedule else case.warm_start
            # Another seed, or a search that has found nothing would repeat itself.
            seed = case.seed + self.turns
            case = replace(case, time_limit=case.time_limit - carried.seconds, warm_start=start, seed=seed)
        return self.task.rest(self.results, (case, *later))

    def start_turn(self) -> None:
        self._turn_started = time.monotonic()
        self.start_case()

    def start_case(self) -> None:
        self.compiling, self._case_started = None, time.monotonic()

    def pause_for(self, compiling: Compiling) -> None:
        self.compiling, self._case_started = compiling, None

    def end_turn(self) -> None:
        self._turn_started = self._case_started = None
        self.turns += 1
        self.giving_way = False

    def report(self, progress: Progress) -> None:
        self.progress = joined_progress(self._carried, progress)
        self.history.append(replace(self.progress, plan=None))

    def carry(self, unfinished: Result) -> None:
        self._carried, self._case_started = joined(self._carried, unfinished), None

    def add(self, result: Result) -> None:
        self.results += (joined(self._carried, result),)
        self.progress, self.history, self._carried = None, [], None
        self.start_case()

    def keep_best(self) -> None:
        """Make a result of the last plan reported by a solve that did not end by itself."""
        case, best = self.case, self.progress
        if best is None or best.plan is None or len(self.results) >= len(self.cases):
            return
        result = result_of_plan(case.instance, case.variant, best.plan, case.solver, best.lower_bound)
        for earlier in self.results:
            if case.loosens(earlier):
                result = no_worse_than(earlier, result)
        before = self._carried.seconds if self._carried else 0.0
        turn = (replace(step, seconds=step.seconds - before) for step in self.history if step.seconds > before)
        self.add(replace(result, seconds=_since(self._case_started), history=tuple(turn)))

    def finish(self) -> None:
        if self._carried:
            self.results += (self._carried,)
        self.place = self._carried = self.compiling = None
        self._done.set()


def _since(moment: float | None) -> float:
    return 0.0 if moment is None else time.monotonic() - moment
