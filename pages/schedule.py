"""Set the rules, solve, and see what the schedule achieves."""

import streamlit as st

from engine.charts.gantt import GanttView, gantt_chart
from engine.charts.shares import shares_chart
from pages.shared.navigation import link_to, open_page
from pages.shared.outputs import cycles_control, schedule_downloads, show_chart
from pages.shared.rules import rule_controls, solver_controls
from pages.shared.solving import solved_result
from pages.shared.summary import show_flow_times, show_headline
from pages.shared.text import sentence

workspace = open_page("schedule")
st.caption("A shop makes the same set of parts in every cycle. Change a rule and press Solve to see what it costs.")
controls, main = st.columns([1, 3], gap="medium")

with controls, st.container(border=True):
    rule_controls(workspace)
    solvable = solver_controls(workspace)
    if st.button("Solve", disabled=not solvable, type="primary", width="stretch"):
        workspace.solve()
    link_to("edit", "Edit this shop")
    link_to("shop", "Choose another shop")

with main:
    if result := solved_result(workspace):
        show_headline(result)
        chart = st.container()
        with st.container(horizontal=True, vertical_alignment="bottom"):
            cycles = cycles_control(workspace, result)
            schedule_downloads(result, cycles)
            link_to("gantt", "Explore the chart")
            link_to("limits", "See what limits it")
            link_to("scenarios", "Try a change")
        with chart:
            show_chart(gantt_chart(result, GanttView(cycles)), "overview")
        machines, parts = st.columns([2, 1], gap="medium")
        with machines:
            st.markdown("**Use of the machines**", help="A blocked machine holds a finished part that cannot go on.")
            show_chart(shares_chart(result), "shares")
        with parts:
            st.markdown("**Flow times**", help="How long each part is in the shop.")
            show_flow_times(result)
        st.caption(" ".join([f"Found by {result.solver} in {result.seconds:.2f} s.", *map(sentence, result.notes)]))
