"""Copies of a job are alike, so they can be numbered in the order in which they enter the shop."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from engine.graph import Network, Resource, Timing, time_plan
from engine.graph.finish import settle
from engine.solvers.core.shortcuts import EQUAL_COPIES

MOST_RETIMINGS = 2
AS_GOOD = Fraction(101, 100)
"""In a very large shop, flow times depend a little on the numbers of the parts."""


def numbered_by_entry(timing: Timing, flow_bound: Fraction | int = 0) -> Timing:
    """Of a settled timing. A first copy that a link names keeps its number.

    A saved plan is timed anew when it is opened, so its own times are taken unless they are worse, or out of order.
    The numbers stay if those times would no longer meet the `flow_bound` that proves the flow time least.
    """
    network = timing.graph.network
    if not EQUAL_COPIES.takes(network):
        return timing
    retimings = 0
    while new_part := _new_parts(timing):
        orders = [order.renumbered(_new_uses(resource, new_part)) for resource, order in network.orders(timing.plan)]
        renumbered = time_plan(network, network.plan_of(orders))
        assert isinstance(renumbered, Timing)
        own = settle(renumbered) if retimings < MOST_RETIMINGS else None
        if own and timing.flow_time <= flow_bound < own.flow_time:
            break
        if own is None or own.flow_time > timing.flow_time * (1 if network.problem.variant.least_wip else AS_GOOD):
            return _with_times_of(timing, renumbered, new_part)
        timing, retimings = own, retimings + 1
    return timing


def _new_parts(timing: Timing) -> dict[int, int]:
    """The new number of each part that gets another."""
    network = timing.graph.network
    problem, entries = network.problem, timing.times[network.first].tolist()
    linked = {problem.part_of[end] for link in problem.links for end in (link.source, link.target)}
    copies = defaultdict(list)
    for number, part in enumerate(problem.parts):
        if number not in linked:
            copies[part.job].append(number)
    pairs = (pair for own in copies.values() for pair in zip(sorted(own, key=entries.__getitem__), own, strict=True))
    return {old: new for old, new in pairs if old != new}


def _new_uses(resource: Resource, new_part: dict[int, int]) -> dict[int, int]:
    uses = defaultdict(list)
    for number, use in resource.uses.items():
        uses[use.part].append(number)
    return {
        old: new for part, own in uses.items() for old, new in zip(own, uses[new_part.get(part, part)], strict=True)
    }


def _with_times_of(timing: Timing, renumbered: Timing, new_part: dict[int, int]) -> Timing:
    network, times = timing.graph.network, timing.times.copy()
    for old, new in new_part.items():
        times[_events(network, new)] = timing.times[_events(network, old)]
    return replace(renumbered, times=times)


def _events(network: Network, part: int) -> slice:
    return slice(network.first[part], network.last[part] + 1)
