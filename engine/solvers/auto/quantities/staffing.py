"""Campaigns in a shop with setters or operators: the machines' plan comes first, and the pools serve it as it calls."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.graph import Network, Resource, Timing, time_plan
from engine.graph.rules import Rule, Support
from engine.model import Plan, Sequencing
from engine.model.problem import Problem
from engine.solvers.auto.quantities.dealing import dealt_anew
from engine.solvers.core.pacing import PACING, first_come
from engine.solvers.core.plain_plans import pipelined_plan, with_long_waits

STAFFING = Support(PACING.rules | {Rule.SETTERS, Rule.OPERATORS})


def staffed_plans(network: Network) -> Iterator[Plan]:
    """A lean one, and then one in which a delay on one machine holds up no other."""
    problem = network.problem
    bare = Network(Problem(replace(problem.instance, pools=()), replace(problem.variant, height=None)))
    if isinstance(timing := time_plan(bare, pipelined_plan(bare)), Timing):
        timing = timing.with_least_flow_time()
        setups = {
            after: problem.setup(machine, before, after) * timing.value.denominator
            for machine, order in enumerate(timing.plan.machines)
            for before, after, _ in order.neighbours(True)
        }
        plan = replace(timing.plan, holds=tuple(_served(pool, timing, setups) for pool in network.holders))
        yield plan
        if isinstance(loose := time_plan(network, with_long_waits(network, plan)), Timing):
            yield dealt_anew(loose.with_least_flow_time()) or loose.plan


def _served(pool: Resource, timing: Timing, setups: dict[int, int]) -> Sequencing:
    """First come, first served. A setup of no length needs nobody."""
    operations, spans, idle = timing.graph.network.operations, {}, []
    for use in (use for use in pool.uses.values() if pool.serves(use, timing.graph.machine_of)):
        operation = operations[use.joins[0]]
        start, end = int(timing.times[operation.start]), int(timing.times[operation.give])
        if use.purpose == "runs":
            spans[use.number] = start, end - start
        elif setup := setups[operation.number]:
            spans[use.number] = start - setup, setup
        else:
            idle.append(use.number)
    following = {use: (use, 0) for use in idle}
    if spans:
        ready, time = np.array(list(spans.values())).T
        order, laps = first_come(ready, time, pool.capacity, timing.value.numerator)
        ring = Sequencing(
            tuple(np.array(list(spans))[order].tolist()), tuple(laps.tolist()), ((len(spans), pool.capacity),)
        )
        following |= {before: (after, height) for before, after, height in ring.neighbours(True)}
    return Sequencing.from_successors(following, True)
