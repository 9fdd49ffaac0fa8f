"""The event graph, and its critical circuit arrow by arrow."""

from dataclasses import replace

import streamlit as st

from engine.analysis.circuit import circuit_of
from engine.analysis.event_graph import event_graph, graphml
from engine.analysis.operation_graph import OperationGraph, operation_graph
from engine.charts.event_graph import event_graph_chart
from engine.charts.graph_layout import fits, labels_all
from engine.charts.graph_words import circuit_rows, how_to_read
from engine.graph import timing_of
from engine.graph.limiting import at_its_fastest
from pages.shared.insight import remembered
from pages.shared.navigation import open_page
from pages.shared.outputs import download, show_chart
from pages.shared.solving import required_result
from pages.shared.switches import switch
from pages.shared.text import plain

EXTENTS = {"whole": "Whole graph", "near": "Circuit and its neighbours", "circuit": "Circuit alone"}
# In a narrow window the picture shrinks as a whole, so that its labels stay apart, and then it scrolls. The table
# stands beside it where there is room. tan(atan2(a, b)) is how CSS divides two lengths.
SIZES = """<style>
div:has(> .st-key-graph-picture) {{ flex: 1 1 {least}px; min-width: 0; max-width: min(100%, {most}px); }}
div:has(> .st-key-graph-circuit) {{ flex: 1 1 380px; min-width: 0; }}
.st-key-graph-sheet {{ overflow: auto hidden; }}
.st-key-graph {{
  --scale: clamp(0.55, tan(atan2(92vw, {least}px)), 1);
  min-width: {least}px;
  margin: 0 calc((var(--scale) - 1) * {least}px) calc((var(--scale) - 1) * {height}px) 0;
}}
.st-key-graph .js-plotly-plot {{ transform: scale(var(--scale)); transform-origin: 0 0; }}
.st-key-graph-circuit :is(td, th) {{ font-size: 0.875rem; padding: 0.2rem 0.5rem; }}
.st-key-graph-circuit :is(td, th):not(:last-child) {{ white-space: nowrap; }}
</style>"""

workspace = open_page("graph")
result = required_result(workspace)
with st.spinner("Building the graph"):
    timing = timing_of(result)
    circuit, graph = circuit_of(timing), operation_graph(timing)

views = {"whole": graph} | ({"near": graph.near_circuit(), "circuit": graph.circuit_alone()} if graph.circuit else {})
views = {name: view for name, view in views.items() if view.is_ring or fits(view)}
extent = next(iter(views), "")
with st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute"):
    st.markdown(f"The critical circuit, in red, takes  \n**{plain(circuit.arithmetic)}**", width="content")
    if len(views) > 1:
        hint = "The neighbours are the arrows that touch the critical circuit."
        extent = switch(workspace, "graph-extent", "Show", {name: EXTENTS[name] for name in views}, hint)


def show_picture(shown: OperationGraph) -> None:
    if "whole" not in views:
        part = f"This is the {EXTENTS[extent].lower()}: {len(shown.nodes)} of {len(graph.nodes)} events."
        st.caption(f"The whole graph is too large to draw, but the download has it. {part}")
    figure = remembered("graph", result, extent, lambda: event_graph_chart(shown))
    width, height = figure.layout.width, figure.layout.height
    st.html(SIZES.format(least=width, most=round(1.3 * width), height=height))
    with st.container(key="graph-sheet"):
        show_chart(figure, "graph")
    unmarked = "" if labels_all(shown) else "Among so many arrows, only the red ones are marked. "
    st.caption(f"{how_to_read(shown)} {unmarked}Point at a node or an arrow for details.")


def whole_graphml() -> bytes:
    marked = timing if timing.circuit else replace(timing, circuit=at_its_fastest(timing).circuit)
    return graphml(event_graph(marked))


def show_circuit(shown: OperationGraph) -> None:
    *rows, total = ([plain(cell) for cell in row] for row in circuit_rows(shown))
    unit = plain(result.instance.time_unit)
    header = ["Red arrow", f"Delay ({unit})" if unit else "Delay", "Height", "Why"]
    lines = [header, ["-", "-:", "-:", "-"], *rows, [cell and f"**{cell}**" for cell in total]]
    st.markdown("\n".join(f"|{'|'.join(line)}|" for line in lines))
    effect = "only shortening this one gains time" if timing.circuit else "this one is the first to miss a shorter takt"
    st.caption(f"No circuit has a greater delay for its height. With these orders, {effect}.")


with st.container(horizontal=True, gap="medium"):
    with st.container(key="graph-picture"):
        if views:
            show_picture(views[extent])
        hint = "The whole graph, for NetworkX, Gephi or yEd. There the start and the end of an operation are two nodes."
        download("Graph (GraphML)", whole_graphml, result.instance, "events.graphml", hint)
    if graph.circuit:
        with st.container(key="graph-circuit"):
            show_circuit(views[extent])
