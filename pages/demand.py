"""When a number of part sets is finished, and what a shift makes."""

import streamlit as st

from engine.exports.clock import seconds_in
from pages.demand_parts.short_run import show_short_run
from pages.shared.navigation import open_page
from pages.shared.shifts import shift_controls

workspace = open_page("demand")
if seconds_in(workspace.instance.time_unit):
    with st.container(horizontal=True):
        shift_controls(workspace)
show_short_run(workspace)
