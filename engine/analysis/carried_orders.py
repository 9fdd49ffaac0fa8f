"""A schedule's orders in a shop with the same steps, but other times, counts or storage."""

from collections.abc import Iterator, Sequence

from engine.graph import Network, Resource, Timing, time_plan
from engine.graph.turns import in_turns
from engine.model import Plan, Sequencing


def carried_over(timing: Timing, network: Network) -> tuple[Plan, Timing | None]:
    """The orders as a plan of `network`, and its timing if they can run there.

    A new unit, place or member takes its turn with the others, unless the value is lower while it stays unused.
    """
    plans = list(_plans(timing, network))
    timed = (time_plan(network, plan) for plan in plans)
    best = min((each for each in timed if isinstance(each, Timing)), key=lambda each: each.value, default=None)
    return best.plan if best else plans[0], best


def _plans(timing: Timing, network: Network) -> Iterator[Plan]:
    old, machine_of = timing.graph.network, timing.graph.machine_of
    before = {(resource.order, resource.name): (resource, order) for resource, order in old.orders(timing.plan)}
    kept, grown = [], []
    for resource in network.resources:
        was, order = before.get((resource.order, resource.name), (resource, Sequencing()))
        kept.append(_renumbered(order, was, resource, machine_of) if resource.number >= len(network.workers) else order)
        if resource.capacity > was.capacity and order.uses and network.events == old.events:
            grown.append(resource)
    yield network.plan_of(kept)
    for resource in grown:
        kept[resource.number] = in_turns(resource, machine_of, timing.times.tolist(), timing.value.numerator)
    if grown:
        yield network.plan_of(kept)


def _renumbered(order: Sequencing, old: Resource, new: Resource, machine_of: Sequence[int]) -> Sequencing:
    """A use that is gone drops out of its ring. One that is new, such as a stay in a new store, holds nothing."""
    left = {(use.purpose, use.joins): use.number for use in new.uses.values() if new.serves(use, machine_of)}
    keys = {use: (old.uses[use].purpose, old.uses[use].joins) for use in order.uses}
    kept = order.renumbered({use: left.pop(key) for use, key in keys.items() if key in left})
    rings = [(len(ring), height) for ring, height in kept.stretches()] + [(1, 0)] * len(left)
    return Sequencing((*kept.uses, *left.values()), kept.laps + (0,) * len(left), tuple(rings))
