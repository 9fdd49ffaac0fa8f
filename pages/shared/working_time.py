"""The working time in the period of a shop's demand, and whether a schedule makes that demand in it."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import streamlit as st

from engine import InputError, Instance, Result
from engine.model.time_units import hours_per, seconds_in
from engine.planning.outcome import Outcome
from engine.planning.tables import verdict
from pages.shared.navigation import link_to
from pages.shared.shifts import shifts_of
from pages.shared.state import Workspace
from pages.shared.text import plain

USUAL_PERIOD, USUAL_TIME = "week", 4800.0
"""The latter is `working-time` in the view, for a shop whose unit no clock knows."""


def with_period(shop: Instance) -> Instance:
    return replace(shop, demand_period=shop.demand_period or USUAL_PERIOD)


def working_time(workspace: Workspace, shop: Instance) -> Fraction:
    """In the shop's unit. Raises `InputError` if the shifts do not fit into a day."""
    if not seconds_in(shop.time_unit):
        return Fraction(str(workspace.view.get("working-time", USUAL_TIME)))
    return shifts_of(workspace).hours_in(with_period(shop).demand_period) / hours_per(shop.time_unit)[0]


def outcome_of(workspace: Workspace, result: Result) -> Outcome | None:
    """For a cyclic schedule of a shop with a demand."""
    if result.variant.cyclic and any(job.demand for job in result.instance.jobs):
        with suppress(InputError):
            return Outcome(
                replace(result, instance=with_period(result.instance)), working_time(workspace, result.instance)
            )
    return None


def warn_of_missed_demand(workspace: Workspace, result: Result) -> None:
    """The shortest cycle for the wrong lots looks like good news."""
    if (outcome := outcome_of(workspace, result)) and not outcome.meets_demand:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(plain(verdict(outcome)[0]), icon=":material/inventory:")
            link_to("demand", "Plan lots that meet the demand")
