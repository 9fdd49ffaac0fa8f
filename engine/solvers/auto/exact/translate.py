"""Between schedules and assignments of the formula's literals."""

import numpy as np

from engine.arrays import Int8s
from engine.graph import Conflict, Kind, Timing
from engine.model import Plan, Sequencing
from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.exact.formula import Ordering


def plan_of(encoding: Encoding, value: Int8s) -> Plan:
    network, shift = encoding.network, _shifts(encoding, value)
    plan = network.plan_of([_sequencing(ordering, value, encoding.cyclic) for ordering in encoding.formula.orderings])
    if encoding.anchors.loose:  # each stage is within two cycles of the origin, so two laps each keep the route
        return network.shifted(plan, lambda use: 2 * (use.take - network.first[use.part]))
    return network.shifted(plan, lambda use: shift[use.part]) if any(shift) else plan


def phases_of(encoding: Encoding, timing: Timing) -> Int8s:
    """For each variable, 0 if it is true in the schedule and 1 if not."""
    times, machine_of = encoding.anchors.normal_form(timing)
    phase = np.ones(len(encoding.formula.decidable), np.int8)
    for resource, ordering in zip(encoding.network.resources, encoding.formula.orderings, strict=True):
        a, b, height, literal = ordering.table.T
        take = np.append(times[ordering.take], 0)
        here = np.array([*(resource.serves(use, machine_of) for use in resource.uses.values()), False])
        true = literal[here[a] & here[b] & (take[b] + height - take[a] + np.where(a < b, 1e-9, -1e-9) > 0)]
        phase[true >> 1] = true & 1
    for runs_on, machine in zip(encoding.runs_on, machine_of, strict=True):
        phase[runs_on[machine] >> 1] = runs_on[machine] & 1
    return phase


def swap_literals(encoding: Encoding, value: Int8s, swap: Conflict) -> list[int]:
    """The choices that make up a ring of parts."""
    literals, shift, part_of = [], _shifts(encoding, value), encoding.network.problem.part_of
    for arc in (arc for arc in swap.circuit if arc.kind == Kind.MACHINE):
        ordering = encoding.formula.orderings[arc.resource]
        pair = ordering.uses.index(arc.owner), ordering.uses.index(arc.other)
        known = [(height, literal) for a, b, height, literal in ordering.heights if (a, b) == pair]
        chosen = arc.height - shift[part_of[arc.owner]] + shift[part_of[arc.other]]
        literals.append(max((row for row in known if row[0] <= chosen), default=(0, ordering.present[pair[0]]))[1])
    return literals


def _shifts(encoding: Encoding, value: Int8s) -> list[int]:
    """By how many cycles each part is later in the plan than in the search."""
    options = (encoding.shifts.get(part, {}) for part in range(len(encoding.network.problem.parts)))
    return [min((k for k, literal in at_most.items() if value[literal] > 0), default=0) for at_most in options]


def _sequencing(ordering: Ordering, value: Int8s, cyclic: bool) -> Sequencing:
    present = np.flatnonzero(value[ordering.present] > 0)
    if not len(present):
        return Sequencing()
    height = ordering.chosen_heights(value)[np.ix_(present, present)]
    np.fill_diagonal(height, 0)
    lap = -height[0] if cyclic else np.zeros(len(present), np.int64)
    order = np.argsort((height <= lap[:, None] - lap).sum(axis=0), kind="stable")
    return Sequencing(tuple(ordering.uses[use] for use in present[order]), tuple(lap[order].tolist()))
