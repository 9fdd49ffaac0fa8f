"""The event graph as textbooks draw it: events that lie a fixed time apart within one step are a single node.

A node stands for the first of its events. An arc that leaves a later one is longer by the time between the two, and an
arc that enters a later one is shorter by it. So every circuit keeps its delay and its height.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from engine.analysis.circuit_runs import MOST_LINES, stretches_of
from engine.graph import Arc, Event, EventGraph, Kind, Network, Timing
from engine.graph.limiting import at_its_fastest

WITHIN_A_STEP = (Kind.PROCESS, Kind.STAY, Kind.CARRY, Kind.SETUP, Kind.WAIT)


class Node(NamedTuple):
    """`events` are by their numbers, the first one first. The ends of a part set, or of a machine's work on it, have
    the `part` -1."""

    name: str
    part: int
    events: dict[int, Event]

    @property
    def main(self) -> Event:
        """The start of its operation if it has one, and else its first event."""
        return min(self.events.values(), key=lambda event: event.role != "start")


class Arrow(NamedTuple):
    """From node to node. The `delay`, in ticks, is that of its `rules` without that of the rules in `less`.

    It stands for `joined` arrows in a row.
    """

    tail: int
    head: int
    delay: int
    height: int
    kind: Kind
    critical: bool
    rules: tuple[Arc, ...]
    less: tuple[Arc, ...]
    joined: int = 1


@dataclass(frozen=True)
class OperationGraph:
    """`nodes` are in the order of the routes, under the number of their first event. `circuit` has the critical ones
    of the `arrows` in turn."""

    timing: Timing
    nodes: dict[int, Node]
    arrows: list[Arrow]
    circuit: list[Arrow]
    is_ring: bool = False
    """Whether it was cut down to its circuit."""

    def near_circuit(self) -> "OperationGraph":
        """With the arrows that touch the circuit. The many span arcs count as no neighbours."""
        on = {arrow.tail for arrow in self.circuit}
        touching = (arrow for arrow in self.arrows if arrow.tail in on or arrow.head in on)
        return self._with([arrow for arrow in touching if arrow.critical or arrow.kind != Kind.SPAN])

    def circuit_alone(self) -> "OperationGraph":
        """Of a long circuit, each run of equal parts and each other stretch becomes one arrow."""
        circuit = _in_stretches(self.timing.graph, self.circuit) if len(self.circuit) > MOST_LINES else self.circuit
        return replace(self._with(circuit), circuit=circuit, is_ring=True)

    def _with(self, arrows: list[Arrow]) -> "OperationGraph":
        ends = {end for arrow in arrows for end in (arrow.tail, arrow.head)}
        return replace(self, nodes={at: node for at, node in self.nodes.items() if at in ends}, arrows=arrows)


def operation_graph(timing: Timing) -> OperationGraph:
    """Under a takt, the circuit is the one that limits how fast the orders could run."""
    network, arcs = timing.graph.network, list(dict.fromkeys(timing.graph.arcs))
    critical = at_its_fastest(timing).circuit if network.problem.variant.takt else timing.circuit
    events = _as_beginnings(network)
    ways, on_circuit = _ways_to(network, events, arcs), set(critical)
    node_of = [way[0].tail if way else event for event, way in enumerate(ways)]
    arrows = {}
    for arc in arcs:
        tail, head, rules, less = node_of[arc.tail], node_of[arc.head], (*ways[arc.tail], arc), ways[arc.head]
        if tail != head or arc.kind not in WITHIN_A_STEP:
            delay = sum(rule.delay for rule in rules) - sum(rule.delay for rule in less)
            kind = Kind.ROUTE if arc.kind == Kind.PROCESS else arc.kind
            arrows[arc] = Arrow(tail, head, delay, arc.height, kind, arc in on_circuit, rules, less)
    circuit = [arrows[arc] for arc in critical if arc in arrows]
    first = max((at + 1 for at, arrow in enumerate(circuit) if arrow.height > 0), default=0)
    nodes = _nodes(network, events, node_of)
    return OperationGraph(timing, nodes, _without_implied(list(arrows.values())), circuit[first:] + circuit[:first])


def _as_beginnings(network: Network) -> list[Event]:
    """An event that ends one step and begins the next is called after what it begins."""
    events = list(network.events)
    for move in network.moves:
        events[move.take] = Event("depart", move.number)
    for use in network.operations:
        events[use.take], events[use.start] = Event("arrive", use.number), Event("start", use.number)
    return events


def _ways_to(network: Network, events: list[Event], arcs: list[Arc]) -> list[tuple[Arc, ...]]:
    """For each event, the arcs that lead to it from the first event of its node.

    An event joins an earlier one of its step if an opposite arc fixes the time between them, or if nothing else can
    hold it up. A move counts to the step to which it brings its part.
    """
    steps = [network.moves[owner].joins[1] if role in ("depart", "land") else owner for role, owner in events]
    inner = [arc for arc in arcs if arc.kind in WITHIN_A_STEP and steps[arc.tail] == steps[arc.head]]
    opposite, entering = {(arc.head, arc.tail, -arc.delay) for arc in inner}, Counter(arc.head for arc in arcs)
    ways: list[tuple[Arc, ...]] = [()] * len(events)
    for arc in sorted(inner, key=lambda arc: arc.head):
        if arc.tail < arc.head and ((arc.tail, arc.head, arc.delay) in opposite or entering[arc.head] == 1):
            ways[arc.head] = (*ways[arc.tail], arc)
    return ways


def _nodes(network: Network, events: list[Event], node_of: list[int]) -> dict[int, Node]:
    """Numbered from 1. As in the textbooks, a part set begins at 0 and ends at a star."""
    members: dict[int, dict[int, Event]] = defaultdict(dict)
    for event, node in enumerate(node_of):
        members[node][event] = events[event]
    ends = zip(network.first, network.last, strict=True)
    part_of = {event: part for part, (first, last) in enumerate(ends) for event in range(first, last + 1)}
    ahead = {  # an anticipatory setup stands before its arrival, although its events have higher numbers
        use.setup[0]: node_of[use.take] - 0.5 for use in network.operations if use.setup and use.setup[0] > use.start
    }
    names = {network.begin: "0", network.finish: "★"}
    return {
        node: Node(names.get(node, str(number)), part_of.get(node, -1), members[node])
        for number, node in enumerate(sorted(members, key=lambda node: ahead.get(node, node)), 1)
    }


def _without_implied(arrows: list[Arrow]) -> list[Arrow]:
    """With one gripper, a machine's order is there twice. The shorter arrow of the two says nothing new."""
    twins = defaultdict(list)
    for arrow in arrows:
        if arrow.kind in (Kind.MACHINE, Kind.GRIPPER):
            twins[arrow.tail, arrow.head, arrow.height].append(arrow)
    implied = {
        arrow for alike in twins.values() for arrow in sorted(alike, key=lambda each: (each.critical, each.delay))[:-1]
    }
    return [arrow for arrow in arrows if arrow not in implied]


def _in_stretches(graph: EventGraph, circuit: list[Arrow]) -> list[Arrow]:
    telling = [rule for arrow in circuit for rule in arrow.rules if rule.kind not in (Kind.SPAN, Kind.ROUTE)]
    firsts = {stretch.arcs[0] for stretch in stretches_of(graph, telling)}
    cuts = [at for at, arrow in enumerate(circuit) if not firsts.isdisjoint(arrow.rules)]
    cuts = sorted({*cuts, *((at + 1) % len(circuit) for at in cuts if circuit[at].kind == Kind.HEIGHT)})
    twice = circuit * 2
    return [_joined(twice[begin:end]) for begin, end in zip(cuts, [*cuts[1:], cuts[0] + len(circuit)], strict=True)]


def _joined(arrows: list[Arrow]) -> Arrow:
    return arrows[0]._replace(
        head=arrows[-1].head,
        delay=sum(arrow.delay for arrow in arrows),
        height=sum(arrow.height for arrow in arrows),
        rules=tuple(chain.from_iterable(arrow.rules for arrow in arrows)),
        less=tuple(chain.from_iterable(arrow.less for arrow in arrows)),
        joined=len(arrows),
    )
