"""What `solve` returns, and what it reports on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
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
    """`optimal` and `infeasible` are proved. There is a schedule exactly when the status is optimal or feasible.

    No schedule with this cycle time has an average work in progress below `wip_lower_bound`. Under `least_wip`, a
    result is optimal only if it meets that bound too.
    """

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
    wip_lower_bound: Fraction | None = None

    @property
    def value(self) -> Fraction | None:
        """The cycle time, or the makespan."""
        return self.schedule.value if self.schedule else None

    @property
    def average_wip(self) -> Fraction | None:
        """Of a cyclic schedule: the mean number of parts in the shop."""
        return self.schedule.average_wip if self.schedule and self.variant.cyclic else None

    @property
    def value_proved(self) -> bool:
        """Whether no schedule has a lower value."""
        return self.value is not None and self.value <= (self.lower_bound or 0)

    @property
    def wip_proved(self) -> bool:
        """Whether no schedule with this cycle time has less work in progress."""
        return self.average_wip is not None and self.average_wip <= (self.wip_lower_bound or 0)

    def judged(self) -> "Result":
        """With the status that its schedule and bounds bear out."""
        proved = self.value_proved and (self.wip_proved or not self.variant.least_wip)
        return replace(self, status="optimal" if proved else "feasible") if self.schedule else self

    @property
    def gap(self) -> float | None:
        """The share of the value that a better schedule could save at most."""
        if not self.value or self.lower_bound is None:
            return None
        return float(1 - self.lower_bound / self.value)
