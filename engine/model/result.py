"""What `solve` returns, and what it reports on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from engine.model.instance import Instance
from engine.model.plan import Plan
from engine.model.schedule import Schedule
from engine.model.variant import Variant

Status = Literal["optimal", "feasible", "infeasible", "unknown", "error"]


@dataclass(frozen=True)
class Progress:
    """The best value and the bound after `seconds`. `plan` gives that value; `result_of_plan` times it."""

    seconds: float
    value: Fraction | None
    lower_bound: Fraction
    plan: Plan | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Result:
    """`optimal` and `infeasible` are proved. There is a schedule exactly when the status is optimal or feasible."""

    status: Status
    instance: Instance = field(repr=False)
    variant: Variant
    solver: str
    seconds: float = 0.0
    schedule: Schedule | None = field(default=None, repr=False)
    lower_bound: Fraction | None = None
    message: str = ""
    notes: tuple[str, ...] = ()
    history: tuple[Progress, ...] = field(default=(), repr=False)
    statistics: Mapping[str, float] = field(default_factory=dict, repr=False)
    plan: Plan | None = field(default=None, repr=False)

    @property
    def value(self) -> Fraction | None:
        """The cycle time, or the makespan."""
        return self.schedule.value if self.schedule else None

    @property
    def gap(self) -> float | None:
        """The share of the value that a better schedule could save at most."""
        if not self.value or self.lower_bound is None:
            return None
        return float(1 - self.lower_bound / self.value)
