"""Cycle time against height and against work in progress."""

from dataclasses import replace

import streamlit as st

from engine.background import Tradeoff
from engine.charts.gantt import gantt_chart
from engine.exports import tradeoff_table
from engine.model.settings import SETTINGS
from engine.model.wording import rules_in_words
from pages.shared.navigation import open_page, page_file
from pages.shared.outputs import show_chart, table_download
from pages.shared.state import bound_widget
from pages.shared.summary import show_headline
from pages.shared.text import show_faults
from pages.tradeoffs_parts.curves import chosen_point, live_curves, show_curves, show_findings

KINDS = {kind: f"Per {kind}" for kind in SETTINGS["height_per"].choices}

workspace = open_page("tradeoffs")
view, case = workspace.view, workspace.case
variant = replace(case.variant, objective="cycle-time", height=None, height_per="shop")
st.caption(
    "Letting more cycles overlap (a greater height) shortens the cycle, but puts more parts in the shop. "
    f"The other rules are those of the Schedule page ({rules_in_words(variant, with_height=False)})."
)

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    hint = "What must be over within that many cycles: the whole part set, each part, or each machine's work."
    options = {"selection_mode": "multi", "format_func": KINDS.get, "initial": list(KINDS), "help": hint}
    kinds = bound_widget(st.segmented_control, view, "kinds", "Kinds of height", KINDS, **options)
    hint = "Every height from 1 to this one is solved."
    highest = bound_widget(st.number_input, view, "highest", "Up to height", 1, 20, initial=4, help=hint, width=130)
    hint = "The time limit for each point. It takes less if it is proved sooner."
    seconds = bound_widget(
        st.number_input, view, "seconds", "Seconds per point", 1, 3600, initial=3, help=hint, width=150
    )
    task = Tradeoff(replace(case, variant=variant, time_limit=seconds), tuple(k for k in KINDS if k in kinds), highest)
    if st.button("Solve the curves", disabled=not kinds, type="primary") or (kinds and workspace.sweep is None):
        workspace.start_sweep(task)

if (sweep := workspace.sweep) is None:
    st.stop()
if sweep.task != task:
    st.warning(
        "These curves are stale: the shop or its settings have changed since they were solved.",
        icon=":material/history:",
    )
if not sweep.done:
    live_curves(workspace, sweep)
    st.stop()

if sweep.failure:
    show_faults("The curves could not be finished", sweep.failure.splitlines())
elif len(sweep.results) < len(sweep.cases):
    st.info(f"Stopped after {len(sweep.results)} of {len(sweep.cases)} solves.", icon=":material/stop:")
show_curves(workspace, sweep.results)
show_findings(sweep.results)
with st.container(horizontal=True, vertical_alignment="bottom"):
    point = chosen_point(workspace, sweep.results)
    hint = "Make it the present one, with its height, on all pages."
    if point and st.button("Use this schedule", help=hint, disabled=point.instance != workspace.instance):
        workspace.adopt(point)
        st.switch_page(page_file("schedule"))
    if point:
        table = tradeoff_table(sweep.results)
        table_download("Trade-offs (CSV)", table.header, table.rows, "trade-offs.csv", "One row for each point.")
if point:
    show_headline(point)
    show_chart(gantt_chart(point), "point")
