"""The working week, which the plan for a demand and all clock times share."""

from typing import Any

import streamlit as st

from engine.model.shifts import Shifts
from pages.shared.state import Workspace, bound_widget

USUAL = {"shifts-per-day": 2, "shift-hours": 8.0, "working-days": 5}
"""By their keys in `Workspace.view`, in the order of the fields of `Shifts`."""


def shifts_of(workspace: Workspace) -> Shifts:
    """Raises `InputError` if the shifts do not fit into a day."""
    view = _with_week(workspace.view)
    return Shifts(*(view[name] for name in USUAL))


def shift_controls(workspace: Workspace) -> None:
    view = _with_week(workspace.view)

    def control(name: str, label: str, least: float, most: float, hint: str, **options: float | str) -> None:
        bound_widget(st.number_input, view, name, label, least, most, help=hint, width=150, **options)

    control("shifts-per-day", "Shifts a day", 1, 6, "They follow one another. Then the whole shop pauses.")
    control("shift-hours", "Hours a shift", 0.01, 24.0, "Working time, without breaks.", step=0.5, format="%g")
    control("working-days", "Days a week", 1, 7, "Counted from Monday.")


def _with_week(view: dict[str, Any]) -> dict[str, Any]:
    """An older workspace has only the hours of a shift, which may be too many for two shifts, or even for one."""
    if view.get("shift-hours", 0) > 24:
        del view["shift-hours"]
    if view.get("shift-hours", 0) > 12:
        view.setdefault("shifts-per-day", 1)
    view.update(USUAL | view)
    return view
