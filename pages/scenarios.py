"""Try one-step changes, keep them, and compare them with the shop as it is."""

import streamlit as st

from engine import InputError, Result
from engine.analysis.scenario_comparison import AS_IT_IS, Outcome, with_starts
from engine.model.limits import MAX_NAME
from engine.model.wording import duration, rules_in_words
from engine.scenarios import Scenario
from pages.scenarios_parts.changes import forms_for
from pages.scenarios_parts.comparison import show_charts, show_table
from pages.shared.navigation import link_to, open_page, page_file
from pages.shared.solving import PATIENCE
from pages.shared.text import plain, sentence, show_faults
from pages.shared.waiting import show_waiting

workspace = open_page("scenarios")
st.caption(f"Try a change and see what it gains. The shop itself stays as it is ({rules_in_words(workspace.variant)}).")
with st.spinner("Comparing the scenarios"):
    outcomes = workspace.outcomes()
if outcomes[0].shop is None:
    show_faults("The rules do not fit this shop", [outcomes[0].fault])
    link_to("schedule", "Change the rules")
    st.stop()


def new_scenario() -> None:
    starts = {outcome.scenario.name: (outcome.scenario, outcome.shop) for outcome in outcomes if outcome.shop}
    hint = "Build on an earlier scenario to combine changes."
    # The key keeps the choice while the list grows.
    start, shop = starts[st.selectbox("Start from", list(starts), key="start", help=hint, disabled=len(starts) == 1)]
    forms = forms_for(*shop)
    title = st.selectbox("Change", list(forms), key="change", help="What to try.", filter_mode=None)
    scenario = Scenario("", (*start.changes, forms[title](*shop)))
    try:
        if scenario.apply(workspace.instance, workspace.variant) == shop:
            raise InputError("this changes nothing yet")
    except InputError as error:
        st.info(sentence(error.faults[0]))
        return
    st.caption(f"{plain(scenario.describe())}.")
    hint = "Empty names it after its change."
    name = st.text_input("Name", key=f"name-{len(outcomes)}", max_chars=MAX_NAME, placeholder="Optional", help=hint)
    if st.button("Add the scenario", type="primary", width="stretch"):
        workspace.view["compared"] = [AS_IT_IS, workspace.add_scenario(name, scenario.changes).name]
        st.rerun()


def manage(scenarios: dict[str, Outcome]) -> None:
    name = st.selectbox("Scenario", list(scenarios), help="The one to rename, remove or open.")
    new = st.text_input("New name", name, key=f"rename-{name}", max_chars=MAX_NAME, help="Press Enter to rename it.")
    if new.strip() not in ("", name):
        workspace.view["compared"] = [AS_IT_IS, workspace.rename_scenario(name, new)]
        st.rerun()
    hint = "Go on with the changed shop on all pages. The present one is kept on the Workspace page."
    if st.button("Open as a shop", help=hint, disabled=scenarios[name].shop is None, width="stretch"):
        workspace.open_scenario(scenarios[name])
        st.switch_page(page_file("schedule"))
    st.button("Remove the scenario", on_click=workspace.remove_scenario, args=(name,), width="stretch")


def solve_what_is_missing() -> bool:
    """Whether a solve is under way. After Stop, or a failure, the next one waits to be asked for."""
    answer = workspace.answer
    tried = answer and (answer.case.instance, answer.case.variant) == outcomes[0].shop
    if outcomes[0].unsolved and not tried and workspace.solving is None:
        workspace.solve()
    # Scenarios wait for the shop as it is, so that they start from its schedule.
    if (unsolved := [outcome for outcome in outcomes[1:] if outcome.unsolved]) and not (
        workspace.solving or workspace.comparing or workspace.held
    ):
        workspace.solve_scenarios(with_starts(unsolved, outcomes))
    if (ticket := workspace.solving or workspace.comparing) is None:
        return False
    if ticket.wait(PATIENCE):
        st.rerun()
    show_waiting(ticket)
    return True


def offer_better_orders() -> Result | None:
    """The schedule of the shop as it is, if that has come from a scenario."""
    base = outcomes[0]
    if base.value is None or base.result is base.scenario.result:
        return None
    with st.container(horizontal=True, vertical_alignment="center"):
        reached = plain(duration(base.value, workspace.instance.time_unit))
        if (own := base.scenario.result) and own.value == base.value:
            reached = "less work in progress"
        st.info(f"With a scenario's orders, the shop as it is reaches **{reached}**. Gains count from that.")
        hint = "Make it the present one on all pages."
        st.button("Use that schedule", on_click=workspace.adopt, args=(base.result,), help=hint)
    return base.result


def offer_to_solve_again() -> None:
    for ended in workspace.answer, workspace.held:
        if ended and ended.failure:
            show_faults("A solve did not finish", ended.failure.splitlines())
    better = offer_better_orders()
    unsettled = [outcome for outcome in outcomes if outcome.shop and not outcome.settled]
    hint = "Solve what is not proved, from its best so far. The Schedule page sets the time limit."
    if unsettled and st.button("Search further", help=hint):
        if not outcomes[0].settled:
            if better and workspace.effort["solver"] == better.solver:
                workspace.adopt(better)
            workspace.solve()
        if scenarios := [outcome for outcome in unsettled if outcome is not outcomes[0]]:
            workspace.solve_scenarios(with_starts(scenarios, outcomes))
        st.rerun()


controls, main = st.columns([1, 3], gap="medium")
with controls:
    with st.container(border=True, key="panel"):
        new_scenario()
    if workspace.scenarios:
        with st.expander("Rename, remove or open"):
            manage({outcome.scenario.name: outcome for outcome in outcomes[1:]})

with main:
    with st.container():
        if not solve_what_is_missing():
            offer_to_solve_again()
    show_table(workspace, outcomes)
    if workspace.scenarios:
        show_charts(workspace, outcomes)
    else:
        st.info("Choose a change and press **Add the scenario**. It is solved and compared here.")
        link_to("limits", "Not sure what to change? See what limits the cycle")
