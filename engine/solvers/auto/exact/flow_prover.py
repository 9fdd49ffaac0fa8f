"""The exact search at one cycle time: ever less flow time, until a limit is refuted."""

import math
from fractions import Fraction

from engine.graph import Timing
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.exact.formula import TooLargeError
from engine.solvers.auto.exact.prover import offer_assignment
from engine.solvers.auto.exact.solver import Solver
from engine.solvers.auto.exact.team import conflicts_per_step, when_to_give_up
from engine.solvers.auto.exact.translate import phases_of
from engine.solvers.core.run import RetireError
from engine.solvers.core.wip import WipRun

LONGEST = 2**59
"""Exact times must stay below this."""


class FlowProver:
    """Looks for a schedule with less flow time than the best one. It retires after `most_conflicts`."""

    def __init__(self, wip: WipRun, seed: int, most_conflicts: float = math.inf) -> None:
        try:
            self.encoding = Encoding(wip.network, wip.cycle, wip.cycle, when_to_give_up(wip), for_flow_time=True)
        except TooLargeError:
            raise RetireError from None
        self.wip, self.most_conflicts, self.steps = wip, most_conflicts, 0
        self.solver = Solver(self.encoding.formula, self.encoding.span, seed)
        self.solver.set_period(wip.cycle)
        if (self.encoding.span + 2) * wip.cycle.numerator * self.encoding.formula.spread > LONGEST:
            raise RetireError
        self.known: Timing | None = None
        self.limit = self.tick = Fraction(1, wip.cycle.denominator)

    def advance(self) -> None:
        wip, solver = self.wip, self.solver
        self._aim()
        self.steps += 1
        outcome = solver.search(min(50 * self.steps, conflicts_per_step(self.encoding)))
        if outcome == s.REFUTED:
            wip.raise_bound(self.limit + self.tick)
        elif outcome == s.SOLVED:
            offer_assignment(wip.offer, self.encoding, solver, self._meets_limit)
        if solver.conflicts > self.most_conflicts:
            raise RetireError

    def _aim(self) -> None:
        if (best := self.wip.best) is not self.known:
            self.known, self.limit = best, best.flow_time - self.tick
            self.solver.state.choices.phase[:] = phases_of(self.encoding, best)
            self.solver.limit_flow_time(self.limit)

    def _meets_limit(self, timing: Timing) -> bool:
        return timing.value < self.wip.cycle or (timing.value == self.wip.cycle and timing.flow_time <= self.limit)


class FlowBoundProver(FlowProver):
    """Refutes limits from below, which lifts the bound while the best schedule cannot be proved."""

    stride, patience = Fraction(1, 8), 8

    def _aim(self) -> None:
        bound, best = self.wip.run.flow_bound, self.wip.best.flow_time
        if self.steps > self.patience:
            self.stride, self.patience = self.stride / 2, 2 * self.patience
        elif self.steps and bound <= self.limit < best:
            return
        limit = min(bound + (best - bound) * self.stride // self.tick * self.tick, best - self.tick)
        if limit > self.limit:
            self.solver.forget()
        self.steps, self.limit = 0, limit
        self.solver.limit_flow_time(limit)
