"""A scenario holds changes and not a copy of the shop, so it follows the shop through later edits."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.model import InputError, Instance, Result, Variant
from engine.model.validate import instance_faults, variant_faults
from engine.scenarios.change import Change


@dataclass(frozen=True)
class Scenario:
    """`result` is the last one found, which may be for the shop as it was then."""

    name: str
    changes: tuple[Change, ...]
    result: Result | None = None

    @property
    def sets(self) -> int:
        return math.prod(change.sets for change in self.changes)

    def describe(self) -> str:
        return "; ".join(change.describe() for change in self.changes)

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        """A shop that can be solved. Raises `InputError` if the changes do not give one."""
        for change in self.changes:
            instance, variant = change.apply(instance, variant)
        if faults := instance_faults(instance) or variant_faults(instance, variant):
            raise InputError(faults)
        return instance, variant

    def with_result(self, instance: Instance, variant: Variant, results: Iterable[Result]) -> "Scenario":
        """With the one of `results` that is for this scenario of that shop, unless it has a better one already."""
        try:
            shop = self.apply(instance, variant)
        except InputError:
            return self
        fitting = [result for result in (*results, self.result) if result and (result.instance, result.variant) == shop]
        return replace(self, result=min(fitting, key=_best_proved, default=self.result))


def minds_wip(variant: Variant) -> bool:
    """Whether it is the work in progress that tells two schedules of one cycle time apart."""
    return variant != variant.without_goals()


def rank(result: Result) -> tuple[Fraction | float, Fraction]:
    """The lower, the better a schedule of the same shop."""
    wip = result.average_wip if minds_wip(result.variant) else None
    return math.inf if result.value is None else result.value, wip or Fraction(0)


def _best_proved(result: Result) -> tuple[Fraction | float, Fraction, bool]:
    return *rank(result), result.status not in ("optimal", "infeasible")
