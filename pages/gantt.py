"""The schedule over several cycles."""

import streamlit as st

from engine.charts.gantt import GanttView, gantt_chart
from engine.charts.window import window_of
from pages.shared.navigation import link_to, open_page
from pages.shared.outputs import cycles_control, schedule_downloads, show_chart
from pages.shared.solving import required_result
from pages.shared.state import bound_widget
from pages.shared.switches import start_up_control, switch

ROWS = {"machine": "By machine", "job": "By job"}

workspace = open_page("gantt")
result, view = required_result(workspace), workspace.view

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    cycles, follow = cycles_control(workspace, result), None
    by = switch(workspace, "rows", "Rows", ROWS, "A row for each machine, or for each part.")
    start_up = start_up_control(workspace, result)
    if result.variant.cyclic:
        drawn = {span.repetition for span in window_of(result, cycles, start_up).spans}
        repetitions = {f"#{number}": number for number in sorted(drawn)}
        if view.get("follow") not in repetitions:
            view["follow"] = "All"
        hint = "Trace one part set through the cycles, and fade the others."
        follow = repetitions.get(
            bound_widget(
                st.selectbox, view, "follow", "Follow a repetition", ["All", *repetitions], help=hint, width=170
            )
        )
    hint = "Mark the operations and moves on the critical circuit, which set the pace."
    critical = bound_widget(st.toggle, view, "critical", "Highlight critical operations", initial=False, help=hint)

show_chart(gantt_chart(result, GanttView(cycles, by, start_up, follow, critical)), "gantt")
numbering = (
    "The numbers are repetitions: #0 is one part set, #1 the next, and #-1 the one before. "
    if result.variant.cyclic
    else ""
)
st.caption(f"{numbering}Point at a bar for its times, drag to zoom in, and double-click to zoom out.")
with st.container(horizontal=True, vertical_alignment="center"):
    schedule_downloads(result, cycles)
    link_to("export", "More exports")
    link_to("floor", "Watch it run")
