"""What the solvers on other libraries take. Kept apart from them, so that asking loads none of those."""

from collections.abc import Iterable

from engine.graph import Network, Resource
from engine.graph.rules import CLASSIC, Support
from engine.solvers.core.shortcuts import CYCLES_APART

CP_SAT = Support(*(CLASSIC & rules for rules in CYCLES_APART.combinations))
MILP_MOST_PAIRS = 10_000
CP_SAT_MOST_PAIRS = 50_000


def too_large_for_milp(network: Network) -> str | None:
    return _too_large(network.resources, MILP_MOST_PAIRS)


def too_large_for_cp_sat(network: Network) -> str | None:
    return _too_large((each for each in network.resources if neighbours_matter(network, each)), CP_SAT_MOST_PAIRS)


def neighbours_matter(network: Network, resource: Resource) -> bool:
    """Whether it is not enough that its uses do not overlap."""
    return resource.has_gaps or resource.loaded or network.no_swaps


def _too_large(resources: Iterable[Resource], most: int) -> str | None:
    """A use counts once for each state in which it may end."""
    ends = (sum(len(resource.exits(use)) for use in resource.uses.values()) for resource in resources)
    if (pairs := sum(count * (count - 1) // 2 for count in ends)) > most:
        return f"the shop has {pairs:,} pairs of operations or moves to put in order, and it takes at most {most:,}"
    return None
