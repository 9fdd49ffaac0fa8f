"""Scenarios beside the shop as it is. Gains are reckoned per part, so that other mixes and set counts compare."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.metrics import metrics_of
from engine.model import InputError, Instance, Result, Variant
from engine.model.wording import value_name
from engine.scenarios.scenario import Scenario

AS_IT_IS = "As it is"
Cell = str | int | Fraction | None


@dataclass(frozen=True)
class Outcome:
    """A scenario on the present shop: the changed `shop` and its `result` if that is solved, or else the `fault`."""

    scenario: Scenario
    shop: tuple[Instance, Variant] | None
    result: Result | None = None
    fault: str = ""

    @property
    def unsolved(self) -> bool:
        return self.shop is not None and self.result is None

    @property
    def settled(self) -> bool:
        """Whether no further search can change it."""
        return self.result is not None and self.result.status in ("optimal", "infeasible")

    @property
    def value(self) -> Fraction | None:
        return self.result.value if self.result else None

    @property
    def parts(self) -> int | None:
        return sum(job.quantity for job in self.shop[0].jobs) if self.shop else None

    @property
    def per_set(self) -> Fraction | None:
        return None if self.value is None else self.value / self.scenario.sets

    @property
    def per_part(self) -> Fraction | None:
        return self.value / self.parts if self.value is not None and self.parts else None

    def gain_over(self, base: "Outcome") -> Fraction | None:
        """The share of the time per part that is saved."""
        return 1 - self.per_part / base.per_part if self.per_part is not None and base.per_part else None

    @property
    def verdict(self) -> str:
        if (result := self.result) is None:
            return f"does not apply: {self.fault}" if self.fault else "not solved"
        if result.status == "feasible":
            return f"not proved, gap {result.gap or 0:.1%}"
        return {"optimal": "proved optimal", "infeasible": "infeasible"}.get(result.status, "no schedule found")


def compare(
    instance: Instance, variant: Variant, result: Result | None, scenarios: Iterable[Scenario]
) -> list[Outcome]:
    """The shop as it is comes first. A result that was found for another shop or other rules does not count."""
    return [_outcome(scenario, instance, variant) for scenario in (Scenario(AS_IT_IS, (), result), *scenarios)]


def comparison_table(outcomes: Sequence[Outcome]) -> tuple[tuple[str, ...], list[tuple[Cell, ...]]]:
    """A header, and a row for each outcome."""
    base = outcomes[0]
    value = value_name(base.shop[1] if base.shop else Variant()).lower().replace(" ", "_")
    figures = (value, "part_sets", "time_per_set", "parts", "time_per_part", "gain_percent", "average_wip")
    return ("scenario", "change", *figures, "lower_bound", "status"), [_row(outcome, base) for outcome in outcomes]


def _outcome(scenario: Scenario, instance: Instance, variant: Variant) -> Outcome:
    try:
        shop = scenario.apply(instance, variant)
    except InputError as error:
        return Outcome(scenario, None, fault=error.faults[0])
    result = scenario.result
    return Outcome(scenario, shop, result if result and (result.instance, result.variant) == shop else None)


def _row(outcome: Outcome, base: Outcome) -> tuple[Cell, ...]:
    scenario, result, gain = outcome.scenario, outcome.result, outcome.gain_over(base)
    return (
        scenario.name,
        scenario.describe(),
        outcome.value,
        scenario.sets,
        outcome.per_set,
        outcome.parts,
        outcome.per_part,
        None if gain is None else 100 * gain,
        metrics_of(result).average_wip if result and result.schedule else None,
        result.lower_bound if result else None,
        result.status if result else outcome.verdict,
    )
