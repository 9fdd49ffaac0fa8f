"""Changes of what one cycle makes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from engine.model import InputError, Instance, Job, Variant
from engine.model.wording import counted
from engine.scenarios.change import Change, job_named


def minimal_part_set(demand: Mapping[str, int]) -> dict[str, int]:
    """The smallest quantities in the proportions of `demand`: 300, 200 and 0 give 3, 2 and 0."""
    if faults := [
        f"the demand for {job} is {amount!r}; it must be a whole number, 0 or more"
        for job, amount in demand.items()
        if type(amount) is not int or amount < 0
    ]:
        raise InputError(faults)
    if not (sets := math.gcd(*demand.values())):
        raise InputError("there is no demand for any job")
    return {job: amount // sets for job, amount in demand.items()}


def with_only(instance: Instance, jobs: tuple[Job, ...]) -> Instance:
    """The shop with these jobs, and without the setups, links and carriers of the others."""
    made = {job.name for job in jobs}
    names = {name for job in jobs for name in (job.name, job.family)}
    setups = {
        machine: {
            before: {after: time for after, time in row.items() if after in names}
            for before, row in table.items()
            if before in names
        }
        for machine, table in instance.setups.items()
    }
    links = tuple(link for link in instance.links if link.source[0] in made and link.target[0] in made)
    pools = tuple(replace(pool, carries=tuple(job for job in pool.carries if job in made)) for pool in instance.pools)
    return replace(instance, jobs=jobs, setups=setups, links=links, pools=pools)


@dataclass(frozen=True)
class PartMix(Change):
    """The minimal part set for a demand, given as pairs of a job and its amount. Jobs without demand are left out.

    The amounts count lots, unless they are `in_pieces`.
    """

    demand: tuple[tuple[str, int], ...]
    in_pieces: bool = False

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        made = self._proportions()
        lots = {name: job_named(instance, name).lot for name in made}
        if self.in_pieces:
            common = math.lcm(*lots.values())
            made = minimal_part_set({name: pieces * common // lots[name] for name, pieces in made.items()})
        jobs = tuple(replace(job, quantity=made[job.name]) for job in instance.jobs if job.name in made)
        return with_only(instance, jobs), variant

    def describe(self) -> str:
        amounts = ", ".join(f"{quantity} × {job}" for job, quantity in self._proportions().items())
        return f"Pieces in the proportions {amounts}" if self.in_pieces else f"Part set of {amounts}"

    def _proportions(self) -> dict[str, int]:
        return {job: quantity for job, quantity in minimal_part_set(dict(self.demand)).items() if quantity}


@dataclass(frozen=True)
class PartSets(Change):
    """`count` part sets in one longer cycle. A height still counts cycles, and a takt grows with the cycle."""

    count: int

    @property
    def sets(self) -> int:
        return self.count

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        if instance.links and self.count > 1:
            raise InputError("links hold for the first copy of a job only, so the further part sets would escape them")
        jobs = tuple(replace(job, quantity=job.quantity * self.count) for job in instance.jobs)
        return replace(instance, jobs=jobs), replace(variant, takt=variant.takt and variant.takt * self.count)

    def describe(self) -> str:
        return f"{counted(self.count, 'part set')} per cycle"
