"""The event graph, and its critical circuit in words."""

from dataclasses import replace

import streamlit as st

from engine.analysis.circuit import circuit_of
from engine.analysis.event_graph import around_circuit, event_graph, graphml
from engine.charts.event_graph import event_graph_chart
from engine.graph import timing_of
from engine.graph.limiting import at_its_fastest
from engine.model.wording import counted, duration
from pages.shared.navigation import open_page
from pages.shared.outputs import download, show_chart
from pages.shared.solving import required_result
from pages.shared.state import bound_widget
from pages.shared.text import plain

MOST_EVENTS = 80  # a larger graph is drawn only around its circuit
MOST_NEIGHBOURS = 150  # and a larger neighbourhood is left out too
MOST_ON_CIRCUIT = 600  # of a longer circuit, only so many events are drawn

workspace = open_page("graph")
result = required_result(workspace)
with st.spinner("Building the graph"):
    timing = timing_of(result)
    circuit, has_room = circuit_of(timing), not timing.circuit
    if has_room:
        timing = replace(timing, circuit=at_its_fastest(timing).circuit)
    graph = event_graph(timing)
drawing, words = st.columns([2.2, 1], gap="medium")

with drawing:
    hint = "Leave out the arcs that do not touch the critical circuit."
    if len(graph) > MOST_EVENTS:
        shown = around_circuit(graph)
        extent = "the circuit and its neighbours"
        if len(shown) > MOST_NEIGHBOURS:
            shown, extent = around_circuit(graph, neighbours=False), "the circuit alone"
        if len(shown) > MOST_ON_CIRCUIT:
            shown = shown.subgraph(arc.tail for arc in timing.circuit[:MOST_ON_CIRCUIT])
            extent = "a stretch of the circuit"
        st.caption(f"This is {extent}: {len(shown)} of {len(graph)} events. The download has them all.")
    elif bound_widget(
        st.toggle, workspace.view, "near", "Only the circuit and its neighbours", initial=False, help=hint
    ):
        shown = around_circuit(graph)
    else:
        shown = graph
    show_chart(event_graph_chart(shown, result.instance), "graph")
    st.caption(
        "Each dot is an event, and each arrow a rule: its head comes at least its delay after its tail, "
        "as many repetitions later as its height. Point at either for details."
    )
    hint = "The whole graph, for NetworkX, Gephi or yEd."
    download("Graph (GraphML)", lambda: graphml(graph), result.instance, "events.graphml", hint)

with words, st.container(border=True):
    st.markdown(f"The critical circuit takes  \n**{plain(circuit.arithmetic)}**")
    effect = "this chain is the first to miss a shorter takt" if has_room else "only shortening this chain gains time"
    st.caption(f"Each step waits for the one before. With these orders, {effect}.")
    lines = []
    for step in circuit.steps:
        amounts = [duration(step.delay, result.instance.time_unit)] if step.delay else []
        amounts += (
            [counted(abs(step.height), "cycle") + (" on" if step.height > 0 else " back")]
            if step.height and result.variant.cyclic
            else []
        )
        lines.append(f"- {plain(step.words)}" + (f": **{plain(', '.join(amounts))}**" if amounts else ""))
    st.container(height=520 if len(lines) > 12 else "content", border=False).markdown("\n".join(lines))
