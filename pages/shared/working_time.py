"""The working time in the period of a shop's demand, and whether a schedule makes that demand in it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import streamlit as st

from engine import InputError, Instance, Result
from engine.model.time_units import hours_per, in_hours, seconds_in
from engine.model.wording import some_of
from engine.planning.outcome import Outcome
from engine.planning.tables import verdict
from pages.shared.navigation import link_to
from pages.shared.shifts import shifts_of
from pages.shared.state import Workspace
from pages.shared.text import plain

USUAL_PERIOD, USUAL_TIME = "week", 4800.0
"""The latter is `working-time` in the view, for a shop whose unit no clock knows."""
MISSED = ": missed"


def with_period(shop: Instance) -> Instance:
    return replace(shop, demand_period=shop.demand_period or USUAL_PERIOD)


def working_time(workspace: Workspace, shop: Instance) -> Fraction:
    """In the shop's unit. Raises `InputError` if the shifts do not fit into a day."""
    if not seconds_in(shop.time_unit):
        return Fraction(str(workspace.view.get("working-time", USUAL_TIME)))
    return shifts_of(workspace).hours_in(with_period(shop).demand_period) / hours_per(shop.time_unit)[0]


def outcome_of(workspace: Workspace, result: Result) -> Outcome | None:
    """For a cyclic schedule of a shop with a demand."""
    if result.schedule and result.variant.cyclic and result.instance.has_demand():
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


def demand_column(workspace: Workspace, results: Sequence[Result | None]) -> dict[str, list[str]]:
    """For a table that compares schedules. It is left out if the shop has no demand."""
    outcomes = [outcome_of(workspace, result) if result else None for result in results]
    needs = [_need(each, workspace.instance) if each else "" for each in outcomes]
    return {"Demand takes": needs} if any(needs) else {}


def show_demand_at(workspace: Workspace, result: Result, cycle: float) -> None:
    """What becomes of a demand that the schedule meets, if its cycles take this long on average."""
    if (outcome := outcome_of(workspace, result)) and outcome.meets_demand:
        needed, shop = outcome.cycles * round(Fraction(cycle), 6), outcome.result.instance
        has = in_hours(outcome.available, shop.time_unit)
        words = f"At this mean, a {shop.demand_period}'s demand takes {in_hours(needed, shop.time_unit)}"
        if round(needed, 3) <= round(outcome.available, 3):
            st.markdown(plain(f"{words} of the {has} available."))
        else:
            advice = "For a reserve, type a longer cycle on the Demand page, or add working time."
            advice = advice if any(each.changeovers for each in outcome.budgets) else "It needs more working time."
            st.warning(plain(f"{words}, and only {has} are available. {advice}"), icon=":material/inventory:")


def _need(outcome: Outcome, shop: Instance) -> str:
    made = {job.name for job in outcome.result.instance.jobs}
    if left_out := [job.name for job in shop.jobs if job.demand and job.name not in made]:
        return f"no {some_of(left_out)}{MISSED}"
    needed, has = (in_hours(time, outcome.result.instance.time_unit) for time in (outcome.needed, outcome.available))
    return f"{needed} of {has}" + MISSED * (not outcome.meets_demand)
