"""The lots and quantities with which a cycle keeps up with the demand."""

import math
from dataclasses import replace
from fractions import Fraction

from engine.model import InputError, Instance, Job
from engine.model.limits import MAX_LOT, MAX_OPERATIONS
from engine.model.wording import some_of
from engine.scenarios.lots import has_piece_times
from engine.scenarios.parts import with_only

Sizes = tuple[int, ...]
"""For each job, its lot if it has times per piece, and otherwise its quantity."""


def unsized(instance: Instance) -> Instance:
    """Without the sizes that a plan chooses, so that two shops with the same plan are equal."""
    return replace(instance, jobs=tuple(_with_size(job, 1) if job.demand else job for job in instance.jobs))


def jobs_left_out(instance: Instance) -> list[str]:
    return [job.name for job in instance.jobs if job.demand == 0]


class Demand:
    """`shop` has the jobs that are made, at their least sizes. A job needs `rates` of size for each unit of cycle."""

    def __init__(self, instance: Instance, available: Fraction) -> None:
        if available <= 0:
            raise InputError("the working time must be more than 0")
        if not instance.has_demand():
            raise InputError("no job has a demand: give the pieces wanted in one period, as a column or field demand")
        self.instance, self.available = instance, available
        self.shop = with_only(instance, tuple(job for job in unsized(instance).jobs if job.demand != 0))
        self.rates = [Fraction(job.demand or 0) / (available * job.quantity * job.lot) for job in self.shop.jobs]
        self.least = _sizes(self.shop)
        self.in_lots = [has_piece_times(job) for job in self.shop.jobs]

    @property
    def only_lots(self) -> bool:
        """Whether all sizes give the same operations, and only their times differ."""
        return all(in_lots or not rate for in_lots, rate in zip(self.in_lots, self.rates, strict=True))

    def sizes_for(self, cycle: Fraction, least: Sizes | None = None) -> Sizes:
        pairs = zip(self.rates, least or self.least, strict=True)
        return tuple(max(math.ceil(rate * cycle), size) for rate, size in pairs)

    def sizes_of(self, shop: Instance) -> Sizes | None:
        """None unless its jobs differ from these in their sizes alone."""
        return _sizes(shop) if unsized(shop).jobs == self.shop.jobs else None

    def covered(self, sizes: Sizes) -> Fraction:
        """The longest cycle at which these sizes meet the demand."""
        return min(size / rate for size, rate in zip(sizes, self.rates, strict=True) if rate)

    def each_larger(self, sizes: Sizes) -> list[Sizes]:
        return [(*sizes[:at], sizes[at] + 1, *sizes[at + 1 :]) for at, rate in enumerate(self.rates) if rate]

    def sized(self, sizes: Sizes) -> Instance:
        return replace(self.shop, jobs=tuple(map(_with_size, self.shop.jobs, sizes)))

    def operations(self, sizes: Sizes) -> int:
        return self.sized(sizes).operation_count

    def within_limits(self, sizes: Sizes) -> bool:
        return max(sizes) <= MAX_LOT and self.operations(sizes) <= MAX_OPERATIONS

    def notes(self) -> list[str]:
        kept = [job.name for job in self.shop.jobs if job.demand is None]
        told = {
            "no demand is given for {}, so each cycle makes as much as the shop says; a demand of 0 makes none": kept,
            "the demand for {} is 0, so none is made": jobs_left_out(self.instance),
        }
        return [words.format(some_of(names)) for words, names in told.items() if names]


def _sizes(shop: Instance) -> Sizes:
    return tuple(job.lot if has_piece_times(job) else job.quantity for job in shop.jobs)


def _with_size(job: Job, size: int) -> Job:
    return replace(job, lot=size) if has_piece_times(job) else replace(job, quantity=size)
