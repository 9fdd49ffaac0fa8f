"""What the nodes and arrows of the event graph say, in the picture and in the table of its circuit."""

from typing import NamedTuple

from engine.analysis.circuit_runs import Stretch, stretch_words
from engine.analysis.event_graph import event_words
from engine.analysis.operation_graph import Arrow, Node, OperationGraph
from engine.graph import Arc, Kind
from engine.graph.explain import arc_sentence, arc_words, exact_time
from engine.model.wording import counted, duration, exactly


class CircuitRow(NamedTuple):
    arrow: str
    delay: str
    height: str
    reason: str


def circuit_rows(graph: OperationGraph) -> list[CircuitRow]:
    """One for each red arrow, with the figures that are printed on it, and then their sums."""
    rows = [
        CircuitRow(
            ends_of(graph, arrow), _delay(graph, arrow.delay), str(arrow.height), ". ".join(reasons(graph, arrow))
        )
        for arrow in graph.circuit
    ]
    delay, height = sum(arrow.delay for arrow in graph.circuit), sum(arrow.height for arrow in graph.circuit)
    return [*rows, CircuitRow("Sum", _delay(graph, delay), str(height), "")]


def how_to_read(graph: OperationGraph) -> str:
    """In Markdown."""
    variant = graph.timing.graph.network.problem.variant
    moment = "the robot sets off to bring its part" if variant.robot and not variant.buffered else "it begins"
    heights = (
        "At height 0 both belong to the same part set. At height 1 the head belongs to the next set, and at -1 to the "
        "set before."
        if variant.cyclic
        else "The one arrow of height 1 closes the longest path into a circuit."
    )
    return (
        f"A coloured node is an operation on its machine, at the moment when {moment}. A white node is any other "
        "event. Each arrow is a rule, marked **(delay, height)**: the event at its head comes at least the delay after "
        f"the one at its tail. {heights}"
    )


def ends_of(graph: OperationGraph, arrow: Arrow) -> str:
    return f"{graph.nodes[arrow.tail].name} {'→ … →' if arrow.joined > 1 else '→'} {graph.nodes[arrow.head].name}"


def weights_of(graph: OperationGraph, arrow: Arrow) -> str:
    return f"({_delay(graph, arrow.delay)}, {arrow.height})"


def kind_title(graph: OperationGraph, kind: Kind) -> str:
    """Only a blocked part has a window of time. Any other arc back along a route forbids it to wait at all."""
    if kind == Kind.STAY and not graph.timing.graph.network.problem.variant.blocking:
        return "No wait"
    return "Begin and end of a set" if kind == Kind.SPAN else kind[0].upper() + kind[1:]


def reasons(graph: OperationGraph, arrow: Arrow) -> list[str]:
    """The rules behind an arrow, each with its share of the delay."""
    events, network = graph.timing.graph, graph.timing.graph.network
    if arrow.joined > 1:
        return [f"{counted(arrow.joined, 'arrow')} in one: {stretch_words(events, Stretch(arrow.rules))}"]

    def share(rule: Arc) -> str:
        return f": {exact_time(network.problem, rule.delay)}" if rule.delay else ""

    *before, own = arrow.rules
    telling = [rule for rule in before if rule.delay or rule.kind == Kind.PROCESS]
    telling += [] if telling and own.kind in (Kind.ROUTE, Kind.SPAN) else [own]
    less = [
        f"Less the time in which {arc_words(network, rule, events.machine_of)}{share(rule)}"
        for rule in arrow.less
        if rule.delay
    ]
    return [*(arc_sentence(network, rule, events.machine_of) + share(rule) for rule in telling), *less]


def caption(graph: OperationGraph, node: Node) -> str:
    """An operation's machine, or two words on any other event."""
    events, (role, owner) = graph.timing.graph, node.main
    problem = events.network.problem
    if role == "start":
        return problem.places[events.machine_of[owner]]
    if node.part < 0 and owner < 0:
        return role
    return event_words(events, node.main._replace(role="land") if role == "depart" else node.main)[1]


def node_lines(graph: OperationGraph, at: int) -> list[str]:
    """Each of its events, with its time."""
    timing, problem = graph.timing, graph.timing.graph.network.problem
    times = {
        event: problem.units(int(timing.times[event])) / timing.value.denominator for event in graph.nodes[at].events
    }
    return [
        f"{event_words(timing.graph, event)[0]}, at {duration(times[number], problem.instance.time_unit)}"
        for number, event in graph.nodes[at].events.items()
    ]


def _delay(graph: OperationGraph, ticks: int) -> str:
    return exactly(graph.timing.graph.network.problem.units(ticks))
