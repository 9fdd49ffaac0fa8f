"""A Gantt chart that is drawn anew for the time that is zoomed in on, so that its runs fall into single parts."""

import math
from dataclasses import replace
from functools import partial

import streamlit as st

from engine import Result
from engine.charts.gantt import GanttView, Placed, gantt_chart
from engine.charts.window import cycles_in_reach
from pages.shared.controls import synced
from pages.shared.insight import remembered, with_unit
from pages.shared.outputs import show_chart
from pages.shared.text import plain

KEY = "gantt"
STEPS = 5000
"""Of the slider, at least."""


def show_with_zoom(result: Result, view: GanttView, placed: Placed) -> None:
    """Dragging across the chart moves the slider."""
    length = float(result.value or 1) * min(view.cycles, cycles_in_reach(result))
    step = 10.0 ** math.floor(math.log10(length / STEPS))
    whole = 0.0, math.ceil(length / step) * step
    zoom = remembered("zoom", result, whole, lambda: {"times": whole})

    def zoom_to(times: tuple[float, float]) -> None:
        begin = min(max(min(times) // step * step, 0.0), whole[1] - step)
        zoom["times"] = begin, min(max(math.ceil(max(times) / step) * step, begin + step), whole[1])

    def take_drag() -> None:
        for box in st.session_state[KEY].selection.box:
            zoom_to(box["x"])

    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        slider = partial(st.slider, plain(with_unit("Time shown", result)), *whole, step=step, format="%.10g")
        hint = "Or drag across the chart."
        synced(slider, f"zoom-{whole}", zoom["times"], lambda times: zoom.update(times=times), help=hint)
        st.button("Zoom out", on_click=zoom.update, kwargs={"times": whole}, disabled=zoom["times"] == whole)
    begin, end = zoom["times"]
    zoomed = view if zoom["times"] == whole else replace(view, since=begin, until=min(max(end, begin + step), length))
    figure = gantt_chart(result, zoomed, placed if zoomed is view else None)
    figure.update_layout(dragmode="select", selectdirection="h")
    # Plotly fails on selecting a labelled bar that has no look for that.
    figure.update_traces(selected_marker_opacity=1, unselected_marker_opacity=0.5, selector={"textposition": "inside"})
    show_chart(figure, KEY, on_select=take_drag, selection_mode="box")
