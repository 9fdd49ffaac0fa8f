"""My estimates may be off: each sample is one possible shop, whose times hold in all cycles."""

from fractions import Fraction

import streamlit as st

from engine import Result
from engine.analysis.metrics import schedule_of
from engine.analysis.retiming import KeptOrders
from engine.analysis.uncertainty import Simulation, Spread, estimates, most_samples, simulate, times_at
from engine.charts.uncertainty import MOST_OPERATIONS, criticality_chart, distribution_chart
from engine.model.wording import duration, value_name
from pages.shared.insight import KEPT_TURNS, orders_of, refusals, remembered, show_table, with_unit
from pages.shared.outputs import show_chart, table_download
from pages.shared.state import Workspace
from pages.shared.summary import show_cards
from pages.shared.text import plain
from pages.uncertainty_parts.replanning import show_replanned

CARDS = {
    "optimistic": ("Optimistic", "all times at their shortest"),
    "likely": ("Likely", "all times as most likely"),
    "pert": ("PERT", "all times at their mean"),
    "pessimistic": ("Pessimistic", "all times at their longest"),
}
SAFE = Fraction(9, 10)


def show_wrong_estimates(workspace: Workspace, result: Result, spread: Spread | None, samples: int, seed: int) -> None:
    with refusals(), st.spinner("Timing the samples. The very first time, this compiles for a few seconds."):
        orders = orders_of(result)
        if samples > most_samples(orders):
            samples = most_samples(orders)
            st.caption(f"This shop is so large that only {samples} samples are drawn.")
        values = remembered("estimates", result, spread, lambda: estimates(orders, spread))
        found = remembered("samples", result, (samples, seed, spread), lambda: simulate(orders, samples, seed, spread))

    _show_estimates(orders, values, spread)
    _show_samples(orders, found)
    if result.variant.blocking or not result.variant.whole_times:  # a solver refuses the times that are rounded here
        with st.expander("Would other orders do better?"):
            show_replanned(workspace, result, spread, {CARDS[key][0]: (key, value) for key, value in values.items()})
    _show_tables(orders, found, spread)


def _show_estimates(orders: KeptOrders, values: dict[str, Fraction | None], spread: Spread | None) -> None:
    unit, name = orders.result.instance.time_unit, value_name(orders.result.variant).lower()
    st.markdown(
        f"**The {name}{' that is needed' if orders.takt else ''} if every machine keeps its present order of work**"
    )
    if orders.takes_turns:
        st.caption(KEPT_TURNS)
    hint = "All times change at once. The PERT mean is (optimistic + 4 × likely + pessimistic) / 6."
    cards = []
    for key, (label, note) in CARDS.items():
        if orders.takt:
            note += f": the takt is {'kept' if orders.keeps_takt(times_at(orders.works, key, spread)) else 'missed'}"
        cards.append((label, "Cannot run" if (value := values[key]) is None else duration(value, unit), note, hint))
    show_cards(cards)


def _show_samples(orders: KeptOrders, found: Simulation) -> None:
    result, samples = orders.result, len(found.values)
    unit, name, planned = result.instance.time_unit, value_name(result.variant).lower(), schedule_of(result).value
    if found.failures:
        reasons = {
            "an operation outlasts its longest stay (max_time)": found.overruns,
            "no timing keeps the orders within the limits on waiting and the links": found.failures - found.overruns,
        }
        why = "; ".join(f"in {count}, {reason}" for reason, count in reasons.items() if count)
        st.warning(
            f"**The present orders cannot run in {found.failures} of {samples} samples** "
            f"({found.failures / samples:.1%}): {why}. Below, those samples count as late.",
            icon=":material/block:",
        )
    if found.running:
        marks, safe = {"Takt" if orders.takt else "Planned": planned}, found.within(SAFE)
        plan = "takt of" if orders.takt else "planned"
        kept = found.chance_of(planned) if found.on_takt is None else found.on_takt / samples
        chance = f"**{kept:.1%}** of {samples} samples"
        summary = f"The {plan} {plain(duration(planned, unit))} is kept in {chance}. "
        summary += f"The mean{' need' if orders.takt else ''}{' of those that run' if found.failures else ''} "
        summary += f"is **{plain(duration(found.mean, unit))}**"
        if safe is not None:
            marks["9 in 10"] = safe
            summary += f", and 9 in 10 need at most **{plain(duration(safe, unit))}**"
        st.markdown(summary + ".")
        left, right = st.columns([1.3, 1], gap="medium")
        with left:
            st.markdown(f"**How the {name} differs between samples**")
            show_chart(distribution_chart(result, found, marks), "distribution")
        with right:
            more = sum(map(bool, found.critical)) > MOST_OPERATIONS
            st.markdown(
                "**How often each operation is critical**" + (f" (the first {MOST_OPERATIONS})" if more else "")
            )
            show_chart(criticality_chart(result.instance, orders.works, found), "criticality")
    st.caption(
        "Each sample draws one time for every operation, keeps it in all cycles, and times the present orders anew. "
        "An operation is critical if it has no slack."
        + (" Times are rounded up to whole numbers." if result.variant.whole_times else "")
    )


def _show_tables(orders: KeptOrders, found: Simulation, spread: Spread | None) -> None:
    result = orders.result
    points = ("optimistic", "likely", "pessimistic")
    header = ["Job", "Step", "Machine", *(with_unit(point.capitalize(), result) for point in points), "Critical (%)"]
    times = zip(*(times_at(orders.works, point, spread) for point in points), strict=True)
    shares = (Fraction(100 * count, len(found.running)) if found.running else None for count in found.critical)
    rows = [
        (work.job, work.step, work.machine, *three, share)
        for work, three, share in zip(orders.works, times, shares, strict=True)
    ]
    with st.expander("Every operation"):
        show_table(dict.fromkeys(header, ""), rows)
    with st.container(horizontal=True):
        table_download(
            "Operations (CSV)", header, rows, "criticality.csv", "Each one's times, and how often it is critical."
        )
        header, hint = (
            ["Sample", with_unit(value_name(result.variant), result)],
            "One row for each sample; empty where it cannot run.",
        )
        table_download("Samples (CSV)", header, enumerate(found.values, 1), "samples.csv", hint)
