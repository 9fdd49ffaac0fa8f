"""The points of a trade-off in figures."""

from collections.abc import Sequence
from fractions import Fraction

import streamlit as st

from engine.analysis.levers import CAP, Lever, same_rules
from engine.analysis.points import Point, beaten_by
from engine.model.wording import number
from pages.shared.state import Workspace


def show_table(workspace: Workspace, lever: Lever, points: Sequence[Point]) -> None:
    solved = [point for point in points if point.result.schedule]
    unit = solved[0].result.instance.time_unit
    in_unit = f" ({unit})" if unit else ""
    table = {
        "Point": [f"{point.label} (now)" if _is_present(workspace, point) else point.label for point in solved],
        f"Cycle time{in_unit}": [_figure(point.result.value) for point in solved],
    }
    if lever.loosens:
        table["Average WIP"] = [_figure(point.result.average_wip) for point in solved]
    else:
        table[f"Time per piece{in_unit}"] = [_figure(point.time_per_piece) for point in solved]
        table["Pieces in the shop"] = [_figure(point.pieces_in_shop) for point in solved]
    table["Proved"] = [_proved(point) for point in solved]
    if lever == CAP:
        labels = {id(point.result): point.label for point in solved}
        better = [beaten_by(point.result, [each.result for each in solved if each.front]) for point in solved]
        if any(better):
            table["Beaten by"] = [labels.get(id(result), "") for result in better]
    st.dataframe(table, hide_index=True, height="content" if len(solved) < 12 else 420)


def _is_present(workspace: Workspace, point: Point) -> bool:
    result = point.result
    return (
        not result.variant.takt
        and same_rules(result.variant, workspace.variant)
        and result.instance == workspace.instance
    )


def _figure(value: Fraction | None) -> str:
    return number(value or 0)


def _proved(point: Point) -> str:
    result = point.judged
    return "No" if not result.value_proved else "Both" if result.wip_proved else "Cycle time only"
