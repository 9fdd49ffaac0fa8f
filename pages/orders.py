"""One's own machine orders or robot cycle, beside the best schedule."""

import streamlit as st

from engine import InputError, Result
from engine.background import Case
from engine.charts.gantt import GanttView, gantt_chart
from engine.charts.routes import routes_chart
from engine.graph.explain import listed
from engine.model.wording import duration, number, rules_in_words, some_of, value_name
from engine.orders import Order, order_facts, order_of
from engine.orders.edits import entry_names, lists_of, one_after_another, simplest
from engine.orders.given import given_order
from engine.orders.task import SolveOrder
from engine.solvers.solve import valid_problem
from pages.orders_parts.own_order import choose_lists, enter_order, keep, own_order, rearrange
from pages.shared.insight import drop_ticket, remembered, side_solves
from pages.shared.navigation import link_to, open_page
from pages.shared.outputs import schedule_downloads, show_chart
from pages.shared.solving import PATIENCE, solved_result
from pages.shared.text import plain, sentence, show_faults
from pages.shared.waiting import show_waiting
from pages.shared.working_time import warn_of_missed_demand

CYCLES_DRAWN = 2

workspace = open_page("orders")
instance, variant = workspace.instance, workspace.variant
try:
    shop = valid_problem(instance, variant)
except InputError as error:
    show_faults("The shop and its rules do not fit together.", error.faults)
    link_to("schedule", "Change the rules")
    st.stop()
best = None if workspace.covered else solved_result(workspace)
if best and (best.instance, best.variant) != (instance, variant):
    best = None
if workspace.solving and own_order(workspace) is None:
    st.stop()


def solved_for(order: Order) -> Result | None:
    """The result of the order, which is solved as soon as it changes."""
    task = SolveOrder(Case(instance, variant, time_limit=workspace.effort["time_limit"], warm_start=best), order)
    ticket = side_solves("order", task)
    if not ticket.wait(PATIENCE):
        show_waiting(ticket, key="stop-order")
    elif ticket.results:
        return ticket.results[0]
    else:
        st.warning(sentence(ticket.failure or "stopped before a schedule was found"))
        st.button("Try again", on_click=drop_ticket, args=("order",))
    return None


def explain(result: Result) -> None:
    """The message, with the rules of its circuit as a list."""
    first, *rules = result.message.split("; ")
    lead, _, rule = first.rpartition(": ")
    steps = "\n".join(f"1. {plain(step)}" for step in [rule, *rules])
    cannot = "This order cannot run at the takt." if variant.takt else "This order cannot run."
    verdict = cannot if result.status == "infeasible" else "No schedule yet."
    body = f"{sentence(lead)}\n\n{steps}" if lead and rules else sentence(result.message)
    st.warning(f"**{verdict}** {body}", icon=":material/block:")


def proof_sentences(result: Result, rival: str) -> list[str]:
    """What is proved of a result, among the schedules that `rival` stands for."""
    shortest = f"No {rival} is shorter." if result.value_proved else "Not proved: a shorter one may exist."
    words = ["It runs at the takt." if variant.takt else shortest]
    if variant.least_wip and result.wip_proved:
        words.append(f"No {rival} has less work in progress at this cycle time.")
    elif variant.least_wip:
        words.append("Not proved: less work in progress may be possible.")
    return words


def show_side(title: str, result: Result, until: float | None, key: str, rival: str) -> None:
    assert result.value is not None
    loss = (
        f"{float(result.value / best.value - 1):+.1%}" if best and best.value and best.value != result.value else None
    )
    value = plain(duration(result.value, instance.time_unit))
    with st.container(horizontal=True):
        st.metric(f"{title}: {value_name(variant).lower()}", value, loss, delta_color="inverse")
        if variant.least_wip:
            st.metric(f"{title}: average WIP", number(result.average_wip or 0))
    words = proof_sentences(result, rival)
    if variant.cyclic:
        facts, names = order_facts(result), entry_names(instance)
        job, machine = max(facts.job_heights.values()), max(facts.machine_heights.values())
        words.append(f"Actual height: {facts.shop_height} for the shop, {job} for a part, {machine} for a machine.")
        words.append(f"Overlapping into the next cycle: {listed([names[key] for key in facts.overlapping]) or 'none'}.")
    view = GanttView(CYCLES_DRAWN if variant.cyclic else 1, until=until, width=0.5)
    show_chart(remembered(key, result, view, lambda: gantt_chart(result, view)), key)
    st.caption(plain(" ".join(words)))


def show_cover(order: Order) -> None:
    def uncover() -> None:
        keep(workspace, order)  # even the first order, which would give way to the best one
        workspace.uncover()

    with st.container(border=True):
        st.markdown("**The best schedule is covered.** Find the best order that you can, and then compare.")
        st.button("Uncover the best schedule", icon=":material/visibility:", on_click=uncover)
    show_chart(routes_chart(instance, variant.estimate), "routes")


source = order_of(best) if best else one_after_another(instance, variant)
order, mine = own_order(workspace) or simplest(source), None
if not lists_of(source):
    st.info("Every machine has several units, which take parts as they come free. So there is no order to set.")
    st.stop()
try:
    given = given_order(shop, order)
except InputError as error:
    show_faults("Your order does not fit this shop and its rules. Mend it below, or start again.", error.faults)
    st.button("Start again", icon=":material/restart_alt:", on_click=keep, args=(workspace, None))
    with st.expander("Type, upload or download the order", expanded=True):
        enter_order(workspace, order)
    st.stop()

repeats = (
    "Each row runs from first to last" if given.first_to_last else "Each row repeats, so its end leads to its start"
)
moves = " The robot's entries are its moves: it brings a part to that step, or out." if order.robot else ""
left_open = [machine for machine, units in instance.units.items() if units > 1]
left_open += [store.name for store in variant.stores_of(instance)] + [pool.name for pool in instance.pools]
chosen = f" Rondo orders all units, stores and pools ({plain(some_of(left_open))})." if left_open else ""
st.caption(f"{repeats}.{moves}{chosen} Rules: {rules_in_words(variant)}")
rearrange(workspace, order)
with st.container():
    if (mine := solved_for(order)) and not mine.schedule:
        explain(mine)
        mine = None
    if mine:
        warn_of_missed_demand(workspace, mine)
    values = [float(result.value) for result in (mine, best) if result and result.value]
    until = max(values, default=0) * (CYCLES_DRAWN if variant.cyclic else 1) or None
    left, right = st.columns(2)
    if mine:
        with left:
            show_side("My order", mine, until, "my-order", "schedule that keeps this order")
    if best:
        with right if mine else left:
            show_side("Best schedule", best, until, "best-order", "schedule")
    elif workspace.covered:
        with right if mine else left:
            show_cover(order)
if not workspace.covered:  # Rondo would order the other machines, and so do the exercise
    with st.expander("Choose whose order you set"):
        choose_lists(workspace, order, order_of(mine) if mine else source)
with st.expander("Type, upload or download the order"):
    enter_order(workspace, order)
    if mine:
        with st.container(horizontal=True):
            schedule_downloads(mine, CYCLES_DRAWN if variant.cyclic else 1)
