"""The plan for the present shop's demand: yes or no, the lots, the spare time, and what other lots would do."""

from dataclasses import replace

import streamlit as st

from engine import Result
from engine.background import Case, Planning
from engine.charts.lots import lots_chart
from engine.model.time_units import in_hours
from engine.model.wording import number, period_of, rules_in_words
from engine.planning.lots import Capacity, LotPoint, point_of
from engine.planning.outcome import Outcome
from engine.planning.sizes import Demand, unsized
from engine.planning.tables import Listing, jobs_table, needs_table, resources_table, verdict
from pages.demand_parts.controls import chosen_cycle
from pages.shared.insight import drop_ticket, refusals, remembered, show_table, side_solves
from pages.shared.navigation import link_to
from pages.shared.open_shop import LONGEST_SOLVE
from pages.shared.outputs import show_chart, table_download
from pages.shared.solving import PATIENCE
from pages.shared.state import Workspace
from pages.shared.summary import show_cards, show_last_improvement
from pages.shared.text import plain, sentence
from pages.shared.waiting import show_waiting
from pages.shared.working_time import with_period, working_time

LONGER = 6
"""A second search has so many times as long."""


def show_plan(workspace: Workspace) -> None:
    if not workspace.instance.has_demand():
        st.info(
            "Type how many pieces of each job are wanted, or upload routes with a column such as *Weekly Qty*. "
            "Rondo then says whether they fit into the working time, and chooses the lots. "
            "The example *Weekly demand* on the Shop page shows how.",
            icon=":material/edit:",
        )
        return
    with refusals():
        task = _task(workspace)
    ticket = side_solves("plan", task)
    if not ticket.wait(PATIENCE):
        show_waiting(ticket, "Choosing the lots and their order")
        return
    if not ticket.results:
        st.warning(sentence(ticket.failure or "stopped before a plan was found"), icon=":material/block:")
        st.button("Plan again", on_click=drop_ticket, args=("plan",))
        return
    result = ticket.results[0]
    capacity = remembered(
        "capacity", result, None, lambda: Capacity(Demand(task.case.instance, task.available), result.variant)
    )
    point = None
    if result.schedule:
        present = _as_present(workspace, result)
        outcome = remembered(
            "outcome", result, present, lambda: Outcome(_with_schedule_of(present, result), task.available)
        )
        _show_yes(workspace, outcome, point := point_of(outcome), is_present=present is not None)
    else:
        _show_no(workspace, result, capacity)
    _show_other_lots(result, capacity, point)


def _task(workspace: Workspace) -> Planning:
    """It stays the same when the plan becomes the present shop."""
    shop = replace(unsized(with_period(workspace.instance)), name="")
    variant = replace(workspace.variant, objective="cycle-time", takt=chosen_cycle(workspace))
    present = workspace.answer.result if workspace.answer else None
    case = Case(shop, variant, time_limit=workspace.effort["time_limit"], warm_start=present)
    return Planning(case, working_time(workspace, shop))


def _show_yes(workspace: Workspace, outcome: Outcome, point: LotPoint, is_present: bool) -> None:
    result, (answer, *cautions) = outcome.result, verdict(outcome)
    show = st.warning if outcome.cycle > outcome.available else st.success
    show(" ".join([f"**{plain(answer)}**", *map(plain, cautions)]), icon=":material/check_circle:")
    _show_assumptions(result)
    show_cards(_cards(outcome, point), "green" if result.value_proved else "orange")
    show_last_improvement(result)
    with st.container(horizontal=True, vertical_alignment="center"):
        if is_present:
            st.markdown(":material/check: This plan is the present shop.", width="content")
            link_to("export", "Hand out the dispatch lists")
            link_to("gantt", "See the Gantt chart")
        else:
            hint = "Its lots and its schedule go to every page. "
            hint += "The shop as it is now, with any job of demand 0, stays on the Workspace page."
            st.button(
                "Make it the present shop", on_click=workspace.use_plan, args=(result,), type="primary", help=hint
            )
        if not result.value_proved:
            _offer_longer_search(workspace)
    st.caption("The figures are for a shop that is running. One that starts empty delivers less until it has filled.")
    jobs, resources = st.columns([1.15, 1], gap="medium")
    with jobs:
        _show_listing("Lots", jobs_table(outcome), "plan-lots.csv")
    with resources:
        _show_listing(f"Spare time in a {period_of(result.instance)}", resources_table(outcome), "plan-spare-time.csv")


def _cards(outcome: Outcome, point: LotPoint) -> list[tuple[str, str, str, str]]:
    result, tightest = outcome.result, outcome.budgets[0]
    unit, period = result.instance.time_unit, period_of(result.instance)
    if result.variant.takt:
        proof = "as you chose"
    elif result.value_proved:
        proof = "proved shortest"
    else:
        proof = f"not proved shortest; none is below {in_hours(result.lower_bound or outcome.cycle, unit)}"
    return [
        ("Cycle", in_hours(outcome.cycle, unit), proof, "The working time after which every product is made again."),
        (
            f"Least spare time a {period}",
            in_hours(tightest.spare, unit),
            f"on {tightest.resource.name}" + "; a longer cycle leaves more" * bool(tightest.changeovers),
            "The shortest cycle spends the busiest resource's time on changeovers, and keeps nothing for a breakdown.",
        ),
        (
            "Lead time",
            in_hours(point.lead_time, unit),
            "of working time, at most",
            "An order that has just missed its lot waits one cycle, and then goes through the shop.",
        ),
        (
            "Stock",
            f"{number(round(point.stock))} pieces",
            "in the shop and finished, on average",
            "Finished stock is taken as half of what one cycle makes.",
        ),
    ]


def _show_no(workspace: Workspace, result: Result, capacity: Capacity) -> None:
    if result.status == "infeasible":
        may_fit = result.variant.takt and all(need.shortest is not None for need in capacity.needs)
        advice = " Empty the cycle, and Rondo looks for one that works." if may_fit else ""
        st.error(f"**No.** {sentence(result.message)}{advice}", icon=":material/cancel:")
    else:
        st.warning(f"**No answer yet.** {sentence(result.message)}", icon=":material/hourglass_empty:")
        _offer_longer_search(workspace)
    _show_assumptions(result)
    if capacity.needs:
        _show_listing("What each resource needs", needs_table(capacity), "plan-needs.csv")


def _show_other_lots(result: Result, capacity: Capacity, point: LotPoint | None) -> None:
    around = point.cycle if point else result.variant.takt
    if len(curve := remembered("lots", result, None, lambda: capacity.curve(around))) > 1:
        hint = (
            "Where the first curve lies above the dashed line, the demand cannot be met. Type a cycle to plan for it."
        )
        st.markdown("**What longer lots buy, and what they cost**", help=hint)
        show_chart(lots_chart(capacity.demand.shop, capacity.demand.available, curve, point), "lots")


def _show_listing(title: str, listing: Listing, file: str) -> None:
    st.markdown(f"**{title}**")
    show_table(*listing)
    table_download(f"{title} (CSV)", list(listing.columns), listing.rows, file)


def _offer_longer_search(workspace: Workspace) -> None:
    seconds = min(LONGER * workspace.effort["time_limit"], LONGEST_SOLVE)
    hint = "This also becomes the time limit on the Schedule page."
    st.button(f"Search for {seconds} s", on_click=workspace.effort.update, kwargs={"time_limit": seconds}, help=hint)


def _show_assumptions(result: Result) -> None:
    rules = f"Rules: {rules_in_words(replace(result.variant, takt=None))}."
    st.caption(" ".join([*map(sentence, result.notes), rules]))


def _as_present(workspace: Workspace, result: Result) -> Result | None:
    """The present result, if it has the plan's sizes, cycle and rules."""
    present = workspace.answer.result if workspace.answer and not workspace.stale else None
    same = present and (present.instance.jobs, present.value, present.variant) == (
        result.instance.jobs,
        result.value,
        result.variant,
    )
    return present if same else None


def _with_schedule_of(present: Result | None, result: Result) -> Result:
    """Two searches may end with other orders, and all pages are to show the same."""
    return replace(result, schedule=present.schedule, plan=present.plan) if present else result
