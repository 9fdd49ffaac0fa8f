"""From times to a plan: the units, places or members of a resource serve its uses in turn.

With a capacity of c, the k-th take follows the (k - c)-th give. These orders hold whenever the times never need more
than c, and leave each arc as much slack as any orders could. They take no heed of setups.
"""

from collections.abc import Mapping, Sequence

from engine.graph.network import Network
from engine.graph.resources import Resource
from engine.model.plan import Plan, Sequencing


def in_turns(resource: Resource, machine_of: Sequence[int], times: Sequence[int], cycle: int) -> Sequencing:
    """`times` has each event's time at the cycle time `cycle`, which a makespan ignores."""
    uses = (use for use in resource.uses.values() if resource.serves(use, machine_of))
    return serve_in_turns(resource, {use.number: (times[use.outer[0]], times[use.outer[1]]) for use in uses}, cycle)


def serve_in_turns(resource: Resource, spans: Mapping[int, tuple[int, int]], cycle: int) -> Sequencing:
    """The same for uses that are given by their number, with the times of their take and their give."""
    cyclic, count = resource.problem.variant.cyclic, len(spans)
    takes, gives = [], []
    for use, span in spans.items():  # at one instant: first what is given, then what takes no time, then what is taken
        instant = span[0] == span[1]
        take, give = (divmod(time, cycle) if cyclic else (0, time) for time in span)
        takes.append((take[1], 1 if instant else 2, use, take[0]))
        gives.append((give[1], 1 if instant else 0, use, give[0]))
    takes.sort()
    gives.sort()
    free = resource.capacity - sum(give[3] for give in gives) + sum(take[3] for take in takes)
    following = {}
    for at, (_, _, before, lap) in enumerate(gives):
        cycles, place = divmod(at + free, count)
        following[before] = takes[place][2], lap - takes[place][3] + cycles
    return Sequencing.from_successors(following, cyclic)


def plan_in_turns(
    network: Network, machine_of: Sequence[int], times: Sequence[int], cycle: int, known: Mapping[int, Sequencing]
) -> Plan:
    """The orders that are `known`, by resource, and for all other resources those that follow from the times."""
    return network.plan_of(
        [
            known[each.number] if each.number in known else in_turns(each, machine_of, times, cycle)
            for each in network.resources
        ]
    )
