"""What a worker can be asked to do. A task is any picklable object with `cases` and `run`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Protocol

from engine.analysis.tradeoff import tradeoff
from engine.model import Instance, Progress, Result, Variant
from engine.solvers.run import StopSignal
from engine.solvers.solve import solve


@dataclass(frozen=True)
class Case:
    """Everything that one solve depends on."""

    instance: Instance
    variant: Variant
    solver: str = "auto"
    time_limit: float = 10.0

    def with_height(self, height: int | None, height_per: str) -> "Case":
        return replace(self, variant=replace(self.variant, height=height, height_per=height_per))

    def loosens(self, result: Result) -> bool:
        """Whether this case differs from that of `result` only by a greater height."""
        lower, height = result.variant.height, self.variant.height
        same_rules = replace(result.variant, height=height) == self.variant
        return bool(lower and height and lower < height and same_rules and result.instance == self.instance)

    def solve_arguments(self) -> dict[str, Any]:
        return {"solver": self.solver, "time_limit": self.time_limit}


class Task(Protocol):
    @property
    def cases(self) -> tuple[Case, ...]:
        """The solves that the task consists of."""

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        """One result for each case, in their order. The worker asks for no more once `stop` is set."""


@dataclass(frozen=True)
class Solve:
    """Cases that do not depend on each other."""

    cases: tuple[Case, ...]

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        for case in self.cases:
            yield solve(case.instance, case.variant, on_progress=on_progress, stop=stop, **case.solve_arguments())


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
        limited = (self.base.with_height(height, kind) for kind in self.kinds for height in self.heights)
        return (*limited, self.base.with_height(None, "shop"))

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        instance, unlimited = self.base.instance, self.cases[-1].variant
        arguments = {"on_progress": on_progress, "stop": stop, **self.base.solve_arguments()}
        result = None
        for kind in self.kinds:
            for result in tradeoff(instance, replace(unlimited, height_per=kind), self.heights, **arguments):
                yield result
        yield solve(instance, unlimited, warm_start=result, **arguments)
