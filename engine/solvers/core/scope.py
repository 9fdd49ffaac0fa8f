"""What the solvers on other libraries take. Kept apart from them, so that asking loads none of those."""

from collections.abc import Iterable

from engine.graph import Network, Resource
from engine.graph.rules import CLASSIC, REAL, Support
from engine.solvers.core.shortcuts import CYCLES_APART

CP_SAT = Support(*(CLASSIC & rules | REAL for rules in CYCLES_APART.combinations))
MILP_MOST_PAIRS = 10_000
CP_SAT_MOST_PAIRS = 50_000


def too_large_for_milp(network: Network) -> str | None:
    return _too_large(network.resources, MILP_MOST_PAIRS)


def too_large_for_cp_sat(network: Network) -> str | None:
    return _too_large((each for each in network.resources if neighbours_matter(network, each)), CP_SAT_MOST_PAIRS)


def neighbours_matter(network: Network, resource: Resource) -> bool:
    """Whether it is not enough to count its uses. A count sees neither a use of no length nor the gripper."""
    if resource.number >= len(network.workers):
        return False
    uncounted = resource.capacity > 1 and any(
        use.handled or not resource.limits(use)[0] for use in resource.uses.values()
    )
    return resource.has_gaps or resource.loaded or network.no_swaps or uncounted


def one_at_a_time(resource: Resource) -> bool:
    """Whether each two uses have an order. A stay of no length in a store or a pool may lie within another."""
    return resource.capacity == 1 and all(use.least or not use.purpose for use in resource.uses.values())


def _too_large(resources: Iterable[Resource], most: int) -> str | None:
    """A use counts once for each state in which it may end."""
    ends = (sum(len(resource.exits(use)) for use in resource.uses.values()) for resource in resources)
    if (pairs := sum(count * (count - 1) // 2 for count in ends)) > most:
        return f"the shop has {pairs:,} pairs of operations or moves to put in order, and it takes at most {most:,}"
    return None
