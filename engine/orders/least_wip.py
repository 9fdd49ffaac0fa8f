"""The least work in progress over the choices that an order leaves open, by the model of `milp`."""

from functools import partial
from itertools import combinations

from engine.graph.timing import flow_time_is_least
from engine.orders.given import Given
from engine.solvers.core.run import Run
from engine.solvers.core.scope import too_large_for_milp
from engine.solvers.core.wip import WipRun
from engine.solvers.milp.hanen import HanenModel
from engine.solvers.milp.least_wip import lower_wip


def lower_wip_within(run: Run, given: Given) -> bool:
    """For a run that has an answer. False if the shop is too large to be searched."""
    if given.is_complete(run.network):
        wip = WipRun(run)
        if flow_time_is_least(run.network):
            wip.raise_bound(wip.best.flow_time)
        return True
    if too_large_for_milp(run.network):
        return False
    lower_wip(run, partial(_require_order, given))
    return True


def _require_order(given: Given, hanen: HanenModel) -> None:
    """Three uses come round as a, b, c exactly if the heights from each to the next add up to 1."""
    program = hanen.program
    for on, allowed in zip(hanen.on, given.allowed, strict=True):
        for machine in on.keys() - set(allowed):
            program.equal(on[machine], 0)
    for resource, uses, first_to_last in given.lists(hanen.network):
        height = hanen.orders[resource.number].height
        for b, c in combinations(uses if first_to_last else uses[1:], 2):
            if first_to_last:
                program.equal(height(b, c), 0)
            else:
                program.equal(height(uses[0], b) + height(b, c) + height(c, uses[0]), 1)
