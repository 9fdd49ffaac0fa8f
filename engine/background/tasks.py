"""What a worker can be asked to do. A task is any picklable object with `cases` and `run`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any, Protocol, runtime_checkable

from engine.analysis.tradeoff import no_worse_than
from engine.model import Instance, Progress, Result, Variant
from engine.solvers.core.run import StopSignal
from engine.solvers.solve import solve

GRANTED_THREADS: ContextVar[int | None] = ContextVar("granted_threads", default=None)
"""In a worker, the cores that the pool has given to its task."""


@dataclass(frozen=True)
class Case:
    """Everything that one solve depends on. A warm start is only a hint, and makes no other case."""

    instance: Instance
    variant: Variant
    solver: str = "auto"
    time_limit: float = 10.0
    options: Mapping[str, Any] = field(default_factory=dict)
    warm_start: Result | None = field(default=None, compare=False, repr=False)
    seed: int = 0
    iterations: int | None = None

    @property
    def interruptible(self) -> bool:
        """Whether a search that is cut short can go on from its best schedule. Other solvers would begin anew."""
        return self.solver == "auto" and self.iterations is None

    def with_height(self, height: int | None, height_per: str) -> "Case":
        return replace(self, variant=replace(self.variant, height=height, height_per=height_per))

    def loosens(self, result: Result) -> bool:
        """Whether this case differs from that of `result` only by a greater height."""
        lower, height = result.variant.height, self.variant.height
        same_rules = replace(result.variant, height=height) == self.variant
        return bool(lower and height and lower < height and same_rules and result.instance == self.instance)

    def solve_arguments(self) -> dict[str, Any]:
        """The keywords for `solve`. Every solve of a task needs them, as they hold its share of the cores."""
        given = {"options": self.options, "warm_start": self.warm_start, "seed": self.seed}
        given |= {"iterations": self.iterations, "workers": GRANTED_THREADS.get()}
        return {"solver": self.solver, "time_limit": self.time_limit} | {k: v for k, v in given.items() if v}

    def solve(self, on_progress: Callable[[Progress], None] | None = None, stop: StopSignal | None = None) -> Result:
        return solve(self.instance, self.variant, on_progress=on_progress, stop=stop, **self.solve_arguments())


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
