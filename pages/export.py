"""Everything that can be taken away: dispatch lists, workbook, report, CSV files and pictures."""

import streamlit as st

from engine.analysis.shares import shares_title
from engine.charts.shares import shares_chart
from engine.charts.tradeoff import tradeoff_chart
from engine.exports import Table, html_report, tradeoff_table, workbook
from engine.exports.csv_text import check_export, schedule_sample
from engine.exports.excel import most_workbook_cycles
from engine.exports.plan_tables import plan_tables
from engine.exports.tables import points_beside
from engine.model.time_units import seconds_in
from pages.export_parts.dispatch import show_dispatch
from pages.export_parts.picture import picture_button
from pages.export_parts.style import csv_controls
from pages.shared.clock import clock_toggle
from pages.shared.insight import refusals
from pages.shared.navigation import open_page
from pages.shared.outputs import (
    csv_style,
    cycles_control,
    download,
    overview_chart,
    schedule_downloads,
    show_chart,
    table_download,
)
from pages.shared.solving import required_result
from pages.shared.switches import switch
from pages.shared.working_time import outcome_of

workspace = open_page("export")
result = required_result(workspace)
shop = result.instance

with st.container(border=True):
    st.markdown("**Dispatch lists: what to hand to each machine and person**")
    dispatch = show_dispatch(workspace, result)

st.markdown("**The schedule and its figures**")
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    cycles = cycles_control(workspace, result)
    if seconds_in(shop.time_unit):
        clock_toggle(workspace, "Add dates and times of day to the schedule's files, by the working hours above.")
with refusals():
    style = csv_style(workspace)
    check_export(result, cycles, style)

beside = {lever: points_beside(result, each.results, lever) for lever, each in workspace.curves.items()}
sweeps = {lever: points for lever, points in beside.items() if len(points) > 1}
sweep_tables = [
    tradeoff_table(points, lever)._replace(title=f"Trade-offs: {lever.title}") for lever, points in sweeps.items()
]
scenarios = [Table("Scenarios", *workspace.scenario_table())] if workspace.scenarios else []
every_point = [row for table in sweep_tables for row in table.rows]
extra = [*(table._replace(title="Trade-offs", rows=every_point) for table in sweep_tables[:1]), *scenarios]
outcome = outcome_of(workspace, result)


def with_plan(tables: list[Table]) -> list[Table]:
    return [*(plan_tables(outcome) if outcome else ()), *tables]


whole, single = st.columns(2, gap="medium")
with whole.container(border=True, height="stretch"):
    st.markdown("**Everything in one file**")
    st.caption(
        "Both have the answer, the use of the machines, and the trade-offs and scenarios that you have solved. The "
        "workbook adds the dispatch lists and the whole schedule. The report is a few pages with charts."
    )
    with st.container(horizontal=True):
        fitting = min(cycles, most_workbook_cycles(result))
        hint, name = "A sheet for each table, and one with the dispatch lists above.", "results.xlsx"
        download(
            "Workbook (Excel)", lambda: workbook(result, fitting, style, with_plan(extra), dispatch), shop, name, hint
        )
        download(
            "Report (HTML)",
            lambda: html_report(result, cycles, style, with_plan(scenarios), list(sweeps.values())).encode(
                errors="replace"
            ),
            shop,
            "report.html",
            "One file of about 5 MB, to send or to print.",
        )
    if fitting < cycles:
        st.caption(f"The workbook holds {fitting} of the {cycles} cycles, as more would be slow. CSV holds all.")

with single.container(border=True, height="stretch"):
    st.markdown("**One table as CSV**")
    with st.container(horizontal=True, gap="medium"):
        csv_controls(workspace)
    with st.container(horizontal=True):
        schedule_downloads(result, cycles)
        for table in extra:
            table_download(f"{table.title} (CSV)", table.header, table.rows, f"{table.title.lower()}.csv")
    st.code(schedule_sample(result, style), language=None)

with st.container(border=True):
    st.markdown("**A chart as a picture**")
    charts = {
        "gantt": ("Gantt chart", lambda: overview_chart(result, cycles)),
        "machine-use": (shares_title(result), lambda: shares_chart(result)),
    }
    if sweeps:
        shown = workspace.sweep_choices.get("lever")
        lever = next((each for each in sweeps if each.title == shown), next(iter(sweeps)))
        charts["trade-offs"] = ("Trade-offs", lambda: tradeoff_chart(shop, sweeps[lever], lever))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        hint = "Any other chart is saved with the camera in its top right corner."
        chart = switch(workspace, "pictured", "Chart", {key: title for key, (title, _) in charts.items()}, hint)
        hint = "PNG goes anywhere, and SVG stays sharp at any size. This holds for the camera of every chart."
        kind = switch(workspace, "picture", "Format", {"png": "PNG", "svg": "SVG"}, hint)
        picture_button(f"Save as {kind.upper()}", chart)
    show_chart(charts[chart][1](), chart)
