"""Whether less of a job can always keep the schedule of more. Then a bound for some sizes holds for all larger ones."""

from dataclasses import replace

import numpy as np

from engine.graph import Network, Resource
from engine.graph.rules import CLASSIC, GOALS, REAL, Rule, Support
from engine.model import Instance, Variant
from engine.model.problem import Problem
from engine.planning.sizes import Demand
from engine.solvers.core.rounds import MOST_STATES
from engine.solvers.core.tours import with_detours

SMALLER_LOTS = Support((CLASSIC | REAL | GOALS) - {Rule.NO_WAIT})
"""A shorter step keeps its start. Under no-wait it would pull the rest of its route along."""
FEWER_COPIES = Support((CLASSIC | REAL | GOALS) - {Rule.LOADED_SETUPS})
"""A copy drops out and the others keep their times. A setup that needs its part would delay the next part."""


def is_monotone(demand: Demand, network: Network) -> bool:
    kinds = {in_lots for in_lots, rate in zip(demand.in_lots, demand.rates, strict=True) if rate}
    return all(_lots_may_shrink(network) if in_lots else _copies_may_drop(network) for in_lots in kinds)


def overstays(shop: Instance, variant: Variant) -> bool:
    """Whether some lot takes longer than its max_time on all machines, as any larger lot then does."""
    return not all(Problem(shop, replace(variant, whole_times=False)).times)


def _lots_may_shrink(network: Network) -> bool:
    """Under whole times, a part that cannot stay on its machine needs a lot whose time is whole."""
    shop, variant = network.problem.instance, network.problem.variant
    times = (time for job in shop.jobs for step in job.operations for time in step.per_piece.values())
    stays_whole = not variant.whole_times or variant.blocking or all(time.denominator == 1 for time in times)
    return stays_whole and SMALLER_LOTS.takes(network)


def _copies_may_drop(network: Network) -> bool:
    """No changeover or trip may be quicker by way of a copy, and a setter's two turns may not become a longer one."""
    problem = network.problem
    if not FEWER_COPIES.takes(network) or (any(problem.setters) and problem.instance.listed_setups()):
        return False
    if any(_has_shortcut(resource) for resource in network.workers if resource.has_gaps):
        return False
    return all(
        problem.carry(move.number, source, target) >= problem.travel[source][target]
        for move in network.moves
        for sources, targets in [problem.move_places(move.number)]
        for source in sources
        for target in targets
    )


def _has_shortcut(resource: Resource) -> bool:
    """Whether the gaps may break the triangle inequality."""
    ends = (end for use in resource.uses.values() for end in (*resource.entries(use), *resource.exits(use)))
    states = sorted({end.state for end in ends})
    gaps = resource.gap_table[np.ix_(states, states)]
    return len(gaps) > 2 * MOST_STATES or not np.array_equal(
        with_detours(gaps, dict.fromkeys(range(len(gaps)), 0))[0], gaps
    )
