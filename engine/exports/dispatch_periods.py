"""Which work belongs on the dispatch lists of a working week or day."""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from engine.analysis.metrics import counted_as, cycles_for_demand, finish_of, pieces_of, schedule_of
from engine.exports.clock import Clock
from engine.model import Result
from engine.model.wording import counted

MOST_NAMED = 4


class Window(NamedTuple):
    """Week or day `number`, counted from 1, of a shop that runs on. Its lists join up with the next one's."""

    period: str
    number: int
    length: Fraction

    @property
    def begin(self) -> Fraction:
        return self.end - self.length

    @property
    def end(self) -> Fraction:
        return self.number * self.length

    def holds(self, start: Fraction, end: Fraction) -> bool:
        """Work that goes on over a boundary is in both periods, and what precedes time 0 in the first."""
        return start < self.end and (self.number == 1 or start >= self.begin or end > self.begin)

    def cycles(self, result: Result) -> int:
        """One more than begin by its end, so that the shop does not begin to empty within it."""
        return math.ceil(self.end / schedule_of(result).value) + 1

    def last_number(self, result: Result, most: int) -> int:
        """Of the latest period that needs at most so many `cycles`, or else 1."""
        return max((most - 1) * schedule_of(result).value // self.length, 1)

    def in_words(self, result: Result, clock: Clock) -> str:
        made, wanted = self._finished(result), demand_in(self.period, result, clock)
        usual = round(pieces_of(result.instance) * self.length / schedule_of(result).value)
        pieces = counted(made.total(), counted_as(result.instance)[0])
        return (
            f"This is {self.period} {self.number} of a shop that starts empty and runs on. It finishes {pieces}; "
            f"a full shop finishes {usual} a {self.period} on average"
        ) + (f", and the demand is {wanted}.{self._shortfall(result, made)}" if wanted else ".")

    def _finished(self, result: Result) -> Counter[str]:
        """The pieces of each job."""
        schedule, made = schedule_of(result), Counter[str]()
        lots = {job.name: job.lot for job in result.instance.jobs}
        for (job, _), (_, exit) in schedule.stays.items():
            before, by_end = (max((time - exit) // schedule.value + 1, 0) for time in (self.begin, self.end))
            made[job] += lots[job] * (by_end - (before if self.number > 1 else 0))
        return made

    def _shortfall(self, result: Result, made: Counter[str]) -> str:
        """A plan meets its demand on average, and a total would hide the job that is short."""
        shop = result.instance
        short = {job.name: math.floor(job.demand or 0) - made[job.name] for job in shop.jobs}
        named = [f"{count} of {job}" for job, count in sorted(short.items(), key=lambda pair: -pair[1]) if count > 0]
        if not named or shop.demand_period != self.period:
            return ""
        others = f", and pieces of {counted(len(named) - MOST_NAMED, 'other job')}" * (len(named) > MOST_NAMED)
        return f" For this {self.period}'s demand, stock must supply {', '.join(named[:MOST_NAMED])}{others}."


def batch_for(period: str, result: Result, clock: Clock) -> int | None:
    """The cycles that make the demand of a day or a week, if an empty shop can finish them within it."""
    cycles = math.ceil(cycles_for_demand(result.instance) * _demand_periods(period, result, clock))
    return cycles if cycles and finish_of(schedule_of(result), cycles) <= clock.working_time(period) else None


def demand_in(period: str, result: Result, clock: Clock) -> int:
    """The pieces of all jobs that are wanted in a day or a week."""
    return round(_demand_periods(period, result, clock) * sum(job.demand or 0 for job in result.instance.jobs))


def batch_words(period: str, result: Result, clock: Clock, cycles: int) -> str:
    """Whole cycles can make far more than is wanted, which piles up if the lists are used again and again."""
    wanted, made = demand_in(period, result, clock), cycles * pieces_of(result.instance)
    beyond = f" Whole cycles make {made - wanted} more, which go to stock." if made > wanted else ""
    return f"These lists make the {period}'s demand of {wanted}.{beyond} For a later {period}, move the first shift."


def _demand_periods(period: str, result: Result, clock: Clock) -> Fraction:
    """How many of the periods that the demand is for lie in this one. 0 if the shop does not say."""
    stated = result.instance.demand_period
    return clock.working_time(period) / clock.working_time(stated) if stated else Fraction(0)
