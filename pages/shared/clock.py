"""When the shop starts and when it works, which all clock times share."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta

import streamlit as st

from engine import CsvStyle, Instance
from engine.model.time_units import seconds_in
from pages.shared.controls import synced
from pages.shared.shifts import shift_controls, shifts_of
from pages.shared.state import Workspace, bound_widget
from pages.shared.switches import switch

UNITS = {"min": "Minutes", "s": "Seconds", "h": "Hours", "d": "Days"}
CALENDARS = {"shifts": "In shifts", "always": "Round the clock"}
FIRST_SHIFT = time(6)


def with_clock(workspace: Workspace, style: CsvStyle, shop: Instance) -> CsvStyle:
    """Raises `InputError` if the shifts do not fit into a day."""
    unit = "" if seconds_in(shop.time_unit) else workspace.view.get("clock-unit", "min")
    shifts = shifts_of(workspace) if _calendar(workspace) == "shifts" else None
    return replace(style, start=_start(workspace), unit=unit, shifts=shifts)


def clock_toggle(workspace: Workspace, hint: str) -> bool:
    _calendar(workspace)
    return bound_widget(st.toggle, workspace.view, "clock", "Clock times", initial=False, help=hint)


def clock_controls(workspace: Workspace, shop: Instance) -> None:
    def save(start: datetime | None) -> None:
        if start:
            workspace.view["clock-start"] = start.isoformat()

    if not seconds_in(shop.time_unit):
        switch(workspace, "clock-unit", "The shop's times are in", UNITS, "This shop names no unit that a clock knows.")
    in_shifts = _calendar(workspace) == "shifts"
    synced(
        st.datetime_input,
        "clock-start",
        _start(workspace),
        save,
        "First shift begins",
        min_value=datetime(1970, 1, 1),
        max_value=datetime(2200, 1, 1),
        format="YYYY-MM-DD",
        help="Time 0 of the schedule. Every working day begins at this time of day.",
        width=200,
    )
    switch(workspace, "calendar", "The shop works", CALENDARS, "Outside its shifts, the whole shop pauses.")
    if in_shifts:
        shift_controls(workspace)


def _start(workspace: Workspace) -> datetime:
    monday = date.today() + timedelta(-date.today().weekday() % 7)
    first = datetime.combine(monday, FIRST_SHIFT).isoformat()
    return datetime.fromisoformat(workspace.view.setdefault("clock-start", first))


def _calendar(workspace: Workspace) -> str:
    """A workspace that had clock times before there were shifts keeps those times."""
    return workspace.view.setdefault("calendar", "always" if workspace.view.get("clock") else "shifts")
