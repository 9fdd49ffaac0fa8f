"""The trade-off curves of a sweep, and the point that is chosen on them."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from engine import Result
from engine.analysis.tradeoff import KNEE_SHARE, knee
from engine.background import Ticket
from engine.charts.tradeoff import tradeoff_chart
from engine.model.wording import duration, rule_phrases, rule_title
from pages.shared.outputs import show_chart
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain
from pages.shared.waiting import show_progress


@st.fragment(run_every=1)
def live_curves(workspace: Workspace, sweep: Ticket) -> None:
    variant, done, total = sweep.case.variant, len(sweep.results), len(sweep.cases)
    what = rule_phrases(variant)["height"] if variant.height else "without a height, for the bound"
    show_progress(sweep, f"Solving {what} ({done + 1} of {total})", done / total)
    show_curves(workspace, sweep.results, selectable=False)


def show_curves(workspace: Workspace, results: Sequence[Result], selectable: bool = True) -> None:
    if not _points(results):
        return
    for column, against in zip(st.columns(2), ("height", "wip"), strict=True):
        key = f"curve-{against}"
        on_select = partial(_choose, workspace, key) if selectable else "ignore"
        with column:
            chart = tradeoff_chart(results[0].instance, results, against)
            show_chart(chart, key, on_select=on_select, selection_mode="points")


def show_findings(results: Sequence[Result]) -> None:
    """Name each curve's knee, and the heights that have no point."""
    knees = [
        f"The knee per {kind} is at **height {best.variant.height}**, with {plain(_value(best))}."
        for kind, best in _knees(results).items()
    ]
    if knees:
        st.markdown("  \n".join(knees))
        st.caption(f"A knee is the lowest height that brings {float(KNEE_SHARE):.0%} of what its curve gains in all.")
    for result in results:
        if result.variant.height and not result.schedule:
            verdict = "is infeasible" if result.status == "infeasible" else "has no point"
            st.caption(f"{rule_title(result.variant, 'height')} {verdict}: {plain(result.message)}.")


def chosen_point(workspace: Workspace, results: Sequence[Result]) -> Result | None:
    """The point that was clicked or picked from the list; at first, the first knee."""
    if not (points := _points(results)):
        return None
    first_knee = next(iter(_knees(results).values()))
    if workspace.view.get("point") not in list(points):
        workspace.view["point"] = next(index for index, result in points.items() if result is first_knee)
    index = bound_widget(
        st.selectbox,
        workspace.view,
        "point",
        "Schedule of the point",
        list(points),
        format_func=lambda index: f"{rule_title(points[index].variant, 'height')}: {_value(points[index])}",
        help="Pick a point here, or click one on a curve.",
        width=440,
    )
    return points[index]


def _choose(workspace: Workspace, chart: str) -> None:
    for point in st.session_state[chart].selection.points:
        workspace.view["point"] = point["customdata"]


def _points(results: Sequence[Result]) -> dict[int, Result]:
    return {index: result for index, result in enumerate(results) if result.schedule and result.variant.height}


def _knees(results: Sequence[Result]) -> dict[str, Result]:
    curves: dict[str, list[Result]] = {}
    for result in _points(results).values():
        curves.setdefault(result.variant.height_per, []).append(result)
    return {kind: best for kind, curve in curves.items() if (best := knee(curve))}


def _value(result: Result) -> str:
    value = f"a cycle of {duration(result.value or 0, result.instance.time_unit)}"
    return value if result.status == "optimal" else f"{value} (not proved)"
