"""The orders of a makespan, for one part set after another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.graph import Resource, Use, timing_of
from engine.model import InputError, Plan, Result, Sequencing
from engine.solvers.solve import result_of_plan


def repeated(result: Result) -> Result:
    """A cyclic result as it is. Of a makespan, its orders with one part set after another, changeovers included."""
    if result.variant.cyclic or result.plan is None:
        return result
    variant = replace(result.variant, objective="cycle-time", height=1, height_per="shop")
    for plan in repeating_plans(result, result.plan):
        if (again := result_of_plan(result.instance, variant, plan, result.solver)).schedule:
            return again
    raise InputError("these orders make one part set, but cannot be repeated: solve for the shortest cycle")


def repeating_plans(result: Result, plan: Plan) -> Iterator[Plan]:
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
