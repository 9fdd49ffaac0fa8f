"""Charts and downloads."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from engine import Instance, Result
from engine.formats import moves_csv, schedule_csv
from pages.shared.state import Workspace, kept
from pages.shared.text import file_name

MOST_CYCLES = 50
CHART_TOOLS = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}


def show_chart(figure: go.Figure, key: str, **options: Any) -> None:
    st.plotly_chart(figure, key=key, height=figure.layout.height, config=CHART_TOOLS, **options)


def download(label: str, content: Callable[[], str | bytes], instance: Instance, ending: str, hint: str) -> None:
    """`content` is called only on a click, and the page does not run again."""
    name = file_name(instance.name, ending)
    st.download_button(label, content, name, on_click="ignore", icon=":material/download:", help=hint)


def cycles_control(workspace: Workspace, result: Result) -> int:
    """The number of cycles to draw and to export."""
    if not result.variant.cyclic:
        return 1
    hint = "How many cycles to draw and to export."
    return kept(st.number_input, workspace.view, "cycles", "Cycles", 1, MOST_CYCLES, initial=3, help=hint, width=130)


def schedule_downloads(result: Result, cycles: int) -> None:
    hint = "One row for each operation and repetition."
    download("Schedule (CSV)", lambda: schedule_csv(result, cycles), result.instance, "schedule.csv", hint)
    if result.variant.robot:
        hint = "One row for each move of the robot and repetition."
        download("Robot moves (CSV)", lambda: moves_csv(result, cycles), result.instance, "moves.csv", hint)
