"""Of several critical circuits, the one that says what limits the value.

The orders of a store, a pool or the cap are often tight without being the cause: they only follow the machines.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Set
from dataclasses import replace
from fractions import Fraction

import numpy as np

from engine.graph.arcs import Arc, Kind
from engine.graph.ratio import ArcTable, cycle_ratio
from engine.graph.rules import REAL
from engine.graph.timing import Timing

HOLDING = (Kind.STORE, Kind.POOL, Kind.WIP)
MOST_TRIED = 20
"""Machines, and holders, that are looked at one by one."""
_ALONG_A_ROUTE = (Kind.PROCESS, Kind.SETUP, Kind.WAIT, Kind.ROUTE, Kind.CARRY)


def with_limiting_circuit(timing: Timing) -> Timing:
    """A fully loaded machine comes first, and then a circuit without holders. Each holder that is left is needed."""
    network = timing.graph.network
    if not network.rules & REAL or not timing.circuit:
        return timing
    circuit = _own_round(timing) or circuit_without(timing, {holder.number for holder in network.holders})
    if circuit:
        return replace(timing, circuit=circuit)
    circuit, lifted, needed = timing.circuit, set[int](), set[int]()
    while len(lifted | needed) < MOST_TRIED and (untried := [at for at in holders_on(circuit) if at not in needed]):
        # Stores fill up behind whatever is slow, so they are the first to be let off.
        holder = min(untried, key=lambda at: HOLDING.index(network.resources[at].order))
        if other := circuit_without(timing, lifted | {holder}):
            circuit, lifted = other, lifted | {holder}
        else:
            needed.add(holder)
    if len(needed) == 1:
        arcs = enumerate(timing.graph.arcs)
        own = (at for at, arc in arcs if (arc.kind in HOLDING and arc.resource in needed) or _is_onward(arc))
        circuit = _critical_among(timing, own) or circuit
    return replace(timing, circuit=circuit)


def holders_on(circuit: Iterable[Arc]) -> list[int]:
    return list(dict.fromkeys(arc.resource for arc in circuit if arc.kind in HOLDING))


def circuit_without(timing: Timing, holders: Set[int]) -> list[Arc]:
    """A circuit that keeps the value where it is if these holders have no limit. Empty if the value then falls."""
    return _critical_among(timing, (at for at, arc in enumerate(timing.graph.arcs) if arc.resource not in holders))


def _is_onward(arc: Arc) -> bool:
    """An anticipatory setup comes before its arrival, although its events have higher numbers."""
    return arc.kind in _ALONG_A_ROUTE and (arc.tail < arc.head or (arc.kind == Kind.WAIT and arc.resource < 0))


def _own_round(timing: Timing) -> list[Arc]:
    """A critical circuit on which one machine only works and is set up."""
    network, rounds = timing.graph.network, defaultdict(list)
    for at, arc in enumerate(timing.graph.arcs) if network.cyclic else ():
        if arc.kind == Kind.MACHINE or (arc.kind in (Kind.PROCESS, Kind.SETUP, Kind.WAIT) and _is_onward(arc)):
            rounds[timing.graph.machine_of[arc.owner]].append(at)
    delay = timing.table.delay
    busiest = sorted(rounds, key=lambda machine: -delay[rounds[machine]].sum() / network.resources[machine].capacity)
    return next(filter(None, (_critical_among(timing, rounds[machine]) for machine in busiest[:MOST_TRIED])), [])


def _critical_among(timing: Timing, arcs: Iterable[int]) -> list[Arc]:
    rows, table = np.fromiter(arcs, np.int64), timing.table
    part = ArcTable(table.events, table.tail[rows], table.head[rows], table.delay[rows], table.height[rows])
    ratio = cycle_ratio(part, Fraction(math.ceil(timing.value) - 1), timing.graph.network.problem.variant.whole_times)
    return [timing.graph.arcs[rows[arc]] for arc in ratio.circuit] if ratio.value == timing.value else []
