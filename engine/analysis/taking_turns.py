"""Whether equal alternative machines would do better if they took turns, and the shop in which they can."""

import math
from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.diagnosis import in_a_row
from engine.graph import Network
from engine.model import InputError, Instance, Result, Variant
from engine.model.wording import counted, duration, number
from engine.scenarios import PartSets
from engine.scenarios.twins import Twins, equal_alternatives, interchangeable, merged
from engine.solvers.core.bounds import plain_bound
from engine.solvers.solve import valid_problem

MOST_OPERATIONS = 3000
"""In a larger shop, a short search shows nothing."""
MOST_SETS = 4


@dataclass(frozen=True)
class Turns:
    """The shop with the `twins` as units, or if they differ, with several part `sets` in a cycle."""

    twins: tuple[Twins, ...]
    instance: Instance
    variant: Variant
    sets: int = 1

    @property
    def names(self) -> str:
        return in_a_row([machine for group in self.twins for machine in group])

    def pays(self, present: Result, trial: Result) -> bool:
        """Whether `trial`, a result of this shop, beats all that more search could make of `present`."""
        if trial.value is None or not self._within_reach(present, trial.value):
            return False
        if self.sets == 1:
            return True
        assert trial.schedule  # several sets may also gain by fewer setups, which is not what is claimed
        used = {(row.job, row.step, row.machine) for row in trial.schedule.operations}
        return any(sum((*row[:2], machine) in used for machine in g) > 1 for row in used for g in self.twins)

    def may_pay(self, present: Result) -> bool:
        """False if the rules refuse this shop, or its loads show that it cannot."""
        try:
            problem = valid_problem(self.instance, self.variant)
        except InputError:
            return False
        return all(problem.times) and self._within_reach(present, problem.units(plain_bound(Network(problem))))

    def promise(self, present: Result, trial: Result) -> str:
        """What a `trial` that pays has shown."""
        assert trial.value is not None
        unit, value = self.instance.time_unit, trial.value / self.sets
        if self.sets == 1:
            how = "As units of one machine" if len(self.twins) == 1 else "With each group as the units of one machine"
        else:
            how = (
                f"They cannot be merged, as the shop or its rules tell them apart. With {self.sets} part sets per cycle"
            )
        if present.value is None:
            return f"{how} they take turns, and the shop can run, at {duration(value, unit)} for a part set."
        more = "at least " * (not present.value_proved) + number(100 * ((present.lower_bound or 0) / value - 1))
        return (
            f"{how} they take turns, and a part set takes {duration(value, unit)} instead of "
            f"{duration(present.value, unit)}: {more}% more output."
        )

    @property
    def action(self) -> str:
        return "Let them take turns" if self.sets == 1 else f"Make {counted(self.sets, 'part set')} per cycle"

    @property
    def done(self) -> str:
        if self.sets > 1:
            return f"All quantities are multiplied by {self.sets}: one cycle now makes {self.sets} of the earlier sets."
        return f"{self.names} are now units that take turns."

    def _within_reach(self, present: Result, value: Fraction) -> bool:
        return present.status == "infeasible" or value < self.sets * (present.lower_bound or 0)


def ways_to_take_turns(present: Result) -> list[Turns]:
    """Those that are worth solving, the simplest first. None is another shop than the present one in anything else."""
    instance, variant = present.instance, present.variant
    if not variant.cyclic or instance.operation_count > MOST_OPERATIONS or not (equal := equal_alternatives(instance)):
        return []
    ways = []
    if twins := tuple(interchangeable(instance, variant)):
        ways.append(Turns(twins, merged(instance, twins), variant))
    unlike = tuple(group for group in equal if not any(set(group) <= set(each) for each in twins))
    # A height counts cycles, so a longer cycle would admit more parts. Links would miss the further copies,
    # and a takt would have to change with the quantities.
    if unlike and not (variant.height or instance.links or variant.takt):
        sets = min(math.lcm(*map(len, unlike)), MOST_SETS)
        ways.append(Turns(unlike, *PartSets(sets).apply(instance, variant), sets))
    return [way for way in ways if way.may_pay(present)]
