"""What a worker can be asked to do. A task is any picklable object with `cases` and `run`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol, runtime_checkable

from engine.analysis.tradeoff import no_worse_than
from engine.model import Progress, Result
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
        base = replace(self.base, warm_start=None)
        limited = (base.with_height(height, kind) for kind in self.kinds for height in self.heights)
        return (*limited, base.with_height(None, "shop"))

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
