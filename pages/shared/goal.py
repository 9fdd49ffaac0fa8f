"""The goal as one control: the objective, least work in progress and the takt together."""

from fractions import Fraction
from typing import Any

import streamlit as st

from engine.model.settings import SETTINGS
from pages.shared.controls import synced
from pages.shared.text import plain

OBJECTIVE, LEAST_WIP, TAKT = GOAL_SETTINGS = "objective", "least_wip", "takt"
GOALS = {
    "cycle-time": SETTINGS[OBJECTIVE].choices["cycle-time"].option,
    LEAST_WIP: SETTINGS[LEAST_WIP].label,
    TAKT: "Keep a given cycle time",
    "makespan": SETTINGS[OBJECTIVE].choices["makespan"].option,
}


def goal_controls(rules: dict[str, Any], time_unit: str) -> None:
    """A takt alone is listed only while a shop's file asks for it: least work in progress does the same and more."""
    goal = LEAST_WIP if rules[LEAST_WIP] else TAKT if rules[TAKT] else rules[OBJECTIVE]

    def choose(chosen: str) -> None:
        timed = chosen in (LEAST_WIP, TAKT)
        rules[OBJECTIVE], rules[LEAST_WIP] = "cycle-time" if timed else chosen, chosen == LEAST_WIP
        rules[TAKT] = rules[TAKT] if timed else None

    def set_takt(time: float | None) -> None:
        rules[TAKT] = Fraction(repr(time)) if time else None

    hint = f"{SETTINGS[OBJECTIVE].help} Or keep a cycle time with the fewest parts in the shop."
    listed = [each for each in GOALS if each != TAKT or goal == TAKT]
    synced(st.selectbox, "goal", goal, choose, "Goal", listed, format_func=GOALS.get, help=hint, filter_mode=None)
    if goal in (LEAST_WIP, TAKT):
        takt = SETTINGS[TAKT]
        synced(
            st.number_input,
            "takt",
            rules[TAKT] and float(rules[TAKT]),
            set_takt,
            f"{takt.label} ({plain(time_unit)})" if time_unit else takt.label,
            0.0,
            float(takt.most),
            value=None,
            step=1.0,
            format="%g",
            placeholder=takt.empty,
            help=f"{takt.help} Empty means {takt.empty.lower()}.",
        )
