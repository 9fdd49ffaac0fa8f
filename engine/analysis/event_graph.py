"""The event graph of a schedule as a NetworkX graph, with plain attributes that GraphML can hold."""

import re
from io import BytesIO

import networkx as nx

from engine.graph import Event, EventGraph, Timing
from engine.graph.explain import arc_sentence

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
ROLES = {
    "arrive": ("{step} arrives on {machine}", "on"),
    "setup start": ("The setup of {machine} for {step} begins", "setup"),
    "setup end": ("The setup of {machine} for {step} is over", "ready"),
    "start": ("{step} starts on {machine}", "start"),
    "end": ("{step} is done on {machine}", "done"),
    "leave": ("{step} leaves {machine}", "off"),
}


def event_graph(timing: Timing) -> nx.MultiDiGraph:
    """Nodes have `label`, `tag`, `job`, `row`, `column`, `time`, `critical` and `role`; arcs have `kind`, `label`,
    `delay`, `height` and `critical`. Times are in the shop's unit. Events of no part have an empty `job` and `row`."""
    network, problem = timing.graph.network, timing.graph.network.problem
    ahead = {  # an anticipatory setup stands before its arrival, although its events have higher numbers
        event: (use.take, end)
        for use in (network.operations if problem.variant.setups == "anticipatory" else ())
        for end, event in enumerate(use.setup or ())
    }
    places = {
        event: (problem.instance.jobs[problem.parts[part].job].name, problem.part_label(part), column)
        for part, (first, last) in enumerate(zip(network.first, network.last, strict=True))
        for column, event in enumerate(sorted(range(first, last + 1), key=lambda at: ahead.get(at, (at, 2))))
    }
    circuit, on_circuit = set(timing.circuit), {arc.tail for arc in timing.circuit}
    graph: nx.MultiDiGraph = nx.MultiDiGraph(
        time_unit=problem.instance.time_unit, value=float(problem.units(timing.value))
    )
    for index, (event, time) in enumerate(zip(network.events, timing.times.tolist(), strict=True)):
        job, row, column = places.get(index, ("", "", index - len(places)))
        label, tag = event_words(timing.graph, event)
        when = float(problem.units(time) / timing.value.denominator)
        facts = {"time": when, "critical": index in on_circuit, "role": event.role}
        graph.add_node(index, label=label, tag=tag, job=job, row=row, column=column, **facts)
    for index, arc in enumerate(timing.graph.arcs):
        graph.add_edge(
            arc.tail,
            arc.head,
            key=index,
            kind=arc.kind.value,
            label=arc_sentence(network, arc, timing.graph.machine_of),
            delay=float(problem.units(arc.delay)),
            height=arc.height,
            critical=arc in circuit,
        )
    return graph


def graphml(graph: nx.MultiDiGraph) -> bytes:
    buffer = BytesIO()
    nx.write_graphml_xml(graph, buffer)
    return NOT_XML.sub(" ", buffer.getvalue().decode()).encode()


def event_words(graph: EventGraph, event: Event) -> tuple[str, str]:
    """A sentence for the event, and a short tag to draw beside it."""
    problem, (role, owner) = graph.network.problem, event
    if role in ("begin", "finish"):
        where = "the shop" if owner < 0 else problem.places[owner]
        return f"One repetition {'begins' if role == 'begin' else 'is over'} in {where}", f"{role} {where}"
    if role in ("depart", "land"):
        source, target = (problem.places[place] for place in problem.move_route(owner, graph.machine_of))
        part = problem.part_label(problem.move_part[owner])
        if role == "depart":
            return f"{part} is picked up at {source}", f"from {source}"
        return f"{part} is put down at {target}", f"to {target}"
    machine = problem.places[graph.machine_of[owner]]
    words, tag = ROLES[role]
    return words.format(step=problem.label(owner), machine=machine), f"{tag} {machine}"
