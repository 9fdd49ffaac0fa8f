"""The working week, which the plan for a demand and all clock times share."""

import streamlit as st

from engine.model.shifts import Shifts
from pages.shared.state import Workspace, bound_widget

USUAL = {"shifts-per-day": 2, "shift-hours": 8.0, "working-days": 5}
"""By their keys in `Workspace.view`, in the order of the fields of `Shifts`."""


def shifts_of(workspace: Workspace) -> Shifts:
    """Raises `InputError` if the shifts do not fit into a day."""
    return Shifts(*(workspace.view.get(name, usual) for name, usual in USUAL.items()))


def shift_controls(workspace: Workspace) -> None:
    def control(name: str, label: str, least: float, most: float, hint: str, **options: float | str) -> None:
        settings = {"initial": USUAL[name], "help": hint, "width": 150, **options}
        bound_widget(st.number_input, workspace.view, name, label, least, most, **settings)

    control("shifts-per-day", "Shifts a day", 1, 6, "They follow one another. Then the whole shop pauses.")
    control("shift-hours", "Hours a shift", 0.01, 1e4, "Working time, without breaks.", step=0.5, format="%g")
    control("working-days", "Days a week", 1, 7, "Counted from Monday.")
