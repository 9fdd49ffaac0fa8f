"""The controls for how files are written. What they set holds for the downloads of all pages."""

from datetime import date, datetime, time

import streamlit as st

from engine.exports.clock import seconds_in
from engine.exports.csv_text import DECIMAL_MARKS, SEPARATORS
from pages.shared.controls import synced
from pages.shared.outputs import EXPORT_DEFAULTS
from pages.shared.state import Workspace, bound_widget
from pages.shared.switches import switch

UNITS = {"min": "Minutes", "s": "Seconds", "h": "Hours", "d": "Days"}
FIRST_SHIFT = time(6)


def csv_controls(workspace: Workspace) -> None:
    hint = "Where numbers have a decimal comma, Excel expects semicolons."
    switch(workspace, "separator", "Separator", {sign: name.capitalize() for sign, name in SEPARATORS.items()}, hint)
    marks = {mark: f"1{mark}5" for mark in DECIMAL_MARKS}
    switch(workspace, "decimal", "Decimal mark", marks, "A point or a comma.")


def clock_controls(workspace: Workspace) -> None:
    view = workspace.view
    hint = "Add a date and a time of day to each row of the schedule. The clock knows no breaks or shifts."
    if not bound_widget(st.toggle, view, "clock", "Clock times", initial=EXPORT_DEFAULTS["clock"], help=hint):
        return

    def save(start: datetime | None) -> None:
        if start:
            view["clock-start"] = start.isoformat()

    first = datetime.combine(date.today(), FIRST_SHIFT).isoformat()
    start = datetime.fromisoformat(view.setdefault("clock-start", first))
    synced(
        st.datetime_input,
        "clock-start",
        start,
        save,
        "Time 0 is",
        min_value=datetime(1970, 1, 1),
        max_value=datetime(2200, 1, 1),
        format="YYYY-MM-DD",
        help="When the first part set enters the shop.",
        width=230,
    )
    if not seconds_in(workspace.instance.time_unit):
        switch(workspace, "clock-unit", "The shop's times are in", UNITS, "This shop names no unit that a clock knows.")
