"""One compiled solver for a formula: its arrays, and what can be asked of it."""

import math
from fractions import Fraction

import numpy as np

from engine.arrays import Int32s
from engine.solvers.auto.exact import loop
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.allocate import LEARNT_ROOM, allocate
from engine.solvers.auto.exact.exchange import Batch, batch_of, copy_clauses
from engine.solvers.auto.exact.formula import Formula

NOTHING = np.zeros(0, np.int32)


class Solver:
    """`span` bounds the distance between two nodes, in periods."""

    def __init__(self, formula: Formula, span: float, seed: int) -> None:
        self.formula, self.span = formula, span
        self.state = allocate(formula, seed)
        self.counters, self.real, self.value = self.state.trail.counters, self.state.trail.real, self.state.trail.value
        self.counters[s.ARENA] = self.given = sum(s.HEADER + len(clause) for clause in formula.clauses)
        self.period, self.refuted, self.spread, self.shift = Fraction(-1), -1.0, 1, 0
        self.assumed, self.learnt_limit, self.news = NOTHING, 20_000, self.given

    @property
    def conflicts(self) -> int:
        return int(self.counters[s.CONFLICTS])

    def set_period(self, period: Fraction, assumed: Int32s = NOTHING) -> None:
        """Start again at `period`, which must not be above the last one unless `forget` came between.

        Weights that would not fit in 32 bits are divided and rounded down. That only loosens the arcs: a
        refutation still holds, and a solution has to be checked exactly, as all are.
        """
        arcs, p, q = self.state.arcs, period.numerator, period.denominator
        spread = self.formula.spread if arcs.strict.any() else 1
        wide = float(np.abs(arcs.delay).max()) * q + float(np.abs(arcs.height).max()) * p > 2**61 / spread
        delay, height = (arcs.delay.astype(object), arcs.height.astype(object)) if wide else (arcs.delay, arcs.height)
        weight = (delay * q - height * p) * spread + arcs.strict
        always = weight[: arcs.first[1]]
        largest = max(int(weight.max()), int(always[always > 0].sum()), math.ceil(self.span + 1) * p * spread)
        self.spread, self.shift = spread, max(0, largest.bit_length() - 27)
        arcs.weight[:] = np.maximum(weight >> self.shift, s.NO_PATH)
        self.state.loads.room[:] = [load.periods * p // q - load.fixed for load in self.formula.loads]
        self.period = period
        self.restart(assumed)

    def limit_flow_time(self, most: Fraction) -> None:
        """Start again with this limit in ticks, which must not be above the last one unless `forget` came between."""
        offset = self.formula.offset
        within = sum(offset[last] - offset[first] for first, last in self.formula.flows)
        too_much = (int((most - within) * self.period.denominator) + 1) * self.spread
        self.counters[s.MOST_FLOW] = (too_much - 1) >> self.shift
        self.restart()

    def restart(self, assumed: Int32s = NOTHING, stale: int = 0) -> None:
        state, self.assumed, self.news = self.state, assumed, len(self.state.clauses.arena)
        state.edges.end[:], state.orders.tightest[:, 0] = state.edges.first, s.NO_HEIGHT
        loop.clear_paths(state.arcs, state.paths)
        self.refuted = loop.clear_trail(state.trail, state.clauses, state.choices, assumed, float(self.period), stale)

    def forget(self) -> None:
        """Drop all learnt clauses."""
        self.counters[s.ARENA], self.counters[s.LEARNT] = self.given, 0

    def forbid(self, literals: list[int], floor: float) -> None:
        """Learn that `literals` cannot all be true at periods above `floor`. It acts from the next restart."""
        clause = [literal ^ 1 for literal in dict.fromkeys(literals) if literal != s.TRUE] or [s.FALSE]
        self._make_room()
        at, clauses = self.counters[s.ARENA], self.state.clauses
        clauses.arena[at : at + s.HEADER + len(clause)] = [len(clause), 1, 0, *clause]
        clauses.floors[at // s.HEADER] = floor
        self.counters[s.ARENA] += s.HEADER + len(clause)

    def search(self, conflicts: int) -> int:
        """Go on for about so many conflicts: SOLVED, REFUTED (see `refuted` for the floor) or UNDECIDED."""
        self._make_room()
        self.news = int(self.counters[s.ARENA])
        if self.refuted < 0:
            outcome = loop.search(self.state, conflicts)
            if outcome != s.REFUTED:
                return outcome
            self.refuted = float(self.real[s.FLOOR])
        return s.REFUTED

    def latest(self, glue: int) -> Batch:
        """The clauses of at most `glue` that the last search learnt, unless a restart has come since."""
        clauses, end = self.state.clauses, int(self.counters[s.ARENA])
        return batch_of(self.period, clauses.arena, clauses.floors, min(self.news, end), end, glue)

    def receive(self, batches: list[Batch]) -> None:
        """Take over what others have learnt at this period or a longer one. Neither side may assume anything."""
        clauses, before = self.state.clauses, int(self.counters[s.ARENA])
        end, now = before, self.conflicts >> 6
        for period, arena, floors in batches:
            if period >= self.period and end + len(arena) < self.given + LEARNT_ROOM:
                end = copy_clauses(arena, floors, 0, len(arena), 2**30, clauses.arena, clauses.floors, end, now)
        if end > before and self.refuted < 0:
            self.counters[s.ARENA] = end
            self.restart()

    def thin_out(self) -> None:
        """Drop the half of the learnt clauses that has gone unused the longest."""
        used = np.empty(self.counters[s.LEARNT] + 1, np.int32)
        loop.list_uses(self.state.trail, self.state.clauses, used)
        self.restart(self.assumed, stale=int(np.median(used)) + 1)

    def _make_room(self) -> None:
        if self.counters[s.ARENA] > self.given + LEARNT_ROOM or self.counters[s.LEARNT] > self.learnt_limit:
            self.learnt_limit += 1000
            self.thin_out()
            if self.counters[s.ARENA] > self.given + LEARNT_ROOM:
                self.forget()
                self.restart(self.assumed)
