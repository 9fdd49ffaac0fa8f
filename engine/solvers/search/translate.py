"""Between schedules and assignments of the formula's literals."""

import numpy as np

from engine.graph import Conflict, Kind, Timing
from engine.model import Plan, Sequencing
from engine.solvers.search.encode import Encoding
from engine.solvers.search.formula import Ordering
from engine.solvers.search.state import Bytes


def plan_of(encoding: Encoding, value: Bytes) -> Plan:
    shop, orderings = encoding.shop, encoding.formula.orderings
    orders = [_sequencing(ordering, value, encoding.cyclic) for ordering in orderings]
    if encoding.anchors.loose:
        # Each stage lies within two cycles of the origin, so two more laps for each keep the route in order.
        network = encoding.network
        orders = [
            Sequencing(
                order.uses,
                tuple(
                    lap + 2 * (events[use] - network.first[part_of[use]])
                    for use, lap in zip(order.uses, order.laps, strict=True)
                ),
            )
            for order, (events, part_of) in zip(
                orders,
                [(network.arrive, shop.part_of)] * shop.machine_count + [(network.depart, shop.move_part)],
                strict=False,
            )
        ]
    return Plan(tuple(orders[: shop.machine_count]), *orders[shop.machine_count :])


def phases_of(encoding: Encoding, timing: Timing) -> Bytes:
    """For each variable, 0 if it is true in the schedule and 1 if not."""
    times, machine_of = encoding.anchors.normal_form(timing)
    phase = np.ones(len(encoding.formula.decidable), np.int8)
    for number, ordering in enumerate(encoding.formula.orderings):
        a, b, height, literal = ordering.table.T
        take = np.append(times[ordering.take], 0)
        here = np.array([number == encoding.shop.machine_count or machine_of[use] == number for use in ordering.uses])
        here = np.append(here, False).astype(bool)
        true = literal[here[a] & here[b] & (take[b] + height - take[a] + np.where(a < b, 1e-9, -1e-9) > 0)]
        phase[true >> 1] = true & 1
    for runs_on, machine in zip(encoding.runs_on, machine_of, strict=True):
        phase[runs_on[machine] >> 1] = runs_on[machine] & 1
    return phase


def swap_literals(encoding: Encoding, swap: Conflict) -> list[int]:
    """The choices that make up a ring of parts."""
    literals = []
    for arc in (arc for arc in swap.circuit if arc.kind == Kind.MACHINE):
        ordering = encoding.formula.orderings[swap.graph.machine_of[arc.owner]]
        pair = ordering.uses.index(arc.owner), ordering.uses.index(arc.other)
        known = [(height, literal) for a, b, height, literal in ordering.heights if (a, b) == pair]
        literals.append(max((row for row in known if row[0] <= arc.height), default=(0, ordering.present[pair[0]]))[1])
    return literals


def _sequencing(ordering: Ordering, value: Bytes, cyclic: bool) -> Sequencing:
    present = np.flatnonzero(value[ordering.present] > 0)
    if not len(present):
        return Sequencing()
    height = ordering.chosen_heights(value)[np.ix_(present, present)]
    np.fill_diagonal(height, 0)
    lap = -height[0] if cyclic else np.zeros(len(present), np.int64)
    order = np.argsort((height <= lap[:, None] - lap).sum(axis=0), kind="stable")
    return Sequencing(tuple(ordering.uses[use] for use in present[order]), tuple(lap[order].tolist()))
