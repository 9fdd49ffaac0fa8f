"""The schedule over several cycles."""

import streamlit as st

from engine.analysis.cycles import unroll
from engine.charts.gantt import GanttView, gantt_chart
from pages.shared.navigation import open_page
from pages.shared.outputs import cycles_control, schedule_downloads, show_chart
from pages.shared.solving import required_result
from pages.shared.state import kept

ROWS = {"machine": "By machine", "job": "By job"}
BEGINNINGS = {"steady": "Steady state", "empty": "Start-up"}

workspace = open_page("gantt")
result, view = required_result(workspace), workspace.view


def switch(name: str, label: str, words: dict[str, str], hint: str) -> str:
    first = next(iter(words))
    return kept(
        st.segmented_control, view, name, label, words, initial=first, format_func=words.get, required=True, help=hint
    )


with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    cycles, start_up, follow = cycles_control(workspace, result), False, None
    by = switch("rows", "Rows", ROWS, "A row for each machine, or for each part.")
    if result.variant.cyclic:
        hint = "A shop that has been running for a while, or one that starts empty."
        start_up = switch("beginning", "Beginning", BEGINNINGS, hint) == "empty"
        repetitions = {f"#{number}": number for number in unroll(result, cycles, start_up).repetitions}
        if view.get("follow") not in repetitions:
            view["follow"] = "All"
        hint = "Trace one part set through the cycles, and fade the others."
        follow = repetitions.get(
            kept(st.selectbox, view, "follow", "Follow a repetition", ["All", *repetitions], help=hint, width=170)
        )
    hint = "Mark the operations and moves on the critical circuit, which set the pace."
    critical = kept(st.toggle, view, "critical", "Highlight critical operations", initial=False, help=hint)

show_chart(gantt_chart(result, GanttView(cycles, by, start_up, follow, critical)), "gantt")
numbering = (
    "The numbers are repetitions: #0 is one part set, #1 the next, and #-1 the one before. "
    if result.variant.cyclic
    else ""
)
st.caption(f"{numbering}Point at a bar for its times, drag to zoom in, and double-click to zoom out.")
with st.container(horizontal=True):
    schedule_downloads(result, cycles)
