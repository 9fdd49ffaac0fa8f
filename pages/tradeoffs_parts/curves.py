"""The charts, findings and table of a trade-off, and the point that is chosen in them."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from engine.analysis.levers import CAP, HEIGHT, Lever
from engine.analysis.points import Point, points_of
from engine.analysis.sweep import Sweep
from engine.analysis.sweep_findings import findings, first_choice
from engine.analysis.tradeoff import KNEE_SHARE
from engine.background import Ticket
from engine.charts.tradeoff import pieces_chart, tradeoff_chart
from engine.model.wording import duration, number
from engine.storage import Curves
from pages.shared.outputs import show_chart
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain
from pages.shared.waiting import show_progress
from pages.tradeoffs_parts.table import show_table

READING = {
    CAP: "Each point is the shortest cycle under one of the caps, with the least average WIP for that cycle time. That "
    "may take a peak above the cap. A point that another beats in both is left out, and no schedule lies below or left "
    "of the grey lines.",
    HEIGHT: f"A knee is the lowest height that brings {float(KNEE_SHARE):.0%} of all that its curve can gain.",
}
UNPROVED = "A hollow point is not proved, and may improve with more seconds. A line below it ends at its bound."


@st.fragment(run_every=1)
def live_curves(workspace: Workspace, sweep: Ticket) -> None:
    if (curves := workspace.sweeping) is None or workspace.sweep is not sweep:
        st.rerun()
    done = len(curves.results)
    most = len(sweep.cases)
    show_progress(sweep, f"Solving point {min(done + 1, most)} of at most {most}", done / most)
    show_curves(workspace, curves, final=False)


def is_cut_short(curves: Curves) -> bool:
    if curves.lever == HEIGHT:
        return len(curves.results) <= len(curves.kinds) * curves.highest
    return not Sweep(curves.case, curves.lever, curves.values).is_complete(curves.results)


def show_curves(workspace: Workspace, curves: Curves, final: bool = True) -> list[Point]:
    """Gives the points that have a schedule."""
    lever, results = curves.lever, curves.results
    points = points_of(lever, results)
    solved = [point for point in points if point.result.schedule]
    if final:
        st.markdown("  \n".join(map(plain, findings(lever, points))))
    if solved:
        charts = {
            f"curve-{'wip' if lever == CAP else lever.kind}": tradeoff_chart(curves.case.instance, results, lever)
        }
        charts |= {} if lever.loosens else {"curve-pieces": pieces_chart(results, lever)}
        columns = st.columns([7, 6] if lever.loosens else 2, gap="medium")
        for column, (key, chart) in zip(columns, charts.items(), strict=False):
            with column:
                on_select = partial(_choose, workspace, key) if final else "ignore"
                show_chart(chart, key, on_select=on_select, selection_mode="points")
        with columns[1] if lever.loosens else st.container():
            show_table(workspace, lever, points)
        unproved = any(trace.name == "Not proved" for chart in charts.values() for trace in chart.data)
        st.caption(" ".join([READING.get(lever, ""), UNPROVED if unproved else ""]))
    for point in points:
        if not point.result.schedule:
            verdict = "infeasible" if point.result.status == "infeasible" else "no point"
            st.caption(plain(f"{point.label}: {verdict}, as {point.result.message}."))
    return solved


def chosen_point(workspace: Workspace, lever: Lever, points: Sequence[Point]) -> Point | None:
    """The point that was clicked or picked from the list; at first, the first of the fastest."""
    if not points:
        return None
    choices, listed = workspace.sweep_choices, {point.index: point for point in points}
    if choices.get("point") not in listed or choices.get("point of") != lever:
        choices.update({"point": first_choice(lever, points).index, "point of": lever})

    def words(index: int) -> str:
        result = listed[index].result
        proof = "" if result.value_proved else " (not proved)"
        cycle = duration(result.value or 0, result.instance.time_unit)
        return f"{listed[index].label}: a cycle of {cycle}{proof}, WIP {number(result.average_wip or 0)}"

    hint = "Pick a point here, or click one on a curve."
    index = bound_widget(
        st.selectbox, choices, "point", "Schedule of the point", list(listed), format_func=words, help=hint, width=440
    )
    return listed[index]


def _choose(workspace: Workspace, chart: str) -> None:
    for point in st.session_state[chart].selection.points:
        if "customdata" in point:
            workspace.sweep_choices["point"] = point["customdata"]
