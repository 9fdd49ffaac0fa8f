"""The schedule played on a plan of the shop."""

import streamlit as st

from engine.analysis.metrics import schedule_of
from engine.charts.floor import floor_scene
from pages.floor_parts.player import show_floor
from pages.shared.insight import refusals
from pages.shared.navigation import link_to, open_page
from pages.shared.outputs import cycles_control
from pages.shared.solving import required_result
from pages.shared.switches import start_up_control

workspace = open_page("floor")
result = required_result(workspace)
stage = st.container()
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    cycles, start_up = cycles_control(workspace, result), start_up_control(workspace, result)
    link_to("gantt", "Explore the Gantt chart")

with stage, refusals():
    scene = floor_scene(result, cycles, start_up)
    show_floor(scene)
    numbering = "Part sets are numbered from time 0 on. " if result.variant.cyclic else ""
    held = any(use.setup or use.blocked for use in schedule_of(result).operations)
    pale = "Thin, pale bars are setups and blocked time. " if held else ""
    has_members = any(row["kind"] == "pool" for row in scene["rows"])
    members = "A member of a pool stands under its machine, or rides on the part that it carries. " * has_members
    st.caption(f"Press Play, or drag along the chart. {numbering}{members}{pale}{scene['note']}")
