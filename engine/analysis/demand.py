"""When parts are finished if the shop starts empty and runs its schedule for a number of part sets."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.analysis.first_set import first_set
from engine.analysis.metrics import PartKey, schedule_of
from engine.graph import Resource, Use, timing_of
from engine.model import InputError, Plan, Result, Sequencing
from engine.solvers.solve import result_of_plan


@dataclass(frozen=True)
class Production:
    """Part set `n`, counted from 0, keeps the times of the first, `n` periods later. Time 0 is the first part's entry.

    `entries` and `exits` say when each part of the first set enters the shop, and when it is finished. A part is one
    of its job's `lots`, and what is finished is counted in pieces.
    """

    sets: int
    period: Fraction
    entries: Mapping[PartKey, Fraction]
    exits: Mapping[PartKey, Fraction]
    lots: Mapping[str, int]

    @property
    def parts(self) -> int:
        return self.sets * len(self.exits)

    @property
    def pieces(self) -> int:
        return self.sets * sum(self.lots[job] for job, _ in self.exits)

    @property
    def noun(self) -> str:
        """What is counted. Without lots, a part is a piece."""
        return "part" if self.pieces == self.parts else "piece"

    @property
    def start_up(self) -> Fraction:
        """Until the first part set is complete."""
        return max(self.exits.values())

    @property
    def run_out(self) -> Fraction:
        """From the last part's entry to the finish."""
        return self.start_up - max(self.entries.values())

    @property
    def finish(self) -> Fraction:
        return self.start_up + (self.sets - 1) * self.period

    def first_and_last(self, job: str) -> tuple[Fraction, Fraction]:
        """When the first part of a job is finished, and when its last one is."""
        exits = [exit for (name, _), exit in self.exits.items() if name == job]
        return min(exits), max(exits) + (self.sets - 1) * self.period

    def finished_by(self, time: Fraction) -> dict[str, int]:
        """How many pieces of each job are finished at `time` or before."""
        counts = {job: 0 for job, _ in self.exits}
        for (job, _), exit in self.exits.items():
            if exit <= time:
                counts[job] += min((time - exit) // self.period + 1, self.sets) * self.lots[job]
        return counts

    def shifts(self, length: Fraction) -> int:
        """How many shifts are begun, if work goes on from one to the next."""
        return max(math.ceil(self.finish / _positive(length)), 1)

    def in_shift(self, number: int, length: Fraction) -> dict[str, int]:
        """The pieces of each job that are finished in a shift, counted from 1. Its last instant belongs to it."""
        before = self.finished_by((number - 1) * _positive(length) if number > 1 else Fraction(-1))
        return {job: count - before[job] for job, count in self.finished_by(number * length).items()}

    def per_shift(self, length: Fraction) -> Fraction:
        """The mean number of pieces in a shift once the shop is running."""
        return self.pieces * _positive(length) / (self.sets * self.period)


def production(result: Result, sets: int) -> Production:
    """`result` must repeat; `repeated` makes one that does of a makespan."""
    if sets < 1:
        raise InputError(f"the number of part sets is {sets}; it must be at least 1")
    if not result.variant.cyclic:
        raise InputError("a part set that is made once has no cycle")
    period, stays = schedule_of(result).value, first_set(result)
    entries = {part: entry for part, (entry, _) in stays.items()}
    exits = {part: exit for part, (_, exit) in stays.items()}
    return Production(sets, period, entries, exits, {job.name: job.lot for job in result.instance.jobs})


def repeated(result: Result) -> Result:
    """A cyclic result as it is. Of a makespan, its orders with one part set after another, changeovers included."""
    if result.variant.cyclic or result.plan is None:
        return result
    variant = replace(result.variant, objective="cycle-time", height=1, height_per="shop")
    for plan in _repeating_plans(result, result.plan):
        if (again := result_of_plan(result.instance, variant, plan, result.solver)).schedule:
            return again
    raise InputError("these orders make one part set, but cannot be repeated: solve for the shortest cycle")


def _repeating_plans(result: Result, plan: Plan) -> Iterator[Plan]:
    """Each unit's first setup is new, and its setter may have no turn for it. Then setters take work as it comes."""
    yield plan
    timing = timing_of(result)
    network, times = timing.graph.network, timing.times.tolist()
    holds = (
        _as_they_come(holder, order, times) if any(use.purpose == "sets_up" for use in holder.uses.values()) else order
        for holder, order in zip(network.holders, plan.holds, strict=True)
    )
    yield replace(plan, holds=tuple(holds))


def _as_they_come(pool: Resource, order: Sequencing, times: Sequence[int]) -> Sequencing:
    """Each use goes to the member that has been free for longest."""
    chains: list[list[Use]] = []
    for use in sorted((pool.uses[use] for use in order.uses), key=lambda use: (times[use.take], times[use.give])):
        if len(chains) < pool.capacity:
            chains.append([use])
        else:
            min(chains, key=lambda chain: times[chain[-1].give]).append(use)
    return Sequencing.in_chains([[use.number for use in chain] for chain in chains])


def _positive(shift: Fraction) -> Fraction:
    if shift <= 0:
        raise InputError("a shift must be longer than 0")
    return shift
