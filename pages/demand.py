"""Whether the shop can make a demand, and in what lots; and when a short run is finished."""

import streamlit as st

from engine.model.time_units import seconds_in
from pages.demand_parts.controls import demand_controls, plan_controls
from pages.demand_parts.plan import show_plan
from pages.demand_parts.short_run import show_short_run
from pages.shared.navigation import open_page
from pages.shared.shifts import shift_controls
from pages.shared.switches import switch

QUESTIONS = {"plan": "Can I meet my demand?", "run": "When is a short run done?"}

workspace = open_page("demand")
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    hint = "A demand that comes every week or month, or a number of part sets that is made once."
    planning = switch(workspace, "demand-question", "Question", QUESTIONS, hint) == "plan"
    if seconds_in(workspace.instance.time_unit):
        shift_controls(workspace)
    if planning:
        plan_controls(workspace)

if planning:
    wanted, answer = st.columns([1, 3.6], gap="medium")
    with wanted:
        demand_controls(workspace)
    with answer:
        show_plan(workspace)
else:
    show_short_run(workspace)
