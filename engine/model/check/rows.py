"""A schedule's rows beside its shop, and what the parts of the check share."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from engine.model.instance import Instance, Operation
from engine.model.schedule import Rotation, Schedule, StepKey
from engine.model.variant import Variant

Time = Fraction | int
Gap = Callable[[StepKey, StepKey], Time]


class Stay(NamedTuple):
    key: StepKey
    begin: Time
    end: Time


def label(key: StepKey) -> str:
    return f"{key[0]} copy {key[1]} step {key[2]}"


def plain(time: Fraction) -> Time:
    """Whole numbers as int, which is many times faster than Fraction."""
    return time.numerator if time.denominator == 1 else time


class Rows:
    def __init__(self, instance: Instance, variant: Variant, schedule: Schedule) -> None:
        self.instance, self.variant, self.schedule = instance, variant, schedule
        self.cycle = plain(schedule.value)
        self.operations = {row.key: row for row in schedule.operations}
        self.moves = {row.key: row for row in schedule.moves}
        self.jobs = {job.name: job for job in instance.jobs}
        self.parts = [(job, copy) for job in instance.jobs for copy in range(1, job.quantity + 1)]
        self.runners: dict[str, set[str]] = {machine: set() for machine in instance.machines}
        self.setters: dict[str, set[str]] = {machine: set() for machine in instance.machines}
        for pool in instance.pools:
            for machine in pool.runs:
                self.runners[machine].add(pool.name)
            for machine in pool.sets_up:
                self.setters[machine].add(pool.name)

    def step(self, key: StepKey) -> Operation:
        return self.jobs[key[0]].operations[key[2] - 1]

    def hands(self, key: StepKey) -> set[str]:
        """The pools that an operation holds from start to end."""
        return self.runners[self.operations[key].machine].union(self.step(key).needs)

    def served_by_first(self, key: StepKey, begin: Fraction, end: Fraction, turn: Rotation) -> Stay:
        """The repetition of a stay that the first of its group serves."""
        laps = -turn.phase % turn.size
        later = laps * self.cycle if laps else 0
        return Stay(key, plain(begin) + later, plain(end) + later)

    def round_trip(self, stays: list[Stay], needs: Gap, size: int = 1) -> list[tuple[Stay, Stay, Time]]:
        """Each stay, the next in the given order, and the idle time between; negative where they collide.

        The trip takes `size` cycles.
        """
        if not self.variant.cyclic:
            return [(a, b, b.begin - a.end) for a, b in pairwise(stays)]
        period = size * self.cycle
        gaps = [(a, b, (b.begin - a.end) % period) for a, b in pairwise(stays)]
        used = sum(stay.end - stay.begin for stay in stays) + sum(idle for _, _, idle in gaps)
        # A gap of one whole period reads as 0 above, and only occurs if everything else takes no time.
        if not used and len(stays) > 1:
            widest = max(range(len(stays)), key=lambda i: needs(stays[i - 1].key, stays[i].key))
            return [(stays[i - 1], stays[i], period if i == widest else 0) for i in range(len(stays))]
        return [*gaps, (stays[-1], stays[0], period - used)] if stays else []

    def misnumbered(self, name: str, groups: Iterable[tuple[int, int]], count: int, what: str) -> Iterator[str]:
        """Groups that take turns, each a first number and a size, lie apart and within 1 to `count`."""
        free = 1
        for first, size in sorted(groups):
            if size < 1 or (size > 1 and not self.variant.cyclic):
                yield f"{name} has a group of {size} {what} that take turns"
            elif first < 1 or first + size - 1 > count:
                yield f"{name} uses other {what} than its {count}"
            elif first < free:
                yield f"{name} has number {first} in two groups of {what}"
            free = max(free, first + size)
