"""Charts and downloads, in the styles that the visitor chose on the Export page."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from engine import InputError, Instance, Result
from engine.charts.gantt import GanttView, gantt_chart
from engine.exports import CsvStyle, clock_sentences, csv_bytes, holds_csv, moves_csv, schedule_csv, table_csv
from engine.exports.csv_text import check_export
from engine.exports.tables import Cell
from engine.model.limits import MAX_CYCLES_DRAWN
from pages.shared import state
from pages.shared.clock import with_clock
from pages.shared.insight import remembered
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import file_name, plain, sentence

CHART_TOOLS = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
}
EXPORT_DEFAULTS = {"separator": ",", "decimal": ".", "clock": False, "picture": "png"}
"""Their keys in `Workspace.view`."""


def export_setting(workspace: Workspace, name: str) -> Any:
    return workspace.view.get(name, EXPORT_DEFAULTS.get(name))


def number_style(workspace: Workspace) -> CsvStyle:
    return CsvStyle(export_setting(workspace, "separator"), export_setting(workspace, "decimal"))


def csv_style(workspace: Workspace) -> CsvStyle:
    """With clock times, if they are switched on. Then it raises `InputError` if the shifts do not fit into a day."""
    style = number_style(workspace)
    return with_clock(workspace, style, workspace.instance) if export_setting(workspace, "clock") else style


def show_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        st.warning(plain(warning), icon=":material/warning:")


def show_chart(figure: go.Figure, key: str, **options: Any) -> None:
    """The camera in its corner saves it as PNG or SVG."""
    workspace = state.workspace()
    kind = export_setting(workspace, "picture")
    picture = {"format": kind, "filename": file_name(workspace.instance.name, key), "scale": 2 if kind == "png" else 1}
    config = CHART_TOOLS | {"toImageButtonOptions": picture}
    st.plotly_chart(figure, key=key, height=figure.layout.height, config=config, **options)


def overview_chart(result: Result, cycles: int) -> go.Figure:
    return remembered("overview", result, cycles, lambda: gantt_chart(result, GanttView(cycles)))


def download(
    label: str, content: Callable[[], str | bytes], instance: Instance, ending: str, hint: str, **options: Any
) -> None:
    """`content` is called only on a click, and the page does not run again."""
    name = file_name(instance.name, ending)
    st.download_button(label, content, name, on_click="ignore", icon=":material/download:", help=hint, **options)


def table_download(
    label: str,
    header: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    ending: str,
    hint: str = "This table.",
    shop: Instance | None = None,
) -> None:
    """A button for any table as CSV. Every table needs one, as `look.css` hides Streamlit's own.

    The file is named after `shop`, or else the present one, and `ending`, such as "scenarios.csv".
    """
    workspace, listed = state.workspace(), list(rows)
    style = number_style(workspace)
    hint += " The Export page sets the separator and the decimal mark."
    download(label, lambda: csv_bytes(table_csv(header, listed, style)), shop or workspace.instance, ending, hint)


def cycles_control(workspace: Workspace, result: Result) -> int:
    """The number of cycles to draw and to export."""
    if not result.variant.cyclic:
        return 1
    hint = "How many cycles to draw and to export."
    view = workspace.view
    return bound_widget(st.number_input, view, "cycles", "Cycles", 1, MAX_CYCLES_DRAWN, initial=3, help=hint, width=130)


def schedule_downloads(result: Result, cycles: int) -> None:
    shop = result.instance
    try:
        style = csv_style(state.workspace())
        check_export(result, cycles, style)
    except InputError as error:
        st.warning(sentence(str(error)))
        return
    hint = "One row for each operation and repetition."
    download("Schedule (CSV)", lambda: csv_bytes(schedule_csv(result, cycles, style)), shop, "schedule.csv", hint)
    if result.variant.robot:
        hint = "One row for each move of the robot and repetition."
        download("Robot moves (CSV)", lambda: csv_bytes(moves_csv(result, cycles, style)), shop, "moves.csv", hint)
    if result.schedule and result.schedule.holds:
        label, hint = "Stores and pools (CSV)", "One row for each wait in a store and each task of a pool's member."
        download(label, lambda: csv_bytes(holds_csv(result, cycles, style)), shop, "holds.csv", hint)
    if said := remembered("pauses", result, (cycles, style), lambda: clock_sentences(result, cycles, style)):
        label = "Clock times: a pause breaks a rule" if said[1:] else "Clock times: the whole shop pauses"
        with st.popover(label, icon=":material/warning:" if said[1:] else ":material/schedule:", type="tertiary"):
            st.markdown(plain(said[0]))
            show_warnings(said[1:])
