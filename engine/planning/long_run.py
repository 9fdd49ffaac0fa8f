"""The shop with endless lots, where only the times per piece count. What it cannot make, no lots can."""

import math
from dataclasses import replace
from fractions import Fraction

from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.model import Instance, Job, Operation, Variant
from engine.planning.sizes import Demand
from engine.scenarios.parts import with_only

LONG_RUN = Support(CLASSIC | REAL | GOALS)
TICKS = 10**5
"""In the working time. Times are rounded down to these."""


def long_run_shop(demand: Demand, variant: Variant) -> tuple[Instance, Variant] | None:
    """One cycle makes a period's demand, in ticks. Any plan, stretched to a cycle of `TICKS`, is a schedule of it.

    It leaves out what lots spread thin: setups, the robot, links, and the jobs whose lots are not chosen.
    """

    def endless(job: Job, rate: Fraction) -> Job:
        def step_of(step: Operation) -> Operation:
            times = {name: math.floor(step.per_piece.get(name, 0) * rate * TICKS / step.batch) for name in step.times}
            return Operation({name: Fraction(time) for name, time in times.items()}, needs=step.needs)

        return Job(job.name, tuple(map(step_of, job.operations)), job.quantity)

    chosen = zip(demand.shop.jobs, demand.rates, demand.in_lots, strict=True)
    if not (jobs := tuple(endless(job, rate) for job, rate, in_lots in chosen if rate and in_lots)):
        return None
    buffers = "blocking" if variant.buffers in ("no-wait", "blocking-no-swap") else variant.buffers
    plain = replace(variant.without_goals(), buffers=buffers, setups="none", robot=False, estimate="likely")
    shop = replace(with_only(demand.shop, jobs), setups={}, robot=None, links=(), settings={})
    return shop, replace(plain, whole_times=False)
