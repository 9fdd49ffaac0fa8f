"""The exact search as a whole: ever shorter periods, until one is refuted."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from engine.graph import ArcTable, Conflict, Timing
from engine.graph.paths import FAR, positive_circuit, shorten_spans
from engine.model import Plan
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.exact.solver import Solver
from engine.solvers.auto.exact.translate import Times, orders_of, phases_of, plan_of, swap_literals
from engine.solvers.core.periods import Periods
from engine.solvers.core.run import Run
from engine.solvers.core.shortcuts import MONOTONE

GUIDANCE = 5000
"""After so many conflicts, the search has left the best schedule behind, and works only towards a proof."""


class Prover:
    """Looks for a schedule at `candidate`; every value between that and the best schedule's is ruled out.

    Where a longer cycle can break a schedule, a refutation holds only down to its floor. The search then goes on at
    the floor, with the clauses that still hold there. Under a takt, that is the only candidate.
    """

    def __init__(self, run: Run, encoding: Encoding, seed: int) -> None:
        self.run, self.encoding = run, encoding
        self.periods = Periods(run)
        self.solver = Solver(encoding.formula, encoding.span, seed)
        self.solver.counters[s.TRACK_FLOORS] = 1
        self.known: Timing | None = None
        self.guided_until = math.inf
        self.candidate = Fraction(run.problem.horizon + 1)

    def catch_up(self) -> None:
        """Go below the run's best schedule, and steer towards it."""
        run, solver = self.run, self.solver
        if (best := run.best) is not self.known and best is not None:
            self.known, self.guided_until = best, solver.conflicts + GUIDANCE
            solver.state.choices.phase[:] = phases_of(self.encoding, best)
            self._lower(Fraction(run.problem.takt) or self.periods.below(best.value))
        elif solver.period < 0:
            self._lower(Fraction(run.problem.takt or run.problem.horizon))

    def advance(self, conflicts: int) -> None:
        run, solver = self.run, self.solver
        self.catch_up()
        if run.proved:
            return
        solver.counters[s.UNGUIDED] = solver.conflicts >= self.guided_until
        outcome = solver.search(conflicts)
        if outcome == s.SOLVED:
            offer_solution(run, self.encoding, solver, self.candidate)
        elif outcome == s.REFUTED and run.problem.takt:
            run.raise_bound(self.periods.above(self.candidate))
        elif outcome == s.REFUTED:
            floor = Fraction(0 if MONOTONE.takes(run.network) else math.nextafter(solver.refuted, math.inf))
            self._lower(min(self.periods.at_most(floor), self.periods.below(self.candidate)))

    def _conclude(self) -> None:
        self.run.prove_best()

    def _lower(self, candidate: Fraction) -> None:
        if candidate < self.run.bound:
            self._conclude()
        elif candidate < self.candidate:
            self.candidate = candidate
            self.solver.set_period(self.periods.to_search(candidate, self.encoding.strict))


class RungProver(Prover):
    """Rules out every value up to the `rung` that it is given, which lifts the bound."""

    rung = Fraction(0)

    def aim(self, rung: Fraction) -> None:
        self.rung, self.candidate, self.guided_until = rung, rung, 0
        if (period := self.periods.to_search(rung, self.encoding.strict)) > self.solver.period:
            self.solver.forget()
        self.solver.set_period(period)

    def catch_up(self) -> None:
        """The best schedule is far above, and no guide."""

    def _conclude(self) -> None:
        self.run.raise_bound(self.periods.above(self.rung))


def offer_solution(run: Run, encoding: Encoding, solver: Solver, candidate: Fraction) -> Timing | None:
    return offer_assignment(run.offer, encoding, solver, lambda timing: timing.value <= candidate)


def offer_assignment(
    offer: Callable[[Plan], Timing | Conflict], encoding: Encoding, solver: Solver, is_sought: Callable[[Timing], bool]
) -> Timing | None:
    """Offer the solver's full assignment. If exact timing finds fault with it, the solver learns why."""
    orders, value = orders_of(encoding, solver.value), solver.value
    for number, successors in encoding.successors.items():
        if ring := successors.ring_without_unit(orders[number]):
            return _reject(solver, ring)
    times = Times([], 0)
    if len(orders) < len(encoding.network.resources):
        if (exact := _exact_times(solver)) is None:
            return None
        times = exact
    timing = offer(plan_of(encoding, value, orders, times))
    if isinstance(timing, Timing) and is_sought(timing):
        return timing
    if _exact_times(solver) is None:
        return None
    ring = swap_literals(encoding, value, timing) if isinstance(timing, Conflict) and timing.swap else []
    if ring and value[ring].min() > 0:
        return _reject(solver, ring)
    true = np.flatnonzero(value > 0)  # uses at one instant whose pairwise order goes round in a circle
    return _reject(solver, true[solver.state.choices.open[true >> 1] > 0].tolist())


def _reject(solver: Solver, literals: list[int], floor: float = 0.0) -> Timing | None:
    solver.forbid(literals, floor)
    solver.restart(solver.assumed)
    return None


def _exact_times(solver: Solver) -> Times | None:
    """Times that keep the arcs in force, the strict ones with room to spare.

    They have the least flow time if the formula limits it.
    None if rounded weights have hidden a circuit, which the solver then learns.
    """
    arcs, formula, period = solver.state.arcs, solver.formula, solver.period
    active = np.flatnonzero(solver.value[arcs.literal] > 0)
    columns = (column[active].astype(np.int64) for column in (arcs.tail, arcs.head, arcs.delay, arcs.height))
    table = ArcTable(formula.nodes, *columns)
    weights, times, nudges = table.weights(period), np.zeros(table.events, np.int64), np.zeros(table.events, np.int64)
    circuit = positive_circuit(table.tail, table.head, weights, times)
    if not len(circuit):
        tight = np.flatnonzero(times[table.head] - times[table.tail] == weights)
        circuit = tight[positive_circuit(table.tail[tight], table.head[tight], arcs.strict[active[tight]], nudges)]
    if len(circuit):
        delay, height = int(table.delay[circuit].sum()), int(table.height[circuit].sum())
        _reject(solver, arcs.literal[active[circuit]].tolist(), delay / height if height < 0 else 0.0)
        return None
    spread = formula.spread
    fine = times.astype(object) * spread + nudges
    if formula.flows:
        fine, flow = fine.astype(np.int64), solver.state.flow
        fine_weights = np.maximum(weights, -FAR // (2 * spread)) * spread + arcs.strict[active]
        shorten_spans(
            table.tail, table.head, fine_weights, fine, flow.first.astype(np.int64), flow.last.astype(np.int64)
        )
    events = zip(formula.node, formula.offset, strict=True)
    return Times(
        [int(fine[node]) + offset * period.denominator * spread for node, offset in events], period.numerator * spread
    )
