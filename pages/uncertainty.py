"""The cycle time of the present orders when processing times are uncertain."""

from fractions import Fraction

import streamlit as st

from engine.analysis.metrics import schedule_of
from engine.analysis.uncertainty import MOST_SAMPLES, Spread, estimates, has_estimates, most_samples, simulate, times_at
from engine.charts.uncertainty import MOST_OPERATIONS, criticality_chart, distribution_chart
from engine.model.wording import duration, value_name
from pages.shared.insight import KEPT_TURNS, orders_of, refusals, remembered, show_table, with_unit
from pages.shared.navigation import open_page
from pages.shared.outputs import show_chart, table_download
from pages.shared.solving import required_result
from pages.shared.state import bound_widget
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

workspace = open_page("uncertainty")
result = required_result(workspace)
view, unit, name = workspace.view, result.instance.time_unit, value_name(result.variant).lower()
planned, spread = schedule_of(result).value, None

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    hint = "Switch it off to give every operation the same spread instead."
    if not has_estimates(result.instance) or not bound_widget(
        st.toggle, view, "own-estimates", "The shop's three-point times", initial=True, help=hint
    ):
        hint = "Every time may be this much shorter than the likely one."
        shorter = bound_widget(
            st.slider, view, "shorter", "At best shorter by", 0, 90, initial=10, format="%d%%", help=hint, width=220
        )
        hint = "Every time may be this much longer than the likely one."
        longer = bound_widget(
            st.slider, view, "longer", "At worst longer by", 0, 200, initial=25, format="%d%%", help=hint, width=220
        )
        spread = Spread(Fraction(shorter, 100), Fraction(longer, 100))
    with st.popover("Samples"):
        hint = "How many possible shops are drawn. More give a steadier picture, and take longer."
        samples = bound_widget(
            st.number_input, view, "samples", "Samples", 10, MOST_SAMPLES, initial=1000, step=500, help=hint
        )
        hint = "The same seed draws the same samples."
        seed = bound_widget(st.number_input, view, "sample-seed", "Seed", 0, 10**9, initial=0, help=hint)
if not has_estimates(result.instance):
    st.caption(
        "This shop has no optimistic or pessimistic times, so all get one spread. Enter your own on the Edit page."
    )

with refusals(), st.spinner("Timing the samples. The very first time, this compiles for a few seconds."):
    orders = orders_of(result)
    if samples > most_samples(orders):
        samples = most_samples(orders)
        st.caption(f"This shop is so large that only {samples} samples are drawn.")
    values = remembered("estimates", result, spread, lambda: estimates(orders, spread))
    found = remembered("samples", result, (samples, seed, spread), lambda: simulate(orders, samples, seed, spread))

st.markdown(f"**The {name} if every machine keeps its present order of work**")
if orders.takes_turns:
    st.caption(KEPT_TURNS)
hint = "All times change at once. The PERT mean is (optimistic + 4 × likely + pessimistic) / 6."
figures = {key: "Cannot run" if value is None else duration(value, unit) for key, value in values.items()}
show_cards([(label, figures[key], note, hint) for key, (label, note) in CARDS.items()])

if found.failures:
    reasons = {
        "an operation outlasts its longest stay (max_time)": found.overruns,
        "no timing keeps the orders within the limits on waiting and the links": found.failures - found.overruns,
    }
    why = "; ".join(f"in {count}, {reason}" for reason, count in reasons.items() if count)
    st.warning(
        f"**The present orders cannot run in {found.failures} of {samples} samples** ({found.failures / samples:.1%}): "
        f"{why}. Below, those samples count as late.",
        icon=":material/block:",
    )
if found.running:
    marks, safe = {"Planned": planned}, found.within(SAFE)
    chance = f"**{found.chance_of(planned):.1%}** of {samples} samples"
    summary = f"The planned {plain(duration(planned, unit))} is kept in {chance}. "
    summary += f"The mean{' of those that run' if found.failures else ''} is **{plain(duration(found.mean, unit))}**"
    if safe is not None:
        marks["9 in 10"] = safe
        summary += f", and 9 in 10 need at most **{plain(duration(safe, unit))}**"
    st.markdown(summary + ".")
    left, right = st.columns([1.3, 1], gap="medium")
    with left:
        st.markdown(f"**How the {name} varies**")
        show_chart(distribution_chart(result, found, marks), "distribution")
    with right:
        more = sum(map(bool, found.critical)) > MOST_OPERATIONS
        st.markdown("**How often each operation is critical**" + (f" (the first {MOST_OPERATIONS})" if more else ""))
        show_chart(criticality_chart(result.instance, orders.works, found), "criticality")
st.caption(
    "Each sample draws one time for every operation, keeps it in all cycles, and times the present orders anew. "
    "An operation is critical if it has no slack."
    + (" Times are rounded up to whole numbers." if result.variant.whole_times else "")
)

points = ("optimistic", "likely", "pessimistic")
header = ["Job", "Step", "Machine", *(with_unit(point.capitalize(), result) for point in points), "Critical (%)"]
times = zip(*(times_at(orders.works, point, spread) for point in points), strict=True)
rows = [
    (work.job, work.step, work.machine, *three, Fraction(100 * count, len(found.running)) if found.running else None)
    for work, three, count in zip(orders.works, times, found.critical, strict=True)
]
if result.variant.blocking or not result.variant.whole_times:  # a solver refuses the times that are rounded here
    with st.expander("Would other orders do better?"):
        show_replanned(workspace, result, spread, {CARDS[key][0]: (key, value) for key, value in values.items()})
with st.expander("Every operation"):
    show_table(dict.fromkeys(header, ""), rows)
with st.container(horizontal=True):
    table_download(
        "Operations (CSV)", header, rows, "criticality.csv", "Each one's times, and how often it is critical."
    )
    header, hint = (
        ["Sample", with_unit(name.capitalize(), result)],
        "One row for each sample; empty where it cannot run.",
    )
    table_download("Samples (CSV)", header, enumerate(found.values, 1), "samples.csv", hint)
