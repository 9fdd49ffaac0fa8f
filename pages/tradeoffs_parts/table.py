"""The points of a trade-off in figures."""

from collections.abc import Sequence
from fractions import Fraction

import streamlit as st

from engine.analysis.levers import CAP, Lever, same_rules
from engine.analysis.points import Point
from engine.model.wording import number
from pages.shared.insight import with_unit
from pages.shared.state import Workspace
from pages.shared.working_time import MISSED, demand_column

HINTS = {
    "Average WIP": "The average work in progress of this point's schedule.",
    "Least at any peak": "The least found for this cycle time if the cap need not be kept. The chart shows this.",
    "Demand": "Whether this point makes the demand in the working time of the Demand page.",
    "Proved": "Whether no cycle is shorter, and no schedule with this cycle time has less work in progress.",
}


def show_table(workspace: Workspace, lever: Lever, points: Sequence[Point]) -> None:
    rows = [point for point in points if point.result.schedule and not point.result.variant.takt]
    table = {
        "Point": [f"{point.label} (now)" if _is_present(workspace, point) else point.label for point in rows],
        with_unit("Cycle time", rows[0].result): [_figure(point.result.value) for point in rows],
    }
    if lever.loosens:
        table["Average WIP"] = [_figure(point.result.average_wip) for point in rows]
    else:
        table[with_unit("Time per piece", rows[0].result)] = [_figure(point.time_per_piece) for point in rows]
        table["Pieces in the shop"] = [_figure(point.pieces_in_shop) for point in rows]
    if lever == CAP and (least := [_on_front(point, points) for point in rows]) != table["Average WIP"]:
        table["Least at any peak"] = least
    for needs in demand_column(workspace, [point.result for point in rows]).values():
        table["Demand"] = ["Missed" if need.endswith(MISSED) else "Met" for need in needs]
    table["Proved"] = [_proved(point, points) for point in rows]
    hints = {title: st.column_config.Column(help=hint) for title, hint in HINTS.items()}
    st.dataframe(table, hide_index=True, height="content" if len(rows) < 12 else 420, column_config=hints)


def _is_present(workspace: Workspace, point: Point) -> bool:
    return same_rules(point.result.variant, workspace.variant) and point.result.instance == workspace.instance


def _figure(value: Fraction | None) -> str:
    return number(value or 0)


def _on_front(point: Point, points: Sequence[Point]) -> str:
    """The front has this cycle time, or else a shorter one with no more work in progress."""
    best = next(each.front for each in points if each.front and each.front.cycle <= (point.result.value or 0))
    return (
        number(best.wip) if best.cycle == point.result.value else f"Cap {best.cap} beats it" if best.cap else "Beaten"
    )


def _proved(point: Point, points: Sequence[Point]) -> str:
    charted = [each.front.wip_proved for each in points if each.front and each.front.cycle == point.result.value]
    if not point.result.value_proved:
        return "No"
    return "Both" if point.result.wip_proved and all(charted) else "Cycle only"
