"""The schedule over several cycles."""

from dataclasses import replace

import streamlit as st

from engine.charts.gantt import GanttView, Placed, gantt_chart, placed_bars
from engine.charts.gantt_view import has_more_lanes
from engine.charts.window import is_crowded
from engine.model.wording import set_title
from pages.gantt_parts.zoom import show_with_zoom
from pages.shared.insight import remembered
from pages.shared.navigation import link_to, open_page
from pages.shared.outputs import cycles_control, schedule_downloads, show_chart
from pages.shared.solving import required_result
from pages.shared.state import bound_widget
from pages.shared.switches import start_up_control, switch

ROWS = {"machine": "By machine", "job": "By job"}

workspace = open_page("gantt")
result, view = required_result(workspace), workspace.view


def placed_for(whole: GanttView) -> Placed:
    return remembered("bars", result, whole, lambda: placed_bars(result, whole))


with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    cycles, follow = cycles_control(workspace, result), None
    by = switch(workspace, "rows", "Rows", ROWS, "A row for each machine, or for each part.")
    start_up, has_lanes = start_up_control(workspace, result), by == "machine" and has_more_lanes(result)
    if result.variant.cyclic:
        marked, lanes = view.get("critical", False), has_lanes and view.get("every-lane", False)
        drawn = placed_for(GanttView(cycles, by, start_up, critical=marked, every_lane=lanes)).repetitions
        repetitions = {f"#{number}": number for number in drawn}  # as workspaces store them
        titles = {"All": "All"} | {key: set_title(number) for key, number in repetitions.items()}
        if view.get("follow") not in repetitions:
            view["follow"] = "All"
        hint = "Trace one part set through the cycles, and fade the others."
        options = {"format_func": titles.get, "help": hint, "width": 220}
        follow = repetitions.get(bound_widget(st.selectbox, view, "follow", "Follow a part set", [*titles], **options))
    hint = "Mark what lies on the critical circuit, and so sets the pace with the present orders."
    critical = bound_widget(st.toggle, view, "critical", "Highlight critical operations", initial=False, help=hint)
    every_lane = False
    if has_lanes:
        hint = "Where there are many, one row counts how many are in use."
        label = "A lane for every unit and member"
        every_lane = bound_widget(st.toggle, view, "every-lane", label, initial=False, help=hint)

chart = GanttView(cycles, by, start_up, follow, critical, every_lane=every_lane)
placed = placed_for(replace(chart, follow=None))
if is_crowded(result, cycles):
    show_with_zoom(result, chart, placed)
    zooming = "A run of equal parts is one bar. Point at it for its copies and times, and drag to zoom in on them."
else:
    show_chart(gantt_chart(result, chart, placed), "gantt")
    zooming = "Point at a bar for its times, drag to zoom in, and double-click to zoom out."
numbering = (
    "Each cycle makes one set of parts. Sets are numbered from time 0 on, and earlier ones are still being finished. "
    "Set 1 is repetition 0 in the CSV files. "
    if result.variant.cyclic
    else ""
)
st.caption(f"{numbering}{zooming}")
with st.container(horizontal=True, vertical_alignment="center"):
    schedule_downloads(result, cycles)
    link_to("export", "More exports")
    link_to("floor", "Watch it run")
