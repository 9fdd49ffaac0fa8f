"""What a worker can be asked to do. A task is any picklable object with `cases` and `run`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Protocol, runtime_checkable

from engine.analysis.handover import improved, no_worse_than
from engine.analysis.levers import CAP, same_rules
from engine.analysis.sweep import Sweep
from engine.model import Progress, Result
from engine.planning.search import plan
from engine.solvers.case import Case
from engine.solvers.core.run import StopSignal


class Task(Protocol):
    @property
    def cases(self) -> tuple[Case, ...]:
        """The solves that the task consists of."""

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        """One result for each case, in their order. The worker asks for no more once `stop` is set."""


@runtime_checkable
class Resumable(Protocol):
    """A task that takes turns with others when cores are short. Any other task keeps its cores until it ends."""

    def rest(self, done: Sequence[Result], cases: tuple[Case, ...]) -> Task:
        """The task of solving the remaining `cases`, after the results `done`."""


@dataclass(frozen=True)
class Solve:
    """Cases that do not depend on each other."""

    cases: tuple[Case, ...]

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        return (case.solve(on_progress, stop) for case in self.cases)

    def rest(self, done: Sequence[Result], cases: tuple[Case, ...]) -> Task:
        return replace(self, cases=cases)


@dataclass(frozen=True)
class Planning:
    """The plan for the demand of a case's shop, in the working time `available`."""

    case: Case
    available: Fraction

    @property
    def cases(self) -> tuple[Case, ...]:
        return (self.case,)

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        case = self.case
        yield plan(
            case.instance, self.available, case.variant, on_progress=on_progress, stop=stop, **case.solve_arguments()
        )


@dataclass(frozen=True)
class Tradeoff:
    """Heights 1 to `highest` of each kind, then no limit at all, whose bound holds for every height."""

    base: Case
    kinds: tuple[str, ...]
    highest: int

    @property
    def heights(self) -> range:
        return range(1, self.highest + 1)

    @property
    def cases(self) -> tuple[Case, ...]:
        """The warm start of `base` goes to the case that has its rules."""
        limited = (self.base.with_height(height, kind) for kind in self.kinds for height in self.heights)
        start = self.base.warm_start
        return tuple(
            case if start and same_rules(start.variant, case.variant) else replace(case, warm_start=None)
            for case in (*limited, self.base.with_height(None, "shop"))
        )

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        return self.rest((), self.cases).run(on_progress, stop)

    def rest(self, done: Sequence[Result], cases: tuple[Case, ...]) -> Task:
        return _Rising(cases, next((result for result in reversed(done) if result.schedule), None))


@dataclass(frozen=True)
class _Rising:
    """Each case starts from the last schedule, and is no worse than that if it has only a greater height."""

    cases: tuple[Case, ...]
    last: Result | None

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        last = self.last
        for case in self.cases:
            lower = last if last and case.loosens(last) else None
            start = case.warm_start or (lower if case.variant.height else last)
            result = no_worse_than(lower, replace(case, warm_start=start).solve(on_progress, stop))
            yield result
            last = result if result.schedule else last


@dataclass(frozen=True)
class Sweeping:
    """A sweep, from the results `done` on. It may end before its `cases` do, which stand for the most that it solves.

    `resumed` has the time, the seed and the schedule with which a solve that gave way goes on.
    """

    sweep: Sweep
    done: tuple[Result, ...] = ()
    resumed: Case | None = None

    @property
    def cases(self) -> tuple[Case, ...]:
        sweep = self.sweep
        without_cap = [sweep.case_at(None)] * len(sweep.values) if sweep.lever == CAP else []
        cases = (*map(sweep.case_at, sweep.planned), *without_cap)[len(self.done) :]
        return (self.resumed, *cases[1:]) if self.resumed else cases

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        done, resumed = list(self.done), self.resumed
        while case := self.sweep.next_case(done):
            tighter = case.warm_start if self.sweep.lever.loosens else None
            if resumed:
                start = resumed.warm_start or case.warm_start
                case = replace(
                    case, time_limit=min(case.time_limit, resumed.time_limit), seed=resumed.seed, warm_start=start
                )
            # A ticket would time a reported plan under the rules of its own case, which has no takt.
            result = case.solve(None if case.variant.takt else on_progress, stop)
            done.append(improved(tighter, result) if tighter else result)
            resumed = None
            yield done[-1]

    def rest(self, done: Sequence[Result], cases: tuple[Case, ...]) -> Task:
        return Sweeping(self.sweep, tuple(done), cases[0])
