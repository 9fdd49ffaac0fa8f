"""Scenarios beside the shop as it is. Gains are per piece, so that other lots, mixes and set counts compare."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.analysis.fair_comparison import best_start, levelled
from engine.analysis.metrics import pieces_in_shop
from engine.model import InputError, Instance, Result, Variant
from engine.model.instance import ZERO
from engine.model.wording import value_name
from engine.scenarios.scenario import Scenario, minds_wip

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

    @property
    def made(self) -> dict[str, int]:
        """The pieces of each job in one cycle."""
        return {job.name: job.quantity * job.lot for job in self.shop[0].jobs} if self.shop else {}

    @property
    def pieces(self) -> int | None:
        return sum(self.made.values()) or None

    @property
    def per_piece(self) -> Fraction | None:
        return self.value / self.pieces if self.value is not None and self.pieces else None

    @property
    def pieces_in_shop(self) -> Fraction | None:
        return pieces_in_shop(self.result) if self.result else None

    def gain_over(self, base: "Outcome") -> Fraction | None:
        """The share of the time per piece that is saved."""
        return 1 - self.per_piece / base.per_piece if self.per_piece is not None and base.per_piece else None

    def sure_gain_over(self, base: "Outcome") -> Fraction | None:
        """The part of a gain or loss that no further search could take away. A loss is negative."""
        gain, mine, theirs = self.gain_over(base), self.least_per_piece, base.least_per_piece
        if not gain or self.per_piece is None or not base.per_piece:
            return gain
        if gain > 0:
            return 1 - self.per_piece / theirs if theirs > self.per_piece else ZERO
        return min(1 - mine / base.per_piece, ZERO)

    @property
    def least_per_piece(self) -> Fraction:
        """The bound, below which no search can go."""
        return (self.result.lower_bound or ZERO) / self.pieces if self.result and self.pieces else ZERO

    def wip_change(self, base: "Outcome") -> Fraction | None:
        """By what share the pieces in the shop grow, where the rules mind that and the time per piece is the same."""
        if not (self.shop and minds_wip(self.shop[1])) or self.gain_over(base) != 0:
            return None
        mine, theirs = self.pieces_in_shop, base.pieces_in_shop
        return mine / theirs - 1 if mine is not None and theirs else None

    def wip_differs_surely(self, base: "Outcome") -> bool:
        """Whether no further search could undo that change. The bounds count lots, so these must be the same."""
        if not (self.result and base.result):
            return False
        low, high = sorted((self.result, base.result), key=lambda result: result.average_wip or 0)
        same_lots = [job.lot for job in low.instance.jobs] == [job.lot for job in high.instance.jobs]
        beyond = same_lots and (low.average_wip or 0) < (high.wip_lower_bound or 0)
        return beyond or (low.wip_proved and high.wip_proved)

    def output_changes(self, base: "Outcome") -> dict[str, Fraction]:
        """By what share the output of each job grows, if they differ: the gain alone would hide a job that loses."""
        if not (self.value and base.value):
            return {}
        made = self.made
        changes = {job: made.get(job, 0) * base.value / (before * self.value) - 1 for job, before in base.made.items()}
        return changes if len(set(changes.values())) > 1 else {}

    @property
    def verdict(self) -> str:
        if (result := self.result) is None:
            return f"does not apply: {self.fault}" if self.fault else "not solved"
        if result.value_proved and minds_wip(result.variant):
            wip = "the least work in progress" if result.wip_proved else "work in progress not proved"
            return f"{'meets the takt' if result.variant.takt else 'shortest cycle'}, {wip}"
        if result.status == "infeasible" and result.variant.takt:
            return "cannot meet the takt"
        if result.status == "feasible":
            return f"not proved, gap {result.gap or 0:.1%}"
        return {"optimal": "proved optimal", "infeasible": "infeasible"}.get(result.status, "no schedule found")


def compare(
    instance: Instance, variant: Variant, result: Result | None, scenarios: Iterable[Scenario]
) -> list[Outcome]:
    """The shop as it is comes first. A result that was found for another shop or other rules does not count.

    Each solved shop, the first included, takes the orders of any other if they do better there than its own.
    """
    outcomes = [_outcome(scenario, instance, variant) for scenario in (Scenario(AS_IT_IS, (), result), *scenarios)]
    best = iter(levelled([outcome.result for outcome in outcomes if outcome.result]))
    return [replace(outcome, result=next(best)) if outcome.result else outcome for outcome in outcomes]


def with_starts(chosen: Iterable[Outcome], outcomes: Sequence[Outcome]) -> list[Outcome]:
    """Each of the `chosen` that is not solved gets the best schedule that the orders of `outcomes` give it, if any."""
    results = [outcome.result for outcome in outcomes if outcome.result]
    return [replace(o, result=best_start(o.shop, results)) if o.shop and not o.result else o for o in chosen]


def comparison_table(outcomes: Sequence[Outcome]) -> tuple[tuple[str, ...], list[tuple[Cell, ...]]]:
    """A header, and a row for each outcome."""
    base = outcomes[0]
    value = value_name(base.shop[1] if base.shop else Variant()).lower().replace(" ", "_")
    figures = (value, "part_sets", "time_per_set", "parts", "time_per_part", "gain_percent", "average_wip")
    pieces = ("pieces", "time_per_piece", "pieces_in_shop")
    header = ("scenario", "change", *figures, "lower_bound", "status", *pieces, "certain_gain_percent")
    return header, [_row(outcome, base) for outcome in outcomes]


def _outcome(scenario: Scenario, instance: Instance, variant: Variant) -> Outcome:
    try:
        shop = scenario.apply(instance, variant)
    except InputError as error:
        return Outcome(scenario, None, fault=error.faults[0])
    result = scenario.result
    return Outcome(scenario, shop, result if result and (result.instance, result.variant) == shop else None)


def _row(outcome: Outcome, base: Outcome) -> tuple[Cell, ...]:
    scenario, result, gain = outcome.scenario, outcome.result, outcome.gain_over(base)
    sure = outcome.sure_gain_over(base)
    return (
        scenario.name,
        scenario.describe(),
        outcome.value,
        scenario.sets,
        outcome.per_set,
        outcome.parts,
        outcome.per_part,
        None if gain is None else 100 * gain,
        result.schedule.average_wip if result and result.schedule else None,
        result.lower_bound if result else None,
        result.status if result else outcome.verdict,
        outcome.pieces,
        outcome.per_piece,
        outcome.pieces_in_shop,
        None if sure is None else 100 * sure,
    )
