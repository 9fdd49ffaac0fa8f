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
    uses = [use for use in resource.uses.values() if resource.serves(use, machine_of)]
    cyclic, count = resource.problem.variant.cyclic, len(uses)
    takes, gives = [], []
    for use in uses:  # at one instant: first what is given, then what takes no time, then what is taken
        instant = times[use.outer[0]] == times[use.outer[1]]
        take, give = (divmod(times[event], cycle) if cyclic else (0, times[event]) for event in use.outer)
        takes.append((take[1], 1 if instant else 2, use.number, take[0]))
        gives.append((give[1], 1 if instant else 0, use.number, give[0]))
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
