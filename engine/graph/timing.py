"""The exact value of a plan. No solver's arithmetic is trusted: every plan passes through here."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from engine.arrays import Int64s
from engine.graph.arcs import Arc, Kind
from engine.graph.network import EventGraph, Network
from engine.graph.paths import positive_circuit, shorten_spans
from engine.graph.ratio import ArcTable, cycle_ratio
from engine.graph.resources import Resource
from engine.model.errors import SolverError
from engine.model.plan import Plan, Sequencing

MOST_FLOW_WORK = 3_000_000
"""Parts times events. The least flow time takes up to 0.3 s at this size, and Stop would have to wait for more."""


def flow_time_is_least(network: Network) -> bool:
    return len(network.first) * len(network.events) <= MOST_FLOW_WORK


def _earliest_from(tail: Int64s, head: Int64s, weight: Int64s, times: Int64s, held: Int64s) -> Int64s:
    """Move all events but those `held` as early as the arcs allow."""
    earliest = np.full_like(times, times.min())
    earliest[held] = times[held]
    positive_circuit(tail, head, weight, earliest)
    return earliest


@dataclass(frozen=True)
class Timing:
    """A plan's least value in ticks, a critical circuit, and event times in ticks x `value.denominator`.

    The value is not below the takt, and there is no critical circuit where the orders could run faster than that.
    """

    graph: EventGraph
    table: ArcTable
    value: Fraction
    circuit: list[Arc]
    times: Int64s

    @property
    def plan(self) -> Plan:
        return self.graph.plan

    @cached_property
    def flow_time(self) -> Fraction:
        """Of all parts together, in ticks."""
        network = self.graph.network
        return Fraction(sum((self.times[network.last] - self.times[network.first]).tolist()), self.value.denominator)

    def with_least_flow_time(self) -> "Timing":
        """The same value and orders, timed so that the parts spend the least total time in the shop.

        In a very large shop, parts only start as late as their ends allow, and then end as early as their starts do.
        """
        network, times = self.graph.network, self.times.copy()
        firsts, lasts = np.array(network.first, np.int64), np.array(network.last, np.int64)
        tail, head, weight = self.table.tail, self.table.head, self.table.weights(self.value)
        if flow_time_is_least(network):
            shorten_spans(tail, head, weight, times, firsts[np.argsort(times[firsts], kind="stable")], lasts)
        else:
            backwards = _earliest_from(head, tail, weight, -times, lasts)
            times = _earliest_from(tail, head, weight, -backwards, firsts)
        return Timing(self.graph, self.table, self.value, self.circuit, times - times[firsts].min())


@dataclass(frozen=True)
class Conflict:
    """Why a plan cannot run. `circuit` is a swap, a deadlock, or caps the cycle time below what `opposed` needs."""

    graph: EventGraph
    circuit: list[Arc]
    opposed: list[Arc]
    swap: bool = False


def time_plan(network: Network, plan: Plan) -> Timing | Conflict:
    _require_complete(network, plan)
    graph = network.graph(plan)
    table = ArcTable.of(len(network.events), graph.arcs)
    ratio = cycle_ratio(table, Fraction(max(graph.load - 1, 0)), network.problem.variant.whole_times)
    if ratio.value is not None and ratio.value < network.problem.takt:
        ratio = cycle_ratio(table, Fraction(network.problem.takt), network.problem.variant.whole_times)
    circuit = [graph.arcs[arc] for arc in ratio.circuit]
    if ratio.value is None:
        return Conflict(graph, circuit, [graph.arcs[arc] for arc in ratio.opposed])
    if network.no_swaps:
        tight = ratio.times[table.head] - ratio.times[table.tail] == table.weights(ratio.value)
        if ring := _swap([graph.arcs[arc] for arc in np.flatnonzero(tight & (table.delay == 0))]):
            return Conflict(graph, ring, [], swap=True)
    return Timing(graph, table, ratio.value, circuit, ratio.times)


def _require_complete(network: Network, plan: Plan) -> None:
    orders = list(network.orders(plan))
    placed = [resource.uses.get(use) for resource, order in orders[: len(network.workers)] for use in order.uses]
    if (
        (len(plan.machines), len(plan.holds)) != (network.problem.machine_count, len(network.holders))
        or sorted(use.row if use else -1 for use in placed) != list(range(len(network.uses)))
        or len(plan.robot.uses) != len(network.moves)
    ):
        raise SolverError("the plan does not place every operation and move of this shop exactly once")
    machine_of = plan.assignment() if plan.holds else []
    for holder, order in zip(network.holders, plan.holds, strict=True):
        if sorted(order.uses) != [number for number, use in holder.uses.items() if holder.serves(use, machine_of)]:
            raise SolverError(f"the plan does not place every use of {holder.name} exactly once")
    for resource, order in orders:
        if not rings_fit(network, resource, order):
            raise SolverError(f"the plan's rings do not fit {resource.name}")


def rings_fit(network: Network, resource: Resource, order: Sequencing) -> bool:
    """They take no more than the capacity, and each ring of a worker takes a unit."""
    lengths, heights = zip(*order.rings, strict=True) if order.rings else ((len(order.uses),), (1,))
    unheld = min(heights) < 1 and resource.number < len(network.workers)
    return sum(lengths) == len(order.uses) and order.height <= resource.capacity and not unheld


def _swap(instant: list[Arc]) -> list[Arc]:
    """A ring among tight arcs of no delay: each part in it waits for the next to make room at the same instant."""
    waits: dict[int, dict[int, Arc]] = {}
    for arc in instant:
        forward = arc.kind in (Kind.PROCESS, Kind.SETUP, Kind.WAIT) and arc.tail < arc.head
        if forward or (arc.kind == Kind.MACHINE and arc.tail != arc.head):
            waits.setdefault(arc.head, {})[arc.tail] = arc
    try:
        TopologicalSorter(waits).prepare()
    except CycleError as error:
        return [waits[head][tail] for tail, head in pairwise(error.args[1])]
    return []
