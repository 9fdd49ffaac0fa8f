"""Of several critical circuits, the one that says what limits the value.

The orders of a store, a pool or the cap are often tight without being the cause: they only follow the machines.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from engine.graph.arcs import Arc, Kind
from engine.graph.network import EventGraph
from engine.graph.ratio import ArcTable, cycle_ratio
from engine.graph.resources import Resource
from engine.graph.rules import REAL
from engine.graph.timing import Timing

HOLDING = (Kind.STORE, Kind.POOL, Kind.WIP)
MOST_TRIED = 20
"""Resources that are looked at one by one."""


def with_limiting_circuit(timing: Timing) -> Timing:
    """A resource that its work fills comes first, and then a circuit without stores, pools and the cap.

    If there is neither, each of those that are on the circuit is needed: without its limit, the value would be another.
    """
    if not timing.graph.network.rules & REAL or not timing.circuit:
        return timing
    circuits = _Circuits(timing)
    rounds = (circuits.round_of(resource) for resource in filled(timing)[:MOST_TRIED])
    return replace(timing, circuit=next(filter(None, rounds), []) or circuits.with_fewest_holders())


def at_its_fastest(timing: Timing) -> Timing:
    """The same orders at their shortest cycle, whatever the takt, with the circuit that limits them there."""
    variant = timing.graph.network.problem.variant
    if variant.takt:
        ratio = cycle_ratio(timing.table, whole=variant.whole_times)
        assert ratio.value is not None
        circuit = [timing.graph.arcs[arc] for arc in ratio.circuit]
        timing = replace(timing, value=ratio.value, circuit=circuit, times=ratio.times)
    return with_limiting_circuit(timing)


def filled(timing: Timing) -> list[Resource]:
    """The resources whose work and gaps take up all their units for the whole value, which may be rounded up."""
    network = timing.graph.network
    loads = map(math.ceil, loads_of(timing.graph)) if network.problem.variant.whole_times else loads_of(timing.graph)
    return [resource for resource, load in zip(network.resources, loads, strict=True) if load == timing.value > 0]


def loads_of(graph: EventGraph) -> list[Fraction]:
    """The ticks for which each resource is held if no part ever waits, for each of its units."""
    network = graph.network
    held, onward, ahead = [0] * len(network.resources), [0] * len(network.events), {}
    for arc in graph.arcs:
        if arc.kind == Kind.SETUP and not network.resources[arc.resource].loaded:
            ahead[arc.tail] = arc.delay
        elif arc.delay > 0 and arc.kind != Kind.LINK:
            held[arc.resource] += arc.delay
            onward[arc.tail] += arc.delay if _is_onward(arc) else 0
    reached = [0, *accumulate(onward)]
    for holder, order in zip(network.holders, graph.plan.holds, strict=True):
        uses = (holder.uses[use] for use in order.uses)
        held[holder.number] = sum(ahead.get(use.take, reached[use.give] - reached[use.take]) for use in uses)
    return [Fraction(time, resource.capacity or 1) for time, resource in zip(held, network.resources, strict=True)]


def holders_on(graph: EventGraph, circuit: Iterable[Arc]) -> list[Resource]:
    """Stores first, as they fill up behind whatever is slow. The ways that have no store are no holder."""
    found = {arc.resource: graph.network.resources[arc.resource] for arc in circuit if arc.kind in HOLDING}
    return sorted((each for each in found.values() if each.capacity), key=lambda each: HOLDING.index(each.order))


def blocked_on(timing: Timing) -> list[int]:
    """The operations whose machine the critical circuit enters through their leaving, and not through their work."""
    if not timing.graph.network.problem.variant.blocking:
        return []
    arcs = [arc for arc in timing.circuit if arc.kind != Kind.WAIT or arc.resource >= 0]
    return [
        arc.owner
        for before, arc in zip(arcs[-1:] + arcs[:-1], arcs, strict=True)
        if arc.kind in (Kind.MACHINE, Kind.CLEAR) and (before.kind, before.owner) != (Kind.PROCESS, arc.owner)
    ]


def _is_onward(arc: Arc) -> bool:
    """An anticipatory setup comes before its arrival, although its events have higher numbers."""
    along = arc.kind in (Kind.PROCESS, Kind.SETUP, Kind.WAIT, Kind.ROUTE, Kind.CARRY)
    return along and (arc.tail < arc.head or (arc.kind == Kind.WAIT and arc.resource < 0))


class _Circuits:
    """The critical circuits of parts of one graph. An empty one means that the part alone allows a lower value."""

    def __init__(self, timing: Timing) -> None:
        self.timing, self.network, arcs = timing, timing.graph.network, timing.graph.arcs
        self.resource = np.array([arc.resource for arc in arcs])
        self.is_order = np.array([arc.kind in (Kind.MACHINE, Kind.ROBOT, *HOLDING) for arc in arcs])
        ends = () if self.network.cyclic else (Kind.SPAN, Kind.HEIGHT)
        self.is_onward = np.array([_is_onward(arc) or arc.kind in ends for arc in arcs])

    def round_of(self, resource: Resource) -> list[Arc]:
        """One that passes from part to part through this resource only."""
        own = self.resource == resource.number
        passable = True if resource.order in HOLDING else own | (self.resource < 0)
        return self._among((self.is_onward & passable) | (self.is_order & own))

    def with_fewest_holders(self) -> list[Arc]:
        if circuit := self._without([holder for holder in self.network.holders if holder.capacity]):
            return circuit
        circuit, lifted, needed = self.timing.circuit, list[Resource](), list[Resource]()
        for _ in range(MOST_TRIED):
            if not (untried := [each for each in holders_on(self.timing.graph, circuit) if each not in needed]):
                break
            other = self._without([*lifted, untried[0]])
            (lifted if other else needed).append(untried[0])
            circuit = other or circuit
        return (len(needed) == 1 and self.round_of(needed[0])) or circuit

    def _without(self, holders: list[Resource]) -> list[Arc]:
        return self._among(~np.isin(self.resource, [holder.number for holder in holders]))

    def _among(self, allowed: NDArray[np.bool_]) -> list[Arc]:
        timing, table, rows = self.timing, self.timing.table, np.flatnonzero(allowed)
        part = ArcTable(table.events, table.tail[rows], table.head[rows], table.delay[rows], table.height[rows])
        ratio = cycle_ratio(part, Fraction(math.ceil(timing.value) - 1), self.network.problem.variant.whole_times)
        return [timing.graph.arcs[rows[arc]] for arc in ratio.circuit] if ratio.value == timing.value else []
