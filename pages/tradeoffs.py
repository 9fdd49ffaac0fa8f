"""What more work in progress, places, units, people or larger lots buy."""

import streamlit as st

from engine.charts.gantt import gantt_chart
from engine.exports import tradeoff_table
from pages.shared.navigation import open_page, page_file
from pages.shared.outputs import show_chart, table_download
from pages.shared.summary import show_headline
from pages.shared.text import show_faults
from pages.shared.working_time import warn_of_missed_demand
from pages.tradeoffs_parts.controls import sweep_controls
from pages.tradeoffs_parts.curves import chosen_point, is_cut_short, live_curves, show_curves

workspace = open_page("tradeoffs")
lever = sweep_controls(workspace)
if workspace.sweep and workspace.sweeping and workspace.sweeping.lever == lever:
    live_curves(workspace, workspace.sweep)
    st.stop()
if (curves := workspace.curves.get(lever)) is None:
    st.stop()

stale = not all(lever.reaches(workspace.instance, workspace.variant, point) for point in curves.results)
with st.container():
    if stale:
        st.warning(
            "These curves are stale: the shop or its rules have changed since they were solved. Solve them again.",
            icon=":material/history:",
        )
    if failure := workspace.sweep_failures.get(lever):
        show_faults("The curves could not be finished", failure.splitlines())
    elif is_cut_short(curves):
        st.info("Stopped before all points were solved.", icon=":material/stop:")
points = show_curves(workspace, curves)
with st.container(horizontal=True, vertical_alignment="bottom"):
    if point := chosen_point(workspace, lever, points):
        hint = "Make it the present one, with its rules, on all pages."
        if point.result.instance != workspace.instance:
            hint = "Go on with the changed shop and this schedule. The present shop stays on the Workspace page."
        if st.button("Use this schedule", help=hint, disabled=curves.case.instance != workspace.instance):
            workspace.use_point(point.result, f"{lever.title}: {'no limit' if point.value is None else point.value}")
            st.switch_page(page_file("schedule"))
        table = tradeoff_table(curves.results, lever)
        table_download("Trade-offs (CSV)", table.header, table.rows, "trade-offs.csv", "One row for each point.")
if point:
    with st.container():
        warn_of_missed_demand(workspace, point.result)
    show_headline(point.result)
    show_chart(gantt_chart(point.result), "point")
