"""The work that each unit of a machine gets in one cycle, before anything is scheduled."""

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
