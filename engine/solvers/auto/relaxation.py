"""A bound from the same shop with a rule less.

Where a height or a link lets parts lie many cycles apart, the exact search would have to refute each such shift anew.
Without that rule it anchors every part within one cycle.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from engine.graph import Network
from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.model import Instance, Variant
from engine.model.problem import Problem
from engine.solvers.auto.portfolio import Portfolio
from engine.solvers.core.run import RetireError, Run

RELAXATIONS = Support(CLASSIC | REAL | GOALS)


def relaxations(network: Network) -> Iterator[tuple[Instance, Variant]]:
    if not RELAXATIONS.takes(network):
        return
    problem, variant = network.problem, network.problem.variant
    if variant.height_of("machine") or (variant.cyclic and variant.buffered and (variant.height or 0) > 1):
        yield problem.instance, replace(variant, height=None)
    if variant.cyclic and problem.links:
        yield replace(problem.instance, links=()), variant


class Relaxation:
    def __init__(self, run: Run, instance: Instance, variant: Variant, portfolio: Callable[[Run], Portfolio]) -> None:
        settings = replace(run.settings, workers=1, on_progress=None)
        self.run, self.free = run, Run(Problem(instance, variant), settings, run.started)
        self.portfolio = portfolio(self.free)

    def advance(self) -> None:
        run, free = self.run, self.free
        if not free.over:
            self.portfolio.take_turn()
        if free.infeasible:
            run.prove_infeasible()
        run.raise_bound(free.problem.units(free.bound) * run.problem.scale)
        if free.best and free.problem.units(free.best.value) <= run.problem.units(run.bound):
            run.offer(free.best.plan)
            raise RetireError
