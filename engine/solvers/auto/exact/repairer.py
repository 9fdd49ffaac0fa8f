"""The exact search on a piece of the best schedule: some parts or a stretch of the cycle are free, and the rest stays.

It proves nothing, but finds gains that need several parts to move at once. When it is stuck, it redraws one piece at
random for a somewhat longer cycle, and goes on from there.
"""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Int64s
from engine.graph import Timing
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.exact.formula import Ordering
from engine.solvers.auto.exact.prover import offer_solution
from engine.solvers.auto.exact.solver import Solver
from engine.solvers.auto.exact.team import Team, conflicts_per_step
from engine.solvers.auto.exact.translate import phases_of
from engine.solvers.core.periods import Periods

PARTS, STRETCH = range(2)
CONFLICTS = 200
"""What a piece may cost at first. Each piece without a gain allows a little more."""
STUCK, KICK = 15, Fraction(11, 10)
"""After so many pieces without a gain, it goes on from a cycle of up to this many times the best."""


class Repairer:
    """`sizes` are the shares that are set free. One grows while its pieces are searched to the end, or else shrinks."""

    def __init__(self, team: Team, seed: int) -> None:
        self.team, self.run, self.encoding = team, team.run, team.encoding
        self.solver = Solver(self.encoding.formula, self.encoding.span, seed)
        self.random = np.random.default_rng(seed)
        self.periods = Periods(self.run)
        choices = np.concatenate([*map(_choices, self.encoding.formula.orderings), _counted_choices(self.encoding)])
        self.events, self.literals = choices[:, :2], choices[:, 2].astype(np.int32)
        self.part_of = np.searchsorted(self.run.network.first, np.arange(len(self.run.network.events)), "right") - 1
        self.known: Timing | None = None
        self.failures = 0
        self.candidate = Fraction(0)
        self.sizes, self.kind, self.budget = [0.3, 0.5], PARTS, 0

    def advance(self) -> None:
        run, team = self.run, self.team
        team.require_current(self.encoding)
        if (best := run.best) is None or self.periods.below(best.value) < run.bound:
            return
        if best is not self.known:
            self.known, team.vain_repairs = best, 0
            self._go_on_from(best, best.value)
        if self.budget <= 0:
            self._next_piece(best)
        conflicts = min(self.budget, conflicts_per_step(self.encoding))
        outcome = self.solver.search(conflicts)
        self.budget = self.budget - conflicts if outcome == s.UNDECIDED else 0
        if outcome == s.SOLVED:
            if found := offer_solution(run, self.encoding, self.solver, self.candidate):
                self._go_on_from(found, found.value)
        elif not self.budget:
            self.sizes[self.kind] = min(0.95, self.sizes[self.kind] * (1.03 if outcome == s.REFUTED else 0.95))
            self.failures += 1
        team.vain_repairs += not self.budget

    def _go_on_from(self, timing: Timing, to_beat: Fraction) -> None:
        self.budget = self.failures = 0
        self.phase, self.times = phases_of(self.encoding, timing), self.encoding.anchors.normal_form(timing)[0]
        self.candidate = self.periods.below(to_beat)
        self.solver.forget()
        self.solver.set_period(self.periods.to_search(self.candidate, self.encoding.strict))

    def _next_piece(self, best: Timing) -> None:
        if stuck := self.failures >= STUCK:
            self._go_on_from(best, min(Fraction(math.ceil(best.value * KICK)), self.encoding.most))
            self.failures = STUCK
        self.kind = int(self.random.integers(2))
        kept = ~self._free_events()[self.events].any(axis=1) & (self.phase[self.literals >> 1] == self.literals & 1)
        self.solver.forget()
        self.solver.state.choices.phase[:] = self.random.integers(2, size=len(self.phase)) if stuck else self.phase
        self.solver.restart(self.literals[kept])
        self.budget = CONFLICTS + 10 * min(self.failures, STUCK)

    def _free_events(self) -> NDArray[np.bool_]:
        size, count, chance = self.sizes[self.kind], len(self.run.problem.parts), self.random.random()
        if self.kind == STRETCH:
            return (self.times - chance) % 1 < size
        return (self.random.permutation(count) < size * count + chance - 0.5)[self.part_of]


def _choices(ordering: Ordering) -> Int64s:
    """A row for each literal that orders two uses: the events at which they take the resource, and the literal."""
    table = ordering.table[ordering.table[:, :2].max(axis=1) < len(ordering.uses)]
    return np.column_stack([np.array(ordering.take, np.int64)[table[:, :2]], table[:, 3]])


def _counted_choices(encoding: Encoding) -> Int64s:
    """The same for resources that hold several things: that one use ends before another, and the machines of each."""
    operations, capacity = encoding.network.operations, encoding.network.problem.capacity
    machines = [
        (use.take, use.take, literal)
        for use, runs_on in zip(operations, encoding.runs_on, strict=True)
        for machine, literal in runs_on.items()
        if capacity[machine] > 1 and literal != s.TRUE
    ]
    return np.array(encoding.precedences + machines, np.int64).reshape(-1, 3)
