"""Less waiting in any plan with buffers: the machines keep their times, and the copies are dealt out to them anew."""

from collections import defaultdict

import numpy as np

from engine.graph import Timing
from engine.graph.rules import Rule, Support
from engine.model import Plan
from engine.solvers.core.copies import Copies
from engine.solvers.core.pacing import PACING

DEALING = Support(PACING.rules | {Rule.SETTERS, Rule.OPERATORS})

WORTHWHILE = 0.98


def dealt_anew(timing: Timing) -> Plan | None:
    """None if it would gain next to nothing."""
    network, cycle, copies = timing.graph.network, timing.value.numerator, Copies(timing.graph.network.problem)
    start, end = timing.times[np.array([(use.take, use.give) for use in network.operations]).T]
    busy = (end - start).sum(dtype=float)
    if copies.waiting(start, end - start, cycle) + busy >= WORTHWHILE * timing.flow_time * timing.value.denominator:
        return None
    holder, laps = (each.tolist() for each in copies.dealt(start, end - start, cycle))
    orders = []
    for resource, order in network.orders(network.shifted(timing.plan, lambda use: laps[use.number])):
        uses = defaultdict(list)
        for use in resource.uses.values():
            uses[network.stages(use)[0].number].append(use.number)
        pairs = (zip(own, uses[holder[operation]], strict=True) for operation, own in uses.items())
        orders.append(order.renumbered({old: new for pair in pairs for old, new in pair}))
    return network.plan_of(orders)
