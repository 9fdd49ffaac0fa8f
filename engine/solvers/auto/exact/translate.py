"""Between schedules and assignments of the formula's literals."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Int8s
from engine.graph import Conflict, Kind, Timing
from engine.graph.turns import plan_in_turns
from engine.model import Plan, Sequencing
from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.exact.formula import Ordering
from engine.solvers.auto.exact.successors import Successors


class Times(NamedTuple):
    """The time of each event and of a cycle, in one unit."""

    events: list[int]
    cycle: int


def orders_of(encoding: Encoding, value: Int8s) -> dict[int, Sequencing]:
    """The orders that literals state, by resource. Those of all others follow from the times."""
    workers = len(encoding.network.workers)
    orders = {at: _sequencing(each, value, encoding.cyclic) for at, each in encoding.orderings.items() if at < workers}
    return orders | {at: successors.sequencing(value) for at, successors in encoding.successors.items()}


def plan_of(encoding: Encoding, value: Int8s, orders: dict[int, Sequencing], times: Times) -> Plan:
    network, shift = encoding.network, _shifts(encoding, value)
    machine_of = [next(at for at, literal in each.items() if value[literal] > 0) for each in encoding.runs_on]
    plan = plan_in_turns(network, machine_of, *times, orders)
    if encoding.anchors.loose:  # each stage is taken within a cycle of the origin, and held for a cycle on each unit
        laps = 1 + max(worker.capacity for worker in network.workers)
        return network.shifted(plan, lambda use: laps * (use.take - network.first[use.part]))
    return network.shifted(plan, lambda use: shift[use.part]) if any(shift) else plan


def phases_of(encoding: Encoding, timing: Timing) -> Int8s:
    """For each variable, 0 if it is true in the schedule and 1 if not."""
    times, stands_for = encoding.anchors.normal_form(timing)
    machine_of = [timing.graph.machine_of[operation] for operation in stands_for]
    phase = np.ones(len(encoding.formula.decidable), np.int8)
    for number, ordering in encoding.orderings.items():
        resource, (a, b, height, literal) = encoding.network.resources[number], ordering.table.T
        take = np.append(times[ordering.take], 0)
        here = np.array([*(resource.serves(use, machine_of) for use in resource.uses.values()), False])
        if resource.number >= len(encoding.network.workers):
            here[:-1] &= times[[use.give for use in resource.uses.values()]] > take[:-1]
        true = literal[here[a] & here[b] & (take[b] + height - take[a] + np.where(a < b, 1e-9, -1e-9) > 0)]
        phase[true >> 1] = true & 1
    tail, head, delay, height, literal = encoding.comparisons.T
    phase[literal >> 1] = times[tail] + delay / float(timing.value) > times[head] + height + 1e-9
    for successors in encoding.successors.values():
        phase[np.array(_successors_in(successors, timing, times, stands_for), np.int64) >> 1] = 0
    for runs_on, machine in zip(encoding.runs_on, machine_of, strict=True):
        phase[runs_on[machine] >> 1] = runs_on[machine] & 1
    return phase


def _successors_in(successors: Successors, timing: Timing, times: Floats, stands_for: list[int]) -> list[int]:
    """The true literals. One that the formula lacks is given as 0, which is true anyway."""
    machine, cyclic, renamed = successors.machine, successors.network.cyclic, np.argsort(stands_for).tolist()
    order = timing.plan.machines[machine.number]
    true = [successors.opens.get(renamed[order.uses[chain[0]]], 0) for chain, _ in order.stretches()]
    for a, b in ((renamed[a], renamed[b]) for a, b, _ in order.neighbours(cyclic)):
        gaps = successors.gaps(machine.uses[a], machine.uses[b])
        height = max(times[tail] + delay / float(timing.value) - times[head] for tail, head, delay, _ in gaps)
        link = a, b, max(math.ceil(height - 1e-9), 1) if a == b else math.ceil(height - 1e-9) * cyclic
        true += [successors.pairs.get((a, b), 0), successors.links.get(link, 0)]
    return true


def swap_literals(encoding: Encoding, value: Int8s, swap: Conflict) -> list[int]:
    """The choices that make up a ring of parts."""
    literals, shift, part_of = [], _shifts(encoding, value), encoding.network.problem.part_of
    for arc in (arc for arc in swap.circuit if arc.kind == Kind.MACHINE):
        chosen = arc.height - shift[part_of[arc.owner]] + shift[part_of[arc.other]]
        if successors := encoding.successors.get(arc.resource):
            literals.append(successors.links[arc.owner, arc.other, chosen])
            continue
        ordering = encoding.orderings[arc.resource]
        pair = ordering.uses.index(arc.owner), ordering.uses.index(arc.other)
        known = [(height, literal) for a, b, height, literal in ordering.heights if (a, b) == pair]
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
