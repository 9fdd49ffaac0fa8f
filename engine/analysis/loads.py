"""The work that each unit of a machine, and each member of a pool, gets in one cycle, before anything is scheduled."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction

from engine.model import Instance
from engine.model.instance import ZERO


@dataclass(frozen=True)
class Load:
    """`fixed` is work that no other machine can do, and `optional` is work that another machine could take."""

    fixed: Fraction
    optional: Fraction


def machine_loads(instance: Instance, estimate: str = "likely") -> dict[str, Load]:
    fixed, optional = dict.fromkeys(instance.machines, ZERO), dict.fromkeys(instance.machines, ZERO)
    for job in instance.jobs:
        for step in job.operations:
            for machine in step.times:
                work = Fraction(job.quantity * job.time_of(step, machine, estimate), instance.units.get(machine, 1))
                (fixed if len(step.times) == 1 else optional)[machine] += work
    return {machine: Load(fixed[machine], optional[machine]) for machine in instance.machines}


def pool_loads(instance: Instance, estimate: str = "likely") -> dict[str, Load]:
    """The processing that holds each member: `fixed` on any choice of machines, and `optional` more on the worst.

    Setups and waits depend on the schedule, so a pool that only sets up is left out.
    """
    operators, carriers = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for pool in instance.pools:
        for duty, names in ((operators, pool.runs), (carriers, pool.carries)):
            for name in dict.fromkeys(names):
                duty[name].append(pool.name)
    least, most = defaultdict[str, Fraction](Fraction), defaultdict[str, Fraction](Fraction)
    for job in instance.jobs if instance.pools else ():
        for step in job.operations:
            held = defaultdict(list)
            for machine in step.times:
                for name, members in Counter([*{*operators[machine], *step.needs}, *carriers[job.name]]).items():
                    held[name].append(members * job.quantity * job.time_of(step, machine, estimate))
            for name, times in held.items():
                least[name] += min(times) if len(times) == len(step.times) else ZERO
                most[name] += max(times)
    return {
        pool.name: Load(least[pool.name] / pool.count, (most[pool.name] - least[pool.name]) / pool.count)
        for pool in instance.pools
        if most[pool.name]
    }
