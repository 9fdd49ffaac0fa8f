"""Turns for the places, members and units that a schedule leaves unused, and that times which vary will need."""

from collections.abc import Sequence

from engine.graph import Kind, Resource, Timing, time_plan
from engine.graph.turns import serve_in_turns
from engine.model import Plan, Sequencing


def with_spare_turns(timing: Timing) -> Plan:
    """A plan that allows the same times, in which each resource with room to spare serves its uses in turn.

    Without it, a part that does not wait in the schedule could never enter an empty store.
    """
    network, times = timing.graph.network, timing.times.tolist()
    orders = [
        _in_turns(resource, order, times, timing.value.numerator) for resource, order in network.orders(timing.plan)
    ]
    plan = network.plan_of(orders)
    return plan if plan == timing.plan or isinstance(time_plan(network, plan), Timing) else timing.plan


def _in_turns(resource: Resource, order: Sequencing, times: Sequence[int], cycle: int) -> Sequencing:
    """Units with setups keep their rings, as other neighbours would mean other setups."""
    uses = [resource.uses[use] for use in order.uses]
    spans = {use.number: (times[use.outer[0]], times[use.outer[1]]) for use in uses}
    idle = [use.number for use in uses if use.purpose == "sets_up" and times[use.take] == times[use.give]]
    passes_by = resource.order == Kind.STORE and any(not height for _, height in order.stretches())
    spare = order.height < resource.capacity or passes_by or idle
    if not (spare and uses and resource.capacity) or resource.has_gaps:
        return order
    for use in idle:
        del spans[use]
    busy = serve_in_turns(resource, spans, cycle) if spans else Sequencing()
    return busy.with_idle(idle)
