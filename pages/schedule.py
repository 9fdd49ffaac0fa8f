"""Set the rules, solve, and see what the schedule achieves."""

import streamlit as st

from pages.schedule_parts.twins import offer_turns
from pages.schedule_parts.welcome import introduce
from pages.shared.navigation import link_to, open_page
from pages.shared.outputs import cycles_control, overview_chart, schedule_downloads, show_chart
from pages.shared.rules import rule_controls, solver_controls
from pages.shared.solving import solved_result
from pages.shared.summary import show_details, show_headline
from pages.shared.text import sentence
from pages.shared.working_time import warn_of_missed_demand

workspace = open_page("schedule")
introduce(workspace)
controls, main = st.columns([1, 3], gap="medium")

with controls, st.container(border=True, key="panel"):
    rule_controls(workspace)
    solvable = solver_controls(workspace)
    if st.button("Solve", disabled=not solvable, type="primary", width="stretch"):
        workspace.solve()
    link_to("edit", "Edit this shop")
    link_to("shop", "Choose another shop")

with main:
    advice = st.container()
    if result := solved_result(workspace):
        show_headline(result)
        chart = st.container()
        with st.container(horizontal=True, vertical_alignment="bottom"):
            cycles = cycles_control(workspace, result)
            schedule_downloads(result, cycles)
            link_to("export", "Dispatch lists")
            link_to("gantt", "Explore the chart")
            link_to("limits", "See what limits it")
            link_to("scenarios", "Try a change")
        with chart:
            show_chart(overview_chart(result, cycles), "overview")
        show_details(result)
        st.caption(" ".join([f"Found by {result.solver} in {result.seconds:.2f} s.", *map(sentence, result.notes)]))
    with advice:
        if result:
            warn_of_missed_demand(workspace, result)
        offer_turns(workspace)
