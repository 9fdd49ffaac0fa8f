"""One solve, described as a value that can be compared, saved and sent to another process."""

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any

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
